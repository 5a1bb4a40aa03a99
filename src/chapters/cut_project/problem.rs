//! Sparse recovery from noisy measurements: minimise ψ(x) = λ‖x‖₁ + ½‖x‖² subject to Ax ∈ Q, where
//! Q is a ball about the data b whose norm suits the noise.

use std::sync::Arc;

use crate::kernel::ElasticNet;
use crate::linalg::{Matrix, axpy, dot, max_abs, norm};
use crate::problem::{Feasibility, Split};
use crate::set::{Ball, Norm};

/// The problem of one set Ax ∈ Q, with the ψ that chooses among its points.
#[derive(Debug, Clone)]
pub struct Noisy {
    split: Arc<Split>,
    kernel: ElasticNet,
    scale: f64,
}

impl Noisy {
    /// Q is `ball` about `data`. The matrix must have a nonzero entry.
    pub fn new(a: Matrix, data: Vec<f64>, ball: Ball, lambda: f64) -> Self {
        let (rows, length) = (data.len(), norm(&data));
        let split = Arc::new(Split::new(a, data, rows, ball));
        Self { split, kernel: ElasticNet { lambda }, scale: if length > 0.0 { length } else { 1.0 } }
    }

    /// The constraint, as a feasibility problem with a single set.
    pub fn split(&self) -> &Arc<Split> {
        &self.split
    }

    /// ψ.
    pub fn kernel(&self) -> ElasticNet {
        self.kernel
    }

    /// L = ‖A‖₂².
    pub fn lipschitz(&self) -> f64 {
        self.split.max_lipschitz()
    }

    /// ‖b‖, or 1 for zero data: what distances from Q are relative to.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// y ← y − P_Q(y).
    pub fn keep_excess(&self, y: &mut [f64]) {
        axpy(-1.0, self.split.centres(), y);
        self.split.ball().keep_excess(y);
    }

    /// The least ⟨y, q⟩ over q in Q.
    pub fn least_product(&self, y: &[f64]) -> f64 {
        let reach = match self.split.ball() {
            Ball::L2(radius) => radius * norm(y),
            Ball::Max(radius) => radius * l1_norm(y),
            Ball::L1(radius) => radius * max_abs(y),
        };
        dot(y, self.split.centres()) - reach
    }
}

/// ‖x‖₁.
pub fn l1_norm(x: &[f64]) -> f64 {
    x.iter().map(|value| value.abs()).sum()
}

/// The ball in `shape`'s norm whose radius is `factor` times the length of `error` in that norm; a point without one.
pub(crate) fn ball_of(error: &[f64], shape: Option<Norm>, factor: f64) -> Ball {
    let length = |shape| match shape {
        Norm::L2 => norm(error),
        Norm::Max => max_abs(error),
        Norm::L1 => l1_norm(error),
    };
    shape.map_or(Ball::L2(0.0), |shape| shape.ball(factor * length(shape)))
}
