//! Every kind of set that can be drawn. Those past the four plain shapes need not be convex.

use std::sync::Arc;

use super::curve::{Curve, on_segment};
use super::search::least;
use crate::linalg::Vector;
use crate::set::{ConvexSet, Shape};

#[derive(Debug, Clone)]
pub(crate) struct PlaneSet(pub(super) Kind);

#[derive(Debug, Clone)]
pub(super) enum Kind {
    Plain(Shape),
    /// Three or more corners of a convex polygon, anticlockwise.
    Polygon(Arc<[Vector]>),
    /// The rim alone.
    Circle {
        at: Vector,
        radius: f64,
    },
    Points(Arc<[Vector]>),
    /// With its formula's origin moved to `at`.
    Typed {
        at: Vector,
        curve: Arc<Curve>,
    },
}

impl From<Shape> for PlaneSet {
    fn from(shape: Shape) -> Self {
        Self(Kind::Plain(shape))
    }
}

/// Each corner with the next.
pub(super) fn sides(corners: &[Vector]) -> impl Iterator<Item = [Vector; 2]> {
    (0..corners.len()).map(|at| [corners[at], corners[(at + 1) % corners.len()]])
}

impl PlaneSet {
    /// The convex hull of at least one point, by Andrew's monotone chain.
    pub(super) fn hull(mut points: Vec<Vector>) -> Self {
        points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let half = |points: &mut dyn Iterator<Item = &Vector>| {
            let mut chain: Vec<Vector> = Vec::new();
            for &point in points {
                while matches!(chain[..], [.., a, b] if (b - a).left().dot(point - b) <= 0.0) {
                    chain.pop();
                }
                chain.push(point);
            }
            chain.pop();
            chain
        };
        let corners = [half(&mut points.iter()), half(&mut points.iter().rev())].concat();
        let (first, last) = (points[0], points[points.len() - 1]);
        let flat = Shape::Box {
            at: (first + last) * 0.5,
            along: (last - first).unit(),
            half: Vector(0.5 * (last - first).norm(), 0.0),
        };
        Self(if corners.len() < 3 { Kind::Plain(flat) } else { Kind::Polygon(corners.into()) })
    }

    /// x − P(x), for a nearest point P(x) of the set. It is exactly zero inside.
    pub fn excess(&self, x: Vector) -> Vector {
        let to_nearest = |points: &[Vector]| x - least(points, &|point| (point - x).norm_sq()).unwrap_or(Vector::ZERO);
        match &self.0 {
            Kind::Plain(shape) => shape.excess(x),
            Kind::Polygon(corners) if sides(corners).all(|[a, b]| (b - a).left().dot(x - a) >= 0.0) => Vector::ZERO,
            Kind::Polygon(corners) => to_nearest(&Vec::from_iter(sides(corners).map(|side| on_segment(side, x)))),
            Kind::Circle { at, radius } => (x - *at).unit() * ((x - *at).norm() - radius),
            Kind::Points(points) => to_nearest(points),
            Kind::Typed { at, curve } => curve.excess(x - *at),
        }
    }

    pub fn shape(&self) -> Option<Shape> {
        if let Kind::Plain(shape) = self.0 { Some(shape) } else { None }
    }

    pub(super) fn is_convex(&self) -> bool {
        match &self.0 {
            Kind::Plain(_) | Kind::Polygon(_) => true,
            Kind::Circle { radius, .. } => *radius == 0.0,
            Kind::Points(points) => points.iter().all(|&point| point == points[0]),
            Kind::Typed { curve, .. } => curve.is_convex,
        }
    }

    /// The same set, moved by `shift`.
    pub(super) fn shifted(&self, shift: Vector) -> Self {
        let all = |points: &[Vector]| points.iter().map(|&point| point + shift).collect();
        Self(match &self.0 {
            Kind::Plain(shape) => Kind::Plain(shape.shifted(shift)),
            Kind::Polygon(corners) => Kind::Polygon(all(corners)),
            Kind::Circle { at, radius } => Kind::Circle { at: *at + shift, radius: *radius },
            Kind::Points(points) => Kind::Points(all(points)),
            Kind::Typed { at, curve } => Kind::Typed { at: *at + shift, curve: curve.clone() },
        })
    }

    /// The rough number of operations in a projection.
    pub(super) fn cost(&self) -> f64 {
        match &self.0 {
            Kind::Typed { .. } => 10_000.0,
            Kind::Polygon(points) | Kind::Points(points) => 100.0 + 20.0 * points.len() as f64,
            _ => 100.0,
        }
    }
}

/// For a set that is not convex, this is still a gradient of ½ dist² wherever that has one.
impl ConvexSet for PlaneSet {
    fn keep_excess(&self, x: &mut [f64]) {
        x.copy_from_slice(&self.excess(Vector::from(&*x)).array());
    }
}
