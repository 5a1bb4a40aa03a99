//! What the estimators share: descent on the inner objective, and two ways to invert its Hessian.

use crate::chapters::learning::problem::{Expansion, Levels};
use crate::linalg::single::{axpy, dot};
use crate::random::Random;

/// Steps y ← y − λ∇_y g.
#[derive(Debug, Clone, Copy)]
pub struct Descent {
    /// How many, K.
    pub steps: usize,
    /// The stepsize λ.
    pub rate: f32,
}

impl Descent {
    /// Takes the steps, each on a new batch, and returns the points that they started from.
    pub fn run(self, levels: &dyn Levels, y: &mut [f32], batch: usize, random: &mut Random) -> Vec<Expansion> {
        let step = |_| {
            let at = levels.expand(y, batch, random);
            axpy(-self.rate, &levels.gradient(&at), y);
            at
        };
        (0..self.steps).map(step).collect()
    }
}

/// The series H⁻¹ ≈ η Σ (I − ηH)ᵏ, over k below `terms`.
#[derive(Debug, Clone, Copy)]
pub struct Neumann {
    /// Where it is cut off.
    pub terms: usize,
    /// η, the paper's 1/L.
    pub rate: f32,
}

impl Neumann {
    /// v ← (I − ηH)v, with H the inner Hessian on a new batch.
    pub(super) fn advance(self, levels: &mut dyn Levels, y: &[f32], v: &mut [f32], batch: usize, random: &mut Random) {
        let at = levels.expand(y, batch, random);
        axpy(-self.rate, &levels.second_order(&at, v, 0.0), v);
    }
}

/// Solves ∇²ᵧᵧg · v = `residual` from v = 0, in at most `steps` steps, until the squared residual has fallen by `factor`.
pub(super) fn conjugate_gradient(
    levels: &mut dyn Levels,
    at: &Expansion,
    mut residual: Vec<f32>,
    steps: usize,
    factor: f32,
) -> Vec<f32> {
    let (mut v, mut direction) = (vec![0.0; residual.len()], residual.clone());
    let mut size = dot(&residual, &residual);
    let small = factor * size;
    for _ in 0..steps {
        let product = levels.second_order(at, &direction, 0.0);
        let curvature = dot(&direction, &product);
        if size <= small || curvature <= 0.0 {
            break;
        }
        axpy(size / curvature, &direction, &mut v);
        axpy(-size / curvature, &product, &mut residual);
        let before = std::mem::replace(&mut size, dot(&residual, &residual));
        direction
            .iter_mut()
            .zip(&residual)
            .for_each(|(direction, residual)| *direction = residual + size / before * *direction);
    }
    v
}
