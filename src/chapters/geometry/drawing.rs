//! A drawing, what is known about it before any method runs, and how to say that in words.

use std::sync::Arc;

use super::family::PlaneSettings;
use super::run::PlaneRun;
use super::set::Kind;
use super::{PlaneSets, Region, sets};
use crate::Result;
use crate::kernel::{Domain, Energy, Point};
use crate::lab::algorithms::{algorithm, setup_of};
use crate::lab::{Instance, Scenario};
use crate::linalg::Vector;
use crate::random::Random;
use crate::set::Shape;
use crate::settings::{Choices, Settings, Table};
use crate::solvers::monitor::Monitored;
use crate::solvers::{AnyAlgorithm, Frame, Launch, Method, Setup, Truth};

/// A coordinate of the start that is outside a kernel's domain is moved this far inside it.
const INSIDE: f64 = 0.1;

/// The sets and the start, with their solutions.
pub(crate) struct PlaneInstance {
    /// The sets.
    pub plane: Arc<PlaneSets>,
    /// The start as drawn.
    pub start: Vector,
    /// Whether the sets have a common point.
    pub consistent: bool,
    /// The minimisers of F. There always is one.
    pub solutions: Region,
}

impl PlaneInstance {
    /// Reads a `plane` problem's settings.
    pub fn new(problem: &Settings) -> Result<Self> {
        Self::of(&PlaneSettings::read(problem))
    }

    pub(super) fn of(settings: &PlaneSettings) -> Result<Self> {
        let plane = sets::build(&settings.sets)?;
        Ok(Self {
            start: Vector(settings.start_x, settings.start_y),
            consistent: !plane.feasible().is_empty(),
            solutions: plane.solutions(),
            plane: Arc::new(plane),
        })
    }

    /// A run from the drawn start or, if the method's kernel excludes that, from nearby.
    pub(crate) fn launch(&self, method: &dyn AnyAlgorithm, random: Random) -> Launch {
        let launch = method.launch(self.plane.clone(), random);
        Launch { point: Some(brought_into(launch.setup.domain(), self.start).array().into()), ..launch }
    }

    pub(super) fn run(&self, method: &Settings, random: Random, truth: Option<Truth>) -> Box<dyn Monitored> {
        let method = algorithm(method);
        method.run(self.launch(&*method, random), truth).expect("the plane offers what its methods need")
    }

    /// The solution that `method`'s kernel selects: the one at the least Bregman distance from its
    /// start. `None` if no solution lies in the kernel's domain and within the method's bounds.
    pub fn selected(&self, method: &Settings) -> Option<Vector> {
        let run = self.run(method, Random::new(0), None);
        let euclidean = Point::from_primal(&Energy, run.x());
        let (kernel, start) = run.solver().mirror().unwrap_or((&Energy, &euclidean));
        self.solutions.and(&domain(&setup_of(method))).select(kernel, start)
    }

    /// The solution nearest to `x`.
    pub fn nearest_solution(&self, x: Vector) -> Vector {
        // Only an iterate that has blown up has no nearest point.
        self.solutions.nearest(x).unwrap_or(Vector::ZERO)
    }

    /// Explains whatever is degenerate about the sets.
    pub(super) fn notes(&self) -> Vec<String> {
        let (shapes, mut notes) = (&self.plane.sets, Vec::new());
        if shapes.is_empty() {
            notes.push("There are no sets, so every point is a solution and nothing moves.".into());
        } else if self.consistent && self.solutions.contains(self.start) {
            notes.push("The start already lies in every set, so there is nothing left to do.".into());
        }
        // One pair is enough to explain, and sixteen parallel lines have 120.
        let mut pairs = (0..shapes.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        notes.extend(pairs.find_map(|(first, second)| {
            let ending = parallel(shapes[first].shape()?, shapes[second].shape()?)?;
            Some(format!("Sets {} and {} {ending}.", first + 1, second + 1))
        }));
        for (index, shape) in shapes.iter().enumerate() {
            let ending = match shape.0 {
                _ if !shape.is_convex() => "is not convex, so a run may get stuck where there is no solution",
                Kind::Plain(Shape::Disc { radius: 0.0, .. }) | Kind::Circle { radius: 0.0, .. } => {
                    "has radius zero, so it is a single point"
                }
                Kind::Plain(Shape::Box { half: Vector::ZERO, .. }) => {
                    "has no width and no height, so it is a single point"
                }
                Kind::Plain(Shape::Box { half: Vector(0.0, _) | Vector(_, 0.0), .. }) => "is flat, so it is a segment",
                _ => continue,
            };
            notes.push(format!("Set {} {ending}.", index + 1));
        }
        notes
    }

    /// Explains where the drawing leaves the points that `method` can reach.
    pub(super) fn domain_notes(&self, method: &Settings) -> Vec<String> {
        let (setup, mut notes) = (setup_of(method), Vec::new());
        let (own, of_kernel) = (format!("the {} kernel's domain", setup.kernel.label()), setup.domain());
        let run = self.run(method, Random::new(0), None);
        let start = Vector::from(run.solver().governing().unwrap_or(run.x()));
        if (start - self.start).norm() > 1e-9 && !domain(&setup).is_empty() {
            let outside = match of_kernel {
                _ if (brought_into(of_kernel, self.start) - self.start).norm() <= 1e-9 => "the bounds".into(),
                Domain::SIMPLEX => format!("{own}, where the coordinates are positive and sum to 1"),
                Domain::ORTHANT => format!("{own}, where both coordinates are positive"),
                Domain { lower, upper, .. } => format!("{own}, where both coordinates lie between {lower} and {upper}"),
            };
            let [x, y] = start.array().map(|value| libm::round(100.0 * value) / 100.0);
            notes.push(format!("The start is outside {outside}, so that path begins at ({x}, {y})."));
        }
        if self.solutions.and(&domain(&setup)).is_empty() {
            let within = if self.solutions.and(&shapes_of(of_kernel)).is_empty() { &own } else { "the bounds" };
            notes.push(format!(
                "No solution lies within {within}, so ψ selects none and that run cannot converge. \
                 Its error is measured to the solution nearest its start."
            ));
        }
        notes
    }
}

/// `point`, or one nearby that lies inside `domain`.
pub(crate) fn brought_into(Domain { lower, upper, sums_to_one }: Domain, point: Vector) -> Vector {
    let inside = INSIDE.min(0.25 * (upper - lower));
    let [x, y] = point.array().map(|value| match value {
        _ if value <= lower => lower + inside,
        _ if value >= upper => upper - inside,
        _ => value,
    });
    if sums_to_one { Vector(x / (x + y), y / (x + y)) } else { Vector(x, y) }
}

/// `domain`, as an intersection of shapes.
pub(crate) fn shapes_of(domain: Domain) -> Vec<Shape> {
    let ends = [(domain.lower, 1.0), (domain.upper, -1.0)].into_iter().filter(|(end, _)| end.is_finite());
    let quadrant = |(end, sign): (f64, f64)| {
        [Vector(sign, 0.0), Vector(0.0, -sign)].map(|along| Shape::HalfPlane { at: Vector(end, end), along })
    };
    let sum = Shape::Line { at: Vector(1.0, 0.0), along: Vector(-1.0, 1.0).unit() };
    ends.flat_map(quadrant).chain(domain.sums_to_one.then_some(sum)).collect()
}

/// The points that a method can reach: those of its kernel's domain that lie within its bounds.
pub(super) fn domain(setup: &Setup) -> Vec<Shape> {
    let bounds = setup.bounds.map_or(Domain::EVERYWHERE, |[a, b]| Domain::between(a.min(b), a.max(b)));
    [shapes_of(setup.domain()), shapes_of(bounds)].concat()
}

/// What is worth saying of two sets with parallel edges.
fn parallel(first: Shape, second: Shape) -> Option<&'static str> {
    if first.direction()?.left().dot(second.direction()?).abs() > 1e-12 {
        return None;
    }
    let lines = matches!((first, second), (Shape::Line { .. }, Shape::Line { .. }));
    match (Region::inside(&[first, second]).is_empty(), lines) {
        (true, true) => Some("are parallel lines, so they never meet"),
        (true, false) => Some("have parallel edges and a gap between them, so they never meet"),
        (false, true) => Some("are the same line, so one of them adds nothing"),
        (false, false) => None,
    }
}

impl Instance for PlaneInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        Ok(Box::new(PlaneRun::new(self, method, random)))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let mut notes = self.notes();
        if !self.consistent {
            notes.insert(0, "The sets have no common point, so the solutions are the minimisers of F.".into());
        }
        Frame::default().fact("consistent", self.consistent).fact("notes", notes)
    }
}
