//! The outer step. With ψ(x) = ½xᵀHx for a diagonal H, the mirror step shrinks each coordinate:
//!
//! ```text
//! xᵢ ← S(xᵢ − γwᵢ/Hᵢ)    with threshold γα/Hᵢ
//! ```

use crate::linalg::shrink;

/// The moving average's factor.
const MEMORY: f64 = 0.99;

/// Keeps H positive. Hyper-cleaning's gradients are about 1/N or less, so it must be far below that.
const EPSILON: f64 = 1e-12;

/// How the outer step measures distance and treats the ℓ1 term.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MirrorMap {
    /// H = √(moving average of w²) + ε.
    Adaptive,
    /// H = I, which gives a proximal gradient step.
    Euclidean,
    /// The baselines' plain step, x ← x − γ(w + α sign x).
    Subgradient,
}

/// The outer step, with what it remembers.
#[derive(Debug, Clone)]
pub struct Mirror {
    map: MirrorMap,
    rate: f64,
    penalty: f64,
    squares: Vec<f64>,
}

impl Mirror {
    /// With stepsize γ = `rate`, for the term α‖x‖₁ with α = `penalty`.
    pub fn new(map: MirrorMap, rate: f64, penalty: f64) -> Self {
        Self { map, rate, penalty, squares: Vec::new() }
    }

    /// Moves `x`. Returns the norm of the gradient mapping H(x − x⁺)/γ, which is ‖w‖ when α = 0.
    pub fn step(&mut self, w: &[f64], x: &mut [f64]) -> f64 {
        self.squares.resize(x.len(), 0.0);
        let mut mapping = 0.0;
        for ((x, w), square) in x.iter_mut().zip(w).zip(&mut self.squares) {
            let mut step = self.rate;
            if self.map == MirrorMap::Adaptive {
                *square = MEMORY * *square + (1.0 - MEMORY) * w * w;
                step /= square.sqrt() + EPSILON;
            }
            let (moved, threshold) = (*x - step * w, step * self.penalty);
            let next = match self.map {
                // The hypergradient has overflowed, and `shrink` would panic.
                _ if !threshold.is_finite() => f64::NAN,
                MirrorMap::Subgradient if *x == 0.0 => moved,
                MirrorMap::Subgradient => moved - threshold.copysign(*x),
                _ => shrink(moved, threshold),
            };
            let slope = (std::mem::replace(x, next) - next) / step;
            mapping += slope * slope;
        }
        mapping.sqrt()
    }
}
