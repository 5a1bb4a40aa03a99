//! How each method came out.

use serde::Serialize;
use serde_json::{Map, Value};

use super::rate::{Rate, fitted_rate};
use super::{Results, Status, median};

/// How a scenario came out.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Summary {
    /// One entry for each method.
    pub methods: Vec<Outcome>,
    /// What a reader should know about the problem.
    pub notes: Vec<String>,
}

/// How one method came out.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Outcome {
    /// The curve's name.
    pub label: String,
    /// How the median trial ended, with trials ranked by their ending and then by their steps.
    pub status: Status,
    /// The median number of steps.
    #[cfg_attr(test, ts(type = "number"))]
    pub median_iterations: Whole,
    /// The median final error, if it is known.
    pub median_error: Option<f64>,
    /// The median final residual, if the chapter has one.
    pub median_residual: Option<f64>,
    /// The steps of all trials together.
    pub total_iterations: u64,
    /// The time of all trials together, without building the instance or the costly measurements.
    pub solve_seconds: f64,
    /// The median final value of each metric that was measured.
    #[cfg_attr(test, ts(type = "Record<string, number | null>"))]
    pub metrics: Map<String, Value>,
    /// The rate fitted to the first plot's curve.
    pub rate: Option<Rate>,
    /// What a reader should know about this result.
    pub notes: Vec<String>,
    /// The first trial's last iterate.
    pub x: Vec<f64>,
}

/// A median of counts: written as an integer unless it falls between two.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Whole(pub f64);

impl Serialize for Whole {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 { serializer.serialize_u64(self.0 as u64) } else { serializer.serialize_f64(self.0) }
    }
}

impl Outcome {
    /// The median final value of the metric called `name`.
    pub fn metric(&self, name: &str) -> Option<f64> {
        self.metrics.get(name)?.as_f64()
    }
}

impl Results {
    /// How the scenario came out, or how it stands so far.
    pub fn summary(&self) -> Summary {
        let mut summary = self.standings();
        summary
            .methods
            .iter_mut()
            .enumerate()
            .for_each(|(index, outcome)| outcome.x.clone_from(&self.traces(index)[0].x));
        summary
    }

    /// [`Results::summary`] without the iterates, which can be long.
    pub fn standings(&self) -> Summary {
        let descriptions = self.scenario().descriptions().into_iter().enumerate();
        let notes = self.facts().get("notes").and_then(Value::as_array).into_iter().flatten();
        Summary {
            methods: descriptions.map(|(index, description)| self.outcome(index, description.label)).collect(),
            notes: notes.filter_map(Value::as_str).map(str::to_owned).collect(),
        }
    }

    pub(super) fn outcome(&self, method: usize, label: String) -> Outcome {
        let (scenario, traces) = (self.scenario(), self.traces(method));
        let finished = traces.iter().all(|trace| trace.is_finished());
        let most_end_by =
            |ending: &Status| 2 * traces.iter().filter(|trace| trace.status <= *ending).count() > traces.len();
        let ending =
            [Status::Converged, Status::MaxIterations].into_iter().find(most_end_by).unwrap_or(Status::Diverged);
        let last = |index: usize| median(self.started(method).filter_map(|trace| trace.last(index)));
        let metrics = scenario.kind.metrics.iter().enumerate();
        let metrics: Map<_, _> =
            metrics.filter_map(|(index, metric)| Some((metric.name.into(), last(index)?.into()))).collect();
        let mut outcome = Outcome {
            label,
            status: if finished { ending } else { Status::Running },
            median_iterations: Whole(median(self.started(method).map(|trace| trace.steps as f64)).unwrap_or(0.0)),
            median_error: metrics.get("error").and_then(Value::as_f64),
            median_residual: metrics.get("residual").and_then(Value::as_f64),
            total_iterations: traces.iter().map(|trace| trace.steps as u64).sum(),
            solve_seconds: traces.iter().map(|trace| trace.seconds).sum(),
            metrics,
            rate: finished.then(|| fitted_rate(self, method)).flatten(),
            notes: Vec::new(),
            x: Vec::new(),
        };
        if finished {
            // What a chapter says of a run that has diverged is not true of one that has failed.
            let remarks = || scenario.kind.family.remarks(scenario, &scenario.methods[method], &outcome);
            outcome.notes = self.failure(method).map_or_else(remarks, |failure| vec![failure.into()]);
        }
        outcome
    }
}
