use super::{Continuum, Holder, distance, on_circle};
use crate::linalg::{dot, norm, scale};
use crate::set::Simple;

/// κ: how far a market moves prices. Below 1, so that they stay positive.
const SWING: f64 = 0.8;

/// A plan x of n activities must be efficient in every market ω, a unit vector. There activity j
/// earns 1 − κωⱼ and costs 1 + κωⱼ, beside a fixed income and a fixed cost of n, so the efficiency is
///
/// ```text
/// E_ω(x) = (n + Σ (1 − κωⱼ)xⱼ) / (n + Σ (1 + κωⱼ)xⱼ)
/// ```
///
/// The constraint is f_ω = target − E_ω ≤ 0, where the target is the least efficiency of any plan
/// within the slack of the benchmark x̂. A ratio of affine functions is quasi-convex but not convex.
#[derive(Debug, Clone)]
pub struct Efficiency {
    benchmark: Vec<f64>,
    slack: f64,
}

impl Efficiency {
    /// The model whose feasible set is the ball of radius `slack` < 1 about `benchmark`.
    pub fn new(benchmark: Vec<f64>, slack: f64) -> Self {
        Self { benchmark, slack }
    }

    /// The greatest exposure q in the ball. The level set ⟨ω − q·1, x⟩ = q·n touches the ball
    /// there, which is a quadratic equation in the rise of q from the benchmark's.
    fn greatest_exposure(&self, market: &[f64]) -> f64 {
        let (own, volume) = (exposure(market, &self.benchmark), volume(&self.benchmark));
        let (tilt, slack_sq) = (tilt(market, own), self.slack * self.slack);
        let square = volume * volume - slack_sq * market.len() as f64;
        let half_linear = slack_sq * tilt.iter().sum::<f64>();
        own + ((half_linear * half_linear + square * slack_sq * dot(&tilt, &tilt)).sqrt() - half_linear) / square
    }
}

/// n + Σxⱼ.
fn volume(x: &[f64]) -> f64 {
    x.len() as f64 + x.iter().sum::<f64>()
}

/// q = ⟨ω, x⟩/(n + Σxⱼ). The efficiency is (1 − κq)/(1 + κq), which falls as q rises.
fn exposure(market: &[f64], x: &[f64]) -> f64 {
    dot(market, x) / volume(x)
}

/// ω − q·1, the direction in which q rises.
fn tilt(market: &[f64], exposure: f64) -> Vec<f64> {
    market.iter().map(|price| price - exposure).collect()
}

impl Continuum for Efficiency {
    fn planted(&self) -> &[f64] {
        &self.benchmark
    }

    /// On the box |q| ≤ 1/(2√n) and the cost is at least n, which bounds the gradient.
    fn holder(&self) -> Holder {
        let n = self.benchmark.len() as f64;
        Holder { order: 1.0, modulus: 3.0 * SWING / (n * (1.0 - 0.5 * SWING / n.sqrt())) }
    }

    /// The same bound over the q that this market can reach. If ω's entries of one sign add up to s in
    /// size, then q goes no further than s/(n + s) that way.
    fn holder_of(&self, market: &[f64]) -> Holder {
        let n = market.len() as f64;
        let [least, most] = [-1.0, 1.0].map(|sign: f64| {
            let sum: f64 = market.iter().map(|price| (sign * price).max(0.0)).sum();
            sign * (sum / (n + sum)).min(0.5 / n.sqrt())
        });
        let steepest = norm(&tilt(market, least)).max(norm(&tilt(market, most)));
        Holder { order: 1.0, modulus: 2.0 * SWING * steepest / (n * (1.0 + SWING * least)) }
    }

    fn value(&self, market: &[f64], x: &[f64], normal: &mut [f64]) -> f64 {
        let (own, most) = (exposure(market, x), self.greatest_exposure(market));
        normal.copy_from_slice(&tilt(market, own));
        scale(1.0 / norm(normal), normal);
        // The difference of the two efficiencies, in a form that does not cancel.
        2.0 * SWING * (own - most) / ((1.0 + SWING * own) * (1.0 + SWING * most))
    }

    fn region(&self, market: &[f64]) -> Simple {
        let most = self.greatest_exposure(market);
        let mut normal = tilt(market, most);
        let length = norm(&normal);
        scale(1.0 / length, &mut normal);
        Simple::Halfspace(normal, most * market.len() as f64 / length)
    }

    fn violation(&self, x: &[f64]) -> f64 {
        (distance(x, &self.benchmark) - self.slack).max(0.0)
    }

    fn edge(&self, angle: f64) -> [f64; 2] {
        on_circle(&self.benchmark, self.slack, angle)
    }
}
