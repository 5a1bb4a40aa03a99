//! Intersections of shapes, found exactly: their boundaries are lines and circles, so the point
//! that is best in any convex sense lies on one of those or where two of them cross.

use super::Window;
use crate::linalg::Vector;
use crate::set::Shape;

/// A point this far outside a bound, relative to its own size, still counts as inside. It covers
/// the rounding in a crossing, so that a line, or a point where sets touch, is not empty.
const SLACK: f64 = 1e-11;

/// One inequality.
#[derive(Debug, Clone, Copy)]
pub(super) enum Boundary {
    /// ⟨normal, x⟩ ≤ offset, for a unit normal.
    Straight { normal: Vector, offset: f64 },
    /// ‖x − centre‖ ≤ radius.
    Round { centre: Vector, radius: f64 },
}

impl Boundary {
    /// How far outside `x` is; negative inside.
    pub(super) fn violation(self, x: Vector) -> f64 {
        match self {
            Self::Straight { normal, offset } => normal.dot(x) - offset,
            Self::Round { centre, radius } => (x - centre).norm() - radius,
        }
    }

    /// The nearest point of the boundary.
    pub(super) fn foot(self, x: Vector) -> Vector {
        match self {
            Self::Straight { normal, .. } => x - normal * self.violation(x),
            Self::Round { centre, radius } => centre + (x - centre).unit() * radius,
        }
    }

    /// Where two boundaries cross or, if a circle misses the other one, come nearest.
    fn crossings(self, other: Self) -> Option<[Vector; 2]> {
        match (self, other) {
            (Self::Straight { normal, offset }, Self::Straight { normal: second, .. }) => {
                let (base, sine) = (normal * offset, normal.left().dot(second));
                (sine.abs() > 1e-12).then(|| [base - normal.left() * (other.violation(base) / sine); 2])
            }
            (Self::Straight { normal, .. }, Self::Round { centre, radius }) => {
                let height = self.violation(centre);
                let half_chord = normal.left() * ((radius - height) * (radius + height)).max(0.0).sqrt();
                Some([self.foot(centre) + half_chord, self.foot(centre) - half_chord])
            }
            (Self::Round { .. }, Self::Straight { .. }) => other.crossings(self),
            (Self::Round { centre, radius }, Self::Round { centre: second, radius: second_radius }) => {
                let (normal, apart) = ((second - centre).unit(), (second - centre).norm());
                let to_chord = 0.5 * (apart + (radius - second_radius) * (radius + second_radius) / apart);
                let chord = Self::Straight { normal, offset: normal.dot(centre) + to_chord };
                chord.crossings(self).filter(|_| apart > 0.0)
            }
        }
    }
}

/// An intersection of shapes. It may be empty, flat or unbounded.
#[derive(Debug, Clone, Default)]
pub struct Region {
    pub(super) bounds: Vec<Boundary>,
    /// The points of the region where two boundaries cross.
    pub(super) corners: Vec<Vector>,
}

impl Region {
    /// The points that lie in all of `shapes`.
    pub fn inside(shapes: &[Shape]) -> Self {
        Self::default().and(shapes)
    }

    /// The part of this region that lies in all of `shapes`.
    #[must_use]
    pub fn and(&self, shapes: &[Shape]) -> Self {
        let mut bounds = self.bounds.clone();
        for shape in shapes {
            let side =
                |at: Vector, normal: Vector, reach| Boundary::Straight { normal, offset: normal.dot(at) + reach };
            let strip = |at, normal, reach| [side(at, normal, reach), side(at, -normal, reach)];
            match *shape {
                Shape::HalfPlane { at, along } => bounds.push(side(at, -along.left(), 0.0)),
                Shape::Line { at, along } => bounds.extend(strip(at, along.left(), 0.0)),
                Shape::Disc { at, radius } => bounds.push(Boundary::Round { centre: at, radius }),
                Shape::Box { at, along, half } => {
                    bounds.extend(strip(at, along, half.0));
                    bounds.extend(strip(at, along.left(), half.1));
                }
            }
        }
        let mut region = Self { bounds, corners: Vec::new() };
        for second in 0..region.bounds.len() {
            for first in 0..second {
                for corner in region.bounds[first].crossings(region.bounds[second]).into_iter().flatten() {
                    if region.contains(corner) && !region.corners.contains(&corner) {
                        region.corners.push(corner);
                    }
                }
            }
        }
        region
    }

    /// Whether `x` lies in the region, up to rounding.
    pub fn contains(&self, x: Vector) -> bool {
        let slack = SLACK * (1.0 + x.norm());
        self.bounds.iter().all(|bound| bound.violation(x) <= slack)
    }

    /// The point of the region nearest to `x`; `None` if the region is empty.
    pub fn nearest(&self, x: Vector) -> Option<Vector> {
        let mut violated = self.bounds.iter().filter(|bound| bound.violation(x) > 0.0).peekable();
        if violated.peek().is_none() {
            return Some(x);
        }
        let foot = violated.map(|bound| bound.foot(x)).find(|&foot| self.contains(foot));
        foot.or_else(|| least(&self.corners, &|corner| (corner - x).norm_sq()))
    }

    /// Whether no point lies in it.
    pub fn is_empty(&self) -> bool {
        self.nearest(Vector::ZERO).is_none()
    }

    /// The one point of a region that has no other.
    pub fn only_point(&self) -> Option<Vector> {
        let point = self.nearest(Vector::ZERO)?;
        let stays = |step: Vector| self.nearest(point + step).is_some_and(|other| (other - point).norm() < 1e-7);
        [Vector(1.0, 0.0), Vector(-1.0, 1.0), Vector(-1.0, -1.0)].into_iter().all(stays).then_some(point)
    }

    /// The part in `window`, as a polygon that follows its arcs closely at any magnification.
    pub fn outline(&self, window: Window) -> Vec<Vector> {
        let visible = self.and(&[window.shape()]);
        let mut points = visible.corners.clone();
        for bound in &self.bounds {
            if let Boundary::Round { centre, radius } = *bound {
                let arc = window.rays(centre, Vector(1.0, 0.0), 180).into_iter().map(|ray| centre + ray * radius);
                points.extend(arc.filter(|&point| visible.contains(point)));
            }
        }
        let middle = points.iter().fold(Vector::ZERO, |sum, &point| sum + point) * (1.0 / points.len() as f64);
        // This rises with the angle about the middle, which is all that ordering needs.
        let turn = |point: Vector| {
            let Vector(x, y) = (point - middle).unit();
            (1.0 - x / (x.abs() + y.abs())).copysign(y)
        };
        let mut polygon = Vec::new();
        for point in points {
            polygon.insert(polygon.partition_point(|&other| turn(other) < turn(point)), point);
        }
        polygon
    }
}

/// The point of least finite cost.
pub(super) fn least(points: &[Vector], cost: &dyn Fn(Vector) -> f64) -> Option<Vector> {
    let mut best = (None, f64::INFINITY);
    for &point in points {
        let own = cost(point);
        if own < best.1 {
            best = (Some(point), own);
        }
    }
    best.0
}
