//! The bilevel methods' tables, and the solvers that their settings describe.

use serde_json::{Value, json};

use super::bilevel::{
    BilevelSolver, Descent, DoubleLoop, Estimator, Mirror, MirrorMap, Neumann, Rule, SingleLoop, Spider,
};
use super::cleaning::CleaningSettings;
use super::describe::describe;
use super::outer::Outer;
use super::problem::{ALL, Bilevel, TaskShape};
use crate::lab::MethodKind;
use crate::random::Random;
use crate::settings::{Choices, Param, Settings, Table};

/// The most pictures that one few-shot step works through, so that a run can always stop at once.
pub(super) const STEP_PICTURES: usize = 1200;

/// The tasks in a batch by default. The untrained network's curve is drawn at this pace too.
const TASKS: usize = 4;

crate::choices! {
    pub(super) enum BilevelKind {
        BioBred("bio_bred", "BiO-BreD", "Differentiates through the inner steps, then takes a mirror step."),
        SbioBred("sbio_bred", "SBiO-BreD", "BiO-BreD on random batches."),
        AsbioBred("asbio_bred", "ASBiO-BreD", "SBiO-BreD with its sampling noise reduced."),
        Itd("itd", "ITD", "Differentiates through the inner steps, then takes a plain gradient step."),
        AidCg("aid_cg", "AID-CG", "Gets the outer gradient from a linear system, by conjugate gradients."),
        StocBio("stocbio", "stocBiO", "Gets the outer gradient from a series, on random batches."),
        Frozen("frozen", "No cleaning", "Changes nothing: the baseline."),
    }
}

use BilevelKind::{AidCg, AsbioBred, BioBred, Frozen, Itd, SbioBred, StocBio};

impl BilevelKind {
    pub fn caption(self, tasks: bool) -> &'static str {
        if tasks && self == Frozen { "Untrained" } else { self.label() }
    }

    pub fn is_bregman(self) -> bool {
        matches!(self, BioBred | SbioBred | AsbioBred)
    }

    fn is_stochastic(self) -> bool {
        matches!(self, SbioBred | AsbioBred | StocBio)
    }
}

crate::choices! {
    pub(super) enum Map {
        Adaptive("adaptive", "Adaptive", "Each coordinate gets a stepsize of its own."),
        Euclidean("euclidean", "Euclidean", "½‖x‖²: one stepsize for every coordinate."),
    }
}

/// One method's table: for few-shot learning if there are `tasks`, and otherwise for hyper-cleaning.
#[derive(Clone, Copy)]
pub(super) struct Variant {
    kind: BilevelKind,
    tasks: bool,
}

impl Variant {
    fn pick<T>(self, cleaning: T, few_shot: T) -> T {
        if self.tasks { few_shot } else { cleaning }
    }

    /// Whether its table has the row `name`.
    fn has(self, name: &str) -> bool {
        let Self { kind, tasks } = self;
        match name {
            "mirror" => kind.is_bregman(),
            "gamma" => kind != Frozen,
            "inner_steps" => tasks || !matches!(kind, SbioBred | AsbioBred),
            "sampled" => kind == AidCg && !tasks,
            "batch" => kind.is_stochastic() || kind == AidCg || (tasks && kind != Frozen),
            "large_batch" | "period" => kind == AsbioBred,
            "terms" | "eta" => kind.is_stochastic(),
            "cg_steps" => kind == AidCg,
            name => name != "kind",
        }
    }
}

fn rate(name: &'static str, label: &'static str, on: Variant) -> Param {
    let default = if on.tasks || on.kind.is_stochastic() { 0.4 } else { 0.2 };
    Param::real(name, label, [1e-4, 5.0], default).log_slider(0.01, 2.0)
}

fn small_batch(name: &'static str, on: Variant) -> Param {
    let param = batch(name, on.pick("Batch size b", "Tasks in a batch b"), on.pick(512, TASKS as u64), on).help(
        on.pick("The digits drawn for each gradient and each Hessian product.", "The tasks drawn for each step."),
    );
    if on.has("sampled") { param.when("sampled", [true]) } else { param }
}

fn batch(name: &'static str, label: &'static str, default: u64, on: Variant) -> Param {
    Param::count(name, label, [1, on.pick(2000, 64)], default).log_slider(1.0, on.pick(2000.0, 64.0))
}

crate::settings! {
    /// The rows of all the methods together. One that a method lacks is `None`, or unused.
    pub(super) struct BilevelSettings(on: Variant) {
        kind: BilevelKind = Param::one_of("", on.kind);
        /// ψ(x) = ½xᵀHx, where H is the root of a moving average of w², or the identity.
        mirror: Option<Map> = Param::one_of("Kernel", Map::Adaptive).primary();
        /// The outer stepsize. The adaptive map divides by the gradient's size, so it needs a small one.
        gamma: Option<f64> = Param::real("Outer stepsize γ", [1e-6, 1e6], 1.0).log_slider(on.pick(1e-3, 1e-4), on.pick(1e5, 1.0))
            .derived(on.pick(WEIGHT_STEPS, NETWORK_STEPS), default_gamma).primary();
        inner_steps: Option<usize> = Param::count("Inner steps K", [1, 50], on.pick(20, 16)).help(on.pick(
            "The classifier's gradient steps for each outer step, from where it last stood.",
            "The gradient steps that fit a task's head, from zero.",
        ));
        /// The stepsize of the inner gradient steps.
        lambda: f64 = rate("Inner stepsize λ", on);
        /// Each inner step draws a batch, and one more serves the whole linear system.
        sampled: bool = Param::flag("Work on random batches", false);
        batch: Option<usize> = small_batch(on);
        /// SPIDER starts afresh from this.
        large_batch: Option<usize> = batch("Large batch B", on.pick(2000, 16), on);
        /// The steps from one large batch to the next.
        period: usize = Param::count("Period q", [1, 1000], 3).log_slider(1.0, 50.0);
        /// Where the series for the inverse Hessian is cut off. More terms mean less bias.
        terms: usize = Param::count("Neumann terms Q", [1, 50], on.pick(10, 16));
        /// The paper's 1/L, for the inner objective's smoothness L.
        eta: f64 = rate("Neumann stepsize η", on);
        /// The conjugate gradient steps that invert the inner Hessian.
        cg_steps: usize = Param::count("CG steps Q", [1, 50], on.pick(10, 5));
    }
}

const WEIGHT_STEPS: &str =
    "0.1 with the adaptive map; otherwise, for N training digits, 5N (BiO-BreD, ITD), 1.5N (stocBiO) or N/2";
const NETWORK_STEPS: &str = "0.001 with the adaptive map; otherwise 0.1";

fn default_gamma(method: &Settings, problem: &Settings) -> Value {
    let (method, cleaning) = (BilevelSettings::read(method), CleaningSettings::of_kind("cleaning", problem));
    json!(
        match (cleaning.map(|cleaning| cleaning.training as f64), method.mirror == Some(Map::Adaptive), method.kind) {
            (None, true, _) => 0.001,
            (None, false, _) | (Some(_), true, _) => 0.1,
            (Some(digits), false, BioBred | Itd) => 5.0 * digits,
            (Some(digits), false, StocBio) => 1.5 * digits,
            (Some(digits), false, _) => 0.5 * digits,
        }
    )
}

pub(super) fn kinds(tasks: bool) -> Vec<MethodKind> {
    let method = |&kind: &BilevelKind| {
        let variant = Variant { kind, tasks };
        let params = BilevelSettings::params(variant).into_iter().filter(|param| variant.has(param.name)).collect();
        let presets =
            Vec::from_iter((kind == BioBred).then(|| ("BiO-BreD, Euclidean", json!({ "mirror": "euclidean" }))));
        MethodKind { name: kind.name(), label: kind.caption(tasks), params, presets, describe }
    };
    BilevelKind::ALL.iter().map(method).collect()
}

impl BilevelSettings {
    /// What the batch and the large batch come to: on digits, all of them where the method does not
    /// sample; on `tasks` of this shape, as many as fit in a step.
    pub fn batches(&self, tasks: Option<TaskShape>) -> [usize; 2] {
        let visits = if self.kind == AsbioBred { 2 } else { 1 };
        [(self.batch, visits), (self.large_batch, 1)].map(|(asked, visits)| match tasks {
            Some(shape) => asked.unwrap_or(TASKS).min(STEP_PICTURES / (visits * shape.pictures())),
            None => asked.filter(|_| self.kind.is_stochastic() || self.sampled).unwrap_or(ALL),
        })
    }

    /// The mean cost of a step, from the `cost` of one estimate on a batch.
    pub fn mean_cost(&self, tasks: Option<TaskShape>, cost: impl Fn(usize) -> f64) -> f64 {
        let ([small, large], period) = (self.batches(tasks), self.period as f64);
        if self.kind == AsbioBred { (cost(large) + 2.0 * (period - 1.0) * cost(small)) / period } else { cost(small) }
    }

    pub fn descent(&self) -> Descent {
        Descent { steps: self.inner_steps.unwrap_or(1), rate: self.lambda as f32 }
    }

    /// The solver on `problem`.
    pub fn solver(
        &self,
        problem: &dyn Bilevel,
        tasks: Option<TaskShape>,
        outer: Outer,
        random: Random,
    ) -> BilevelSolver {
        let (inner, [batch, large_batch]) = (self.descent(), self.batches(tasks));
        let series = || Neumann { terms: self.terms, rate: self.eta as f32 };
        let double = |rule| Box::new(DoubleLoop { inner, rule, batch });
        let single = || SingleLoop { inner, series: series(), batch };
        let estimator: Box<dyn Estimator> = match self.kind {
            BioBred | Itd => double(Rule::Unrolled),
            AidCg => double(Rule::ConjugateGradient(self.cg_steps)),
            StocBio => double(Rule::Series(series())),
            Frozen => double(Rule::Skipped),
            SbioBred => Box::new(single()),
            AsbioBred => Box::new(Spider::new(single(), large_batch, self.period)),
        };
        let map = match self.mirror {
            Some(Map::Adaptive) => MirrorMap::Adaptive,
            Some(Map::Euclidean) => MirrorMap::Euclidean,
            None => MirrorMap::Subgradient,
        };
        let mirror = self.gamma.map(|rate| Mirror::new(map, rate, outer.penalty));
        BilevelSolver::new(problem, estimator, mirror, random).within(outer.constraint)
    }
}

pub(super) fn hint(name: &str) -> &'static str {
    BilevelKind::named(&name.into()).map_or("", BilevelKind::hint)
}
