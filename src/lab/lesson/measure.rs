//! Formulas about a run's results, such as `steps_2 <= 300`. Tasks and claims are written in them.
//!
//! A name is `[old_][WHEN_]WHAT[_CURVE]`. `docs/tasks.md` is the reference.

use serde::Serialize;

use crate::Result;
use crate::formula::{Evaluator, Mistake, Role, Span, compile, lenient};
use crate::lab::{Results, Scenario, Status};
use crate::settings::{Param, grouped};

/// The value of one name in a formula.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
#[non_exhaustive]
pub struct Reading {
    /// What was measured, in words.
    pub label: String,
    /// Infinite for the steps of a run that has not converged, and NaN for what the run does not measure.
    pub value: f64,
}

/// The part of a metric's median curve that is meant.
#[derive(Clone, Copy)]
enum When {
    End,
    At(u64),
    Least,
    Most,
}

#[derive(Clone, Copy)]
enum Quantity {
    Steps,
    Passes,
    Taken,
    Success,
    Zeros,
    Negatives,
    Entry(usize),
    Metric(usize, When),
    Setting(&'static str, f64),
}

struct Measure {
    is_old: bool,
    curve: usize,
    quantity: Quantity,
}

impl Measure {
    fn parse(name: &str, scenario: &Scenario) -> Result<Self, String> {
        let (is_old, rest) = name.strip_prefix("old_").map_or((false, name), |rest| (true, rest));
        let numbered = rest.rsplit_once('_').and_then(|(rest, number)| Some((rest, number.parse().ok()?)));
        let (rest, curve) = numbered.unwrap_or((rest, 1));
        let (when, metric) = match rest.split_once('_') {
            Some(("least", metric)) => (When::Least, metric),
            Some(("most", metric)) => (When::Most, metric),
            Some((at, metric)) => match at.strip_prefix("at").and_then(|step| step.parse().ok()) {
                Some(step) => (When::At(step), metric),
                None => (When::End, rest),
            },
            None => (When::End, rest),
        };
        let entry = rest.strip_prefix('x').and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
        if !(1..=scenario.methods.len()).contains(&curve) {
            return Err(format!("There is no curve {curve}. They are counted from 1 to {}.", scenario.methods.len()));
        }
        let (kind, method) = (scenario.kind, &scenario.methods[curve - 1]);
        let tables = [(&scenario.method_kind(method).params, method), (&kind.params, &scenario.problem)];
        let setting = tables.into_iter().find_map(|(table, own)| {
            let Param { name, label, .. } = table.iter().find(|param| param.name == rest)?;
            Some(Quantity::Setting(label, own.get(name).as_f64().unwrap_or(f64::NAN)))
        });
        let quantity = match (rest, entry, kind.metric(metric)) {
            ("steps", ..) => Quantity::Steps,
            ("passes", ..) => Quantity::Passes,
            ("taken", ..) => Quantity::Taken,
            ("success", ..) => Quantity::Success,
            ("zeros", ..) => Quantity::Zeros,
            ("negatives", ..) => Quantity::Negatives,
            (_, Some(entry), _) => Quantity::Entry(entry),
            (.., Some(index)) => Quantity::Metric(index, when),
            _ => setting.ok_or_else(|| {
                let metrics = Vec::from_iter(kind.metrics.iter().map(|metric| metric.name)).join(", ");
                format!(
                    "{name} is not measured, and is no setting. There are steps, passes, taken, success, zeros, negatives, x1, {metrics}."
                )
            })?,
        };
        Ok(Self { is_old, curve: curve - 1, quantity })
    }

    fn read(&self, results: &Results) -> Reading {
        let (scenario, traces) = (results.scenario(), results.traces(self.curve));
        let x = &traces[0].x;
        let entries = |is_counted: fn(f64) -> bool| x.iter().filter(|&&entry| is_counted(entry)).count() as f64;
        let outcome = results.standings().methods.swap_remove(self.curve);
        let taken = outcome.median_iterations.0;
        let steps = if outcome.status == Status::Converged { taken } else { f64::INFINITY };
        let (what, value) = match self.quantity {
            Quantity::Steps => ("Steps to converge".into(), steps),
            Quantity::Passes => ("Passes to converge".into(), steps * results.step_length(self.curve, "passes")),
            Quantity::Setting(label, value) => (label.into(), value),
            Quantity::Taken => ("Steps taken".into(), taken),
            Quantity::Success => {
                let converged = traces.iter().filter(|trace| trace.status == Status::Converged).count();
                ("Share of trials that converge".into(), converged as f64 / traces.len() as f64)
            }
            Quantity::Zeros => ("Zeros in the result".into(), entries(|entry| entry == 0.0)),
            Quantity::Negatives => ("Negative entries in the result".into(), entries(|entry| entry < 0.0)),
            Quantity::Entry(entry) => {
                (format!("Entry {} of the result", entry + 1), x.get(entry).copied().unwrap_or(f64::NAN))
            }
            Quantity::Metric(index, when) => {
                let (metric, curve) = (scenario.kind.metrics[index], results.curve(self.curve, index));
                let values = || curve.median.iter().copied();
                let (part, value) = match when {
                    When::End => (String::new(), outcome.metric(metric.name).or(values().next_back())),
                    When::At(step) => {
                        (format!(" at step {}", grouped(step)), value_at(results, self.curve, index, step as f64))
                    }
                    When::Least => (" at its least".into(), values().reduce(f64::min)),
                    When::Most => (" at its greatest".into(), values().reduce(f64::max)),
                };
                (format!("{}{part}", metric.label), value.unwrap_or(f64::NAN))
            }
        };
        let whose = if scenario.methods.len() > 1 { format!(", {}", outcome.label) } else { String::new() };
        Reading { label: format!("{what}{whose}{}", if self.is_old { ", before" } else { "" }), value }
    }
}

/// A metric's median as last measured at or before `step`.
pub(super) fn value_at(results: &Results, curve: usize, metric: usize, step: f64) -> Option<f64> {
    let curve = results.curve(curve, metric);
    Some(curve.median[curve.steps.partition_point(|&own| own <= step).checked_sub(1)?])
}

/// The names that the formula in `field` reads, each with its place.
pub(super) fn names(field: &str, text: &str) -> Result<Vec<(String, Span)>> {
    Ok(lenient(Role::Check, text, &[], &[]).map_err(|mistake| mistake.in_field(field, text))?.constants)
}

/// The value of a formula about `results`, with what it has read. A comparison is 1 if it holds, and else 0.
/// Names that begin with `old_` read `old`, and the `given` names stand for their numbers.
pub fn evaluate(text: &str, results: &Results, old: &Results, given: &[(String, f64)]) -> Result<(f64, Vec<Reading>)> {
    let (mut values, mut readings) = (given.to_vec(), Vec::new());
    for (name, span) in names("", text)?.into_iter().filter(|(name, _)| given.iter().all(|(own, _)| own != name)) {
        let source = if name.starts_with("old_") { old } else { results };
        let measure = Measure::parse(&name, source.scenario());
        let reading = measure.map_err(|message| Mistake::new(span, message).in_field("", text))?.read(source);
        values.push((name, reading.value));
        readings.push(reading);
    }
    let mut compiled = compile(Role::Check, text, &values, &[]).map_err(|mistake| mistake.in_field("", text))?;
    let unused = compiled.coordinate("x");
    Ok((Evaluator::new(&compiled.graph, [unused], [compiled.result]).at_point([0.0])[0], readings))
}
