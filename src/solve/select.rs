//! Of a system's solutions, finding the one that its kernel selects.

use std::sync::Arc;

use super::direct::Decomposition;
use super::{Solution, System, Verdict, exact};
use crate::Result;
use crate::kernel::KernelKind;
use crate::linalg::{Matrix, Operator, distance_sq, norm};
use crate::problem::{Feasibility, Linear, Relation};
use crate::settings::Table;
use crate::solvers::units::Units;
use crate::solvers::{DualLbfgsSettings, Scaling};

/// The dual point is far larger than x, and x has its rounding.
pub(super) const DUAL_TOLERANCE: f64 = 1e-10;

/// The most that the active-set method's factors may cost, as [`cost`](super::direct::cost) counts.
const ACTIVE_SET_COST: f64 = 4e9;

impl System {
    /// The first iterate under KL, which has a say in the answer and so must not depend on how the rows are written.
    pub(super) fn first_point(&self) -> Option<Vec<f64>> {
        let units = (self.kernel == KernelKind::Entropy).then(|| Units::of(self.rows.clone(), self.kernel, None));
        units?.start(self.rows.dimension())
    }

    /// By the active-set method, unless that does not serve this kernel or size.
    pub(super) fn select_exactly(&self) -> Option<Solution> {
        let (rows, unknowns) = (self.rows.sets(), self.rows.dimension());
        let (x, steps) = match self.kernel {
            KernelKind::Energy if super::direct::cost(rows.min(unknowns), unknowns) <= ACTIVE_SET_COST => {
                exact::shortest(self)
            }
            // Every inequality that holds with room to spare is active in the dual.
            KernelKind::Sparse
                if super::direct::cost(rows, if self.has_inequalities() { rows } else { rows.min(unknowns) })
                    <= ACTIVE_SET_COST =>
            {
                exact::least_l1(self)
            }
            _ => return None,
        };
        let is_found = x.is_some();
        let solution = self.lenient().judged(x.unwrap_or(vec![0.0; unknowns]), Scaling::Unit, "active_set", steps);
        Some(if is_found { solution } else { Solution { verdict: Verdict::NotReached, ..solution } })
    }

    /// By dual L-BFGS from `start`. Under ℓ1+ℓ2, λ is raised until the answer is the one with the least ‖x‖₁.
    pub(super) fn select_iteratively(&self, start: Option<Vec<f64>>) -> Result<Solution> {
        let with = |lambda, spent| {
            let method = DualLbfgsSettings { kernel: self.kernel, lambda, ..DualLbfgsSettings::defaults() };
            let mut solution = self.lenient().after(spent).watch(&method, start.clone(), |_| true)?;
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
            best.iterations = next.iterations;
            if next.verdict != Verdict::Solved {
                break;
            } else if distance_sq(&next.x, &best.x).sqrt() <= 1e-7 * norm(&best.x) {
                return Ok(best);
            }
            best = next;
        }
        Ok(Solution { verdict: Verdict::NotReached, ..best })
    }

    fn lenient(&self) -> Self {
        self.clone().tolerance(self.tolerance.max(DUAL_TOLERANCE))
    }

    /// The system whose solutions are the points that fit as well as `fit`. They all have the same violations.
    pub(super) fn met_by(&self, fit: &Solution) -> Self {
        let is_plain = !self.has_inequalities() && self.direct_cost() <= super::fit::AFFORDABLE;
        // Orthonormal rows have the same solutions, and none of the ill-conditioning.
        let orthonormal = is_plain.then(|| Decomposition::new(self).orthonormal_rows()).flatten();
        if let Some(a) = orthonormal.filter(|a| a.rows() > 0).map(Matrix::from) {
            let b = a.times(&fit.x);
            let rows = Arc::new(Linear::new(a, &b, &vec![Relation::Equal; b.len()]));
            Self { rows, unreachable: 0.0, ..self.clone() }
        } else if fit.verdict == Verdict::Solved {
            self.clone()
        } else {
            Self { unreachable: 0.0, ..self.moved_to(&fit.x) }
        }
    }

    /// This system, with each row that `x` misses moved just far enough to hold there.
    pub(super) fn moved_to(&self, x: &[f64]) -> Self {
        let mut rows = self.rows.copied();
        self.distances(x).into_iter().enumerate().for_each(|(row, distance)| rows.shift(row, distance));
        Self { rows: Arc::new(rows), ..self.clone() }
    }
}
