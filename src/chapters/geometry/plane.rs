//! The feasibility problem of some shapes in the plane.

use std::sync::Arc;

use super::{PlaneSet, Region};
use crate::kernel::{Kernel, Point};
use crate::linalg::{Operator, Support, Vector};
use crate::problem::{Cut, Feasibility, Preimage, Projections, Workspace};
use crate::set::{ConvexSet, Product};

/// The problem of finding a point in every shape, with fᵢ = ½ dist²(x, Cᵢ) and so Lᵢ = 1.
///
/// With no shapes it has one set, the whole plane, so that there is still a block to draw.
#[derive(Debug, Clone)]
pub(crate) struct PlaneSets {
    /// The sets Cᵢ.
    pub sets: Vec<PlaneSet>,
}

impl PlaneSets {
    /// ∇fᵢ(x) = x − Pᵢ(x) for set number `set`.
    pub fn excess(&self, set: usize, x: Vector) -> Vector {
        self.sets.get(set).map_or(Vector::ZERO, |shape| shape.excess(x))
    }

    /// F(x), the mean of the fᵢ.
    pub fn objective(&self, x: Vector) -> f64 {
        self.sets.iter().map(|shape| shape.excess(x).norm_sq()).sum::<f64>() / (2 * self.sets()) as f64
    }

    /// The points that lie in every set. There may be none.
    pub fn feasible(&self) -> Region {
        Region::default().with(&self.sets)
    }

    pub fn is_convex(&self) -> bool {
        self.sets.iter().all(PlaneSet::is_convex)
    }
}

impl Feasibility for PlaneSets {
    fn dimension(&self) -> usize {
        2
    }

    fn sets(&self) -> usize {
        self.sets.len().max(1)
    }

    fn max_lipschitz(&self) -> f64 {
        1.0
    }

    fn mean_lipschitz(&self) -> f64 {
        // A straight boundary curves fᵢ only along its normal n, and nnᵀ is ½I plus half of a
        // reflection, which is kept here as the unit vector at twice n's angle.
        let (mut isotropic, mut reflection) = (self.sets() as f64, Vector::ZERO);
        for Vector(x, y) in self.sets.iter().filter_map(|set| set.shape()?.direction()) {
            isotropic -= 0.5;
            reflection = reflection + Vector(x * x - y * y, 2.0 * x * y) * 0.5;
        }
        (isotropic + reflection.norm()) / self.sets() as f64
    }

    fn cut(&self, block: &[usize], x: &[f64], _support: Option<&Support>, work: &mut Workspace) -> Cut {
        let (mut sum, mut sum_sq) = (Vector::ZERO, 0.0);
        for &set in block {
            let excess = self.excess(set, x.into());
            (sum, sum_sq) = (sum + excess, sum_sq + excess.norm_sq());
        }
        let share = 1.0 / block.len().max(1) as f64;
        let (direction, gradient_sq) = (sum * share, sum_sq * share);
        work.direction.copy_from_slice(&direction.array());
        Cut { value: 0.5 * gradient_sq, gradient_sq, smooth_gap: gradient_sq, direction_sq: direction.norm_sq() }
    }

    fn as_preimage(self: Arc<Self>) -> Option<Preimage> {
        let (count, target) = (self.sets.len(), Box::new(Product { sets: self.sets.clone(), width: 2 }));
        Some(Preimage { problem: self, a: Box::new(Copies(count)), b: vec![0.0; 2 * count], target })
    }

    fn as_projections(self: Arc<Self>) -> Option<Arc<dyn Projections>> {
        Some(self)
    }
}

impl Projections for PlaneSets {
    fn project(&self, set: usize, x: &mut [f64]) {
        self.sets.get(set).into_iter().for_each(|shape| shape.project(x));
    }

    fn project_under(&self, kernel: &dyn Kernel, set: usize, point: &mut Point) {
        self.sets.get(set).into_iter().for_each(|set| set.project_under(kernel, point));
    }
}

/// The map from a point to this many copies of it, one for each shape.
struct Copies(usize);

impl Operator for Copies {
    fn rows(&self) -> usize {
        2 * self.0
    }

    fn cols(&self) -> usize {
        2
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        out.chunks_mut(2).for_each(|copy| copy.copy_from_slice(x));
    }

    fn apply_adjoint(&self, y: &[f64], out: &mut [f64]) {
        out.copy_from_slice(&y.chunks(2).fold(Vector::ZERO, |sum, copy| sum + copy.into()).array());
    }
}
