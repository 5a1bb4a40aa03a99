use crate::linalg::{norm, scale};
use crate::random::Random;

/// How measurements go wrong.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Noise {
    /// They are exact.
    None,
    /// Each has a normal error.
    Gaussian,
    /// Each has an error that is uniform about zero.
    Uniform,
    /// This share of them, and at least one, is off by the same amount up or down. The rest are exact.
    Impulsive(f64),
}

impl Noise {
    /// The errors of `count` measurements, scaled to a Euclidean `length`.
    pub fn draw(self, count: usize, length: f64, random: &mut Random) -> Vec<f64> {
        let mut error = self.of_unit_size(count, random);
        if self != Self::None {
            scale(length / norm(&error), &mut error);
        }
        error
    }

    /// The errors of `count` measurements: standard normal, uniform in ±1, or outliers of ±1.
    pub(super) fn of_unit_size(self, count: usize, random: &mut Random) -> Vec<f64> {
        let mut error = vec![0.0; count];
        match self {
            Self::None => {}
            Self::Gaussian => error = random.normals(count),
            Self::Uniform => error.fill_with(|| random.uniform(-1.0, 1.0)),
            Self::Impulsive(share) => {
                let (mut signs, hit) = (random.fork(), (share * count as f64).round() as usize);
                random.sample(count, hit.clamp(1, count)).into_iter().for_each(|i| error[i] = signs.normal().signum());
            }
        }
        error
    }
}
