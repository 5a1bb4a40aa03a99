//! The kind `tomography`: any method on the rays of a parallel-beam scan.

mod limits;
pub mod phantom;
mod rescaled;
mod scan;

use std::sync::{Arc, OnceLock};

use rescaled::Rescaled;
pub use scan::Scan;
use serde_json::json;

use super::picture_run::{PANELS, PSNR, PictureRun};
use super::{picture, picture_run, source};
use crate::Result;
use crate::lab::algorithms::{algorithm, offered_on, settings_of, setup_of};
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement, Status};
use crate::linalg::{Dense, Matrix, Operator, axpy, max_abs, norm};
use crate::problem::{Linear, Relation};
use crate::random::Random;
use crate::settings::{Data, Param, Settings, Table, grouped};
use crate::solvers::monitor::METRICS;
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::sbbp::sampling::Sampling;
use crate::solvers::{Form, Frame, Method, Outline, Truth, frame};

crate::choices! {
    pub(super) enum Object {
        Head("shepp_logan", "Shepp-Logan", "The standard model of a head."),
        Spots("sparse", "Sparse", "A few bright spots on black."),
        Picture("picture", "Picture", "The middle of a photograph, or of your own picture."),
    }
}

crate::settings! {
    pub(super) struct TomographySettings {
        /// A model of a head, a few bright spots on black, or the middle of a picture.
        phantom: Object = Param::one_of("Object", Object::Head).primary();
        picture: Data = source::picture_param().when("phantom", ["picture"]);
        /// The number of directions. Each has as many parallel rays as the picture is wide.
        angles: usize = Param::count("Angles", [1, 720], 30).log_slider(1.0, 180.0).primary();
        /// The length of the Gaussian noise in the sinogram, relative to the sinogram's.
        noise: f64 = Param::real("Noise σ", [0.0, 1.0], 0.0).slider(0.0, 0.1).primary();
        /// The number of bright discs.
        spots: usize = Param::count("Spots", [1, 1000], 25).log_slider(1.0, 200.0).when("phantom", ["sparse"]);
        /// The directions are spread evenly over this arc. Less than 180 leaves a wedge unseen.
        arc: f64 = Param::real("Arc in degrees", [1.0, 180.0], 180.0);
        /// The side of the square picture.
        size: usize = source::size_param();
    }
}

impl TomographySettings {
    fn scan(&self) -> Scan {
        Scan { side: self.size, angles: self.angles, arc: self.arc }
    }
}

impl ProblemKind for TomographySettings {
    const ABOUT: About = About {
        name: "tomography",
        label: "Tomography",
        hints: &[("tomography", "Rebuild a picture from X-rays taken at a few angles.")],
        view: "imaging",
        metrics: &[&[PSNR], &METRICS],
        plots: &["psnr"],
        panels: PANELS,
        defaults: r#"{ "max_iterations": 1000, "tolerance": 0, "methods": [
            { "kind": "sbbp", "kernel": "energy" },
            { "kind": "sbbp", "kernel": "entropy" },
            { "kind": "sbbp", "kernel": "sparse" }
        ] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        offered_on(&[Form::Rows]).into_iter().map(|method| method.adapted(for_rays)).collect()
    }

    fn statement(&self) -> Statement {
        let [rays, pixels] = [self.scan().rays(), self.scan().side.pow(2)].map(|count| grouped(count as u64));
        let text = format!("Rebuild a picture $x$ of {pixels} pixels from its sums $b$ along {rays} rays.");
        Statement::new(text, if self.noise > 0.0 { r"Ax \approx b" } else { "Ax = b" })
    }

    fn outline(&self) -> Option<Outline> {
        let outline = Outline::new(Form::Rows, self.scan().rays(), self.size * self.size, self.scan().entries() as f64);
        Some(Outline { inconsistent: self.noise > 0.0, ..outline })
    }

    fn check(&self, scenario: &Scenario) -> Result<()> {
        source::check(&self.picture)?;
        limits::check(self.scan(), scenario)
    }

    fn build(&self, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let (scan, mut places) = (self.scan(), random.fork());
        let truth = match self.phantom {
            Object::Head => phantom::shepp_logan(scan.side),
            Object::Spots => phantom::spots(scan.side, self.spots, &mut places),
            Object::Picture => picture::disc(&source::read(&self.picture, files)?, scan.side),
        };
        let matrix = Matrix::from(scan.matrix());
        let (mut sinogram, noise) = (matrix.times(truth.values()), random.normals(scan.rays()));
        axpy(self.noise * norm(&sinogram) / norm(&noise), &noise, &mut sinogram);
        let problem = equations(matrix, &sinogram);
        Ok(Arc::new(TomographyInstance { scan, problem, on_simplex: OnceLock::new(), truth, sinogram }))
    }

    fn varies_by_trial(&self) -> bool {
        self.noise > 0.0 || self.phantom == Object::Spots
    }

    fn files(&self) -> Option<&'static str> {
        source::file(&self.picture).filter(|_| self.phantom == Object::Picture)
    }

    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        limits::reconcile(self.scan(), scenario, path)
    }

    fn remarks(&self, _scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        let sbbp = settings_of::<SbbpSettings>(method);
        let per_step = sbbp.as_ref().and_then(|sbbp| sbbp.block_size.filter(|_| sbbp.sampling != Sampling::All));
        let rays_seen = per_step.map_or(f64::INFINITY, |rays| rays as f64 * outcome.median_iterations.0);
        let cut_short = outcome.status == Status::MaxIterations && rays_seen < self.scan().rays() as f64;
        let remarks = [
            (cut_short, "These steps add up to less than one pass over the rays. Raise the step limit or τ."),
            (outcome.status == Status::Diverged, "The steps are too long, and the iterates blew up."),
            (
                self.noise > 0.0 && sbbp.is_none(),
                "A method that fits the data fits their noise too, so the picture can get worse as the run goes on.",
            ),
            (
                self.noise > 0.0 && sbbp.is_some_and(|sbbp| sbbp.is_projective()),
                "Projective steps fit the noise too, so the picture can get worse as the run goes on.",
            ),
            (
                is_simplex(method),
                "The Simplex kernel is told the picture's total brightness, which any one angle measures.",
            ),
        ];
        remarks.into_iter().filter(|(applies, _)| *applies).map(|(_, remark)| remark.into()).collect()
    }
}

/// A method's setting with a default and a slider that suit rays and grey levels.
fn for_rays(param: Param) -> Param {
    match param.name {
        "step" => param.with_default("adaptive"),
        "block" => param.with_default(256).log_slider(1.0, 10_000.0),
        "lower" | "upper" => param.slider(0.0, 1.0),
        "decay" => {
            param.derived("on when there is noise", |_, problem| json!(TomographySettings::read(problem).noise > 0.0))
        }
        _ => param,
    }
}

fn is_simplex(method: &Settings) -> bool {
    setup_of(method).kernel.domain().sums_to_one
}

fn equations(matrix: Matrix, b: &[f64]) -> Arc<Linear> {
    Arc::new(Linear::new(matrix, b, &vec![Relation::Equal; b.len()]))
}

struct TomographyInstance {
    scan: Scan,
    problem: Arc<Linear>,
    /// The same equations for the picture divided by its total, made when a Simplex curve asks.
    on_simplex: OnceLock<Arc<Linear>>,
    truth: Dense,
    sinogram: Vec<f64>,
}

frame! {
    /// The measurements, angle by angle, and the largest of them.
    TomographyScene { sinogram; sinogram_peak: f64 }
}

impl Instance for TomographyInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        let (algorithm, truth) = (algorithm(method), self.truth.values());
        let mut launch = algorithm.launch(self.problem.clone(), random);
        if !is_simplex(method) {
            return Ok(PictureRun::boxed(algorithm.run(launch, Some(Truth::new(truth)))?, &self.truth, "x"));
        }
        let mass = Some(truth.iter().sum::<f64>()).filter(|&total| total > 0.0).unwrap_or(1.0);
        let shares = |values: &[f64]| values.iter().map(|value| value / mass).collect::<Vec<_>>();
        launch.problem =
            self.on_simplex.get_or_init(|| equations(self.scan.matrix().into(), &shares(&self.sinogram))).clone();
        rescaled::divide(&mut launch.setup, mass);
        let run = algorithm.run(launch, Some(Truth::new(&shares(truth))))?;
        Ok(PictureRun::boxed(Box::new(Rescaled::new(run, mass)), &self.truth, "x"))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let (sinogram, sinogram_peak) = (self.sinogram.clone(), max_abs(&self.sinogram));
        picture_run::scene(&self.truth).and(TomographyScene { sinogram, sinogram_peak })
    }
}
