//! Kaczmarz's method: SBBP with the energy kernel, one unit row a step, and a projective stepsize.
//!
//! There t = 1 and α = r·a, so α need not be formed. Drawing each row a step early lets one pass
//! move x and take its product with the next row, where the general step makes three.

use std::sync::Arc;

use super::Position;
use super::sampling::Sampler;
use crate::kernel::{Energy, Point};
use crate::problem::{Linear, Workspace};
use crate::random::Random;

#[derive(Clone)]
pub(super) struct Kaczmarz {
    rows: Arc<Linear>,
    last: [usize; 1],
    /// The row that has been drawn for the next step, and its product with x.
    next: Option<(usize, f64)>,
}

impl Kaczmarz {
    pub fn new(rows: Arc<Linear>) -> Self {
        Self { rows, last: [0], next: None }
    }

    /// Moves `point` by `relaxation` times its distance to the next row, and returns that distance.
    #[inline]
    pub fn step(
        &mut self,
        point: &mut Point,
        relaxation: f64,
        sampler: &mut dyn Sampler,
        random: &mut Random,
        work: &mut Workspace,
    ) -> f64 {
        let (matrix, here) = (self.rows.matrix(), Position { problem: &*self.rows, kernel: &Energy, point });
        let (row, product) = self.next.unwrap_or_else(|| {
            let row = sampler.draw(random)[0];
            (row, matrix.dot_row(row, &point.x))
        });
        let (residual, next) = (self.rows.residual_of(row, product), sampler.draw_at(&here, random, work)[0]);
        let product = if residual == 0.0 {
            matrix.dot_row(next, &point.x)
        } else {
            matrix.add_row_then_dot(row, -relaxation * residual, [&mut point.x, &mut point.z], next)
        };
        (self.last, self.next) = ([row], Some((next, product)));
        residual
    }

    pub fn last_block(&self) -> &[usize] {
        &self.last
    }
}
