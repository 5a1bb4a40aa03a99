//! The kind `simplex`.

use std::sync::Arc;

use super::descent::{self, Descent};
use crate::Result;
use crate::lab::{About, Files, Instance, MethodKind, ProblemKind, Scenario, Statement};
use crate::random::Random;
use crate::settings::{Param, Settings, grouped};
use crate::solvers::{Frame, Load, Method, Metric};

crate::settings! {
    pub(super) struct SimplexSettings {
        /// The dimension. Past three, the triangle's last corner stands for all the others together.
        experts: usize = Param::count("Experts n", [3, 1_000_000], 3).log_slider(3.0, 10_000.0).primary();
        /// Each loss that is seen is off by a uniform error of up to this size.
        noise: f64 = Param::real("Noise σ", [0.0, 1e3], 0.5).slider(0.0, 2.0).primary();
        /// The first expert's mean loss.
        first_loss: f64 = Param::real("Loss of expert 1", [-1e3, 1e3], 0.0).slider(0.0, 1.0);
        /// The second expert's mean loss.
        second_loss: f64 = Param::real("Loss of expert 2", [-1e3, 1e3], 0.1).slider(0.0, 1.0).primary();
        /// The mean loss of each of the others.
        other_loss: f64 = Param::real("Loss of the others", [-1e3, 1e3], 0.5).slider(0.0, 1.0).primary();
    }
}

impl ProblemKind for SimplexSettings {
    const ABOUT: About = About {
        name: "simplex",
        label: "Simplex",
        hints: &[
            (
                "multiplicative_weights",
                "Multiplies each weight by a factor that falls with its loss, and scales them to sum to 1.",
            ),
            (
                "projected_gradient",
                "Subtracts the losses from the weights, and goes to the nearest point of the simplex.",
            ),
        ],
        view: "simplex",
        metrics: &[&[
            Metric::new(
                "regret",
                "Mean regret",
                "How much more has been lost than by the best expert alone, for each step so far.",
            ),
            Metric::new("loss", "Excess loss", "How much more the present weights lose than the best expert does.")
                .linear(),
            Metric::new("stepsize", "Stepsize", "The step t that led to each iterate."),
        ]],
        plots: &["regret", "loss"],
        panels: &[("plane", "Triangle")],
        defaults: r#"{ "max_iterations": 300, "tolerance": 0, "methods": [{ "kind": "projected_gradient" }, { "kind": "multiplicative_weights" }] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        descent::kinds()
    }

    fn statement(&self) -> Statement {
        let text = format!(
            r"Share a weight of 1 among {} experts so as to lose least. Each step sees their losses $\ell$ only through noise, as $g$.",
            grouped(self.experts as u64)
        );
        Statement::new(text, r"\min \langle\ell, x\rangle:\ x \ge 0,\ \textstyle\sum_j x_j = 1")
    }

    fn load(&self, _method: &Settings) -> Load {
        Load { entries: 4.0 * self.experts as f64, step: 60.0 * self.experts as f64 }
    }

    fn build(&self, _random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        Ok(Arc::new(self.clone()))
    }

    fn varies_by_trial(&self) -> bool {
        false
    }
}

impl Instance for SimplexSettings {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        Ok(Box::new(Descent::new(&self, method, random)))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        Frame::default()
    }
}
