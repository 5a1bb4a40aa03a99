//! The minimisers of F when the sets have no common point.

use super::search::{ALL_DIGITS, bisect, least};
use super::set::Kind;
use super::{PlaneSet, PlaneSets, Region};
use crate::linalg::Vector;
use crate::set::Shape;

impl PlaneSets {
    /// The minimisers of F: the feasible region, unless that is empty.
    ///
    /// Every minimiser has the same excess x − Pᵢ(x) over each set, so together they are the
    /// intersection of the sets once each has been moved by its excess.
    pub fn solutions(&self) -> Region {
        let feasible = self.feasible();
        if !feasible.is_empty() {
            return feasible;
        }
        let at = if self.is_convex() { self.minimiser(Vector::ZERO) } else { self.best_of_many() };
        // A disc that misses the minimiser pins it down. Moved there it would be a tangent, whose
        // crossings have only half their digits.
        let is_curved = |set: &PlaneSet| matches!(set.0, Kind::Plain(Shape::Disc { .. }) | Kind::Typed { .. });
        let pins = |set: &PlaneSet| !set.is_convex() || (is_curved(set) && set.excess(at).norm() > 1e-9);
        let moved = || Region::default().with(&Vec::from_iter(self.sets.iter().map(|set| set.shifted(set.excess(at)))));
        let region = (!self.sets.iter().any(pins)).then(moved).filter(|region| !region.is_empty());
        region.unwrap_or_else(|| Region::inside(&[Shape::Disc { at, radius: 0.0 }]))
    }

    /// With a set that is not convex, F has many hollows. This descends from the lowest of many points on the sets.
    fn best_of_many(&self) -> Vector {
        let spread = (0..48).map(|turn| Vector::at_radians(2.4 * f64::from(turn)) * (0.2 * f64::from(turn)));
        let settle = |x: Vector| (0..8).fold(x, |x, _| x - self.slope(x) * (1.0 / self.sets.len() as f64));
        let dots = self
            .sets
            .iter()
            .flat_map(|set| if let Kind::Points(points) = &set.0 { points.to_vec() } else { Vec::new() });
        let mut starts = Vec::from_iter(spread.chain(dots).map(settle).map(|x| (self.objective(x), x)));
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        least(&Vec::from_iter(starts[..3].iter().map(|&(_, x)| self.minimiser(x))), &|x| self.objective(x))
            .unwrap_or(starts[0].1)
    }

    /// One minimiser, by parallel tangents from `x`: two steepest descents and a search along their sum,
    /// which in the plane is exact for a quadratic.
    fn minimiser(&self, mut x: Vector) -> Vector {
        // A projection onto a typed set is dear, and its last digits are noise.
        let is_typed = self.sets.iter().any(|set| matches!(set.0, Kind::Typed { .. }));
        for _ in 0..if is_typed { 20 } else { 200 } {
            let first = self.search(x, -self.slope(x));
            let second = self.search(first, -self.slope(first));
            if second == x || (is_typed && (second - x).norm() < 1e-11) {
                break;
            }
            x = self.search(second, second - x);
        }
        x
    }

    /// m·∇F.
    fn slope(&self, x: Vector) -> Vector {
        self.sets.iter().fold(Vector::ZERO, |sum, shape| sum + shape.excess(x))
    }

    /// The lowest point on the ray from `x` along `direction`.
    fn search(&self, x: Vector, direction: Vector) -> Vector {
        let direction = direction.unit();
        // Along a flat valley, rounding alone would lead the search off to infinity.
        let noise = 2.0 * f64::EPSILON * (1.0 + x.norm() + (2.0 * self.objective(x)).sqrt());
        let descent = |length: f64| -self.slope(x + direction * length).dot(direction);
        if descent(0.0) <= 2.0 * noise {
            return x;
        }
        let mut far = descent(0.0);
        while descent(far) > noise && far < 1e12 {
            far *= 4.0;
        }
        x + direction * bisect(0.0, far, ALL_DIGITS, &|length| descent(length) > noise)
    }
}
