//! The randomized block coordinate iterative regularized gradient method (RB-IRG).
//!
//! Each step draws a block i of coordinates with the probability pᵢ, leaves the others as they are, and does
//!
//! ```text
//! xᵢ ← P_Xᵢ(xᵢ − γₖ(∇ᵢf(x) + ηₖ∇ᵢg(x)))
//! ```
//!
//! with γₖ and ηₖ falling to zero. Its output is the mean of the iterates, weighted by γₖʳ. It needs
//! a convex f, a strongly convex g and a bounded X; subgradients will do.
//!
//! Kaushik and Yousefian, *A Randomized Block Coordinate Iterative Regularized Gradient Method for
//! High-dimensional Ill-posed Convex Optimization*.

mod average;
pub(crate) mod bound;
pub(super) mod run;
pub(super) mod selection;
pub(super) mod settings;
mod solver;

pub use run::RbirgRun;
pub use solver::{Rbirg, Schedule};
