//! Optimal transport as KL projections: the plan nearest to exp(−C/ε) whose rows and columns have given sums.
//!
//! Cuturi, *Sinkhorn distances*, 2013; Benamou, Carlier, Cuturi, Nenna and Peyré, *Iterative Bregman projections for
//! regularized transportation problems*, 2015; Altschuler, Weed and Rigollet, *Near-linear time approximation
//! algorithms for optimal transport via Sinkhorn iteration*, 2017.

mod family;
mod methods;
mod plan;
mod problem;

pub use family::preview;

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::TransportSettings::FAMILY];
