//! Examining where a run has ended, to tell why it got no further.

use std::sync::Arc;

use super::{Algorithm, CgSettings, Method, Solver, Start};
use crate::linalg::{distance_sq, norm};
use crate::problem::{Feasibility, Workspace};
use crate::random::Random;
use crate::settings::Table;

/// What is measured at the end of a run that has not converged. Each is `None` where it cannot be told.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Findings {
    /// The least residual of any point, as a share of the run's last. Zero if the sets have a common point.
    pub floor: Option<f64>,
    /// The share of the squared distance to a solution that lies in coordinates held at zero by the dead zone.
    pub asleep: Option<f64>,
    /// 1 if that solution lies outside the kernel's domain or the bounds, and else 0.
    pub outside: Option<f64>,
    /// The longest of the next few moves, over the distance to that solution.
    pub stride: Option<f64>,
}

impl Findings {
    /// The names by which [`Method::measure`] is asked for them.
    pub const NAMES: [&str; 4] = ["floor_share", "asleep_share", "is_outside", "stride_share"];

    pub fn of(method: &mut dyn Method) -> Self {
        Self::from_list(Self::NAMES.map(|name| method.measure(name)))
    }

    pub fn from_list([floor, asleep, outside, stride]: [Option<f64>; 4]) -> Self {
        Self { floor, asleep, outside, stride }
    }

    pub fn list(self) -> [Option<f64>; 4] {
        [self.floor, self.asleep, self.outside, self.stride]
    }

    pub fn named(self, name: &str) -> Option<f64> {
        self.list()[Self::NAMES.iter().position(|own| *own == name)?]
    }
}

/// A minimiser of F, and whether it lies in every set.
pub(super) struct Minimiser {
    pub x: Vec<f64>,
    pub is_feasible: bool,
}

/// `truth` if it minimises F, or else what conjugate gradients finds from `x`, in about twice the `passes` that the run took.
pub(super) fn minimiser(
    problem: &Arc<dyn Feasibility>,
    truth: Option<&[f64]>,
    x: &[f64],
    passes: f64,
) -> Option<Minimiser> {
    /// The search touches no more entries than this, which takes a fraction of a second.
    const BUDGET: usize = 200_000_000;
    let (all, mut work) = (Vec::from_iter(0..problem.sets()), Workspace::new(x.len()));
    let origin = vec![0.0; x.len()];
    let [at_origin, at_end] = [&origin, x].map(|point| problem.value(&all, point, None, &mut work));
    // A run that has blown up has lost the digits that the search needs.
    let (x, scale) = if at_end <= 1e6 * at_origin || (at_origin == 0.0 && at_end < 1e20) {
        (x, at_origin.max(at_end))
    } else {
        (&origin[..], at_origin)
    };
    let columns = column_lengths(problem);
    let mut verified = |point: &[f64]| {
        let cut = problem.cut(&all, point, None, &mut work);
        let is_feasible = cut.value <= 1e-20 * scale;
        // The residual must be at right angles to each column, however short. A looser test would
        // take an ill-conditioned system for an inconsistent one.
        let most = 1e-11 * (2.0 * cut.value / all.len() as f64).sqrt();
        let is_stationary = work.direction.iter().zip(&columns).all(|(slope, length)| slope.abs() <= most * length);
        (cut.value.is_finite() && (is_feasible || is_stationary)).then(|| Minimiser { x: point.to_vec(), is_feasible })
    };
    if let Some(found) = truth.and_then(&mut verified) {
        return Some(found);
    }
    let preimage = problem.clone().as_preimage()?;
    let entries = problem.clone().unit_rows().map_or(preimage.b.len() * x.len(), |rows| rows.matrix().entries());
    let steps = (2.0 * passes).max(200.0).min(10.0 * x.len() as f64 + 100.0) as usize;
    let start = Start { point: Some(x.to_vec()), bounds: None, random: Random::new(0) };
    let mut cg = CgSettings::defaults().start(Arc::new(preimage), start);
    (0..steps.min(BUDGET / entries.max(1)).div_ceil(10)).find_map(|_| {
        (0..10).for_each(|_| cg.step());
        verified(cg.x())
    })
}

/// The length of each column of A or, for a problem without rows, of a typical one.
fn column_lengths(problem: &Arc<dyn Feasibility>) -> Vec<f64> {
    let (sets, unknowns) = (problem.sets() as f64, problem.dimension());
    let Some(rows) = problem.clone().unit_rows() else {
        return vec![(problem.max_lipschitz() * sets / unknowns as f64).sqrt(); unknowns];
    };
    let is_given = problem.scaled().is_some();
    rows.matrix().column_lengths(|row| if is_given { rows.row_norms()[row] } else { 1.0 })
}

/// The share of ‖`x` − `solution`‖² in the coordinates where x is zero though its dual `z` is not.
pub(super) fn asleep_share(x: &[f64], z: &[f64], solution: &[f64]) -> Option<f64> {
    let asleep = (0..x.len()).filter(|&j| x[j] == 0.0 && z[j] != 0.0).map(|j| solution[j] * solution[j]);
    Some(asleep.sum::<f64>() / distance_sq(x, solution)).filter(|share| share.is_finite())
}

/// The longest of `solver`'s next few moves, over its distance to `solution`.
pub(super) fn stride_share(mut solver: impl Solver, solution: &[f64]) -> Option<f64> {
    let distance_to_go = distance_sq(solver.x(), solution);
    let mut take_step = |_| {
        let before = solver.x().to_vec();
        solver.step();
        distance_sq(&before, solver.x())
    };
    Some(((0..4).map(&mut take_step).fold(0.0, f64::max) / distance_to_go).sqrt()).filter(|share| share.is_finite())
}

/// Whether `x` lies outside the interval `ends` by more than rounding.
pub(super) fn leaves([lower, upper]: [f64; 2], x: &[f64]) -> bool {
    let slack = 1e-7 * norm(x);
    x.iter().any(|&entry| entry < lower - slack || entry > upper + slack)
}
