use super::{Entry, ONLY_A_NEIGHBOURHOOD, Step, Stepsize};
use crate::settings::brief;
use crate::solvers::sbbp::sampling::Sampling;

pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &["t"],
    why: "The same step every time: safe while it is below 2/L, and slow.",
    tex: |method, _| format!(r"t_k = \text{{{}}}", brief(method.t)),
    caveat: |method, inconsistent| (inconsistent && method.sampling != Sampling::All).then_some(ONLY_A_NEIGHBOURHOOD),
    formula: |_| "γ",
    build: |method| Box::new(Constant(method.t)),
};

/// The same t in every step.
#[derive(Debug, Clone, Copy)]
pub struct Constant(pub f64);

impl Stepsize for Constant {
    fn choose(&mut self, _step: &Step) -> f64 {
        self.0
    }
}
