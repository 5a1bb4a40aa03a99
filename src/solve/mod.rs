//! The short way in: [`solve`], and the builder behind it.

mod condition;
mod direct;
mod strategy;
mod verdict;

use std::sync::Arc;

use serde::Serialize;

use crate::kernel::KernelKind;
use crate::linalg::{Dense, Matrix, Operator, Sparse, norm};
use crate::problem::{Feasibility, Linear, Relation};
use crate::random::{Random, Stream};
use crate::solvers::{Algorithm, AnyAlgorithm, Solver};
use crate::{Error, Result};

/// Solves Ax = b. Of many solutions it gives the shortest, and with none the least-squares one.
pub fn solve(a: impl IntoMatrix, b: &[f64]) -> Result<Solution> {
    System::new(a, b)?.solve()
}

/// A [`Matrix`], or rows of numbers of equal length.
pub trait IntoMatrix {
    /// The matrix, or why there is none.
    fn into_matrix(self) -> Result<Matrix>;
}

macro_rules! matrices {
    ($($type:ty),*) => {$(
        impl IntoMatrix for $type {
            fn into_matrix(self) -> Result<Matrix> {
                Ok(self.into())
            }
        }
    )*};
}
matrices!(Matrix, Dense, Sparse);

impl<Rows: ?Sized, Row: AsRef<[f64]>> IntoMatrix for &Rows
where
    for<'a> &'a Rows: IntoIterator<Item = &'a Row>,
{
    fn into_matrix(self) -> Result<Matrix> {
        let rows: Vec<&[f64]> = self.into_iter().map(AsRef::as_ref).collect();
        let cols = rows.first().map_or(0, |row| row.len());
        match rows.iter().position(|row| row.len() != cols) {
            Some(row) => {
                Err(Error::at(&format!("a[{row}]"), format!("has {} entries, but a[0] has {cols}", rows[row].len())))
            }
            None => Ok(Dense::new(rows.len(), cols, rows.concat()).into()),
        }
    }
}

/// What was found, judged by a residual computed afresh from x.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// x satisfies every row, to the tolerance.
    Solved,
    /// No x does, and this one has the least sum of squared violations.
    LeastSquares,
    /// Neither has been shown.
    NotReached,
}

/// The result of [`solve`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Solution {
    /// The point found.
    pub x: Vec<f64>,
    /// How far it can be trusted.
    pub verdict: Verdict,
    /// The method that found it, by its name in a scenario, or `svd`.
    pub method: &'static str,
    /// The steps taken, or the sweeps of the singular value decomposition.
    pub iterations: usize,
    /// The length of the violations, ‖Ax − b‖ for equations.
    pub residual: f64,
    /// What else a reader should know, such as that x is poorly determined.
    pub notes: Vec<String>,
}

impl Solution {
    fn noting(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}

/// Linear equations and inequalities, with the limits on solving them.
#[derive(Debug, Clone)]
pub struct System {
    rows: Arc<Linear>,
    /// The length of the violations of the zero rows, which no x changes.
    unreachable: f64,
    kernel: KernelKind,
    tolerance: f64,
    max_iterations: usize,
    seed: u64,
}

impl System {
    /// The equations Ax = b.
    pub fn new(a: impl IntoMatrix, b: &[f64]) -> Result<Self> {
        Self::with_relations(a, b, &vec![Relation::Equal; b.len()])
    }

    /// Rows that each ask for a·x = b or a·x ≤ b.
    pub fn with_relations(a: impl IntoMatrix, b: &[f64], relations: &[Relation]) -> Result<Self> {
        let mut a = a.into_matrix()?;
        if a.rows() == 0 || a.cols() == 0 {
            return Err(Error::at("a", "has no entries"));
        }
        for (name, length) in [("b", b.len()), ("relations", relations.len())] {
            if length != a.rows() {
                return Err(Error::at(name, format!("has {length} entries, but a has {} rows", a.rows())));
            }
        }
        for row in 0..b.len() {
            for (name, values) in [("a", &*a.row_mut(row)), ("b", &b[row..=row])] {
                if let Some(value) = values.iter().find(|value| !value.is_finite()) {
                    return Err(Error::at(&format!("{name}[{row}]"), format!("holds {value}, which is not finite")));
                }
            }
        }
        let rows = Arc::new(Linear::new(a, b, relations));
        let unreachable = norm(&Vec::from_iter(rows.impossible_rows().iter().map(|&row| b[row])));
        Ok(Self { rows, unreachable, kernel: KernelKind::Energy, tolerance: 1e-12, max_iterations: 100_000, seed: 1 })
    }

    /// The relative change to A and b for which x must be exact; at first 10⁻¹².
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The most steps; at first 100,000.
    #[must_use]
    pub fn max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations, ..self }
    }

    /// Fixes a randomized method's draws; at first 1.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The kernel whose choice among many solutions [`System::solve`] returns; at first Energy, which takes the shortest.
    /// ℓ1+ℓ2 takes the one with the least ‖x‖₁, and KL the positive one nearest to a constant.
    #[must_use]
    pub fn kernel(self, kernel: KernelKind) -> Self {
        Self { kernel, ..self }
    }

    /// Solves it by `method`. Least squares is for the rows at the method's own scaling.
    pub fn solve_with<A: Algorithm>(&self, method: &A) -> Result<Solution> {
        self.watch(method, |_| ())
    }

    /// [`System::solve_with`], showing `observe` the solver after each step.
    fn watch<A: Algorithm>(&self, method: &A, mut observe: impl FnMut(&A::Solver)) -> Result<Solution> {
        /// Judging costs several passes, so it waits at least this many, and ever longer.
        const PASSES: usize = 8;
        let (mut solver, mut iterations, setup) = (self.start(method)?, 0, method.setup());
        let pass = solver.sets_per_step().map_or(1, |sets| self.rows.sets().div_ceil(sets));
        let (mut earlier, mut least) = (Vec::new(), f64::INFINITY);
        loop {
            let is_still = std::mem::replace(&mut earlier, solver.x().to_vec()) == solver.x();
            let (verdict, residual) = self.judge(solver.x(), setup.scaling, is_still);
            least = least.min(residual);
            // A method that looks at every row and does not move never will.
            let is_over = (is_still && pass == 1) || !residual.is_finite() || residual > 1e12 * least;
            if verdict != Verdict::NotReached || iterations == self.max_iterations || is_over {
                let (x, method, notes) = (solver.x().to_vec(), A::NAME.name, Vec::new());
                return Ok(Solution { x, verdict, iterations, residual, method, notes });
            }
            let steps = (PASSES * pass).max(iterations / 8).min(self.max_iterations - iterations);
            for _ in 0..steps {
                solver.step();
                observe(&solver);
            }
            iterations += steps;
        }
    }

    /// The iterates x₀, x₁, … of `method`, without end.
    pub fn iterates<A: Algorithm>(&self, method: &A) -> Result<impl Iterator<Item = Vec<f64>> + use<A>> {
        let mut solver = self.start(method)?;
        let first = solver.x().to_vec();
        Ok(std::iter::once(first).chain(std::iter::repeat_with(move || {
            solver.step();
            solver.x().to_vec()
        })))
    }

    fn start<A: Algorithm>(&self, method: &A) -> Result<A::Solver> {
        let random = Random::for_trial(self.seed, 0, Stream::Sampling);
        Ok(method.launch(self.rows.clone(), random).solver(method)?.0)
    }
}
