//! Tikhonov regularisation, the comparison for RB-IRG: one problem for each η,
//!
//! ```text
//! minimise ‖Ax − b‖² + η‖x‖² over ℝⁿ,    that is,    (AᵀA + ηI)x = Aᵀb,
//! ```
//!
//! solved by conjugate gradients from x = 0. It needs η > 0.

use std::sync::Arc;

use crate::chapters::imaging::Deblurring;
use crate::chapters::imaging::rbirg::run::measure_at;
use crate::linalg::{Operator, axpy, dot, norm_sq, scale};
use crate::solvers::{Method, Progress, Truth};

/// Once the gradient has fallen by this factor, a step could only stir the rounding errors.
const SOLVED: f64 = 1e-15;

/// A run of conjugate gradients that reports `error`, `inner`, `outer` and `eta`. It stops once the
/// gradient has fallen to the tolerance times its first value.
#[derive(Clone)]
pub struct Tikhonov {
    problem: Arc<Deblurring>,
    truth: Truth,
    eta: f64,
    x: Vec<f64>,
    /// Aᵀb − (AᵀA + ηI)x.
    residual: Vec<f64>,
    direction: Vec<f64>,
    residual_sq: f64,
    first_residual_sq: f64,
}

impl Tikhonov {
    /// The method before its first step.
    pub fn new(problem: Arc<Deblurring>, eta: f64, truth: Truth) -> Self {
        let residual = problem.back_projection().to_vec();
        let (x, direction, residual_sq) = (vec![0.0; residual.len()], residual.clone(), norm_sq(&residual));
        Self { problem, truth, eta, x, residual, direction, residual_sq, first_residual_sq: residual_sq }
    }

    fn has_fallen_by(&self, factor: f64) -> bool {
        self.residual_sq <= factor * factor * self.first_residual_sq
    }
}

impl Method for Tikhonov {
    fn step(&mut self) {
        if self.has_fallen_by(SOLVED) {
            return;
        }
        let mut image = self.problem.gram().times(&self.direction);
        axpy(self.eta, &self.direction, &mut image);
        let length = self.residual_sq / dot(&self.direction, &image);
        axpy(length, &self.direction, &mut self.x);
        axpy(-length, &image, &mut self.residual);
        let before = std::mem::replace(&mut self.residual_sq, norm_sq(&self.residual));
        scale(self.residual_sq / before, &mut self.direction);
        axpy(1.0, &self.residual, &mut self.direction);
    }

    fn x(&self) -> &[f64] {
        &self.x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        if metric == "eta" { Some(self.eta) } else { measure_at(&self.x, metric, &*self.problem, &self.truth) }
    }

    fn verdict(&mut self, tolerance: f64, _thorough: bool) -> Progress {
        if tolerance > 0.0 && self.has_fallen_by(tolerance.max(SOLVED)) {
            Progress::Converged
        } else {
            Progress::Continue
        }
    }

    fn steps_per_pass(&self) -> f64 {
        1.0
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        24 * self.x.len()
    }
}
