//! The Geometry view: any method on sets drawn in the plane, beside solutions that are known exactly.

mod boundary;
mod curve;
pub(crate) mod drawing;
mod family;
mod minimise;
mod outline;
mod plane;
mod region;
mod run;
mod search;
mod select;
mod set;
mod sets;
pub(crate) mod sketch;
mod window;

#[doc(hidden)]
#[cfg(not(without_compat))]
pub use crate::compat::plane::{Drawing, Plane};
pub(crate) use drawing::PlaneInstance;
pub(crate) use plane::PlaneSets;
pub use region::Region;
pub(crate) use set::PlaneSet;
pub use sets::MAX_SETS;
pub use sketch::{PATH_STEPS, Sketch};
pub use window::Window;

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::PlaneSettings::FAMILY];
