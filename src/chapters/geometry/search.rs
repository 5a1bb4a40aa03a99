//! The two searches that the chapter's constructions share.

use crate::linalg::Vector;

/// The halvings that use up the precision of an `f64`.
pub(super) const ALL_DIGITS: usize = 60;

/// Where in `low..high` the predicate stops holding, after this many `halvings`.
pub(super) fn bisect(mut low: f64, mut high: f64, halvings: usize, holds: &dyn Fn(f64) -> bool) -> f64 {
    for _ in 0..halvings {
        let middle = 0.5 * (low + high);
        if holds(middle) { low = middle } else { high = middle }
    }
    high
}

/// The point of least finite cost.
pub(super) fn least(points: &[Vector], cost: &dyn Fn(Vector) -> f64) -> Option<Vector> {
    let mut best = (None, f64::INFINITY);
    for &point in points {
        let own = cost(point);
        if own < best.1 {
            best = (Some(point), own);
        }
    }
    best.0
}
