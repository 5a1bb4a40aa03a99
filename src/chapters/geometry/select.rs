//! The point that a kernel selects from a region: the Bregman projection of the start onto it.

use super::boundary::Boundary;
use super::drawing::shapes_of;
use super::search::{ALL_DIGITS, bisect, least};
use super::{PlaneSet, Region};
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
        for bound in self.bounds.iter().filter(|bound| bound.violation(x) > 0.0 || !bound.is_convex()) {
            // A bound that only touches KL's domain is met on an axis, which no dual point maps to.
            candidates.extend(bound.projections(kernel, start).into_iter().chain([bound.foot(x)]));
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
    /// The Bregman projection of `start`, which violates this bound, onto it. One that is not convex may have several candidates.
    fn projections(&self, kernel: &dyn Kernel, start: &Point) -> Vec<Vector> {
        match *self {
            Self::Straight { normal, .. } => {
                // A kernel that searches for its exact step finds nine digits, and a region asks for more.
                let mut point = start.clone();
                for attempt in 0..3 {
                    let x = Vector::from(&point.x[..]);
                    let (gap, normal) = (self.violation(x).abs(), &(normal * self.violation(x).signum()).array());
                    let dual_norm_sq = kernel.dual_norm_sq(&point.x, normal, 1.0);
                    if dual_norm_sq > 0.0 && (attempt == 0 || gap > 1e-13 * (1.0 + x.norm())) {
                        let t = kernel.exact_step(&point, Halfspace { normal, dual_norm_sq, gap });
                        kernel.mirror_step(t, normal, &mut point);
                    }
                }
                vec![point.x[..].into()]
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
                vec![pulled(bisect(0.0, 1.0, ALL_DIGITS, &|pull| self.violation(pulled(pull)) > 0.0))]
            }
            _ => {
                let slope = |y: Vector| Vector(kernel.dual(y.0), kernel.dual(y.1)) - start.z[..].into();
                self.lowest_points(&|y| kernel.distance(start, &y.array()), &slope)
            }
        }
    }
}

impl PlaneSet {
    /// See [`Projections::project_under`](crate::problem::Projections::project_under). A set that misses the kernel's domain is passed over.
    pub fn project_under(&self, kernel: &dyn Kernel, point: &mut Point) {
        let (domain, old) = (kernel.domain(), Vector::from(&point.z[..]));
        if self.excess(point.x[..].into()) == Vector::ZERO {
            return;
        }
        let Some(x) = Region::inside(&shapes_of(domain)).with(std::slice::from_ref(self)).select(kernel, point) else {
            return;
        };
        // At a kink of ψ a whole interval of dual values maps to x. The right one leaves old − z normal to the set.
        let duals = |j: usize| {
            let (x, nudge) = (x.array()[j], (1e-14 * x.array()[j].abs()).max(1e-300));
            match [kernel.dual(x - nudge), kernel.dual(x + nudge)] {
                [_, high] if x <= domain.lower => [high.min(old.array()[j]) - 1e3, high],
                [low, _] if x >= domain.upper => [low, low.max(old.array()[j]) + 1e3],
                [low, high] if high - low > 1e-6 * (1.0 + low.abs()) => [low, high],
                _ => [kernel.dual(x); 2],
            }
        };
        let (intervals, reach) = ([0, 1].map(duals), if self.is_convex() { 1.0 } else { 1e-3 });
        let slip = |z: Vector| (old - z) * reach - self.excess(x + (old - z) * reach);
        let within = |[low, high]: [f64; 2], is_low: &dyn Fn(f64) -> bool| {
            if low < high { bisect(low, high, ALL_DIGITS, is_low) } else { low }
        };
        let with_first =
            |first: f64| Vector(first, within(intervals[1], &|second| slip(Vector(first, second)).1 > 0.0));
        let z = with_first(within(intervals[0], &|first| slip(with_first(first)).0 > 0.0));
        *point = Point::from_dual(kernel, z.array().into());
    }
}
