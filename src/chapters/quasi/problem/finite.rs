use std::sync::Arc;

use super::{Continuum, Holder, distance};
use crate::linalg::{distance_sq, dot};
use crate::random::Random;
use crate::set::Simple;

/// Further than any two points of the plane's box are apart.
const FAR: f64 = 3.0;

/// Finitely many of a continuum's constraints, chosen once. A draw is uniform among them.
#[derive(Clone)]
pub struct Finite {
    whole: Arc<dyn Continuum>,
    indices: Vec<Vec<f64>>,
    regions: Vec<Simple>,
}

impl Finite {
    /// `count` random constraints of `whole`. There must be at least one.
    pub fn new(whole: Arc<dyn Continuum>, count: usize, random: &mut Random) -> Self {
        assert!(count > 0, "a finite family needs at least one constraint");
        let indices: Vec<_> = (0..count).map(|_| whole.draw(random)).collect();
        Self { regions: indices.iter().map(|index| whole.region(index)).collect(), indices, whole }
    }
}

impl Continuum for Finite {
    fn planted(&self) -> &[f64] {
        self.whole.planted()
    }

    fn count(&self) -> Option<usize> {
        Some(self.indices.len())
    }

    fn holder(&self) -> Holder {
        self.whole.holder()
    }

    fn holder_of(&self, index: &[f64]) -> Holder {
        self.whole.holder_of(index)
    }

    fn draw(&self, random: &mut Random) -> Vec<f64> {
        self.indices[random.index(self.indices.len())].clone()
    }

    fn value(&self, index: &[f64], x: &[f64], normal: &mut [f64]) -> f64 {
        self.whole.value(index, x, normal)
    }

    fn region(&self, index: &[f64]) -> Simple {
        self.whole.region(index)
    }

    fn violation(&self, x: &[f64]) -> f64 {
        let beyond = |region: &Simple| match region {
            Simple::Halfspace(normal, offset) => dot(normal, x) - offset,
            Simple::Ball(centre, radius) => distance(x, centre) - radius,
        };
        self.regions.iter().map(beyond).fold(0.0, f64::max)
    }

    /// Where the ray from x̂ at this angle first leaves a region. If it leaves none, a point far outside the box.
    fn edge(&self, angle: f64) -> [f64; 2] {
        let ((sin, cos), from) = (libm::sincos(angle), self.planted());
        let ray = [cos, sin];
        let exit = |region: &Simple| match region {
            Simple::Halfspace(normal, _) if dot(normal, &ray) <= 0.0 => FAR,
            Simple::Halfspace(normal, offset) => (offset - dot(normal, from)) / dot(normal, &ray),
            Simple::Ball(centre, radius) => {
                let nearest = dot(centre, &ray) - dot(from, &ray);
                nearest + (nearest * nearest + radius * radius - distance_sq(from, centre)).max(0.0).sqrt()
            }
        };
        let reach = self.regions.iter().map(exit).fold(FAR, f64::min).max(0.0);
        [0, 1].map(|axis| from[axis] + reach * ray[axis])
    }

    fn station(&self, angle: f64) -> Option<Vec<f64>> {
        self.whole.station(angle)
    }
}
