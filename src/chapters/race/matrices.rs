//! Random matrices that are harder than a Gaussian one, each in a way of its own.

use super::generated::{LinearSettings, MatrixKind};
use crate::linalg::{Dense, Matrix, Qr, Sparse, axpy, scale};
use crate::problem::generate::gaussian;
use crate::random::Random;

impl LinearSettings {
    pub(super) fn draw_matrix(&self, random: &mut Random) -> Matrix {
        let (rows, cols) = (self.rows, self.cols);
        match self.matrix {
            MatrixKind::Gaussian | MatrixKind::Uneven => gaussian(rows, cols, random).into(),
            MatrixKind::Conditioned => conditioned(rows, cols, self.condition, random).into(),
            MatrixKind::Coherent => coherent(rows, cols, self.coherence, random).into(),
            MatrixKind::Sparse => sparse(rows, cols, self.row_nonzeros.min(cols), random).into(),
            MatrixKind::Cosine => cosine(rows, cols, random).into(),
        }
    }
}

/// `count` values from 1 down to 1/`ratio`, each the same share of the last.
pub(super) fn geometric(count: usize, ratio: f64) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| libm::pow(ratio, -(index as f64) / (count as f64 - 1.0).max(1.0)))
}

/// `count` random orthonormal vectors.
fn frame(count: usize, length: usize, random: &mut Random) -> Vec<Vec<f64>> {
    let mut factors = Qr::default();
    for _ in 0..count {
        let mut vector = random.normals(length);
        factors.push(factors.strip(&mut vector), vector);
    }
    factors.basis
}

fn conditioned(rows: usize, cols: usize, condition: f64, random: &mut Random) -> Dense {
    let rank = rows.min(cols);
    let (left, right) =
        (frame(rank, rows, random), Matrix::from(Dense::new(rank, cols, frame(rank, cols, random).concat())));
    let (values, all) = (Vec::from_iter(geometric(rank, condition)), Vec::from_iter(0..rank));
    let mut a = Dense::new(rows, cols, vec![0.0; rows * cols]);
    for row in 0..rows {
        let weights = Vec::from_iter(left.iter().zip(&values).map(|(left, value)| left[row] * value));
        right.combine_rows(&all, &weights, a.row_mut(row));
    }
    a
}

/// Every row has a part of one shared direction, so that the cosine between two is about `coherence`.
fn coherent(rows: usize, cols: usize, coherence: f64, random: &mut Random) -> Dense {
    let (mut a, shared) = (gaussian(rows, cols, random), random.normals(cols));
    for row in 0..rows {
        scale((1.0 - coherence).sqrt(), a.row_mut(row));
        axpy(coherence.sqrt(), &shared, a.row_mut(row));
    }
    a
}

fn sparse(rows: usize, cols: usize, per_row: usize, random: &mut Random) -> Sparse {
    let (mut a, mut order) = (Sparse::with_capacity(cols, rows * per_row), Vec::from_iter(0..cols));
    for _ in 0..rows {
        random.shuffle_front(&mut order, per_row);
        order[..per_row].sort_unstable();
        a.push_row(order.iter().copied().zip(random.normals(per_row)));
    }
    a
}

/// Random rows of the cosine transform. For more rows than columns, x is padded to twice as many entries as rows.
fn cosine(rows: usize, cols: usize, random: &mut Random) -> Dense {
    let size = if rows <= cols { cols } else { 2 * rows } as u64;
    let wave = Vec::from_iter((0..4 * size).map(|at| libm::cos(std::f64::consts::PI * at as f64 / (2 * size) as f64)));
    let mut values = Vec::with_capacity(rows * cols);
    for frequency in random.sample(size as usize, rows) {
        values.extend((0..cols as u64).map(|column| wave[((2 * column + 1) * frequency as u64 % (4 * size)) as usize]));
    }
    Dense::new(rows, cols, values)
}
