use std::ops::Range;

/// Minimise a strongly convex g over the minimisers of a convex f in a box X. Neither need be smooth.
pub trait Selection: Send + Sync {
    /// n, the length of x.
    fn dimension(&self) -> usize;

    /// Blocks are made of whole groups of this many coordinates, such as a picture's rows.
    fn group(&self) -> usize {
        1
    }

    /// The least and the greatest value of each coordinate in X.
    fn bounds(&self) -> [f64; 2];

    /// f(x).
    fn inner(&self, x: &[f64]) -> f64;

    /// g(x).
    fn outer(&self, x: &[f64]) -> f64;

    /// out ← the coordinates `block` of a subgradient of f + ηg at `x`.
    fn subgradient(&self, block: Range<usize>, x: &[f64], eta: f64, out: &mut [f64]);
}
