//! Solving the user's system as `bregman solve` does, so that errors can be measured to the answer.

use std::sync::Arc;

use serde::Serialize;
use web_time::Instant;

use super::Reference;
use crate::kernel::KernelKind;
use crate::lab::algorithms::setup_of;
use crate::lab::{Instance, Scenario, progress};
use crate::linalg::{max_abs, norm};
use crate::problem::{Feasibility, Linear};
use crate::random::Random;
use crate::settings::Settings;
use crate::solvers::{Frame, Method, Scaling};
use crate::{Result, Solution, System, Verdict};

/// What was found out about the system.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub(super) struct Account {
    #[cfg_attr(test, ts(type = "\"solved\" | \"least_squares\" | \"not_reached\""))]
    verdict: Verdict,
    residual: f64,
    /// ‖b‖.
    size: f64,
    rank: Option<usize>,
    condition: Option<f64>,
    notes: Vec<String>,
    /// The time to the verdict.
    seconds: f64,
    #[serde(skip)]
    has_uneven_rows: bool,
}

/// The answer, if one was reached, and the account. `b` is as the user gave it, and `start` is when the rows were first looked at.
pub(super) fn solve(
    rows: &Arc<Linear>,
    b: &[f64],
    reference: Reference,
    start: Instant,
) -> Result<(Option<Vec<f64>>, Account)> {
    let kernel = match reference {
        Reference::Sparsest => KernelKind::Sparse,
        Reference::Positive => KernelKind::Entropy,
        Reference::Given | Reference::Shortest => KernelKind::Energy,
    };
    let system = System::of_rows(rows.clone(), b).kernel(kernel).on_progress(progress::report);
    let mut solution = system.solve()?;
    let seconds = start.elapsed().as_secs_f64();
    system.polish(&mut solution)?;
    let Solution { x, verdict, residual, rank, condition, notes, .. } = solution;
    let longest = max_abs(rows.row_norms());
    let has_uneven_rows = (0..rows.sets()).any(|row| (1e-300..(1.0 - 1e-9) * longest).contains(&rows.row_norms()[row]));
    let account = Account { verdict, residual, size: norm(b), rank, condition, notes, seconds, has_uneven_rows };
    Ok(((verdict != Verdict::NotReached).then_some(x), account))
}

/// An instance whose scene also has the fact `account`.
pub(super) struct WithAccount(pub Arc<dyn Instance>, pub Account);

impl Instance for WithAccount {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        self.0.clone().start(method, random)
    }

    fn scene(&self, scenario: &Scenario) -> Frame {
        let (mut scene, account) = (self.0.scene(scenario), &self.1);
        let has_unit_rows = scenario.methods.iter().any(|method| setup_of(method).scaling == Scaling::Unit);
        let note = match account.verdict {
            Verdict::NotReached => Some("No reference solution was reached, so there is no error to plot."),
            Verdict::LeastSquares if account.has_uneven_rows && has_unit_rows => Some(
                "The reference is the least-squares solution of the rows as given. A curve with unit rows seeks \
                 another compromise, so its error has a floor.",
            ),
            _ => None,
        };
        if let Some(notes) = scene.facts["notes"].as_array_mut() {
            notes.extend(note.map(Into::into));
        }
        scene.fact("account", serde_json::json!(account))
    }
}
