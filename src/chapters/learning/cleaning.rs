//! The problem kind `cleaning`: finding wrong labels among MNIST digits.

use std::sync::Arc;

use super::bilevel::BilevelSolver;
use super::methods;
use super::methods::{BilevelKind, BilevelSettings};
use super::outer::{self, Outer, Region};
use super::problem::{Cleaning, Picture, area_under_curve};
use crate::Result;
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement};
use crate::random::Random;
use crate::settings::{Param, Settings, Table};
use crate::solvers::{Frame, Load, Method, Progress, frame};

const MNIST: &str = "builtin:mnist.bin";

/// The digits that the scene holds for each label.
const SHOWN: usize = 24;

/// The bars of the weights' histogram.
const BINS: usize = 20;

crate::settings! {
    pub(super) struct CleaningSettings {
        /// This share of the training digits gets one of the nine other labels, at random.
        corruption: f64 = Param::real("Share of wrong labels", [0.0, 1.0], 0.4).primary();
        /// The digits that train the classifier, each with a weight.
        training: usize = Param::count("Training digits", [10, 2000], 2000).log_slider(10.0, 2000.0);
        /// The digits with true labels that judge the weights.
        validation: usize = Param::count("Validation digits", [10, 2000], 2000).log_slider(10.0, 2000.0);
        ridge: f64 = super::ridge_param(1e-3);
        /// The term α‖x‖₁, which holds weights at σ(0) = ½.
        penalty: f64 = outer::penalty_param(0.0).slider(0.0, 1e-4);
        constraint: Region = outer::constraint_param();
        radius: f64 = outer::radius_param(2.0);
        budget: Option<f64> = outer::budget_param([10.0, 1e4]);
    }
}

impl CleaningSettings {
    pub fn outer(&self) -> Outer {
        Outer::new(self.penalty, self.constraint, self.radius, self.budget)
    }

    /// The digits that a step works through, each counted once for a gradient or a Hessian product.
    fn digits_per_step(&self, method: &BilevelSettings) -> f64 {
        let (inner, terms) = (method.descent().steps as f64, method.terms as f64);
        let (training, validation) = match method.kind {
            BilevelKind::BioBred | BilevelKind::Itd => (2.0 * inner, 1.0),
            BilevelKind::AidCg => (inner + method.cg_steps as f64 + 1.0, 1.0),
            BilevelKind::StocBio => (inner + terms, 1.0),
            BilevelKind::SbioBred | BilevelKind::AsbioBred => (2.0 + (terms - 1.0) / 2.0, 1.0),
            BilevelKind::Frozen => (inner, 0.0),
        };
        let cost =
            |batch: usize| training * batch.min(self.training) as f64 + validation * batch.min(self.validation) as f64;
        method.mean_cost(None, cost)
    }
}

impl ProblemKind for CleaningSettings {
    const ABOUT: About = About {
        name: "cleaning",
        label: "Hyper-cleaning",
        hints: &[("cleaning", "Find the wrong labels in a training set of digits.")],
        view: "learning",
        metrics: &[&[
            super::metric(
                "accuracy",
                "Held-out accuracy",
                "The share read rightly of 1,000 digits that neither level sees.",
            ),
            super::metric(
                "loss",
                "Validation loss",
                "The outer objective f: the mean cross-entropy on the validation digits.",
            ),
            super::metric(
                "auc",
                "Wrong labels found (AUC)",
                "The chance that a wrong label weighs less than a right one.",
            ),
            super::STATIONARITY,
        ]],
        plots: &["accuracy", "loss"],
        panels: &[("digits", "Digits"), ("weights", "Weights")],
        defaults: r#"{ "max_iterations": 100, "tolerance": 0, "methods": [
            { "kind": "frozen" }, { "kind": "sbio_bred" }, { "kind": "asbio_bred" }, { "kind": "bio_bred" }
        ] }"#,
    };
    const SHARES_METHODS: bool = false;

    fn methods() -> Vec<MethodKind> {
        methods::kinds(false)
    }

    fn method_hint(name: &str) -> &'static str {
        methods::hint(name)
    }

    fn statement(&self) -> Statement {
        let text = format!(
            "{:.0}% of the training labels are wrong. Find a weight $x$ for each digit, so that a classifier $y$ trained with them does well on clean ones.",
            100.0 * self.corruption
        );
        Statement::new(text, self.outer().formula())
    }

    fn load(&self, method: &Settings) -> Load {
        const PER_DIGIT: f64 = 600.0;
        Load { entries: 1e6, step: PER_DIGIT * (self.digits_per_step(&BilevelSettings::read(method)) + 1000.0) }
    }

    fn build(&self, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let gallery = files.gallery(MNIST)?;
        let cleaning = Cleaning::new(&gallery, [self.training, self.validation], self.corruption, self.ridge, random)?;
        let truth = |row: usize| &gallery.labels[cleaning.training.sources[row]];
        let labelled = |digit: usize| {
            let labels = cleaning.training.labels.iter().enumerate();
            labels.filter_map(move |(row, &label)| (label == digit).then_some(row)).take(SHOWN)
        };
        let shown: Vec<usize> = (0..10).flat_map(labelled).collect();
        let pictures = shown.iter().map(|&row| gallery.pictures[cleaning.training.sources[row]]).collect();
        let truths = shown.iter().map(|&row| truth(row).clone()).collect();
        Ok(Arc::new(CleaningInstance { problem: cleaning, settings: self.clone(), shown, pictures, truths }))
    }

    fn files(&self) -> Option<&'static str> {
        Some(MNIST)
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        super::remarks(scenario, method, outcome)
    }
}

struct CleaningInstance {
    problem: Cleaning,
    settings: CleaningSettings,
    /// The training digits on show, with their pictures and true labels.
    shown: Vec<usize>,
    pictures: Vec<Picture>,
    truths: Vec<String>,
}

frame! {
    /// The digits on show, with their given and their true labels.
    CleaningScene { pictures; labels: Vec<usize>, truths: Vec<String> }
    /// Their weights, and histograms of all the right and all the wrong labels' weights.
    CleaningFrame { weights, right, wrong }
}

impl Instance for CleaningInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let (method, settings) = (BilevelSettings::read(method), &self.settings);
        let solver = method.solver(&self.problem, None, settings.outer(), random);
        let steps_per_pass = settings.training as f64 / settings.digits_per_step(&method);
        Ok(Box::new(CleaningRun { instance: self, solver, steps_per_pass }))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let labels = self.shown.iter().map(|&row| self.problem.training.labels[row]).collect();
        CleaningScene { pictures: super::pixels(&self.pictures), labels, truths: self.truths.clone() }.into()
    }
}

struct CleaningRun {
    instance: Arc<CleaningInstance>,
    solver: BilevelSolver,
    steps_per_pass: f64,
}

impl Method for CleaningRun {
    fn step(&mut self) {
        self.solver.step(&self.instance.problem);
    }

    fn x(&self) -> &[f64] {
        &self.solver.x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        let (problem, BilevelSolver { x, y, .. }) = (&self.instance.problem, &self.solver);
        match metric {
            "accuracy" => Some(problem.held_out.score(y).accuracy()),
            "loss" => Some(problem.validation.score(y).loss()),
            "auc" => area_under_curve(x, &problem.wrong),
            "stationarity" => self.solver.stationarity(problem),
            _ => None,
        }
    }

    fn verdict(&mut self, tolerance: f64, _thorough: bool) -> Progress {
        self.solver.verdict(tolerance)
    }

    fn steps_per_pass(&self) -> f64 {
        self.steps_per_pass
    }

    fn step_limit(&self) -> usize {
        self.instance.settings.outer().step_limit(self.steps_per_pass)
    }

    fn frame(&mut self) -> Frame {
        let (weights, mut counts) = (Cleaning::weights(&self.solver.x), [[0.0; BINS]; 2]);
        for (weight, &wrong) in weights.iter().zip(&self.instance.problem.wrong) {
            counts[usize::from(wrong)][((weight * BINS as f64) as usize).min(BINS - 1)] += 1.0;
        }
        let shown: Vec<f64> = self.instance.shown.iter().map(|&row| weights[row]).collect();
        CleaningFrame { weights: shown, right: counts[0].into(), wrong: counts[1].into() }.into()
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        None
    }

    fn footprint(&self) -> usize {
        8 * (self.instance.shown.len() + 2 * BINS)
    }
}
