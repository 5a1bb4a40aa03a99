use std::sync::Arc;

use super::kinds::Entry;
use super::separable::HALF_SQUARE;
use super::{Domain, Halfspace, Kernel, Point};
use crate::linalg::{axpy_copy, distance_sq, norm_sq};

pub(super) const ENTRY: Entry = Entry {
    mirror_tex: "z_{k+1}",
    norm_tex: r"\|\alpha_k\|^2",
    formula: HALF_SQUARE.formula,
    build: Some(|_| Arc::new(Energy)),
    theta: Some(&HALF_SQUARE),
};

/// ψ(x) = ½‖x‖², whose Bregman projection is the orthogonal one.
#[derive(Debug, Clone, Copy)]
pub struct Energy;

impl Kernel for Energy {
    fn value(&self, x: &[f64]) -> f64 {
        0.5 * norm_sq(x)
    }

    fn dual(&self, x: f64) -> f64 {
        x
    }

    fn domain(&self) -> Domain {
        Domain::EVERYWHERE
    }

    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point) {
        axpy_copy(-t, direction, &mut point.z, &mut point.x);
    }

    fn exact_step(&self, _point: &Point, cut: Halfspace) -> f64 {
        cut.gap / cut.dual_norm_sq
    }

    fn distance(&self, point: &Point, y: &[f64]) -> f64 {
        0.5 * distance_sq(&point.x, y)
    }
}
