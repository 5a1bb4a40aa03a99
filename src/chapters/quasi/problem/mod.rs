//! Continua of quasi-convex constraints f_ω(x) ≤ 0 on a box. Each is drawn when it is needed,
//! and only a [`Finite`] family keeps a list. `docs/quasi-convex.md` derives the Hölder constants.

mod efficiency;
mod ellipsoid;
mod finite;
mod powers;
mod sensors;

use std::f64::consts::TAU;

pub use efficiency::Efficiency;
pub use ellipsoid::Ellipsoid;
pub use finite::Finite;
pub use powers::Powers;
pub use sensors::Sensors;

use crate::linalg::{distance_sq, norm, scale};
use crate::random::Random;
use crate::set::Simple;

/// The edges of the box V in each coordinate. It lies inside the domain of all seven kernels.
pub const BOX: [f64; 2] = [0.01, 0.99];

/// The constants in |f(x) − f(y)| ≤ L‖x − y‖^β.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Holder {
    /// β, in (0, 1].
    pub order: f64,
    /// L.
    pub modulus: f64,
}

impl Holder {
    /// (f⁺/L)^(1/β). By Lemma 2.1, every feasible point is at least this far away along the quasi-subgradient.
    pub fn safe_distance(self, value: f64) -> f64 {
        libm::pow(value.max(0.0) / self.modulus, 1.0 / self.order)
    }
}

/// Quasi-convex constraints, as a rule infinitely many, each named by a vector ω, with a common point.
pub trait Continuum: Send + Sync {
    /// x̂, which meets every constraint.
    fn planted(&self) -> &[f64];

    /// How many there are, if finitely many.
    fn count(&self) -> Option<usize> {
        None
    }

    /// Constants that hold for every constraint, on the box.
    fn holder(&self) -> Holder;

    /// Constants that hold for this one constraint, on the box.
    fn holder_of(&self, _index: &[f64]) -> Holder {
        self.holder()
    }

    /// A random ω. By default, a direction that is uniform on the unit sphere.
    fn draw(&self, random: &mut Random) -> Vec<f64> {
        direction(self.planted().len(), random)
    }

    /// f_ω(x). Where it is positive, `normal` is set to a unit quasi-subgradient.
    fn value(&self, index: &[f64], x: &[f64], normal: &mut [f64]) -> f64;

    /// The set where f_ω ≤ 0.
    fn region(&self, index: &[f64]) -> Simple;

    /// The distance from `x` to the furthest of all regions, which is zero just when `x` is feasible.
    fn violation(&self, x: &[f64]) -> f64;

    /// In the plane, the point of the feasible set's edge that has the parameter `angle`.
    fn edge(&self, angle: f64) -> [f64; 2];

    /// The point with the parameter `angle` on the curve that constraints are measured from, if there is one.
    fn station(&self, _angle: f64) -> Option<Vec<f64>> {
        None
    }
}

/// A point with each coordinate near `centre`, which must be inside the box.
pub fn plant(dimension: usize, centre: f64, random: &mut Random) -> Vec<f64> {
    let spread = 0.15 * (centre - BOX[0]).min(BOX[1] - centre);
    (0..dimension).map(|_| centre + random.uniform(-spread, spread)).collect()
}

/// Evenly spaced angles, once round.
pub fn angles(count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| TAU * index as f64 / count as f64)
}

fn direction(dimension: usize, random: &mut Random) -> Vec<f64> {
    let mut direction = random.normals(dimension);
    scale(1.0 / norm(&direction), &mut direction);
    direction
}

fn distance(x: &[f64], y: &[f64]) -> f64 {
    distance_sq(x, y).sqrt()
}

fn on_circle(centre: &[f64], radius: f64, angle: f64) -> [f64; 2] {
    let (sin, cos) = libm::sincos(angle);
    [centre[0] + radius * cos, centre[1] + radius * sin]
}
