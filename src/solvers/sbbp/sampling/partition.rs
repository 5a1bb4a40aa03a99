use super::{Entry, Sampler};
use crate::random::Random;

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["block"],
    tex: None,
    caveat: None,
    build: |problem, block_size, _, random| Box::new(Partition::new(problem.sets(), block_size, random)),
};

/// The sets are split into blocks once, at random, and each step draws one block. The last may be short.
#[derive(Debug, Clone)]
pub struct Partition {
    order: Vec<usize>,
    block_size: usize,
    start: usize,
}

impl Partition {
    /// Splits `sets` sets into blocks of `block_size`.
    pub fn new(sets: usize, block_size: usize, random: &mut Random) -> Self {
        Self { order: random.sample(sets, sets), block_size: block_size.clamp(1, sets), start: 0 }
    }
}

impl Sampler for Partition {
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        self.start = self.block_size * random.index(self.order.len().div_ceil(self.block_size));
        self.last()
    }

    fn last(&self) -> &[usize] {
        &self.order[self.start..(self.start + self.block_size).min(self.order.len())]
    }

    fn sets(&self) -> Option<usize> {
        Some(self.order.len())
    }

    fn block_size(&self) -> usize {
        self.block_size
    }
}
