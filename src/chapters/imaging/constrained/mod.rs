//! The kind `constrained`: RB-IRG on a nonsmooth problem with constraints, small enough to draw.

mod convex;
mod problem;

use std::sync::Arc;

pub(super) use problem::sign;
pub use problem::{Constrained, Constraint};

use super::rbirg::RbirgRun;
use super::rbirg::settings::{self as rbirg, Defaults, RbirgSettings};
use crate::Result;
use crate::lab::{About, Files, Instance, MethodKind, ProblemKind, Scenario, Statement};
use crate::random::Random;
use crate::settings::{Param, Settings, Table};
use crate::solvers::{Description, Frame, Load, Method, Metric, Progress, frame};

const SQUARE: [f64; 2] = [-Constrained::REACH, Constrained::REACH];

pub(super) const METRICS: [Metric; 3] = [
    Metric::new("error", "Relative error", "‖x − x*‖/‖x*‖ for the solution x*, or ‖x‖ when x* = 0."),
    Metric::new("inner", "Violation f", "Σ max(0, hᵢ), the inner objective. It is zero on the feasible set."),
    Metric::new("outer", "Objective g", "½‖x − c‖² + w‖x‖₁, the outer objective.").linear(),
];

pub(super) const FORMULA: &str = r"\min\ \tfrac12\|x - c\|^2 + w\|x\|_1 \text{ with all } h_j(x) \le 0";

crate::settings! {
    pub(super) struct ConstrainedSettings {
        /// The first coordinate of the point that g pulls towards.
        target_x: f64 = Param::real("Target c₁", SQUARE, 1.8).primary();
        /// Its second coordinate.
        target_y: f64 = Param::real("Target c₂", SQUARE, 2.4).primary();
        /// The weight of ‖x‖₁ in g = ½‖x − c‖² + w‖x‖₁. Above zero, g has kinks along the axes.
        weight: f64 = Param::real("ℓ1 weight w", [0.0, 10.0], 0.3).slider(0.0, 3.0);
        /// The first coordinate of x₀.
        start_x: f64 = Param::real("Start x₁", SQUARE, -2.2);
        /// Its second coordinate.
        start_y: f64 = Param::real("Start x₂", SQUARE, -2.4);
    }
}

impl ProblemKind for ConstrainedSettings {
    const ABOUT: About = About {
        name: "constrained",
        label: "Constrained",
        hints: &[("constrained", "The same method in the plane, where it can be watched.")],
        view: "imaging",
        metrics: &[&METRICS, &rbirg::SCHEDULE_METRICS],
        plots: &["error", "outer"],
        panels: &[("plane", "Plane")],
        defaults: r#"{ "max_iterations": 5000, "tolerance": 0, "methods": [
            { "kind": "rbirg" }, { "kind": "rbirg", "output": "last" }
        ] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        const HELP: &str = "With 2 or more, a step moves one coordinate; with 1, both.";
        let blocks = |name| Param::count(name, "Blocks d", [1, 512], 2).slider(1.0, 2.0).help(HELP);
        vec![RbirgSettings::kind(Defaults { gamma0: 0.2, eta0: 3.0, blocks }, |method, _| describe(method, 2))]
    }

    fn statement(&self) -> Statement {
        let text = "Find the point of the shaded region that is nearest the target $c$, without ever projecting onto the region.";
        Statement::new(text, FORMULA)
    }

    fn load(&self, _method: &Settings) -> Load {
        Load { entries: 0.0, step: 500.0 }
    }

    fn build(&self, _random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let problem = Constrained { target: [self.target_x, self.target_y], weight: self.weight };
        // A coordinate that is zero must be so exactly, or an error relative to x* = 0 would be huge.
        let solution = problem.solution().map(|part| if part.abs() < 1e-9 { 0.0 } else { part });
        Ok(Arc::new(ConstrainedInstance { problem, solution, start: [self.start_x, self.start_y] }))
    }

    fn varies_by_trial(&self) -> bool {
        false
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        rbirg::start_afresh(scenario, path);
        Vec::new()
    }
}

/// RB-IRG in words, on a constrained problem with this many unknowns.
pub(super) fn describe(method: &Settings, unknowns: usize) -> Description {
    let functions = r"f = \sum_j \max(0, h_j),\quad g = \tfrac12\|x - c\|^2 + w\|x\|_1";
    rbirg::describe(&RbirgSettings::read(method), functions, 1.0, unknowns)
}

struct ConstrainedInstance {
    problem: Constrained,
    solution: [f64; 2],
    start: [f64; 2],
}

frame! {
    /// The solution; the outlines of the feasible set, of each constraint and of g's level there; and half X's side.
    ConstrainedScene { solution, feasible, disc, diamond, half_plane, level; reach: f64 }
    /// The path of the measured point, and the minimiser of f + ηₖg.
    TrailFrame { trail, regularised }
}

impl Instance for ConstrainedInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let run = RbirgSettings::read(method).start(Arc::new(self.problem), &self.start, &self.solution, random);
        Ok(Box::new(TrailRun { run, problem: self.problem, trail: self.start.into(), steps: 0, due: 1 }))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let [disc, diamond, half_plane] = Constrained::SHAPES.map(Constraint::outline);
        let (feasible, level) = (Constrained::feasible_outline(), self.problem.level_outline(self.solution));
        let (solution, reach) = (self.solution.into(), Constrained::REACH);
        Frame::from(ConstrainedScene { solution, feasible, disc, diamond, half_plane, level, reach })
            .and(self.problem.constants())
    }
}

/// A run that keeps its path.
#[derive(Clone)]
struct TrailRun {
    run: RbirgRun,
    problem: Constrained,
    trail: Vec<f64>,
    steps: usize,
    /// The next step that joins the trail: each of the first hundred, and then one for every 1% more.
    due: usize,
}

impl Method for TrailRun {
    fn step(&mut self) {
        self.run.step();
        self.steps += 1;
        if self.steps == self.due {
            self.trail.extend(self.run.output());
            self.due += 1 + self.steps / 100;
        }
    }

    fn x(&self) -> &[f64] {
        self.run.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        self.run.measure(metric)
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        self.run.verdict(tolerance, thorough)
    }

    fn steps_per_pass(&self) -> f64 {
        self.run.steps_per_pass()
    }

    fn frame(&mut self) -> Frame {
        let regularised = self.problem.regularised(self.run.measure("eta").unwrap_or_default()).into();
        self.run.frame().and(TrailFrame { trail: [&self.trail[..], &self.run.output()].concat(), regularised })
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        32 << 10
    }
}
