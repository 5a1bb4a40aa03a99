//! Changes that may mend a run. They are guesses until a run with them has [improved](Results::is_improved_by) on it.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::{Cause, Diagnosed, GOALS};
use crate::lab::{Results, Scenario, Status};
use crate::settings::{Param, Settings, grouped, rounded};

/// A change that may mend one curve.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Remedy {
    /// The caption of its button.
    pub label: String,
    /// What to give to [`Scenario::control`].
    #[cfg_attr(test, ts(type = "Record<string, Json>"))]
    pub changes: Value,
}

/// The settings that shorten the steps, each with the factor that does so.
const SHORTER: [(&str, f64); 8] = [
    ("momentum", 0.0),
    ("memory", 0.0),
    ("c", 3.0),
    ("c_p", 10.0),
    ("t", 0.1),
    ("gamma0", 0.1),
    ("gamma", 0.1),
    ("relaxation", 0.5),
];

const LONGER: [(&str, f64); 4] = [("t", 10.0), ("c", 0.2), ("c_p", 0.1), ("gamma_b", 100.0)];

/// No remedy asks for more steps than this many times those taken.
const MOST_GROWTH: f64 = 30.0;

/// The row `name`, if it has an effect on `method`.
fn effective(scenario: &Scenario, method: &Settings, name: &str) -> Option<&'static Param> {
    let mut params = scenario.method_kind(method).params.iter();
    params.find(|param| param.name == name && param.applies(method, &scenario.problem))
}

/// What to say of a `method` that has diverged.
pub(crate) fn advice(scenario: &Scenario, method: &Settings) -> String {
    format!("The steps are too long, and the iterates blew up.{}", shortening(scenario, method))
}

/// After a space, a sentence on how to shorten `method`'s steps, which names only the settings that it has.
pub(super) fn shortening(scenario: &Scenario, method: &Settings) -> String {
    let option = |&(name, factor): &(&str, f64)| {
        let param = effective(scenario, method, name).filter(|_| method.get(name) != 0)?;
        Some(format!("a {} {}", if factor > 1.0 { "larger" } else { "smaller" }, param.symbol()))
    };
    let options: Vec<String> = SHORTER.iter().filter_map(option).take(2).collect();
    if options.is_empty() { String::new() } else { format!(" Try {}.", options.join(", or ")) }
}

impl Results {
    /// What may mend curve number `index`, the likeliest first.
    pub fn remedies(&self, index: usize) -> Vec<Remedy> {
        let (scenario, Diagnosed { diagnosis, .. }) = (self.scenario(), self.diagnosed(index));
        let method = &scenario.methods[index];
        let set = |fields: &[(&str, Value)]| {
            let (name, value) = fields.first()?;
            let param = effective(scenario, method, name)?;
            let is_new = fields.iter().any(|(name, value)| method.get(name) != value);
            let caption = param.caption(&param.accept(value.clone()).ok().filter(|_| is_new)?);
            let changes = fields.iter().map(|(name, value)| (format!("methods.{index}.{name}"), value.clone()));
            Some(Remedy { label: format!("Use {caption}"), changes: Map::from_iter(changes).into() })
        };
        let choose = |name: &str, value: &str| set(&[(name, json!(value))]);
        let scale = |&(name, factor): &(&str, f64)| {
            let value = method.get(name).as_f64().filter(|&value| value != 0.0)?;
            set(&[(name, json!(rounded(value * factor, 2)))])
        };
        let much = |&(name, factor): &(&str, f64)| scale(&(name, factor * factor * factor));
        let go_on = || {
            let taken = scenario.max_iterations() as f64;
            let wanted = diagnosis.more_steps.map_or(10.0 * taken, |more| taken + 2.0 * more);
            let limit = rounded(1.05 * wanted, 1).max(2.0 * taken).min(1e8);
            let label = format!("Allow {} steps", grouped(limit as u64));
            (limit <= MOST_GROWTH * taken.max(1000.0))
                .then(|| Remedy { label, changes: json!({ "max_iterations": limit }) })
        };
        let cg = choose("kind", "cg").filter(|_| scenario.methods.iter().all(|other| other.get("kind") != "cg"));
        let remedies: Vec<Option<Remedy>> = match diagnosis.cause.filter(|_| scenario.tolerance() > 0.0) {
            Some(Cause::Slow) => [go_on()]
                .into_iter()
                .chain(LONGER.iter().map(scale))
                .chain([choose("lambda", "auto"), scale(&("lambda", 0.01)), cg])
                .collect(),
            Some(Cause::Overshoot) => SHORTER.iter().map(scale).chain(SHORTER[2..].iter().map(much)).collect(),
            Some(Cause::DeadZone) => {
                vec![choose("lambda", "auto"), scale(&("lambda", 0.01)), choose("kernel", "energy")]
            }
            Some(Cause::Inconsistent) => {
                let is_corrupted = scenario.kind.family.outline(&scenario.problem).is_some_and(|own| own.corrupted);
                let decaying = set(&[("step", json!("decmsps")), ("decay", json!(true))]);
                vec![choose("sampling", "quantile").filter(|_| is_corrupted), choose("step", "saga"), decaying, cg]
            }
            Some(Cause::OutsideDomain) => {
                vec![
                    choose("lower", "none"),
                    choose("upper", "none"),
                    choose("kernel", "sparse"),
                    choose("kernel", "energy"),
                ]
            }
            Some(Cause::OtherSolution) => {
                let nearest = set(&[("kind", json!("dykstra")), ("kernel", method.get("kernel").clone())]);
                let nearest = nearest.filter(|_| scenario.kind.name == "plane" && method.get("kernel").is_string());
                vec![nearest, choose("kernel", "sparse"), choose("lambda", "auto"), scale(&("lambda", 10.0))]
            }
            Some(Cause::Unknown) | None => Vec::new(),
        };
        remedies.into_iter().flatten().collect()
    }

    /// The scenario that tries `remedy` on curve number `index` alone, unless that would take long.
    pub fn trial_of(&self, index: usize, remedy: &Remedy) -> Option<Scenario> {
        let mut scenario = self.scenario().control(&remedy.changes).ok()?.scenario;
        scenario.methods = vec![scenario.methods.swap_remove(index)];
        scenario.lesson = None;
        scenario.view.set("sweep", Value::Null);
        scenario.view.set("remembered", json!([]));
        (scenario.problem == self.scenario().problem && !scenario.is_heavy()).then_some(scenario)
    }

    /// Whether `other`, the results of a [trial](Results::trial_of), has reached what curve number
    /// `index` did not, or ended at most half as far from it.
    pub fn is_improved_by(&self, index: usize, other: &Self) -> bool {
        let (before, after) = (self.diagnosed(index), other.diagnosed(0));
        let goals = if before.diagnosis.cause == Some(Cause::OtherSolution) { &GOALS[1..] } else { &GOALS };
        let ends = goals.iter().find_map(|name| Some((before.outcome.metric(name), after.outcome.metric(name)?)));
        let is_nearer = ends.is_some_and(|(before, after)| after <= 0.5 * before.unwrap_or(f64::INFINITY));
        match (after.outcome.status, after.diagnosis.cause) {
            (Status::Running, _) | (_, Some(Cause::Overshoot)) => false,
            (Status::Converged, None) if before.outcome.median_error.is_none() => true,
            _ => is_nearer,
        }
    }

    fn diagnosed(&self, index: usize) -> Diagnosed {
        let outcome = self.outcome(index, String::new());
        Diagnosed { diagnosis: self.diagnose(index, &outcome), outcome }
    }
}
