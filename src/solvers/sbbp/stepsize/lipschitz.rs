//! The step t = μ/L_τ, where L_τ is the mean curvature that a uniform block of τ sets meets:
//! L_max for one set, and F's own L for all m. With all sets it is the step of Landweber's and
//! Cimmino's methods. It needs L, which costs some tens of passes once.

use super::{Entry, Step, Stepsize};
use crate::kernel::{KernelKind, Point};
use crate::problem::Feasibility;
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::sbbp::sampling::Sampling;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &[],
    why: "A constant step worked out from the problem: one over the curvature that a block can expect.",
    tex: |method, _| match method.sampling {
        Sampling::All => over("L", method),
        _ => over(r"L_\tau", method) + r",\quad L_\tau = L + \frac{m-\tau}{\tau(m-1)}(L_{\max} - L)",
    },
    caveat: |method, inconsistent| {
        (inconsistent && method.sampling != Sampling::All).then_some(super::ONLY_A_NEIGHBOURHOOD)
    },
    formula: |_| "s = (m - τ) / (τ max(m - 1, 1))\nt = μ / (L + s (L_max - L))",
    build: |method| Box::new(Lipschitz { local: is_local(method) }),
};

/// One over a block's Lipschitz constant.
#[derive(Debug, Clone, Copy)]
pub struct Lipschitz {
    /// Whether the kernel's modulus μ depends on x, as an entropy's 1/‖x‖∞ does. Otherwise μ = 1.
    pub local: bool,
}

impl Lipschitz {
    /// μ/`curvature`.
    pub(super) fn step_for(self, curvature: f64, step: &Step) -> f64 {
        step.trusted(1.0 / if self.local { curvature * step.kernel.inverse_modulus(&step.point.x) } else { curvature })
    }
}

impl Stepsize for Lipschitz {
    fn choose(&mut self, step: &Step) -> f64 {
        let (sets, size) = (step.problem.sets() as f64, step.block.len() as f64);
        let (mean, most) = (step.problem.mean_lipschitz(), step.problem.max_lipschitz());
        let sampling_noise = (sets - size) / (size * (sets - 1.0).max(1.0));
        self.step_for(mean + sampling_noise * (most - mean), step)
    }

    /// Works L out now, so that the first step is no slower than the others.
    fn prepare(&mut self, problem: &dyn Feasibility, _start: &Point) {
        problem.mean_lipschitz();
    }
}

pub(super) fn is_local(method: &SbbpSettings) -> bool {
    method.chosen_kernel().is_local()
}

/// t = μ/`curvature`, in TeX.
pub(super) fn over(curvature: &str, method: &SbbpSettings) -> String {
    let modulus = match (is_local(method), method.kernel) {
        (false, _) => "1",
        (true, KernelKind::Entropy | KernelKind::Simplex) => r"1/\|x_k\|_\infty",
        (true, _) => r"\min_j \theta''(x_{k,j})",
    };
    format!(r"t_k = \frac{{{modulus}}}{{{curvature}}}")
}
