//! The methods for feasibility problems, and what a new one supplies.
//!
//! A [`Solver`] takes steps. An [`Algorithm`] is its settings: it states what it [needs](Need) of a
//! problem, starts the solver and explains it. Once it is [registered](crate::lab::register), it
//! runs wherever that need is met. `docs/architecture.md` walks through adding one.

mod algorithm;
mod cg;
mod douglas_rachford;
mod dual_lbfgs;
mod dykstra;
mod extended_kaczmarz;
mod findings;
mod fit;
mod frame;
mod launch;
mod method;
pub(crate) mod monitor;
mod need;
pub mod sbbp;
#[cfg(feature = "chapters")]
pub(crate) mod stage;
mod typed;
pub(crate) mod units;

pub(crate) use algorithm::applicable;
pub use algorithm::{Algorithm, Description, Scaling, Setup, Solver, Start};
pub use cg::{Cg, CgSettings};
pub use douglas_rachford::{DouglasRachford, DouglasRachfordSettings};
pub use dual_lbfgs::{DualLbfgs, DualLbfgsSettings};
pub use dykstra::{Dykstra, DykstraSettings};
pub use extended_kaczmarz::{ExtendedKaczmarz, ExtendedKaczmarzSettings};
pub(crate) use findings::Findings;
pub use frame::Frame;
pub(crate) use frame::{Iterate, Planted, frame};
pub(crate) use launch::{AnyAlgorithm, Launch};
pub use method::{Load, Method, Metric, Progress};
pub use monitor::Truth;
pub use need::{Form, Need, Outline};
#[cfg(feature = "chapters")]
pub use stage::{Mark, Stage};
pub use typed::{TypedMethod, TypedMethodSettings};
