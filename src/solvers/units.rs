//! `"lambda": "auto"`: fitting a kernel to the units of x, so that scaling b only scales the answer.

use std::sync::Arc;

use crate::kernel::{Kernel, KernelKind, Point};
use crate::linalg::{max_abs, norm, scale};
use crate::problem::Feasibility;
use crate::settings::Param;

pub(super) fn lambda_param(name: &'static str) -> Param {
    Param::real(name, "ℓ1 weight λ", [0.0, 1e9], 1.0)
        .log_slider(0.01, 100.0)
        .or_word("auto", "auto")
        .when("kernel", ["sparse"])
        .word_applies_when("kernel", "entropy")
        .help(
            "A coordinate stays at zero while its dual is within λ of zero. “auto” fits λ to the units of x and, \
             under KL, the start and the stepsizes.",
        )
}

/// What has units in a kernel.
pub(crate) struct Units {
    pub lambda: f64,
    /// Under KL with "auto", the size of an entry of x. A stepsize is then counted in its inverse.
    pub entry: Option<f64>,
}

impl Units {
    /// A `lambda` of `None` is "auto".
    pub fn of(problem: Arc<dyn Feasibility>, kernel: KernelKind, lambda: Option<f64>) -> Self {
        let is_fitted = lambda.is_none() && matches!(kernel, KernelKind::Sparse | KernelKind::Entropy);
        let (size, is_wide) = is_fitted.then(|| signal_scale(problem)).flatten().unzip();
        // Only a large λ picks out the sparsest of many solutions. With enough rows, 2 is about the quickest.
        let factor = if is_wide == Some(true) { 10.0 } else { 2.0 };
        Self {
            lambda: lambda.or(size.map(|size| factor * size)).unwrap_or(1.0),
            entry: size.filter(|_| kernel == KernelKind::Entropy),
        }
    }

    /// The first iterate, if it is not the kernel's own.
    pub fn start(&self, dimension: usize) -> Option<Vec<f64>> {
        self.entry.map(|size| vec![size; dimension])
    }

    /// Where a run under `kernel` begins: at the `given` point, or else as these units or the kernel have it.
    pub fn first_point(&self, kernel: &dyn Kernel, given: Option<Vec<f64>>, dimension: usize) -> Point {
        let first = given.or_else(|| self.start(dimension));
        first.map_or_else(|| Point::start(kernel, dimension), |x| Point::from_primal(kernel, &x))
    }
}

/// The largest entry after one steepest-descent step from 0, unless 0 minimises F; and whether there are fewer rows than unknowns.
fn signal_scale(problem: Arc<dyn Feasibility>) -> Option<(f64, bool)> {
    let preimage = problem.as_preimage()?;
    let mut gradient = vec![0.0; preimage.a.cols()];
    let mut excess = preimage.residual(&gradient);
    preimage.target.keep_excess(&mut excess);
    preimage.a.apply_adjoint(&excess, &mut gradient);
    let largest = max_abs(&gradient);
    scale(1.0 / largest, &mut gradient);
    let gain = norm(&preimage.a.times(&gradient)) / norm(&gradient);
    Some((largest / (gain * gain), excess.len() < gradient.len())).filter(|(size, _)| size.is_normal())
}
