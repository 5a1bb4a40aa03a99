//! The kind `transport`.

use std::sync::Arc;

use serde_json::Value;

use super::methods::{self, Fitting};
use super::plan::Plan;
use super::problem::{COST, MASSES, MOST_POINTS, Transport};
use crate::Result;
use crate::lab::{About, Files, Instance, MethodKind, ProblemKind, Scenario, Statement};
use crate::random::Random;
use crate::settings::{Data, Param, Settings, Table};
use crate::solvers::{Frame, Load, Method, Metric, Progress, frame};

crate::settings! {
    pub(super) struct TransportSettings {
        /// The masses to be moved, on evenly spaced points of [0, 1]. Null is a bump.
        source: Data = Param::data("Source", MASSES, Value::Null).primary();
        /// The masses to be filled. Null is two bumps.
        target: Data = Param::data("Target", MASSES, Value::Null).primary();
        /// The cost of moving a unit from each source point to each target point. Null is their squared distance.
        cost: Data = Param::data("Cost", COST, Value::Null);
        /// The weight of the entropy. A smaller one gives a sharper plan, in more steps.
        epsilon: f64 = Param::real("Blur ε", [1e-12, 1e12], 0.01).log_slider(1e-4, 1.0).primary();
        /// The number of points under the built-in bumps.
        points: usize = Param::count("Points", [1, MOST_POINTS as u64], 100).log_slider(4.0, 400.0).primary();
        /// Scales the source and the target to sum to 1. Without this, their totals must be equal.
        normalise: bool = Param::flag("Scale both to a total of 1", false);
    }
}

frame! {
    /// The masses that the plan's rows and columns must sum to.
    TransportScene { source, target }
}

impl ProblemKind for TransportSettings {
    const ABOUT: About = About {
        name: "transport",
        label: "Transport",
        hints: &[
            ("sinkhorn", "Fits all the rows, then all the columns, and so on."),
            ("greenkhorn", "Fits one row or column in each step: the one that is furthest off."),
        ],
        view: "transport",
        metrics: &[&[
            Metric::new(
                "residual",
                "Miss of the sums",
                "How far the row and column sums are from their masses, added up, as a share of the total.",
            ),
            Metric::new(
                "transport_cost",
                "Cost of the plan",
                "Σ CᵢⱼPᵢⱼ, with the plan scaled to the masses' total while it is not there yet.",
            )
            .linear()
            .costly(),
        ]],
        plots: &["residual", "transport_cost"],
        panels: &[("plane", "Plan")],
        defaults: r#"{ "max_iterations": 200000, "methods": [{ "kind": "sinkhorn" }] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        methods::kinds()
    }

    fn statement(&self) -> Statement {
        Statement::new(
            "Move the source $a$ onto the target $b$ cheaply. The plan $P$ says how much goes from where to where, and $C$ what that costs.",
            r"\min \operatorname{KL}(P, e^{-C/\varepsilon}):\ P1 = a,\ P^\top 1 = b",
        )
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        self.checked_masses().and_then(|_| self.given_cost()).map(drop).map_err(|error| error.within("problem"))
    }

    fn load(&self, method: &Settings) -> Load {
        let [rows, columns] = self.size().map(|count| count as f64);
        let step = if method.get("kind") == "greenkhorn" { 20.0 * (rows + columns) } else { 2.0 * rows * columns };
        Load { entries: 4.0 * rows * columns, step }
    }

    fn build(&self, _random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        Ok(Arc::new(self.problem()?))
    }

    fn varies_by_trial(&self) -> bool {
        false
    }
}

impl Instance for Transport {
    fn start(self: Arc<Self>, method: &Settings, _random: Random) -> Result<Box<dyn Method>> {
        Ok(Box::new(Fitting::new(Plan::new(self), method.get("kind") == "greenkhorn")))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let [source, target] =
            self.masses.each_ref().map(|masses| masses.iter().map(|mass| mass * self.total).collect());
        TransportScene { source, target }.into()
    }
}

/// The scene and the plan of a `transport` scenario, near enough for the eye and soon enough to follow a pointer.
pub fn preview(scenario: &Scenario) -> Result<Frame> {
    const OPERATIONS: usize = 12_000_000;
    let problem = Arc::new(TransportSettings::read(&scenario.problem).problem()?);
    let mut sinkhorn = Fitting::new(Plan::new(problem.clone()), false);
    for _ in 0..(OPERATIONS / problem.cost.len()).min(scenario.max_iterations()) {
        sinkhorn.step();
        if sinkhorn.verdict(1e-3, true) == Progress::Converged {
            break;
        }
    }
    Ok(problem.scene(scenario).and(sinkhorn.frame()))
}
