pub mod chapter;

pub use crate::lab::{
    COMMON_PANELS, Curve, Edited, FORMAT_VERSION, Family, Files, Instance, InstanceCache, Kind, MAX_METHODS,
    MethodKind, NoFiles, Outcome, Results, Scenario, Series, Status, Summary, Trace, Trial, Whole, catalogue, lesson,
    median, run as solve, run_params, sweep, view_params,
};
pub use crate::solvers::{Description, Load, Metric};

pub mod theory {
    pub use crate::chapters::race::theory::{bound, bound_note, may_have_bound};
    pub use crate::lab::{Law, Rate};
}
