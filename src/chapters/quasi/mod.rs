//! The stochastic quasi-subgradient method with Bregman projection (Algorithm 3.1), on finitely or
//! infinitely many constraints.
//!
//! Each step draws a few constraints f_ω, takes a unit quasi-subgradient g_ω of each, and does
//!
//! ```text
//! d = Σ weight · (f_ω⁺(x)/L_ω)^(1/β_ω) · g_ω        x ← argmin over V of vₖ⟨d, ·⟩ + D(·, x)
//! ```
//!
//! It needs quasi-convex, Hölder (β, L) constraints with a common point in the box V, a kernel that
//! is σ-strongly convex on V, and each vₖ between two bounds in (0, σ). Unlike SBBP it keeps no dual point between steps.
//!
//! Hu, Li, Yang and Yu, *Stochastic quasi-subgradient methods with Bregman projection for
//! stochastic quasi-convex feasibility problems*, 2026.

mod family;
mod method;
pub mod problem;
mod run;
mod schedule;
mod solver;
pub(crate) mod trail;

pub use run::QuasiRun;
pub use solver::{Draw, QuasiSubgradient, Steps};

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::QuasiSettings::FAMILY];
