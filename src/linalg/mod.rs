//! Vector kernels, and dense, sparse and matrix-free operators.
//!
//! Sums run over four lanes in a fixed order and never fuse a multiply with an add, so wasm SIMD,
//! SSE2, NEON and AVX2 all give the same bits.

mod aligned;
#[cfg(feature = "chapters")]
pub mod blur;
mod dense;
mod lanes;
mod matrix;
mod operator;
mod patch;
#[cfg(feature = "chapters")]
mod plane;
mod products;
mod qr;
mod shrink;
#[cfg(feature = "chapters")]
pub mod single;
mod sliced;
mod sparse;
mod spectrum;
mod support;
mod vector;

pub use aligned::CacheAligned;
pub use dense::Dense;
pub use matrix::Matrix;
pub use operator::{Operator, largest_eigenvalue};
pub(crate) use patch::Patch;
#[cfg(feature = "chapters")]
pub use plane::Vector;
pub(crate) use qr::{Pivoted, Qr};
pub use shrink::{shrink, shrink_progress, shrink_step};
pub(crate) use sliced::Sliced;
pub use sparse::Sparse;
pub(crate) use spectrum::Tridiagonal;
#[cfg(feature = "chapters")]
pub(crate) use spectrum::singular_values;
pub use support::Support;
pub use vector::{axpy, axpy_copy, distance_sq, dot, max_abs, norm, norm_sq, scale};

/// The most entries that a matrix may store.
pub const MAX_ENTRIES: usize = 25_000_000;

/// The most rows, and the most columns, that a matrix may have.
pub const MAX_SIDE: usize = 2_000_000;
