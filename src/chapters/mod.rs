//! The chapters. Each holds its problems, any methods of its own, their settings and what its view
//! draws. The folder of the same name in `www/chapters` holds that view and the lessons.

pub mod bounds;
#[cfg(feature = "chapters")]
pub mod cut_project;
#[cfg(feature = "chapters")]
pub mod divergence;
#[cfg(feature = "chapters")]
pub mod geometry;
#[cfg(feature = "chapters")]
pub mod imaging;
#[cfg(feature = "chapters")]
pub mod learning;
#[cfg(feature = "chapters")]
pub mod quasi;
pub mod race;
#[cfg(feature = "chapters")]
mod simplex;
#[cfg(feature = "chapters")]
pub mod transport;

use crate::lab::Family;

pub(crate) fn families() -> Vec<&'static dyn Family> {
    [
        race::FAMILIES,
        #[cfg(feature = "chapters")]
        geometry::FAMILIES,
        #[cfg(feature = "chapters")]
        cut_project::FAMILIES,
        #[cfg(feature = "chapters")]
        imaging::FAMILIES,
        #[cfg(feature = "chapters")]
        quasi::FAMILIES,
        #[cfg(feature = "chapters")]
        learning::FAMILIES,
        #[cfg(feature = "chapters")]
        divergence::FAMILIES,
        #[cfg(feature = "chapters")]
        transport::FAMILIES,
        #[cfg(feature = "chapters")]
        simplex::FAMILIES,
    ]
    .concat()
}
