use super::{Entry, Sampler};
use crate::random::Random;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &["block"],
    tex: Some(r"J_k = \text{the next }\tau\text{ sets of this pass's shuffle}"),
    caveat: Some("The paper's rates assume independent blocks, so they do not cover drawing each set once a pass."),
    build: |problem, block_size, _, _| Box::new(Shuffled::new(problem.sets(), block_size)),
};

/// Random reshuffling: each pass takes every set once, in a new order. Its last block may be short.
#[derive(Debug, Clone)]
pub struct Shuffled {
    order: Vec<usize>,
    block_size: usize,
    start: usize,
    end: usize,
}

impl Shuffled {
    /// Deals out `sets` sets, `block_size` at a time.
    pub fn new(sets: usize, block_size: usize) -> Self {
        Self { order: (0..sets).collect(), block_size: block_size.clamp(1, sets), start: 0, end: 0 }
    }
}

impl Sampler for Shuffled {
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        self.start = if self.end == self.order.len() { 0 } else { self.end };
        self.end = (self.start + self.block_size).min(self.order.len());
        random.shuffle_front(&mut self.order[self.start..], self.end - self.start);
        self.last()
    }

    fn last(&self) -> &[usize] {
        &self.order[self.start..self.end]
    }

    fn sets(&self) -> Option<usize> {
        Some(self.order.len())
    }

    fn block_size(&self) -> usize {
        self.block_size
    }
}
