use super::{Continuum, Holder, direction};
use crate::kernel::increasing_root;
use crate::linalg::{axpy, dot, norm};
use crate::random::Random;
use crate::set::Simple;

/// The tangent half-spaces of an ellipsoid: f_ω(x) = ⟨ω, x − x̂⟩ − h(ω) for each unit ω, where h is
/// the ellipsoid's support function. Each is affine with a unit gradient, so β = L = 1.
#[derive(Debug, Clone)]
pub struct Ellipsoid {
    centre: Vec<f64>,
    /// The semi-axes over the longest one.
    shape: Vec<f64>,
    size: f64,
    /// The unit normal of the reflection that tilts the axes.
    mirror: Vec<f64>,
}

impl Ellipsoid {
    /// A randomly tilted ellipsoid whose semi-axes fall geometrically from `size` to `size / aspect`.
    pub fn new(centre: Vec<f64>, size: f64, aspect: f64, random: &mut Random) -> Self {
        let last = (centre.len() - 1) as f64;
        let shape = (0..centre.len()).map(|axis| libm::pow(aspect, -(axis as f64) / last)).collect();
        Self { mirror: direction(centre.len(), random), centre, shape, size }
    }

    /// Changes between the box's axes and the ellipsoid's, either way.
    fn reflect(&self, mut vector: Vec<f64>) -> Vec<f64> {
        axpy(-2.0 * dot(&self.mirror, &vector), &self.mirror, &mut vector);
        vector
    }

    /// ⟨ω, x̂⟩ + h(ω).
    fn offset(&self, normal: &[f64]) -> f64 {
        let mut stretched = self.reflect(normal.to_vec());
        stretched.iter_mut().zip(&self.shape).for_each(|(value, shape)| *value *= shape);
        dot(normal, &self.centre) + self.size * norm(&stretched)
    }
}

impl Continuum for Ellipsoid {
    fn planted(&self) -> &[f64] {
        &self.centre
    }

    fn holder(&self) -> Holder {
        Holder { order: 1.0, modulus: 1.0 }
    }

    fn value(&self, index: &[f64], x: &[f64], normal: &mut [f64]) -> f64 {
        normal.copy_from_slice(index);
        dot(index, x) - self.offset(index)
    }

    fn region(&self, index: &[f64]) -> Simple {
        Simple::Halfspace(index.to_vec(), self.offset(index))
    }

    /// The distance to the ellipsoid. With semi-axes a, the nearest point to y has the coordinates
    /// aⱼ²yⱼ/(aⱼ² + t), for the t that puts it on the surface.
    fn violation(&self, x: &[f64]) -> f64 {
        let y = self.reflect(x.iter().zip(&self.centre).map(|(x, centre)| x - centre).collect());
        // An ellipsoid below the rounding error of x is a point.
        if self.size < 1e-17 {
            return norm(&y);
        }
        let axes = || self.shape.iter().map(|shape| self.size * shape).zip(&y);
        // One over the point's gauge is nearly linear in t, which suits Newton's method.
        let inverse_gauge = |t: f64| {
            let terms = axes().map(|(a, y)| ((a * y / (a * a + t)).powi(2), a * a + t));
            let (sum, fall) = terms.fold((0.0, 0.0), |(sum, fall), (term, base)| (sum + term, fall + term / base));
            (1.0 / sum.sqrt(), fall / (sum * sum.sqrt()))
        };
        let (first, first_slope) = inverse_gauge(0.0);
        if first >= 1.0 {
            return 0.0;
        }
        let guess = (1.0 - first) / first_slope;
        let progress = |t: f64| {
            let (value, slope) = inverse_gauge(t);
            (value - first, slope)
        };
        let t = increasing_root(1.0 - first, guess, progress).unwrap_or(guess);
        axes().map(|(a, y)| (t * y / (a * a + t)).powi(2)).sum::<f64>().sqrt()
    }

    fn edge(&self, angle: f64) -> [f64; 2] {
        let (sin, cos) = libm::sincos(angle);
        let arm = self.reflect(vec![self.shape[0] * cos, self.shape[1] * sin]);
        [0, 1].map(|axis| self.centre[axis] + self.size * arm[axis])
    }
}
