use std::sync::Arc;

use super::kinds::Entry;
use super::{Domain, Halfspace, Kernel, Point, increasing_root};
use crate::linalg::{distance_sq, norm_sq, shrink_progress, shrink_step};

pub(super) const ENTRY: Entry = Entry {
    mirror_tex: r"\operatorname{shrink}_\lambda(z_{k+1})",
    norm_tex: r"\|\alpha_k\|^2",
    formula: "λ |x| + x^2/2",
    build: Some(|lambda| Arc::new(ElasticNet { lambda })),
    theta: None,
};

/// ψ(x) = λ‖x‖₁ + ½‖x‖². Its mirror map is soft shrinkage, so a coordinate stays at zero while
/// its dual lies in the dead zone [−λ, λ].
#[derive(Debug, Clone, Copy)]
pub struct ElasticNet {
    /// The weight λ ≥ 0 of the ℓ1 term.
    pub lambda: f64,
}

impl Kernel for ElasticNet {
    fn value(&self, x: &[f64]) -> f64 {
        self.lambda * x.iter().map(|value| value.abs()).sum::<f64>() + 0.5 * norm_sq(x)
    }

    fn dual(&self, x: f64) -> f64 {
        if x == 0.0 { 0.0 } else { x + self.lambda.copysign(x) }
    }

    fn domain(&self) -> Domain {
        Domain::EVERYWHERE
    }

    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point) {
        shrink_step(self.lambda, t, direction, &mut point.z, &mut point.x, &mut point.support);
    }

    /// The progress along the cut's normal is piecewise linear in t, so Newton's method is exact
    /// once it is on the right piece, and nothing needs sorting. It starts from the answer for
    /// an unchanged support, which near a solution is right at once.
    fn exact_step(&self, point: &Point, cut: Halfspace) -> f64 {
        let on_support =
            |(indices, _): (&[u32], _)| indices.iter().map(|&j| cut.normal[j as usize] * cut.normal[j as usize]).sum();
        let slope: f64 = point.support.entries().map_or(0.0, on_support);
        let guess = cut.gap / if slope > 1e-6 * cut.dual_norm_sq { slope } else { cut.dual_norm_sq };
        increasing_root(cut.gap, guess, |t| shrink_progress(self.lambda, t, cut.normal, &point.z)).unwrap_or(guess)
    }

    fn distance(&self, point: &Point, y: &[f64]) -> f64 {
        // Each term is nonnegative, and exactly zero where x and y share a sign.
        let kinks = point.z.iter().zip(y).map(|(z, y)| self.lambda * y.abs() - z.clamp(-self.lambda, self.lambda) * y);
        0.5 * distance_sq(&point.x, y) + kinks.sum::<f64>()
    }
}
