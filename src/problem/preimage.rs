//! A feasibility problem written as one linear map and one set.

use std::sync::Arc;

use super::Feasibility;
use crate::linalg::{Matrix, Operator, axpy};
use crate::set::ConvexSet;

/// The problem Ax − b ∈ Q, whose F is dist²(Ax − b, Q)/2m.
///
/// Along a line x + t·d the residual is r + t·Ad, so one product serves a whole line search.
#[non_exhaustive]
pub struct Preimage {
    /// The same problem, set by set.
    pub problem: Arc<dyn Feasibility>,
    /// A.
    pub a: Box<dyn Operator + Send + Sync>,
    /// b.
    pub b: Vec<f64>,
    /// Q.
    pub target: Box<dyn ConvexSet>,
}

impl Preimage {
    /// Ax − b.
    pub fn residual(&self, x: &[f64]) -> Vec<f64> {
        let mut residual = self.a.times(x);
        axpy(-1.0, &self.b, &mut residual);
        residual
    }
}

/// The matrix of a problem `P`, multiplied four rows a pass. `lengths` scales its rows; empty means not at all.
pub(super) struct AllRows<P> {
    owner: Arc<P>,
    matrix: fn(&P) -> &Matrix,
    rows: Vec<usize>,
    lengths: Vec<f64>,
}

impl<P> AllRows<P> {
    pub fn new(owner: Arc<P>, matrix: fn(&P) -> &Matrix, lengths: Vec<f64>) -> Box<Self> {
        Box::new(Self { rows: (0..matrix(&owner).rows()).collect(), owner, matrix, lengths })
    }
}

impl<P> Operator for AllRows<P> {
    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn cols(&self) -> usize {
        (self.matrix)(&self.owner).cols()
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        (self.matrix)(&self.owner).dot_rows(&self.rows, x, None, out);
        out.iter_mut().zip(&self.lengths).for_each(|(value, length)| *value *= length);
    }

    fn apply_adjoint(&self, y: &[f64], out: &mut [f64]) {
        let scaled: Vec<f64> = y.iter().zip(&self.lengths).map(|(value, length)| value * length).collect();
        (self.matrix)(&self.owner).combine_rows(&self.rows, if scaled.is_empty() { y } else { &scaled }, out);
    }
}
