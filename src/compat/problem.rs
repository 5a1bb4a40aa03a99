pub use crate::set::Ball;
use crate::set::Norm;
use crate::settings::Choices;

#[doc(hidden)]
impl Ball {
    pub const NORMS: [(&'static str, &'static str); 3] = [("l2", "ℓ2"), ("linf", "ℓ∞"), ("l1", "ℓ1")];

    pub fn named(norm: &str, radius: f64) -> Option<Self> {
        Norm::named(&norm.into()).map(|norm| norm.ball(radius))
    }
}

#[cfg(feature = "chapters")]
pub mod imaging {
    pub use crate::chapters::imaging::{
        Constrained, Constraint as Shape, Deblurring, Scan, Selection, phantom, picture,
    };
}

#[cfg(feature = "chapters")]
pub mod learning {
    pub use crate::chapters::learning::problem::{TaskShape as Shape, *};
    pub use crate::lab::Gallery;
}

#[cfg(feature = "chapters")]
pub mod noisy {
    use super::{Ball, Choices, Norm};
    pub use crate::chapters::cut_project::problem::l1_norm;
    pub use crate::chapters::cut_project::{Noise, Noisy};

    pub fn ball_around(error: &[f64], norm_name: &str, factor: f64) -> Ball {
        crate::chapters::cut_project::problem::ball_of(error, Norm::named(&norm_name.into()), factor)
    }
}

#[cfg(feature = "chapters")]
pub mod plane {
    pub use crate::chapters::geometry::{Plane, Region, Window};
    pub use crate::linalg::Vector;
    pub use crate::set::Shape;
}

#[cfg(feature = "chapters")]
pub mod quasi {
    pub use crate::chapters::quasi::problem::*;
    pub use crate::set::Simple as Region;
}
