//! Whether the equations have a solution at all. Measured data with more rows than unknowns seldom
//! does, and the methods then need other settings.

use super::DataSystem;

use crate::lab::Comparison;
use crate::linalg::{norm, scale};
use crate::settings::Table;
use crate::solvers::CgSettings;
use crate::{System, Verdict};

/// The search gives up after touching this many entries, which takes a fraction of a second.
const BUDGET: usize = 200_000_000;

impl DataSystem {
    /// The least ‖Ax − b‖/‖b‖ over the equalities, with rows of unit length, if it is shown to be above rounding.
    pub fn misfit(&self) -> Option<f64> {
        self.least_misfit().filter(|&misfit| misfit > 0.0)
    }

    /// The same, but zero if they are shown to have a solution.
    pub(crate) fn least_misfit(&self) -> Option<f64> {
        let (rows, cols) = self.a.shape();
        let steps = (BUDGET / (2 * self.a.matrix.entries() + 8 * (rows + cols))).min(4 * cols + 20);
        let (mut a, mut b) = (self.a.matrix.clone(), self.b.column(0));
        for (row, b) in b.iter_mut().enumerate() {
            let length = norm(a.row_mut(row));
            let weight = if self.relations[row] == Comparison::Equal && length > 0.0 { 1.0 / length } else { 0.0 };
            scale(weight, a.row_mut(row));
            *b *= weight;
        }
        let system = System::new(a, &b).ok()?.tolerance(1e-10).max_iterations(steps);
        // A small system is decomposed, which tells an ill-conditioned one from an inconsistent one.
        let is_small = rows as f64 * cols as f64 * rows.min(cols) as f64 <= 2e6;
        let solution = if is_small { system.solve() } else { system.solve_with(&CgSettings::defaults()) }.ok()?;
        let misfit = solution.residual / norm(&b);
        if misfit > 1e-8 { (solution.verdict == Verdict::LeastSquares).then_some(misfit) } else { Some(0.0) }
    }
}
