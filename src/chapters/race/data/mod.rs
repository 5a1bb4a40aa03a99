//! The kind `data`: the user's own A and b.

mod arrays;
mod instance;
#[cfg(feature = "chapters")]
mod misfit;
#[cfg(feature = "chapters")]
mod reference;
mod relations;
#[cfg(feature = "chapters")]
mod solving;
mod system;

use std::sync::Arc;

use serde_json::{Value, json};
pub use system::{DataSystem, headed_b};

use super::RACE;
use super::signal::SignalKind;
use crate::lab::algorithms::{offered_on, settings_of, setup_of};
use crate::lab::files::LARGEST;
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement};
use crate::linalg::MAX_SIDE;
use crate::random::Random;
use crate::set::Norm;
use crate::settings::{Data, Param, Settings, Table};
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::sbbp::stepsize::StepRule;
use crate::solvers::{Form, Outline};
use crate::{Error, Result};

crate::choices! {
    pub(super) enum Reference {
        Given("given", "Given", "The true or planted x. Without one there is no error to plot."),
        Shortest("shortest", "Shortest", "Solves the system first. Of the points that fit best, it takes the shortest, as Energy does."),
        Sparsest("sparsest", "Least ℓ1", "Solves the system first, and takes the best fit with the least ‖x‖₁: basis pursuit."),
        Positive("positive", "Positive", "Solves the system first, and takes the positive best fit nearest to a constant, as KL does."),
    }
}

crate::settings! {
    pub(super) struct DataSettings {
        /// The matrix. It has no default.
        a: Data = Param::data("A", arrays::MATRIX, Value::Null).primary();
        /// The right-hand side; zero if left out. "planted" is A times the true x, or times a random signal.
        b: Data = Param::data("b", system::RIGHT_SIDE, Value::Null);
        /// The signal to measure the error against.
        truth: Data = Param::data("True x", arrays::VECTOR, Value::Null);
        /// What each row asks of x. "=" gives way to a column of relations in A's file.
        relation: Data = Param::data("Rows are", relations::RELATIONS, "=".into()).primary();
        /// Makes it a split problem: each group of rows of Ax − b must lie in a ball of norm l2, linf or l1.
        sets: Data = Param::data("Sets", "null, or an object with rows_per_set, radius and norm", Value::Null);
        /// Whether you expect an exact solution. If not, Polyak steps decay, and a planted b gets noise.
        consistent: bool = Param::either("Instance", ["Consistent", "Inconsistent"], true).hints(super::CONSISTENCY).primary();
        signal: SignalKind = SignalKind::param().when("b", ["planted"]).when("truth", [Value::Null]);
        sparsity: usize = SignalKind::sparsity_param(20).when("b", ["planted"]).when("truth", [Value::Null]);
        /// The Gaussian noise in a planted b, relative to ‖Ax̂‖.
        noise: f64 = Param::real("Noise σ", [0.0, 1e3], 0.1).log_slider(1e-3, 1.0)
            .when("b", ["planted"]).when("consistent", [false]);
        /// The point that errors are measured to: the true x, or the answer of `bregman solve`.
        reference: Reference = Param::one_of("Reference", Reference::Given).when("sets", [Value::Null]);
        /// What the page calls this data.
        name: String = Param::text("Name", 80);
    }
}

crate::settings! {
    struct Balls {
        rows_per_set: usize = Param::count("", [1, MAX_SIDE as u64], 1);
        radius: f64 = Param::real("", [0.0, LARGEST], 0.0);
        norm: Norm = Param::one_of("", Norm::L2);
    }
}

impl DataSettings {
    fn is_planted(&self) -> bool {
        *self.b == "planted"
    }

    fn has_truth(&self) -> bool {
        !self.truth.is_null() || self.is_planted() || self.is_solved_first()
    }

    fn is_solved_first(&self) -> bool {
        self.reference != Reference::Given && self.sets.is_null()
    }

    fn draws_signal(&self) -> bool {
        self.truth.is_null() && self.is_planted()
    }

    /// The setting `sets`, if it is given.
    fn balls(&self) -> Result<Option<Balls>> {
        (!self.sets.is_null())
            .then(|| Balls::parse((*self.sets).clone()))
            .transpose()
            .map_err(|error| error.within("sets"))
    }

    /// Changes the curves that were set up for a planted signal and would fail on the user's data.
    fn suit_methods(&self, scenario: &mut Scenario) -> Vec<String> {
        let mut notes = Vec::new();
        let truth: Vec<f64> = arrays::numbers(&self.truth).collect();
        let misses = |method: &Settings| setup_of(method).domain().objection(&truth).is_some();
        if !truth.is_empty() && scenario.set_methods(misses, "kernel", &json!("sparse")) {
            notes.push("Some curves' kernels cannot represent the true x, so they now use ℓ1+ℓ2.".into());
        }
        // At c = 0.2 a Polyak step is 2.5 adaptive steps, and past 2 a step overshoots unless x is sparse.
        let overshoots = |sbbp: SbbpSettings| {
            matches!(sbbp.step, StepRule::Msps | StepRule::Decmsps) && sbbp.c == 0.2 && !sbbp.decay
        };
        if scenario.set_methods(|method| settings_of(method).is_some_and(overshoots), "c", &json!(0.5)) {
            notes.push(
                "Polyak steps now use c = 0.5, since c = 0.2 can overshoot unless the solution is sparse.".into(),
            );
        }
        notes
    }
}

impl ProblemKind for DataSettings {
    const ABOUT: About = About { name: "data", label: "Your data", ..RACE };

    fn methods() -> Vec<MethodKind> {
        offered_on(&[Form::Rows, Form::Split])
    }

    fn statement(&self) -> Statement {
        let formula = match self.relation.as_str() {
            _ if !self.sets.is_null() => r"\|A_ix - b_i\| \le r",
            Some("=") => "Ax = b",
            Some("<=") => r"Ax \le b",
            Some(">=") => r"Ax \ge b",
            _ => r"Ax \mathrel{\{=, \le, \ge\}} b",
        };
        let truth = if self.is_planted() && !self.is_solved_first() { super::HIDDEN_SIGNAL } else { "" };
        super::statement("all the rows of your system", formula, self.consistent, truth)
    }

    fn outline(&self) -> Option<Outline> {
        // A file's size is not known until it is read.
        let (size, balls) = (arrays::inline_size(&self.a), self.balls().ok().flatten());
        let [rows, cols, entries] = size.unwrap_or([1000, 1000, 1_000_000]);
        let (form, rows_per_set) = balls.map_or((Form::Rows, 1), |balls| (Form::Split, balls.rows_per_set));
        let unknowns = (cols as usize).saturating_sub(usize::from(system::is_column(&self.b)));
        let outline = Outline::new(form, (rows as usize).div_ceil(rows_per_set), unknowns, entries as f64);
        Some(Outline { size_is_guessed: size.is_none(), inconsistent: !self.consistent, ..outline })
    }

    fn plots(&self) -> &'static [&'static str] {
        if self.has_truth() { RACE.plots } else { &["residual", "gradient", "stepsize"] }
    }

    /// At worst 100,000 passes, or a factorisation of what a sparse matrix fills up to.
    fn preparation(&self) -> f64 {
        let worst = |Outline { sets, dimension, entries, .. }| {
            let factorisation = sets as f64 * dimension as f64 * sets.min(dimension) as f64;
            (6.0 * factorisation).min(4e5 * (entries + 4.0 * (sets + dimension) as f64))
        };
        self.outline().filter(|_| self.is_solved_first()).map_or(0.0, worst)
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        #[cfg(not(feature = "chapters"))]
        if self.is_solved_first() {
            return Err(Error::needs_chapters("problem.reference"));
        }
        match system::check(self).and_then(|()| self.balls()).map_err(|error| error.within("problem"))? {
            Some(_) if *self.relation != "=" => Err(relation_beside_sets().within("problem")),
            _ => Ok(()),
        }
    }

    fn build(&self, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let system = DataSystem::beside(system::matrix(self, files)?, self, random, files)?;
        instance::DataInstance::build(system, self)
    }

    fn varies_by_trial(&self) -> bool {
        false
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        let is_new_data = ["problem", "problem.b", "problem.truth"].contains(&path);
        let needs_truth = |metric: &str| ["error", "bregman"].contains(&metric);
        if (is_new_data || path == "problem.reference") && !self.has_truth() && scenario.plots().any(needs_truth) {
            let plots: Vec<_> = self.plots().iter().copied().take(scenario.plots().count().max(2)).collect();
            scenario.view.set("plots", plots);
        }
        if self.draws_signal() {
            self.signal.reconcile(scenario, if is_new_data { "problem" } else { path })
        } else if is_new_data {
            self.suit_methods(scenario)
        } else {
            Vec::new()
        }
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        let of_signal = self.signal.remark(method).filter(|_| self.draws_signal() && !self.is_solved_first());
        let remarks = super::remarks(scenario, method, outcome).into_iter().chain(of_signal);
        remarks
            .map(|text| if self.is_solved_first() { text.replace("planted signal", "reference") } else { text })
            .collect()
    }
}

fn relation_beside_sets() -> Error {
    Error::at("relation", "must be \"=\" when there are sets, which replace the rows' relations")
}
