//! The minimisers of F when the sets have no common point.

use super::plane::{ALL_DIGITS, bisect};
use super::{Plane, Region};
use crate::linalg::Vector;
use crate::set::Shape;

impl Plane {
    /// The minimisers of F: the feasible region, unless that is empty.
    ///
    /// Every minimiser has the same excess x − Pᵢ(x) over each set, so together they are the
    /// intersection of the sets once each has been moved by its excess.
    pub fn solutions(&self) -> Region {
        let feasible = self.feasible();
        if !feasible.is_empty() {
            return feasible;
        }
        let at = self.minimiser();
        // A disc that misses the minimiser pins it down. Moved there it would be a tangent, whose
        // crossings have only half their digits.
        let pins = |shape: &Shape| matches!(shape, Shape::Disc { .. }) && shape.excess(at).norm() > 1e-9;
        let moved: Vec<Shape> = self.shapes.iter().map(|shape| shape.shifted(shape.excess(at))).collect();
        let region = Region::inside(&moved);
        if self.shapes.iter().any(pins) || region.is_empty() {
            return Region::inside(&[Shape::Disc { at, radius: 0.0 }]);
        }
        region
    }

    /// One minimiser, by parallel tangents: two steepest descents and a search along their sum,
    /// which in the plane is exact for a quadratic.
    fn minimiser(&self) -> Vector {
        let mut x = Vector::ZERO;
        for _ in 0..200 {
            let first = self.search(x, -self.slope(x));
            let second = self.search(first, -self.slope(first));
            if second == x {
                break;
            }
            x = self.search(second, second - x);
        }
        x
    }

    /// m·∇F.
    fn slope(&self, x: Vector) -> Vector {
        self.shapes.iter().fold(Vector::ZERO, |sum, shape| sum + shape.excess(x))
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
