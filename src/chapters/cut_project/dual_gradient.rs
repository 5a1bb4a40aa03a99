//! The fast dual proximal gradient method (equation 5.4 of Dai, Deng and Zhang): accelerated
//! proximal gradient ascent on the dual of min ψ(x) subject to Ax ∈ Q.
//!
//! ```text
//! x = shrink(Aᵀw, λ)
//! y⁺ = w − (Ax − P_Q(Ax − L·w)) / L
//! s⁺ = (1 + √(1 + 4s²)) / 2
//! w ← y⁺ + (s − 1)/s⁺ · (y⁺ − y)
//! ```
//!
//! L is ‖A‖², or else it starts small and is doubled until the step gains what its model promises.
//!
//! It needs a strongly convex ψ, and some x with Ax in Q (strictly inside, for an ℓ2 ball). It
//! then reaches the true minimiser.

use std::sync::Arc;

use super::{Noisy, Reference};
use crate::kernel::{Kernel, Point};
use crate::linalg::{Operator, axpy, distance_sq, norm, norm_sq, scale, shrink};
use crate::problem::Feasibility;
use crate::solvers::{Method, Progress};

/// Where backtracking starts.
const FIRST_CURVATURE: f64 = 1.0;

/// The method's state. [`Reference`] also runs it, to find the least ψ.
#[derive(Clone)]
pub(super) struct Ascent {
    problem: Noisy,
    restarts: bool,
    /// L. While it is below ‖A‖², every step is tested.
    curvature: f64,
    rows: Arc<[usize]>,
    /// y.
    multiplier: Vec<f64>,
    /// w.
    extrapolated: Vec<f64>,
    /// y⁺, worked out ahead because its distance from w is the stop rule.
    next: Vec<f64>,
    /// s.
    momentum: f64,
    point: Point,
    /// Ax.
    image: Vec<f64>,
    /// Aᵀw, or Aᵀ(y⁺ − w) after a test.
    adjoint: Vec<f64>,
}

impl Ascent {
    pub fn new(problem: Noisy, restarts: bool, curvature: f64) -> Self {
        let (rows, cols) = (problem.split().centres().len(), problem.split().dimension());
        let mut ascent = Self {
            restarts,
            curvature,
            rows: (0..rows).collect(),
            multiplier: vec![0.0; rows],
            extrapolated: vec![0.0; rows],
            next: vec![0.0; rows],
            momentum: 1.0,
            point: Point::start(&problem.kernel(), cols),
            image: vec![0.0; rows],
            adjoint: vec![0.0; cols],
            problem,
        };
        ascent.look_ahead();
        ascent
    }

    pub fn step(&mut self) {
        let moves = self.next.iter().zip(&self.extrapolated).zip(&self.multiplier);
        if self.restarts && moves.map(|((next, w), y)| (next - w) * (next - y)).sum::<f64>() < 0.0 {
            self.momentum = 1.0;
        }
        let momentum = 0.5 * (1.0 + (1.0 + 4.0 * self.momentum * self.momentum).sqrt());
        let weight = (self.momentum - 1.0) / momentum;
        for ((w, y), &next) in self.extrapolated.iter_mut().zip(&mut self.multiplier).zip(&self.next) {
            (*w, *y) = (next + weight * (next - *y), next);
        }
        self.momentum = momentum;
        self.look_ahead();
    }

    /// x and y⁺ from w.
    fn look_ahead(&mut self) {
        let a = self.problem.split().matrix();
        a.combine_rows(&self.rows, &self.extrapolated, &mut self.adjoint);
        self.point.z.fill(0.0);
        self.problem.kernel().mirror_step(-1.0, &self.adjoint, &mut self.point);
        a.dot_rows(&self.rows, &self.point.x, Some(&self.point.support), &mut self.image);
        self.propose();
        while self.curvature < self.problem.lipschitz() && self.overshoots() {
            self.curvature *= 2.0;
            self.propose();
        }
    }

    /// y⁺ for the present L.
    fn propose(&mut self) {
        // With v = Ax − L·w, the rule for y⁺ is −(v − P_Q(v))/L.
        self.next.copy_from_slice(&self.image);
        axpy(-self.curvature, &self.extrapolated, &mut self.next);
        self.problem.keep_excess(&mut self.next);
        scale(-1.0 / self.curvature, &mut self.next);
    }

    /// Whether F(y) = ½‖shrink(Aᵀy)‖² rises above its tangent at w by more than ½L‖y⁺ − w‖² at y⁺.
    fn overshoots(&mut self) -> bool {
        let step = Vec::from_iter(self.next.iter().zip(&self.extrapolated).map(|(next, w)| next - w));
        self.problem.split().matrix().combine_rows(&self.rows, &step, &mut self.adjoint);
        let lambda = self.problem.kernel().lambda;
        // The difference of two values of F would be lost in rounding, long before the run ends.
        let rise = |(&z, &change): (&f64, &f64)| {
            let (x, moved) = (shrink(z, lambda), shrink(z + change, lambda));
            if x * moved > 0.0 { 0.5 * change * change } else { 0.5 * (moved * moved - x * x) - x * change }
        };
        self.point.z.iter().zip(&self.adjoint).map(rise).sum::<f64>() > 0.5 * self.curvature * norm_sq(&step)
    }

    /// ‖Ax − P_Q(Ax − L·w)‖/‖b‖, which is zero only at the minimiser. Feasibility is not enough.
    pub fn defect(&self) -> f64 {
        self.curvature * distance_sq(&self.next, &self.extrapolated).sqrt() / self.problem.scale()
    }

    /// The dual function at y⁺, which is never above the least ψ.
    pub fn lower_bound(&self) -> f64 {
        let mut x = vec![0.0; self.adjoint.len()];
        self.problem.split().matrix().apply_adjoint(&self.next, &mut x);
        x.iter_mut().for_each(|z| *z = shrink(*z, self.problem.kernel().lambda));
        self.problem.least_product(&self.next) - 0.5 * norm_sq(&x)
    }
}

/// A run of the method. It stops once the optimality conditions hold to the tolerance.
#[derive(Clone)]
pub struct DualGradient {
    ascent: Ascent,
    reference: Arc<Reference>,
    backtracks: bool,
}

impl DualGradient {
    /// The method at y = 0. With `restarts`, which the paper does not use, the momentum is dropped
    /// whenever it points against the gradient.
    pub fn new(reference: Arc<Reference>, restarts: bool) -> Self {
        let problem = reference.problem();
        Self { ascent: Ascent::new(problem.clone(), restarts, problem.lipschitz()), reference, backtracks: false }
    }

    /// The same with backtracking, which is the paper's default: L starts at 1, and doubles while a step is too long.
    pub fn backtracking(reference: Arc<Reference>, restarts: bool) -> Self {
        Self {
            ascent: Ascent::new(reference.problem().clone(), restarts, FIRST_CURVATURE),
            reference,
            backtracks: true,
        }
    }
}

impl Method for DualGradient {
    fn step(&mut self) {
        self.ascent.step();
    }

    fn x(&self) -> &[f64] {
        &self.ascent.point.x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        let problem = self.reference.problem();
        match metric {
            "residual" => self.measure("absolute_residual").map(|distance| distance / self.reference.problem().scale()),
            "absolute_residual" => {
                let mut excess = self.ascent.image.clone();
                problem.keep_excess(&mut excess);
                Some(norm(&excess))
            }
            "stepsize" => Some(problem.lipschitz() / self.ascent.curvature),
            _ => self.reference.measure(metric, self.x()),
        }
    }

    fn verdict(&mut self, tolerance: f64, _thorough: bool) -> Progress {
        match self.ascent.defect() {
            defect if !defect.is_finite() => Progress::Diverged,
            defect if tolerance > 0.0 && defect <= tolerance => Progress::Converged,
            _ => Progress::Continue,
        }
    }

    fn steps_per_pass(&self) -> f64 {
        // A pass is a product with A and one with Aᵀ, and the test takes a third.
        if self.backtracks { 2.0 / 3.0 } else { 1.0 }
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        self.reference.footprint()
    }
}
