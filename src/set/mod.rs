//! Closed convex sets, known by their projections.

mod ball;
#[cfg(feature = "chapters")]
mod shape;
#[cfg(feature = "chapters")]
mod simple;

pub use ball::Ball;
pub(crate) use ball::Norm;
#[cfg(feature = "chapters")]
pub use {shape::Shape, simple::Simple};

use crate::linalg::axpy;

/// A closed convex set C, with its orthogonal projection P.
pub trait ConvexSet: Send + Sync {
    /// x ← x − P(x): what is left of `x` outside C. It is the gradient of ½ dist²(x, C).
    ///
    /// Sets supply this and not P, since subtracting P(x) from a nearby x would lose its digits.
    fn keep_excess(&self, x: &mut [f64]);

    /// x ← P(x).
    fn project(&self, x: &mut [f64]) {
        let mut excess = x.to_vec();
        self.keep_excess(&mut excess);
        axpy(-1.0, &excess, x);
    }
}

/// The product of `sets`, each of which takes `width` coordinates. The last may take fewer.
pub(crate) struct Product<S> {
    pub sets: Vec<S>,
    pub width: usize,
}

impl<S: ConvexSet> ConvexSet for Product<S> {
    fn keep_excess(&self, x: &mut [f64]) {
        self.sets.iter().zip(x.chunks_mut(self.width)).for_each(|(set, part)| set.keep_excess(part));
    }
}
