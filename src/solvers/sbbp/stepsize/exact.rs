use super::{Bundle, Entry, KEEPS_JUMPING, Step, Stepsize};
use crate::kernel::Halfspace;
use crate::problem::Cut;

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["cut", "memory"],
    why: "The Bregman projection onto a half-space that separates the point from every solution.",
    tex: |method, _| {
        let depth = if method.cut == Depth::Tight { r"2f_i(x_k)" } else { r"\|\nabla f_i(x_k)\|^2/L_i" };
        let depth = format!(r"\operatorname{{mean}}_{{J_k}} {depth}");
        let cuts = match method.memory {
            0 => return format!(r"t_k:\ \langle\alpha_k,\,x_k - x_{{k+1}}\rangle = {depth}"),
            1 => "H_k",
            _ => r"H_k \cap \dots \cap H_{k-p+1}",
        };
        let cut = format!(r"H_k:\ \langle\alpha_k,\,x_k - x\rangle \ge {depth}");
        format!(r"{cut},\quad t_k\bar\alpha_k \text{{ projects onto }} {cuts} \cap \bar H_{{k-1}}")
    },
    caveat: |_, inconsistent| inconsistent.then_some(KEEPS_JUMPING),
    formula: |method| if method.cut == Depth::Tight { "tight" } else { "exact" },
    build: |method| {
        let exact = method.cut.exact();
        match method.memory {
            0 => Box::new(exact),
            memory => Box::new(Bundle::new(exact, memory)),
        }
    },
};

/// The exact projective step (equation 17): the t with ⟨α, x − ∇ψ*(z − tα)⟩ = g.
///
/// It is solved through g. Forming the cut's offset ⟨α, x⟩ − g would cancel, and stall the run.
#[derive(Debug, Clone, Copy)]
pub enum Exact {
    /// g = mean ‖∇fᵢ‖²/Lᵢ.
    Smooth,
    /// g = mean ‖cᵢ‖², as in the randomized Bregman projection method. It is the same for single rows.
    Tight,
}

crate::choices! {
    /// [`Exact`]'s cut, as a scenario names it.
    pub enum Depth {
        Smooth("smooth", "Smooth", "As deep as the gradients' lengths guarantee."),
        Tight("tight", "Tight", "As deep as the violations themselves, which is at least as deep."),
    }
}

impl Depth {
    pub(crate) fn exact(self) -> Exact {
        if self == Self::Tight { Exact::Tight } else { Exact::Smooth }
    }
}

impl Exact {
    /// The depth g of this cut.
    pub fn gap(self, cut: &Cut) -> f64 {
        match self {
            Self::Smooth => cut.smooth_gap,
            Self::Tight => 2.0 * cut.value,
        }
    }
}

impl Stepsize for Exact {
    fn choose(&mut self, step: &Step) -> f64 {
        let cut = Halfspace { normal: step.direction, dual_norm_sq: step.dual_norm_sq, gap: self.gap(&step.cut) };
        step.kernel.exact_step(step.point, cut)
    }
}
