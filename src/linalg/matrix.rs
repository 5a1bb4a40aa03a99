use super::vector::axpy_copy_dot;
use super::{Dense, Operator, Sparse, Support, axpy, dot, norm_sq, products};

/// A stored matrix, whose rows can be used one at a time.
#[derive(Debug, Clone, PartialEq)]
pub enum Matrix {
    /// Every entry is stored.
    Dense(Dense),
    /// Only the nonzero entries are stored.
    Sparse(Sparse),
}

impl Matrix {
    /// The number of stored entries.
    pub fn entries(&self) -> usize {
        match self {
            Self::Dense(a) => a.values().len(),
            Self::Sparse(a) => a.entries(),
        }
    }

    /// The values stored in row `index`, to change.
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        match self {
            Self::Dense(a) => a.row_mut(index),
            Self::Sparse(a) => a.row_mut(index),
        }
    }

    /// ⟨row `index`, x⟩.
    pub fn dot_row(&self, index: usize, x: &[f64]) -> f64 {
        match self {
            Self::Dense(a) => dot(a.row(index), x),
            Self::Sparse(a) => a.dot_row(index, x),
        }
    }

    /// out ← out + weight · row `index`.
    pub fn add_row(&self, index: usize, weight: f64, out: &mut [f64]) {
        match self {
            Self::Dense(a) => axpy(weight, a.row(index), out),
            Self::Sparse(a) => a.add_row(index, weight, out),
        }
    }

    /// Adds weight · row `index` to both of two equal vectors, and returns their product with row `next`.
    #[inline]
    pub fn add_row_then_dot(&self, index: usize, weight: f64, [y, copy]: [&mut [f64]; 2], next: usize) -> f64 {
        match self {
            Self::Dense(a) => axpy_copy_dot(weight, a.row(index), y, copy, a.row(next)),
            Self::Sparse(a) => {
                a.add_row(index, weight, y);
                a.add_row(index, weight, copy);
                a.dot_row(next, y)
            }
        }
    }

    /// The product of each listed row with `x`, skipping x's zeros where `support` lists the rest.
    pub fn dot_rows(&self, rows: &[usize], x: &[f64], support: Option<&Support>, out: &mut [f64]) {
        assert_eq!(rows.len(), out.len());
        match self {
            Self::Dense(a) => match support.and_then(Support::entries) {
                Some((indices, values)) => products::gather_rows(a, rows, indices, values, out),
                None => products::sweep_rows(a, rows, x, out),
            },
            Self::Sparse(a) => rows.iter().zip(out).for_each(|(&row, out)| *out = a.dot_row(row, x)),
        }
    }

    /// out ← Σ weight · row over the listed rows. Returns ‖out‖².
    pub fn combine_rows(&self, rows: &[usize], weights: &[f64], out: &mut [f64]) -> f64 {
        assert_eq!(rows.len(), weights.len());
        match self {
            Self::Dense(a) => products::combine_rows(a, rows, weights, out),
            Self::Sparse(a) => {
                out.fill(0.0);
                rows.iter().zip(weights).for_each(|(&row, &weight)| a.add_row(row, weight, out));
            }
        }
        norm_sq(out)
    }
}

impl Matrix {
    /// Shows `visit` the column and value of each entry stored in row `row`.
    #[inline]
    pub(crate) fn for_each_in_row(&self, row: usize, mut visit: impl FnMut(usize, f64)) {
        match self {
            Self::Dense(a) => a.row(row).iter().enumerate().for_each(|(column, &value)| visit(column, value)),
            Self::Sparse(a) => {
                let (columns, values) = a.row(row);
                columns.iter().zip(values).for_each(|(&column, &value)| visit(column as usize, value));
            }
        }
    }

    /// Shows `visit` each stored entry's row, column and value, row by row.
    pub(crate) fn for_each_entry(&self, mut visit: impl FnMut(usize, usize, f64)) {
        (0..self.rows()).for_each(|row| self.for_each_in_row(row, |column, value| visit(row, column, value)));
    }

    /// A copy of column `index`.
    pub(crate) fn column(&self, index: usize) -> Vec<f64> {
        let entry = |row: usize| match self {
            Self::Dense(a) => a.row(row)[index],
            Self::Sparse(a) => {
                let (columns, values) = a.row(row);
                columns.iter().position(|&column| column as usize == index).map_or(0.0, |place| values[place])
            }
        };
        (0..self.rows()).map(entry).collect()
    }

    /// The length of each column, after each row has been multiplied by its `factor`.
    pub(crate) fn column_lengths(&self, factor: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut squares = vec![0.0; self.cols()];
        self.for_each_entry(|row, column, value| squares[column] += (value * factor(row)).powi(2));
        squares.into_iter().map(f64::sqrt).collect()
    }

    /// The transpose, after each row has been multiplied by its entry of `factors`.
    pub(crate) fn columns(&self, factors: &[f64]) -> Sparse {
        let mut columns = vec![Vec::new(); self.cols()];
        self.for_each_entry(|row, column, value| {
            columns[column].extend(Some((row, factors[row] * value)).filter(|entry| entry.1 != 0.0));
        });
        let mut transpose = Sparse::with_capacity(self.rows(), self.entries());
        columns.into_iter().for_each(|column| transpose.push_row(column));
        transpose
    }
}

impl Operator for Matrix {
    fn rows(&self) -> usize {
        match self {
            Self::Dense(a) => a.rows(),
            Self::Sparse(a) => a.rows(),
        }
    }

    fn cols(&self) -> usize {
        match self {
            Self::Dense(a) => a.cols(),
            Self::Sparse(a) => a.cols(),
        }
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        assert_eq!((out.len(), x.len()), (self.rows(), self.cols()), "the vectors do not fit the matrix");
        out.iter_mut().enumerate().for_each(|(row, out)| *out = self.dot_row(row, x));
    }

    fn apply_adjoint(&self, y: &[f64], out: &mut [f64]) {
        assert_eq!((y.len(), out.len()), (self.rows(), self.cols()), "the vectors do not fit the matrix");
        out.fill(0.0);
        y.iter().enumerate().for_each(|(row, &weight)| self.add_row(row, weight, out));
    }
}

impl From<Dense> for Matrix {
    fn from(a: Dense) -> Self {
        Self::Dense(a)
    }
}

impl From<Sparse> for Matrix {
    fn from(a: Sparse) -> Self {
        Self::Sparse(a)
    }
}
