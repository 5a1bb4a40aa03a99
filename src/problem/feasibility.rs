use std::sync::Arc;

use super::{Linear, Preimage};
use crate::kernel::{Kernel, Point};
use crate::linalg::{Matrix, Patch, Support, norm_sq};
use crate::random::Random;

/// A convex feasibility problem: m sets, each with a smooth deviation fᵢ = ½‖cᵢ‖² that vanishes on it.
pub trait Feasibility: Send + Sync {
    /// n, the length of x.
    fn dimension(&self) -> usize;

    /// m, the number of sets.
    fn sets(&self) -> usize;

    /// L_max, the largest Lipschitz constant among the ∇fᵢ.
    fn max_lipschitz(&self) -> f64;

    /// L, a Lipschitz constant of ∇F for F = mean fᵢ.
    fn mean_lipschitz(&self) -> f64;

    /// Averages over the sets in `block` at `x`, and leaves their mean gradient in `work.direction`.
    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut;

    /// The mean of fᵢ(x) over `block`, for less than [`Feasibility::cut`] costs. It may overwrite `work`.
    fn value(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> f64 {
        self.cut(block, x, support, work).value
    }

    /// Each listed set's own fᵢ(x), for the rules that compare sets. It may overwrite `work`.
    fn deviations(&self, sets: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace, out: &mut [f64]) {
        sets.iter().zip(out).for_each(|(&set, out)| *out = self.value(&[set], x, support, work));
    }

    /// The size of set `index`'s rows as they were given: ‖aᵢ‖ or ‖Aᵢ‖₂, and 1 for a set without rows.
    fn set_norm(&self, _index: usize) -> f64 {
        1.0
    }

    /// This problem, if it is unit rows.
    fn rows(self: Arc<Self>) -> Option<Arc<Linear>> {
        None
    }

    /// The unit rows that this problem is, or is [`Feasibility::unscaled`] from.
    fn unit_rows(self: Arc<Self>) -> Option<Arc<Linear>> {
        self.rows()
    }

    /// This problem, if it can be written as Ax − b ∈ Q.
    fn as_preimage(self: Arc<Self>) -> Option<Preimage> {
        None
    }

    /// This problem, if each of its sets has a cheap projection.
    fn as_projections(self: Arc<Self>) -> Option<Arc<dyn Projections>> {
        None
    }

    /// The same sets with the rows at the lengths they were given, if this problem has scaled them.
    fn unscaled(self: Arc<Self>) -> Option<Arc<dyn Feasibility>> {
        None
    }

    /// The problem that this one is [`Feasibility::unscaled`] from.
    fn scaled(&self) -> Option<&dyn Feasibility> {
        None
    }

    /// How many numbers [`Feasibility::refresh`] stores for each set.
    fn stored_per_set(&self) -> usize {
        self.dimension()
    }

    /// Replaces the gradients stored for `block` by those at `x`, and leaves the mean of their
    /// changes in `change`. Zeros in `stored` stand for zero gradients. It may overwrite `work`.
    fn refresh(
        &self,
        block: &[usize],
        x: &[f64],
        support: Option<&Support>,
        work: &mut Workspace,
        stored: &mut [f64],
        change: &mut [f64],
    ) {
        change.fill(0.0);
        for &set in block {
            self.cut(&[set], x, support, work);
            for ((change, old), &new) in change.iter_mut().zip(&mut stored[set * x.len()..]).zip(&work.direction) {
                *change += (new - std::mem::replace(old, new)) / block.len() as f64;
            }
        }
    }

    /// τ* = ⌊L_max / L⌋, which is ⌊m / σ²_max(A)⌋ for unit rows: the block size past which
    /// averaging more sets stops paying for itself.
    fn optimal_block(&self) -> usize {
        // The margin keeps a ratio that is whole in exact arithmetic from rounding down.
        ((self.max_lipschitz() / self.mean_lipschitz() + 1e-9) as usize).clamp(1, self.sets())
    }
}

/// A problem each of whose sets can be projected onto.
pub trait Projections: Feasibility {
    /// Moves `x` to the nearest point of set number `set`.
    fn project(&self, set: usize, x: &mut [f64]);

    /// Moves `point` to its Bregman projection onto that set, with a dual point from which the old one lies along a
    /// normal of the set. The default is right for Energy alone; rows need none, since the kernel can project onto them.
    fn project_under(&self, kernel: &dyn Kernel, set: usize, point: &mut Point) {
        self.project(set, &mut point.x);
        *point = Point::from_primal(kernel, &point.x);
    }
}

/// Means over a block of sets.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cut {
    /// mean fᵢ.
    pub value: f64,
    /// mean ‖∇fᵢ‖².
    pub gradient_sq: f64,
    /// mean ‖∇fᵢ‖²/Lᵢ, the depth of the `smooth` cut. The `tight` cut's is twice `value`.
    pub smooth_gap: f64,
    /// ‖α‖² for the mean gradient α.
    pub direction_sq: f64,
}

/// Buffers that a problem fills in each step. They grow once, so that later steps allocate nothing.
#[derive(Debug)]
pub struct Workspace {
    /// α, the mean gradient of the last block.
    pub direction: Vec<f64>,
    pub(super) gradient: Vec<f64>,
    pub(super) rows: Vec<usize>,
    pub(super) weights: Vec<f64>,
    /// The weighted mean of the gradients so far.
    pub(super) mean: Vec<f64>,
    /// The stream that Gaussian sketches are drawn from.
    pub(crate) random: Option<Random>,
    /// With this, sparse rows leave in `direction` only the entries that it covers.
    pub(crate) patch: Option<Patch>,
}

/// A copy leaves the scratch space behind. A sketch's is large, and every checkpoint would hold one.
impl Clone for Workspace {
    fn clone(&self) -> Self {
        Self {
            direction: self.direction.clone(),
            random: self.random.clone(),
            patch: self.patch.clone(),
            ..Self::new(0)
        }
    }
}

impl Workspace {
    /// Buffers for a problem in `dimension` unknowns.
    pub fn new(dimension: usize) -> Self {
        Self {
            direction: vec![0.0; dimension],
            gradient: Vec::new(),
            rows: Vec::new(),
            weights: Vec::new(),
            mean: Vec::new(),
            random: None,
            patch: None,
        }
    }

    /// Makes the direction Σ weight · row over the first `count` of its rows, and returns its squared length.
    #[inline]
    pub(super) fn combine(&mut self, a: &Matrix, count: usize) -> f64 {
        let (rows, weights) = (&self.rows[..count], &self.weights[..count]);
        let (Some(patch), Matrix::Sparse(a)) = (&mut self.patch, a) else {
            return a.combine_rows(rows, weights, &mut self.direction);
        };
        patch.combine_rows(a, rows, weights, &mut self.direction);
        norm_sq(&self.direction)
    }

    /// Makes room for `count` rows.
    #[inline]
    pub(super) fn hold(&mut self, count: usize) {
        if self.rows.len() < count {
            self.rows.resize(count, 0);
            self.weights.resize(count, 0.0);
        }
    }
}
