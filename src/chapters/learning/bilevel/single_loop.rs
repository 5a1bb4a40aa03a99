//! SBiO-BreD and ASBiO-BreD: one inner step for each outer one, both from samples.
//!
//! ```text
//! v = ∇ᵧg        y ← y − λv
//! w = ∇ₓf − ∇²ₓᵧg · Qη (I − η∇²ᵧᵧg)ᵏ ∇ᵧf,    k uniform on 0..Q
//! ```
//!
//! Every factor has a batch of its own, so the mean of w is that of the series' first Q terms. It
//! needs η ≤ 1/L. SPIDER takes a large batch every q steps, and between them adds to v and w their
//! change since the last point, on the same small batch at both.
//!
//! A new task has no last y to move on from, so its head is fitted from zero first.
//!
//! Huang, Li, Gao and Huang, Algorithms 2 and 3, and equation 6.

use super::{Descent, Estimator, Neumann};
use crate::chapters::learning::problem::Bilevel;
use crate::linalg;
use crate::linalg::single;
use crate::random::Random;

/// SBiO-BreD's estimator.
#[derive(Debug, Clone, Copy)]
pub struct SingleLoop {
    /// The stepsize λ, and the steps that fit a task's head.
    pub inner: Descent,
    /// The series of which one term is drawn.
    pub series: Neumann,
    /// The samples in each batch.
    pub batch: usize,
}

/// Estimates of the inner gradient and the hypergradient.
#[derive(Debug, Clone)]
struct Slopes {
    v: Vec<f32>,
    w: Vec<f64>,
}

impl SingleLoop {
    fn sample(self, problem: &dyn Bilevel, x: &[f64], y: &[f32], random: &mut Random) -> Slopes {
        let Self { inner, series, batch } = self;
        let mut v = vec![0.0; y.len()];
        let w = problem.hypergradient(x, batch, random, &mut |levels, random| {
            let mut y = y.to_vec();
            if problem.has_tasks() {
                inner.run(levels, &mut y, batch, random);
            } else {
                v = levels.gradient(&levels.expand(&y, batch, random));
            }
            let mut term = levels.outer_gradient(&y, batch, random);
            for _ in 0..random.index(series.terms) {
                series.advance(levels, &y, &mut term, batch, random);
            }
            levels.second_order(&levels.expand(&y, batch, random), &term, -(series.terms as f32) * series.rate);
        });
        Slopes { v, w }
    }
}

impl Estimator for SingleLoop {
    fn estimate(&mut self, problem: &dyn Bilevel, x: &[f64], y: &mut Vec<f32>, random: &mut Random) -> Vec<f64> {
        let Slopes { v, w } = self.sample(problem, x, y, random);
        single::axpy(-self.inner.rate, &v, y);
        w
    }
}

/// ASBiO-BreD's estimator.
#[derive(Debug, Clone)]
pub struct Spider {
    small: SingleLoop,
    large: SingleLoop,
    period: usize,
    steps: usize,
    last: Option<(Vec<f64>, Vec<f32>, Slopes)>,
}

impl Spider {
    /// Starts afresh from `large_batch` samples every `period` steps, and uses `small` between.
    pub fn new(small: SingleLoop, large_batch: usize, period: usize) -> Self {
        Self { small, large: SingleLoop { batch: large_batch, ..small }, period, steps: 0, last: None }
    }
}

impl Estimator for Spider {
    fn estimate(&mut self, problem: &dyn Bilevel, x: &[f64], y: &mut Vec<f32>, random: &mut Random) -> Vec<f64> {
        let slopes = match self.last.take().filter(|_| !self.steps.is_multiple_of(self.period)) {
            None => self.large.sample(problem, x, y, random),
            Some((last_x, last_y, mut slopes)) => {
                let before = self.small.sample(problem, &last_x, &last_y, &mut random.clone());
                let now = self.small.sample(problem, x, y, random);
                for (sign, part) in [(1.0, now), (-1.0, before)] {
                    single::axpy(sign, &part.v, &mut slopes.v);
                    linalg::axpy(sign.into(), &part.w, &mut slopes.w);
                }
                slopes
            }
        };
        self.steps += 1;
        let (.., slopes) = self.last.insert((x.to_vec(), y.clone(), slopes));
        single::axpy(-self.small.inner.rate, &slopes.v, y);
        slopes.w.clone()
    }
}
