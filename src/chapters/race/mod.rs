//! The Race view's problems: generated linear and split instances, and the user's own data.

pub mod data;
mod generated;
#[cfg(feature = "chapters")]
mod matrices;
pub(crate) mod signal;
#[cfg(feature = "chapters")]
mod spectrum;
pub mod theory;

use std::sync::Arc;

use crate::Result;
use crate::lab::algorithms::{algorithm, settings_of, setup_of};
use crate::lab::{About, Family, Instance, Outcome, ProblemKind, Scenario, Statement, Status, advice};
use crate::problem::Feasibility;
use crate::random::Random;
use crate::settings::Settings;
use crate::solvers::monitor::{FIT_METRICS, METRICS};
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::{Frame, Method, Planted, Truth};

pub(super) const FAMILIES: &[&dyn Family] =
    &[generated::LinearSettings::FAMILY, generated::SplitSettings::FAMILY, data::DataSettings::FAMILY];

/// The panel that shows the iterate against the truth.
pub(crate) const SIGNAL_PANEL: (&str, &str) = ("signal", "Signal");

const CONSISTENCY: [&str; 2] =
    ["Some point meets every constraint.", "The constraints contradict each other, so the best compromise is sought."];

/// What the three problems share. The curves are the paper's Table 2: SBP, and SBBP with three stepsizes.
const RACE: About = About {
    name: "",
    label: "",
    hints: &[
        ("linear", "Random linear equations or inequalities, built around a known solution."),
        ("split", "Groups of measurements, each of which must be met to within a tolerance."),
        ("data", "Your own matrix and right-hand side, from a file or pasted."),
    ],
    view: "race",
    metrics: &[&METRICS, &FIT_METRICS],
    plots: &["error", "residual", "stepsize"],
    panels: &[SIGNAL_PANEL, ("spectrum", "Singular values")],
    defaults: r#"{ "methods": [
        { "kind": "sbbp", "kernel": "energy", "step": "adaptive" },
        { "kind": "sbbp", "step": "adaptive" },
        { "kind": "sbbp", "step": "exact" },
        { "kind": "sbbp", "step": "decmsps" }
    ] }"#,
};

struct RaceInstance {
    problem: Arc<dyn Feasibility>,
    truth: Option<Truth>,
    notes: Vec<String>,
}

impl Instance for RaceInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let algorithm = algorithm(method);
        Ok(algorithm.run(algorithm.launch(self.problem.clone(), random), self.truth.clone())?)
    }

    fn scene(&self, scenario: &Scenario) -> Frame {
        let truth = self.truth.as_ref().map(Truth::x);
        let mut scene = Frame::default().fact("sets", self.problem.sets()).fact("notes", self.notes.clone());
        if scenario.methods.iter().filter_map(settings_of).any(|sbbp: SbbpSettings| sbbp.block_size.is_none()) {
            scene = scene.fact("optimal_block", self.problem.optimal_block());
        }
        if let Some(rows) = self.problem.clone().rows() {
            scene.facts.extend(theory::constants(&rows, truth, scenario));
        }
        truth.into_iter().fold(scene, |scene, truth| scene.and(Planted { truth: truth.into() }))
    }
}

/// The problem of meeting `what`, which `formula` states.
fn statement(what: &str, formula: &str, consistent: bool, about_truth: &str) -> Statement {
    match consistent {
        true => Statement::new(format!("Find $x$ that meets {what}.{about_truth}"), formula),
        false => Statement::new(
            format!("No $x$ meets {what}, so find the one that misses them least.{about_truth}"),
            format!(r"{formula} \text{{ as nearly as possible}}"),
        ),
    }
}

const HIDDEN_SIGNAL: &str =
    r" They were built from a planted signal, the true $\hat x$, and each curve is one method's way to it.";

/// Explains the endings that a student would otherwise take for a fault.
fn remarks(scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
    let feasible = outcome.median_residual.is_some_and(|residual| residual < 1e-9);
    let elsewhere = outcome.median_error.is_some_and(|error| error > 1e-4);
    let is_solved = outcome.median_error.or(outcome.median_residual).is_some_and(|distance| distance < 1e-9);
    let held = || {
        let (sbbp, problem) = (settings_of::<SbbpSettings>(method)?, scenario.kind.family.outline(&scenario.problem)?);
        sbbp.low_cap_warning(&problem)
    };
    let remark = match outcome.status {
        Status::Diverged => return vec![advice(scenario, method)],
        Status::Converged if outcome.total_iterations == 0 => match setup_of(method).discrepancy {
            _ if is_solved => "The start already solves the problem.",
            Some(_) => "The start's residual is already within the noise level, so no step was taken.",
            None => "The start already meets the stop rule, so no step was taken.",
        },
        Status::MaxIterations if feasible && elsewhere => {
            "The residual vanished but the error did not: this point is feasible, yet it is not the planted signal."
        }
        _ => return Vec::from_iter(held()),
    };
    vec![remark.into()]
}
