//! The kind `deblur`: RB-IRG beside Tikhonov regularisation, on a blurred and noisy picture.

mod problem;
mod tikhonov;

use std::sync::Arc;

pub use problem::Deblurring;
use serde_json::json;
pub use tikhonov::Tikhonov;

use super::picture_run::{PANELS, PSNR, PictureRun};
use super::rbirg::settings::{self as rbirg, Defaults, RbirgSettings, STABLE};
use super::{picture, picture_run, source};
use crate::Result;
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement, Status};
use crate::linalg::blur::{Blur, Filter};
use crate::linalg::{Dense, Operator, axpy};
use crate::random::Random;
use crate::settings::{Data, Param, Settings, Table};
use crate::solvers::{Description, Frame, Load, Method, Metric, Truth, frame};

crate::choices! {
    pub(super) enum BlurKind {
        Gaussian("gaussian", "Gaussian", "As if out of focus."),
        Motion("motion", "Motion", "As if the camera had moved sideways."),
    }
}

crate::choices! {
    pub(super) enum FirstPicture {
        Black("zero", "Black", "Starts from zero."),
        Blurred("data", "The data", "Starts from the blurred picture."),
    }
}

crate::settings! {
    pub(super) struct DeblurSettings {
        picture: Data = source::picture_param();
        /// A Gaussian's standard deviation, or how far a motion streak reaches to each side.
        blur: f64 = Param::real("Blur in pixels", [0.0, 12.0], 2.0).slider(0.0, 6.0).primary();
        /// The standard deviation of the Gaussian noise in each blurred pixel, with white as 1.
        noise: f64 = Param::real("Noise σ", [0.0, 1.0], 1e-3).log_slider(1e-4, 0.1).primary();
        /// A Gaussian spot, or a horizontal streak.
        shape: BlurKind = Param::one_of("Kind of blur", BlurKind::Gaussian);
        /// The picture is shrunk until its longer side is at most this.
        size: usize = source::size_param();
        /// x₀ is zero, or the blurred picture.
        start: FirstPicture = Param::one_of("RB-IRG starts from", FirstPicture::Black);
        /// Whether RB-IRG's set X is the box [0, 1]ⁿ or all of ℝⁿ. Tikhonov is never bounded.
        bounded: bool = Param::flag("Keep RB-IRG's pixels in [0, 1]", true);
    }
}

crate::settings! {
    struct TikhonovSettings {
        /// The fixed weight of ‖x‖². Too small lets the noise in; too large leaves the picture soft and dark.
        eta: f64 = Param::real("Weight η", [1e-12, 1e6], 1e-3).log_slider(1e-6, 1.0).primary();
    }
}

impl DeblurSettings {
    /// The filters down the columns and across the rows.
    fn filters(&self) -> [Filter; 2] {
        match self.shape {
            BlurKind::Gaussian => [Filter::gaussian(self.blur), Filter::gaussian(self.blur)],
            BlurKind::Motion => [Filter::identity(), Filter::streak(self.blur)],
        }
    }
}

impl ProblemKind for DeblurSettings {
    const ABOUT: About = About {
        name: "deblur",
        label: "Deblur",
        hints: &[
            ("deblur", "Sharpen a blurred, noisy photograph."),
            ("rbirg", "Gradient steps on one random block at a time, with a penalty that fades."),
            ("tikhonov", "Least squares with one fixed penalty on the picture's size."),
        ],
        view: "imaging",
        metrics: &[
            &[
                PSNR,
                Metric::new("error", "Relative error", "‖x − x̂‖/‖x̂‖ for the true picture x̂."),
                Metric::new("inner", "Misfit f", "‖Ax − b‖², the inner objective.").costly(),
                Metric::new("outer", "Size g", "‖x‖², the outer objective.").linear().on_demand(),
            ],
            &rbirg::SCHEDULE_METRICS,
        ],
        plots: &["psnr"],
        panels: PANELS,
        defaults: r#"{ "tolerance": 1e-7, "methods": [
            { "kind": "tikhonov", "eta": 1e-5 },
            { "kind": "tikhonov", "eta": 1e-3 },
            { "kind": "tikhonov", "eta": 0.1 },
            { "kind": "rbirg" }
        ] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        let blocks = |name| {
            Param::count(name, "Blocks d", [1, 512], 8)
                .log_slider(1.0, 128.0)
                .help("The picture is cut into this many horizontal strips; more than it has rows means one for each.")
                .primary()
        };
        let (params, presets) = (TikhonovSettings::params(()), Vec::new());
        vec![
            RbirgSettings::kind(Defaults { gamma0: 30.0, eta0: 0.01, blocks }, describe_rbirg),
            MethodKind { name: "tikhonov", label: "Tikhonov", params, presets, describe: describe_tikhonov },
        ]
    }

    fn error_can_vanish(&self) -> bool {
        false
    }

    fn statement(&self) -> Statement {
        let text = "Undo a known blur $A$: of the pictures that best explain the blurred one $b$, find the smallest.";
        Statement::new(text, r"\min\ \|x\|^2 \text{ among the minimisers of } \|Ax - b\|^2")
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        source::check(&self.picture)
    }

    fn load(&self, method: &Settings) -> Load {
        let (pixels, [down, across]) = ((self.size * self.size) as f64, self.filters());
        let pass = pixels * (10 + 6 * (down.radius() + across.radius())) as f64;
        // Conjugate gradients end early, so Tikhonov is charged the steps of a typical run.
        let share = RbirgSettings::of(method).map_or(0.05, |rbirg| 1.0 / rbirg.blocks.min(self.size) as f64);
        Load { entries: 4.0 * pixels, step: share * pass }
    }

    fn build(&self, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let (truth, [down, across]) =
            (picture::shrunk(&source::read(&self.picture, files)?, self.size), self.filters());
        let blur = Blur::new(truth.rows(), truth.cols(), down, across);
        let mut data = blur.times(truth.values());
        axpy(self.noise, &random.normals(data.len()), &mut data);
        let start = if self.start == FirstPicture::Blurred { data.clone() } else { vec![0.0; data.len()] };
        let problem = Arc::new(Deblurring::new(blur, data, truth.cols(), self.bounded));
        Ok(Arc::new(DeblurInstance { problem, truth, start }))
    }

    fn varies_by_trial(&self) -> bool {
        self.noise > 0.0
    }

    fn files(&self) -> Option<&'static str> {
        source::file(&self.picture)
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        rbirg::start_afresh(scenario, path);
        let unstable = |method: &Settings| RbirgSettings::of(method).is_some_and(|rbirg| rbirg.gamma0 > STABLE);
        let changed =
            path == "problem.bounded" && !self.bounded && scenario.set_methods(unstable, "gamma0", &json!(STABLE));
        Vec::from_iter(changed.then(|| "Without the box a stepsize above 1 blows up, so γ₀ is now 1.".into()))
    }

    fn remarks(&self, _scenario: &Scenario, _method: &Settings, outcome: &Outcome) -> Vec<String> {
        let advice = "The steps are too long, and the iterates blew up. Lower γ₀, or keep the pixels in [0, 1].";
        Vec::from_iter((outcome.status == Status::Diverged).then(|| advice.into()))
    }
}

fn describe_rbirg(method: &Settings, scenario: &Scenario) -> Description {
    let (method, problem) = (RbirgSettings::read(method), DeblurSettings::read(&scenario.problem));
    let mut description = rbirg::describe(&method, r"f = \|Ax - b\|^2,\quad g = \|x\|^2", 2.0, problem.size);
    let unstable = method.schedule().steps_until(STABLE);
    if !problem.bounded {
        description.caveats.push("The paper's rate needs a bounded X.".into());
    } else if unstable > 10.0 {
        description.caveats.push(format!(
            "For the first {unstable} steps γ is above 1, so strips overshoot and only the box [0, 1] holds them."
        ));
    }
    description
}

fn describe_tikhonov(method: &Settings, _scenario: &Scenario) -> Description {
    let TikhonovSettings { eta } = TikhonovSettings::read(method);
    Description {
        label: if eta < 1e-3 { format!("Tikhonov, η = {eta:e}") } else { format!("Tikhonov, η = {eta}") },
        rule: vec![
            r"x_\eta = \operatorname{argmin}_x\ \|Ax - b\|^2 + \eta\|x\|^2".into(),
            r"(A^\top A + \eta I)\,x_\eta = A^\top b".into(),
        ],
        why: "Each η is a problem of its own, solved here by conjugate gradients. A step costs the whole picture.",
        ..Description::default()
    }
}

struct DeblurInstance {
    problem: Arc<Deblurring>,
    truth: Dense,
    /// RB-IRG's x₀.
    start: Vec<f64>,
}

frame! {
    /// The blurred and noisy picture.
    DeblurScene { data; data_psnr: f64 }
}

impl Instance for DeblurInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let (problem, truth) = (self.problem.clone(), self.truth.values());
        let (run, output): (Box<dyn Method>, _) = match RbirgSettings::of(method) {
            Some(rbirg) => (
                Box::new(rbirg.start(problem, &self.start, truth, random)),
                if rbirg.averages() { "average" } else { "x" },
            ),
            None => (Box::new(Tikhonov::new(problem, TikhonovSettings::read(method).eta, Truth::new(truth))), "x"),
        };
        Ok(PictureRun::boxed(run, &self.truth, output))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let (data, truth) = (self.problem.data(), &self.truth);
        let blurred = DeblurScene { data: data.into(), data_psnr: picture::psnr(data, truth.values()) };
        picture_run::scene(truth).and(blurred).and(self.problem.constants(truth.values()))
    }
}
