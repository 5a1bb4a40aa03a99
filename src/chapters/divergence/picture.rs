//! A picture's points under one kernel, and the divergences between them.

use super::family::{DivergenceSettings, Onto, Subject};
use crate::chapters::geometry::drawing::{brought_into, shapes_of};
use crate::chapters::geometry::{PlaneSet, Region};
use crate::kernel::{Domain, Kernel, Point};
use crate::linalg::{Vector, dot};
use crate::set::Shape;

pub(super) struct Picture {
    pub x: Point,
    pub y: Point,
    pub p: Option<Point>,
    /// D(y, x) and D(x, y); with a third point, also D(y, p), D(p, x) and the cross term.
    pub terms: Vec<f64>,
    pub notes: Vec<String>,
}

/// The point of one dimension at `place`. On the simplex, which has no such point but 1, that is (t, 1 − t).
pub(super) fn on_line(kernel: &dyn Kernel, place: f64) -> Vec<f64> {
    if kernel.domain().sums_to_one { vec![place, 1.0 - place] } else { vec![place] }
}

impl DivergenceSettings {
    pub(super) fn shape(&self) -> Shape {
        let (at, along) = (Vector(self.set_x, self.set_y), Vector::at_degrees(self.angle));
        match self.set {
            Onto::Disc => Shape::Disc { at, radius: self.radius },
            Onto::HalfPlane => Shape::HalfPlane { at, along },
            Onto::Line => Shape::Line { at, along },
        }
    }

    /// Where a mirror step of this length leads from `x`.
    pub(super) fn stepped(&self, kernel: &dyn Kernel, x: &Point, t: f64) -> Point {
        let mut y = x.clone();
        kernel.mirror_step(t, &[-self.pull_x, -self.pull_y], &mut y);
        y
    }
}

impl Picture {
    pub fn new(settings: &DivergenceSettings, kernel: &dyn Kernel) -> Self {
        let (domain, mut notes, mut is_moved) = (kernel.domain(), Vec::new(), false);
        let mut place = |given: Vector| {
            let inside = match settings.picture {
                Subject::Gap if domain.sums_to_one => on_line(kernel, brought_into(Domain::between(0.0, 1.0), given).0),
                Subject::Gap => on_line(kernel, brought_into(domain, given).0),
                _ => brought_into(domain, given).array().into(),
            };
            is_moved |= (inside[0] - given.0).abs() > 1e-9
                || (settings.picture != Subject::Gap && (inside[1] - given.1).abs() > 1e-9);
            Point::from_primal(kernel, &inside)
        };
        let (x, to) = (place(Vector(settings.from_x, settings.from_y)), Vector(settings.to_x, settings.to_y));
        let (y, p) = match settings.picture {
            Subject::Gap => (place(to), None),
            Subject::ThreePoints => (place(to), Some(place(Vector(settings.via_x, settings.via_y)))),
            Subject::MirrorStep => (settings.stepped(kernel, &x, settings.t), None),
            Subject::Projection => {
                let (set, y) = (Region::inside(&shapes_of(domain)).and(&[settings.shape()]), place(to));
                match set.nearest(y.x[..].into()) {
                    Some(y) => {
                        let mut p = x.clone();
                        PlaneSet::from(settings.shape()).project_under(kernel, &mut p);
                        (Point::from_primal(kernel, &y.array()), Some(p))
                    }
                    None => {
                        notes.push("The set misses the kernel's domain, so there is no projection onto it.".into());
                        (y, None)
                    }
                }
            }
        };
        notes.extend(is_moved.then(|| "A point that was outside the kernel's domain is drawn inside it.".into()));
        if settings.picture == Subject::MirrorStep && y.x.iter().any(|entry| entry.abs() > 1e20) {
            notes.push("The dual point has left the range of ∇ψ, so no point maps to it. Take a shorter step.".into());
        }
        let mut terms = vec![kernel.distance(&x, &y.x), kernel.distance(&y, &x.x)];
        if let Some(p) = &p {
            let difference = |a: &[f64], b: &[f64]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a - b));
            terms.extend([
                kernel.distance(p, &y.x),
                kernel.distance(&x, &p.x),
                dot(&difference(&p.z, &x.z), &difference(&y.x, &p.x)),
            ]);
        }
        Self { x, y, p, terms, notes }
    }
}
