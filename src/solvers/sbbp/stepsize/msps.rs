use super::{Entry, SMALL_C, Step, Stepsize};

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["c", "gamma_b"],
    why: "Polyak's step with a cap and no memory: the further from the block's sets, the longer the step.",
    tex: |_, norm| {
        format!(r"t_k = \min\Bigl\{{\gamma_b,\ \frac{{\operatorname{{mean}}_{{J_k}} f_i(x_k)}}{{c\,{norm}}}\Bigr\}}")
    },
    caveat: |method, inconsistent| {
        if inconsistent {
            Some("With no common point, mSPS only reaches a neighbourhood of the minimiser of F.")
        } else {
            (method.c <= 0.5).then_some(SMALL_C)
        }
    },
    formula: |_| "min(γ_b, f / (c N))",
    build: |method| Box::new(Msps { c: method.c, gamma_b: method.gamma_b }),
};

/// The mirror stochastic Polyak step, t = min(γ_b, mean fᵢ / (c·N(α))). The paper's equation 12 has neither the cap
/// nor c, which come from its DecmSPS.
#[derive(Debug, Clone, Copy)]
pub struct Msps {
    /// The divisor c.
    pub c: f64,
    /// The cap γ_b.
    pub gamma_b: f64,
}

impl Stepsize for Msps {
    fn choose(&mut self, step: &Step) -> f64 {
        step.trusted(self.gamma_b.min(step.polyak_ratio() / self.c))
    }
}
