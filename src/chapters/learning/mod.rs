//! The Learning view: hyper-cleaning and few-shot learning, as bilevel problems.

mod archive;
pub mod bilevel;
mod cleaning;
mod describe;
mod evaluation;
mod few_shot;
mod methods;
mod outer;
pub mod problem;

use self::methods::BilevelSettings;
use self::outer::Outer;
use self::problem::Picture;
use crate::lab::{Family, Outcome, ProblemKind, Scenario, Status};
use crate::settings::{Param, Settings, Table};
use crate::solvers::Metric;

pub(super) const FAMILIES: &[&dyn Family] = &[cleaning::CleaningSettings::FAMILY, few_shot::FewShotSettings::FAMILY];

const STATIONARITY: Metric = Metric::new(
    "stationarity",
    "Generalised gradient ‖𝒢‖",
    "The length of a mirror step on the true hypergradient, over γ. It is zero at a stationary point.",
)
.costly()
.on_demand();

/// A metric that costs a pass over some data, and has a linear axis.
const fn metric(name: &'static str, label: &'static str, help: &'static str) -> Metric {
    Metric::new(name, label, help).linear().costly()
}

fn ridge_param(name: &'static str, default: f64) -> Param {
    Param::real(name, "Ridge C", [1e-6, 0.1], default)
        .log_slider(1e-4, 0.1)
        .help("The term C‖y‖² that makes the inner problem strongly convex.")
}

fn remarks(scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
    let has_outer_step = BilevelSettings::read(method).gamma.is_some();
    let is_cut_short = outcome.median_iterations.0 >= scenario.max_iterations() as f64;
    let remark = match outcome.status {
        Status::Diverged => "The steps are too long, and the iterates blew up. Try a smaller γ, λ or η.",
        _ if outcome.metric("sparsity").is_some_and(|share| share > 0.98) => {
            "The penalty has removed almost every weight. Try a smaller α."
        }
        _ if scenario.measures(&STATIONARITY) && outcome.metric(STATIONARITY.name).is_none() && has_outer_step => {
            "‖𝒢‖ is unknown, because the inner problem is too ill-conditioned to solve. Try a larger ridge C."
        }
        Status::MaxIterations if outcome.total_iterations == 0 && !is_cut_short => {
            "The budget is less than one step's work."
        }
        Status::MaxIterations if is_cut_short && Outer::of(&scenario.problem).budget.is_some() => {
            "The step limit ended this run, and not the budget. Raise the limit to compare at equal work."
        }
        _ => return Vec::new(),
    };
    vec![remark.into()]
}

/// Pictures for a scene, one after another.
fn pixels<'a>(pictures: impl IntoIterator<Item = &'a Picture>) -> Vec<f64> {
    pictures.into_iter().flatten().map(|&ink| ink.into()).collect()
}
