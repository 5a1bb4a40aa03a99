//! Bounds on SBBP's curves, where their constants can be computed.

mod bound;
mod constants;

pub use bound::{bound, bound_note, may_have_bound};
pub(super) use constants::constants;
