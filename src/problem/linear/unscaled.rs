use std::sync::{Arc, OnceLock};

use super::Linear;
use crate::linalg::{Operator, Support, largest_eigenvalue, max_abs};
use crate::problem::{Cut, Feasibility, Preimage, Projections, Workspace};

/// A [`Linear`] problem with its rows at their old lengths: fᵢ = ½‖aᵢ‖²rᵢ² and Lᵢ = ‖aᵢ‖². For
/// equalities, mF is then the ordinary least-squares objective ½‖Ax − b‖².
pub(super) struct Unscaled {
    unit: Arc<Linear>,
    /// ‖aᵢ‖².
    weights: Vec<f64>,
    max_weight: f64,
    spectral_norm_sq: OnceLock<f64>,
}

impl Unscaled {
    pub fn new(unit: Arc<Linear>) -> Self {
        let weights: Vec<f64> = unit.row_norms.iter().map(|length| length * length).collect();
        Self { max_weight: max_abs(&weights), weights, unit, spectral_norm_sq: OnceLock::new() }
    }

    fn weigh(&self, rows: &[usize], values: &mut [f64]) {
        rows.iter().zip(values).for_each(|(&row, value)| *value *= self.weights[row]);
    }
}

impl Feasibility for Unscaled {
    fn dimension(&self) -> usize {
        self.unit.dimension()
    }

    fn sets(&self) -> usize {
        self.weights.len()
    }

    fn unit_rows(self: Arc<Self>) -> Option<Arc<Linear>> {
        Some(self.unit.clone())
    }

    fn max_lipschitz(&self) -> f64 {
        self.max_weight
    }

    fn mean_lipschitz(&self) -> f64 {
        let compute = || {
            let (a, mut image) = (&self.unit.a, vec![0.0; self.sets()]);
            // Weights of at most 1 keep the products from overflowing.
            let largest = self.max_weight.max(f64::MIN_POSITIVE);
            let scaled = largest_eigenvalue(a.cols(), |x, out| {
                a.apply(x, &mut image);
                image.iter_mut().zip(&self.weights).for_each(|(value, weight)| *value *= weight / largest);
                a.apply_adjoint(&image, out);
            });
            largest * scaled
        };
        self.spectral_norm_sq.get_or_init(compute) / self.sets() as f64
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        work.hold(block.len());
        let multiples = &mut work.weights[..block.len()];
        self.unit.residuals(block, x, support, multiples);
        let share = 1.0 / block.len() as f64;
        let (mut squares, mut gradient_sq) = (0.0, 0.0);
        for (&row, residual) in block.iter().zip(&mut *multiples) {
            let multiple = self.weights[row] * *residual;
            squares += share * multiple * *residual;
            gradient_sq += share * multiple * multiple;
            *residual = share * multiple;
        }
        work.rows[..block.len()].copy_from_slice(block);
        let direction_sq = work.combine(&self.unit.a, block.len());
        Cut { value: 0.5 * squares, gradient_sq, smooth_gap: squares, direction_sq }
    }

    fn deviations(&self, sets: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace, out: &mut [f64]) {
        self.unit.deviations(sets, x, support, work, out);
        self.weigh(sets, out);
    }

    fn set_norm(&self, index: usize) -> f64 {
        self.unit.set_norm(index)
    }

    fn as_preimage(self: Arc<Self>) -> Option<Preimage> {
        Some(self.unit.clone().preimage(self.clone(), self.unit.row_norms.clone()))
    }

    fn as_projections(self: Arc<Self>) -> Option<Arc<dyn Projections>> {
        Some(self.unit.clone())
    }

    fn scaled(&self) -> Option<&dyn Feasibility> {
        Some(&*self.unit)
    }

    fn stored_per_set(&self) -> usize {
        1
    }

    fn refresh(
        &self,
        block: &[usize],
        x: &[f64],
        support: Option<&Support>,
        work: &mut Workspace,
        stored: &mut [f64],
        change: &mut [f64],
    ) {
        work.hold(block.len());
        let multiples = &mut work.weights[..block.len()];
        self.unit.residuals(block, x, support, multiples);
        self.weigh(block, multiples);
        self.unit.store(block, multiples, stored, change);
    }
}
