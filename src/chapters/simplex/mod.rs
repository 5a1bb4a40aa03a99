//! Mirror descent on the simplex: sharing a weight among n experts whose losses are seen only through noise.
//!
//! Multiplicative weights is mirror descent under the entropy, and projected gradient under Energy. With the steps that their
//! guarantees ask for, the mean regret after k steps is of the order of √(log n / k) for the one and √(n / k) for the other.
//!
//! Beck and Teboulle, *Mirror descent and nonlinear projected subgradient methods for convex optimization*, 2003.

mod descent;
mod family;

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::SimplexSettings::FAMILY];
