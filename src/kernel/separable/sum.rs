use std::sync::Arc;

use super::Separable;
use crate::kernel::root::root_within;
use crate::kernel::{Domain, Halfspace, Kernel, Point};

/// ψ(x) = Σ θ(xⱼ), with every coordinate kept in one interval.
///
/// Like the entropy it need not be strongly convex, so steps use its local norm. They stay where
/// that norm holds by moving no coordinate more than half way to the edge of θ's domain.
#[derive(Clone)]
pub struct SeparableKernel {
    theta: Arc<dyn Separable>,
    /// The interval on which θ is taken to be smooth.
    domain: Domain,
    /// The part of it that x is kept in, and θ′ at its two ends.
    ends: [f64; 2],
    slopes: [f64; 2],
}

impl SeparableKernel {
    /// The kernel on all of θ's domain.
    pub fn on_domain(theta: Arc<dyn Separable>) -> Self {
        // θ′ and θ″ must stay finite. A run that reaches FAR is reported as diverged.
        const FAR: f64 = 1e30;
        let domain = theta.domain();
        let margin = |edge: f64| (1e-15 * edge.abs()).max(1e-100);
        let [lower, upper] = [domain.lower.max(-FAR), domain.upper.min(FAR)];
        Self::within(theta, domain, [lower + margin(lower), upper - margin(upper)])
    }

    /// The kernel on a box, which must lie strictly inside (0, 1)ⁿ.
    pub fn new(theta: Arc<dyn Separable>, [lower, upper]: [f64; 2]) -> Self {
        assert!(0.0 < lower && lower < upper && upper < 1.0);
        Self::within(theta, Domain::between(0.0, 1.0), [lower, upper])
    }

    fn within(theta: Arc<dyn Separable>, domain: Domain, ends: [f64; 2]) -> Self {
        Self { slopes: ends.map(|end| theta.slope(end)), theta, domain, ends }
    }

    /// σ, the modulus of strong convexity: the least θ″ on the box.
    pub fn modulus(&self) -> f64 {
        self.curvature(self.theta.flattest())
    }

    /// x ← the minimiser over the box of `stepsize`·⟨`direction`, ·⟩ + D(·, x).
    pub fn project(&self, stepsize: f64, direction: &[f64], x: &mut [f64]) {
        for (x, direction) in x.iter_mut().zip(direction) {
            *x = self.primal(self.theta.slope(*x) - stepsize * direction);
        }
    }

    /// The Bregman distance D(y, x) = ψ(y) − ψ(x) − ⟨∇ψ(x), y − x⟩.
    pub fn distance(&self, y: &[f64], x: &[f64]) -> f64 {
        y.iter().zip(x).map(|(&y, &x)| self.divergence(y, x)).sum()
    }

    fn divergence(&self, y: f64, x: f64) -> f64 {
        let change = y - x;
        if change.abs() < 1e-3 * self.span(x) {
            // The definition cancels here. One-point quadrature of Taylor's remainder is good to six digits.
            0.5 * change * change * self.theta.curvature(x + change / 3.0)
        } else {
            self.theta.value(y) - self.theta.value(x) - self.theta.slope(x) * change
        }
    }

    /// The distance from `x` to the edge of the domain.
    fn room(&self, x: f64) -> f64 {
        (x - self.domain.lower).min(self.domain.upper - x)
    }

    /// The distance over which θ″ is taken to change little near `x`.
    fn span(&self, x: f64) -> f64 {
        self.room(x).min(x.abs().max(1.0))
    }

    pub(crate) fn clipped(&self, x: f64) -> f64 {
        x.clamp(self.ends[0], self.ends[1])
    }

    fn curvature(&self, x: f64) -> f64 {
        self.theta.curvature(self.clipped(x))
    }

    /// Clipping the slope first keeps it in the range of θ′, which may be only a half-line.
    fn primal(&self, z: f64) -> f64 {
        self.clipped(self.theta.with_slope(z.clamp(self.slopes[0], self.slopes[1])))
    }

    fn holds(&self, x: &[f64]) -> bool {
        x.iter().all(|&x| self.room(x) >= 0.0)
    }
}

impl Kernel for SeparableKernel {
    fn value(&self, x: &[f64]) -> f64 {
        if self.holds(x) { x.iter().map(|&x| self.theta.value(self.clipped(x))).sum() } else { f64::INFINITY }
    }

    fn dual(&self, x: f64) -> f64 {
        self.theta.slope(self.clipped(x))
    }

    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point) {
        for ((z, x), direction) in point.z.iter_mut().zip(&mut point.x).zip(direction) {
            *z = (*z - t * direction).clamp(self.slopes[0], self.slopes[1]);
            *x = self.primal(*z);
        }
    }

    fn exact_step(&self, point: &Point, cut: Halfspace) -> f64 {
        let guess = self.trusted_at(point, cut.gap / cut.dual_norm_sq, cut.normal);
        let progress = |t: f64| {
            let (value, slope) = (0..point.x.len()).fold((0.0, 0.0), |(value, slope), j| {
                let (a, x) = (cut.normal[j], point.x[j]);
                let mut fall = t * a / self.curvature(x);
                // Subtracting two nearby points would lose the digits that the midpoint rule keeps.
                fall = match fall.abs() < 1e-5 * self.span(x) {
                    true => t * a / self.curvature(x - 0.5 * fall),
                    false => x - self.primal(point.z[j] - t * a),
                };
                (value + a * fall, slope + a * a / self.curvature(x - fall))
            });
            // Beside a pole of (θ′)⁻¹, as Burg's has, Newton's step is tiny and would pass for convergence.
            if value > 1e6 * cut.gap { (f64::INFINITY, f64::INFINITY) } else { (value, slope) }
        };
        root_within(1e-9 * cut.gap, cut.gap, guess, progress).unwrap_or(guess)
    }

    /// The minimiser of θ, or 1 where it falls for ever.
    fn start(&self, _dimension: usize) -> f64 {
        if self.slopes[1] > 0.0 { 0.0 } else { self.dual(1.0) }
    }

    fn domain(&self) -> Domain {
        self.domain
    }

    fn dual_norm_sq(&self, x: &[f64], direction: &[f64], _norm_sq: f64) -> f64 {
        x.iter().zip(direction).map(|(&x, a)| a * a / self.curvature(x)).sum()
    }

    fn inverse_modulus(&self, x: &[f64]) -> f64 {
        x.iter().map(|&x| 1.0 / self.curvature(x)).fold(0.0, f64::max)
    }

    fn trusted_at(&self, point: &Point, t: f64, direction: &[f64]) -> f64 {
        let longest = |(&x, a): (&f64, &f64)| 0.5 * self.room(self.clipped(x)) * self.curvature(x) / a.abs();
        point.x.iter().zip(direction).map(longest).fold(t, f64::min)
    }

    fn distance(&self, point: &Point, y: &[f64]) -> f64 {
        let term = |(&y, &x): (&f64, &f64)| self.divergence(self.clipped(y), self.clipped(x));
        if self.holds(y) { y.iter().zip(&point.x).map(term).sum() } else { f64::INFINITY }
    }
}
