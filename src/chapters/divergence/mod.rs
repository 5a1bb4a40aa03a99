//! The Bregman divergence itself: the gap under a tangent, three points, a projection, and a mirror step.
//!
//! Nothing is iterated here. A curve is a kernel, and its run ends at once with the picture's numbers as its metrics.

mod family;
mod figure;
mod picture;

pub use figure::figure;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) use figure::theta_figure;

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::DivergenceSettings::FAMILY];
