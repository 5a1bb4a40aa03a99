//! The Race view's problems: generated linear and split instances, and the user's own data.

pub mod data;
mod generated;
pub(crate) mod signal;
pub mod theory;

use std::sync::Arc;

use crate::Result;
use crate::lab::algorithms::{algorithm, settings_of};
use crate::lab::{About, Family, Instance, Outcome, ProblemKind, Scenario, Status};
use crate::problem::Feasibility;
use crate::random::Random;
use crate::settings::Settings;
use crate::solvers::monitor::METRICS;
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::{Frame, Method, Planted, Truth};

pub(super) const FAMILIES: &[&dyn Family] =
    &[generated::LinearSettings::FAMILY, generated::SplitSettings::FAMILY, data::DataSettings::FAMILY];

/// The panel that shows the iterate against the truth.
pub(crate) const SIGNAL_PANEL: (&str, &str) = ("signal", "Signal");

/// What the three problems share. The curves are the paper's Table 2: SBP, and SBBP with three stepsizes.
const RACE: About = About {
    name: "",
    label: "",
    view: "race",
    metrics: &[&METRICS],
    plots: &["error", "residual", "stepsize"],
    panels: &[SIGNAL_PANEL],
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

/// Explains the endings that a student would otherwise take for a fault.
fn remarks(outcome: &Outcome) -> Vec<String> {
    let feasible = outcome.median_residual.is_some_and(|residual| residual < 1e-9);
    let elsewhere = outcome.median_error.is_some_and(|error| error > 1e-4);
    let remark = match outcome.status {
        Status::Diverged => {
            "The steps are too long, and the iterates blew up. Try a smaller t, γ_b, ω or β, or a larger c."
        }
        Status::Converged if outcome.total_iterations == 0 => "The start already solves the problem.",
        Status::MaxIterations if feasible && elsewhere => {
            "The residual vanished but the error did not: this point is feasible, yet it is not the planted signal."
        }
        _ => return Vec::new(),
    };
    vec![remark.into()]
}
