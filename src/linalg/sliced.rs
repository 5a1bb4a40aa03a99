//! A sparse matrix laid out for whole products: rows of like length go four at a time, entry by entry.
//!
//! With short rows that is twice as fast as going row by row, where each row ends in a branch. It takes
//! a copy of the matrix and one of its transpose.

use super::{Operator, Sparse};

struct Slices {
    /// Four rows, and the length of the longest.
    groups: Vec<([u32; 4], usize)>,
    /// For each group in turn, one entry of each row at a time. A row that has ended is padded with zeros.
    entries: Vec<([u32; 4], [f64; 4])>,
}

impl Slices {
    fn new(a: &Sparse, factor: impl Fn(usize) -> f64) -> Self {
        let by_length = (0..a.rows()).map(|row| (a.row(row).0.len() as u64) << 32 | row as u64);
        let mut order = Vec::from_iter(by_length);
        order.sort_unstable();
        let mut slices = Self { groups: Vec::new(), entries: Vec::with_capacity(a.entries() / 3) };
        for group in order.chunks(4) {
            let rows = [0, 1, 2, 3].map(|lane| group[lane.min(group.len() - 1)] as u32);
            let (first, length) = (slices.entries.len(), a.row(rows[3] as usize).0.len());
            slices.groups.push((rows, length));
            slices.entries.resize(first + length, ([0; 4], [0.0; 4]));
            for (lane, row) in rows.into_iter().map(|row| row as usize).enumerate() {
                for (entry, (&column, value)) in
                    slices.entries[first..].iter_mut().zip(a.row(row).0.iter().zip(a.row(row).1))
                {
                    (entry.0[lane], entry.1[lane]) = (column, value * factor(row));
                }
            }
        }
        slices
    }

    fn times(&self, x: &[f64], out: &mut [f64]) {
        let mut rest = &self.entries[..];
        for &([first, second, third, fourth], length) in &self.groups {
            let (own, later) = rest.split_at(length);
            let mut sums = (0.0, 0.0, 0.0, 0.0);
            for (columns, values) in own {
                sums.0 += values[0] * x[columns[0] as usize];
                sums.1 += values[1] * x[columns[1] as usize];
                sums.2 += values[2] * x[columns[2] as usize];
                sums.3 += values[3] * x[columns[3] as usize];
            }
            (out[first as usize], out[second as usize], out[third as usize], out[fourth as usize]) = sums;
            rest = later;
        }
    }
}

pub(crate) struct Sliced {
    shape: [usize; 2],
    rows: Slices,
    columns: Slices,
}

impl Sliced {
    /// `a` with each row times its `factor`, unless it is so large that memory sets the pace.
    pub fn new(a: &Sparse, factor: impl Fn(usize) -> f64) -> Option<Self> {
        (a.entries() <= 200_000).then(|| Self {
            shape: [a.rows(), a.cols()],
            columns: Slices::new(&a.transposed(&factor), |_| 1.0),
            rows: Slices::new(a, factor),
        })
    }
}

impl Operator for Sliced {
    fn rows(&self) -> usize {
        self.shape[0]
    }

    fn cols(&self) -> usize {
        self.shape[1]
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        self.rows.times(x, out);
    }

    fn apply_adjoint(&self, y: &[f64], out: &mut [f64]) {
        self.columns.times(y, out);
    }
}
