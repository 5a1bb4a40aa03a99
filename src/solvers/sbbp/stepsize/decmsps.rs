use super::{Entry, SMALL_C, Step, Stepsize};

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["c", "gamma_b", "raise_cap", "decay"],
    why: "A Polyak step that never grows, so it can settle even when the sets have no common point.",
    tex: |method, norm| {
        let divisor = if method.decay { r"c\sqrt{k+1}" } else { "c" };
        let ratio = format!(r"\frac{{\operatorname{{mean}}_{{J_k}} f_i(x_k)}}{{{norm}}}");
        format!(r"t_k = \frac{{p_k}}{{{divisor}}},\quad p_k = \min\Bigl\{{p_{{k-1}},\ {ratio}\Bigr\}}")
    },
    caveat: |method, inconsistent| match (method.decay, inconsistent) {
        (true, _) => None,
        (false, true) => Some("Without decay, DecmSPS only reaches a neighbourhood of the minimiser of F."),
        (false, false) => (method.c <= 0.5).then_some(SMALL_C),
    },
    formula: |method| match method.decay {
        true => "start p = c γ_b\np = min(p, f / N)\nt = p / (c sqrt(k + 1))",
        false => "start p = c γ_b\np = min(p, f / N)\nt = p / c",
    },
    build: |method| Box::new(Decmsps::new(method.c, method.gamma_b, method.decay)),
};

/// Corollary 4: τ/(12c·log(1 + m)). For τ ≤ τ* unit rows, Polyak's step is above this with high probability, so a
/// lower cap γ_b is every step.
pub(crate) fn least_adaptive_cap(c: f64, block_size: usize, sets: usize) -> f64 {
    block_size as f64 / (12.0 * c * libm::log(1.0 + sets as f64))
}

/// The decreasing mirror stochastic Polyak step (equation 13): p ← min(p, mean fᵢ / N(α)), and
/// t = p/c, or p/(c√(k+1)) with decay.
#[derive(Debug, Clone, Copy)]
pub struct Decmsps {
    c: f64,
    decay: bool,
    least_ratio: f64,
}

impl Decmsps {
    /// The rule whose steps are at most `gamma_b`.
    pub fn new(c: f64, gamma_b: f64, decay: bool) -> Self {
        Self { c, decay, least_ratio: c * gamma_b }
    }
}

impl Stepsize for Decmsps {
    fn choose(&mut self, step: &Step) -> f64 {
        self.least_ratio = self.least_ratio.min(step.polyak_ratio());
        let schedule = if self.decay { (step.index as f64 + 1.0).sqrt() } else { 1.0 };
        step.trusted(self.least_ratio / (self.c * schedule))
    }
}
