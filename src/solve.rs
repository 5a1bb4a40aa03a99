//! The short way in: [`solve`], and the builder behind it.

use std::sync::Arc;

use crate::linalg::{Dense, Matrix, Operator, Sparse, max_abs, norm};
use crate::problem::{Feasibility, Linear, Relation};
use crate::random::{Random, Stream};
use crate::solvers::{Algorithm, AnyAlgorithm, CgSettings, Scaling, Solver};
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
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// x satisfies every row, to the tolerance.
    Solved,
    /// No x does, and this one has the least sum of squared violations.
    LeastSquares,
    /// The steps ran out first.
    NotReached,
}

/// The result of [`solve`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Solution {
    /// The last iterate.
    pub x: Vec<f64>,
    /// How far it can be trusted.
    pub verdict: Verdict,
    /// The steps taken.
    pub iterations: usize,
    /// The length of the violations, ‖Ax − b‖ for equations.
    pub residual: f64,
}

/// Linear equations and inequalities, with the limits on solving them.
#[derive(Debug, Clone)]
pub struct System {
    rows: Arc<Linear>,
    /// The length of the violations of the zero rows, which no x changes.
    unreachable: f64,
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
        Ok(Self { rows, unreachable, tolerance: 1e-12, max_iterations: 100_000, seed: 1 })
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

    /// Solves it by conjugate gradients. Least squares is for the rows as given.
    pub fn solve(&self) -> Result<Solution> {
        // Unit rows converge whatever units the rows are in, but they have another least-squares solution.
        let first = self.solve_with(&CgSettings { scaling: Scaling::Unit })?;
        if first.verdict != Verdict::LeastSquares {
            return Ok(first);
        }
        let rest = self.clone().max_iterations(self.max_iterations - first.iterations);
        let second = rest.solve_with(&CgSettings { scaling: Scaling::Given })?;
        Ok(Solution { iterations: first.iterations + second.iterations, ..second })
    }

    /// Solves it by `method`. Least squares is for the rows at the method's own scaling.
    pub fn solve_with<A: Algorithm>(&self, method: &A) -> Result<Solution> {
        let (mut solver, mut iterations) = (self.start(method)?, 0);
        let pass = solver.sets_per_step().map_or(1, |sets| self.rows.sets().div_ceil(sets));
        let mut earlier = Vec::new();
        loop {
            let is_still = std::mem::replace(&mut earlier, solver.x().to_vec()) == solver.x();
            let (verdict, residual) = self.judge(solver.x(), method.setup().scaling, is_still);
            if verdict != Verdict::NotReached || iterations == self.max_iterations || !residual.is_finite() {
                return Ok(Solution { x: solver.x().to_vec(), verdict, iterations, residual });
            }
            // Judging costs a pass, so it is done ever less often.
            let steps = pass.max(iterations / 8).min(self.max_iterations - iterations);
            (0..steps).for_each(|_| solver.step());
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

    /// The verdict on `x`, and its residual. Both tests are on the backward error, as LSQR's are.
    fn judge(&self, x: &[f64], scaling: Scaling, is_still: bool) -> (Verdict, f64) {
        let (rows, lengths) = (&*self.rows, self.rows.row_norms());
        let all = Vec::from_iter(0..rows.sets());
        let mut distances = vec![0.0; all.len()];
        rows.residuals(&all, x, None, &mut distances);
        let weighed =
            |weight: &dyn Fn(usize) -> f64| Vec::from_iter(all.iter().map(|&row| weight(row) * distances[row]));
        let residual = libm::hypot(norm(&weighed(&|row| lengths[row])), self.unreachable);
        let size = norm(x) + norm(&Vec::from_iter(all.iter().map(|&row| rows.rhs(row))));
        if !size.is_finite() {
            return (Verdict::NotReached, residual);
        } else if norm(&distances) <= self.tolerance * size {
            return (if self.unreachable > 0.0 { Verdict::LeastSquares } else { Verdict::Solved }, residual);
        }
        // At a minimiser the rows' pulls cancel. Beside a small residual, rounding keeps them from doing so
        // closely, but then only a point that has stopped moving is taken for one.
        let longest = max_abs(lengths);
        let pulls = weighed(&|row| if scaling == Scaling::Given { (lengths[row] / longest).powi(2) } else { 1.0 });
        let gradient = rows.matrix().combine_rows(&all, &pulls, &mut vec![0.0; x.len()]).sqrt();
        let cancel = gradient <= self.tolerance * (norm(&pulls) + if is_still { size } else { 0.0 });
        (if cancel { Verdict::LeastSquares } else { Verdict::NotReached }, residual)
    }
}
