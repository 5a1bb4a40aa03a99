use std::ops::Range;
use std::sync::Arc;

use super::average::LazyAverage;
use crate::chapters::imaging::Selection;
use crate::random::Random;
use crate::{Error, Result};

/// The sequences of the paper's Theorem 2.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    /// γ₀, the first stepsize.
    pub gamma0: f64,
    /// η₀, the first weight of g.
    pub eta0: f64,
    /// δ, in (0, ½). The larger it is, the more slowly η falls.
    pub delta: f64,
    /// r < 1. Iterate k has the weight γₖʳ in the average.
    pub r: f64,
}

impl Schedule {
    /// γₖ = γ₀ / (k + 1)^(0.5 + 0.1δ).
    pub fn stepsize(&self, step: usize) -> f64 {
        self.gamma0 / libm::pow(step as f64 + 1.0, self.stepsize_decay())
    }

    /// The first k at which γₖ is at most `stepsize`.
    pub fn steps_until(&self, stepsize: f64) -> f64 {
        (libm::pow(self.gamma0 / stepsize, 1.0 / self.stepsize_decay()) - 1.0).ceil().max(0.0)
    }

    /// ηₖ = η₀ / (k + 1)^(0.5 − δ).
    pub fn regularisation(&self, step: usize) -> f64 {
        self.eta0 / libm::pow(step as f64 + 1.0, self.regularisation_decay())
    }

    /// (γₖ/γ₀)ʳ. The common factor γ₀ʳ cancels in the average.
    fn weight(&self, step: usize) -> f64 {
        libm::pow(step as f64 + 1.0, -self.r * self.stepsize_decay())
    }

    pub(super) fn stepsize_decay(&self) -> f64 {
        0.5 + 0.1 * self.delta
    }

    pub(super) fn regularisation_decay(&self) -> f64 {
        0.5 - self.delta
    }
}

/// RB-IRG's state. A step touches only its block.
#[derive(Clone)]
pub struct Rbirg {
    problem: Arc<dyn Selection>,
    schedule: Schedule,
    blocks: usize,
    /// The running sums of the blocks' weights, unless all are equally likely.
    cumulative: Option<Arc<[f64]>>,
    random: Random,
    x: Vec<f64>,
    average: LazyAverage,
    direction: Vec<f64>,
    last_block: Range<usize>,
    steps: usize,
}

impl Rbirg {
    /// The method at the point of X nearest to `start`. The coordinates are split into `blocks` runs
    /// of nearly equal length, or into the problem's groups if those are fewer.
    pub fn new(problem: Arc<dyn Selection>, schedule: Schedule, blocks: usize, start: &[f64], random: Random) -> Self {
        assert_eq!(start.len(), problem.dimension());
        let blocks = blocks.clamp(1, start.len() / problem.group());
        let [low, high] = problem.bounds();
        let x = start.iter().map(|value| value.clamp(low, high)).collect();
        let mut average = LazyAverage::new(start.len(), blocks);
        average.count(schedule.weight(0));
        Self {
            problem,
            schedule,
            blocks,
            cumulative: None,
            random,
            x,
            average,
            direction: Vec::new(),
            last_block: 0..0,
            steps: 0,
        }
    }

    /// Draws the blocks in proportion to `weights`, which must be one positive number for each of [`Rbirg::blocks`].
    pub fn with_probabilities(self, weights: &[f64]) -> Result<Self> {
        let add = |sum: &mut f64, weight: &f64| {
            *sum += weight;
            Some(*sum)
        };
        let cumulative: Arc<[f64]> = weights.iter().scan(0.0, add).collect();
        if weights.len() != self.blocks {
            Err(Error::new(format!("there are {} weights for {} blocks", weights.len(), self.blocks)))
        } else if weights.iter().all(|&weight| weight > 0.0) && cumulative[self.blocks - 1].is_finite() {
            Ok(Self { cumulative: Some(cumulative), ..self })
        } else {
            Err(Error::new("the blocks' weights must be positive, with a finite sum"))
        }
    }

    /// Takes one step.
    pub fn step(&mut self) {
        let index = self.draw();
        let block = self.block(index);
        let (gamma, eta) = (self.schedule.stepsize(self.steps), self.schedule.regularisation(self.steps));
        self.direction.resize(block.len(), 0.0);
        self.problem.subgradient(block.clone(), &self.x, eta, &mut self.direction);
        self.average.settle(index, block.clone(), &self.x);
        let [low, high] = self.problem.bounds();
        for (x, direction) in self.x[block.clone()].iter_mut().zip(&self.direction) {
            *x = (*x - gamma * direction).clamp(low, high);
        }
        self.steps += 1;
        self.average.count(self.schedule.weight(self.steps));
        self.last_block = block;
    }

    fn draw(&mut self) -> usize {
        let Some(cumulative) = &self.cumulative else { return self.random.index(self.blocks) };
        let target = self.random.uniform(0.0, cumulative[self.blocks - 1]);
        cumulative[..self.blocks - 1].partition_point(|&sum| sum <= target)
    }

    fn block(&self, index: usize) -> Range<usize> {
        let group = self.problem.group();
        // The product can pass 32 bits, which is all that wasm's usize has.
        let edge = |index: usize| (index as u64 * (self.x.len() / group) as u64 / self.blocks as u64) as usize * group;
        edge(index)..edge(index + 1)
    }

    /// xₖ, the last iterate.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// x̄ₖ, the weighted average of x₀, …, xₖ.
    pub fn average(&self) -> Vec<f64> {
        self.average.mean(&self.x, (0..self.blocks).map(|index| self.block(index)))
    }

    /// The coordinates that the last step changed; none before the first.
    pub fn last_block(&self) -> Range<usize> {
        self.last_block.clone()
    }

    /// d, the number of blocks.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// k, the number of steps taken.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The stepsizes and the weights.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The problem being solved.
    pub fn problem(&self) -> &dyn Selection {
        &*self.problem
    }
}
