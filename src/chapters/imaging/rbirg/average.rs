use std::ops::Range;

use crate::linalg::axpy;

/// A weighted mean of iterates that change one block at a time.
///
/// Updating the whole mean in each step would cost n. A block is instead added to the sum only
/// when it is about to change, with all the weight that has come since it last did.
#[derive(Debug, Clone)]
pub(super) struct LazyAverage {
    sum: Vec<f64>,
    /// S, the weights so far.
    total: f64,
    /// For each block, the part of `total` that `sum` accounts for.
    settled: Vec<f64>,
}

impl LazyAverage {
    pub fn new(dimension: usize, blocks: usize) -> Self {
        Self { sum: vec![0.0; dimension], total: 0.0, settled: vec![0.0; blocks] }
    }

    /// Counts the present iterate with this weight.
    pub fn count(&mut self, weight: f64) {
        self.total += weight;
    }

    /// Must be called before block number `index`, which is `x[range]`, changes.
    pub fn settle(&mut self, index: usize, range: Range<usize>, x: &[f64]) {
        let owed = self.total - std::mem::replace(&mut self.settled[index], self.total);
        axpy(owed, &x[range.clone()], &mut self.sum[range]);
    }

    /// The mean, given the present iterate and each block's coordinates.
    pub fn mean(&self, x: &[f64], blocks: impl Iterator<Item = Range<usize>>) -> Vec<f64> {
        let mut mean = Vec::with_capacity(x.len());
        for (range, settled) in blocks.zip(&self.settled) {
            let parts = self.sum[range.clone()].iter().zip(&x[range]);
            mean.extend(parts.map(|(sum, x)| (sum + (self.total - settled) * x) / self.total));
        }
        mean
    }
}
