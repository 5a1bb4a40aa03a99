//! The ways to take a block other than as the plain mean of τ sets: sketched, weighted, or of varying size.

use std::sync::Arc;

use super::SbbpSettings;
use super::classical::is_block_kaczmarz;
use super::sampling::{Sampling, Schedule};
use super::stepsize::StepRule;
use crate::IS_FIRST_MODULE;
use crate::problem::{Feasibility, Sketch, Sketched, Weighted, Weights};
use crate::solvers::Form;

impl SbbpSettings {
    /// These settings, with the ways of taking a block reset where they have no effect on a problem of this `form`.
    pub(super) fn in_effect(&self, form: Form) -> Self {
        let is_saga = self.step == StepRule::Saga;
        let sketch = self.sketch && !is_saga && form == Form::Rows;
        let is_one_set = sketch && self.sketch_matrix == Sketch::Gaussian;
        let is_moot = is_saga || is_one_set || (form == Form::Sets && self.weights == Weights::RowNorm);
        Self {
            sketch,
            weights: if is_moot { Weights::Equal } else { self.weights },
            schedule: if self.sampling == Sampling::Uniform { self.schedule } else { Schedule::Fixed },
            ..self.clone()
        }
    }

    /// Whether blocks are sketched, weighted or of varying size. The page loads the code for those on demand.
    pub(super) fn has_variant_blocks(&self) -> bool {
        self.sketch || self.weights != Weights::Equal || self.schedule != Schedule::Fixed
    }

    /// The problem whose cuts are this method's sketched and weighted ones.
    pub(super) fn recombined(&self, mut problem: Arc<dyn Feasibility>) -> Arc<dyn Feasibility> {
        let mut part_size = 1;
        if let Some(rows) = problem.clone().unit_rows().filter(|_| self.sketch) {
            part_size = self.sketch_size;
            problem = Arc::new(Sketched { rows, sketch: self.sketch_matrix, size: part_size });
        }
        match self.weights {
            Weights::Equal => problem,
            weights => Arc::new(Weighted { problem, weights, part_size }),
        }
    }
}

/// What the page says of one of them.
pub(super) struct Variant {
    /// For the curve's name.
    pub tag: Option<&'static str>,
    pub tex: &'static [&'static str],
    pub caveat: &'static str,
}

pub(super) fn variants(method: &SbbpSettings, inconsistent: bool) -> Vec<Variant> {
    if IS_FIRST_MODULE {
        return Vec::new();
    }
    let variant = |tag, tex, caveat| Some(Variant { tag, tex, caveat });
    let schedule = match method.schedule {
        Schedule::Fixed => None,
        Schedule::Growing => variant(
            Some("growing blocks"),
            &[r"|J_k| = \min\{m,\ \lfloor 2^{k/K}\tau \rfloor\}"],
            "The paper's rates assume a fixed τ. Against passes or time, only the end of this curve is placed exactly, \
             since those axes give each step the mean cost.",
        ),
        Schedule::Random => variant(
            Some("random sizes"),
            &[r"|J_k| \text{ is drawn evenly about } \tau"],
            "The paper's rates assume a fixed τ.",
        ),
    };
    const DEVIATION: &str = r"f_i = \tfrac12\operatorname{dist}^2(x, \{y : S_i^\top Ay = S_i^\top b\})";
    let sketch = match method.sketch_matrix {
        _ if !method.sketch => None,
        Sketch::Rows => variant(
            (!is_block_kaczmarz(method)).then_some("rows at once"),
            &[r"S_i \text{ picks up to } q \text{ of the block's rows}", DEVIATION],
            "Meeting q rows at once costs about q times as much as averaging them, so compare by time as well.",
        ),
        Sketch::Gaussian => variant(
            Some("Gaussian sketch"),
            &[r"S_i \text{ mixes the block into } q \text{ rows}", DEVIATION],
            "Each mixture reads the whole block, so compare by time as well. Inequalities give just one, whatever q is.",
        ),
    };
    let caveat = match inconsistent {
        true => "With no common point, unequal weights seek another minimiser than that of the plotted F.",
        false => "The paper's rates assume equal weights. Its descent lemma for projective steps holds for any.",
    };
    let weights = match method.weights {
        Weights::Equal => None,
        Weights::Violation => {
            variant(Some("weighted by violation"), &[r"\text{means have weights} \propto \sqrt{f_i(x_k)}"], caveat)
        }
        Weights::RowNorm => {
            variant(Some("weighted by row norm"), &[r"\text{means have weights} \propto \|a_i\|^2"], caveat)
        }
    };
    [schedule, sketch, weights].into_iter().flatten().collect()
}
