//! The edges that bound a region, one condition each.

use std::sync::Arc;

use super::curve::Curve;
use super::search::{bisect, least};
use super::set::{Kind, PlaneSet, sides};
use crate::linalg::Vector;
use crate::set::Shape;

/// No more crossings than this are kept of two boundaries.
const MOST_CROSSINGS: usize = 64;

#[derive(Debug, Clone)]
pub(super) enum Boundary {
    /// ⟨normal, x⟩ ≤ offset, for a unit normal.
    Straight { normal: Vector, offset: f64 },
    /// ‖x − centre‖ ≤ radius.
    Round { centre: Vector, radius: f64 },
    /// ‖x − centre‖ = radius.
    Rim { centre: Vector, radius: f64 },
    /// x is one of these.
    Among(Arc<[Vector]>),
    /// x − `at` lies in a typed set.
    Typed { at: Vector, curve: Arc<Curve> },
}

impl PlaneSet {
    pub(super) fn boundaries(&self) -> Vec<Boundary> {
        let side = |at: Vector, normal: Vector, reach| Boundary::Straight { normal, offset: normal.dot(at) + reach };
        let strip = |at, normal, reach| [side(at, normal, reach), side(at, -normal, reach)];
        match self.0.clone() {
            Kind::Plain(Shape::HalfPlane { at, along }) => vec![side(at, -along.left(), 0.0)],
            Kind::Plain(Shape::Line { at, along }) => strip(at, along.left(), 0.0).into(),
            Kind::Plain(Shape::Disc { at, radius }) => vec![Boundary::Round { centre: at, radius }],
            Kind::Plain(Shape::Box { at, along, half }) => {
                [strip(at, along, half.0), strip(at, along.left(), half.1)].concat()
            }
            Kind::Polygon(corners) => sides(&corners).map(|[a, b]| side(a, -(b - a).unit().left(), 0.0)).collect(),
            Kind::Circle { at, radius } => vec![Boundary::Rim { centre: at, radius }],
            Kind::Points(points) => vec![Boundary::Among(points)],
            Kind::Typed { at, curve } => vec![Boundary::Typed { at, curve }],
        }
    }
}

impl Boundary {
    /// How far outside `x` is; zero or less inside.
    pub fn violation(&self, x: Vector) -> f64 {
        match *self {
            Self::Straight { normal, offset } => normal.dot(x) - offset,
            Self::Round { centre, radius } => (x - centre).norm() - radius,
            Self::Typed { at, ref curve } => curve.excess(x - at).norm(),
            Self::Rim { .. } | Self::Among(_) => (x - self.foot(x)).norm(),
        }
    }

    /// Which side of it each of the `points` is on. For one that has an inside, true is inside.
    pub fn sides(&self, points: &[Vector]) -> Vec<bool> {
        match *self {
            Self::Typed { at, ref curve } => curve.holds(&Vec::from_iter(points.iter().map(|&point| point - at))),
            Self::Rim { centre, radius } => Self::Round { centre, radius }.sides(points),
            _ => points.iter().map(|&point| self.violation(point) <= 0.0).collect(),
        }
    }

    /// The nearest point of the edge.
    pub fn foot(&self, x: Vector) -> Vector {
        match *self {
            Self::Straight { normal, .. } => x - normal * self.violation(x),
            Self::Round { centre, radius } | Self::Rim { centre, radius } => centre + (x - centre).unit() * radius,
            Self::Among(ref points) => least(points, &|point| (point - x).norm_sq()).unwrap_or(points[0]),
            Self::Typed { at, ref curve } => at + curve.foot(x - at),
        }
    }

    pub fn is_convex(&self) -> bool {
        match self {
            Self::Straight { .. } | Self::Round { .. } => true,
            Self::Rim { .. } | Self::Among(_) => false,
            Self::Typed { curve, .. } => curve.is_convex,
        }
    }

    /// Whether it is a line or a circle with an inside, from which a region's outline can be put together exactly.
    pub fn is_plain(&self) -> bool {
        matches!(self, Self::Straight { .. } | Self::Round { .. })
    }

    /// The points of the edge at which `cost` is less than nearby. `slope` is its gradient. It is for an edge that is not plain.
    pub fn lowest_points(&self, cost: &dyn Fn(Vector) -> f64, slope: &dyn Fn(Vector) -> Vector) -> Vec<Vector> {
        const MOST: usize = 12;
        let dips = |chains: &[Vec<Vector>], at: Vector| {
            let mut dips = Vec::new();
            for chain in chains {
                let costs = Vec::from_iter(chain.iter().map(|&point| cost(at + point)));
                let around = |place: usize| [place.saturating_sub(1), place, (place + 1).min(chain.len() - 1)];
                let is_dip = |&place: &usize| {
                    costs[place].is_finite() && around(place).iter().all(|&near| costs[place] <= costs[near])
                };
                dips.extend(
                    (0..chain.len()).filter(is_dip).map(|place| (costs[place], around(place).map(|near| chain[near]))),
                );
            }
            dips.sort_by(|a, b| a.0.total_cmp(&b.0));
            dips.into_iter().take(MOST).flat_map(|(_, [before, dip, after])| [[before, dip], [dip, after]])
        };
        match *self {
            Self::Typed { at, ref curve } => {
                let falls = |point: Vector, tangent: Vector| slope(at + point).dot(tangent) < 0.0;
                dips(&curve.chains, at).map(|link| at + curve.turning_point(link, &falls)).collect()
            }
            Self::Rim { centre, radius } => {
                let rim = Vec::from_iter((0..=360).map(|degrees| Vector::at_degrees(f64::from(degrees)) * radius));
                let lowest = |[a, b]: [Vector; 2]| {
                    let point = |share: f64| self.foot(centre + a + (b - a) * share);
                    point(bisect(0.0, 1.0, 48, &|share| slope(point(share)).dot((point(share) - centre).left()) < 0.0))
                };
                dips(&[rim], centre).map(lowest).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Where two boundaries cross or, if a curved one misses the other, come nearest.
    pub fn crossings(&self, other: &Self) -> Vec<Vector> {
        match (self, other) {
            (Self::Among(_), _) | (_, Self::Among(_)) => Vec::new(),
            (Self::Typed { at, curve }, _) => other.crossings_of_typed(*at, curve),
            (&Self::Rim { centre, radius }, _) => Self::Round { centre, radius }.crossings(other),
            (_, Self::Typed { .. } | Self::Rim { .. }) | (Self::Round { .. }, Self::Straight { .. }) => {
                other.crossings(self)
            }
            (&Self::Straight { normal, offset }, &Self::Straight { normal: second, .. }) => {
                let (base, sine) = (normal * offset, normal.left().dot(second));
                Vec::from_iter((sine.abs() > 1e-12).then(|| base - normal.left() * (other.violation(base) / sine)))
            }
            (&Self::Straight { normal, .. }, &Self::Round { centre, radius }) => {
                let height = self.violation(centre);
                let half_chord = normal.left() * ((radius - height) * (radius + height)).max(0.0).sqrt();
                vec![self.foot(centre) + half_chord, self.foot(centre) - half_chord]
            }
            (&Self::Round { centre, radius }, &Self::Round { centre: second, radius: second_radius }) => {
                let (normal, apart) = ((second - centre).unit(), (second - centre).norm());
                let to_chord = 0.5 * (apart + (radius - second_radius) * (radius + second_radius) / apart);
                let chord = Self::Straight { normal, offset: normal.dot(centre) + to_chord };
                if apart > 0.0 { chord.crossings(self) } else { Vec::new() }
            }
        }
    }

    fn crossings_of_typed(&self, at: Vector, curve: &Curve) -> Vec<Vector> {
        let mut links = Vec::new();
        for chain in &curve.chains {
            let sides = self.sides(&Vec::from_iter(chain.iter().map(|&point| at + point)));
            links.extend(
                (1..chain.len())
                    .filter(|&end| sides[end] != sides[end - 1])
                    .map(|end| ([chain[end - 1], chain[end]], sides[end - 1])),
            );
        }
        links.sort_by(|a, b| a.0[0].norm_sq().total_cmp(&b.0[0].norm_sq()));
        let crossing = |&(link, side): &([Vector; 2], bool)| {
            at + curve.turning_point(link, &|point, _| self.sides(&[at + point])[0] == side)
        };
        let mut found = Vec::from_iter(links.iter().take(MOST_CROSSINGS).map(crossing));
        // A long straight link can enter and leave a small set between its ends, and two edges can just touch.
        let probe = |from: Vector| (0..30).fold(from, |point, _| self.foot(at + curve.foot(point - at)));
        found.push(probe(self.foot(at + curve.foot(self.foot(at) - at))));
        found
    }
}
