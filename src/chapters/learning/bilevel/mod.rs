//! Bilevel optimisation with Bregman distances. An [`Estimator`] gives a hypergradient w, and a
//! [`Mirror`] step moves the outer variable:
//!
//! ```text
//! x ← argmin over x' in 𝒳 of ⟨w, x'⟩ + α‖x'‖₁ + D(x', x)/γ
//! ```
//!
//! The theory needs an inner objective that is smooth and strongly convex in y.
//!
//! Huang, Li, Gao and Huang, *Enhanced Bilevel Optimization via Bregman Distance*.

mod constraint;
mod double_loop;
mod exact;
mod inner;
mod mirror;
mod single_loop;

pub(crate) use constraint::Constraint;
pub use double_loop::{DoubleLoop, Rule};
pub use inner::{Descent, Neumann};
pub use mirror::{Mirror, MirrorMap};
pub use single_loop::{SingleLoop, Spider};

use super::problem::Bilevel;
use crate::random::Random;
use crate::solvers::Progress;

/// A way to follow the inner solution and estimate the hypergradient.
pub trait Estimator {
    /// Moves `y` on, and returns the estimate w at `x`.
    fn estimate(&mut self, problem: &dyn Bilevel, x: &[f64], y: &mut Vec<f32>, random: &mut Random) -> Vec<f64>;
}

/// A bilevel method in the middle of a run.
pub struct BilevelSolver {
    /// The outer variable.
    pub x: Vec<f64>,
    /// The inner variable. It means nothing where each task has its own.
    pub y: Vec<f32>,
    estimator: Box<dyn Estimator>,
    mirror: Option<Mirror>,
    random: Random,
    /// The norm of the last step's gradient mapping, and the greatest so far.
    progress: (f64, f64),
    diverged: bool,
    /// The inner solution at the last x whose ‖𝒢‖ was measured.
    solution: Vec<f32>,
}

impl BilevelSolver {
    /// At the problem's start. With no `mirror`, x stays there.
    pub fn new(problem: &dyn Bilevel, estimator: Box<dyn Estimator>, mirror: Option<Mirror>, random: Random) -> Self {
        let (x, y) = (problem.start(), vec![0.0; problem.inner_size()]);
        Self { x, solution: y.clone(), y, estimator, mirror, random, progress: (0.0, 0.0), diverged: false }
    }

    /// Keeps x within `constraint`, from its nearest point there.
    pub(crate) fn within(mut self, constraint: Constraint) -> Self {
        let steps = vec![1.0; self.x.len()];
        constraint.project(&mut self.x, &steps);
        self.mirror.iter_mut().for_each(|mirror| mirror.constraint = constraint);
        self
    }

    /// The norm of the generalised gradient 𝒢, which is zero where x is stationary. It is unknown with
    /// no outer step, and where the inner problem cannot be solved.
    pub(crate) fn stationarity(&mut self, problem: &dyn Bilevel) -> Option<f64> {
        let mirror = self.mirror.as_ref()?;
        Some(mirror.stationarity(&exact::hypergradient(problem, &self.x, &mut self.solution)?, &self.x))
    }

    /// Takes one outer step, and says whether x moved. A step that blows up is not taken.
    pub fn step(&mut self, problem: &dyn Bilevel) -> bool {
        const LARGEST: f64 = 1e6;
        if self.mirror.is_none() && problem.has_tasks() {
            return false;
        }
        let (mut x, mut y) = (self.x.clone(), self.y.clone());
        let w = self.estimator.estimate(problem, &x, &mut y, &mut self.random);
        let mapping = self.mirror.as_mut().map_or(0.0, |mirror| mirror.step(&w, &mut x));
        self.diverged = !x.iter().copied().chain(y.iter().map(|&y| y.into())).all(|value| value.abs() < LARGEST);
        if self.diverged {
            return false;
        }
        self.progress = (mapping, mapping.max(self.progress.1));
        self.y = y;
        std::mem::replace(&mut self.x, x) != self.x
    }

    /// It has converged once the gradient mapping has fallen from its peak by the factor `tolerance`.
    pub fn verdict(&self, tolerance: f64) -> Progress {
        match self.progress {
            _ if self.diverged => Progress::Diverged,
            (last, peak) if last < tolerance * peak => Progress::Converged,
            _ => Progress::Continue,
        }
    }
}
