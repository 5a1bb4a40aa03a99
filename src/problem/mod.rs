//! Feasibility problems, the forms in which a method can ask for one, and random instances.

mod feasibility;
pub mod generate;
mod linear;
mod preimage;
mod split;
mod weighted;

pub use feasibility::{Cut, Feasibility, Projections, Workspace};
pub use linear::sketched::Sketch;
pub(crate) use linear::sketched::{self, Sketched};
pub use linear::{Linear, Relation};
pub use preimage::Preimage;
pub use split::Split;
pub(crate) use weighted::Weighted;
pub use weighted::Weights;

#[doc(hidden)]
#[cfg(not(without_compat))]
pub use crate::compat::problem::*;
