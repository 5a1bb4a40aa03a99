//! Separable kernels ψ(x) = Σ θ(xⱼ): any smooth [`Separable`] θ becomes a [`SeparableKernel`].

mod functions;
mod sum;

#[doc(hidden)]
#[cfg(all(feature = "chapters", not(without_compat)))]
pub use crate::compat::separable::*;
pub(crate) use functions::*;
pub use sum::SeparableKernel;

use super::Domain;

/// A strictly convex θ of one variable, whose domain holds (0, 1).
pub trait Separable: Send + Sync {
    /// θ(t).
    fn value(&self, t: f64) -> f64;

    /// θ′(t).
    fn slope(&self, t: f64) -> f64;

    /// The t with θ′(t) = `slope`, which is in the range of θ′.
    fn with_slope(&self, slope: f64) -> f64;

    /// θ″(t).
    fn curvature(&self, t: f64) -> f64;

    /// Where θ″ is least. It must not fall with the distance from there.
    fn flattest(&self) -> f64;

    /// The interval on which θ is defined.
    fn domain(&self) -> Domain {
        Domain::between(0.0, 1.0)
    }
}
