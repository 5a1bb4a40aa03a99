//! Intersections of sets, found exactly: the point that is best in any smooth or convex sense lies where
//! it is best on one boundary, or where two of them cross.

use super::boundary::Boundary;
use super::search::least;
use super::{PlaneSet, Window};
use crate::linalg::Vector;
use crate::set::Shape;

/// A point this far outside a bound, relative to its own size, still counts as inside. It covers
/// the rounding in a crossing, so that a line, or a point where sets touch, is not empty.
const SLACK: f64 = 1e-11;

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
        self.with(&Vec::from_iter(shapes.iter().map(|&shape| shape.into())))
    }

    /// [`Region::and`], for any sets.
    pub(super) fn with(&self, sets: &[PlaneSet]) -> Self {
        let bounds = self.bounds.iter().cloned().chain(sets.iter().flat_map(PlaneSet::boundaries)).collect();
        let (mut region, mut corners) = (Self { bounds, corners: Vec::new() }, Vec::new());
        for (place, second) in region.bounds.iter().enumerate() {
            let own = if let Boundary::Among(points) = second { points.to_vec() } else { Vec::new() };
            for corner in region.bounds[..place].iter().flat_map(|first| first.crossings(second)).chain(own) {
                if region.contains(corner) && !corners.contains(&corner) {
                    corners.push(corner);
                }
            }
        }
        region.corners = corners;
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
        // A nearest point of one set that lies in all the others is the answer.
        let foot = violated.map(|bound| bound.foot(x)).find(|&foot| self.contains(foot));
        let distance_sq = |point: Vector| (point - x).norm_sq();
        foot.or_else(|| {
            let others = self.bounds.iter().filter(|bound| !bound.is_convex()).flat_map(|bound| match bound {
                Boundary::Rim { .. } => vec![bound.foot(x)],
                _ => bound.lowest_points(&distance_sq, &|point| point - x),
            });
            least(
                &Vec::from_iter(others.filter(|&point| self.contains(point)).chain(self.corners.iter().copied())),
                &distance_sq,
            )
        })
    }

    /// Whether no point lies in it.
    pub fn is_empty(&self) -> bool {
        self.nearest(Vector::ZERO).is_none()
    }

    /// The one point of a region that has no other.
    pub fn only_point(&self) -> Option<Vector> {
        let point = self.nearest(Vector::ZERO)?;
        let stays = |step: Vector| self.nearest(point + step).is_some_and(|other| (other - point).norm() < 1e-7);
        let is_alone = self.corners.iter().all(|&corner| (corner - point).norm() < 1e-6);
        (is_alone && [Vector(1.0, 0.0), Vector(-1.0, 1.0), Vector(-1.0, -1.0)].into_iter().all(stays)).then_some(point)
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
