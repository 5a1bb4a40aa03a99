//! What is kept of one method's run in a cell. A thousand cells could not keep their traces.

use std::sync::Arc;

use crate::lab::{Curve, Outcome, Results, Status, Trace, median};

const AXES: [&str; 3] = ["iterations", "passes", "time"];

/// How one method came out in one cell.
#[derive(Debug, Clone)]
pub struct Reading {
    /// As for a single run, without the iterate.
    pub outcome: Outcome,
    /// The share of the trials that met the tolerance.
    pub success: f64,
    /// Each metric's curve. A heat map and a table keep none.
    pub curves: Vec<Arc<Curve>>,
    /// The median steps, where a trial that blew up counts as never arriving.
    steps: f64,
    step_lengths: [f64; 3],
}

impl Reading {
    /// One reading for each method of `results`.
    pub(super) fn all(results: &Results, with_curves: bool) -> Vec<Self> {
        let metrics = if with_curves { results.scenario().kind.metrics.len() } else { 0 };
        let read = |(method, outcome)| {
            let traces = results.traces(method);
            let converged = traces.iter().filter(|trace| trace.status == Status::Converged).count();
            let steps =
                |trace: &Trace| if trace.status == Status::Diverged { f64::INFINITY } else { trace.steps as f64 };
            Self {
                outcome,
                success: converged as f64 / traces.len() as f64,
                curves: (0..metrics).map(|metric| Arc::new(results.curve(method, metric).clone())).collect(),
                steps: median(traces.iter().map(steps)).unwrap_or_default(),
                step_lengths: AXES.map(|axis| results.step_length(method, axis)),
            }
        };
        results.standings().methods.into_iter().enumerate().map(read).collect()
    }

    /// The length of a step on the horizontal `axis`.
    pub fn step_length(&self, axis: &str) -> f64 {
        self.step_lengths[AXES.iter().position(|&name| name == axis).unwrap_or(0)]
    }

    /// What the median trial spent, in the units of `axis`. Unless it converged, its cost is more than this.
    pub fn spent(&self, axis: &str) -> f64 {
        self.steps * self.step_length(axis)
    }
}
