//! The set 𝒳 that holds the outer variable.
//!
//! Under a diagonal H, the mirror step within 𝒳 is the free step z followed by its projection in the
//! metric H. That holds with the ℓ1 term too, since neither set changes a coordinate's sign.
//!
//! ```text
//! box:   xᵢ = clip(zᵢ, −R, R)
//! ball:  xᵢ = zᵢ / (1 + νγ/Hᵢ),    with the least ν ≥ 0 for which ‖x‖ ≤ R
//! ```

use crate::linalg::norm_sq;

/// A convex set around the origin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Constraint {
    /// All of space.
    Free,
    /// |xᵢ| ≤ R.
    Box(f64),
    /// ‖x‖ ≤ R.
    Ball(f64),
}

impl Constraint {
    /// Moves `z` to the x in the set with the least Σ (xᵢ − zᵢ)²/`steps`ᵢ.
    pub fn project(self, z: &mut [f64], steps: &[f64]) {
        match self {
            Self::Free => {}
            Self::Box(radius) => z.iter_mut().for_each(|z| *z = z.clamp(-radius, radius)),
            Self::Ball(radius) => project_on_ball(z, steps, radius),
        }
    }
}

/// Newton's method on 1/‖x(ν)‖, which is concave, so ν rises to its root and never passes it.
fn project_on_ball(x: &mut [f64], steps: &[f64], radius: f64) {
    const MOST_STEPS: usize = 100;
    let (free, mut multiplier) = (x.to_vec(), 0.0);
    for _ in 0..MOST_STEPS {
        let size = norm_sq(x);
        let excess = size.sqrt() / radius - 1.0;
        if excess <= 1e-13 || !excess.is_finite() {
            return;
        }
        let slope: f64 = x.iter().zip(steps).map(|(x, step)| x * x * step / (1.0 + multiplier * step)).sum();
        multiplier += excess * size / slope;
        for ((x, z), step) in x.iter_mut().zip(&free).zip(steps) {
            *x = z / (1.0 + multiplier * step);
        }
    }
}
