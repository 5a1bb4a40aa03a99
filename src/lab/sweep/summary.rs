//! A study in numbers and words, for the command and for the page.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::{Range, Study, plan};
use crate::lab::{Status, Whole};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct StudySummary<'a> {
    title: String,
    measure: &'a str,
    unit: Option<String>,
    trials: usize,
    curve: usize,
    labels: &'a [String],
    ranges: Vec<RangeSummary<'a>>,
    cells: Vec<CellSummary<'a>>,
    notes: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct RangeSummary<'a> {
    setting: &'a str,
    label: &'a str,
    values: &'a [f64],
    log: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct CellSummary<'a> {
    label: &'a str,
    #[cfg_attr(test, ts(type = "Record<string, Json>"))]
    set: &'a Map<String, Value>,
    #[cfg_attr(test, ts(type = "(number | null)[]"))]
    at: &'a [f64],
    done: bool,
    refused: Option<String>,
    methods: Vec<CellReading<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "(number | null)[]"))]
    published: Option<&'a Vec<Value>>,
    /// Only in a timed table.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "(number | null)[]"))]
    published_seconds: Option<&'a Vec<Value>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct CellReading<'a> {
    curve: usize,
    label: &'a str,
    status: Status,
    /// The measure, if the run has one.
    value: Option<f64>,
    #[cfg_attr(test, ts(type = "number"))]
    median_iterations: Whole,
    success: f64,
    /// In a timed table, the solver's time for the median trial, unless that diverged.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    seconds: Option<f64>,
}

impl Study {
    /// What the measure is, as a figure's title.
    pub fn title(&self) -> String {
        match (self.metric(), self.unit()) {
            (Some(metric), _) => format!("{} at the end", metric.label),
            (_, Some(unit)) => format!("{unit} to tolerance"),
            _ => "Share of trials that converge".into(),
        }
    }

    /// What the cost is counted in, if that is the measure.
    fn unit(&self) -> Option<&'static str> {
        (self.measure == "cost").then(|| ["Steps", "Passes", "Seconds"][self.base.shown().x_axis as usize])
    }

    /// The study as JSON: `title`, `measure`, `unit`, `trials`, `curve`, `labels`, `ranges`, `cells` and `notes`.
    ///
    /// A cell has `label`, `set`, `at`, `done`, `refused` and `methods`. Each of those has `curve`,
    /// `label`, `status`, `value` (the measure, or null), `median_iterations` and `success`; a table's
    /// cells also have `published`. Only a `timed` table has times, which differ from run to run: `seconds` for
    /// each method, and `published_seconds` for each cell.
    pub fn summary(&self) -> Value {
        let labels: Vec<String> = self.base.descriptions().into_iter().map(|method| method.label).collect();
        let table = self.base.lesson.as_ref().filter(|_| self.ranges.is_empty()).map(|lesson| lesson.get("table"));
        let times = table.and_then(plan::published_seconds);
        let reading = |index: usize, curve: usize| {
            let reading = self.reading(index, curve)?;
            let outcome = &reading.outcome;
            let (label, status, value) = (&labels[curve], outcome.status, self.value(index, curve));
            Some(CellReading {
                curve,
                label,
                status,
                value,
                median_iterations: outcome.median_iterations,
                success: reading.success,
                seconds: Some(reading.spent("time")).filter(|seconds| times.is_some() && seconds.is_finite()),
            })
        };
        let cells = self.cells.iter().enumerate().map(|(index, cell)| CellSummary {
            label: &cell.label,
            set: &cell.set,
            at: &cell.at[..self.ranges.len()],
            done: cell.result.is_some(),
            refused: cell.result.as_ref().and_then(|result| Some(result.as_ref().err()?.to_string())),
            methods: self.methods().filter_map(|curve| reading(index, curve)).collect(),
            published: self.ranges.is_empty().then_some(&cell.published),
            published_seconds: times.as_ref().and_then(|times| times.get(index)),
        });
        let ranges = self.ranges.iter().map(|Range { setting, param, values, log }| RangeSummary {
            setting,
            label: param.label,
            values,
            log: *log,
        });
        json!(StudySummary {
            title: self.title(),
            measure: &self.measure,
            unit: self.unit().map(str::to_lowercase),
            trials: self.base.trials(),
            curve: self.curve,
            labels: &labels,
            ranges: ranges.collect(),
            cells: cells.collect(),
            notes: self.notes(&labels),
        })
    }

    /// Why a figure is flat or has gaps.
    fn notes(&self, labels: &[String]) -> Vec<String> {
        let mut notes = Vec::new();
        for range in &self.ranges {
            let idle = self.methods().filter(|&method| !range.affects(&self.base, &self.base.methods[method]));
            let idle: Vec<&str> = idle.map(|method| labels[method].as_str()).collect();
            if !idle.is_empty() {
                notes.push(format!(
                    "With these settings, {} has no effect on: {}.",
                    range.param.label,
                    idle.join("; ")
                ));
            }
        }
        if self.metric().is_none() && self.base.tolerance() == 0.0 && !self.ranges.is_empty() {
            notes.push("The tolerance is zero, so no run converges. Raise it, or show a final value instead.".into());
        }
        // The settings that conflict with a swept one do so at an end of its range.
        let is_corner = |at: [f64; 2]| self.ranges.iter().zip(at).all(|(range, at)| range.ends().contains(&at));
        for (index, cell) in
            self.cells.iter().enumerate().filter(|(_, cell)| !self.ranges.is_empty() && is_corner(cell.at))
        {
            let said = self.edited(index).map(|edited| edited.notes).unwrap_or_default();
            notes.extend(said.iter().map(|note| format!("At {}: {note}", cell.label)));
        }
        let mut refusals = self.cells.iter().filter_map(|cell| Some((cell, cell.result.as_ref()?.as_ref().err()?)));
        if let Some((cell, error)) = refusals.next() {
            let more = Some(refusals.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
            notes.push(format!("Cannot run {}{}. {error}", cell.label, more.unwrap_or_default()));
        }
        notes
    }
}
