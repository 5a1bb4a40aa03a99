/// A matrix in compressed sparse row form, built a row at a time.
#[derive(Debug, Clone, PartialEq)]
pub struct Sparse {
    cols: usize,
    starts: Vec<usize>,
    indices: Vec<u32>,
    values: Vec<f64>,
}

impl Sparse {
    /// A matrix with no rows yet, and room for `capacity` entries.
    pub fn with_capacity(cols: usize, capacity: usize) -> Self {
        Self { cols, starts: vec![0], indices: Vec::with_capacity(capacity), values: Vec::with_capacity(capacity) }
    }

    /// The matrix with these `(row, column, value)` entries; repeated positions add up.
    pub fn from_triplets(rows: usize, cols: usize, mut triplets: Vec<(u32, u32, f64)>) -> Self {
        triplets.sort_by_key(|&(row, col, _)| (row, col));
        let mut matrix = Self::with_capacity(cols, triplets.len());
        let mut rest = triplets.as_slice();
        for row in 0..rows {
            let (own, later) = rest.split_at(rest.iter().take_while(|entry| entry.0 as usize == row).count());
            let merged = own.chunk_by(|a, b| a.1 == b.1);
            matrix.push_row(merged.map(|same| (same[0].1 as usize, same.iter().map(|entry| entry.2).sum())));
            rest = later;
        }
        assert!(rest.is_empty(), "an entry lies below the last row");
        matrix
    }

    /// Appends a row with these `(column, value)` entries, no column twice.
    pub fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (col, value) in entries {
            assert!(col < self.cols);
            self.indices.push(col as u32);
            self.values.push(value);
        }
        self.starts.push(self.values.len());
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The number of stored entries.
    pub fn entries(&self) -> usize {
        self.values.len()
    }

    /// The columns and values stored in row `index`.
    #[inline]
    pub fn row(&self, index: usize) -> (&[u32], &[f64]) {
        let range = self.starts[index]..self.starts[index + 1];
        (&self.indices[range.clone()], &self.values[range])
    }

    /// The values stored in row `index`, to change.
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.values[self.starts[index]..self.starts[index + 1]]
    }

    /// The transpose, after each row has been multiplied by its `factor`.
    pub(super) fn transposed(&self, factor: impl Fn(usize) -> f64) -> Self {
        let mut starts = vec![0; self.cols + 1];
        self.indices.iter().for_each(|&column| starts[column as usize + 1] += 1);
        (0..self.cols).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut indices, mut values) = (starts.clone(), vec![0; self.entries()], vec![0.0; self.entries()]);
        for row in 0..self.rows() {
            for (&column, value) in self.row(row).0.iter().zip(self.row(row).1) {
                let place = &mut next[column as usize];
                (indices[*place], values[*place]) = (row as u32, value * factor(row));
                *place += 1;
            }
        }
        Self { cols: self.rows(), starts, indices, values }
    }

    #[inline]
    pub(super) fn dot_row(&self, index: usize, x: &[f64]) -> f64 {
        let (indices, values) = self.row(index);
        let ((indices, indices_tail), (values, values_tail)) = (indices.as_chunks::<4>(), values.as_chunks::<4>());
        let mut sums = [0.0; 4];
        for (indices, values) in indices.iter().zip(values) {
            for lane in 0..4 {
                sums[lane] += values[lane] * x[indices[lane] as usize];
            }
        }
        for ((sum, &index), value) in sums.iter_mut().zip(indices_tail).zip(values_tail) {
            *sum += value * x[index as usize];
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }

    pub(super) fn add_row(&self, index: usize, weight: f64, out: &mut [f64]) {
        let (indices, values) = self.row(index);
        for (&col, value) in indices.iter().zip(values) {
            out[col as usize] += weight * value;
        }
    }
}
