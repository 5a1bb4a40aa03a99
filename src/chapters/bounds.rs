//! The theory's bound on a curve, from the chapter that proves it.

#[cfg(feature = "chapters")]
use super::imaging::rbirg::bound as rbirg;
use super::race::theory;
use crate::lab::{Results, Scenario};

/// Whether the settings leave room for a bound on some curve.
pub fn may_have_bound(scenario: &Scenario) -> bool {
    #[cfg(feature = "chapters")]
    if rbirg::applies_to(scenario) {
        return rbirg::may_have_bound(scenario);
    }
    theory::may_have_bound(scenario)
}

/// The bound on one method's `metric`, as pairs of a step and a value.
pub fn bound(results: &Results, method: usize, metric: &str) -> Option<Vec<(f64, f64)>> {
    #[cfg(feature = "chapters")]
    if rbirg::applies_to(results.scenario()) {
        return rbirg::bound(results, method, metric);
    }
    theory::bound(results, method, metric)
}

/// What the bounds mean, and why a curve has none.
pub fn bound_note(results: &Results) -> String {
    #[cfg(feature = "chapters")]
    if rbirg::applies_to(results.scenario()) {
        return rbirg::bound_note(results);
    }
    theory::bound_note(results)
}
