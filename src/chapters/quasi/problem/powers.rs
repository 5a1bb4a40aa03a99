use super::{BOX, Continuum, Ellipsoid, Holder};
use crate::random::Random;
use crate::set::Simple;

/// The least and the greatest of the moduli L.
const MODULI: [f64; 2] = [0.1, 0.5];

/// An ellipsoid's tangent half-spaces, each with Hölder constants of its own: f = L·r^β, where r is
/// the distance to the half-space. An index is the half-space's normal, followed by β and L.
#[derive(Debug, Clone)]
pub struct Powers {
    ellipsoid: Ellipsoid,
    least_order: f64,
}

impl Powers {
    /// Each constraint's β is uniform from `least_order` to 1.
    pub fn new(ellipsoid: Ellipsoid, least_order: f64) -> Self {
        Self { ellipsoid, least_order }
    }
}

fn normal_of(index: &[f64]) -> &[f64] {
    &index[..index.len() - 2]
}

impl Continuum for Powers {
    fn planted(&self) -> &[f64] {
        self.ellipsoid.planted()
    }

    /// A distance t on the box is at most its diameter d > 1, so t^β ≤ d^(1 − b)·t^b for the least order b.
    fn holder(&self) -> Holder {
        let diameter = (BOX[1] - BOX[0]) * (self.planted().len() as f64).sqrt();
        Holder { order: self.least_order, modulus: MODULI[1] * libm::pow(diameter, 1.0 - self.least_order) }
    }

    fn holder_of(&self, index: &[f64]) -> Holder {
        Holder { order: index[index.len() - 2], modulus: index[index.len() - 1] }
    }

    fn draw(&self, random: &mut Random) -> Vec<f64> {
        let mut index = self.ellipsoid.draw(random);
        index.extend([1.0 - (1.0 - self.least_order) * random.uniform(0.0, 1.0), random.uniform(MODULI[0], MODULI[1])]);
        index
    }

    fn value(&self, index: &[f64], x: &[f64], normal: &mut [f64]) -> f64 {
        let Holder { order, modulus } = self.holder_of(index);
        modulus * libm::pow(self.ellipsoid.value(normal_of(index), x, normal).max(0.0), order)
    }

    fn region(&self, index: &[f64]) -> Simple {
        self.ellipsoid.region(normal_of(index))
    }

    fn violation(&self, x: &[f64]) -> f64 {
        self.ellipsoid.violation(x)
    }

    fn edge(&self, angle: f64) -> [f64; 2] {
        self.ellipsoid.edge(angle)
    }
}
