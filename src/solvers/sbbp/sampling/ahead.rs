//! Draws many blocks at once, and reads what their steps will need.
//!
//! In a large sparse system a step waits for memory five times in a row: for its draw, the row's place, the
//! row, and then x and z. The waits of many steps overlap when they are taken together, stage by stage.

use std::hint::black_box;
use std::sync::Arc;

use super::Sampler;
use crate::linalg::{Matrix, Sparse};
use crate::problem::{Feasibility, Linear, Workspace};
use crate::random::Random;
use crate::solvers::sbbp::Position;

/// About this many rows are drawn at a time.
const BATCH: usize = 64;

/// Gives the blocks of a `sampler` that does not look at x, and whose blocks have one size.
#[derive(Clone)]
pub(crate) struct Ahead {
    sampler: Box<dyn Sampler>,
    rows: Arc<Linear>,
    drawn: Vec<usize>,
    /// Where in `drawn` the last block ends.
    end: usize,
}

impl Ahead {
    /// Wraps `sampler` if the `problem` is large, and its rows short.
    pub fn around(sampler: Box<dyn Sampler>, problem: Arc<dyn Feasibility>) -> Box<dyn Sampler> {
        let pays = |a: &Sparse| (50_000..32 * a.rows()).contains(&a.entries()) && 4 * sampler.block_size() <= BATCH;
        match problem.unit_rows().filter(|rows| matches!(rows.matrix(), Matrix::Sparse(a) if pays(a))) {
            Some(rows) => Box::new(Self { sampler, rows, drawn: Vec::new(), end: 0 }),
            None => sampler,
        }
    }

    /// Moves on to the next block, and returns whether that began a new batch.
    fn advance(&mut self, random: &mut Random) -> bool {
        let is_new = self.end == self.drawn.len();
        if is_new {
            self.drawn.clear();
            while self.drawn.len() < BATCH {
                self.drawn.extend_from_slice(self.sampler.draw(random));
            }
            self.end = 0;
        }
        self.end += self.block_size();
        is_new
    }

    fn fetch(&self, [x, z]: [&[f64]; 2]) {
        let Matrix::Sparse(a) = self.rows.matrix() else { return };
        let rows = || self.drawn.iter().map(|&row| a.row(row));
        black_box(
            self.drawn.iter().fold(0, |all, &row| all ^ a.row(row).0.len() as u64 ^ self.rows.rhs(row).to_bits()),
        );
        black_box(rows().fold(0, |all, (columns, values)| {
            let ends =
                |place: usize| columns.get(place).map_or(0, |&column| u64::from(column) ^ values[place].to_bits());
            all ^ ends(0) ^ ends(columns.len().wrapping_sub(1))
        }));
        let columns = rows().flat_map(|(columns, _)| columns).map(|&column| column as usize);
        black_box(columns.fold(0, |all, column| all ^ x[column].to_bits() ^ z[column].to_bits()));
    }
}

impl Sampler for Ahead {
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        self.advance(random);
        self.last()
    }

    fn draw_at(&mut self, here: &Position, random: &mut Random, _work: &mut Workspace) -> &[usize] {
        if self.advance(random) {
            self.fetch([&here.point.x, &here.point.z]);
        }
        self.last()
    }

    fn last(&self) -> &[usize] {
        &self.drawn[self.end.saturating_sub(self.block_size())..self.end]
    }

    fn block_size(&self) -> usize {
        self.sampler.block_size()
    }
}
