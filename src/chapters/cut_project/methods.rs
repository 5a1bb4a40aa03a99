//! The two kinds of method: their settings, and their rules in words and formulas.

use std::sync::Arc;

use serde_json::json;

use super::family::NoisySettings;
use super::{DualGradient, Linearized, Reference, Rule};
use crate::lab::{MethodKind, Scenario};
use crate::settings::{Param, Settings, Table};
use crate::solvers::sbbp::stepsize::{Depth, Exact};
use crate::solvers::{Description, Method};

crate::choices! {
    enum Step {
        Constant("constant", "Constant", "1/L in every step: safe, and short."),
        Dynamic("dynamic", "Dynamic", "Fitted to A along the present residual."),
        Exact("exact", "Exact", "Goes just far enough to reach the cut: a Bregman projection."),
    }
}

crate::settings! {
    struct LinearizedSettings {
        /// 1/L, ‖c‖²/‖Aᵀc‖², or the step that lands on the cut.
        step: Step = Param::one_of("Stepsize", Step::Exact).primary();
        /// How deep the cut lies: the paper's ‖Aᵀc‖²/L, or ‖c‖², which is deeper and needs a feasible point.
        cut: Depth = Param::one_of("Cut", Depth::Smooth).when("step", ["exact"]);
    }
}

crate::settings! {
    pub(super) struct DualSettings {
        /// Drops the momentum whenever it points against the gradient, which removes the ripples.
        restart: bool = Param::flag("Restart", false).primary();
        /// In place of L = ‖A‖², L starts at 1 and doubles whenever a step proves too long. The paper does this.
        backtracking: bool = Param::flag("Backtracking", false).primary();
    }
}

const DUAL: &str = "fdpg";

pub(super) fn kinds() -> Vec<MethodKind> {
    let linearized = MethodKind {
        name: "linearized_bregman",
        label: "Cut-and-project",
        params: LinearizedSettings::params(()),
        presets: vec![("Constant step", json!({ "step": "constant" })), ("Dynamic step", json!({ "step": "dynamic" }))],
        describe: describe_linearized,
    };
    let dual = MethodKind {
        name: DUAL,
        label: "Dual gradient",
        params: DualSettings::params(()),
        presets: vec![
            ("Dual gradient with restarts", json!({ "restart": true })),
            ("Dual gradient with backtracking", json!({ "backtracking": true })),
        ],
        describe: describe_dual,
    };
    vec![linearized, dual]
}

/// The settings of `method`, if it is the dual method.
pub(super) fn dual(method: &Settings) -> Option<DualSettings> {
    DualSettings::of_kind(DUAL, method)
}

pub(super) fn start(reference: Arc<Reference>, method: &Settings) -> Box<dyn Method> {
    match dual(method) {
        Some(dual) if dual.backtracking => Box::new(DualGradient::backtracking(reference, dual.restart)),
        Some(dual) => Box::new(DualGradient::new(reference, dual.restart)),
        None => Box::new(Linearized::new(reference, rule(method))),
    }
}

fn rule(method: &Settings) -> Rule {
    let LinearizedSettings { step, cut } = LinearizedSettings::read(method);
    [Rule::Constant, Rule::Dynamic, Rule::Exact(cut.exact())][step as usize]
}

fn describe_linearized(method: &Settings, scenario: &Scenario) -> Description {
    let rule = rule(method);
    let (label, stepsize, why) = match rule {
        Rule::Constant => {
            ("Constant", r"t_k = 1/\|A\|^2", "The step that is safe everywhere, and so short nearly everywhere.")
        }
        Rule::Dynamic => (
            "Dynamic",
            r"t_k = \|c_k\|^2/\|A^\top c_k\|^2",
            "It measures A along the present residual only, so it is never shorter than 1/L.",
        ),
        Rule::Exact(Exact::Smooth) => (
            "Exact",
            r"t_k:\ \langle A^\top c_k,\,x_k - x_{k+1}\rangle = \|A^\top c_k\|^2/\|A\|^2",
            "Cut off a half-space that holds every solution, then take the Bregman projection onto it.",
        ),
        Rule::Exact(Exact::Tight) => (
            "Exact",
            r"t_k:\ \langle A^\top c_k,\,x_k - x_{k+1}\rangle = \|c_k\|^2",
            "The Bregman projection onto a deeper cut, which needs no estimate of ‖A‖.",
        ),
    };
    let problem = NoisySettings::read(&scenario.problem);
    let needs_feasibility = matches!(rule, Rule::Dynamic | Rule::Exact(Exact::Tight));
    let caveats = [
        problem.has_ball().then_some("When Q is a ball, the limit is feasible but need not have the least ψ."),
        (needs_feasibility && problem.may_be_infeasible())
            .then_some("This step assumes a feasible point. Without one, the iterates never settle."),
    ];
    Description {
        label: label.into(),
        classical: Some(if problem.lambda == Some(0.0) { "a Landweber iteration" } else { "linearized Bregman" }),
        rule: vec![
            r"c_k = Ax_k - P_Q(Ax_k)".into(),
            r"z_{k+1} = z_k - t_k A^\top c_k".into(),
            r"x_{k+1} = \operatorname{shrink}_\lambda(z_{k+1})".into(),
            stepsize.into(),
        ],
        why,
        caveats: caveats.into_iter().flatten().map(str::to_owned).collect(),
        extension: matches!(rule, Rule::Exact(Exact::Tight)),
    }
}

fn describe_dual(method: &Settings, scenario: &Scenario) -> Description {
    let unbounded = "Without a feasible point the dual problem is unbounded, and this method has no guarantee.";
    let DualSettings { restart, backtracking } = DualSettings::read(method);
    let curvature = if backtracking { r"L = 1, 2, 4, \dots \text{ until the step is safe}" } else { r"L = \|A\|^2" };
    Description {
        label: "Dual gradient".into(),
        classical: Some("the fast dual proximal gradient method"),
        rule: vec![
            r"x_k = \operatorname{shrink}_\lambda(A^\top w_k)".into(),
            r"y_{k+1} = w_k - \tfrac1L\bigl(Ax_k - P_Q(Ax_k - Lw_k)\bigr)".into(),
            r"w_{k+1} = y_{k+1} + \tfrac{s_k - 1}{s_{k+1}}(y_{k+1} - y_k)".into(),
            r"s_{k+1} = \tfrac12 + \sqrt{\tfrac14 + s_k^2}".into(),
            curvature.into(),
        ],
        why: "Its multiplier stays inside the projection, so it keeps moving until x is optimal and not just feasible.",
        caveats: Vec::from_iter(NoisySettings::read(&scenario.problem).may_be_infeasible().then(|| unbounded.into())),
        extension: restart,
    }
}
