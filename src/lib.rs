//! Projection and Bregman methods: the solver behind Bregman Lab.
//!
//! # Solving a system
//!
//! ```
//! use bregman_lab::{Verdict, solve};
//!
//! let solution = solve(&[[2.0, 1.0], [1.0, 3.0]], &[4.0, 7.0])?;
//! assert_eq!(solution.verdict, Verdict::Solved);
//! assert!((solution.x[0] - 1.0).abs() < 1e-12 && (solution.x[1] - 2.0).abs() < 1e-12);
//! # Ok::<(), bregman_lab::Error>(())
//! ```
//!
//! # Choosing the method, and watching it
//!
//! [`System`] takes inequalities and limits, runs any [`Algorithm`](solvers::Algorithm), and lists its iterates.
//!
//! ```
//! use bregman_lab::System;
//! use bregman_lab::kernel::KernelKind;
//! use bregman_lab::solvers::sbbp::{SbbpSettings, stepsize::StepRule};
//!
//! let system = System::new(&[[1.0, 4.0, 1.0], [1.0, 0.0, -1.0]], &[4.0, 0.0])?.max_iterations(1000);
//! let sparse = SbbpSettings::new(KernelKind::Sparse, StepRule::Exact);
//!
//! let x = system.solve_with(&sparse)?.x;
//! assert_eq!((x[0], x[2]), (0.0, 0.0));
//! for x in system.iterates(&sparse)?.take(3) {
//!     println!("{x:?}");
//! }
//! # Ok::<(), bregman_lab::Error>(())
//! ```
//!
//! `examples/` goes on to a stepsize of your own, a whole new method, and scenarios.
//!
//! # The modules
//!
//! | module | holds |
//! |---|---|
//! | [`random`], [`settings`](mod@settings) | seeded streams; the parameter table |
//! | [`linalg`], [`set`], [`kernel`] | vectors and operators; convex sets; the geometries ψ |
//! | [`formula`] | the language of typed stepsizes, kernels, sets and methods |
//! | [`problem`] | feasibility problems, and random instances |
//! | [`solvers`] | the methods for them, and what a new one supplies |
//! | [`lab`] | scenarios, trials, traces, medians and sweeps |
//! | [`chapters`] | each view's problems, and its own methods |
//! | [`formats`], [`plot`] | links, matrices and pictures; figures |

pub mod chapters;
#[cfg(not(without_compat))]
mod compat;
mod error;
pub mod formats;
pub mod formula;
pub mod kernel;
pub mod lab;
pub mod linalg;
pub mod plot;
pub mod problem;
pub mod random;
pub mod set;
pub mod settings;
mod solve;
pub mod solvers;
#[cfg(all(target_arch = "wasm32", feature = "page"))]
mod web;

#[doc(hidden)]
#[cfg(not(without_compat))]
pub use compat::{experiment, method};
pub use error::{Error, Result};
pub use solve::{IntoMatrix, Solution, System, Verdict, solve};

/// Whether this is the page's first module, which must be small. It leaves sweeps, formulas and a few methods to the
/// second: code behind this constant is dropped from it, and a scenario that needs such code is sent on.
const IS_FIRST_MODULE: bool = cfg!(all(target_arch = "wasm32", feature = "page", not(feature = "chapters")));
