//! What the picture of a run in the plane shows, in bounded memory.

use super::problem::{Continuum, angles};
use super::{Draw, QuasiSubgradient};
use crate::kernel::separable::SeparableKernel;
use crate::set::Simple;
use crate::solvers::frame;

/// The constraints that pile up. By this many, the eye sees the feasible set.
const MOST_CONSTRAINTS: usize = 160;
const MOST_CORNERS: usize = 1024;
/// A shorter move is far below a pixel, and waits to be joined with the next ones.
const SHORTEST_MOVE: f64 = 5e-4;

frame! {
    /// The path and the kernel's ball as points; the first constraints, and those of the last batch, as shapes.
    QuasiTrail { path, ball, pile, broken, met }
}

/// The path, and the first constraints drawn.
#[derive(Clone)]
pub(super) struct Trail {
    path: Vec<[f64; 2]>,
    pile: Vec<[f64; 4]>,
}

impl Trail {
    pub const BYTES: usize = 16 * MOST_CORNERS + 32 * MOST_CONSTRAINTS;

    pub fn new(start: [f64; 2]) -> Self {
        Self { path: vec![start], pile: Vec::new() }
    }

    pub fn record(&mut self, solver: &QuasiSubgradient) {
        let room = MOST_CONSTRAINTS - self.pile.len();
        self.pile.extend(solver.last_batch().iter().take(room).map(|draw| shape(solver.problem(), draw)));
        let (x, last) = (solver.x(), self.path[self.path.len() - 1]);
        if (x[0] - last[0]).abs().max((x[1] - last[1]).abs()) >= SHORTEST_MOVE {
            if self.path.len() == MOST_CORNERS {
                // The first half stays as it was walked; the rest loses every other corner.
                let later = self.path.split_off(MOST_CORNERS / 2);
                self.path.extend(later.into_iter().step_by(2));
            }
            self.path.push([x[0], x[1]]);
        }
    }

    /// The ball has the Bregman `radius` about the planted point.
    pub fn frame(&self, solver: &QuasiSubgradient, radius: f64) -> QuasiTrail {
        let problem = solver.problem();
        let batch = |broken: bool| {
            let draws = solver.last_batch().iter().take(MOST_CONSTRAINTS).filter(|draw| (draw.value > 0.0) == broken);
            draws.flat_map(|draw| shape(problem, draw)).collect::<Vec<_>>()
        };
        let centre = [problem.planted()[0], problem.planted()[1]];
        QuasiTrail {
            path: [self.path.as_flattened(), solver.x()].concat(),
            ball: ball(solver.kernel(), centre, radius).concat(),
            pile: self.pile.concat(),
            broken: batch(true),
            met: batch(false),
        }
    }
}

/// Points around the edge of the ball {y ∈ V : D(`centre`, y) ≤ `radius`}.
pub(crate) fn ball(kernel: &SeparableKernel, centre: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    let edge = |angle: f64| {
        let (sin, cos) = libm::sincos(angle);
        // A ray that meets the box slides along it, and so can reach a corner.
        let at = |reach: f64| [centre[0] + reach * cos, centre[1] + reach * sin].map(|value| kernel.clipped(value));
        let (mut inside, mut outside) = (0.0, 4.0);
        for _ in 0..16 {
            let middle = 0.5 * (inside + outside);
            if kernel.distance(&centre, &at(middle)) <= radius { inside = middle } else { outside = middle }
        }
        at(inside)
    };
    angles(120).map(edge).collect()
}

/// Four numbers: 0, a half-plane's outward normal and its offset; or 1, a disc's centre and its radius.
fn shape(problem: &dyn Continuum, draw: &Draw) -> [f64; 4] {
    match problem.region(&draw.index) {
        Simple::Halfspace(normal, offset) => [0.0, normal[0], normal[1], offset],
        Simple::Ball(centre, radius) => [1.0, centre[0], centre[1], radius],
    }
}
