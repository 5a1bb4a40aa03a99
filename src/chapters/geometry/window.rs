use std::f64::consts::PI;

use super::search::bisect;
use crate::linalg::Vector;
use crate::set::Shape;

/// The rectangle of the plane that is on show. Curves are sampled only where it can see them.
#[derive(Debug, Clone, Copy)]
pub struct Window {
    /// Its middle.
    pub centre: Vector,
    /// Half its width and half its height.
    pub half: Vector,
}

impl Window {
    pub(super) fn shape(self) -> Shape {
        Shape::Box { at: self.centre, along: Vector(1.0, 0.0), half: self.half }
    }

    /// Unit vectors from `origin` that sweep over the window in `count` equal turns. If they go
    /// all the way round, they begin and end with `first`.
    pub(super) fn rays(self, origin: Vector, first: Vector, count: usize) -> Vec<Vector> {
        let (toward, radius) = (self.centre - origin, self.half.norm());
        let (middle, spread) = if toward.norm() > 2.0 * radius {
            (toward.unit(), 1.1 * radius / toward.norm())
        } else {
            (-first.unit(), PI)
        };
        let ray = |index: usize| {
            let Vector(cos, sin) = Vector::at_radians(spread * (2.0 * index as f64 / count as f64 - 1.0));
            middle * cos + middle.left() * sin
        };
        (0..=count).map(ray).collect()
    }

    /// The edge of a convex set, as seen from a point `origin` in it along `count` rays, the first
    /// along `first`. Where the set goes on past the window, so does the curve.
    pub fn edge(self, origin: Vector, first: Vector, count: usize, holds: &dyn Fn(Vector) -> bool) -> Vec<Vector> {
        let (apart, radius) = ((self.centre - origin).norm(), self.half.norm());
        let (near, far) = ((apart - 2.0 * radius).max(0.0), apart + 2.0 * radius);
        let reach = |ray: Vector| origin + ray * bisect(near, far, 16, &|length| holds(origin + ray * length));
        let mut edge: Vec<Vector> = self.rays(origin, first, count).into_iter().map(reach).collect();
        if near > 0.0 {
            edge.push(origin);
        }
        edge
    }
}
