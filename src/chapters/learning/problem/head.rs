//! One few-shot task, given its pictures' features: a linear head y with a row for each class.
//!
//! ```text
//! g = mean over examples of ℓ(yφᵢ, classᵢ) + C‖y‖²        f = mean over queries of ℓ(yφᵢ, classᵢ)
//! ```
//!
//! φᵢ is the network's output less the examples' mean output, scaled to a fixed length. That bounds
//! the curvature of g whatever the weights are, and no query learns anything from another.

use super::softmax::{Score, softmax, to_curvature, to_gradient};
use super::{Expansion, Features, Levels, TaskShape};
use crate::linalg::single::{FILTERS, axpy, dot, scaled};
use crate::random::Random;

/// The length of every φ.
const LENGTH: f32 = 4.0;

/// Keeps φ defined when a network gives every picture the same output.
const TINY: f32 = 1e-12;

/// A task's two objectives. Pictures come in rounds of one for each class, the examples first.
#[derive(Debug, Clone)]
pub struct Task {
    shape: TaskShape,
    ridge: f32,
    features: Vec<Features>,
    /// The factor that gave each φ its length.
    stretches: Vec<f32>,
    /// The hypergradient so far, in each φ.
    slopes: Vec<Features>,
}

impl Task {
    pub(super) fn new(shape: TaskShape, ridge: f32, mut features: Vec<Features>) -> Self {
        let mut mean = [0.0; FILTERS];
        features[..shape.examples()].iter().for_each(|output| axpy(1.0 / shape.examples() as f32, output, &mut mean));
        let normalise = |output: &mut Features| {
            axpy(-1.0, &mean, output);
            let stretch = LENGTH / (dot(output, output) + TINY).sqrt();
            *output = output.map(|value| stretch * value);
            stretch
        };
        let stretches = features.iter_mut().map(normalise).collect();
        Self { shape, ridge, slopes: vec![[0.0; FILTERS]; features.len()], features, stretches }
    }

    /// The hypergradient in the network's outputs.
    pub(super) fn into_slopes(mut self) -> Vec<Features> {
        let mut total = [0.0; FILTERS];
        for ((slope, feature), stretch) in self.slopes.iter_mut().zip(&self.features).zip(&self.stretches) {
            axpy(-dot(slope, feature) / (LENGTH * LENGTH), feature, slope);
            *slope = slope.map(|value| stretch * value);
            axpy(1.0, slope, &mut total);
        }
        let examples = self.shape.examples();
        self.slopes[..examples].iter_mut().for_each(|slope| axpy(-1.0 / examples as f32, &total, slope));
        self.slopes
    }

    /// Adds the queries to `score`, under the head `y`.
    pub fn score(&self, y: &[f32], score: &mut Score) {
        let scores = self.scores(y, &self.queries());
        scores.chunks(self.shape.ways).enumerate().for_each(|(query, scores)| score.add(scores, query % scores.len()));
    }

    /// Each query's probability for each class.
    pub fn predictions(&self, y: &[f32]) -> Vec<f32> {
        self.expand_on(y, self.queries()).shared
    }

    fn queries(&self) -> Vec<usize> {
        (self.shape.examples()..self.features.len()).collect()
    }

    fn scores(&self, y: &[f32], rows: &[usize]) -> Vec<f32> {
        let mut scores = Vec::with_capacity(rows.len() * self.shape.ways);
        for &row in rows {
            scores.extend(y.as_chunks::<FILTERS>().0.iter().map(|class| dot(class, &self.features[row])));
        }
        scores
    }

    fn expand_on(&self, y: &[f32], rows: Vec<usize>) -> Expansion {
        let mut shared = self.scores(y, &rows);
        shared.chunks_mut(self.shape.ways).for_each(softmax);
        Expansion { y: y.to_vec(), rows, shared }
    }

    /// The mean loss's gradient in the scores.
    fn residuals(&self, at: &Expansion) -> Vec<f32> {
        let (ways, mut residuals) = (self.shape.ways, at.shared.clone());
        for (p, row) in residuals.chunks_mut(ways).zip(&at.rows) {
            to_gradient(p, row % ways, 1.0 / at.rows.len() as f32);
        }
        residuals
    }

    /// Takes slopes in the scores yφ back to y, and adds them to `sum`.
    fn back_to_head(&self, rows: &[usize], slopes: &[f32], mut sum: Vec<f32>) -> Vec<f32> {
        for (slopes, &row) in slopes.chunks(self.shape.ways).zip(rows) {
            for (class, &slope) in sum.as_chunks_mut::<FILTERS>().0.iter_mut().zip(slopes) {
                axpy(slope, &self.features[row], class);
            }
        }
        sum
    }

    /// Takes them back to φ instead, and adds `share` of them to the hypergradient.
    fn back_to_features(&mut self, rows: &[usize], slopes: &[f32], y: &[f32], share: f32) {
        for (slopes, &row) in slopes.chunks(self.shape.ways).zip(rows) {
            for (class, slope) in y.as_chunks::<FILTERS>().0.iter().zip(slopes) {
                axpy(share * slope, class, &mut self.slopes[row]);
            }
        }
    }
}

/// A task is small, so every batch takes all of it.
impl Levels for Task {
    fn expand(&self, y: &[f32], _batch: usize, _random: &mut Random) -> Expansion {
        self.expand_on(y, (0..self.shape.examples()).collect())
    }

    fn gradient(&self, at: &Expansion) -> Vec<f32> {
        self.back_to_head(&at.rows, &self.residuals(at), scaled(2.0 * self.ridge, &at.y))
    }

    fn second_order(&mut self, at: &Expansion, v: &[f32], share: f32) -> Vec<f32> {
        let (ways, mut moves) = (self.shape.ways, self.scores(v, &at.rows));
        for (u, p) in moves.chunks_mut(ways).zip(at.shared.chunks(ways)) {
            to_curvature(u, p, 1.0 / at.rows.len() as f32);
        }
        if share != 0.0 {
            self.back_to_features(&at.rows, &self.residuals(at), v, share);
            self.back_to_features(&at.rows, &moves, &at.y, share);
        }
        self.back_to_head(&at.rows, &moves, scaled(2.0 * self.ridge, v))
    }

    fn outer_gradient(&mut self, y: &[f32], _batch: usize, _random: &mut Random) -> Vec<f32> {
        let at = self.expand_on(y, self.queries());
        let residuals = self.residuals(&at);
        self.back_to_features(&at.rows, &residuals, y, 1.0);
        self.back_to_head(&at.rows, &residuals, vec![0.0; y.len()])
    }
}
