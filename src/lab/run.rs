//! One method in one trial: stepping it in slices, and measuring it at the plotted points.

use std::time::Duration;

use web_time::Instant;

use super::ending::Ending;
use super::history::History;
use super::trace::{next_cheap, next_costly};
use super::{Scenario, Series, Status, Trace};
use crate::solvers::{Findings, Frame, Method, Metric, Progress};

/// One method in one trial.
pub(super) struct Run {
    method: Box<dyn Method>,
    /// The metrics being measured, each with its place in the trace.
    metrics: Vec<(usize, Metric)>,
    tolerance: f64,
    max_iterations: usize,
    keeps_x: bool,
    history: Option<History>,
    next_cheap: usize,
    next_costly: usize,
    /// Steps between looks at the clock, which in a browser costs as much as a small step.
    clock_stride: usize,
    pub trace: Trace,
}

impl Run {
    pub fn new(mut method: Box<dyn Method>, scenario: &Scenario, keeps_x: bool, replayable: bool) -> Self {
        let all = &scenario.kind.metrics;
        // Room for the first few hundred steps, each of which is recorded.
        let room = |metric: &Metric| Vec::with_capacity(if metric.costly || metric.on_demand { 0 } else { 256 });
        let series = all.iter().map(|metric| Series { steps: room(metric), values: room(metric) }).collect();
        let mut run = Self {
            metrics: all.iter().copied().enumerate().filter(|(_, metric)| scenario.measures(metric)).collect(),
            tolerance: scenario.tolerance(),
            max_iterations: scenario.max_iterations().min(method.step_limit()),
            keeps_x,
            history: replayable.then(|| History::new(&mut *method, scenario.methods.len())),
            next_cheap: 0,
            next_costly: 0,
            clock_stride: 1,
            trace: Trace { series, steps_per_pass: method.steps_per_pass(), ..Trace::default() },
            method,
        };
        run.observe();
        run
    }

    /// Steps until the run ends or `budget` is spent.
    pub fn advance(&mut self, budget: Duration) {
        let start = Instant::now();
        let (mut elapsed, mut measuring) = (Duration::ZERO, Duration::ZERO);
        while !self.trace.is_finished() {
            for _ in 0..self.clock_stride {
                self.method.step();
                self.trace.steps += 1;
                measuring += self.observe();
                if self.trace.is_finished() {
                    break;
                }
            }
            let before = std::mem::replace(&mut elapsed, start.elapsed());
            let quick = elapsed - before < Duration::from_micros(250);
            self.clock_stride = if quick { (2 * self.clock_stride).min(1024) } else { self.clock_stride.div_ceil(2) };
            if elapsed >= budget {
                break;
            }
        }
        self.trace.seconds += elapsed.saturating_sub(measuring).as_secs_f64();
    }

    /// Applies the stop rule and records what is due. Returns the time spent on costly work.
    #[inline]
    fn observe(&mut self) -> Duration {
        let step = self.trace.steps;
        let thorough = step >= self.next_costly || step >= self.max_iterations;
        let mut start = thorough.then(Instant::now);
        self.trace.status = match self.method.verdict(self.tolerance, thorough) {
            Progress::Converged => Status::Converged,
            Progress::Diverged => Status::Diverged,
            Progress::Continue if step >= self.max_iterations => Status::MaxIterations,
            Progress::Continue => Status::Running,
        };
        let finished = self.trace.is_finished();
        if finished {
            start.get_or_insert_with(Instant::now);
        }
        if finished || thorough || step >= self.next_cheap {
            self.record(finished || thorough);
        }
        if let Some(history) = self.history.as_mut().filter(|history| history.next() == step) {
            history.record(&mut *self.method);
        }
        start.map_or(Duration::ZERO, |start| start.elapsed())
    }

    fn record(&mut self, costly: bool) {
        let step = self.trace.steps;
        for (index, metric) in self.metrics.iter().filter(|(_, metric)| costly || !metric.costly) {
            if let Some(value) = self.method.measure(metric.name) {
                let series = &mut self.trace.series[*index];
                series.steps.push(step as f64);
                series.values.push(if value.is_nan() { f64::INFINITY } else { value });
            }
        }
        self.next_cheap = next_cheap(step);
        if costly {
            self.trace.steps_per_pass = self.method.steps_per_pass();
            self.next_costly = next_costly(step, self.trace.steps_per_pass);
        }
        if self.keeps_x && self.trace.is_finished() {
            self.trace.x = self.method.x().to_vec();
        }
    }

    /// What is measured at the last point of a run whose ending needs explaining.
    pub fn ending(&mut self) -> Option<Ending> {
        let is_due = match self.trace.status {
            Status::Running => false,
            // With no truth, a small gradient is all that has been seen.
            Status::Converged => self.method.measure("error").is_none(),
            Status::MaxIterations | Status::Diverged => self.trace.steps > 0,
        };
        is_due.then(|| Ending {
            findings: Findings::of(&mut *self.method),
            failure: self.method.failure().unwrap_or_default().into(),
        })
    }

    /// See [`Trial::frame`](super::Trial::frame).
    pub fn frame(&mut self, step: usize, budget: Duration) -> (usize, Frame, bool) {
        match &mut self.history {
            Some(history) if step < self.trace.steps => history.frame(step, budget),
            _ => (self.trace.steps, self.method.frame(), false),
        }
    }
}
