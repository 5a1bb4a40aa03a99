//! The kind `many_constraints`: RB-IRG's constrained form in any dimension.

mod problem;

use std::sync::Arc;

pub use problem::ManyConstraints;

use super::constrained::{FORMULA, METRICS, describe};
use super::rbirg::settings::{self as rbirg, Defaults, RbirgSettings};
use crate::chapters::race::SIGNAL_PANEL;
use crate::lab::{About, Files, Instance, MethodKind, ProblemKind, Scenario, Statement};
use crate::linalg::MAX_ENTRIES;
use crate::random::Random;
use crate::settings::{Param, Settings, Table, grouped};
use crate::solvers::{Frame, Load, Method, Planted};
use crate::{Error, Result};

const MOST: u64 = 1_000_000;

crate::settings! {
    pub(super) struct ManyConstraintsSettings {
        /// The length of x.
        unknowns: usize = Param::count("Unknowns n", [1, MOST], 200).log_slider(2.0, 10_000.0).primary();
        /// ℓ2 balls, ℓ1 balls and half-spaces in turn. Every other one binds at the solution.
        constraints: usize = Param::count("Constraints m", [1, MOST], 100).log_slider(1.0, 10_000.0).primary();
        /// Each constraint is on this many neighbouring unknowns; more than there are means all.
        width: usize = Param::count("Unknowns in a constraint", [1, MOST], 10).log_slider(1.0, 1000.0);
        /// The weight of ‖x‖₁ in g = ½‖x − c‖² + w‖x‖₁. Above zero, g has a kink wherever an entry is zero.
        weight: f64 = Param::real("ℓ1 weight w", [0.0, 10.0], 0.3).slider(0.0, 3.0);
    }
}

impl ManyConstraintsSettings {
    /// The numbers that the constraints store.
    fn entries(&self) -> f64 {
        self.constraints as f64 * self.width.min(self.unknowns) as f64
    }
}

impl ProblemKind for ManyConstraintsSettings {
    const ABOUT: About = About {
        name: "many_constraints",
        label: "Many constraints",
        hints: &[("many_constraints", "The constrained problem with any number of unknowns and constraints.")],
        view: "imaging",
        metrics: &[&METRICS, &rbirg::SCHEDULE_METRICS],
        plots: &["error", "inner"],
        panels: &[SIGNAL_PANEL],
        defaults: r#"{ "tolerance": 0, "methods": [{ "kind": "rbirg" }, { "kind": "rbirg", "output": "last" }] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        let blocks = |name| {
            Param::count(name, "Blocks d", [1, MOST], 10)
                .log_slider(1.0, 1000.0)
                .help("The unknowns are cut into this many runs; more than there are means one for each.")
                .primary()
        };
        vec![RbirgSettings::kind(Defaults { gamma0: 1.0, eta0: 2.0, blocks }, |method, scenario| {
            describe(method, Self::read(&scenario.problem).unknowns)
        })]
    }

    fn statement(&self) -> Statement {
        let [unknowns, constraints] = [self.unknowns, self.constraints].map(|count| grouped(count as u64));
        let text = format!(
            "Find the point nearest a target $c$ that meets $m$ convex constraints on $n$ unknowns, without projecting onto any. Here n = {unknowns} and m = {constraints}."
        );
        Statement::new(text, FORMULA)
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        if self.entries() <= MAX_ENTRIES as f64 {
            return Ok(());
        }
        let (most, count) = (MAX_ENTRIES / self.constraints, self.constraints);
        let message = format!("must be at most {most} with {count} constraints; the limit is {MAX_ENTRIES} entries");
        Err(Error::at("problem.width", message))
    }

    fn load(&self, method: &Settings) -> Load {
        let (unknowns, blocks) = (self.unknowns as f64, RbirgSettings::read(method).blocks.min(self.unknowns) as f64);
        let share_reached = (1.0 / blocks + self.width as f64 / unknowns).min(1.0);
        let step = 500.0 + 10.0 * (unknowns / blocks + share_reached * self.entries());
        Load { entries: self.entries() + 8.0 * (unknowns + self.constraints as f64), step }
    }

    fn build(&self, random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        Ok(Arc::new(ManyConstraints::planted(self.unknowns, self.constraints, self.width, self.weight, random)))
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        rbirg::start_afresh(scenario, path);
        Vec::new()
    }
}

impl Instance for ManyConstraints {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let origin = vec![0.0; self.solution().len()];
        Ok(Box::new(RbirgSettings::read(method).start(self.clone(), &origin, self.solution(), random)))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        Frame::from(Planted { truth: self.solution().into() }).and(self.constants())
    }
}
