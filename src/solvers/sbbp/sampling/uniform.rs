use super::{Entry, Sampler};
use crate::random::Random;

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["block", "schedule", "doubling"],
    tex: None,
    caveat: None,
    build: |problem, block_size, _, _| Box::new(Uniform::new(problem.sets(), block_size)),
};

/// Every subset of τ sets is equally likely.
#[derive(Debug, Clone)]
pub struct Uniform {
    order: Vec<usize>,
    block_size: usize,
}

impl Uniform {
    /// Draws `block_size` of `sets` sets.
    pub fn new(sets: usize, block_size: usize) -> Self {
        Self { order: (0..sets).collect(), block_size: block_size.clamp(1, sets) }
    }
}

impl Sampler for Uniform {
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        random.shuffle_front(&mut self.order, self.block_size);
        self.last()
    }

    fn last(&self) -> &[usize] {
        &self.order[..self.block_size]
    }

    fn sets(&self) -> Option<usize> {
        Some(self.order.len())
    }

    fn block_size(&self) -> usize {
        self.block_size
    }
}
