//! What the two problems share on the outer level: the ℓ1 term, the set 𝒳 and the budget of work.

use super::bilevel::Constraint;
use super::cleaning::CleaningSettings;
use super::few_shot::FewShotSettings;
use crate::settings::{Param, Settings, Table};

crate::choices! {
    pub(super) enum Region {
        Free("none", "None", "x may lie anywhere."),
        Box("box", "Box", "No entry of x is larger than R in size."),
        Ball("ball", "Ball", "The length of x is at most R."),
    }
}

pub(super) fn penalty_param(name: &'static str, default: f64) -> Param {
    Param::real(name, "ℓ1 penalty α", [0.0, 1.0], default)
}

pub(super) fn constraint_param(name: &'static str) -> Param {
    Param::one_of(name, "Constraint set", Region::Free).help("The set 𝒳 that holds the outer variable x.")
}

pub(super) fn radius_param(name: &'static str, default: f64) -> Param {
    Param::real(name, "Radius R", [1e-3, 1e4], default)
        .log_slider(0.01, 100.0)
        .when("constraint", ["box", "ball"])
        .help("The box is |xᵢ| ≤ R, and the ball is ‖x‖ ≤ R.")
}

pub(super) fn budget_param(name: &'static str, slider: [f64; 2]) -> Param {
    Param::real(name, "Budget of passes", [0.01, 1e6], slider[1])
        .log_slider(slider[0], slider[1])
        .or_word("none", "none")
        .with_default("none")
        .help("Each method stops after this many passes over the training data, so all do equal work. The step limit still holds.")
}

/// Those settings, of either problem.
#[derive(Clone, Copy)]
pub(super) struct Outer {
    pub penalty: f64,
    pub constraint: Constraint,
    pub budget: Option<f64>,
}

impl Outer {
    pub fn new(penalty: f64, region: Region, radius: f64, budget: Option<f64>) -> Self {
        let constraint = match region {
            Region::Free => Constraint::Free,
            Region::Box => Constraint::Box(radius),
            Region::Ball => Constraint::Ball(radius),
        };
        Self { penalty, constraint, budget }
    }

    pub fn of(problem: &Settings) -> Self {
        FewShotSettings::of_kind("few_shot", problem)
            .map_or_else(|| CleaningSettings::read(problem).outer(), |few_shot| few_shot.outer())
    }

    /// The steps that fit in the budget.
    pub fn step_limit(self, steps_per_pass: f64) -> usize {
        // A budget of exactly so many steps must not lose one to rounding.
        self.budget.map_or(usize::MAX, |passes| (passes * steps_per_pass + 1e-6) as usize)
    }

    /// The problem as a formula.
    pub fn formula(self) -> &'static str {
        match self.constraint {
            Constraint::Free => r"\min_x f(x, y^*) \text{ with } y^* = \operatorname{argmin}_y g(x, y)",
            Constraint::Box(_) => r"\min_{|x_i| \le R} f(x, y^*) \text{ with } y^* = \operatorname{argmin}_y g(x, y)",
            Constraint::Ball(_) => r"\min_{\|x\| \le R} f(x, y^*) \text{ with } y^* = \operatorname{argmin}_y g(x, y)",
        }
    }
}
