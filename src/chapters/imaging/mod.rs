//! The Imaging view: deblurring by RB-IRG, tomography, and RB-IRG's constrained form in the plane and beyond.
//!
//! A picture is a [`Dense`](crate::linalg::Dense) matrix of grey levels in [0, 1], top row first.

mod constrained;
mod deblur;
mod many_constraints;
pub mod picture;
mod picture_run;
pub mod rbirg;
mod source;
mod tomography;

pub use constrained::{Constrained, Constraint};
pub use deblur::{Deblurring, Tikhonov};
pub use many_constraints::ManyConstraints;
pub use rbirg::selection::Selection;
pub use tomography::{Scan, phantom};

use crate::lab::{Family, ProblemKind};

pub(super) const FAMILIES: &[&dyn Family] = &[
    deblur::DeblurSettings::FAMILY,
    tomography::TomographySettings::FAMILY,
    constrained::ConstrainedSettings::FAMILY,
    many_constraints::ManyConstraintsSettings::FAMILY,
];
