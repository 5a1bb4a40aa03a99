use super::ConvexSet;
use crate::linalg::{norm, scale};

/// A ball about the origin, with its radius. Radius zero is a point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ball {
    /// ‖d‖₂ ≤ radius.
    L2(f64),
    /// ‖d‖∞ ≤ radius: a box.
    Max(f64),
    /// ‖d‖₁ ≤ radius.
    L1(f64),
}

crate::choices! {
    /// The norm of a [`Ball`].
    pub(crate) enum Norm {
        L2("l2", "ℓ2", "A round ball, which suits Gaussian noise."),
        Max("linf", "ℓ∞", "A box, which suits uniform noise."),
        L1("l1", "ℓ1", "A diamond, which suits a few large errors."),
    }
}

impl Norm {
    pub fn ball(self, radius: f64) -> Ball {
        match self {
            Self::L2 => Ball::L2(radius),
            Self::Max => Ball::Max(radius),
            Self::L1 => Ball::L1(radius),
        }
    }
}

impl ConvexSet for Ball {
    fn keep_excess(&self, x: &mut [f64]) {
        Ball::keep_excess(*self, x);
    }
}

impl Ball {
    /// d ← d − P(d): what is left of `d` outside the ball.
    pub fn keep_excess(self, d: &mut [f64]) {
        match self {
            Self::L2(radius) => {
                let length = norm(d);
                scale(if length > radius { 1.0 - radius / length } else { 0.0 }, d);
            }
            Self::Max(radius) => d.iter_mut().for_each(|d| *d -= d.clamp(-radius, radius)),
            Self::L1(radius) => {
                let threshold = l1_threshold(d, radius);
                d.iter_mut().for_each(|d| *d = d.clamp(-threshold, threshold));
            }
        }
    }
}

/// The θ ≥ 0 at which shrinking `d` projects it onto the ℓ1 ball, by Michelot's method: drop the
/// entries below the current θ and average again, until none drops.
fn l1_threshold(d: &[f64], radius: f64) -> f64 {
    let mut threshold = 0.0;
    loop {
        let kept = d.iter().map(|d| d.abs()).filter(|&size| size > threshold);
        let (count, sum) = kept.fold((0.0, 0.0), |(count, sum), size| (count + 1.0, sum + size));
        let next = (sum - radius) / count;
        if next > threshold { threshold = next } else { return threshold }
    }
}
