use std::sync::Arc;

use super::kinds::Entry;
use super::{Domain, Halfspace, Kernel, Point, increasing_root};
use crate::linalg::{axpy, dot, max_abs};

pub(super) const ENTRY: Entry = Entry {
    mirror_tex: r"\exp(z_{k+1})",
    norm_tex: r"\sum_j x_{k,j}\,\alpha_{k,j}^2",
    formula: "x log(x) - x",
    build: Some(|_| Arc::new(Entropy)),
    theta: None,
};

/// Caps x near 1e130, so that a diverging run reports finite numbers whose squares are finite.
const MAX_EXPONENT: f64 = 300.0;

/// ψ(x) = Σ x log x − x on x ≥ 0, whose Bregman distance is the Kullback-Leibler divergence.
///
/// It is not strongly convex, so steps use its local norm and stay where that norm holds.
#[derive(Debug, Clone, Copy)]
pub struct Entropy;

impl Kernel for Entropy {
    fn value(&self, x: &[f64]) -> f64 {
        x.iter().map(|&x| if x < 0.0 { f64::INFINITY } else { x * self.dual(x) - x }).sum()
    }

    fn dual(&self, x: f64) -> f64 {
        libm::log(x.max(f64::MIN_POSITIVE))
    }

    fn domain(&self) -> Domain {
        Domain::ORTHANT
    }

    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point) {
        axpy(-t, direction, &mut point.z);
        point.x.iter_mut().zip(&point.z).for_each(|(x, z)| *x = libm::exp(z.min(MAX_EXPONENT)));
    }

    fn exact_step(&self, point: &Point, cut: Halfspace) -> f64 {
        let guess = self.trusted(cut.gap / cut.dual_norm_sq, cut.normal);
        // With no negative entry in α, the most that any step can gain is ⟨α, x⟩.
        if cut.normal.iter().all(|&a| a >= 0.0) && dot(cut.normal, &point.x) <= cut.gap {
            return guess;
        }
        let progress = |t: f64| {
            (0..point.x.len()).fold((0.0, 0.0), |(value, slope), j| {
                let (a, x) = (cut.normal[j], point.x[j]);
                let change = change(x, point.z[j], -t * a);
                (value - a * change, slope + a * a * (x + change))
            })
        };
        increasing_root(cut.gap, guess, progress).unwrap_or(guess)
    }

    fn start(&self, dimension: usize) -> f64 {
        -libm::log(dimension as f64)
    }

    fn dual_norm_sq(&self, x: &[f64], direction: &[f64], _norm_sq: f64) -> f64 {
        x.iter().zip(direction).map(|(x, a)| x * a * a).sum()
    }

    fn trusted(&self, t: f64, direction: &[f64]) -> f64 {
        t.min(1.0 / max_abs(direction))
    }

    fn distance(&self, point: &Point, y: &[f64]) -> f64 {
        let term = |j: usize| {
            let (x, y) = (point.x[j], y[j]);
            let excess = (x - y) / y;
            if y <= 0.0 {
                if y == 0.0 { x } else { f64::INFINITY }
            } else if excess.abs() < 1e-4 {
                // The series of y·(e − log(1 + e)), where the direct form has no digits left.
                y * excess * excess * (0.5 - excess / 3.0 + excess * excess / 4.0)
            } else {
                y * (libm::log(y) - point.z[j].min(MAX_EXPONENT)) + (x - y)
            }
        };
        (0..y.len()).map(term).sum()
    }
}

/// exp(z + shift) − x for x = exp z, accurate for a small shift and for an x that has underflowed.
pub(super) fn change(x: f64, z: f64, shift: f64) -> f64 {
    if shift < 1.0 { x * libm::expm1(shift) } else { libm::exp(z + shift) - x }
}
