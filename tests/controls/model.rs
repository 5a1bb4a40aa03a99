//! Random sequences of changes, as a user could make them with the controls of each view.

use std::collections::HashSet;

use bregman_lab::formats::link;
use bregman_lab::lab::{Results, Scenario, Status};
use bregman_lab::random::Random;
use bregman_lab::settings::{Domain, Param, Settings};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{results, scenario};
use crate::{offered, settings};

const SEQUENCES: u64 = 300;
const CHANGES: usize = 8;

/// A small instance of each kind of problem, and one in how many of its sequences is also run.
fn openings() -> Vec<(Value, u64)> {
    let small = |steps: usize, problem: Value| json!({ "version": 1, "max_iterations": steps, "problem": problem });
    vec![
        (small(600, json!({ "kind": "linear", "rows": 60, "cols": 8, "sparsity": 3 })), 1),
        (small(300, json!({ "kind": "split", "rows": 40, "cols": 6, "sparsity": 3 })), 2),
        (small(300, json!({ "kind": "data", "a": [[2, 1], [1, 3], [1, -1]], "b": [4, 7, -1] })), 1),
        (small(100, json!({ "kind": "plane" })), 1),
        (small(0, json!({ "kind": "divergence" })), 3),
        (small(100, json!({ "kind": "simplex" })), 3),
        (small(200, json!({ "kind": "transport", "points": 12 })), 3),
        (small(200, json!({ "kind": "noisy", "rows": 12, "cols": 24, "sparsity": 2 })), 3),
        (small(50, json!({ "kind": "deblur", "size": 8 })), 10),
        (small(50, json!({ "kind": "tomography", "size": 8 })), 10),
        (small(200, json!({ "kind": "constrained" })), 3),
        (small(200, json!({ "kind": "many_constraints", "unknowns": 12, "constraints": 6 })), 3),
        (small(200, json!({ "kind": "quasi" })), 5),
        (small(2, json!({ "kind": "cleaning", "training": 20, "validation": 20 })), 60),
        (small(1, json!({ "kind": "few_shot", "ways": 2, "queries": 1 })), 300),
    ]
}

/// A value that `param`'s control can be moved to. Sizes stay near the present one, so that runs are quick.
fn any_value(param: &Param, now: &Value, random: &mut Random) -> Option<Value> {
    Some(match &param.domain {
        Domain::Flag { .. } => json!(now == false),
        Domain::Choice { choices } => json!(choices[random.index(choices.len())].name),
        Domain::Number { word: Some(word), .. } if random.index(4) == 0 => json!(word.name),
        &Domain::Number { whole: true, min, .. } => {
            json!((now.as_f64().unwrap_or(4.0) * random.uniform(0.3, 1.5) + random.uniform(0.0, 2.0)).round().max(min))
        }
        &Domain::Number { slider: [low, high], log, .. } => {
            json!(if log { random.uniform(low.ln(), high.ln()).exp() } else { random.uniform(low, high) })
        }
        _ => return None,
    })
}

/// A path that has a control on show, its value now, and a new one. Main controls are used more often.
fn any_change(scenario: &Scenario, switches_problem: bool, random: &mut Random) -> (String, Value, Value) {
    let curve = random.index(scenario.methods.len());
    let method = &scenario.methods[curve];
    let which = if random.index(5) == 0 { "methods.*.".into() } else { format!("methods.{curve}.") };
    let tables = [
        ("problem.", &scenario.kind.params, &scenario.problem),
        (&which, &scenario.method_kind(method).params, method),
        ("", &scenario.kind.run, &scenario.run),
    ];
    loop {
        let (prefix, table, own) = tables[[0, 0, 1, 1, 1, 1, 2][random.index(7)]];
        let param = &table[random.index(table.len())];
        let is_barred = prefix == "problem." && param.name == "kind" && !switches_problem;
        if !is_barred && param.applies(own, &scenario.problem) && (param.primary || random.index(3) == 0) {
            match any_value(param, own.get(param.name), random) {
                Some(value) if value != "data" => {
                    return (format!("{prefix}{}", param.name), own.get(param.name).clone(), value);
                }
                _ => {}
            }
        }
    }
}

fn play(opening: &Value, seed: u64, switches_problem: bool) -> Scenario {
    let (mut now, mut random) = (scenario(opening.clone()), Random::new(seed));
    let mut route = Vec::new();
    for _ in 0..CHANGES {
        let (mut path, old, mut value) = any_change(&now, switches_problem, &mut random);
        if random.index(10) == 0 {
            let (mut methods, curve) = (now.methods.clone(), random.index(now.methods.len()));
            match methods.len() > 1 && random.index(2) == 0 {
                true => drop(methods.remove(curve)),
                false => methods.push(methods[curve].clone()),
            }
            (path, value) = ("methods".into(), json!(methods));
        }
        let Ok(next) = now.control(&json!({ &path: value })) else { continue };
        let next = link::decode(&link::encode(&next.scenario).unwrap()).unwrap();
        route.push(if path == "methods" { path.clone() } else { format!("{path}={value}") });

        if path != "methods" && !path.contains('*') {
            let back = next.control(&json!({ &path: old })).unwrap().scenario;
            let changed =
                flatten(&settings(&back)).symmetric_difference(&flatten(&settings(&now))).cloned().collect::<Vec<_>>();
            // A value that was typed against a conflict gives way when that conflict is raised anew, and says so.
            let is_announced = path == "problem.bounded" && back.concessions().len() > now.concessions().len();
            assert!(changed.is_empty() || is_announced, "going back leaves {changed:?}, after {route:?} on {opening}");
        }
        let labels: HashSet<String> = next.descriptions().into_iter().map(|own| own.label).collect();
        assert_eq!(labels.len(), next.methods.len(), "{route:?}");
        now = next;
    }
    now
}

fn flatten(value: &Value) -> HashSet<String> {
    let parts: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields.iter().map(|(name, part)| (name.clone(), part)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(index, part)| (index.to_string(), part)).collect(),
        _ => return [format!("={value}")].into(),
    };
    parts
        .into_iter()
        .flat_map(|(name, part)| flatten(part).into_iter().map(move |rest| format!(".{name}{rest}")))
        .collect()
}

/// The scenario that someone would write from the controls on show, with no history behind it.
fn as_shown(now: &Scenario) -> Scenario {
    let shown = |table: &[Param], own: &Settings| {
        let params = table.iter().filter(|param| param.applies(own, &now.problem));
        Value::from_iter(params.map(|param| (param.name, own.get(param.name).clone())))
    };
    let mut document = settings(now);
    document["view"] = json!({ "plots": now.view.get("plots") });
    document["problem"] = shown(&now.kind.params, &now.problem);
    document["methods"] = now.methods.iter().map(|method| shown(&now.method_kind(method).params, method)).collect();
    scenario(document)
}

/// Checks the endings, and returns how many curves have a cause and how many of those a remedy.
fn check_endings(played: &Results) -> [usize; 2] {
    let (now, mut counts) = (played.scenario(), [0, 0]);
    for (curve, method) in played.report().methods.iter().enumerate() {
        let is_exact = method.diagnosis.ending.starts_with("down to rounding");
        assert!(method.outcome.status == Status::Converged || is_exact || method.diagnosis.cause.is_some());
        counts[0] += usize::from(method.diagnosis.cause.is_some());
        let Some(remedy) = offered(played, curve) else { continue };
        counts[1] += 1;
        let after = results(&now.control(&remedy.changes).unwrap().scenario).report().methods.remove(curve);
        let is_nearer = ["distance", "error", "gradient", "residual", "regret"].iter().any(|name| {
            after
                .outcome
                .metric(name)
                .is_some_and(|after| after <= 0.5 * method.outcome.metric(name).unwrap_or(f64::INFINITY))
        });
        assert!(is_nearer || after.diagnosis.cause.is_none(), "{} on curve {curve} of {now:?}", remedy.label);
    }
    counts
}

#[test]
fn every_change_can_be_taken_back_and_no_two_curves_share_a_label() {
    for (opening, _) in openings() {
        // "Your data" is reached through its dialog, so the way back to it is no plain control.
        let switches_problem = opening["problem"]["kind"] != "data";
        (0..SEQUENCES).into_par_iter().for_each(|seed| drop(play(&opening, SEQUENCES + seed, switches_problem)));
    }
}

#[test]
fn results_depend_on_the_settings_on_show_and_every_ending_is_explained() {
    let cases = openings()
        .into_iter()
        .flat_map(|(opening, every)| (0..SEQUENCES / every).map(move |seed| (opening.clone(), seed)));
    let check = |(opening, seed): (Value, u64)| {
        let now = play(&opening, seed, false);
        let (played, written) = (results(&now), results(&as_shown(&now)));
        for curve in 0..now.methods.len() {
            let series =
                |results: &Results| Vec::from_iter(results.traces(curve).iter().map(|trace| trace.series.clone()));
            assert!(series(&played) == series(&written), "curve {curve} of {now:?}");
        }
        check_endings(&played)
    };
    let counts =
        cases.collect::<Vec<_>>().into_par_iter().map(check).reduce(|| [0, 0], |a, b| [a[0] + b[0], a[1] + b[1]]);
    println!("{} curves have a cause, and {} of them a remedy", counts[0], counts[1]);
    assert!(counts[0] > 1000 && 3 * counts[1] > counts[0]);
}
