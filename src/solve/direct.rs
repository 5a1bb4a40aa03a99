//! Equations, by orthogonal factorisations.
//!
//! The rank is read off B, which is A with unit rows and then unit columns, so it does not depend on
//! anyone's units. With B = QT, A is (R·Q)·(T·C) for the lengths R and C, and its pseudoinverse is that
//! of each factor in turn.

use super::System;
use crate::linalg::{Dense, MAX_ENTRIES, Pivoted, axpy, max_abs, norm, scale};
use crate::problem::Feasibility;
use crate::settings::grouped;
use crate::solvers::Scaling;

/// m·n·min(m, n), which is about a third of a nanosecond each while the matrix fits in the cache.
pub(super) fn cost(rows: usize, unknowns: usize) -> f64 {
    let entries = rows as f64 * unknowns as f64;
    if entries <= MAX_ENTRIES as f64 { entries * rows.min(unknowns) as f64 } else { f64::INFINITY }
}

pub(super) struct Decomposition<'a> {
    system: &'a System,
    /// The rows that it is of.
    picked: Vec<usize>,
    /// C, with 1 for a zero column.
    column_lengths: Vec<f64>,
    balanced: Pivoted,
    /// Of (T·C)ᵀ, where there are many solutions to choose from.
    shortest: Option<Pivoted>,
}

fn weighted(vectors: &[Vec<f64>], weights: &[f64]) -> Vec<Vec<f64>> {
    vectors.iter().map(|vector| vector.iter().zip(weights).map(|(entry, weight)| entry * weight).collect()).collect()
}

fn factor(system: &System, columns: Vec<Vec<f64>>, negligible: f64) -> Pivoted {
    let most = grouped(columns.len().min(columns.first().map_or(0, Vec::len)) as u64);
    Pivoted::new(columns, negligible, &|done| {
        system.report(|| format!("QR factorisation: column {} of {most}", grouped(done as u64)));
    })
}

impl<'a> Decomposition<'a> {
    pub fn new(system: &'a System) -> Self {
        Self::of_rows(system, (0..system.rows.sets()).collect())
    }

    /// Of the `picked` rows alone, taken as equations.
    pub fn of_rows(system: &'a System, picked: Vec<usize>) -> Self {
        let (m, n) = (picked.len(), system.rows.dimension());
        let mut columns = vec![vec![0.0; m]; n];
        for (place, &row) in picked.iter().enumerate() {
            system.rows.matrix().for_each_in_row(row, |column, value| columns[column][place] = value);
        }
        let column_lengths =
            Vec::from_iter(columns.iter().map(|column| Some(norm(column)).filter(|&own| own > 0.0).unwrap_or(1.0)));
        columns.iter_mut().zip(&column_lengths).for_each(|(column, length)| scale(1.0 / length, column));
        let balanced = factor(system, columns, 4.0 * f64::EPSILON * m.max(n) as f64);
        let shortest = (balanced.rank() < n).then(|| factor(system, weighted(&balanced.rows, &column_lengths), 0.0));
        Self { system, picked, column_lengths, balanced, shortest }
    }

    pub fn rank(&self) -> usize {
        self.balanced.rank()
    }

    /// B's condition number. With many solutions the columns' units decide which is shortest, so there they count.
    pub fn condition(&self) -> f64 {
        self.shortest.as_ref().unwrap_or(&self.balanced).taken.condition()
    }

    /// Orthonormal rows with the same span, if that is not everything.
    pub fn orthonormal_rows(&self) -> Option<Dense> {
        let basis = &self.shortest.as_ref()?.taken.basis;
        Some(Dense::new(basis.len(), self.column_lengths.len(), basis.concat()))
    }

    /// The least-squares solution nearest to `x`, for the rows at this `scaling`.
    pub fn solve(&self, scaling: Scaling, x: Vec<f64>) -> Vec<f64> {
        self.solve_by(scaling, self.shortest.as_ref(), x)
    }

    /// A least-squares solution of the rows as given that differs from `x` in few entries.
    pub fn solve_basic(&self, x: Vec<f64>) -> Vec<f64> {
        self.solve_by(Scaling::Given, None, x)
    }

    fn solve_by(&self, scaling: Scaling, shortest: Option<&Pivoted>, mut x: Vec<f64>) -> Vec<f64> {
        let (rows, range) = (&self.system.rows, &self.balanced.taken);
        let mut lengths = Vec::from_iter(self.picked.iter().map(|&row| rows.row_norms()[row]));
        scale(1.0 / max_abs(&lengths).max(f64::MIN_POSITIVE), &mut lengths);
        let as_given = (scaling == Scaling::Given).then(|| factor(self.system, weighted(&range.basis, &lengths), 0.0));
        // Solving again for what is left over wins back the digits that uneven lengths cost.
        for _ in 0..3 {
            let mut rest =
                Vec::from_iter(self.picked.iter().map(|&row| rows.rhs(row) - rows.matrix().dot_row(row, &x)));
            let parts = match &as_given {
                Some(factors) => factors.fit(weighted(&[rest], &lengths).remove(0)),
                None => range.strip(&mut rest),
            };
            let change = match shortest {
                Some(factors) => factors.shortest(&parts, x.len()),
                None => {
                    self.balanced.multiples(parts).iter().zip(&self.column_lengths).map(|(x, own)| x / own).collect()
                }
            };
            axpy(1.0, &change, &mut x);
        }
        x
    }
}
