//! What a bilevel method may ask of a problem: gradients, and products with second derivatives.

use crate::random::Random;

/// A batch size that takes all the data.
pub const ALL: usize = usize::MAX;

/// The inner objective g on one batch, around one point y.
#[derive(Debug, Clone)]
pub struct Expansion {
    /// The point.
    pub y: Vec<f32>,
    /// The batch.
    pub rows: Vec<usize>,
    /// What the derivatives there share, such as a classifier's probabilities.
    pub shared: Vec<f32>,
}

/// Both objectives with x held fixed. Derivatives in x are not returned: they add up to the
/// hypergradient, so that a network is differentiated once however many terms there are.
pub trait Levels {
    /// Draws `batch` samples of g, and expands it around `y`.
    fn expand(&self, y: &[f32], batch: usize, random: &mut Random) -> Expansion;

    /// ∇_y g.
    fn gradient(&self, at: &Expansion) -> Vec<f32>;

    /// Returns ∇²_yy g · v, and adds `share` times ∇²_xy g · v to the hypergradient.
    fn second_order(&mut self, at: &Expansion, v: &[f32], share: f32) -> Vec<f32>;

    /// Draws `batch` samples of f. Returns ∇_y f, and adds ∇_x f to the hypergradient.
    fn outer_gradient(&mut self, y: &[f32], batch: usize, random: &mut Random) -> Vec<f32>;
}

/// A way to add up a hypergradient.
pub type Estimate<'a> = dyn FnMut(&mut dyn Levels, &mut Random) + 'a;

/// A bilevel problem.
pub trait Bilevel: Send + Sync {
    /// The first outer point x₀.
    fn start(&self) -> Vec<f64>;

    /// The length of y, which starts at zero.
    fn inner_size(&self) -> usize;

    /// Whether samples are whole tasks, each with an inner problem of its own. No y can then be
    /// carried from one step to the next.
    fn has_tasks(&self) -> bool;

    /// What `estimate` adds up at `x`; with tasks, its mean over `batch` new ones.
    fn hypergradient(&self, x: &[f64], batch: usize, random: &mut Random, estimate: &mut Estimate) -> Vec<f64>;
}
