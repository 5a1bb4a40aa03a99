//! A set that is typed as a formula: the points at which its level g is at most zero, or only those at which it is zero.
//!
//! Its edge is traced once, on a grid that is fine in the middle and reaches to about ±4,000. A projection starts from the
//! nearest point of that trace, which is exact on straight parts and at corners. Newton's method then makes it exact on curved ones.

pub(super) mod trace;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use trace::Chain;

use super::search::bisect;
use crate::formula::{Compiled, Constants, Evaluator, Memo, Mistake, Role, compile};
use crate::linalg::Vector;

const MOST_OPERATIONS: usize = 100;
const MOST_POINTS: usize = 8000;

/// The grid has this many lines on each side of its middle.
const LINES: i32 = 128;

/// The links of the trace are searched in runs of this many, each within a known disc.
const RUN: usize = 32;

struct Functions {
    level: Evaluator<2, 1>,
    /// g, its gradient, and its three second derivatives.
    jet: Evaluator<2, 6>,
    /// What decides the branch that g takes.
    switches: Vec<Evaluator<2, 1>>,
}

pub(super) struct Curve {
    functions: Mutex<Functions>,
    pub chains: Vec<Chain>,
    /// Each run's points, with the centre and radius of a disc that holds them.
    runs: Vec<(Chain, Vector, f64)>,
    /// Whether the set is only its edge.
    pub is_thin: bool,
    pub is_convex: bool,
}

impl fmt::Debug for Curve {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Curve").finish_non_exhaustive()
    }
}

/// The point of the segment from `a` to `b` that is nearest to `x`.
pub(super) fn on_segment([a, b]: [Vector; 2], x: Vector) -> Vector {
    match (x - a).dot(b - a) / (b - a).norm_sq() {
        1.0.. => b,
        share @ 0.0.. => a + (b - a) * share,
        _ => a,
    }
}

fn grid(centre: Vector, unit: f64) -> Vec<Vector> {
    let lines =
        Vec::from_iter((-LINES..=LINES).map(|line| unit * libm::sinh(9.0 * f64::from(line) / f64::from(LINES))));
    lines.iter().flat_map(|&y| lines.iter().map(move |&x| centre + Vector(x, y))).collect()
}

impl Curve {
    pub fn of(text: &str, constants: &Constants) -> Result<Arc<Self>, Mistake> {
        static KNOWN: Memo<Curve> = Memo::new();
        KNOWN.get(format!("{constants:?}{text}"), || Self::new(compile(Role::Set, text, constants, &[])?))
    }

    fn new(mut set: Compiled) -> Result<Self, Mistake> {
        set.limit(MOST_OPERATIONS)?;
        let (inputs, g, graph) = (["x", "y"].map(|name| set.coordinate(name)), set.result, &mut set.graph);
        let [gx, gy] = inputs.map(|by| graph.derivative(g, by));
        let [gxx, gxy, gyy] = [(gx, 0), (gx, 1), (gy, 1)].map(|(slope, by)| graph.derivative(slope, inputs[by]));
        let switches = graph.switches(g).into_iter().map(|switch| Evaluator::new(graph, inputs, [switch])).collect();
        let functions = Functions {
            level: Evaluator::new(graph, inputs, [g]),
            jet: Evaluator::new(graph, inputs, [g, gx, gy, gxx, gxy, gyy]),
            switches,
        };
        let mut curve = Self {
            functions: Mutex::new(functions),
            chains: Vec::new(),
            runs: Vec::new(),
            is_thin: set.is_curve,
            is_convex: true,
        };
        curve.trace().map_err(|message| set.mistake(message))?;
        Ok(curve)
    }

    fn functions(&self) -> MutexGuard<'_, Functions> {
        self.functions.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn levels(&self, points: &[Vector]) -> Vec<f64> {
        let (xs, ys): (Vec<f64>, Vec<f64>) = points.iter().map(|point| (point.0, point.1)).unzip();
        self.functions().level.at([&xs, &ys])[0].clone()
    }

    /// Whether each point has g ≤ 0. Where g is not defined, it has not.
    pub fn holds(&self, points: &[Vector]) -> Vec<bool> {
        self.levels(points).into_iter().map(|level| level <= 0.0).collect()
    }

    /// A grid that sees the set well, with the levels on it. For a small set it closes in on the lowest point.
    fn survey(&self) -> (Vec<Vector>, Vec<f64>) {
        let (mut centre, mut unit, mut tries) = (Vector::ZERO, 1.0, 0);
        loop {
            let points = grid(centre, unit);
            let levels = self.levels(&points);
            let lowest =
                (0..points.len()).filter(|&at| !levels[at].is_nan()).min_by(|&a, &b| levels[a].total_cmp(&levels[b]));
            match lowest.filter(|_| tries < 4 && levels.iter().filter(|&&level| level <= 0.0).count() < 100) {
                Some(lowest) => {
                    (centre, unit, tries) =
                        (points[lowest], 0.1 * unit.max((points[lowest] - centre).norm()), tries + 1)
                }
                None => return (points, levels),
            }
        }
    }

    fn trace(&mut self) -> Result<(), &'static str> {
        let ((points, levels), holds) = (self.survey(), &|points: &[Vector]| self.holds(points));
        let inside = Vec::from_iter(levels.iter().map(|&level| level <= 0.0));
        let width = 2 * LINES as usize + 1;
        let mut chains = trace::chains(&points, width, &inside, holds, 52, MOST_POINTS / 2)
            .ok_or("This set is too intricate to trace.")?;
        let branch = |point: Vector| {
            Vec::from_iter(self.functions().switches.iter_mut().map(|own| own.at_point(point.array())[0] < 0.0))
        };
        let is_coarse = |[a, point, b]: [Vector; 3]| {
            let (length, bulge) = ((b - a).norm(), (point - (a + b) * 0.5).norm());
            length > 1e-14 * (1.0 + a.norm()) && (bulge > 0.004 * length || branch(a) != branch(b))
        };
        trace::refine(&mut chains, holds, 50, MOST_POINTS, &is_coarse);
        if self.is_thin {
            // g also changes its sign at a pole, and where it stops being defined.
            let is_root = |point: &Vector| self.levels(&[*point])[0].abs() < 1e-6 * (1.0 + point.norm_sq());
            chains = chains
                .iter()
                .flat_map(|chain| chain.split(|point| !is_root(point)))
                .filter(|part| part.len() > 1)
                .map(Vec::from)
                .collect();
        }
        if chains.is_empty() {
            return Err(if inside.contains(&true) && !self.is_thin {
                "This holds everywhere, so it asks nothing."
            } else {
                "No point that meets this was found."
            });
        }
        let within = Vec::from_iter((0..points.len()).filter(|&at| levels[at] < 0.0).map(|at| points[at]));
        self.chains = chains;
        self.is_convex = self.looks_convex(&within);
        for chain in &self.chains {
            for run in (0..chain.len() - 1).step_by(RUN).map(|first| &chain[first..chain.len().min(first + RUN + 1)]) {
                let centre = run[run.len() / 2];
                self.runs.push((
                    run.into(),
                    centre,
                    run.iter().map(|&point| (point - centre).norm()).fold(0.0, f64::max),
                ));
            }
        }
        Ok(())
    }

    /// Whether the middle of every chord between sampled points of the edge lies in the set. `within` are points inside it.
    fn looks_convex(&self, within: &[Vector]) -> bool {
        let edge = self.chains.concat();
        let sample = Vec::from_iter(edge.iter().step_by(edge.len().div_ceil(160)).copied());
        let (first, last) = (edge[0], edge[edge.len() - 1]);
        if self.is_thin {
            return self.chains.len() == 1
                && edge.iter().all(|&point| (on_segment([first, last], point) - point).norm() < 1e-9);
        }
        let Some(&inner) = within.get(within.len() / 2) else { return true };
        // On a straight edge the middle is inside or not by rounding, so it is moved inwards a little.
        let middle = |(a, b): (Vector, Vector)| (a + b) * 0.5 + (inner - (a + b) * 0.5) * 1e-7;
        let chords =
            sample.iter().enumerate().flat_map(|(at, &a)| sample[..at].iter().chain([&inner]).map(move |&b| (a, b)));
        self.holds(&Vec::from_iter(chords.map(middle))).into_iter().all(|is_inside| is_inside)
    }

    /// x − P(x).
    pub fn excess(&self, x: Vector) -> Vector {
        if !self.is_thin && self.holds(&[x])[0] { Vector::ZERO } else { x - self.foot(x) }
    }

    /// The nearest point of the edge.
    pub fn foot(&self, x: Vector) -> Vector {
        let mut reach = self.runs.iter().map(|(_, centre, _)| (*centre - x).norm()).fold(f64::INFINITY, f64::min);
        let mut best = [self.runs[0].1; 2];
        for (run, centre, radius) in &self.runs {
            for link in run.windows(2).take(if (*centre - x).norm() - radius <= reach { RUN } else { 0 }) {
                let distance = (on_segment([link[0], link[1]], x) - x).norm();
                if distance <= reach * (1.0 + 1e-15) {
                    (reach, best) = (distance, [link[0], link[1]]);
                }
            }
        }
        self.foot_near(best, x)
    }

    /// The point of the edge near `link` at which the way to `x` is at right angles to it or, if there is none, the link's nearest.
    pub fn foot_near(&self, link: [Vector; 2], x: Vector) -> Vector {
        let (rough, length) = (on_segment(link, x), (link[1] - link[0]).norm());
        let (jet, mut point) = (&mut self.functions().jet, rough);
        for _ in 0..8 {
            let ([g, gx, gy, gxx, gxy, gyy], Vector(dx, dy)) = (jet.at_point(point.array()), point - x);
            let (twist, by_x, by_y) = (dx * gy - dy * gx, gy + dx * gxy - dy * gxx, dx * gyy - gx - dy * gxy);
            let step = Vector(g * by_y - twist * gy, twist * gx - g * by_x) * (1.0 / (gx * by_y - gy * by_x));
            point = point - step;
            if step.norm() <= 1e-13 * (1.0 + point.norm()) {
                let is_near = (point - rough).norm() <= 3.0 * length || (point - x).norm() < (rough - x).norm();
                return if is_near && (point - x).norm() <= (rough - x).norm() + 0.02 * length { point } else { rough };
            }
        }
        rough
    }

    /// The point of the edge beside the one at this `share` of `link`, and the direction of the edge there.
    pub fn along(&self, [a, b]: [Vector; 2], share: f64) -> (Vector, Vector) {
        let (rough, jet) = (a + (b - a) * share, &mut self.functions().jet);
        let (mut point, mut tangent) = (rough, b - a);
        for _ in 0..4 {
            let [g, gx, gy, ..] = jet.at_point(point.array());
            (point, tangent) = (point - Vector(gx, gy) * (g / (gx * gx + gy * gy)), Vector(gx, gy).left());
        }
        let is_sound = (point - rough).norm() <= 0.05 * (b - a).norm() && tangent.unit().dot((b - a).unit()) > 0.9;
        if is_sound { (point, tangent) } else { (rough, b - a) }
    }

    /// Where along `link` the predicate, which is asked of a point and the edge's direction there, stops holding.
    pub fn turning_point(&self, link: [Vector; 2], holds: &dyn Fn(Vector, Vector) -> bool) -> Vector {
        let holds = |share: f64| {
            let (point, tangent) = self.along(link, share);
            holds(point, tangent)
        };
        self.along(link, bisect(0.0, 1.0, 48, &holds)).0
    }
}
