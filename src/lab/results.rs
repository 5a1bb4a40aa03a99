//! The traces of all trials, and their medians and quartiles.

use std::sync::OnceLock;

use serde_json::{Map, Value};

use super::ending::Ending;
use super::{Scenario, Series, Trace};
use crate::solvers::Findings;

/// A metric's quartiles over the trials, step by step. A trial that has ended keeps its last
/// value, and the curve ends with the median trial.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Curve {
    /// The steps.
    pub steps: Vec<f64>,
    /// The lower quartile at each.
    pub low: Vec<f64>,
    /// The median at each.
    pub median: Vec<f64>,
    /// The upper quartile at each.
    pub high: Vec<f64>,
}

/// A scenario's traces, complete or still arriving.
#[derive(Clone)]
pub struct Results {
    scenario: Scenario,
    /// By method, then by trial.
    traces: Vec<Vec<Trace>>,
    /// In the same order.
    endings: Vec<Vec<Ending>>,
    facts: Map<String, Value>,
    /// By method, then by metric; each is gathered when it is first asked for.
    curves: Vec<Vec<OnceLock<Curve>>>,
}

impl Results {
    /// No traces yet.
    pub fn new(scenario: Scenario) -> Self {
        let traces = vec![vec![Trace::default(); scenario.trials()]; scenario.methods.len()];
        let curves = vec![vec![OnceLock::new(); scenario.kind.metrics.len()]; traces.len()];
        let endings = vec![vec![Ending::default(); scenario.trials()]; traces.len()];
        Self { scenario, traces, endings, facts: Map::new(), curves }
    }

    /// What was run.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Shows the same traces under `scenario`, if the present one [covers](Scenario::covers) it.
    pub fn adopt(&mut self, scenario: Scenario) -> bool {
        let covered = self.scenario.covers(&scenario);
        if covered {
            self.scenario = scenario;
        }
        covered
    }

    /// The facts of the first trial's [scene](super::Instance::scene).
    pub fn facts(&self) -> &Map<String, Value> {
        &self.facts
    }

    /// Sets [`Results::facts`].
    pub fn set_facts(&mut self, facts: Map<String, Value>) {
        self.facts = facts;
    }

    /// Stores one trial's traces, one for each method.
    pub fn insert(&mut self, trial: usize, traces: Vec<Trace>) {
        self.traces.iter_mut().zip(traces).for_each(|(slots, trace)| slots[trial] = trace);
        self.endings.iter_mut().for_each(|slots| slots[trial] = Ending::default());
        self.curves.iter_mut().for_each(|curves| curves.fill(OnceLock::new()));
    }

    /// Takes in [`Trial::news`](super::Trial::news), or pairs of a method's number and a [`Trace::pack`].
    pub fn absorb(&mut self, trial: usize, mut packet: &[f64]) -> Option<()> {
        while let Some(&method) = packet.split_off_first() {
            // A negative number leads the ending of method −1 − number.
            if method < 0.0 {
                *self.endings.get_mut((-1.0 - method) as usize)?.get_mut(trial)? = Ending::unpack(&mut packet)?;
                continue;
            }
            self.traces.get_mut(method as usize)?.get_mut(trial)?.absorb(&mut packet)?;
            self.curves[method as usize].fill(OnceLock::new());
        }
        Some(())
    }

    /// One method's traces, by trial.
    pub fn traces(&self, method: usize) -> &[Trace] {
        &self.traces[method]
    }

    pub(super) fn findings(&self, method: usize) -> impl Iterator<Item = &Findings> {
        self.endings[method].iter().map(|ending| &ending.findings)
    }

    /// Why the first trial that could not go on could not.
    pub(super) fn failure(&self, method: usize) -> Option<&str> {
        self.endings[method].iter().map(|ending| ending.failure.as_str()).find(|failure| !failure.is_empty())
    }

    /// Takes over the finished curves of `earlier` that need no new run. Returns each method's number there.
    #[cfg(all(target_arch = "wasm32", feature = "page"))]
    pub(crate) fn inherit(&mut self, earlier: &Self) -> Vec<Option<usize>> {
        let count = self.traces.len();
        let inherit = |method: usize| {
            let is_done = |old: usize| earlier.traces[old].iter().all(Trace::is_finished);
            let old = (0..earlier.traces.len())
                .find(|&old| earlier.scenario.has_run(old, &self.scenario, method) && is_done(old))?;
            // A metric that is no longer plotted must not stay in the results.
            let metrics = &self.scenario.kind.metrics;
            metrics
                .iter()
                .all(|metric| earlier.scenario.measures(metric) == self.scenario.measures(metric))
                .then_some(())?;
            self.traces[method].clone_from(&earlier.traces[old]);
            self.endings[method].clone_from(&earlier.endings[old]);
            self.curves[method].clone_from(&earlier.curves[old]);
            Some(old)
        };
        (0..count).map(inherit).collect()
    }

    /// Whether every run has ended.
    pub fn is_finished(&self) -> bool {
        self.traces.iter().flatten().all(Trace::is_finished)
    }

    /// One method's traces that have begun.
    pub(super) fn started(&self, method: usize) -> impl Iterator<Item = &Trace> {
        self.traces[method].iter().filter(|trace| !trace.series.is_empty())
    }

    /// The step at which one method's curves end.
    pub fn end(&self, method: usize) -> f64 {
        // A trial that has only just begun must not pull back a curve that others have drawn.
        let any_finished = self.started(method).any(Trace::is_finished);
        let counted = self.started(method).filter(|trace| trace.is_finished() || !any_finished);
        let mut steps: Vec<f64> = counted.map(|trace| trace.steps as f64).collect();
        sort(&mut steps);
        steps.get(steps.len() / 2).copied().unwrap_or(0.0)
    }

    /// The length of one of a method's steps on the horizontal `axis`: `iterations`, `passes` or `time`.
    pub fn step_length(&self, method: usize, axis: &str) -> f64 {
        let total = |part: fn(&Trace) -> f64| self.started(method).map(part).sum::<f64>();
        let steps = total(|trace| trace.steps as f64);
        match axis {
            _ if steps == 0.0 => 1.0,
            "passes" => total(|trace| trace.steps as f64 / trace.steps_per_pass) / steps,
            // A browser's clock is too coarse for single steps, and may read zero for a whole short run.
            "time" => total(|trace| trace.seconds).max(1e-5) / steps,
            _ => 1.0,
        }
    }

    /// One method's curve for metric number `metric`.
    pub fn curve(&self, method: usize, metric: usize) -> &Curve {
        self.curves[method][metric].get_or_init(|| self.gather(method, metric))
    }

    fn gather(&self, method: usize, metric: usize) -> Curve {
        let end = self.end(method);
        let mut cursors: Vec<(&Trace, &Series, usize)> =
            self.started(method).map(|trace| (trace, &trace.series[metric], 0)).collect();
        let Some(&(_, grid, _)) = cursors.iter().max_by_key(|(trace, series, _)| (trace.steps, series.steps.len()))
        else {
            return Curve::default();
        };
        let (mut curve, mut values) = (Curve::default(), Vec::new());
        let reaches_end = cursors.iter().any(|(_, series, _)| series.steps.last() == Some(&end));
        let inner = grid.steps.iter().copied().take_while(|&step| step < end || (step == end && !reaches_end));
        for step in inner.chain(reaches_end.then_some(end)) {
            values.clear();
            for (trace, series, seen) in &mut cursors {
                *seen += series.steps[*seen..].iter().take_while(|&&own| own <= step).count();
                if *seen > 0 && (trace.is_finished() || trace.steps as f64 >= step) {
                    values.push(series.values[*seen - 1]);
                }
            }
            if !values.is_empty() {
                sort(&mut values);
                curve.steps.push(step);
                curve.low.push(quantile(&values, 0.25));
                curve.median.push(quantile(&values, 0.5));
                curve.high.push(quantile(&values, 0.75));
            }
        }
        curve
    }
}

/// The median, or `None` of nothing.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    sort(&mut values);
    (!values.is_empty()).then(|| quantile(&values, 0.5))
}

fn sort(values: &mut [f64]) {
    values.sort_unstable_by(f64::total_cmp);
}

/// Interpolates linearly between order statistics, as NumPy does.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let position = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    if below == above { below } else { below + (above - below) * position.fract() }
}
