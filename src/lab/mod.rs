//! Experiments: a [`Scenario`] says what to run, a [`Trial`] runs it once, and [`Results`] gathers
//! the trials' traces into medians. What differs between chapters lies behind [`Family`].
//!
//! ```
//! use bregman_lab::lab::{self, NoFiles, Scenario, Status};
//!
//! let scenario = Scenario::from_json(r#"{ "version": 1, "methods": [{ "kind": "sbbp" }, { "kind": "cg" }] }"#)?;
//! let summary = lab::run(&scenario, &NoFiles)?.summary();
//! assert!(summary.methods.iter().all(|method| method.status == Status::Converged));
//! # Ok::<(), bregman_lab::Error>(())
//! ```

pub(crate) mod algorithms;
mod catalogue;
mod control;
mod diagnosis;
mod edit;
mod ending;
mod family;
pub(crate) mod files;
mod formulas;
mod history;
pub mod lesson;
mod names;
mod problem_kind;
#[cfg(feature = "chapters")]
pub(crate) mod progress;
mod rate;
mod results;
mod run;
mod scenario;
mod summary;
pub mod sweep;
mod trace;
mod trial;
mod view;

pub use algorithms::register;
pub use catalogue::{Kind, catalogue};
pub(crate) use diagnosis::advice;
pub use diagnosis::{Cause, Diagnosed, Diagnosis, Remedy, Report};
pub use edit::Edited;
pub use family::{Family, Instance, MethodKind, Statement};
#[cfg(feature = "chapters")]
pub use files::Gallery;
pub use files::{Comparison, Files, NoFiles, Sheet};
pub(crate) use problem_kind::{About, ProblemKind};
pub use rate::{Law, Rate};
pub use results::{Curve, Results, median};
pub(crate) use scenario::is_hidden;
pub use scenario::{FORMAT_VERSION, MAX_METHODS, Scenario, run_params};
pub use summary::{Outcome, Summary, Whole};
pub use trace::{Series, Status, Trace};
pub use trial::{InstanceCache, Trial, run};
pub use view::{COMMON_PANELS, view_params};
