//! The Learning view: hyper-cleaning and few-shot learning, as bilevel problems.

mod archive;
pub mod bilevel;
mod cleaning;
mod describe;
mod evaluation;
mod few_shot;
mod methods;
pub mod problem;

use super::learning::problem::Picture;
use crate::lab::{Family, Outcome, ProblemKind, Status};
use crate::settings::Param;
use crate::solvers::Metric;

pub(super) const FAMILIES: &[&dyn Family] = &[cleaning::CleaningSettings::FAMILY, few_shot::FewShotSettings::FAMILY];

/// Every metric here costs a pass over some data, and has a linear axis.
const fn metric(name: &'static str, label: &'static str, help: &'static str) -> Metric {
    Metric::new(name, label, help).linear().costly()
}

fn ridge_param(name: &'static str, default: f64) -> Param {
    Param::real(name, "Ridge C", [1e-6, 0.1], default)
        .log_slider(1e-4, 0.1)
        .help("The term C‖y‖² that makes the inner problem strongly convex.")
}

fn penalty_param(name: &'static str, default: f64) -> Param {
    Param::real(name, "ℓ1 penalty α", [0.0, 1.0], default)
}

const BILEVEL: &str = r"\min_x f(x, y^*) \text{ with } y^* = \operatorname{argmin}_y g(x, y)";

fn remarks(outcome: &Outcome) -> Vec<String> {
    let remark = match outcome.status {
        Status::Diverged => "The steps are too long, and the iterates blew up. Try a smaller γ, λ or η.",
        _ if outcome.metric("sparsity").is_some_and(|share| share > 0.98) => {
            "The penalty has removed almost every weight. Try a smaller α."
        }
        _ => return Vec::new(),
    };
    vec![remark.into()]
}

/// Pictures for a scene, one after another.
fn pixels<'a>(pictures: impl IntoIterator<Item = &'a Picture>) -> Vec<f64> {
    pictures.into_iter().flatten().map(|&ink| ink.into()).collect()
}
