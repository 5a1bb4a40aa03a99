//! A run of RB-IRG: its metrics and its stop rule.

use super::Rbirg;
use crate::chapters::imaging::Selection;
use crate::linalg::norm_sq;
use crate::solvers::{Frame, Method, Progress, Truth, frame};

/// A run has diverged once a block's squared length passes this. Only an unbounded X allows it.
const BLOW_UP: f64 = 1e16;

/// An [`Rbirg`] run that reports `error`, `inner`, `outer`, `stepsize` and `eta`.
#[derive(Clone)]
pub struct RbirgRun {
    solver: Rbirg,
    truth: Truth,
    average: bool,
}

frame! {
    /// The last iterate and the average. `block` is the first coordinate that the last step changed, and the one after the last.
    RbirgFrame { x, average; block: [usize; 2], eta: f64, stepsize: f64 }
}

impl RbirgRun {
    /// Measures the weighted average or, without `average`, the last iterate.
    pub fn new(solver: Rbirg, truth: Truth, average: bool) -> Self {
        Self { solver, truth, average }
    }

    pub(in crate::chapters::imaging) fn output(&self) -> Vec<f64> {
        if self.average { self.solver.average() } else { self.solver.x().to_vec() }
    }
}

/// The metrics that any method for a selection problem has at its output `x`.
pub(in crate::chapters::imaging) fn measure_at(
    x: &[f64],
    metric: &str,
    problem: &dyn Selection,
    truth: &Truth,
) -> Option<f64> {
    match metric {
        "error" => Some(truth.error(x)),
        "inner" => Some(problem.inner(x)),
        "outer" => Some(problem.outer(x)),
        _ => None,
    }
}

impl Method for RbirgRun {
    fn step(&mut self) {
        self.solver.step();
    }

    fn x(&self) -> &[f64] {
        self.solver.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        match metric {
            "stepsize" => Some(self.solver.schedule().stepsize(self.solver.steps())),
            "eta" => Some(self.solver.schedule().regularisation(self.solver.steps())),
            _ => measure_at(&self.output(), metric, self.solver.problem(), &self.truth),
        }
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        // The error costs a look at every coordinate, which a step must not.
        if !(0.0..BLOW_UP).contains(&norm_sq(&self.x()[self.solver.last_block()])) {
            Progress::Diverged
        } else if thorough && tolerance > 0.0 && self.truth.error(&self.output()) <= tolerance {
            Progress::Converged
        } else {
            Progress::Continue
        }
    }

    fn steps_per_pass(&self) -> f64 {
        self.solver.blocks() as f64
    }

    fn frame(&mut self) -> Frame {
        let (solver, block) = (&self.solver, self.solver.last_block());
        let (eta, stepsize) =
            (solver.schedule().regularisation(solver.steps()), solver.schedule().stepsize(solver.steps()));
        RbirgFrame { x: self.x().into(), average: solver.average(), block: [block.start, block.end], eta, stepsize }
            .into()
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        16 * self.x().len() + 8 * self.x().len() / self.solver.blocks()
    }
}
