//! Everything that the Geometry view draws. It is cheap enough to redo for each frame of a drag.
//!
//! An array holds points as x₁, x₂ in turn. Where it holds several curves, two NaNs end each one.
//! Where a curve is several polygons, two infinities part them.

use std::sync::Arc;

use super::drawing::domain;
use super::family::PlaneSettings;
use super::run::PlaneRun;
use super::{MAX_SETS, PlaneInstance, Region, Window, sets};
use crate::Result;
use crate::kernel::{Kernel, Point};
use crate::lab::Scenario;
use crate::lab::algorithms::{algorithm, setup_of};
use crate::linalg::Vector;
use crate::random::{Random, Stream};
use crate::set::Shape;
use crate::settings::{Settings, Table};
use crate::solvers::{Frame, Mark, Method, Progress, Stage, frame};

/// Paths are drawn for at most this many steps.
pub const PATH_STEPS: usize = 5000;

const CONTOURS: usize = 9;

/// A `plane` scenario, with the first trial of each method before its first step.
pub struct Sketch {
    pub(crate) scenario: Scenario,
    pub(crate) drawing: Arc<PlaneInstance>,
    runs: Vec<PlaneRun>,
}

frame! {
    /// What is known of the drawing before any method runs.
    DrawingSummary {
        /// The solution nearest the start.
        solution;
        /// Each with its defaults.
        #[cfg_attr(test, ts(type = "Json[]"))]
        sets: Vec<Settings>,
        most_sets: usize,
        most_points: usize,
        convex: bool,
        consistent: bool,
        unique: bool,
        /// The minimum of F.
        least: f64,
        notes: Vec<String>
    }
    /// A method's iterates.
    PlanePath {
        x,
        z,
        /// What its metrics look at.
        output,
        /// The point that x is the shadow of, or nothing.
        governing,
        /// The point that its kernel selects, or nothing.
        selected;
        /// Whether the run ends here.
        complete: bool,
        /// The names of the stages of each step.
        stages: Vec<&'static str>,
        notes: Vec<String>
    }
    /// The polygons and curves that lie under the paths.
    PlaneBackdrop {
        sets,
        solutions,
        /// What a method can reach, which is not everything if it is `confined`.
        domain,
        /// Those of F, if the sets have no common point.
        contours;
        confined: bool
    }
}

impl Sketch {
    /// The runs draw the same blocks as the first trial, so the paths belong to the plotted curves.
    pub fn new(scenario: Scenario) -> Result<Self> {
        let drawing = Arc::new(PlaneInstance::new(&scenario.problem)?);
        let runs = scenario.methods.iter().map(|method| PlaneRun::new(drawing.clone(), method, draws(&scenario)));
        Ok(Self { runs: runs.collect(), drawing, scenario })
    }

    /// What is known of the drawing before any method runs. `DrawingSummary` names its parts.
    pub fn summary(&self) -> Result<Frame> {
        let drawing = &self.drawing;
        let solution = drawing.nearest_solution(drawing.start);
        Ok(Frame::from(DrawingSummary {
            solution: solution.array().into(),
            sets: sets::read(&PlaneSettings::read(&self.scenario.problem).sets)?,
            most_sets: MAX_SETS,
            most_points: sets::MAX_POINTS,
            convex: drawing.plane.is_convex(),
            consistent: drawing.consistent,
            unique: drawing.solutions.only_point().is_some(),
            least: drawing.plane.objective(solution),
            notes: drawing.notes(),
        }))
    }

    /// A method's iterates. `PlanePath` names their parts.
    pub fn path(&self, method: usize) -> Frame {
        let (mut run, limit, tolerance) =
            (self.runs[method].clone(), self.scenario.max_iterations(), self.scenario.tolerance());
        let (mut x, mut z, mut output, mut governing) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let most = self.drawn_steps(method);
        let complete = loop {
            let ([primal, dual], steps) = (run.points(), x.len() / 2);
            x.extend_from_slice(primal);
            z.extend_from_slice(dual);
            output.extend_from_slice(run.run.output());
            governing.extend(run.run.solver().governing().filter(|y| y.len() == 2).unwrap_or_default());
            let ended = run.verdict(tolerance, true) != Progress::Continue || steps == limit;
            if ended || steps == most {
                break ended;
            }
            run.step();
        };
        let notes = self.drawing.domain_notes(&self.scenario.methods[method]);
        let stages = self.raw_stages(method, 0).iter().map(|stage| stage.name).collect();
        PlanePath { x, z, output, governing, selected: flat(run.selected.as_slice()), complete, stages, notes }.into()
    }

    /// Paths are drawn on the page's own thread, and before a heavy link is allowed to run. So a dear method's is cut short.
    fn drawn_steps(&self, method: usize) -> usize {
        const OPERATIONS: f64 = 4e8;
        let Scenario { kind, problem, methods, .. } = &self.scenario;
        PATH_STEPS.min((OPERATIONS / methods.len() as f64 / kind.family.load(problem, &methods[method]).step) as usize)
    }

    /// What lies under a method's path, within `window`. `PlaneBackdrop` names its parts.
    pub fn backdrop(&self, method: usize, window: Window) -> Frame {
        let PlaneInstance { plane, solutions, consistent, .. } = &*self.drawing;
        let domain = domain(&setup_of(&self.scenario.methods[method]));
        let (mut sets, mut contours) = (Vec::new(), Vec::new());
        for set in &plane.sets {
            append(&mut sets, &joined(&Region::default().with(std::slice::from_ref(set)).outlines(window)));
        }
        // The rays that trace a contour would be dear with a typed set, and wrong with one that is not convex.
        if !consistent && plane.sets.iter().all(|set| set.is_convex() && set.cost() < 1000.0) {
            let lowest = self.drawing.nearest_solution(window.centre);
            for ring in 1..=CONTOURS {
                // F grows like half a squared distance, so these levels are about evenly spaced.
                let spacing = 0.6 * window.half.norm() * ring as f64 / CONTOURS as f64;
                let level = plane.objective(lowest) + 0.5 * spacing * spacing;
                append(&mut contours, &self.contour(level, Vector(1.0, 0.0), 120, window));
            }
        }
        let [solutions, reached] =
            [solutions, &Region::inside(&domain)].map(|region| flat(&joined(&region.outlines(window))));
        PlaneBackdrop { sets, solutions, domain: reached, contours, confined: !domain.is_empty() }.into()
    }

    /// The curve on which F has this `level`, along `count` rays of which the first is `first`.
    fn contour(&self, level: f64, first: Vector, count: usize, window: Window) -> Vec<Vector> {
        window.edge(self.drawing.nearest_solution(window.centre), first, count, &|y| {
            self.drawing.plane.objective(y) <= level
        })
    }

    /// The stages of a method's step from x_k, for k up to [`PATH_STEPS`], with every curve as an
    /// outline in `window`. The balls of stage number `growing` have this `share` of their size.
    pub fn stages(&self, method: usize, k: usize, window: Window, growing: usize, share: f64) -> Vec<Stage> {
        let mut stages = self.raw_stages(method, k);
        for (index, stage) in stages.iter_mut().enumerate() {
            for mark in &mut stage.marks {
                let (name, points) = match &*mark {
                    Mark::Shape(shape) => {
                        let name = if matches!(shape, Shape::HalfPlane { .. }) { "cut" } else { "shape" };
                        (name, Region::inside(&[*shape]).outline(window))
                    }
                    Mark::Ball { kernel, centre, through } => {
                        ("ball", ball(&**kernel, centre, *through, if index == growing { share } else { 1.0 }, window))
                    }
                    &Mark::Contour(through) => {
                        let first = through - self.drawing.nearest_solution(window.centre);
                        ("level", self.contour(self.drawing.plane.objective(through), first, 360, window))
                    }
                    _ => continue,
                };
                *mark = Mark::Outline { name, points, dashed: matches!(mark, Mark::Shape(_)) };
            }
        }
        stages
    }

    fn raw_stages(&self, method: usize, k: usize) -> Vec<Stage> {
        let method = algorithm(&self.scenario.methods[method]);
        let launch = self.drawing.launch(&*method, draws(&self.scenario));
        method.stages_at(launch, k.min(PATH_STEPS)).expect("the plane offers what its methods need")
    }
}

/// The first trial's stream of samples.
pub(crate) fn draws(scenario: &Scenario) -> Random {
    Random::for_trial(scenario.seed(), 0, Stream::Sampling)
}

/// The edge of the kernel's ball about `centre` that reaches this `share` of the way to `through`.
pub(crate) fn ball(kernel: &dyn Kernel, centre: &Point, through: Vector, share: f64, window: Window) -> Vec<Vector> {
    let (x, distance) = (Vector::from(&centre.x[..]), |y: Vector| kernel.distance(centre, &y.array()));
    let radius = distance(x + (through - x) * share);
    window.edge(x, through - x, 360, &|y| distance(y) <= radius)
}

pub(crate) fn flat(points: &[Vector]) -> Vec<f64> {
    points.iter().flat_map(|point| point.array()).collect()
}

/// Several polygons as one curve.
fn joined(polygons: &[Vec<Vector>]) -> Vec<Vector> {
    polygons.join(&Vector(f64::INFINITY, f64::INFINITY))
}

fn append(curves: &mut Vec<f64>, curve: &[Vector]) {
    curves.extend(flat(curve));
    curves.extend([f64::NAN; 2]);
}
