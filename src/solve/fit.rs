//! Finding a point with the least residual.

use std::sync::Arc;

use super::direct::{Decomposition, cost};
use super::{Solution, System, Verdict};
use crate::Result;
use crate::kernel::{KernelKind, increasing_root};
use crate::linalg::{Operator, axpy, distance_sq, max_abs};
use crate::problem::{Feasibility, Relation};
use crate::random::Random;
use crate::solvers::{CgSettings, Scaling};

/// Up to this [`cost`], equations are factorised at once.
const QUICK: f64 = 2e7;

/// Up to this one, they are factorised if conjugate gradients is slow.
pub(super) const AFFORDABLE: f64 = 1e10;

/// Columns are brought to unit length when the longest is this many times the shortest.
const UNEVEN: f64 = 30.0;

/// A point with the least residual, and what is known of the others.
pub(super) struct Fit {
    pub solution: Solution,
    pub is_shortest: bool,
    pub is_only: bool,
}

impl System {
    pub(super) fn fit(&self) -> Result<Fit> {
        let (is_plain, cost) = (!self.has_inequalities(), self.direct_cost());
        if is_plain && cost <= QUICK {
            return Ok(self.fit_directly());
        } else if let Some(fit) = is_plain.then(|| self.fit_by_sample()).flatten() {
            return Ok(fit);
        } else if cost > AFFORDABLE {
            return self.fit_iteratively();
        }
        // Conjugate gradients gets about the time that the other way would take.
        let pass = self.rows.matrix().entries() + 4 * (self.rows.sets() + self.rows.dimension());
        let patience = if is_plain { cost / 30.0 } else { cost + 1e7 } / pass as f64;
        let first =
            self.clone().max_iterations(self.max_iterations.min(patience.max(60.0) as usize)).fit_iteratively()?;
        let is_in_doubt = is_plain && !first.is_only && !first.is_shortest;
        if (first.solution.verdict != Verdict::NotReached && !is_in_doubt)
            || first.solution.iterations == self.max_iterations
        {
            return Ok(first);
        }
        let Solution { x, iterations: spent, .. } = first.solution;
        let mut second = if is_plain { self.fit_directly() } else { self.after(spent).fit_by_newton(x) };
        second.solution.iterations += spent;
        Ok(second)
    }

    /// Lets conjugate gradients go on to rounding, so that errors far below the tolerance can be measured to its answer.
    #[cfg(feature = "chapters")]
    pub(crate) fn polish(&self, solution: &mut Solution) -> Result<()> {
        let is_given = solution.verdict == Verdict::LeastSquares;
        if solution.method == "cg" && solution.verdict != Verdict::NotReached {
            let method = CgSettings { scaling: if is_given { Scaling::Given } else { Scaling::Unit } };
            let strict = self.clone().tolerance(1e-16).max_iterations(solution.iterations);
            let further = strict.watch(&method, Some(solution.x.clone()), |_| true)?;
            if self.judge(&further.x, method.scaling, true).0 == solution.verdict {
                (solution.x, solution.residual) = (further.x, further.residual);
            }
        }
        Ok(())
    }

    pub(super) fn direct_cost(&self) -> f64 {
        cost(self.rows.sets(), self.rows.dimension())
    }

    fn fit_directly(&self) -> Fit {
        let (decomposition, origin) = (Decomposition::new(self), vec![0.0; self.rows.dimension()]);
        let attempt = |scaling| self.judged(decomposition.solve(scaling, origin.clone()), scaling, "qr", 1);
        // Where there is a solution the rows' lengths play no part, and uneven ones would only cost digits.
        let is_met = |solution: &Solution| solution.verdict == Verdict::Solved;
        let mut solution = Some(attempt(Scaling::Unit)).filter(is_met).unwrap_or_else(|| attempt(Scaling::Given));
        let (is_only, mut is_shortest) = (decomposition.rank() == origin.len(), true);
        // The way to the shortest point leads along directions that are null only to rounding. Between
        // columns of very different lengths it is long enough to spoil the fit.
        if !is_only && solution.verdict == Verdict::NotReached {
            let basic = self.judged(decomposition.solve_basic(origin), Scaling::Given, "qr", 1);
            if basic.verdict != Verdict::NotReached || basic.residual < solution.residual {
                (solution, is_shortest) = (basic, false);
            }
        }
        (solution.rank, solution.condition) = (Some(decomposition.rank()), Some(decomposition.condition()));
        Fit { solution, is_shortest, is_only }
    }

    fn fit_by_sample(&self) -> Option<Fit> {
        let rows = Some(&*self.rows).filter(|_| self.unreachable == 0.0)?;
        let solution =
            super::sample::solve(rows.matrix(), |row| rows.rhs(row), |row| rows.row_norms()[row], self.tolerance)?;
        Some(Fit { solution, is_shortest: true, is_only: true })
    }

    fn fit_iteratively(&self) -> Result<Fit> {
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
            let entries = solution.x.iter_mut().zip(&lengths);
            entries.filter(|(_, length)| **length > 0.0).for_each(|(entry, length)| *entry /= length);
        }
        let is_plain = !self.has_inequalities();
        solution.condition = is_plain.then_some(condition);
        let is_shortest = is_plain && !is_uneven;
        let is_wanted = !(is_shortest && self.kernel == KernelKind::Energy) && solution.verdict != Verdict::NotReached;
        Ok(Fit { is_only: is_plain && is_wanted && system.has_full_rank()?, is_shortest, solution })
    }

    /// Its result, and a lower bound on the condition number of the rows at this `scaling`.
    fn conjugate_gradients(&self, scaling: Scaling) -> Result<(Solution, f64)> {
        let mut coefficients = Vec::new();
        let solution = self.watch(&CgSettings { scaling }, None, |cg| {
            coefficients.push(cg.coefficients());
            cg.has_fallen_by(self.tolerance.max(1e-7))
        })?;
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

    /// Han's method (*Least-squares solution of linear inequalities*, 1980), from `x`: it heads for the
    /// best fit to the rows that are violated, as far as that helps.
    fn fit_by_newton(&self, x: Vec<f64>) -> Fit {
        let (rows, all) = (&*self.rows, 0..self.rows.sets());
        let longest = max_abs(rows.row_norms());
        let weights = Vec::from_iter(rows.row_norms().iter().map(|length| (length / longest).powi(2)));
        let most_steps = self.max_iterations.min((4.0 * AFFORDABLE / self.direct_cost()).min(500.0) as usize);
        let mut solution = self.judged(x, Scaling::Given, "qr", 0);
        while solution.iterations < most_steps {
            let (mut x, products) = (solution.x.clone(), rows.matrix().times(&solution.x));
            let counts = |&row: &usize| rows.relation(row) == Relation::Equal || products[row] >= rows.rhs(row);
            let mut way =
                Decomposition::of_rows(self, all.clone().filter(counts).collect()).solve(Scaling::Given, x.clone());
            axpy(-1.0, &x, &mut way);
            let image = rows.matrix().times(&way);
            let slope = |t: f64| {
                all.clone().fold((0.0, 0.0), |(slope, curvature), row| {
                    let (distance, pull) =
                        (rows.residual_of(row, products[row] + t * image[row]), weights[row] * image[row]);
                    (slope + pull * distance, if distance == 0.0 { curvature } else { curvature + pull * image[row] })
                })
            };
            let fall = -slope(0.0).0;
            let rise = |t: f64| {
                let (slope, curvature) = slope(t);
                (slope + fall, curvature)
            };
            let t = (fall > 0.0).then(|| increasing_root(fall, 1.0, rise)).flatten().unwrap_or(1.0);
            axpy(t, &way, &mut x);
            let next = self.judged(x, Scaling::Given, "qr", solution.iterations + 1);
            // The verdict takes a point for a minimiser only once it has stopped gaining.
            let has_gained = next.residual < (1.0 - 1e-14) * solution.residual;
            if has_gained || next.verdict != Verdict::NotReached {
                solution = next;
            }
            if !has_gained || solution.verdict == Verdict::Solved {
                break;
            }
        }
        Fit { solution, is_shortest: false, is_only: false }
    }
}
