//! Judging a point by residuals computed afresh from it, whichever method found it.

use super::{Solution, System, Verdict};
use crate::linalg::{max_abs, norm};
use crate::problem::Feasibility;
use crate::solvers::Scaling;

/// However large x is, it has not solved a system of whose first violation it leaves more than this share.
/// Nor may any one row miss by more than this share of its own terms.
pub(super) const MOST_LEFT: f64 = 1e-6;

impl System {
    /// The signed distances from `x` to the rows' sets.
    pub(super) fn distances(&self, x: &[f64]) -> Vec<f64> {
        let mut distances = vec![0.0; self.rows.sets()];
        self.rows.residuals(&Vec::from_iter(0..distances.len()), x, None, &mut distances);
        distances
    }

    /// `x` with its verdict, from a `method` that can do no better.
    pub(super) fn judged(&self, x: Vec<f64>, scaling: Scaling, method: &'static str, iterations: usize) -> Solution {
        let (verdict, residual) = self.judge(&x, scaling, true);
        Solution::new(x, verdict, residual, method, iterations)
    }

    /// The verdict on `x`, and its residual. `is_still` says that its method can do no better.
    ///
    /// Both tests are on the backward error, entry by entry, so the columns' units play no part.
    pub(super) fn judge(&self, x: &[f64], scaling: Scaling, is_still: bool) -> (Verdict, f64) {
        let (a, lengths, distances) = (self.rows.matrix(), self.rows.row_norms(), self.distances(x));
        let violations = Vec::from_iter(distances.iter().zip(lengths).map(|(distance, length)| distance * length));
        let residual = libm::hypot(norm(&violations), self.unreachable);
        // The rounding in a row's product is in proportion to the sum of its terms' sizes.
        let mut sizes = vec![0.0; lengths.len()];
        a.for_each_entry(|row, column, value| sizes[row] += (value * x[column]).abs());
        let first = norm(&Vec::from_iter((0..lengths.len()).map(|row| self.rows.residual_of(row, 0.0))));
        let is_negligible = |share: f64| norm(&distances) <= share * (norm(&sizes) + first);
        let most_left = MOST_LEFT.max(self.tolerance);
        let is_met_overall = is_negligible(self.tolerance) && (first == 0.0 || norm(&distances) <= most_left * first);
        // A large unknown must not hide a miss in a row of small ones. With b = 0, a row has no size of its own.
        let noise = 4.0 * f64::EPSILON * (norm(&sizes) + first);
        let is_met = |row: usize| {
            let b = self.rows.rhs(row).abs();
            b <= noise || distances[row].abs() <= most_left * (sizes[row] + b) + noise
        };
        if !(norm(&sizes) + residual).is_finite() {
            return (Verdict::NotReached, residual);
        } else if is_met_overall && (0..lengths.len()).all(is_met) {
            return (if self.unreachable > 0.0 { Verdict::LeastSquares } else { Verdict::Solved }, residual);
        } else if is_negligible(4.0 * f64::EPSILON) {
            // The residual may be all rounding, which shows neither a solution nor that there is none.
            return (Verdict::NotReached, residual);
        }
        // Beside a small residual, rounding keeps the pulls from cancelling closely. So it is allowed for, but only
        // at a point that has stopped moving.
        let rounding = |row: usize| match is_still {
            true => sizes[row] + self.rows.rhs(row).abs() * f64::from(u8::from(distances[row] != 0.0)),
            false => 0.0,
        };
        let is_least = self.pulls_cancel(&distances, scaling, rounding, is_met_overall.then_some(most_left));
        (if is_least { Verdict::LeastSquares } else { Verdict::NotReached }, residual)
    }

    /// Whether the rows' pulls on the unknowns cancel, as at a minimiser: all together to the tolerance, and on each
    /// unknown to the share `for_each`, if that is given.
    fn pulls_cancel(
        &self,
        distances: &[f64],
        scaling: Scaling,
        rounding: impl Fn(usize) -> f64,
        for_each: Option<f64>,
    ) -> bool {
        let (a, lengths, unknowns) = (self.rows.matrix(), self.rows.row_norms(), self.rows.dimension());
        let longest = max_abs(lengths);
        let [mut net, mut gross, mut column_sq] = [(); 3].map(|()| vec![0.0; unknowns]);
        let weights = Vec::from_iter(
            lengths.iter().map(|length| if scaling == Scaling::Given { (length / longest).powi(2) } else { 1.0 }),
        );
        a.for_each_entry(|row, column, value| {
            net[column] += weights[row] * value * distances[row];
            gross[column] += weights[row] * value.abs() * (distances[row].abs() + rounding(row));
            column_sq[column] += weights[row] * value * value;
        });
        let balanced = |pulls: &[f64]| {
            norm(&Vec::from_iter(
                pulls.iter().zip(&column_sq).filter(|(_, own)| **own > 0.0).map(|(pull, own)| pull / own.sqrt()),
            ))
        };
        balanced(&net) <= self.tolerance * balanced(&gross)
            && for_each.is_none_or(|share| net.iter().zip(&gross).all(|(net, gross)| net.abs() <= share * gross))
    }
}
