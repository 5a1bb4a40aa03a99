//! RB-IRG as a kind of method, for every family whose problem is a [`Selection`].

use std::sync::Arc;

use serde_json::json;

use super::{Rbirg, RbirgRun, Schedule};
use crate::chapters::imaging::Selection;
use crate::lab::{MethodKind, Scenario};
use crate::linalg::scale;
use crate::random::Random;
use crate::settings::{Param, Settings, Table};
use crate::solvers::{Description, Metric, Truth};

/// γₖ and ηₖ.
pub const SCHEDULE_METRICS: [Metric; 2] = [
    Metric::new("stepsize", "Stepsize γ", "RB-IRG's stepsize γₖ."),
    Metric::new("eta", "Regularisation η", "The weight of g beside f."),
];

crate::choices! {
    pub enum Output {
        Average("average", "Average", "The weighted mean of all points so far, as in the paper."),
        Last("last", "Last iterate", "The latest point."),
    }
}

/// What differs between the problems: the defaults of γ₀ and η₀, and the row for the blocks.
pub struct Defaults {
    pub gamma0: f64,
    pub eta0: f64,
    pub blocks: fn(&'static str) -> Param,
}

fn blocks(name: &'static str, defaults: &Defaults) -> Param {
    (defaults.blocks)(name)
}

/// Deblurring's longest stable stepsize: 2/L, for the Lipschitz constant L = 2‖A‖² = 2 of ∇f.
pub const STABLE: f64 = 1.0;

crate::settings! {
    pub struct RbirgSettings(defaults: Defaults) {
        /// The stepsize is γ₀/(k+1)^(0.5+0.1δ).
        gamma0: f64 = Param::real("First stepsize γ₀", [1e-6, 1e6], defaults.gamma0).log_slider(0.01, 100.0).primary()
            .suited(|_, problem| json!((problem.get("bounded") == false).then_some(STABLE)));
        /// The weight of g is η₀/(k+1)^(0.5−δ).
        eta0: f64 = Param::real("First weight η₀", [1e-12, 1e6], defaults.eta0)
            .log_slider(defaults.eta0 / 1e3, defaults.eta0 * 1e2).primary();
        blocks: usize = blocks(&defaults);
        /// The first block is drawn q times as often as the last, and the probabilities between fall by equal factors.
        odds: f64 = Param::real("Block odds q", [1e-6, 1e6], 1.0).log_slider(0.01, 100.0);
        /// Between 0 and ½. The smaller it is, the faster η falls.
        delta: f64 = Param::real("Exponent δ", [0.001, 0.499], 0.25).slider(0.01, 0.49);
        /// Iterate k has the weight γₖʳ in the average: 0 is the plain mean, and a negative r favours late iterates.
        r: f64 = Param::real("Averaging power r", [-10.0, 0.999], 0.5).slider(-4.0, 0.95);
        /// Whether the metrics and the stop rule look at the weighted average, as the paper does, or at the last iterate.
        output: Output = Param::one_of("Measure", Output::Average);
    }
}

impl RbirgSettings {
    pub const KIND: &str = "rbirg";

    pub fn kind(defaults: Defaults, describe: fn(&Settings, &Scenario) -> Description) -> MethodKind {
        let presets = vec![("RB-IRG, last iterate", json!({ "output": "last" }))];
        MethodKind { name: Self::KIND, label: "RB-IRG", params: Self::params(defaults), presets, describe }
    }

    pub fn of(method: &Settings) -> Option<Self> {
        Self::of_kind(Self::KIND, method)
    }

    pub fn schedule(&self) -> Schedule {
        Schedule { gamma0: self.gamma0, eta0: self.eta0, delta: self.delta, r: self.r }
    }

    pub fn averages(&self) -> bool {
        self.output == Output::Average
    }

    /// The blocks' probabilities, for a problem that has at most `groups` blocks.
    fn probabilities(&self, groups: usize) -> Vec<f64> {
        let blocks = self.blocks.min(groups);
        let weight = |block: usize| libm::pow(self.odds, -(block as f64) / (blocks - 1).max(1) as f64);
        let mut weights = Vec::from_iter((0..blocks).map(weight));
        scale(1.0 / weights.iter().sum::<f64>(), &mut weights);
        weights
    }

    /// The least of those, p_min.
    pub fn rarest(&self, groups: usize) -> f64 {
        self.probabilities(groups).into_iter().fold(1.0, f64::min)
    }

    pub fn start(&self, problem: Arc<dyn Selection>, from: &[f64], truth: &[f64], random: Random) -> RbirgRun {
        let mut solver = Rbirg::new(problem, self.schedule(), self.blocks, from, random);
        if self.odds != 1.0 {
            let probabilities = self.probabilities(solver.blocks());
            solver = solver.with_probabilities(&probabilities).expect("each block has a positive probability");
        }
        RbirgRun::new(solver, Truth::new(truth), self.averages())
    }
}

/// After a change of `problem.kind`, puts back the new problem's own curves and stop rule. RB-IRG's
/// settings would otherwise carry over from a problem on a quite different scale.
pub fn start_afresh(scenario: &mut Scenario, path: &str) {
    if path == "problem.kind"
        && let Ok(fresh) = Scenario::from_value(json!({ "version": 1, "problem": scenario.problem }))
    {
        scenario.methods = fresh.methods;
        for name in ["max_iterations", "tolerance"] {
            scenario.run.set(name, fresh.run.get(name).clone());
        }
    }
}

/// The method in words, for f and g given in TeX, a g that is `modulus`-strongly convex, and a
/// problem that has at most `groups` blocks.
pub fn describe(method: &RbirgSettings, functions: &str, modulus: f64, groups: usize) -> Description {
    let blocks = method.blocks.min(groups);
    let (is_uniform, most) = (method.odds == 1.0 || blocks == 1, blocks as f64 / modulus);
    let caveat = if is_uniform {
        (method.gamma0 * method.eta0 >= most)
            .then(|| format!("The convergence theorem needs γ₀η₀ < d/μ, which is {most} here."))
    } else {
        Some("With unequal probabilities the paper proves the rate of f, but not convergence to the least g.".into())
    };
    let mut description = Description {
        label: if method.averages() { "RB-IRG" } else { "RB-IRG, last iterate" }.into(),
        classical: (method.blocks == 1).then_some("the iteratively regularised gradient method"),
        rule: vec![
            r"x_{k+1}^{(i)} = P_{X_i}\big(x_k^{(i)} - \gamma_k(\nabla_i f(x_k) + \eta_k\nabla_i g(x_k))\big)".into(),
            r"\gamma_k = \frac{\gamma_0}{(k+1)^{0.5+0.1\delta}}".into(),
            r"\eta_k = \frac{\eta_0}{(k+1)^{0.5-\delta}}".into(),
            r"\bar x_k = \frac{\sum_{t \le k}\gamma_t^r x_t}{\sum_{t \le k}\gamma_t^r}".into(),
            functions.into(),
        ],
        why: "Each step moves one random block i, and the weight of g falls as it goes, so one run passes through many η.",
        caveats: Vec::from_iter(caveat),
        extension: false,
    };
    description.rule.extend((!is_uniform).then(|| r"\Pr(i) \propto q^{-(i-1)/(d-1)}".into()));
    description
}
