//! The quasi-subgradient method's settings, and its rule in words and formulas.

use std::sync::Arc;

use serde_json::json;

use super::family::{Constraints, QuasiSettings};
use super::problem::{BOX, Continuum};
use super::schedule::{Schedule, Variation};
use super::{QuasiRun, QuasiSubgradient, Steps};
use crate::kernel::KernelKind;
use crate::kernel::separable::{SeparableKernel, Theta};
use crate::lab::{MethodKind, Scenario};
use crate::random::Random;
use crate::settings::{Choices, Param, Settings, Table};
use crate::solvers::Description;

crate::choices! {
    pub(super) enum Weights {
        Equal("equal", "All drawn", "Constraints that already hold count as zero, and shorten the step."),
        Violated("violated", "Violated only", "Only the constraints that fail count."),
    }
}

crate::choices! {
    pub(super) enum Constants {
        Shared("shared", "Shared", "One pair that holds for every constraint."),
        Own("own", "Its own", "Each constraint's own pair, as in the paper, which allows longer steps."),
    }
}

/// The kernels that have a θ.
fn kernels() -> impl Iterator<Item = &'static KernelKind> {
    KernelKind::ALL.iter().filter(|kernel| kernel.entry().theta.is_some())
}

fn kernel_param(name: &'static str) -> Param {
    Param::choice(name, "Kernel", kernels().map(|kernel| (kernel.name(), kernel.label())), "energy")
        .hints(kernels().map(|kernel| kernel.hint()))
}

crate::settings! {
    pub(super) struct SubgradientSettings {
        /// The function θ in ψ(x) = Σ θ(xⱼ). A coordinate moves slowly where θ is sharply curved.
        kernel: KernelKind = kernel_param().primary();
        exponent as "p": f64 = KernelKind::exponent_param().primary();
        /// The stepsize v over the kernel's least curvature σ on the box. The paper needs it below 1.
        relaxation: f64 = Param::real("Stepsize v/σ", [1e-6, 1e6], 0.9).log_slider(0.05, 20.0).primary();
        /// The constraints drawn in each step.
        batch: usize = Param::count("Block size M", [1, 1000], 1).log_slider(1.0, 100.0).primary();
        /// Whether constraints that already hold count in the batch's average, and so shorten the step.
        weights: Weights = Param::one_of("Average over", Weights::Equal);
        /// How v changes from step to step. Where it does, the stepsize v/σ is its greatest value.
        schedule: Variation = Param::one_of("Stepsize over time", Variation::Constant);
        /// The least v, as a share of the greatest. The paper needs it above zero.
        floor: f64 = Param::real("Least v, as a share", [0.0, 1.0], 0.2).when("schedule", ["random", "alternating", "falling"]);
        /// The Hölder constants β and L that turn a constraint's value into a safe length of step.
        holder: Constants = Param::one_of("Constants β, L", Constants::Shared).when("problem.family", ["efficiency", "powers"])
            .derived("own for the family powers, and otherwise shared", |_, problem| {
                json!(if QuasiSettings::read(problem).family == Constraints::Powers { "own" } else { "shared" })
            });
    }
}

impl SubgradientSettings {
    pub fn start(&self, problem: Arc<dyn Continuum>, start: Vec<f64>, random: Random) -> QuasiRun {
        let kernel = SeparableKernel::new(Arc::new((self.theta(), self.exponent)), BOX);
        // A stream of its own, so that every schedule meets the same constraints.
        let schedule =
            Schedule::new(self.schedule, [self.floor * self.relaxation, self.relaxation], random.clone().fork());
        let solver = QuasiSubgradient::new(problem, kernel, self.steps(), start, random);
        QuasiRun::new(if self.holder == Constants::Own { solver.with_own_constants() } else { solver })
            .with_schedule(schedule)
    }

    fn theta(&self) -> &'static Theta {
        self.kernel.entry().theta.expect("the table lists only kernels with a θ")
    }

    fn steps(&self) -> Steps {
        let violated_only = self.batch > 1 && self.weights == Weights::Violated;
        Steps { relaxation: self.relaxation, batch: self.batch, violated_only }
    }
}

pub(super) fn kind() -> MethodKind {
    let presets = kernels().skip(1).map(|kernel| (kernel.label(), json!({ "kernel": kernel.name() }))).collect();
    MethodKind {
        name: "quasi_subgradient",
        label: "Quasi-subgradient",
        params: SubgradientSettings::params(()),
        presets,
        describe,
    }
}

fn describe(method: &Settings, scenario: &Scenario) -> Description {
    let (method, family) = (SubgradientSettings::read(method), QuasiSettings::read(&scenario.problem).family);
    let (theta, steps) = (method.theta(), method.steps());
    let stepsize = match steps.relaxation {
        ..1.0 => None,
        ..2.0 => Some("The paper's theorems need v < σ, though the Bregman distance still never rises while v < 2σ."),
        _ => Some("With v ≥ 2σ a step can overshoot, and the Bregman distance can rise."),
    };
    let weights = steps.violated_only.then_some("The paper gives every drawn constraint a positive weight.");
    let varies = method.schedule != Variation::Constant;
    let floor =
        (varies && method.floor == 0.0).then_some("The paper's theorems need v to stay above some positive number.");
    let (own, step) = (if method.holder == Constants::Own { r"_\omega" } else { "" }, if varies { "_k" } else { "" });
    let mean = match steps {
        Steps { batch: 1, .. } => "",
        Steps { violated_only: true, .. } => r"\operatorname{mean}_{f_\omega > 0}",
        _ => r"\operatorname{mean}_{\omega}",
    };
    let is_polyak = method.kernel == KernelKind::Energy && family == Constraints::Ellipsoid;
    Description {
        label: method.kernel.label().into(),
        classical: is_polyak.then_some("relaxed random projections"),
        rule: vec![
            format!(r"d_k = {mean}\bigl(f_\omega^+(x_k)/L{own}\bigr)^{{1/\beta{own}}} g_\omega"),
            format!(r"x_{{k+1}} = \operatorname{{clip}}\,(\theta')^{{-1}}\bigl(\theta'(x_k) - v{step}\,d_k\bigr)"),
            format!(r"\theta(t) = {}", theta.tex),
            family.tex().into(),
        ],
        why: theta.why,
        caveats: stepsize.into_iter().chain(floor).chain(weights).map(str::to_owned).collect(),
        extension: steps.violated_only,
    }
}
