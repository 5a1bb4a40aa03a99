//! Polyak's heavy ball, in the dual: z ← z − t·α + β·(z − z_previous).
//!
//! It needs 0 ≤ β < 1. It speeds up steps whose direction is accurate, and amplifies the noise of
//! those whose direction is not.

#[derive(Debug, Clone)]
pub(super) struct HeavyBall {
    beta: f64,
    /// Empty before the first step, when the ball is at rest.
    previous: Vec<f64>,
}

impl HeavyBall {
    pub fn new(beta: f64, dimension: usize) -> Self {
        Self { beta, previous: Vec::with_capacity(dimension) }
    }

    /// Adds β times the last move to `z`.
    pub fn carry(&mut self, z: &mut [f64]) {
        if self.previous.is_empty() {
            self.previous.extend_from_slice(z);
        }
        for (z, previous) in z.iter_mut().zip(&mut self.previous) {
            *z += self.beta * (*z - std::mem::replace(previous, *z));
        }
    }
}
