use super::survey::{End, Survey};
use super::{Entry, Sampler};
use crate::problem::Workspace;
use crate::random::Random;
use crate::solvers::sbbp::Position;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &["block", "sample"],
    tex: Some(r"J_k = \text{the }\tau\text{ largest }f_i(x_k)\text{ of }s\text{ sets}"),
    caveat: Some(
        "Each step measures the whole sample, so compare by passes as well. Wrong rows attract this rule most.",
    ),
    build: |problem, block_size, method, _| Box::new(Greedy::new(problem.sets(), block_size, method.sample_size())),
};

/// The τ most violated sets of a uniform sample. For τ = 1 this is Motzkin's rule if the sample is
/// all the sets, and otherwise the sampling Kaczmarz-Motzkin rule.
#[derive(Debug, Clone)]
pub struct Greedy(Survey);

impl Greedy {
    /// Takes `block_size` out of a `sample` of the `sets` sets. A smaller sample is enlarged to the block.
    pub fn new(sets: usize, block_size: usize, sample: usize) -> Self {
        let block_size = block_size.clamp(1, sets);
        Self(Survey::new(sets, sample.clamp(block_size, sets), block_size))
    }
}

impl Sampler for Greedy {
    /// Chooses from the sample that was measured last.
    fn draw(&mut self, _random: &mut Random) -> &[usize] {
        self.0.keep(End::Farthest)
    }

    fn draw_at(&mut self, here: &Position, random: &mut Random, work: &mut Workspace) -> &[usize] {
        self.0.measure(here, random, work);
        self.draw(random)
    }

    fn last(&self) -> &[usize] {
        &self.0.kept
    }

    fn sets(&self) -> Option<usize> {
        Some(self.0.order.len())
    }

    fn block_size(&self) -> usize {
        self.0.kept.len()
    }

    fn sets_per_step(&self) -> usize {
        self.0.size()
    }
}
