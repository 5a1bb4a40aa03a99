//! The paths and names of release 0.1, for programs written against it: re-exports and thin adapters.
//!
//! Nothing else in the crate may use them. `tests/released/api.rs` holds every name and signature.
#![allow(missing_docs)]

pub mod experiment;
pub mod kernel;
pub mod method;
#[cfg(feature = "chapters")]
pub mod plane;
pub mod problem;
#[cfg(feature = "chapters")]
pub mod separable;
