//! The short way in: [`solve`], and the builder behind it.

mod active_set;
mod condition;
mod direct;
mod exact;
mod fit;
mod sample;
mod select;
mod strategy;
mod verdict;

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use serde::Serialize;

use crate::kernel::KernelKind;
use crate::linalg::{Dense, Matrix, Operator, Sparse, norm};
use crate::problem::{Feasibility, Linear, Relation};
use crate::random::{Random, Stream};
use crate::settings::{grouped, rounded};
use crate::solvers::{Algorithm, AnyAlgorithm, Launch, Solver};
use crate::{Error, Result};

const TOLERANCE: f64 = 1e-12;

/// Solves Ax = b. Of many solutions it gives the shortest, and with none the least-squares one.
pub fn solve(a: impl IntoMatrix, b: &[f64]) -> Result<Solution> {
    solve_rows(a.into_matrix()?, b, &vec![Relation::Equal; b.len()], KernelKind::Energy, |system| system)
}

/// [`System::solve`] of the system that `set_up` leaves, unless a sample of the rows makes building that needless.
pub(crate) fn solve_rows(
    a: Matrix,
    b: &[f64],
    relations: &[Relation],
    kernel: KernelKind,
    set_up: impl FnOnce(System) -> System,
) -> Result<Solution> {
    let is_plain = b.len() == a.rows() && relations.iter().all(|&relation| relation == Relation::Equal);
    let quick = is_plain.then(|| sample::solve(&a, |row| b[row], |_| 1.0, TOLERANCE)).flatten();
    match quick.filter(|solution| kernel.domain().objection(&solution.x).is_none()) {
        Some(solution) => Ok(solution),
        None => set_up(System::with_relations(a, b, relations)?.kernel(kernel)).solve(),
    }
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
    /// The method that found it, by its name in a scenario, or `qr` or `active_set`.
    pub method: &'static str,
    /// The steps taken. A factorisation counts as one.
    pub iterations: usize,
    /// The length of the violations, ‖Ax − b‖ for equations.
    pub residual: f64,
    /// What else a reader should know, such as that x is poorly determined.
    pub notes: Vec<String>,
    /// The rank of A, if it was found on the way.
    pub rank: Option<usize>,
    /// Likewise the condition number, with unit rows. Without a rank it is only a lower bound.
    pub condition: Option<f64>,
}

impl Solution {
    fn new(x: Vec<f64>, verdict: Verdict, residual: f64, method: &'static str, iterations: usize) -> Self {
        Self { x, verdict, method, iterations, residual, notes: Vec::new(), rank: None, condition: None }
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
    listener: Option<Listener>,
}

#[derive(Clone)]
struct Listener(Arc<AssertUnwindSafe<Box<Listen>>>);

type Listen = dyn Fn(&str) + Send + Sync;

impl std::fmt::Debug for Listener {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("Listener")
    }
}

impl System {
    /// The equations Ax = b.
    pub fn new(a: impl IntoMatrix, b: &[f64]) -> Result<Self> {
        Self::with_relations(a, b, &vec![Relation::Equal; b.len()])
    }

    /// Rows that each ask for a·x = b or a·x ≤ b.
    pub fn with_relations(a: impl IntoMatrix, b: &[f64], relations: &[Relation]) -> Result<Self> {
        let a = a.into_matrix()?;
        if a.rows() == 0 || a.cols() == 0 {
            return Err(Error::at("a", "has no entries"));
        }
        for (name, length) in [("b", b.len()), ("relations", relations.len())] {
            if length != a.rows() {
                return Err(Error::at(name, format!("has {length} entries, but a has {} rows", a.rows())));
            }
        }
        let refuse = |name: &str, row: usize, value: f64| {
            Error::at(&format!("{name}[{row}]"), format!("holds {value}, which is not finite"))
        };
        if let Some(row) = b.iter().position(|value| !value.is_finite()) {
            return Err(refuse("b", row, b[row]));
        }
        let rows = Arc::new(Linear::finite(a, b, relations).map_err(|(row, value)| refuse("a", row, value))?);
        Ok(Self::of_rows(rows, b))
    }

    /// The system of these `rows`, which were made from this `b`.
    pub(crate) fn of_rows(rows: Arc<Linear>, b: &[f64]) -> Self {
        let unreachable = norm(&Vec::from_iter(rows.impossible_rows().iter().map(|&row| b[row])));
        let (kernel, listener) = (KernelKind::Energy, None);
        Self { rows, unreachable, kernel, tolerance: TOLERANCE, max_iterations: 100_000, seed: 1, listener }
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

    /// Tells `listen` in a few words what is being done, many times a second.
    #[must_use]
    pub fn on_progress(self, listen: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Listener(Arc::new(AssertUnwindSafe(Box::new(listen))))), ..self }
    }

    fn report(&self, words: impl FnOnce() -> String) {
        if let Some(Listener(listen)) = &self.listener {
            (listen.0)(&words());
        }
    }

    /// Solves it by `method`. Least squares is for the rows at the method's own scaling.
    pub fn solve_with<A: Algorithm>(&self, method: &A) -> Result<Solution> {
        self.watch(method, None, |_| true)
    }

    /// [`System::solve_with`] from `point`, showing `observe` the solver after each step. That says whether x is worth judging.
    fn watch<A: Algorithm>(
        &self,
        method: &A,
        point: Option<Vec<f64>>,
        mut observe: impl FnMut(&A::Solver) -> bool,
    ) -> Result<Solution> {
        /// Judging costs several passes, so it waits at least this many, and ever longer.
        const PASSES: usize = 8;
        let (mut solver, mut iterations, setup) = (self.start(method, point)?, 0, method.setup());
        let pass = solver.sets_per_step().map_or(1, |sets| self.rows.sets().div_ceil(sets));
        let (mut earlier, mut least, mut is_near) = (Vec::new(), f64::INFINITY, true);
        loop {
            if let Some(failure) = solver.failure() {
                return Err(Error::new(failure));
            }
            let is_settled = solver.is_settled(TOLERANCE);
            let is_still = std::mem::replace(&mut earlier, solver.x().to_vec()) == solver.x() && is_settled;
            let is_due = ((is_near || is_still || iterations > 500) && is_settled) || iterations == self.max_iterations;
            let (verdict, residual) =
                if is_due { self.judge(solver.x(), setup.scaling, is_still) } else { (Verdict::NotReached, least) };
            least = least.min(residual);
            // A method that looks at every row and does not move never will.
            let is_over = (is_still && pass == 1) || (is_due && !residual.is_finite()) || residual > 1e12 * least;
            if verdict != Verdict::NotReached || iterations == self.max_iterations || is_over {
                return Ok(Solution::new(solver.x().to_vec(), verdict, residual, A::NAME.name, iterations));
            }
            self.report(|| {
                format!("{}: {} steps, residual {:e}", A::NAME.label, grouped(iterations as u64), rounded(residual, 2))
            });
            let steps = (PASSES * pass).max(iterations / 8).min(self.max_iterations - iterations);
            for _ in 0..steps {
                solver.step();
                is_near = observe(&solver);
            }
            iterations += steps;
        }
    }

    /// The iterates x₀, x₁, … of `method`, without end.
    pub fn iterates<A: Algorithm>(&self, method: &A) -> Result<impl Iterator<Item = Vec<f64>> + use<A>> {
        let mut solver = self.start(method, None)?;
        let first = solver.x().to_vec();
        Ok(std::iter::once(first).chain(std::iter::repeat_with(move || {
            solver.step();
            solver.x().to_vec()
        })))
    }

    fn start<A: Algorithm>(&self, method: &A, point: Option<Vec<f64>>) -> Result<A::Solver> {
        let random = Random::for_trial(self.seed, 0, Stream::Sampling);
        Ok(Launch { point, ..method.launch(self.rows.clone(), random) }.solver(method)?.0)
    }
}
