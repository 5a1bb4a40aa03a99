//! Small systems of equations, by the singular value decomposition.
//!
//! The rank is read off B, which is A with unit rows and then unit columns, so it does not depend on
//! anyone's units. With B = UΣVᵀ, A is (R·U)·Σ·(Vᵀ·C) for the lengths R and C, and its pseudoinverse
//! is that of each factor in turn.

use crate::linalg::{Svd, axpy, dot, max_abs, norm, scale};
use crate::problem::{Feasibility, Linear};
use crate::solvers::Scaling;

pub(super) struct Decomposition<'a> {
    rows: &'a Linear,
    /// C, with 1 for a zero column.
    column_lengths: Vec<f64>,
    balanced: Svd,
    /// Of Vᵀ·C, where there are many solutions to choose from.
    shortest: Option<Svd>,
}

fn weighted(vectors: &[Vec<f64>], weights: &[f64]) -> Vec<Vec<f64>> {
    vectors.iter().map(|vector| vector.iter().zip(weights).map(|(entry, weight)| entry * weight).collect()).collect()
}

impl<'a> Decomposition<'a> {
    /// Whether it takes less than about a second.
    pub fn is_quick(rows: &Linear) -> bool {
        let [m, n] = [rows.sets(), rows.dimension()].map(|side| side as f64);
        m * n * m.min(n) <= 2e7 && m * n <= 4e6
    }

    pub fn new(rows: &'a Linear) -> Self {
        let (m, n) = (rows.sets(), rows.dimension());
        let mut columns = vec![vec![0.0; m]; n];
        rows.matrix().for_each_entry(|row, column, value| columns[column][row] = value);
        let column_lengths =
            Vec::from_iter(columns.iter().map(|column| Some(norm(column)).filter(|&own| own > 0.0).unwrap_or(1.0)));
        columns.iter_mut().zip(&column_lengths).for_each(|(column, length)| scale(1.0 / length, column));
        let mut balanced = match m >= n {
            true => Svd::of_columns(columns),
            false => Svd::of_columns((0..m).map(|row| columns.iter().map(|column| column[row]).collect()).collect())
                .transposed(),
        };
        balanced.truncate(4.0 * f64::EPSILON * m.max(n) as f64);
        let shortest = (balanced.values.len() < n)
            .then(|| Svd::of_columns(weighted(&balanced.right, &column_lengths)).transposed());
        Self { rows, column_lengths, balanced, shortest }
    }

    pub fn rank(&self) -> usize {
        self.balanced.values.len()
    }

    pub fn sweeps(&self) -> usize {
        self.balanced.sweeps
    }

    /// B's largest singular value over its smallest, among those that count.
    pub fn condition(&self) -> f64 {
        self.balanced.values.first().zip(self.balanced.values.last()).map_or(1.0, |(largest, least)| largest / least)
    }

    /// The shortest least-squares solution, for the rows at this `scaling`.
    pub fn solve(&self, scaling: Scaling) -> Vec<f64> {
        self.solve_by(scaling, self.shortest.as_ref())
    }

    /// A least-squares solution of the rows as given, which is the shortest only once the columns have unit length.
    pub fn solve_balanced(&self) -> Vec<f64> {
        self.solve_by(Scaling::Given, None)
    }

    fn solve_by(&self, scaling: Scaling, shortest: Option<&Svd>) -> Vec<f64> {
        let (rows, Svd { left, right, values, .. }) = (self.rows, &self.balanced);
        let longest = max_abs(rows.row_norms());
        let lengths = Vec::from_iter(rows.row_norms().iter().map(|length| length / longest));
        let as_given = (scaling == Scaling::Given).then(|| Svd::of_columns(weighted(left, &lengths)));
        let mut x = vec![0.0; rows.dimension()];
        // Solving again for what is left over wins back the digits that uneven lengths cost.
        for _ in 0..3 {
            let rest = Vec::from_iter((0..rows.sets()).map(|row| rows.rhs(row) - rows.matrix().dot_row(row, &x)));
            let mut parts = match &as_given {
                Some(svd) => svd.solve(&weighted(&[rest], &lengths)[0], values.len()),
                None => left.iter().map(|left| dot(left, &rest)).collect(),
            };
            parts.iter_mut().zip(values).for_each(|(part, value)| *part /= value);
            match shortest {
                Some(svd) => axpy(1.0, &svd.solve(&parts, x.len()), &mut x),
                None => x.iter_mut().enumerate().for_each(|(j, entry)| {
                    *entry += parts.iter().zip(right).map(|(part, right)| part * right[j]).sum::<f64>()
                        / self.column_lengths[j];
                }),
            }
        }
        x
    }
}
