//! Linearized Bregman iterations seen as cutting and projecting, under four models of noise, and the
//! dual method that they are compared with.
//!
//! Dai, Deng and Zhang, *A cut-and-project perspective for linearized Bregman iterations*, 2024.

mod dual_gradient;
mod family;
mod linearized;
mod methods;
mod noise;
pub(crate) mod problem;
mod recoverable;
mod reference;

pub use dual_gradient::DualGradient;
pub use linearized::{Linearized, Rule};
pub use noise::Noise;
pub use problem::Noisy;
pub use reference::Reference;

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::NoisySettings::FAMILY];
