use super::{Entry, Sampler};
use crate::random::Random;

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["block"],
    tex: None,
    caveat: Some("The paper's rates assume independent random blocks, so they do not cover a cyclic order."),
    build: |problem, block_size, _, _| Box::new(Cyclic::new(problem.sets(), block_size)),
};

/// Step k takes the sets kτ, …, kτ + τ − 1, modulo m.
#[derive(Debug, Clone)]
pub struct Cyclic {
    sets: usize,
    next: usize,
    block: Vec<usize>,
}

impl Cyclic {
    /// Walks through `sets` sets, `block_size` at a time.
    pub fn new(sets: usize, block_size: usize) -> Self {
        Self { sets, next: 0, block: vec![0; block_size.clamp(1, sets)] }
    }
}

impl Sampler for Cyclic {
    fn draw(&mut self, _random: &mut Random) -> &[usize] {
        for slot in &mut self.block {
            *slot = self.next;
            self.next = if self.next + 1 == self.sets { 0 } else { self.next + 1 };
        }
        &self.block
    }

    fn last(&self) -> &[usize] {
        &self.block
    }

    fn sets(&self) -> Option<usize> {
        Some(self.sets)
    }

    fn block_size(&self) -> usize {
        self.block.len()
    }
}
