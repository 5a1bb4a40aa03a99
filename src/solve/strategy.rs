//! What [`System::solve`] does: it finds the best fit, and then, of the points that fit as well, the one that the kernel selects.

use std::sync::Arc;

use super::direct::Decomposition;
use super::{Solution, System, Verdict};
use crate::Result;
use crate::kernel::KernelKind;
use crate::linalg::{distance_sq, max_abs, norm};
use crate::problem::{Feasibility, Relation};
use crate::random::Random;
use crate::settings::{Choices, Table, rounded};
use crate::solvers::units::Units;
use crate::solvers::{CgSettings, DualLbfgsSettings, Scaling};

/// From this condition number on, x is said to be poorly determined.
const ILL_CONDITIONED: f64 = 1e4;

/// Columns are brought to unit length when the longest is this many times the shortest.
const UNEVEN: f64 = 30.0;

/// The dual point is far larger than x, and x has its rounding.
const DUAL_TOLERANCE: f64 = 1e-10;

const NOT_SHORTEST: &str = "This x has not been shown to be the shortest that fits as well, and may be far longer.";

/// A point with the least residual, and what is known of the others.
struct Fit {
    solution: Solution,
    is_shortest: bool,
    is_only: bool,
}

impl System {
    /// Examines the system, and picks the method and the scaling. Least squares is for the rows as given,
    /// and of many solutions it returns the one that the [kernel](System::kernel) selects.
    pub fn solve(&self) -> Result<Solution> {
        let solution = self.search()?;
        Ok(match solution.verdict {
            Verdict::NotReached => solution.noting("x is the last point tried, and is not an answer."),
            _ => solution,
        })
    }

    fn search(&self) -> Result<Solution> {
        let (rows, is_euclidean) = (&self.rows, self.kernel == KernelKind::Energy);
        let mut spent = 0;
        if !is_euclidean && rows.sets() < rows.dimension() {
            // A wide system nearly always has a solution, so this saves looking for the best fit.
            let hopeful = self.clone().max_iterations(self.max_iterations.min(1000 + 10 * rows.sets())).select()?;
            if hopeful.verdict == Verdict::Solved {
                return Ok(hopeful);
            }
            spent = hopeful.iterations;
        }
        let Fit { solution: mut fit, is_shortest, is_only } = self.after(spent).fit()?;
        fit.iterations += spent;
        let objection = self.kernel.domain().objection(&fit.x);
        if fit.verdict == Verdict::NotReached || (is_euclidean && is_shortest) || (is_only && objection.is_none()) {
            return Ok(fit);
        }

        let mut selected = self.after(fit.iterations).met_by(&fit).select()?;
        let is_found = selected.verdict == Verdict::Solved;
        let judged =
            self.clone().tolerance(self.tolerance.max(10.0 * DUAL_TOLERANCE)).judge(&selected.x, Scaling::Given, true);
        (selected.verdict, selected.residual) = if is_found { judged } else { (Verdict::NotReached, judged.1) };
        selected.iterations += fit.iterations;
        selected.notes.splice(..0, fit.notes.iter().cloned());
        let kernel = self.kernel.label();
        Ok(match objection {
            _ if selected.verdict != Verdict::NotReached => selected,
            None if is_euclidean => Solution { iterations: selected.iterations, ..fit }.noting(NOT_SHORTEST),
            Some(fault) if is_only => {
                selected.noting(format!("The only best fit {fault}, so it is outside the {kernel} kernel's domain."))
            }
            Some(_) => selected
                .noting(format!("No best fit was found in the {kernel} kernel's domain, and there may be none.")),
            None => selected.noting(format!(
                "The system has a best fit, but the one that the {kernel} kernel selects was not reached."
            )),
        })
    }

    /// This system, with the steps that are left after `spent`.
    fn after(&self, spent: usize) -> Self {
        self.clone().max_iterations(self.max_iterations.saturating_sub(spent))
    }

    fn has_inequalities(&self) -> bool {
        (0..self.rows.sets()).any(|row| self.rows.relation(row) == Relation::AtMost)
    }

    /// The system whose solutions are the points that fit as well as `fit`. They all have the same violations.
    fn met_by(&self, fit: &Solution) -> Self {
        if fit.verdict == Verdict::Solved {
            return self.clone();
        }
        Self { unreachable: 0.0, ..self.moved_to(&fit.x) }
    }

    /// This system, with each row that `x` misses moved just far enough to hold there.
    fn moved_to(&self, x: &[f64]) -> Self {
        let mut rows = self.rows.copied();
        self.distances(x).into_iter().enumerate().for_each(|(row, distance)| rows.shift(row, distance));
        Self { rows: Arc::new(rows), ..self.clone() }
    }

    fn fit(&self) -> Result<Fit> {
        if !self.has_inequalities() && Decomposition::is_quick(&self.rows) {
            return Ok(self.fit_directly());
        }
        let lengths = self.rows.matrix().column_lengths(|_| 1.0);
        let longest = max_abs(&lengths);
        let is_uneven = lengths.iter().any(|&length| length > 0.0 && UNEVEN * length < longest);
        let balanced =
            is_uneven.then(|| Self { rows: Arc::new(self.rows.with_columns_over(&lengths)), ..self.clone() });
        let system = balanced.as_ref().unwrap_or(self);

        // Unit rows converge whatever units the rows are in, but they have another least-squares solution.
        let (mut solution, condition) = system.conjugate_gradients(Scaling::Unit)?;
        let shortest_row =
            self.rows.row_norms().iter().copied().filter(|&length| length > 0.0).fold(f64::MAX, f64::min);
        if solution.verdict == Verdict::LeastSquares && (is_uneven || max_abs(self.rows.row_norms()) > shortest_row) {
            let spent = solution.iterations;
            solution = system.after(spent).conjugate_gradients(Scaling::Given)?.0;
            solution.iterations += spent;
        }
        if is_uneven {
            solution
                .x
                .iter_mut()
                .zip(&lengths)
                .filter(|(_, length)| **length > 0.0)
                .for_each(|(entry, length)| *entry /= length);
        }
        let is_plain = !self.has_inequalities();
        solution.notes.extend(warning(condition, "at least").filter(|_| is_plain));
        let is_shortest = is_plain && !is_uneven;
        let is_wanted = !(is_shortest && self.kernel == KernelKind::Energy) && solution.verdict != Verdict::NotReached;
        Ok(Fit { is_only: is_plain && is_wanted && system.has_full_rank()?, is_shortest, solution })
    }

    fn fit_directly(&self) -> Fit {
        let (decomposition, unknowns) = (Decomposition::new(&self.rows), self.rows.dimension());
        let judged = |x: Vec<f64>, scaling: Scaling| {
            let (verdict, residual) = self.judge(&x, scaling, true);
            Solution { x, verdict, residual, iterations: decomposition.sweeps(), method: "svd", notes: Vec::new() }
        };
        let attempt = |scaling: Scaling| judged(decomposition.solve(scaling), scaling);
        // Where there is a solution the rows' lengths play no part, and uneven ones would only cost digits.
        let is_met = |solution: &Solution| solution.verdict == Verdict::Solved;
        let mut solution = Some(attempt(Scaling::Unit)).filter(is_met).unwrap_or_else(|| attempt(Scaling::Given));
        let rank = decomposition.rank();
        if rank < unknowns {
            // The way to the shortest point leads along directions that are null only to rounding. Between
            // columns of very different lengths it is long enough to spoil the fit.
            if solution.verdict == Verdict::NotReached {
                let balanced = judged(decomposition.solve_balanced(), Scaling::Given);
                if balanced.verdict != Verdict::NotReached || balanced.residual < solution.residual {
                    solution = balanced.noting(NOT_SHORTEST);
                }
            }
            solution
                .notes
                .push(format!("The rank is {rank}, with {unknowns} unknowns, so many points fit equally well."));
        }
        solution.notes.extend(warning(decomposition.condition(), "about"));
        Fit { solution, is_shortest: true, is_only: rank == unknowns }
    }

    /// Its result, and a lower bound on the condition number of the rows at this `scaling`.
    fn conjugate_gradients(&self, scaling: Scaling) -> Result<(Solution, f64)> {
        let mut coefficients = Vec::new();
        let solution = self.watch(&CgSettings { scaling }, |cg| coefficients.push(cg.coefficients()))?;
        Ok((solution, super::condition::estimate(&coefficients)))
    }

    /// Whether a random x is found again from its own Ax. A part of it in a null space would not be.
    fn has_full_rank(&self) -> Result<bool> {
        if self.rows.sets() < self.rows.dimension() {
            return Ok(false);
        }
        let planted = Random::new(self.seed).normals(self.rows.dimension());
        let found = self.moved_to(&planted).conjugate_gradients(Scaling::Unit)?.0;
        Ok(distance_sq(&found.x, &planted) < 1e-8)
    }

    /// The solution with the least ψ. Under ℓ1+ℓ2, λ is raised until that is the one with the least ‖x‖₁.
    fn select(&self) -> Result<Solution> {
        let system = self.clone().tolerance(self.tolerance.max(DUAL_TOLERANCE));
        let with = |lambda, spent| {
            let method = DualLbfgsSettings { kernel: self.kernel, lambda, ..DualLbfgsSettings::defaults() };
            let mut solution = system.after(spent).solve_with(&method)?;
            solution.iterations += spent;
            Ok::<_, crate::Error>(solution)
        };
        let (mut best, mut lambda) = (with(None, 0)?, Units::of(self.rows.clone(), self.kernel, None).lambda);
        if self.kernel != KernelKind::Sparse || best.verdict != Verdict::Solved {
            return Ok(best);
        }
        for _ in 0..4 {
            lambda *= 10.0;
            let next = with(Some(lambda), best.iterations)?;
            if next.verdict != Verdict::Solved {
                break;
            } else if distance_sq(&next.x, &best.x).sqrt() <= 1e-7 * norm(&best.x) {
                return Ok(Solution { iterations: next.iterations, ..best });
            }
            best = next;
        }
        Ok(best.noting("This x has not been shown to have the least ‖x‖₁, and may be far from the one that has."))
    }
}

fn warning(condition: f64, qualifier: &str) -> Option<String> {
    (condition >= ILL_CONDITIONED).then(|| {
        format!(
            "x is poorly determined, however small the residual: the condition number is {qualifier} {:e}, and x can \
             magnify a relative error in b that much.",
            rounded(condition, 1)
        )
    })
}
