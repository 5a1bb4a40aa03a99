//! The cross-entropy of one sample's scores, and its derivatives in them.

use crate::linalg::single::dot;

/// Turns scores into probabilities p.
pub(super) fn softmax(scores: &mut [f32]) {
    // Products with still smaller probabilities would be subnormal, which processors are slow at.
    const FLOOR: f32 = -30.0;
    let top = scores.iter().copied().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = libm::expf((*score - top).max(FLOOR)));
    let scale = scores.iter().sum::<f32>().recip();
    scores.iter_mut().for_each(|score| *score *= scale);
}

/// Turns p into `weight` times the gradient, p − e_label.
pub(super) fn to_gradient(p: &mut [f32], label: usize, weight: f32) {
    p[label] -= 1.0;
    p.iter_mut().for_each(|p| *p *= weight);
}

/// Turns u into `weight` times its product with the Hessian, diag(p) − ppᵀ.
pub(super) fn to_curvature(u: &mut [f32], p: &[f32], weight: f32) {
    let mean = dot(p, u);
    u.iter_mut().zip(p).for_each(|(u, p)| *u = weight * p * (*u - mean));
}

/// How well a classifier does on some samples.
#[derive(Debug, Clone, Copy, Default)]
pub struct Score {
    loss: f64,
    right: f64,
    count: f64,
}

impl Score {
    /// Counts one sample. A tie for the best score earns its share.
    pub(super) fn add(&mut self, scores: &[f32], label: usize) {
        let top = scores.iter().copied().fold(f32::MIN, f32::max);
        let sum: f64 = scores.iter().map(|score| libm::exp(f64::from(score - top))).sum();
        self.loss += libm::log(sum) + f64::from(top - scores[label]);
        if scores[label] == top {
            self.right += 1.0 / scores.iter().filter(|&&score| score == top).count() as f64;
        }
        self.count += 1.0;
    }

    /// The mean cross-entropy.
    pub fn loss(&self) -> f64 {
        self.loss / self.count
    }

    /// The share that is classified rightly.
    pub fn accuracy(&self) -> f64 {
        self.right / self.count
    }
}
