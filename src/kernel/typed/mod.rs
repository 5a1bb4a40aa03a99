//! The kernel ψ(x) = Σ θ(xⱼ) for a θ that is typed as a formula.
//!
//! As for the built-in sums, steps use the norm at x, and go no more than half way to a steep edge of the domain.

mod interval;
mod mirror;
mod survey;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mirror::Mirror;
pub(crate) use survey::Survey;

use super::{Domain, Halfspace, Kernel, Point, root_within};
use crate::formula::Evaluator;

/// The buffers of one run. No result depends on what they held before.
struct Work {
    value: Evaluator<1, 1>,
    mirror: Mirror,
    curvature: Curvature,
    /// The point that the exact step is trying.
    trial: [Vec<f64>; 2],
}

/// θ″ at the last point that was asked about, which a step asks about several times.
struct Curvature {
    evaluator: Evaluator<1, 1>,
    usual: f64,
    x: Vec<f64>,
    values: Vec<f64>,
}

impl Curvature {
    fn at(&mut self, x: &[f64]) -> &[f64] {
        if self.x != x {
            x.clone_into(&mut self.x);
            self.values.clear();
            self.values.extend(
                self.evaluator.at([x])[0]
                    .iter()
                    .map(|&own| if own > 0.0 && own < f64::INFINITY { own } else { self.usual }),
            );
        }
        &self.values
    }
}

pub(crate) struct TypedKernel {
    survey: Arc<Survey>,
    work: Mutex<Work>,
}

impl TypedKernel {
    pub fn new(survey: Arc<Survey>) -> Self {
        let curvature = Curvature {
            evaluator: survey.curvature.clone(),
            usual: survey.usual_curvature,
            x: Vec::new(),
            values: Vec::new(),
        };
        let work =
            Work { value: survey.value.clone(), mirror: Mirror::new(&survey), curvature, trial: Default::default() };
        Self { survey, work: Mutex::new(work) }
    }

    fn work(&self) -> MutexGuard<'_, Work> {
        self.work.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn clipped(&self, x: f64) -> f64 {
        let pieces = &self.survey.pieces;
        x.clamp(pieces[0].ends[0], pieces[pieces.len() - 1].ends[1])
    }

    fn holds(&self, x: &[f64]) -> bool {
        x.iter().all(|x| (self.survey.domain.lower..=self.survey.domain.upper).contains(x))
    }

    /// Whether `x` is at a kink or an edge, where it stays while z moves a little.
    fn is_held(&self, x: f64) -> bool {
        self.survey.pieces.iter().fold(false, |is_held, piece| is_held | (x == piece.ends[0]) | (x == piece.ends[1]))
    }

    fn move_dual(&self, t: f64, direction: &[f64], z: &mut [f64]) {
        let [lower, upper] = self.survey.dual_ends;
        z.iter_mut().zip(direction).for_each(|(z, a)| *z = (*z - t * a).clamp(lower, upper));
    }

    /// How fast ⟨`normal`, x⟩ falls along the dual step.
    fn pace(&self, x: &[f64], curvatures: &[f64], normal: &[f64]) -> f64 {
        (0..x.len()).map(|j| if self.is_held(x[j]) { 0.0 } else { normal[j] * normal[j] / curvatures[j] }).sum()
    }

    /// Where θ′ is bounded, as that of sqrt(1 + x^2) is, z also goes no more than half way to the bound.
    fn trusted_for(&self, x: &[f64], z: &[f64], t: f64, direction: &[f64]) -> f64 {
        let Survey { steep_edges: [lower, upper], dual_ends, .. } = *self.survey;
        let bound = |side: usize, edge: f64| {
            if edge.is_infinite() && dual_ends[side].abs() < 1e20 { dual_ends[side] } else { f64::INFINITY }
        };
        let bounds = [bound(0, lower), bound(1, upper)];
        if [lower, upper, bounds[0], bounds[1]].iter().all(|end| end.is_infinite()) {
            return t;
        }
        let mut work = self.work();
        let curvatures = work.curvature.at(x);
        let longest = |j: usize| {
            let room = ((x[j] - lower).min(upper - x[j]) * curvatures[j])
                .min((bounds[usize::from(direction[j] < 0.0)] - z[j]).abs());
            0.5 * room / direction[j].abs()
        };
        (0..x.len()).map(longest).fold(t, f64::min)
    }
}

impl Kernel for TypedKernel {
    fn value(&self, x: &[f64]) -> f64 {
        let clipped = Vec::from_iter(x.iter().map(|&x| self.clipped(x)));
        if self.holds(x) { self.work().value.at([&clipped])[0].iter().sum() } else { f64::INFINITY }
    }

    fn dual(&self, x: f64) -> f64 {
        let (x, Survey { pieces, dual_ends, .. }) = (self.clipped(x), &*self.survey);
        let below = pieces.iter().find(|piece| x == piece.ends[1]).map(|piece| piece.slopes[1]);
        match (below, pieces.iter().find(|piece| x == piece.ends[0]).map(|piece| piece.slopes[0])) {
            (None, None) => self.work().mirror.slopes.at_point([x])[0],
            (below, above) => 0.0_f64.max(below.unwrap_or(dual_ends[0])).min(above.unwrap_or(dual_ends[1])),
        }
    }

    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point) {
        self.move_dual(t, direction, &mut point.z);
        self.work().mirror.map(&self.survey, &point.z, &mut point.x);
    }

    fn exact_step(&self, Point { x, z, .. }: &Point, Halfspace { normal, dual_norm_sq, gap }: Halfspace) -> f64 {
        let (pace, rounding) = {
            let mut work = self.work();
            let curvatures = work.curvature.at(x);
            let size = |j: usize| normal[j] * (x[j].abs() + z[j].abs() / curvatures[j]);
            let rounding_sq: f64 = (0..x.len()).filter(|&j| !self.is_held(x[j])).map(|j| size(j) * size(j)).sum();
            (self.pace(x, curvatures, normal), 2.0 * f64::EPSILON * rounding_sq.sqrt())
        };
        let guess = self.trusted_for(x, z, gap / if pace > 1e-6 * dual_norm_sq { pace } else { dual_norm_sq }, normal);
        let Work { mirror, curvature, trial: [trial_x, trial_z], .. } = &mut *self.work();
        trial_x.clone_from(x);
        let progress = |t: f64| {
            trial_z.clone_from(z);
            self.move_dual(t, normal, trial_z);
            mirror.map(&self.survey, trial_z, trial_x);
            match (0..x.len()).map(|j| normal[j] * (x[j] - trial_x[j])).sum() {
                // Beside a pole of the mirror map Newton's step is tiny, and would pass for convergence.
                value if value > 1e6 * (gap + rounding) => (f64::INFINITY, f64::INFINITY),
                value => (value, self.pace(trial_x, curvature.at(trial_x), normal)),
            }
        };
        root_within(rounding.max(1e-13 * gap), gap, guess, progress).unwrap_or(guess)
    }

    fn start(&self, _dimension: usize) -> f64 {
        self.survey.start
    }

    fn domain(&self) -> Domain {
        self.survey.domain
    }

    fn has_unit_modulus(&self) -> bool {
        false
    }

    fn inverse_modulus(&self, x: &[f64]) -> f64 {
        self.work().curvature.at(x).iter().map(|curvature| 1.0 / curvature).fold(0.0, f64::max)
    }

    fn dual_norm_sq(&self, x: &[f64], direction: &[f64], _norm_sq: f64) -> f64 {
        direction.iter().zip(self.work().curvature.at(x)).map(|(a, curvature)| a * a / curvature).sum()
    }

    fn trusted_at(&self, point: &Point, t: f64, direction: &[f64]) -> f64 {
        self.trusted_for(&point.x, &point.z, t, direction)
    }

    fn distance(&self, Point { x, z, .. }: &Point, y: &[f64]) -> f64 {
        if !self.holds(y) {
            return f64::INFINITY;
        }
        let (y, mut work) = (Vec::from_iter(y.iter().map(|&y| self.clipped(y))), self.work());
        let [at_x, at_y] = [x, &y].map(|point| work.value.at([point])[0].clone());
        let between = Vec::from_iter(x.iter().zip(&y).map(|(x, y)| x + (y - x) / 3.0));
        let curvatures = work.curvature.at(&between);
        let term = |j: usize| {
            let (change, piece) =
                (y[j] - x[j], self.survey.pieces.iter().find(|piece| piece.ends[0] < x[j] && x[j] < piece.ends[1]));
            let span =
                piece.map_or(0.0, |piece| (x[j] - piece.ends[0]).min(piece.ends[1] - x[j]).min(x[j].abs().max(1.0)));
            // The definition cancels near x. One-point quadrature of Taylor's remainder is good to six digits there.
            if change.abs() < 1e-3 * span {
                0.5 * change * change * curvatures[j]
            } else {
                at_y[j] - at_x[j] - z[j] * change
            }
        };
        (0..y.len()).map(term).sum()
    }
}
