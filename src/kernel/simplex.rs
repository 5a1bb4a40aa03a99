use std::sync::Arc;

use super::entropy::change;
use super::kinds::Entry;
use super::{Domain, Entropy, Halfspace, Kernel, Point, increasing_root};
use crate::linalg::{axpy, dot};

pub(super) const ENTRY: Entry = Entry {
    mirror_tex: r"\operatorname{softmax}(z_{k+1})",
    norm_tex: r"\operatorname{Var}_{x_k}(\alpha_k)",
    formula: super::entropy::ENTRY.formula,
    build: Some(|_| Arc::new(Simplex)),
    theta: None,
};

/// KL on the simplex: the [`Entropy`] restricted to Σx = 1. Its mirror map is the softmax.
#[derive(Debug, Clone, Copy)]
pub struct Simplex;

impl Kernel for Simplex {
    fn value(&self, x: &[f64]) -> f64 {
        Entropy.value(x)
    }

    fn dual(&self, x: f64) -> f64 {
        Entropy.dual(x)
    }

    fn domain(&self) -> Domain {
        Domain::SIMPLEX
    }

    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point) {
        axpy(-t, direction, &mut point.z);
        let top = point.z.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        point.x.iter_mut().zip(&point.z).for_each(|(x, z)| *x = libm::exp(z - top));
        let total: f64 = point.x.iter().sum();
        // The softmax ignores a shift of z. Choosing z = log x keeps z from drifting.
        let log_total = libm::log(total);
        for (x, z) in point.x.iter_mut().zip(&mut point.z) {
            *x /= total;
            *z = (*z - top) - log_total;
        }
    }

    fn exact_step(&self, point: &Point, cut: Halfspace) -> f64 {
        let guess = self.trusted(cut.gap / cut.dual_norm_sq, cut.normal);
        let mean = dot(cut.normal, &point.x);
        // The most that any step can gain is at the vertex where α is least.
        if cut.normal.iter().all(|a| mean - a <= cut.gap) {
            return guess;
        }
        let progress = |t: f64| {
            let (mut total, mut first, mut second) = (1.0, 0.0, 0.0);
            for ((a, &x), &z) in cut.normal.iter().zip(&point.x).zip(&point.z) {
                let centred = a - mean;
                let change = change(x, z, -t * centred);
                total += change;
                first -= centred * change;
                second += centred * centred * (x + change);
            }
            let value = first / total;
            (if total.is_finite() { value } else { f64::INFINITY }, second / total - value * value)
        };
        increasing_root(cut.gap, guess, progress).unwrap_or(guess)
    }

    fn start(&self, dimension: usize) -> f64 {
        Entropy.start(dimension)
    }

    fn dual_norm_sq(&self, x: &[f64], direction: &[f64], _norm_sq: f64) -> f64 {
        let mean = dot(x, direction);
        x.iter().zip(direction).map(|(x, a)| x * (a - mean) * (a - mean)).sum()
    }

    fn trusted(&self, t: f64, direction: &[f64]) -> f64 {
        Entropy.trusted(t, direction)
    }

    fn distance(&self, point: &Point, y: &[f64]) -> f64 {
        let on_simplex = (y.iter().sum::<f64>() - 1.0).abs() < 1e-9;
        if on_simplex { Entropy.distance(point, y) } else { f64::INFINITY }
    }
}
