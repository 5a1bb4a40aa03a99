//! The quantile rule: J is drawn uniformly from the share q of a sample that x violates least.
//!
//! Near the solution, corrupted rows have the largest residuals and so are never drawn. It needs
//! equalities, many more rows than unknowns, and q below the share of sound rows.
//!
//! Haddock, Ma and Rebrova, *On Subsampled Quantile Randomized Kaczmarz*, arXiv:2308.07987.

use super::survey::{End, Survey};
use super::{Entry, Sampler};
use crate::problem::Workspace;
use crate::random::Random;
use crate::solvers::sbbp::Position;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &["block", "sample", "quantile"],
    tex: Some(r"J_k \subseteq \{i : f_i(x_k) \le q\text{-quantile of }s\text{ sets}\}"),
    caveat: Some(
        "It needs q below the share of sound rows. It stalls once that share is satisfied, as inequalities soon are.",
    ),
    build: |problem, block_size, method, _| {
        Box::new(Quantile::new(problem.sets(), block_size, method.sample_size(), method.quantile))
    },
};

/// Uniform among the sets whose deviation is at most a quantile of a sample's.
#[derive(Debug, Clone)]
pub struct Quantile {
    survey: Survey,
    block_size: usize,
}

impl Quantile {
    /// Trusts the `share` q of a `sample` of the `sets` sets, and takes `block_size` of those, or all.
    pub fn new(sets: usize, block_size: usize, sample: usize, share: f64) -> Self {
        let sample = sample.clamp(1, sets);
        // The margin keeps a product that is whole in exact arithmetic from rounding down.
        let trusted = ((share * sample as f64 + 1e-9) as usize).clamp(1, sample);
        Self { survey: Survey::new(sets, sample, trusted), block_size: block_size.clamp(1, trusted) }
    }
}

impl Sampler for Quantile {
    /// Draws from the sample that was measured last.
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        random.shuffle_front(self.survey.keep(End::Nearest), self.block_size);
        self.last()
    }

    fn draw_at(&mut self, here: &Position, random: &mut Random, work: &mut Workspace) -> &[usize] {
        self.survey.measure(here, random, work);
        self.draw(random)
    }

    fn last(&self) -> &[usize] {
        &self.survey.kept[..self.block_size]
    }

    fn sets(&self) -> Option<usize> {
        Some(self.survey.order.len())
    }

    fn block_size(&self) -> usize {
        self.block_size
    }

    fn sets_per_step(&self) -> usize {
        self.survey.size()
    }
}
