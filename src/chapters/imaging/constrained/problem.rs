//! A constrained problem in the plane, written as a selection problem.

use std::ops::Range;

use super::convex::{Pair, locate, outline};
use crate::chapters::imaging::Selection;
use crate::chapters::imaging::rbirg::bound::Constants;

/// A convex constraint h(x) ≤ 0.
#[derive(Debug, Clone, Copy)]
pub enum Constraint {
    /// h = ‖x − centre‖₂ − radius.
    Disc(Pair, f64),
    /// h = ‖x − centre‖₁ − radius.
    Diamond(Pair, f64),
    /// h = ⟨normal, x⟩ − offset.
    HalfPlane(Pair, f64),
}

impl Constraint {
    /// h(x), and a subgradient there.
    fn evaluate(self, x: Pair) -> (f64, Pair) {
        match self {
            Self::Disc(centre, radius) => {
                let offset = minus(x, centre);
                let distance = libm::hypot(offset[0], offset[1]);
                (distance - radius, offset.map(|part| part / distance.max(f64::MIN_POSITIVE)))
            }
            Self::Diamond(centre, radius) => {
                let offset = minus(x, centre);
                (offset[0].abs() + offset[1].abs() - radius, offset.map(sign))
            }
            Self::HalfPlane(normal, offset) => (normal[0] * x[0] + normal[1] * x[1] - offset, normal),
        }
    }

    /// The boundary, as x₁, x₂ of each point in turn. A half-plane's is closed far outside X.
    pub fn outline(self) -> Vec<f64> {
        let centre = match self {
            Self::Disc(centre, _) | Self::Diamond(centre, _) => centre,
            Self::HalfPlane(..) => INTERIOR,
        };
        outline(centre, FAR, |x| self.evaluate(x).0 <= 0.0)
    }
}

/// A point strictly inside every constraint.
const INTERIOR: Pair = [-0.5, 0.0];

/// Farther than any two points of X are apart.
const FAR: f64 = 4.0 * Constrained::REACH;

/// Minimise g = ½‖x − target‖² + weight·‖x‖₁ subject to [`Constrained::SHAPES`], through
/// f = Σ max(0, hᵢ), whose minimisers are the feasible points.
#[derive(Debug, Clone, Copy)]
pub struct Constrained {
    /// The point that g pulls towards. It must lie in X.
    pub target: Pair,
    /// The weight of ‖x‖₁ in g.
    pub weight: f64,
}

impl Constrained {
    /// X is the square of the points with no coordinate larger than this.
    pub const REACH: f64 = 3.0;

    /// The constraints. Each of them bounds a part of the feasible set.
    pub const SHAPES: [Constraint; 3] = [
        Constraint::Disc([-0.7, -0.4], 1.9),
        Constraint::Diamond([0.3, 0.0], 2.3),
        Constraint::HalfPlane([-0.28, 0.96], 0.6),
    ];

    /// The solution, found by the ellipsoid method and so without RB-IRG.
    pub fn solution(&self) -> Pair {
        locate(FAR, |x| violated(x).next().map_or_else(|| self.outer_subgradient(x), |(_, normal)| normal))
    }

    /// The minimiser of f + ηg, which RB-IRG chases as η falls.
    pub fn regularised(&self, eta: f64) -> Pair {
        locate(FAR, |x| self.whole_subgradient(x, eta))
    }

    /// The feasible set's boundary, as x₁, x₂ of each point in turn.
    pub fn feasible_outline() -> Vec<f64> {
        outline(INTERIOR, FAR, |x| violated(x).next().is_none())
    }

    /// The curve on which g has the value that it has at `x`, in the same form.
    pub fn level_outline(&self, x: Pair) -> Vec<f64> {
        let least = self.target.map(|part| sign(part) * (part.abs() - self.weight).max(0.0));
        let level = self.outer(&x);
        outline(least, FAR, |y| self.outer(&y) <= level)
    }

    pub(super) fn constants(&self) -> Constants {
        // The disc's and the half-plane's subgradients have unit length.
        let slope = 2.0 + std::f64::consts::SQRT_2;
        Constants::of_constraints(&self.target, self.weight, Self::REACH, slope * slope)
    }

    fn outer_subgradient(&self, x: Pair) -> Pair {
        [0, 1].map(|axis| x[axis] - self.target[axis] + self.weight * sign(x[axis]))
    }

    fn whole_subgradient(&self, x: Pair, eta: f64) -> Pair {
        let pull = self.outer_subgradient(x).map(|part| eta * part);
        violated(x).fold(pull, |sum, (_, normal)| [sum[0] + normal[0], sum[1] + normal[1]])
    }
}

impl Selection for Constrained {
    fn dimension(&self) -> usize {
        2
    }

    fn bounds(&self) -> [f64; 2] {
        [-Self::REACH, Self::REACH]
    }

    fn inner(&self, x: &[f64]) -> f64 {
        violated([x[0], x[1]]).fold(0.0, |sum, (excess, _)| sum + excess)
    }

    fn outer(&self, x: &[f64]) -> f64 {
        let [a, b] = minus([x[0], x[1]], self.target);
        0.5 * (a * a + b * b) + self.weight * (x[0].abs() + x[1].abs())
    }

    fn subgradient(&self, block: Range<usize>, x: &[f64], eta: f64, out: &mut [f64]) {
        out.copy_from_slice(&self.whole_subgradient([x[0], x[1]], eta)[block]);
    }
}

/// hᵢ(x) and its subgradient, for each constraint that `x` breaks.
fn violated(x: Pair) -> impl Iterator<Item = (f64, Pair)> {
    Constrained::SHAPES.into_iter().map(move |shape| shape.evaluate(x)).filter(|(excess, _)| *excess > 0.0)
}

fn minus(a: Pair, b: Pair) -> Pair {
    [a[0] - b[0], a[1] - b[1]]
}

/// The smallest subgradient of |·|.
pub(in crate::chapters::imaging) fn sign(value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { value.signum() }
}
