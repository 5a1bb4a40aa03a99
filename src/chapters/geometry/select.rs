//! The point that a kernel selects from a region: the Bregman projection of the start onto it.

use super::Region;
use super::plane::{ALL_DIGITS, bisect};
use super::region::{Boundary, least};
use crate::kernel::{Halfspace, Kernel, Point};
use crate::linalg::Vector;

impl Region {
    /// The y in the region with the least D(y, start). The region must lie in the kernel's domain;
    /// `None` if it is empty.
    ///
    /// In the plane at most two bounds hold y in place, so it is the start, the projection onto
    /// one bound, or a corner.
    pub fn select(&self, kernel: &dyn Kernel, start: &Point) -> Option<Vector> {
        let x = Vector::from(&start.x[..]);
        let mut candidates = vec![x];
        for bound in self.bounds.iter().filter(|bound| bound.violation(x) > 0.0) {
            // A bound that only touches KL's domain is met on an axis, which no dual point maps to.
            candidates.extend([bound.project(kernel, start), bound.foot(x)]);
        }
        candidates.retain(|&candidate| self.contains(candidate));
        candidates.extend(&self.corners);
        // Rounding must neither push a point out of KL's domain nor hide that it is sparse.
        let tidy = |value: f64| if value.abs() < 1e-12 { 0.0 } else { value };
        candidates.iter_mut().for_each(|point| *point = Vector(tidy(point.0), tidy(point.1)));
        least(&candidates, &|y| kernel.distance(start, &y.array()))
    }
}

impl Boundary {
    /// The Bregman projection of `start`, which violates this bound, onto it.
    fn project(self, kernel: &dyn Kernel, start: &Point) -> Vector {
        match self {
            Self::Straight { normal, .. } => {
                let (gap, normal) = (self.violation(start.x[..].into()), &normal.array());
                let (dual_norm_sq, mut point) = (kernel.dual_norm_sq(&start.x, normal, 1.0), start.clone());
                if dual_norm_sq > 0.0 {
                    let t = kernel.exact_step(start, Halfspace { normal, dual_norm_sq, gap });
                    kernel.mirror_step(t, normal, &mut point);
                }
                point.x[..].into()
            }
            Self::Round { centre, .. } => {
                // The minimiser of (1 − pull)·D(y, start) + pull·½‖y − centre‖², a coordinate at a time.
                let pulled = |pull: f64| {
                    let coordinate = |j: usize| {
                        let (x, centre) = (start.x[j], centre.array()[j]);
                        let falls = |y: f64| (1.0 - pull) * (kernel.dual(y) - start.z[j]) + pull * (y - centre) < 0.0;
                        let nearest = centre.clamp(kernel.domain().lower, kernel.domain().upper);
                        bisect(x.min(nearest), x.max(nearest), ALL_DIGITS, &falls)
                    };
                    Vector(coordinate(0), coordinate(1))
                };
                pulled(bisect(0.0, 1.0, ALL_DIGITS, &|pull| self.violation(pulled(pull)) > 0.0))
            }
        }
    }
}
