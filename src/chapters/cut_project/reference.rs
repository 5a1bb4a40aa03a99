//! What both methods' iterates are measured against: the planted signal and the least ψ.

use std::sync::OnceLock;

use super::Noisy;
use super::dual_gradient::Ascent;
use crate::kernel::Kernel;
use crate::linalg::distance_sq;
use crate::solvers::Truth;

/// The search for the least ψ stops once the optimality conditions hold this closely.
const PRECISION: f64 = 1e-9;
/// A search that runs out of steps still counts if they hold this closely.
const ACCEPTABLE: f64 = 1e-4;

/// The search for the least ψ cannot be interrupted, so its steps times the matrix's entries are bounded.
const MOST_WORK: usize = 1_500_000_000;
const MOST_STEPS: usize = 50_000;

/// A problem with its planted signal. It measures `error`, `absolute_error`, `psi`, `gap` and `nonzeros`.
pub struct Reference {
    problem: Noisy,
    truth: Truth,
    optimum: OnceLock<Option<f64>>,
}

impl Reference {
    /// Measures errors against `truth`.
    pub fn new(problem: Noisy, truth: &[f64]) -> Self {
        Self { problem, truth: Truth::new(truth), optimum: OnceLock::new() }
    }

    /// The problem.
    pub fn problem(&self) -> &Noisy {
        &self.problem
    }

    /// x̂.
    pub fn truth(&self) -> &[f64] {
        self.truth.x()
    }

    /// The least ψ subject to Ax ∈ Q, found on first use by the dual method with restarts. `None`
    /// if the bounded search does not settle, as when no x is feasible.
    pub fn optimum(&self) -> Option<f64> {
        *self.optimum.get_or_init(|| {
            let mut ascent = Ascent::new(self.problem.clone(), true, self.problem.lipschitz());
            for _ in 0..(MOST_WORK / self.problem.split().matrix().entries()).min(MOST_STEPS) {
                if ascent.defect() <= PRECISION {
                    break;
                }
                ascent.step();
            }
            // The dual value settles much sooner than ψ at the iterate does.
            (ascent.defect() <= ACCEPTABLE).then(|| ascent.lower_bound())
        })
    }

    pub(super) fn measure(&self, metric: &str, x: &[f64]) -> Option<f64> {
        let psi = || self.problem.kernel().value(x);
        match metric {
            "error" => Some(self.truth.error(x)),
            "absolute_error" => Some(distance_sq(x, self.truth()).sqrt()),
            "psi" => Some(psi()),
            "gap" => self.optimum().map(|least| (psi() - least).abs() / if least > 0.0 { least } else { 1.0 }),
            "nonzeros" => Some(x.iter().filter(|&&value| value != 0.0).count() as f64),
            _ => None,
        }
    }

    /// The bytes in either method's state.
    pub(super) fn footprint(&self) -> usize {
        64 * self.truth().len() + 32 * self.problem.split().centres().len()
    }
}
