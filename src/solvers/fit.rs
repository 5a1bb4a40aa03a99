//! How well Ax fits b, whatever the sets ask: the residual of the SBBP paper's Figures 5 and 6.

use std::sync::Arc;

use crate::linalg::{distance_sq, norm_sq};
use crate::problem::{Feasibility, Preimage};

/// A problem's A, and the two right-hand sides that Ax is held against.
pub(super) struct Fit {
    preimage: Preimage,
    /// Ax̂, the measurements without their noise.
    clean: Option<Vec<f64>>,
}

impl Fit {
    /// `None` for a problem without a matrix. Single rows are at unit length, whichever the solver has.
    pub fn new(problem: &Arc<dyn Feasibility>, truth: Option<&[f64]>) -> Option<Self> {
        let preimage = match problem.clone().unit_rows() {
            Some(rows) => rows.as_preimage()?,
            None => problem.clone().as_preimage()?,
        };
        Some(Self { clean: truth.map(|truth| preimage.a.times(truth)), preimage })
    }

    /// ‖Ax − b‖/‖b‖, or ‖Ax‖ when b = 0, for the `clean` b or the given one.
    pub fn relative_residual(&self, x: &[f64], clean: bool) -> Option<f64> {
        let b = if clean { self.clean.as_ref()? } else { &self.preimage.b };
        let size = Some(norm_sq(b)).filter(|&size| size > 0.0).unwrap_or(1.0);
        Some((distance_sq(&self.preimage.a.times(x), b) / size).sqrt())
    }
}
