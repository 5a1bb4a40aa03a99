//! Data hyper-cleaning: one weight σ(xᵢ) for each training digit, and a linear classifier y.
//!
//! ```text
//! g(x, y) = mean over training digits of σ(xᵢ) · ℓ(yᵀaᵢ, labelᵢ) + C‖y‖²
//! f(y)    = mean over validation digits of ℓ(yᵀaᵢ, labelᵢ)
//! ```
//!
//! ℓ is the cross-entropy, and aᵢ is a digit's pixels in [0, 1] followed by a 1.

use super::softmax::{Score, softmax, to_curvature, to_gradient};
use super::{Bilevel, Estimate, Expansion, Levels, Picture, SIDE};
use crate::lab::Gallery;
use crate::linalg::single::{SparseRows, WIDTH, dot, scaled};
use crate::random::Random;
use crate::{Error, Result};

const CLASSES: usize = 10;

/// Labelled digits.
#[derive(Debug, Clone, Default)]
pub struct Digits {
    inputs: SparseRows,
    /// Each one's place in the gallery.
    pub sources: Vec<usize>,
    /// Each one's label, which for training may be wrong.
    pub labels: Vec<usize>,
}

impl Digits {
    fn new(sources: &[usize], pictures: &[Picture], labels: &[usize]) -> Self {
        let mut inputs = SparseRows::default();
        for &source in sources {
            inputs.push(pictures[source].iter().map(|&ink| f32::from(ink) / 255.0).chain([1.0]));
        }
        Self { inputs, sources: sources.to_vec(), labels: sources.iter().map(|&source| labels[source]).collect() }
    }

    /// How the classifier `y` does on them.
    pub fn score(&self, y: &[f32]) -> Score {
        let mut score = Score::default();
        let scores = self.inputs.product(&Vec::from_iter(0..self.labels.len()), y);
        scores.chunks(WIDTH).zip(&self.labels).for_each(|(scores, &label)| score.add(&scores[..CLASSES], label));
        score
    }

    fn expand(&self, y: &[f32], batch: usize, random: &mut Random) -> Expansion {
        let count = self.labels.len();
        let rows = if batch < count { random.sample(count, batch) } else { (0..count).collect() };
        let mut shared = self.inputs.product(&rows, y);
        shared.chunks_mut(WIDTH).for_each(|scores| softmax(&mut scores[..CLASSES]));
        Expansion { y: y.to_vec(), rows, shared }
    }

    fn gradient(&self, at: &Expansion, weight: impl Fn(usize) -> f32, ridge: f32) -> Vec<f32> {
        let (mut slopes, mut gradient) = (at.shared.clone(), scaled(2.0 * ridge, &at.y));
        for (p, &row) in slopes.chunks_mut(WIDTH).zip(&at.rows) {
            to_gradient(p, self.labels[row], weight(row) / at.rows.len() as f32);
        }
        self.inputs.add_transposed_product(&at.rows, &slopes, &mut gradient);
        gradient
    }
}

/// A hyper-cleaning problem.
#[derive(Debug, Clone)]
pub struct Cleaning {
    /// The digits of the inner problem.
    pub training: Digits,
    /// The digits of the outer problem, with true labels.
    pub validation: Digits,
    /// Digits that neither sees.
    pub held_out: Digits,
    /// Which training labels are wrong.
    pub wrong: Vec<bool>,
    ridge: f32,
}

impl Cleaning {
    /// Holds out every fifth digit, whatever the seed, and deals `sizes` of the rest for training
    /// and validation. A larger `corruption` keeps the wrong labels of a smaller one.
    pub fn new(gallery: &Gallery, sizes: [usize; 2], corruption: f64, ridge: f64, random: &mut Random) -> Result<Self> {
        let digit = |label: &String| label.parse().ok().filter(|&digit: &usize| digit < CLASSES);
        let labels: Option<Vec<usize>> = gallery.labels.iter().map(digit).collect();
        let labels = labels.ok_or_else(|| Error::new("the labels must be digits"))?;
        let (held_out, mut rest): (Vec<usize>, Vec<usize>) = (0..labels.len()).partition(|index| index % 5 == 4);
        let (count, [training, validation]) = (rest.len(), sizes);
        if training + validation > count {
            return Err(Error::new(format!("there are only {count} digits for training and validation")));
        }
        random.shuffle_front(&mut rest, count);
        let digits = |sources: &[usize]| Digits::new(sources, &gallery.pictures, &labels);
        let mut problem = Self {
            training: digits(&rest[..training]),
            validation: digits(&rest[count - validation..]),
            held_out: digits(&held_out),
            wrong: vec![false; training],
            ridge: ridge as f32,
        };
        let spoiled = (corruption * training as f64).round() as usize;
        for row in random.sample(training, training).into_iter().take(spoiled) {
            let label = &mut problem.training.labels[row];
            *label = (*label + 1 + random.index(CLASSES - 1)) % CLASSES;
            problem.wrong[row] = true;
        }
        Ok(problem)
    }

    /// The digits' weights σ(x).
    pub fn weights(x: &[f64]) -> Vec<f64> {
        // The bound keeps a weight from becoming subnormal in single precision.
        x.iter().map(|x| 1.0 / (1.0 + libm::exp(-x.max(-30.0)))).collect()
    }
}

impl Bilevel for Cleaning {
    fn start(&self) -> Vec<f64> {
        vec![0.0; self.wrong.len()]
    }

    fn inner_size(&self) -> usize {
        (SIDE * SIDE + 1) * WIDTH
    }

    fn has_tasks(&self) -> bool {
        false
    }

    fn hypergradient(&self, x: &[f64], _batch: usize, random: &mut Random, estimate: &mut Estimate) -> Vec<f64> {
        let mut levels = Weighted { problem: self, weights: Self::weights(x), hypergradient: vec![0.0; x.len()] };
        estimate(&mut levels, random);
        levels.hypergradient
    }
}

struct Weighted<'a> {
    problem: &'a Cleaning,
    weights: Vec<f64>,
    hypergradient: Vec<f64>,
}

impl Levels for Weighted<'_> {
    fn expand(&self, y: &[f32], batch: usize, random: &mut Random) -> Expansion {
        self.problem.training.expand(y, batch, random)
    }

    fn gradient(&self, at: &Expansion) -> Vec<f32> {
        self.problem.training.gradient(at, |row| self.weights[row] as f32, self.problem.ridge)
    }

    fn second_order(&mut self, at: &Expansion, v: &[f32], share: f32) -> Vec<f32> {
        let Digits { inputs, labels, .. } = &self.problem.training;
        let (mut moves, mut product) = (inputs.product(&at.rows, v), scaled(2.0 * self.problem.ridge, v));
        for ((u, p), &row) in moves.chunks_mut(WIDTH).zip(at.shared.chunks(WIDTH)).zip(&at.rows) {
            let weight = self.weights[row] / at.rows.len() as f64;
            let slope = share * (dot(p, u) - u[labels[row]]);
            self.hypergradient[row] += weight * (1.0 - self.weights[row]) * f64::from(slope);
            to_curvature(u, p, weight as f32);
        }
        inputs.add_transposed_product(&at.rows, &moves, &mut product);
        product
    }

    fn outer_gradient(&mut self, y: &[f32], batch: usize, random: &mut Random) -> Vec<f32> {
        let digits = &self.problem.validation;
        digits.gradient(&digits.expand(y, batch, random), |_| 1.0, 0.0)
    }
}

/// The chance that a `wrong` item has a lower value than a right one, with ties counted as half.
/// It is unknown unless there are some of each.
pub fn area_under_curve(values: &[f64], wrong: &[bool]) -> Option<f64> {
    let mut ranked: Vec<(f64, bool)> = values.iter().copied().zip(wrong.iter().copied()).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut below, mut pairs) = (0.0, 0.0);
    for tie in ranked.chunk_by(|a, b| a.0 == b.0) {
        let tied = tie.iter().filter(|item| item.1).count() as f64;
        pairs += (tie.len() as f64 - tied) * (below + tied / 2.0);
        below += tied;
    }
    let all = below * (ranked.len() as f64 - below);
    (all > 0.0).then(|| pairs / all)
}
