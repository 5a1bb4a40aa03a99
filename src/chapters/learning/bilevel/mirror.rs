//! The outer step. With ψ(x) = ½xᵀHx for a diagonal H, the mirror step shrinks each coordinate:
//!
//! ```text
//! xᵢ ← S(xᵢ − γwᵢ/Hᵢ)    with threshold γα/Hᵢ
//! ```
//!
//! A [`Constraint`] then brings the result back into the set 𝒳.

use super::Constraint;
use crate::linalg::{distance_sq, shrink};

/// The moving average's factor.
const MEMORY: f64 = 0.99;

/// Keeps H positive. Hyper-cleaning's gradients are about 1/N or less, so it must be far below that.
const EPSILON: f64 = 1e-12;

/// How the outer step measures distance and treats the ℓ1 term.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MirrorMap {
    /// H = √(moving average of w²) + ε.
    Adaptive,
    /// H = I, which gives a proximal gradient step.
    Euclidean,
    /// The baselines' plain step, x ← x − γ(w + α sign x).
    Subgradient,
}

/// The outer step, with what it remembers.
#[derive(Debug, Clone)]
pub struct Mirror {
    map: MirrorMap,
    rate: f64,
    penalty: f64,
    pub(super) constraint: Constraint,
    squares: Vec<f64>,
}

impl Mirror {
    /// With stepsize γ = `rate`, for the term α‖x‖₁ with α = `penalty`.
    pub fn new(map: MirrorMap, rate: f64, penalty: f64) -> Self {
        Self { map, rate, penalty, constraint: Constraint::Free, squares: Vec::new() }
    }

    /// Moves `x`. Returns the norm of the gradient mapping H(x − x⁺)/γ, which is ‖w‖ with no penalty and no constraint.
    pub fn step(&mut self, w: &[f64], x: &mut [f64]) -> f64 {
        self.squares.resize(x.len(), 0.0);
        let (mut next, mut steps) = (Vec::with_capacity(x.len()), Vec::with_capacity(x.len()));
        for ((&x, w), square) in x.iter().zip(w).zip(&mut self.squares) {
            let mut step = self.rate;
            if self.map == MirrorMap::Adaptive {
                *square = MEMORY * *square + (1.0 - MEMORY) * w * w;
                step /= square.sqrt() + EPSILON;
            }
            let (moved, threshold) = (x - step * w, step * self.penalty);
            steps.push(step);
            next.push(match self.map {
                // The hypergradient has overflowed, and `shrink` would panic.
                _ if !threshold.is_finite() => f64::NAN,
                MirrorMap::Subgradient if x == 0.0 => moved,
                MirrorMap::Subgradient => moved - threshold.copysign(x),
                _ => shrink(moved, threshold),
            });
        }
        self.constraint.project(&mut next, &steps);
        let slopes =
            x.iter_mut().zip(next).zip(steps).map(|((x, next), step)| (std::mem::replace(x, next) - next) / step);
        slopes.map(|slope| slope * slope).sum::<f64>().sqrt()
    }

    /// The paper's ‖𝒢‖ = ‖x − x⁺‖/γ, where x⁺ is the mirror step on the true `gradient`. A subgradient
    /// step never rests, so it is measured by the Euclidean mirror step.
    pub(super) fn stationarity(&self, gradient: &[f64], x: &[f64]) -> f64 {
        let map = if self.map == MirrorMap::Subgradient { MirrorMap::Euclidean } else { self.map };
        let mut next = x.to_vec();
        Self { map, ..self.clone() }.step(gradient, &mut next);
        distance_sq(x, &next).sqrt() / self.rate
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{dot, norm};
    use crate::random::Random;

    /// The subproblem is convex, so a point of the set solves it if no move towards another lowers it.
    #[test]
    fn the_constrained_step_solves_its_subproblem() {
        let mut random = Random::new(1);
        for case in 0..400 {
            let (gamma, alpha, radius) =
                (random.uniform(0.05, 1.0), random.uniform(0.0, 0.5), random.uniform(0.05, 0.8));
            let is_ball = case % 2 == 0;
            let size = |x: &[f64]| if is_ball { norm(x) } else { x.iter().fold(0.0, |most, x| x.abs().max(most)) };
            let mut draw = |scale: f64| -> Vec<f64> {
                let x = random.normals(5);
                x.iter().map(|own| own * scale / size(&x)).collect()
            };
            // Gradients of very different sizes, so that H is far from a multiple of I.
            let w: Vec<f64> = draw(3.0).iter().zip([1.0, 1.0, 0.1, 1e-3, 1e-6]).map(|(w, scale)| w * scale).collect();
            let (start, mut mirror) = (draw(0.9 * radius), Mirror::new(MirrorMap::Adaptive, gamma, alpha));
            mirror.constraint = if is_ball { Constraint::Ball(radius) } else { Constraint::Box(radius) };
            let mut x = start.clone();
            mirror.step(&w, &mut x);

            let objective = |x: &[f64]| {
                let term = |i: usize| alpha * x[i].abs() + 0.1 * w[i].abs() * (x[i] - start[i]).powi(2) / (2.0 * gamma);
                dot(&w, x) + (0..5).map(term).sum::<f64>()
            };
            assert!(size(&x) <= radius * (1.0 + 1e-12), "case {case} leaves the set");
            for _ in 0..200 {
                let near: Vec<f64> = x.iter().zip(draw(1e-3 * radius)).map(|(x, move_by)| x + move_by).collect();
                let inside: Vec<f64> = match is_ball {
                    true => near.iter().map(|own| own * (radius / norm(&near)).min(1.0)).collect(),
                    false => near.iter().map(|own| own.clamp(-radius, radius)).collect(),
                };
                assert!(objective(&inside) >= objective(&x) - 1e-11, "case {case} can be bettered");
            }
        }
    }
}
