//! Random instances with a planted signal x̂, after section 6 of Zhang, Chen, Wang and Zhang,
//! *Stochastic Block Bregman Projection with Polyak-like Stepsize for Possibly Inconsistent Convex
//! Feasibility Problems* (arXiv:2603.29348). The inconsistent linear instance is this project's.

use super::{Feasibility, Linear, Relation, Split};
use crate::linalg::{Dense, Matrix, Operator, Sparse, axpy, norm, norm_sq, scale};
use crate::random::Random;
use crate::set::Ball;

/// The kind of signal to plant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    /// This many standard normal entries, and zeros.
    Sparse(usize),
    /// The absolute values of a sparse signal.
    Nonnegative(usize),
    /// Every entry uniform in [0.5, 1.5].
    Positive,
    /// A positive signal scaled to sum to 1.
    Simplex,
}

impl Signal {
    /// Draws a signal of `length` entries.
    pub fn draw(self, length: usize, random: &mut Random) -> Vec<f64> {
        match self {
            Self::Sparse(nonzeros) => {
                let mut x = vec![0.0; length];
                // Entries are placed one by one, so that one more nonzero keeps the earlier ones.
                let mut values = random.fork();
                random.sample(length, nonzeros.min(length)).into_iter().for_each(|j| x[j] = values.normal());
                x
            }
            Self::Nonnegative(nonzeros) => {
                Self::Sparse(nonzeros).draw(length, random).iter().map(|x| x.abs()).collect()
            }
            Self::Positive => (0..length).map(|_| random.uniform(0.5, 1.5)).collect(),
            Self::Simplex => {
                let mut x = Self::Positive.draw(length, random);
                scale(1.0 / x.iter().sum::<f64>(), &mut x);
                x
            }
        }
    }
}

/// A matrix of standard normal entries.
pub fn gaussian(rows: usize, cols: usize, random: &mut Random) -> Dense {
    Dense::new(rows, cols, random.normals(rows * cols))
}

/// Gaussian unit rows with b = Ax̂.
pub fn consistent_linear(truth: &[f64], relations: &[Relation], random: &mut Random) -> Linear {
    Linear::planted(gaussian(relations.len(), truth.len(), random).into(), truth, relations, &[])
}

/// Rows that no x satisfies, whose F is least at `truth`, and the certificate y of that:
/// Aᵀy = 0 and ⟨b, y⟩ < 0, with y ≥ 0 on the inequalities. It needs two rows or more.
pub fn inconsistent_linear(
    truth: &[f64],
    relations: &[Relation],
    noise: f64,
    random: &mut Random,
) -> (Linear, Vec<f64>) {
    inconsistent_rows(gaussian(relations.len(), truth.len(), random).into(), truth, relations, noise, random)
}

/// [`inconsistent_linear`] from any matrix, which it changes as little as Aᵀy = 0 allows.
pub(crate) fn inconsistent_rows(
    mut a: Matrix,
    truth: &[f64],
    relations: &[Relation],
    noise: f64,
    random: &mut Random,
) -> (Linear, Vec<f64>) {
    let draw =
        |relation: &Relation| if *relation == Relation::Equal { random.normal() } else { random.uniform(0.5, 1.5) };
    let mut y: Vec<f64> = relations.iter().map(draw).collect();
    match &mut a {
        Matrix::Dense(a) => annihilate(a, &y),
        Matrix::Sparse(a) => annihilate_sparse(a, &y),
    }
    let mut image_sq = 0.0;
    for (row, y) in y.iter_mut().enumerate() {
        let length = norm(a.row_mut(row));
        *y *= length;
        image_sq += if length > 0.0 { (a.dot_row(row, truth) / length).powi(2) } else { 0.0 };
    }
    // A zero signal has no size for the noise to be relative to.
    let size = if image_sq > 0.0 { image_sq.sqrt() } else { 1.0 };
    let mut offsets = y.clone();
    scale(noise * size / norm(&y).max(f64::MIN_POSITIVE), &mut offsets);
    (Linear::planted(a, truth, relations, &offsets), y)
}

/// Spoils a `share` of the measurements, each by a normal error of `size` times the root mean square of b.
pub fn corrupt(problem: &mut Linear, share: f64, size: f64, random: &mut Random) {
    let rows = problem.sets();
    let mean_square = (0..rows).map(|row| problem.rhs(row) * problem.rhs(row)).sum::<f64>() / rows as f64;
    let deviation = size * if mean_square > 0.0 { mean_square.sqrt() } else { 1.0 };
    // The errors have their own stream, so that a larger share keeps the earlier ones.
    let mut errors = random.fork();
    for row in random.sample(rows, (share * rows as f64).round() as usize) {
        problem.shift(row, deviation * errors.normal());
    }
}

/// Each measurement is off by ±`noise`, and each ball just reaches the truth.
/// `rows_per_set` should divide `rows`; a shorter last set holds the truth strictly inside.
pub fn consistent_split(truth: &[f64], rows: usize, rows_per_set: usize, noise: f64, random: &mut Random) -> Split {
    let a = Matrix::from(gaussian(rows, truth.len(), random));
    let centres = a.times(truth).iter().map(|b| b + noise.copysign(random.normal())).collect();
    Split::new(a, centres, rows_per_set, Ball::L2((rows_per_set as f64).sqrt() * noise))
}

/// The centres are pushed out of A's range, twice as far as the balls reach. Also returns the
/// direction of the push: a unit v with Aᵀv = 0. It needs two rows or more.
pub fn inconsistent_split(
    truth: &[f64],
    rows: usize,
    rows_per_set: usize,
    noise: f64,
    random: &mut Random,
) -> (Split, Vec<f64>) {
    let mut a = gaussian(rows, truth.len(), random);
    let mut v = random.normals(rows);
    // The paper picks v in the null space of a Gaussian Aᵀ. Fitting A to v has no null space to
    // compute, and it still works when A is wide.
    annihilate(&mut a, &v);
    scale(1.0 / norm(&v), &mut v);
    let a = Matrix::from(a);
    let mut centres = a.times(truth);
    axpy(noise * (rows as f64).sqrt(), &v, &mut centres);
    (Split::new(a, centres, rows_per_set, Ball::L2(0.5 * (rows_per_set as f64).sqrt() * noise)), v)
}

/// A ← A − y(yᵀA)/‖y‖², so that Aᵀy = 0.
fn annihilate(a: &mut Dense, y: &[f64]) {
    let mut combined = vec![0.0; a.cols()];
    y.iter().enumerate().for_each(|(row, &y)| axpy(y, a.row(row), &mut combined));
    scale(1.0 / norm_sq(y), &mut combined);
    y.iter().enumerate().for_each(|(row, &y)| axpy(-y, &combined, a.row_mut(row)));
}

/// The same column by column, with y cut down to the column's stored entries so that no others appear.
fn annihilate_sparse(a: &mut Sparse, y: &[f64]) {
    // For each column: its product with y, the squared length of its part of y, and its entries.
    let mut sums = vec![(0.0, 0.0, 0); a.cols()];
    for (row, y) in y.iter().enumerate() {
        for (&column, value) in a.row(row).0.iter().zip(a.row(row).1) {
            let (product, length_sq, count) = sums[column as usize];
            sums[column as usize] = (product + y * value, length_sq + y * y, count + 1);
        }
    }
    for (row, y) in y.iter().enumerate() {
        for (column, value) in a.row(row).0.to_vec().into_iter().zip(a.row_mut(row)) {
            let (product, length_sq, count) = sums[column as usize];
            *value = if count == 1 { 0.0 } else { *value - y * product / length_sq };
        }
    }
}
