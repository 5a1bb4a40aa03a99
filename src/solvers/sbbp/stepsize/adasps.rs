//! AdaSPS: t ← min(t, mean fᵢ / (c_p·N(α)·√(S/f₀))), where S adds up the blocks' mean fᵢ so far.
//!
//! S stays bounded when the sets intersect and grows like k when they do not, so the step decays
//! only where it must. Dividing by the first block's f₀ frees c_p of the problem's units. That, and
//! starting from the cap γ_b, are this project's.
//!
//! Jiang and Stich, *Adaptive SGD with Polyak Stepsize and Line-search: Robust Convergence and
//! Variance Reduction*, NeurIPS 2023.

use super::{Entry, Step, Stepsize};

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &["c_p", "gamma_b"],
    why: "A Polyak step divided by the root of all deviations so far, so it decays only if they do not die out.",
    tex: |_, norm| {
        let ratio = format!(r"\frac{{F_k}}{{c_p\,{norm}}}\sqrt{{\frac{{F_0}}{{F_0 + \dots + F_k}}}}");
        format!(r"t_k = \min\Bigl\{{t_{{k-1}},\ {ratio}\Bigr\}},\quad F_k = \operatorname{{mean}}_{{J_k}} f_i(x_k)")
    },
    caveat: |_, _| Some("AdaSPS was analysed for Euclidean steps. Its mirror form here comes with no proof."),
    formula: |_| "start p = γ_b\nstart S = 0\nstart f0 = f\nS = S + f\np = min(p, f / (c_p N sqrt(S / f0)))",
    build: |method| Box::new(Adasps::new(method.c_p, method.gamma_b)),
};

/// The adaptive stochastic Polyak step.
#[derive(Debug, Clone, Copy)]
pub struct Adasps {
    divisor: f64,
    first: Option<f64>,
    total: f64,
    last: f64,
}

impl Adasps {
    /// The rule with the divisor c_p, whose steps are at most `gamma_b`.
    pub fn new(divisor: f64, gamma_b: f64) -> Self {
        Self { divisor, first: None, total: 0.0, last: gamma_b }
    }
}

impl Stepsize for Adasps {
    fn choose(&mut self, step: &Step) -> f64 {
        self.total += step.cut.value;
        let growth = self.total / *self.first.get_or_insert(step.cut.value);
        self.last = self.last.min(step.polyak_ratio() / (self.divisor * growth.sqrt()));
        step.trusted(self.last)
    }
}
