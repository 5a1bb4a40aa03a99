//! The nearest point of a polyhedron, exactly, by Goldfarb and Idnani's dual method (*A numerically
//! stable dual method for solving strictly convex quadratic programs*, 1983).
//!
//! The point is always the projection of a target onto some of the constraints: the active ones, which
//! it meets with equality. A violated one joins them, and one whose multiplier falls to zero leaves.
//! Like Dykstra's method it may take violated constraints in any order, so one pass over A serves many.

use super::System;
use crate::linalg::{Qr, axpy, dot, norm, norm_sq};
use crate::settings::grouped;

/// A normal counts as dependent if the sine of its angle to the active ones is below this.
const DEPENDENT: f64 = 1e-13;

/// The constraints ⟨normal, point⟩ ≤ bound, numbered, with unit normals.
pub(super) trait Polyhedron {
    fn normal(&self, number: usize) -> Vec<f64>;

    fn bound(&self, number: usize) -> f64;

    /// How far `point` lies outside each, less what may be rounding.
    fn excesses(&self, point: &[f64]) -> Vec<f64>;
}

pub(super) struct ActiveSet<'a, P> {
    system: &'a System,
    polyhedron: &'a P,
    pub point: Vec<f64>,
    /// The active constraints, their multipliers, and the factors of their normals.
    pub active: Vec<usize>,
    multipliers: Vec<f64>,
    pub normals: Qr,
    /// How often a constraint has joined or left.
    pub steps: usize,
}

impl<'a, P: Polyhedron> ActiveSet<'a, P> {
    /// With the target at 0, and the limits of `system`.
    pub fn new(system: &'a System, polyhedron: &'a P, dimension: usize) -> Self {
        let (active, multipliers, normals) = (Vec::new(), Vec::new(), Qr::default());
        Self { system, polyhedron, point: vec![0.0; dimension], active, multipliers, normals, steps: 0 }
    }

    /// Takes in violated constraints until there are none. `None` if they cannot all hold, or the steps run out.
    pub fn settle(&mut self) -> Option<()> {
        loop {
            let bounds = self.active.iter().map(|&number| self.polyhedron.bound(number));
            self.normals.project(bounds.collect(), &mut self.point);
            let mut excesses = self.polyhedron.excesses(&self.point);
            self.active.iter().for_each(|&number| excesses[number] = 0.0);
            let mut violated = Vec::from_iter((0..excesses.len()).filter(|&number| excesses[number] > 0.0));
            violated.sort_unstable_by(|&a, &b| excesses[b].total_cmp(&excesses[a]).then(a.cmp(&b)));
            let Some((&worst, others)) = violated.split_first() else { return Some(()) };
            self.system.report(|| format!("active-set method: {} steps", grouped(self.steps as u64)));
            self.take_in(worst, self.polyhedron.normal(worst))?;
            for &number in others.iter().take(8 + self.active.len() / 4) {
                let normal = self.polyhedron.normal(number);
                // One that the others have nearly mended would mostly have to leave again.
                if self.excess(number, &normal) > 0.6 * excesses[number] {
                    self.take_in(number, normal)?;
                }
            }
        }
    }

    fn excess(&self, number: usize, normal: &[f64]) -> f64 {
        dot(normal, &self.point) - self.polyhedron.bound(number)
    }

    fn take_in(&mut self, number: usize, normal: Vec<f64>) -> Option<()> {
        let mut multiplier = 0.0;
        loop {
            let mut rest = normal.clone();
            let parts = self.normals.strip_fully(&mut rest);
            if norm(&rest) <= DEPENDENT {
                rest.fill(0.0);
            }
            let needed = self.excess(number, &normal).max(f64::MIN_POSITIVE) / norm_sq(&rest);
            let taken = self.shift(-1.0, &self.normals.multiples(parts.clone()), &rest, needed)?;
            multiplier += taken;
            if taken == needed {
                self.normals.push(parts, rest);
                self.active.push(number);
                self.multipliers.push(multiplier);
                return Some(());
            }
        }
    }

    /// Moves the target by `sign` times a vector, which is these `multiples` of the active normals and a `rest`
    /// at right angles to them. It goes up to `most` times that, or until a constraint leaves; it returns how far.
    pub fn shift(&mut self, sign: f64, multiples: &[f64], rest: &[f64], most: f64) -> Option<f64> {
        let (mut taken, mut leaving) = (most, None);
        for (place, (multiple, multiplier)) in multiples.iter().zip(&self.multipliers).enumerate() {
            let room = multiplier.max(0.0) / (-sign * multiple);
            if sign * multiple < 0.0 && room < taken {
                (taken, leaving) = (room, Some(place));
            }
        }
        // In exact arithmetic it ends, usually within a few steps for each dimension. Rounding could make it cycle.
        let most_steps = self.system.max_iterations.min(100 + 50 * self.point.len());
        if !taken.is_finite() || self.steps >= most_steps {
            return None;
        }
        self.steps += 1;
        axpy(sign * taken, multiples, &mut self.multipliers);
        axpy(sign * taken, rest, &mut self.point);
        if let Some(place) = leaving {
            self.active.remove(place);
            self.multipliers.remove(place);
            self.normals.remove(place);
        }
        Some(taken)
    }
}
