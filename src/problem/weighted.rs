//! Unequal weights in a block (Algorithm 1 of the SBBP paper): every mean over J becomes Σ wᵢ·(…), with Σ wᵢ = 1.

use std::sync::Arc;

use super::{Cut, Feasibility, Workspace};
use crate::linalg::{Support, axpy, norm_sq, scale};

crate::choices! {
    /// How much each set of a block counts.
    pub enum Weights {
        Equal("equal", "Equal", "Each set of the block counts the same."),
        Violation("violation", "By violation", "A set counts in proportion to how far x misses it."),
        RowNorm("row_norm", "By row norm", "A set counts in proportion to the squared length of its rows as given."),
    }
}

/// A problem whose blocks are weighted.
pub(crate) struct Weighted {
    pub problem: Arc<dyn Feasibility>,
    pub weights: Weights,
    /// How many sets in a row share a weight: those of one sketch, or else one.
    pub part_size: usize,
}

impl Feasibility for Weighted {
    fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    fn sets(&self) -> usize {
        self.problem.sets()
    }

    fn max_lipschitz(&self) -> f64 {
        self.problem.max_lipschitz()
    }

    /// One set may get nearly all the weight.
    fn mean_lipschitz(&self) -> f64 {
        self.problem.max_lipschitz()
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        // Dividing by the longest keeps the squares from overflowing.
        let longest = block.iter().map(|&set| self.problem.set_norm(set)).fold(f64::MIN_POSITIVE, f64::max);
        let (mut means, mut total) = (Cut::default(), 0.0);
        work.mean.clear();
        work.mean.resize(x.len(), 0.0);
        for part in block.chunks(self.part_size) {
            let own = self.problem.cut(part, x, support, work);
            let weight = match self.weights {
                Weights::Equal => 1.0,
                Weights::Violation => own.value.sqrt(),
                Weights::RowNorm => {
                    part.iter().map(|&set| self.problem.set_norm(set) / longest).map(|norm| norm * norm).sum()
                }
            };
            // The sums are kept as means, since a weight times a deviation can leave the range of an f64.
            total += weight;
            if weight > 0.0 {
                let share = weight / total;
                let blend = |mean: &mut f64, new: f64| *mean = (1.0 - share) * *mean + share * new;
                blend(&mut means.value, own.value);
                blend(&mut means.gradient_sq, own.gradient_sq);
                blend(&mut means.smooth_gap, own.smooth_gap);
                scale(1.0 - share, &mut work.mean);
                axpy(share, &work.direction, &mut work.mean);
            }
        }
        work.direction.copy_from_slice(&work.mean);
        Cut { direction_sq: norm_sq(&work.direction), ..means }
    }

    fn deviations(&self, sets: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace, out: &mut [f64]) {
        self.problem.deviations(sets, x, support, work, out);
    }

    fn set_norm(&self, index: usize) -> f64 {
        self.problem.set_norm(index)
    }
}
