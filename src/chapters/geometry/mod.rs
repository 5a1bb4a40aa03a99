//! The Geometry view: any method on sets drawn in the plane, beside solutions that are known exactly.

mod drawing;
mod family;
mod minimise;
mod plane;
mod region;
mod run;
mod select;
mod sets;
pub(crate) mod sketch;
mod window;

pub use drawing::Drawing;
pub use plane::Plane;
pub use region::Region;
pub use sets::MAX_SETS;
pub use sketch::{PATH_STEPS, Sketch};
pub use window::Window;

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[family::PlaneSettings::FAMILY];
