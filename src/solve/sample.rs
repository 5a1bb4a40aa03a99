//! Very tall equations. If they have a solution, a few rows determine it, and one pass confirms it.
//!
//! That pass is nearly all of the time, so this works on the rows as they are, before anything has scaled them.

use super::direct::{Decomposition, cost};
use super::verdict::MOST_LEFT;
use super::{Solution, System, Verdict};
use crate::linalg::{Dense, Matrix, Operator, dot, norm_sq};
use crate::random::Random;
use crate::solvers::Scaling;

/// The solution of `a`·x = `b`, if this way shows it to the `tolerance`. In the residual each row counts `weight` times.
pub(super) fn solve(
    a: &Matrix,
    b: impl Fn(usize) -> f64,
    weight: impl Fn(usize) -> f64,
    tolerance: f64,
) -> Option<Solution> {
    let (rows, unknowns) = (a.rows(), a.cols());
    let (size, mut random) = (2 * unknowns + 20, Random::new(0));
    if rows < 10 * size || cost(size, unknowns) > 40.0 * a.entries() as f64 {
        return None;
    }
    let picked = Vec::from_iter((0..size).map(|_| random.index(rows)));
    let mut few = Dense::new(size, unknowns, vec![0.0; size * unknowns]);
    picked.iter().enumerate().for_each(|(place, &row)| a.add_row(row, 1.0, few.row_mut(place)));
    let few = System::new(few, &Vec::from_iter(picked.into_iter().map(&b))).ok()?;
    let factors = Decomposition::new(&few);
    // An ill-conditioned sample would lose digits that the whole system may not.
    (factors.rank() == unknowns && factors.condition() < 1e3).then_some(())?;
    let x = factors.solve(Scaling::Unit, vec![0.0; unknowns]);

    // These tests leave out the sizes of the rows' terms, so they are stricter than the usual verdict's.
    let (noise, mut sums) = (1e-15 * norm_sq(&x).sqrt(), [0.0; 3]);
    // Four distant streams come from memory faster than one.
    let quarter = rows.div_ceil(4);
    for row in (0..quarter).flat_map(|row| (row..rows).step_by(quarter)) {
        let (product, length_sq) = match a {
            Matrix::Dense(a) => (dot(a.row(row), &x), norm_sq(a.row(row))),
            Matrix::Sparse(sparse) => (a.dot_row(row, &x), norm_sq(sparse.row(row).1)),
        };
        let (miss, length) = (product - b(row), length_sq.sqrt());
        (length.is_finite() && miss.abs() <= MOST_LEFT * b(row).abs() + noise * length).then_some(())?;
        if length > 0.0 {
            let terms = [miss / length, b(row) / length, miss * weight(row)];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term * term);
        }
    }
    let [left, first, residual] = sums.map(f64::sqrt);
    (left <= tolerance * first && first.is_normal() && residual.is_finite())
        .then(|| Solution { rank: Some(unknowns), ..Solution::new(x, Verdict::Solved, residual, "qr", 1) })
}
