pub mod sbbp;

pub use crate::solvers::{Frame, Method, Progress as Verdict};

#[cfg(feature = "chapters")]
pub mod bilevel {
    pub use crate::chapters::learning::bilevel::{BilevelSolver as Solver, MirrorMap as Geometry, *};
}

#[cfg(feature = "chapters")]
pub mod cut_project {
    pub use crate::chapters::cut_project::{DualGradient, Linearized, Reference as Gauges, Rule};
}

#[cfg(feature = "chapters")]
pub mod quasi {
    pub use crate::chapters::quasi::{Draw, QuasiRun as Observed, QuasiSubgradient, Steps};
}

#[cfg(feature = "chapters")]
pub mod rbirg {
    pub use crate::chapters::imaging::Tikhonov;
    pub use crate::chapters::imaging::rbirg::{Rbirg, RbirgRun as Observed, Schedule};
}
