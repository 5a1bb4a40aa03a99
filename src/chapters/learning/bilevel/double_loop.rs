//! Estimators that take K inner steps from the last y, and then differentiate.
//!
//! ```text
//! unrolled:  w = ∇ₓf − λ Σₖ ∇²ₓᵧg(yᵏ) Π_{j>k} (I − λ∇²ᵧᵧg(yʲ)) ∇ᵧf
//! implicit:  w = ∇ₓf − ∇²ₓᵧg · v,   where ∇²ᵧᵧg · v ≈ ∇ᵧf
//! ```
//!
//! The first is exact for the K steps (Huang, Li, Gao and Huang, Algorithm 1 and Lemma 6). The
//! second needs y near the inner solution (their equation 4).

use super::inner::conjugate_gradient;
use super::{Descent, Estimator, Neumann};
use crate::chapters::learning::problem::{Bilevel, Levels};
use crate::linalg::single::axpy;
use crate::random::Random;

/// How the hypergradient is found after the inner steps.
#[derive(Debug, Clone, Copy)]
pub enum Rule {
    /// Back through the steps, as BiO-BreD and ITD do.
    Unrolled,
    /// Implicitly, with this many conjugate gradient steps, as AID-CG does. They all use one batch.
    ConjugateGradient(usize),
    /// Implicitly, with every term of the series, as stocBiO does.
    Series(Neumann),
    /// It is not: only y is trained.
    Skipped,
}

/// K inner steps for each outer one.
#[derive(Debug, Clone, Copy)]
pub struct DoubleLoop {
    /// The inner steps.
    pub inner: Descent,
    /// What follows them.
    pub rule: Rule,
    /// The samples in each batch.
    pub batch: usize,
}

impl Estimator for DoubleLoop {
    fn estimate(&mut self, problem: &dyn Bilevel, x: &[f64], y: &mut Vec<f32>, random: &mut Random) -> Vec<f64> {
        problem.hypergradient(x, self.batch, random, &mut |levels, random| {
            if problem.has_tasks() {
                y.fill(0.0);
            }
            self.add_up(levels, y, random);
        })
    }
}

impl DoubleLoop {
    fn add_up(self, levels: &mut dyn Levels, y: &mut [f32], random: &mut Random) {
        let Self { inner, rule, batch } = self;
        let path = inner.run(levels, y, batch, random);
        match rule {
            Rule::Unrolled => {
                let mut v = levels.outer_gradient(y, batch, random);
                for at in path.iter().rev() {
                    axpy(-inner.rate, &levels.second_order(at, &v, -inner.rate), &mut v);
                }
            }
            Rule::ConjugateGradient(steps) => {
                let (target, at) = (levels.outer_gradient(y, batch, random), levels.expand(y, batch, random));
                // It stops early where single precision does.
                let v = conjugate_gradient(levels, &at, target, steps, 1e-12);
                levels.second_order(&at, &v, -1.0);
            }
            Rule::Series(series) => {
                let mut term = levels.outer_gradient(y, batch, random);
                let mut sum = term.clone();
                for _ in 1..series.terms {
                    series.advance(levels, y, &mut term, batch, random);
                    axpy(1.0, &term, &mut sum);
                }
                levels.second_order(&levels.expand(y, batch, random), &sum, -series.rate);
            }
            Rule::Skipped => {}
        }
    }
}
