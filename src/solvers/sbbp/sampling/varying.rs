//! Uniform blocks whose size τₖ changes from step to step, as Algorithm 1 of the paper allows.

use super::Sampler;
use crate::random::Random;

crate::choices! {
    /// How the block size changes during a run.
    pub enum Schedule {
        Fixed("fixed", "Fixed", "Every block has τ sets."),
        Growing("growing", "Growing", "Blocks grow from τ sets to all of them, so the sampling noise dies out."),
        Random("random", "Random", "Each block's size is drawn afresh, evenly about τ."),
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Varying {
    order: Vec<usize>,
    /// τ, which is the first size or the mean one.
    nominal: usize,
    /// The steps in which the size doubles. Without them it is random.
    doubling: Option<usize>,
    size: usize,
    steps: usize,
    /// The sizes so far, added up.
    drawn: f64,
}

impl Varying {
    pub fn new(sets: usize, block_size: usize, doubling: Option<usize>) -> Self {
        let nominal = block_size.clamp(1, sets);
        Self { order: (0..sets).collect(), nominal, doubling, size: nominal, steps: 0, drawn: 0.0 }
    }
}

impl Sampler for Varying {
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        let (sets, nominal) = (self.order.len(), self.nominal);
        self.size = match self.doubling {
            Some(doubling) => ((nominal as f64 * libm::exp2(self.steps as f64 / doubling as f64)) as usize).min(sets),
            None => {
                let spread = (nominal - 1).min(sets - nominal);
                nominal - spread + random.index(2 * spread + 1)
            }
        };
        (self.steps, self.drawn) = (self.steps + 1, self.drawn + self.size as f64);
        random.shuffle_front(&mut self.order, self.size);
        self.last()
    }

    fn last(&self) -> &[usize] {
        &self.order[..self.size]
    }

    fn sets(&self) -> Option<usize> {
        Some(self.order.len())
    }

    fn block_size(&self) -> usize {
        self.size
    }

    /// Random sizes give their expected value, so that all trials are measured at the same steps.
    fn mean_sets_per_step(&self) -> f64 {
        if self.doubling.is_some() && self.steps > 0 { self.drawn / self.steps as f64 } else { self.nominal as f64 }
    }
}
