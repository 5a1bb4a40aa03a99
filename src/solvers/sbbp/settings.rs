//! SBBP's settings, and the solver that they describe.

use std::sync::Arc;

use serde_json::{Value, json};

use super::sampling::{Ahead, Sampler, Sampling, Schedule, Varying};
use super::stepsize::{Depth, StepRule, least_adaptive_cap};
use super::{Sbbp, describe};
use crate::formula::{Program, Role};
use crate::kernel::{ChosenKernel, KernelKind, chosen_kernel};
use crate::linalg::MAX_SIDE;
use crate::problem::sketched::MOST_ROWS;
use crate::problem::{Feasibility, Sketch, Weights};
use crate::random::Random;
use crate::settings::{Choice, Choices, Param, Settings, Table, brief, rounded};
use crate::solvers::units::{Units, lambda_param};
use crate::solvers::{Algorithm, Description, Form, Outline, Scaling, Setup, Start};
use crate::{Error, IS_FIRST_MODULE, Result};

crate::choices! {
    /// When a run stops.
    pub enum Stop {
        Tolerance("tolerance", "Tolerance", "Runs until the tolerance is met."),
        Discrepancy("discrepancy", "Noise level", "Also stops once the residual is as small as the noise."),
    }
}

crate::choices! {
    /// The point that is measured.
    pub enum Output {
        Last("last", "Last iterate", "The latest point."),
        Average("average", "Average", "The mean of all points so far, which smooths out jumps."),
    }
}

const MOST_SETS: u64 = 1000 * MAX_SIDE as u64;

/// The kinds of problem that can be sketched.
const WITH_ROWS: [&str; 3] = ["linear", "data", "tomography"];

crate::settings! {
    /// SBBP's settings. Start from [`SbbpSettings::new`]; a word in place of a number is `None`.
    #[non_exhaustive]
    pub struct SbbpSettings where with_its_rules {
        /// The geometry ψ: ℓ1+ℓ2 favours sparse points, KL keeps them positive, Energy is Euclidean, and Simplex is
        /// KL with Σx = 1. The others are sums Σ θ(xⱼ), each with a domain of its own.
        kernel: KernelKind = Param::one_of("Kernel", KernelKind::Sparse).featuring(4).primary();
        /// The rule for t, how far the dual point moves in each step.
        step: StepRule = Param::one_of("Stepsize", StepRule::Decmsps).primary();
        /// The sets averaged in each step; more than there are means all. τ* = ⌊m/σ²_max(A)⌋ for unit rows.
        block_size as "block": Option<usize> = Param::count("Block size τ", [1, MOST_SETS], 20)
            .log_slider(1.0, 1000.0).or_word("optimal", "τ*").primary();
        /// The weight of ‖x‖₁; `None` fits it to the problem's units.
        lambda: Option<f64> = lambda_param().suited(suitable_lambda);
        /// The power in the kernel.
        exponent as "p": f64 = KernelKind::exponent_param();
        /// A convex function of one entry x. The typed kernel is its sum over the entries.
        kernel_formula: String = ChosenKernel::formula_param();
        /// The interval that a typed kernel keeps each entry in. It is narrowed to where θ is defined.
        domain: Option<[f64; 2]> = ChosenKernel::domain_param();
        /// The rule for t. Each name in it that is not built in takes its value from the constants.
        step_formula: String = Param::formula("Rule for t", Role::Stepsize, "G / (L_max N)");
        /// A value for each name in the formulas that is not built in. On the page, each is a slider.
        constants: Vec<(String, f64)> = ChosenKernel::constants_param().also_when("step", "formula");
        /// The constant stepsize.
        t: f64 = Param::real("Stepsize t", [1e-12, 1e12], 1.0).log_slider(1e-3, 1e3).primary();
        /// Divides the Polyak ratio, so a smaller c takes longer steps.
        c: f64 = Param::real("Polyak divisor c", [1e-6, 1e6], 0.2).log_slider(0.02, 5.0).suited(suitable_c).primary();
        /// Divides AdaSPS's ratio, so a smaller c_p takes longer steps.
        c_p: f64 = Param::real("AdaSPS divisor c_p", [1e-6, 1e6], 0.02).log_slider(0.005, 2.0).primary();
        /// No step is longer than this.
        gamma_b: f64 = Param::real("Step cap γ_b", [1e-12, 1e12], 100.0).log_slider(0.1, 1e6)
            .derived("100, or 1e6 under a kernel with a restricted domain", |own, _| {
                json!(if SbbpSettings::read(own).chosen_kernel().domain().is_restricted() { 1e6 } else { 100.0 })
            });
        /// Raises γ_b to the least cap at which DecmSPS can adapt, which is τ/(12c·log(1 + m)) for unit rows.
        raise_cap: bool = Param::flag("Raise γ_b as Corollary 4 asks", false);
        /// Divides the step by √(k+1), so that it settles when the sets have no common point.
        decay: bool = Param::flag("Decay", false)
            .derived("on for an inconsistent instance", |_, problem| json!(problem.get("consistent") == false));
        /// How deep the cut lies: mean ‖∇fᵢ‖²/Lᵢ, or RBP's mean ‖cᵢ‖². They are the same for single rows.
        cut: Depth = Param::one_of("Cut", Depth::Smooth);
        /// The exact step projects onto this many earlier cuts as well: fewer steps, but dearer ones.
        memory: usize = Param::count("Earlier cuts p", [0, 256], 0).slider(0.0, 64.0);
        /// The heavy ball: each step also repeats this share of the last one.
        momentum: f64 = Param::real("Momentum β", [0.0, 0.999], 0.0).slider(0.0, 0.99);
        /// Multiplies the step. For a projection, below 1 stops short and 2 reflects.
        relaxation: f64 = Param::real("Relaxation ω", [1e-6, 2.0], 1.0).slider(0.05, 2.0)
            .primary_when("step", &["adaptive", "exact", "lipschitz", "saga"])
            // With every coordinate free to move, SAGA's full step is at the edge of stability.
            .derived("1, or 0.5 for SAGA under Energy or a typed kernel", |own, _| {
                let is_free = own.get("kernel") == "energy" || own.get("kernel") == "formula";
                json!(if own.get("step") == "saga" && is_free { 0.5 } else { 1.0 })
            });
        /// How each block is drawn.
        sampling: Sampling = Param::one_of("Sampling", Sampling::Uniform);
        /// Whether the block size stays at τ.
        schedule: Schedule = Param::one_of("Block sizes", Schedule::Fixed);
        /// A growing block doubles in this many steps.
        doubling: usize = Param::count("Doubling time K", [1, 100_000_000], 500).log_slider(1.0, 1e4).when("schedule", ["growing"]);
        /// Each set's share in the block's means.
        weights: Weights = Param::one_of("Weights w", Weights::Equal).when("step", all_but_saga());
        /// The sets whose residuals each step compares. They count towards the passes.
        sample: Option<usize> = Param::count("Sample size s", [1, MOST_SETS], 100)
            .log_slider(1.0, 1000.0).or_word("all", "all");
        /// The share of the sample that is trusted: the sets with the smallest residuals.
        quantile: f64 = Param::real("Quantile q", [0.01, 1.0], 0.7);
        /// Whether a linear system's rows count equally, or by their squared lengths as in ‖Ax − b‖².
        scaling: Scaling = Scaling::param();
        /// Every step ends by projecting onto the points with no entry below this.
        lower: Option<f64> = bound("Lower bound");
        /// Every step ends by projecting onto the points with no entry above this.
        upper: Option<f64> = bound("Upper bound");
        /// The discrepancy principle also stops a run once its residual is down to η times the noise level δ.
        stop: Stop = Param::one_of("Stop at", Stop::Tolerance);
        /// The length of the noise in b, with the rows at this method's lengths, or the true signal's residual.
        noise_level as "delta": Option<f64> = Param::real("Noise level δ", [0.0, 1e100], 0.0).log_slider(1e-4, 100.0)
            .or_word("known", "of x̂").with_default("known").when("stop", ["discrepancy"]);
        /// How far above the noise level the run stops.
        safety: f64 = Param::real("Safety factor η", [1.0, 100.0], 1.02).slider(1.0, 3.0).when("stop", ["discrepancy"]);
        /// Whether the metrics and the stop rule look at the last iterate or at the running average.
        output: Output = Param::one_of("Measure", Output::Last);
        /// Takes a block's rows as one set, in place of averaging over them. Under Energy that is block Kaczmarz.
        sketch: bool = Param::flag("Meet a block's rows at once", false)
            .when("problem.kind", WITH_ROWS).when("step", all_but_saga());
        /// Whether that set is made of the rows themselves, or of random mixtures of them.
        sketch_matrix: Sketch = Param::one_of("Sketch S", Sketch::Rows)
            .when("problem.kind", WITH_ROWS).when("step", all_but_saga()).when("sketch", [true]);
        /// The most equations in one sketch.
        sketch_size: usize = Param::count("Sketch size q", [1, MOST_ROWS as u64], MOST_ROWS as u64).log_slider(1.0, MOST_ROWS as f64)
            .when("problem.kind", WITH_ROWS).when("step", all_but_saga()).when("sketch", [true]);
    }
}

/// A simplex's entries are about 1/n, and at λ = 1 would take for ever to leave the dead zone.
fn suitable_lambda(own: &Settings, problem: &Settings) -> Value {
    let is_small = own.get("kernel") == "sparse" && problem.get("signal") == "simplex";
    json!(problem.get("cols").as_f64().filter(|_| is_small).map(|unknowns| rounded(1.0 / unknowns, 1)))
}

/// At c = 0.2 mSPS takes 2.5 adaptive steps at once, which overshoots unless most entries stay at zero.
fn suitable_c(own: &Settings, problem: &Settings) -> Value {
    let is_sparse = ["sparse", "nonnegative"].iter().any(|name| problem.get("signal") == name);
    json!((own.get("step") == "msps" && !(is_sparse && own.get("kernel") == "sparse")).then_some(0.5))
}

/// SAGA stores a gradient for each set, and has its own way to combine them.
fn all_but_saga() -> impl Iterator<Item = &'static str> {
    StepRule::ALL.iter().filter(|&&rule| rule != StepRule::Saga).map(|rule| rule.name())
}

fn bound(name: &'static str, label: &'static str) -> Param {
    Param::real(name, label, [-1e12, 1e12], 0.0).slider(-3.0, 3.0).or_word("none", "none").with_default("none")
}

/// Shows `param` only with the stepsizes or the sampling rules whose entries say that they use it.
fn with_its_rules(param: Param) -> Param {
    let uses = |names: &[&str]| names.contains(&param.name);
    let steps: Vec<_> = StepRule::ALL.iter().filter(|rule| uses(rule.entry().uses)).map(|rule| rule.name()).collect();
    let samplings = Sampling::ALL.iter().filter(|rule| uses(rule.entry().uses)).map(|rule| rule.name()).collect();
    let (setting, rules): (_, Vec<_>) = if steps.is_empty() { ("sampling", samplings) } else { ("step", steps) };
    if rules.is_empty() { param } else { param.when(setting, rules) }
}

impl SbbpSettings {
    /// This kernel and stepsize, and the defaults that go with them.
    pub fn new(kernel: KernelKind, step: StepRule) -> Self {
        Self::parse(json!({ "kernel": kernel.name(), "step": step.name() })).expect("both are in the table")
    }

    pub(crate) fn chosen_kernel(&self) -> ChosenKernel<'_> {
        chosen_kernel!(self)
    }

    /// The rule for t, if it is typed.
    fn typed_step(&self) -> Option<Result<Program>> {
        let compile = || Program::new(Role::Stepsize, &self.step_formula, &self.constants, &[]);
        let is_typed = self.step == StepRule::Formula && !IS_FIRST_MODULE;
        is_typed.then(|| compile().map_err(|mistake| mistake.in_field("step_formula", &self.step_formula)))
    }

    /// Whether the rule for t is typed, and reads `name`.
    fn step_reads(&self, name: &str) -> bool {
        self.typed_step().is_some_and(|program| program.is_ok_and(|program| program.compiled().input(name).is_some()))
    }

    /// s, or more than any problem has.
    pub(super) fn sample_size(&self) -> usize {
        self.sample.unwrap_or(usize::MAX)
    }

    /// p, the earlier cuts that the step really uses.
    pub(crate) fn earlier_cuts(&self) -> usize {
        if self.step == StepRule::Exact { self.memory } else { 0 }
    }

    /// The cap on the step, for blocks of `block_size` out of `sets` sets.
    pub(crate) fn cap(&self, block_size: usize, sets: usize, max_lipschitz: f64) -> f64 {
        match self.raise_cap && self.step == StepRule::Decmsps {
            true => self.gamma_b.max(least_adaptive_cap(self.c, block_size, sets) / max_lipschitz),
            false => self.gamma_b,
        }
    }

    /// Says so if DecmSPS's cap is below that of Corollary 4, which is about plain blocks of unit rows.
    pub(crate) fn low_cap_warning(&self, problem: &Outline) -> Option<String> {
        let own = self.in_effect(problem.form);
        let is_plain = !(own.decay || own.is_extended() || own.has_variant_blocks() || own.chosen_kernel().is_local());
        let is_meant = own.step == StepRule::Decmsps && problem.form == Form::Rows && !problem.size_is_guessed;
        let block_size = if own.sampling == Sampling::All { problem.sets } else { own.block_size? };
        let least = least_adaptive_cap(own.c, block_size.min(problem.sets), problem.sets);
        (is_plain && is_meant && !own.raise_cap && own.gamma_b < least).then(|| {
            let least = brief(rounded(least, 2));
            format!(
                "For DecmSPS to adapt, Corollary 4 asks for γ_b ≥ {least}. Below that, expect the constant step γ_b."
            )
        })
    }

    fn sampler(&self, problem: &Arc<dyn Feasibility>, random: &mut Random) -> Box<dyn Sampler> {
        let block_size = self.block_size.unwrap_or_else(|| problem.optimal_block());
        if !IS_FIRST_MODULE && self.schedule != Schedule::Fixed {
            let doubling = (self.schedule == Schedule::Growing).then_some(self.doubling);
            return Box::new(Varying::new(problem.sets(), block_size, doubling));
        }
        let sampler = (self.sampling.entry().build)(&**problem, block_size, self, random);
        let is_random = matches!(self.sampling, Sampling::Uniform | Sampling::RowNorm);
        if is_random && !IS_FIRST_MODULE { Ahead::around(sampler, problem.clone()) } else { sampler }
    }

    /// Whether each step is the orthogonal or Bregman projection onto a cut.
    pub(crate) fn is_projective(&self) -> bool {
        matches!(self.step, StepRule::Adaptive | StepRule::Exact)
    }

    /// The lower and the upper bound, if there is either.
    pub(super) fn ends(&self) -> Option<[f64; 2]> {
        self.lower
            .or(self.upper)
            .map(|_| [self.lower.unwrap_or(f64::NEG_INFINITY), self.upper.unwrap_or(f64::INFINITY)])
    }

    /// Whether a step would neither read nor move the coordinates that its rows leave out.
    fn is_local(&self) -> bool {
        let reads_all = (self.step == StepRule::Lipschitz || self.step_reads("mu")) && self.chosen_kernel().is_local();
        let remembers = self.step == StepRule::Saga || self.earlier_cuts() > 0;
        !(reads_all || remembers || self.kernel.domain().sums_to_one)
    }

    /// Whether each step would be an orthogonal projection, onto a set that is drawn without looking at x.
    fn is_kaczmarz(&self) -> bool {
        let is_drawn_blind = !matches!(self.sampling, Sampling::Greedy | Sampling::Quantile | Sampling::All);
        self.kernel == KernelKind::Energy && self.is_projective() && self.earlier_cuts() == 0 && is_drawn_blind
    }
}

impl Algorithm for SbbpSettings {
    const NAME: Choice = Choice { name: "sbbp", label: "SBBP" };
    const HINT: &'static str =
        "Stochastic block Bregman projection: each step looks at a few random sets, and moves towards them.";
    const PRESETS: &'static [(&'static str, &'static str)] = &[
        ("Kaczmarz", r#"{"kernel":"energy","step":"exact","block":1,"sampling":"cyclic"}"#),
        ("Randomized Kaczmarz", r#"{"kernel":"energy","step":"exact","block":1}"#),
        ("Sparse Kaczmarz", r#"{"kernel":"sparse","step":"adaptive","block":1}"#),
        ("SBP", r#"{"kernel":"energy","step":"adaptive"}"#),
        ("RBP", r#"{"kernel":"sparse","step":"exact","block":1,"cut":"tight"}"#),
        ("Cimmino", r#"{"kernel":"energy","step":"lipschitz","relaxation":1.9,"sampling":"all"}"#),
        ("Landweber", r#"{"kernel":"energy","step":"lipschitz","relaxation":1.9,"sampling":"all","scaling":"given"}"#),
        ("Motzkin", r#"{"kernel":"energy","step":"exact","block":1,"sampling":"greedy","sample":"all"}"#),
        ("Quantile Kaczmarz", r#"{"kernel":"energy","step":"exact","block":1,"sampling":"quantile"}"#),
        ("SAGA", r#"{"step":"saga"}"#),
        ("Exact with 64 earlier cuts", r#"{"step":"exact","memory":64}"#),
        ("Block Kaczmarz", r#"{"kernel":"energy","step":"exact","sketch":true}"#),
    ];

    type Needs = dyn Feasibility;
    type Solver = Sbbp;

    fn start(&self, problem: Arc<dyn Feasibility>, Start { point, bounds, mut random }: Start) -> Sbbp {
        let own = self.in_effect(Form::of(&problem));
        let sampler = own.sampler(&problem, &mut random);
        let is_fixed = own.schedule == Schedule::Fixed;
        let units = Units::of(problem.clone(), self.kernel, self.lambda);
        let point = point.or_else(|| units.start(problem.dimension()));
        let is_single = is_fixed && sampler.block_size() == 1;
        let problem = if IS_FIRST_MODULE || is_single { problem } else { own.recombined(problem) };
        let cap = own.cap(sampler.block_size(), problem.sets(), problem.max_lipschitz());
        let size = units.entry.unwrap_or(1.0);
        let stepsize = (self.step.entry().build)(&Self { t: own.t / size, gamma_b: cap / size, ..own });
        let solver = Sbbp::new(problem, self.chosen_kernel().build(units.lambda), stepsize, sampler, random);
        let solver = solver.relaxed(self.relaxation).with_momentum(self.momentum);
        let solver = bounds.into_iter().fold(solver, Sbbp::within);
        let solver = point.iter().fold(solver, |solver, x| solver.starting_at(x));
        let solver = if is_fixed && self.is_kaczmarz() { solver.into_kaczmarz() } else { solver };
        let is_local = !IS_FIRST_MODULE && is_fixed && self.is_local();
        if is_local { solver.into_local(self.kernel == KernelKind::Sparse) } else { solver }
    }

    fn describe(&self, problem: &Outline, curves: &[Self]) -> Description {
        describe::describe(self, problem, curves)
    }

    fn setup(&self) -> Setup {
        let discrepancy = (self.stop == Stop::Discrepancy).then_some((self.noise_level, self.safety));
        let average = self.output == Output::Average;
        Setup { scaling: self.scaling, bounds: self.ends(), average, discrepancy, ..Setup::under(self.chosen_kernel()) }
    }

    fn validate(&self, form: Form) -> Result<()> {
        if IS_FIRST_MODULE && self.in_effect(form).has_variant_blocks() {
            return Err(Error::needs_chapters(""));
        }
        self.typed_step().transpose().and(self.chosen_kernel().check())
    }

    fn step_cost(&self, problem: &Outline) -> f64 {
        let uses = |name: &str| self.sampling.entry().uses.contains(&name);
        let own = self.in_effect(problem.form);
        let is_bounded = uses("block") && own.schedule != Schedule::Growing;
        let drawn = if is_bounded { self.block_size.unwrap_or(problem.dimension) } else { problem.sets };
        let compared = if uses("sample") { self.sample_size() } else { 0 };
        let [drawn, compared] = [drawn, compared].map(|sets| sets.min(problem.sets) as f64);
        let together = if own.sketch { drawn.min(self.sketch_size as f64) } else { 0.0 };
        let rows = (4.0 + together) * drawn + 2.0 * compared;
        // Each weighted set, sketch or mixture is a vector of its own, however sparse the rows.
        let vectors = match own.sketch_matrix {
            Sketch::Gaussian if own.sketch => together * together,
            _ if own.sketch => drawn / together,
            _ if own.weights != Weights::Equal => drawn,
            _ => 0.0,
        };
        let cuts = 1.0 + 4.0 * self.earlier_cuts() as f64;
        let searches = u8::from(self.step == StepRule::Exact)
            + u8::from(self.step_reads("exact"))
            + u8::from(self.step_reads("tight"));
        let kernel = self.chosen_kernel().cost(problem.dimension) * (cuts + 4.0 * f64::from(searches));
        let rule = self.typed_step().and_then(Result::ok).map_or(0.0, |program| program.machines()[1].cost(1));
        kernel
            + rule
            + problem.entries * rows / problem.sets as f64
            + problem.dimension as f64 * (20.0 * cuts + 4.0 * vectors)
            + together * together * drawn
    }

    #[cfg(feature = "chapters")]
    fn stages(&self, before: &Sbbp, after: &Sbbp) -> Vec<crate::solvers::Stage> {
        super::stages::stages(self, before, after)
    }
}
