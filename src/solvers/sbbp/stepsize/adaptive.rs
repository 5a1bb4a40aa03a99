use super::{Entry, KEEPS_JUMPING, Step, Stepsize};

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &[],
    why: "Averaging gradients that disagree shortens them, and this step makes up for it.",
    tex: |_, norm| format!(r"t_k = \frac{{\operatorname{{mean}}_{{J_k}} \|\nabla f_i(x_k)\|^2}}{{L_{{\max}}\,{norm}}}"),
    caveat: |_, inconsistent| inconsistent.then_some(KEEPS_JUMPING),
    formula: |_| "G / (L_max N)",
    build: |_| Box::new(Adaptive),
};

/// The block adaptive extrapolated step (equation 19): t = mean ‖∇fᵢ‖² / (L_max · N(α)).
#[derive(Debug, Clone, Copy)]
pub struct Adaptive;

impl Stepsize for Adaptive {
    fn choose(&mut self, step: &Step) -> f64 {
        let (gradient_sq, lipschitz) = (step.cut.gradient_sq, step.problem.max_lipschitz());
        let divisor = lipschitz * step.dual_norm_sq;
        // The product can leave the range of an f64 when the rows are very short or very long.
        step.trusted(if divisor.is_normal() {
            gradient_sq / divisor
        } else {
            gradient_sq / step.dual_norm_sq / lipschitz
        })
    }
}
