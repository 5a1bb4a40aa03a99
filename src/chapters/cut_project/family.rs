//! The kind `noisy`: a sparse signal from noisy Gaussian measurements.

use std::sync::Arc;

use serde_json::json;

use super::problem::{ball_of, l1_norm};
use super::{Noise, Noisy, Reference, methods, recoverable};
use crate::Result;
use crate::chapters::race::SIGNAL_PANEL;
use crate::chapters::race::signal::SignalKind;
use crate::lab::files::check_entries;
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement, Status};
use crate::linalg::{MAX_SIDE, Matrix, Operator, axpy, norm, scale};
use crate::problem::generate::gaussian;
use crate::random::Random;
use crate::set::Norm;
use crate::settings::{Choices, Field, Param, Settings, Table, grouped};
use crate::solvers::monitor::ERROR;
use crate::solvers::{Frame, Load, Method, Metric, Planted};

crate::choices! {
    pub(super) enum NoiseModel {
        None("none", "None", "The measurements are exact."),
        Gaussian("gaussian", "Gaussian", "Every measurement is a little off, by a normal error."),
        Uniform("uniform", "Uniform", "Every measurement is off by up to a fixed amount."),
        Impulsive("impulsive", "Impulsive", "A few measurements are far off, and the rest exact."),
    }
}

const NOISY: [&str; 3] = ["gaussian", "uniform", "impulsive"];

fn norms() -> impl Iterator<Item = (&'static str, &'static str)> {
    Norm::ALL.iter().map(|norm| (norm.name(), norm.label()))
}

crate::settings! {
    pub(super) struct NoisySettings {
        /// The errors e in the data b = Ax̂ + e. Impulsive noise spoils a few entries and leaves the rest exact.
        noise_model: NoiseModel = Param::one_of("Noise", NoiseModel::None).primary();
        /// ‖e‖₂ relative to ‖Ax̂‖₂, or else the size of each error.
        noise: f64 = Param::real("Noise σ", [0.0, 1e3], 0.05).log_slider(1e-3, 1.0).when("noise_model", NOISY).primary();
        /// Ax must lie in Q: the point b, or a ball about it in this norm.
        ball: Option<Norm> = Param::choice("Shape of Q", [("point", "Point")].into_iter().chain(norms()), "point")
            .hints(["Ax must be b itself, noise and all."].into_iter().chain(Norm::ALL.iter().map(|norm| norm.hint())))
            .derived("point, l2, linf or l1 for no, Gaussian, uniform or impulsive noise", |own, _| {
                json!(["point", "l2", "linf", "l1"][NoiseModel::read(own, "noise_model") as usize])
            })
            .when("noise_model", NOISY).primary();
        /// In units of the noise's length in Q's norm. At 1 the planted signal is just feasible.
        radius: f64 = Param::real("Q’s radius", [0.0, 1e3], 1.0).slider(0.0, 3.0)
            .when("noise_model", NOISY).when("ball", norms().map(|(name, _)| name)).primary();
        /// If not, σ is each error's standard deviation, its bound or an outlier's size.
        relative: bool = Param::flag("σ is relative to ‖Ax̂‖", true).when("noise_model", NOISY);
        /// The share of the measurements that are spoilt; at least one is.
        outliers: f64 = Param::real("Share of outliers", [0.0, 1.0], 0.05).slider(0.0, 0.5).when("noise_model", ["impulsive"]);
        /// The weight in ψ(x) = λ‖x‖₁ + ½‖x‖²; the word means ‖x̂‖₁. It defines the optimum, so all curves share it.
        lambda: Option<f64> = Param::real("ℓ1 weight λ", [0.0, 1e9], 0.0).log_slider(0.01, 1000.0)
            .or_word("signal", "‖x̂‖₁").with_default("signal");
        /// The rows of the Gaussian matrix A.
        rows: usize = Param::count("Rows", [1, MAX_SIDE as u64], 200).log_slider(10.0, 2000.0);
        /// The unknowns.
        cols: usize = Param::count("Columns n", [1, MAX_SIDE as u64], 600).log_slider(10.0, 2000.0);
        signal: SignalKind = SignalKind::param();
        sparsity: usize = SignalKind::sparsity_param(30);
        /// Draws the signal again until it is proved to have the least ψ of all x with the same Ax.
        recoverable: bool = Param::flag("Only recoverable signals", false);
    }
}

impl NoisySettings {
    fn is_noisy(&self) -> bool {
        self.noise_model != NoiseModel::None && self.noise > 0.0
    }

    /// Whether Q has more than one point.
    pub fn has_ball(&self) -> bool {
        self.is_noisy() && self.ball.is_some() && self.radius > 0.0
    }

    /// Whether Ax̂ lies outside Q.
    fn excludes_truth(&self) -> bool {
        self.is_noisy() && (!self.has_ball() || self.radius < 1.0)
    }

    /// The errors of the exact `data`.
    fn draw_noise(&self, data: &[f64], random: &mut Random) -> Vec<f64> {
        let noise =
            [Noise::None, Noise::Gaussian, Noise::Uniform, Noise::Impulsive(self.outliers)][self.noise_model as usize];
        if self.relative {
            // A zero signal has no size for the noise to be relative to.
            let size = Some(norm(data)).filter(|&size| size > 0.0).unwrap_or(1.0);
            return noise.draw(self.rows, self.noise * size, random);
        }
        let mut error = noise.of_unit_size(self.rows, random);
        scale(self.noise, &mut error);
        error
    }

    /// A Gaussian matrix that is not tall reaches every point.
    pub fn may_be_infeasible(&self) -> bool {
        self.excludes_truth() && self.rows > self.cols
    }
}

impl ProblemKind for NoisySettings {
    const ABOUT: About = About {
        name: "noisy",
        label: "Noisy measurements",
        hints: &[
            ("linearized_bregman", "Cuts off a half-space that holds every solution, and projects onto it."),
            ("fdpg", "An accelerated gradient method on the dual problem, which finds the least ψ."),
        ],
        view: "cut_project",
        metrics: &[&[
            ERROR,
            Metric::new("residual", "Distance from Q", "Feasibility: dist(Ax, Q)/‖b‖.").costly(),
            Metric::new("psi", "Objective ψ", "λ‖x‖₁ + ½‖x‖², which is to be least among the feasible points.")
                .linear(),
            Metric::new("gap", "Gap to the least ψ", "|ψ(x) − ψ*|/ψ*, where ψ* is the least ψ of any feasible point.")
                .on_demand(),
            Metric::new("stepsize", "Stepsize t·L", "The step that led to each iterate, in units of 1/L."),
            Metric::new("nonzeros", "Nonzeros", "The number of nonzero entries of x.").linear(),
            Metric::new("absolute_error", "Error ‖x − x̂‖", "The distance to the planted signal.").on_demand(),
            Metric::new("absolute_residual", "Feasibility", "dist(Ax, Q), which is ‖Ax − b‖ if Q is a point.")
                .costly()
                .on_demand(),
        ]],
        plots: &["error", "residual", "psi"],
        panels: &[SIGNAL_PANEL],
        defaults: r#"{ "max_iterations": 3000, "methods": [
            { "kind": "fdpg" },
            { "kind": "linearized_bregman", "step": "constant" },
            { "kind": "linearized_bregman", "step": "dynamic" },
            { "kind": "linearized_bregman", "step": "exact" }
        ] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        methods::kinds()
    }

    fn error_can_vanish(&self) -> bool {
        !self.is_noisy()
    }

    fn statement(&self) -> Statement {
        let [rows, cols] = [self.rows, self.cols].map(|count| grouped(count as u64));
        let (kind, fit) = if self.has_ball() {
            ("noisy", r"Ax \in Q")
        } else {
            (if self.is_noisy() { "noisy" } else { "exact" }, "Ax = b")
        };
        let slack = if self.has_ball() { ", to within a ball $Q$" } else { "" };
        Statement::new(
            format!(
                "Recover a sparse signal of {cols} entries from {rows} {kind} measurements: seek the simplest $x$ that fits them{slack}."
            ),
            format!(r"\min\ \lambda\|x\|_1 + \tfrac12\|x\|^2 \text{{ with }} {fit}"),
        )
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        check_entries("problem.rows", self.rows, self.cols)?;
        if self.recoverable { recoverable::check_size(self.rows, self.cols) } else { Ok(()) }
    }

    fn preparation(&self) -> f64 {
        if self.recoverable { recoverable::work(self.rows, self.cols) } else { 0.0 }
    }

    fn load(&self, _method: &Settings) -> Load {
        let (rows, cols) = (self.rows as f64, self.cols as f64);
        Load { entries: rows * cols, step: 4.0 * rows * cols + 20.0 * (rows + cols) }
    }

    fn build(&self, random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let draw = |random: &mut Random| self.signal.draw(self.sparsity, self.cols, random);
        let lambda = |signal: &[f64]| self.lambda.unwrap_or_else(|| l1_norm(signal));
        let mut truth = draw(random);
        // The noise has its own stream too, so that changing it leaves the matrix as it was.
        let mut noise_stream = random.fork();
        let a = gaussian(self.rows, self.cols, random);
        if self.recoverable {
            truth = recoverable::signal(&a, truth, draw, lambda, random)?;
        }
        let a = Matrix::from(a);
        let mut data = a.times(&truth);
        let error = self.draw_noise(&data, &mut noise_stream);
        axpy(1.0, &error, &mut data);
        let problem = Noisy::new(a, data, ball_of(&error, self.ball, self.radius), lambda(&truth));
        Ok(Arc::new(NoisyInstance(Arc::new(Reference::new(problem, &truth)))))
    }

    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        let feasible = outcome.median_residual.is_some_and(|residual| residual < 1e-8);
        let elsewhere = outcome.median_error.is_some_and(|error| error > 1e-4);
        let ripples =
            methods::dual(method).is_some_and(|dual| !dual.restart) && self.has_ball() && !self.may_be_infeasible();
        let mut remarks = Vec::new();
        match (outcome.status, outcome.metric("gap")) {
            (Status::Diverged, _) => remarks.push("The steps are too long, and the iterates blew up.".into()),
            (Status::Converged, _) if outcome.total_iterations == 0 => {
                remarks.push("Q holds the origin, so the start x = 0 already solves the problem.".into());
            }
            (Status::MaxIterations, _) if ripples => {
                remarks.push("Momentum carries Ax to and fro across the edge of Q. Restarts calm that.".into());
            }
            (_, Some(gap)) if feasible && gap > 1e-4 => {
                remarks.push(format!("This point is feasible, but its ψ is {:.2}% above the least.", 100.0 * gap));
            }
            _ if feasible && elsewhere && !self.is_noisy() => remarks.push(
                "The data are met, but not by the planted signal: that needs more rows, fewer nonzeros or a larger λ."
                    .into(),
            ),
            _ => {}
        }
        if scenario.plots().any(|name| name == "gap") && outcome.metric("gap").is_none() {
            remarks.push("The bounded search for the least ψ did not settle, so the gap is unknown.".into());
        }
        remarks
    }
}

struct NoisyInstance(Arc<Reference>);

impl Instance for NoisyInstance {
    fn start(self: Arc<Self>, method: &Settings, _random: Random) -> Result<Box<dyn Method>> {
        Ok(methods::start(self.0.clone(), method))
    }

    fn scene(&self, scenario: &Scenario) -> Frame {
        let problem = NoisySettings::read(&scenario.problem);
        let note = if problem.may_be_infeasible() {
            Some("With more rows than columns and a Q smaller than the noise, there may be no x with Ax in Q.")
        } else {
            problem
                .excludes_truth()
                .then_some("Q is smaller than the noise, so a feasible x must fit some of the noise.")
        };
        Frame::from(Planted { truth: self.0.truth().into() }).fact("notes", Vec::from_iter(note))
    }
}
