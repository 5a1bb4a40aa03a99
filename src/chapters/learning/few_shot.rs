//! The problem kind `few_shot`: learning features from which new characters are told apart.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::{Value, json};

use super::archive::MAX_WAYS;
use super::bilevel::{BilevelSolver, Descent};
use super::evaluation::{Evaluation, fit};
use super::methods::{BilevelKind, BilevelSettings};
use super::outer::{self, Outer, Region};
use super::problem::{Characters, FewShot, Network, Picture, TaskShape};
use super::{archive, methods};
use crate::Result;
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement};
use crate::random::Random;
use crate::settings::{Data, Param, Settings, Table};
use crate::solvers::{Frame, Load, Method, Progress, frame};

/// The pictures behind the held-out accuracy, and behind the validation loss.
const POOLS: [usize; 2] = [640, 160];

/// The most queries of each class in the task on show.
const SHOWN_QUERIES: usize = 4;

crate::settings! {
    pub(super) struct FewShotSettings {
        /// Omniglot drawings to train on, as alphabet/character/drawing.png. With none, glyphs are generated.
        archive: Data = Param::data("Archive", archive::SHAPE, Value::Null).primary();
        /// Drawings to test on, less the alphabets that are trained on. With none, the last alphabets are held out:
        /// at least a sixth of the characters.
        held_out: Data = Param::data("Held-out archive", archive::SHAPE, Value::Null);
        /// The characters in a task.
        ways: usize = Param::count("Ways", [2, MAX_WAYS as u64], 5).primary();
        /// The labelled examples of each character.
        shots: usize = Param::count("Shots", [1, 10], 1).primary();
        /// The term α‖x‖₁, which drives the network's weights to zero.
        penalty: f64 = outer::penalty_param(1e-3).slider(0.0, 0.01).primary();
        /// The drawings of each character that a task must classify.
        queries: usize = Param::count("Queries", [1, 10], 3);
        ridge: f64 = super::ridge_param(0.01);
        /// Each quarter turn of a training character counts as another character.
        rotations: bool = Param::flag("Train on turned characters too", true);
        constraint: Region = outer::constraint_param();
        radius: f64 = outer::radius_param(0.1);
        budget: Option<f64> = outer::budget_param([1.0, 100.0]);
    }
}

impl FewShotSettings {
    pub fn outer(&self) -> Outer {
        Outer::new(self.penalty, self.constraint, self.radius, self.budget)
    }

    pub fn shape(&self) -> TaskShape {
        TaskShape { ways: self.ways, shots: self.shots, queries: self.queries }
    }

    fn pictures_per_step(&self, method: &BilevelSettings) -> f64 {
        method.mean_cost(Some(self.shape()), |tasks| (tasks * self.shape().pictures()) as f64)
    }
}

impl ProblemKind for FewShotSettings {
    const ABOUT: About = About {
        name: "few_shot",
        label: "Few-shot",
        hints: &[("few_shot", "Learn to tell new characters apart from very few examples.")],
        view: "learning",
        metrics: &[&[
            super::metric(
                "accuracy",
                "Held-out accuracy",
                "The share of queries classified rightly, in alphabets never trained on.",
            ),
            super::metric(
                "loss",
                "Validation loss",
                "The outer objective f: the queries' cross-entropy on fixed training tasks.",
            ),
            super::metric(
                "sparsity",
                "Weights at zero",
                "The share of the network's 28,064 weights and biases that are exactly zero.",
            ),
            super::STATIONARITY,
        ]],
        plots: &["accuracy", "loss"],
        panels: &[("task", "Task"), ("sparsity", "Sparsity")],
        defaults: r#"{ "max_iterations": 300, "tolerance": 0, "methods": [{ "kind": "frozen" }, { "kind": "bio_bred" }] }"#,
    };
    const SHARES_METHODS: bool = false;

    fn methods() -> Vec<MethodKind> {
        methods::kinds(true)
    }

    fn method_hint(name: &str) -> &'static str {
        methods::hint(name)
    }

    fn statement(&self) -> Statement {
        let text = format!(
            "Learn features $x$ on which a small classifier $y$ tells {} new characters apart, after seeing {} of each.",
            self.ways, self.shots
        );
        Statement::new(text, self.outer().formula())
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        let check = |archive: &Data| archive.check_optional_file(archive::SHAPE);
        check(&self.archive).and(check(&self.held_out)).map_err(|error| error.within("problem"))
    }

    fn load(&self, method: &Settings) -> Load {
        const PER_PICTURE: f64 = 4e5;
        let method = BilevelSettings::read(method);
        let pictures = if method.kind == BilevelKind::Frozen { 0.0 } else { self.pictures_per_step(&method) };
        Load { entries: 3e6, step: PER_PICTURE * pictures }
    }

    fn build(&self, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let (shape, [training, held_out]) = (self.shape(), archive::split(self, &mut random.fork(), files)?);
        let few_shot = FewShot::new(training, shape, self.ridge, self.rotations, random);
        let queries = SHOWN_QUERIES.min(held_out.drawings() - shape.shots);
        let shown = held_out.episode(TaskShape { queries, ..shape }, &mut random.fork());
        let part =
            |characters: &Characters| json!({ "characters": characters.count(), "alphabets": characters.alphabets() });
        Ok(Arc::new(FewShotInstance {
            test: Evaluation::new(&held_out, shape, POOLS[0], &mut random.fork()),
            validation: Evaluation::new(&few_shot.characters, shape, POOLS[1], &mut random.fork()),
            shown: shown.into_iter().map(|at| held_out.turned(at, 0)).collect(),
            split: json!({ "training": part(&few_shot.characters), "held_out": part(&held_out) }),
            problem: few_shot,
            settings: self.clone(),
        }))
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        super::remarks(scenario, method, outcome)
    }
}

struct FewShotInstance {
    problem: FewShot,
    settings: FewShotSettings,
    test: Evaluation,
    validation: Evaluation,
    /// The pictures of one held-out task.
    shown: Vec<Picture>,
    split: Value,
}

frame! {
    /// The task on show, and where the characters come from.
    FewShotScene {
        pictures;
        #[cfg_attr(test, ts(type = r#"Record<"training" | "held_out", { characters: number, alphabets: string[] }>"#))]
        split: Value,
        ways: usize,
        shots: usize,
        generated: bool
    }
    /// That task's probabilities, by query and class, and which weights are zero.
    FewShotFrame { predictions, pattern; sparsity: f64 }
}

impl Instance for FewShotInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let (method, settings) = (BilevelSettings::read(method), &self.settings);
        let (solver, descent) =
            (method.solver(&self.problem, Some(settings.shape()), settings.outer(), random), method.descent());
        let pictures = self.problem.characters.iter().map(<[Picture]>::len).sum::<usize>() as f64;
        let steps_per_pass = pictures / settings.pictures_per_step(&method);
        Ok(Box::new(FewShotRun {
            instance: self,
            solver,
            descent,
            steps_per_pass,
            measured: BTreeMap::new(),
            frame: None,
        }))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let FewShotSettings { ways, shots, archive, held_out, .. } = self.settings.clone();
        let (pictures, generated) = (super::pixels(&self.shown), archive.is_null() && held_out.is_null());
        FewShotScene { pictures, split: self.split.clone(), ways, shots, generated }.into()
    }
}

struct FewShotRun {
    instance: Arc<FewShotInstance>,
    solver: BilevelSolver,
    descent: Descent,
    steps_per_pass: f64,
    /// What has been computed since the weights last changed.
    measured: BTreeMap<String, f64>,
    frame: Option<Frame>,
}

impl FewShotRun {
    fn sparsity(&self) -> f64 {
        self.solver.x.iter().filter(|&&weight| weight == 0.0).count() as f64 / Network::SIZE as f64
    }

    fn draw(&self) -> Frame {
        let network = Network::new(&self.solver.x);
        let features = self.instance.shown.iter().map(|picture| network.features(picture)).collect();
        let (task, head) = fit(&self.instance.problem, features, self.descent);
        let predictions = task.predictions(&head).into_iter().map(f64::from).collect();
        let pattern = Network::pattern(&self.solver.x).into_iter().map(f64::from).collect();
        FewShotFrame { predictions, pattern, sparsity: self.sparsity() }.into()
    }
}

impl Method for FewShotRun {
    fn step(&mut self) {
        if self.solver.step(&self.instance.problem) {
            self.measured.clear();
            self.frame = None;
        }
    }

    fn x(&self) -> &[f64] {
        &self.solver.x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        let score =
            |tasks: &Evaluation| tasks.score(&self.instance.problem, &Network::new(&self.solver.x), self.descent);
        let value = match (metric, self.measured.get(metric)) {
            (_, Some(&known)) => known,
            ("accuracy", _) => score(&self.instance.test).accuracy(),
            ("loss", _) => score(&self.instance.validation).loss(),
            ("sparsity", _) => self.sparsity(),
            ("stationarity", _) => self.solver.stationarity(&self.instance.problem)?,
            _ => return None,
        };
        self.measured.insert(metric.to_owned(), value);
        Some(value)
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
        let frame = self.frame.take().unwrap_or_else(|| self.draw());
        self.frame.insert(frame).clone()
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        None
    }

    fn footprint(&self) -> usize {
        8 * (Network::SIZE / 9 + self.instance.shown.len() * self.instance.problem.shape.ways)
    }
}
