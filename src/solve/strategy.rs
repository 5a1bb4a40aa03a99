//! What [`System::solve`] does: it finds the best fit, and then, of the points that fit as well, the one that the kernel selects.

use super::fit::Fit;
use super::select::DUAL_TOLERANCE;
use super::{Solution, System, Verdict};
use crate::Result;
use crate::kernel::KernelKind;
use crate::problem::{Feasibility, Relation};
use crate::settings::{Choices, rounded};
use crate::solvers::Scaling;

/// From this condition number on, x is said to be poorly determined.
const ILL_CONDITIONED: f64 = 1e4;

impl System {
    /// Examines the system, and picks the method and the scaling. Least squares is for the rows as given,
    /// and of many solutions it returns the one that the [kernel](System::kernel) selects.
    pub fn solve(&self) -> Result<Solution> {
        let (mut solution, unknowns) = (self.search()?, self.rows.dimension());
        let many = solution.rank.filter(|&rank| rank < unknowns);
        let many =
            many.map(|rank| format!("The rank is {rank}, with {unknowns} unknowns, so many points fit equally well."));
        solution.notes.splice(..0, many.into_iter().chain(warning(&solution)));
        if solution.verdict == Verdict::NotReached {
            let origin = self.judged(vec![0.0; unknowns], Scaling::Given, "", 0);
            if solution.residual.is_nan() || solution.residual > origin.residual {
                (solution.x, solution.residual) = (origin.x, origin.residual);
            }
            solution.notes.push("x is the best point found, and is not an answer.".into());
        }
        Ok(solution)
    }

    fn search(&self) -> Result<Solution> {
        let hopeful = self.select_at_once()?;
        let spent = hopeful.as_ref().map_or(0, |solution| solution.iterations);
        if let Some(solution) = hopeful.filter(|solution| solution.verdict == Verdict::Solved) {
            return Ok(solution);
        }
        let Fit { solution: mut fit, is_shortest, is_only } = self.after(spent).fit()?;
        fit.iterations += spent;
        let (objection, is_euclidean) = (self.kernel.domain().objection(&fit.x), self.kernel == KernelKind::Energy);
        if fit.verdict == Verdict::NotReached || (is_euclidean && is_shortest) || (is_only && objection.is_none()) {
            return Ok(fit);
        }

        let equals = self.after(fit.iterations).met_by(&fit);
        let exact = equals.select_exactly();
        fit.iterations += exact.as_ref().map_or(0, |solution| solution.iterations);
        let selected = match exact.filter(|solution| solution.verdict == Verdict::Solved) {
            Some(solution) => Solution { iterations: 0, ..solution },
            None => equals.select_iteratively(self.first_point())?,
        };
        fit.iterations += selected.iterations;
        let lenient = self.clone().tolerance(self.tolerance.max(10.0 * DUAL_TOLERANCE));
        let found = lenient.judged(selected.x, Scaling::Given, selected.method, fit.iterations);
        if selected.verdict == Verdict::Solved && found.verdict != Verdict::NotReached {
            return Ok(Solution { rank: fit.rank, condition: fit.condition, ..found });
        }
        let kernel = self.kernel.label();
        fit.notes.push(match objection {
            Some(fault) if is_only => {
                format!("The only best fit {fault}, so it is outside the {kernel} kernel's domain.")
            }
            Some(_) => format!("No best fit was found in the {kernel} kernel's domain, and there may be none."),
            None => format!("The system has a best fit, but the one that the {kernel} kernel selects was not reached."),
        });
        Ok(Solution { verdict: Verdict::NotReached, ..fit })
    }

    /// A wide system nearly always has a solution, and so do many inequalities. Then no best fit need be sought.
    fn select_at_once(&self) -> Result<Option<Solution>> {
        let is_wide = self.kernel != KernelKind::Energy && self.rows.sets() < self.rows.dimension();
        if let Some(exact) = (is_wide || self.has_inequalities()).then(|| self.select_exactly()).flatten() {
            return Ok(Some(exact));
        }
        let brief = self.clone().max_iterations(self.max_iterations.min(1000 + 10 * self.rows.sets()));
        is_wide.then(|| brief.select_iteratively(None)).transpose()
    }

    /// This system, with the steps that are left after `spent`.
    pub(super) fn after(&self, spent: usize) -> Self {
        self.clone().max_iterations(self.max_iterations.saturating_sub(spent))
    }

    pub(super) fn has_inequalities(&self) -> bool {
        (0..self.rows.sets()).any(|row| self.rows.relation(row) == Relation::AtMost)
    }
}

fn warning(solution: &Solution) -> Option<String> {
    let condition = solution.condition.filter(|&condition| condition >= ILL_CONDITIONED)?;
    Some(format!(
        "x is poorly determined, however small the residual: the condition number is {} {:e}, and x can magnify a \
         relative error in b that much.",
        if solution.rank.is_some() { "about" } else { "at least" },
        rounded(condition, 1)
    ))
}
