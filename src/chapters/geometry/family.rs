//! The kind `plane`.

use std::sync::Arc;

use serde_json::json;

use super::drawing::domain;
use super::{MAX_SETS, PlaneInstance, PlaneSet, sets};
use crate::Result;
use crate::lab::algorithms::{algorithm, offered_on, setup_of};
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement, Status, advice};
use crate::random::Random;
use crate::settings::{Data, Param, Settings, Table};
use crate::solvers::monitor::{GRADIENT, OBJECTIVE, RESIDUAL, STEPSIZE};
use crate::solvers::{Form, Load, Metric, Outline};

crate::settings! {
    pub(super) struct PlaneSettings {
        /// Each has a "shape" and a place "x", "y". A "line" or a "halfplane" has an "angle" in degrees, and
        /// the half-plane lies to the left of that direction; a "disc" has a "radius"; a "box" has a "width",
        /// a "height" and an "angle". A "circle" is a disc's rim. A "polygon" is the convex hull of its "points", and
        /// "points" is those alone; they count from the place. A "formula" has a "formula" and "constants".
        sets: Data = Param::data("Sets", "a list of up to 16 sets", json!([
            { "shape": "disc", "x": 2.6, "y": 1.9, "radius": 2.2 },
            { "shape": "box", "x": 1.6, "y": -0.9, "width": 5.4, "height": 2.2, "angle": 14 },
            { "shape": "halfplane", "x": -1, "y": 2.2, "angle": -32 },
        ])).primary();
        /// A coordinate of the first iterate.
        start_x: f64 = Param::real("Start x₁", sets::RANGE, -2.5).slider(-5.0, 5.0);
        /// A coordinate of the first iterate.
        start_y: f64 = Param::real("Start x₂", sets::RANGE, -1.5).slider(-5.0, 5.0);
    }
}

impl PlaneSettings {
    fn count(&self) -> usize {
        self.sets.as_array().map_or(0, Vec::len)
    }
}

impl ProblemKind for PlaneSettings {
    const ABOUT: About = About {
        name: "plane",
        label: "Plane",
        hints: &[],
        view: "geometry",
        metrics: &[&[
            Metric::new("error", "Distance to ψ’s point", "‖x − x_ψ‖ for the solution x_ψ that the kernel selects."),
            Metric::new("distance", "Distance to a solution", "How far x is from the nearest minimiser of F."),
            Metric::new("bregman", "Bregman distance", "The kernel's distance from the iterate to x_ψ.").on_demand(),
            cheap(RESIDUAL),
            cheap(OBJECTIVE),
            cheap(GRADIENT),
            cheap(STEPSIZE),
            Metric::new("move", "Length of a move", "How far each step moves x or, for Douglas-Rachford, y.")
                .on_demand(),
        ]],
        plots: &["error"],
        panels: &[("plane", "Plane"), ("stages", "Stages of a step"), ("dual", "Dual point")],
        defaults: r#"{ "max_iterations": 300, "tolerance": 1e-6, "methods": [
            { "kind": "sbbp", "kernel": "energy", "step": "exact" },
            { "kind": "sbbp", "kernel": "energy", "step": "decmsps" },
            { "kind": "sbbp", "step": "exact" }
        ] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        let mut methods = offered_on(&[Form::Sets]);
        methods.iter_mut().for_each(|method| {
            method.presets.retain(|(_, fields)| fields.get("scaling").or(fields.get("sketch")).is_none())
        });
        methods.into_iter().map(|method| method.adapted(for_the_plane)).collect()
    }

    fn statement(&self) -> Statement {
        match sets::meet(&self.sets) {
            true => Statement::new(
                "Find a point in all the sets. Drag them, or the start, and the paths follow.",
                r"x \in \textstyle\bigcap_i C_i",
            ),
            false => Statement::new(
                "The sets have no common point, so find the one nearest to them all.",
                r"\min_x \textstyle\sum_i \operatorname{dist}^2(x, C_i)",
            ),
        }
    }

    fn outline(&self) -> Option<Outline> {
        // A method's cost counts four operations for each entry that it reads.
        let sets = sets::build(&self.sets).map(|plane| plane.sets).unwrap_or_default();
        let outline = Outline::new(Form::Sets, self.count(), 2, sets.iter().map(|set| set.cost() / 4.0).sum());
        Some(Outline { inconsistent: !sets::meet(&self.sets), convex: sets.iter().all(PlaneSet::is_convex), ..outline })
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        sets::build(&self.sets).map(drop).map_err(|error| error.within("problem"))
    }

    /// Every step is also measured against all the sets.
    fn load(&self, method: &Settings) -> Load {
        let outline = self.outline().expect("the plane has one");
        let Load { entries, step } = algorithm(method).load(&outline);
        Load { entries, step: step.max(4.0 * outline.entries) }
    }

    fn build(&self, _random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        Ok(Arc::new(PlaneInstance::of(self)?))
    }

    fn varies_by_trial(&self) -> bool {
        false
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        let solved = outcome.metric("distance").filter(|_| outcome.status == Status::Converged);
        let elsewhere =
            solved.zip(outcome.median_error).is_some_and(|(distance, error)| error > 1e-3 + 100.0 * distance);
        // A method that only reads x off another point makes no use of a kernel.
        let is_shadow = || {
            PlaneInstance::of(self)
                .is_ok_and(|drawing| drawing.run(method, Random::new(0), None).solver().governing().is_some())
        };
        let other = || match is_shadow() {
            true => "It stopped at a solution, but not the nearest one: this method does not seek that.",
            false => {
                "It stopped at a solution, but not the one that ψ selects: a set stops pulling once the point is in it."
            }
        };
        let mut remarks = match outcome.status {
            Status::Diverged => vec![advice(scenario, method)],
            _ => Vec::from_iter(elsewhere.then(|| other().into())),
        };
        if !domain(&setup_of(method)).is_empty() {
            remarks.extend(PlaneInstance::of(self).iter().flat_map(|drawing| drawing.domain_notes(method)));
        }
        remarks
    }
}

/// With so few sets, a pass over them costs next to nothing.
const fn cheap(metric: Metric) -> Metric {
    Metric { costly: false, ..metric }
}

/// With a few sets a block is small, and the Race view's c = 0.2 would overshoot every one of them.
/// A drawn set has no rows, so `scaling` never applies.
fn for_the_plane(param: Param) -> Param {
    match param.name {
        "scaling" => param.when("problem.kind", ["linear"]),
        "sample" => param.slider(1.0, MAX_SETS as f64).with_default(MAX_SETS),
        "block" => param.slider(1.0, MAX_SETS as f64).with_default(2),
        "c" | "c_p" => param.slider(0.2, 5.0).with_default(1),
        "memory" => param.slider(0.0, 8.0),
        "t" => param.slider(0.01, 10.0),
        "lambda" => param.slider(0.1, 10.0).without_word(),
        "decay" => param.derived("on when the sets have no common point", |_, problem| {
            json!(!sets::meet(&PlaneSettings::read(problem).sets))
        }),
        _ => param,
    }
}
