//! The stochastic block Bregman projection method (SBBP).
//!
//! Each step draws a block J of sets and, with α the mean of ∇fᵢ(x) over J, does
//!
//! ```text
//! z ← z − t·α        x ← ∇ψ*(z)
//! ```
//!
//! It needs smooth convex deviations fᵢ and a kernel ψ; the sets need not intersect.
//! Relaxation, momentum, box bounds and the rules that the page marks as extensions go beyond the paper.
//!
//! Zhang, Chen, Wang and Zhang, *Stochastic Block Bregman Projection with Polyak-like Stepsize for
//! Possibly Inconsistent Convex Feasibility Problems*, arXiv:2603.29348.

mod classical;
mod describe;
mod kaczmarz;
mod local;
mod momentum;
pub mod sampling;
mod settings;
mod solver;
#[cfg(feature = "chapters")]
pub(crate) mod stages;
pub mod stepsize;
mod variants;

pub use settings::{Output, SbbpSettings, Stop};
pub use solver::Sbbp;

use crate::kernel::{Kernel, Point};
use crate::problem::Feasibility;

/// Where a step starts from, for the rules that look before the block's gradient is known.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    /// The problem.
    pub problem: &'a dyn Feasibility,
    /// The kernel ψ.
    pub kernel: &'a dyn Kernel,
    /// The current point.
    pub point: &'a Point,
}
