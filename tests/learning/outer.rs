//! What both problems offer on the outer level: a budget of work, a constraint set, and ‖𝒢‖.

use bregman_lab::lab::{Outcome, Scenario};
use bregman_lab::linalg::norm;
use serde_json::{Value, json};

use crate::common::{edited, lesson, outcomes, refusal, results, run, scenario};

/// Hyper-cleaning on 100 + 100 digits, with these changes.
fn small(changes: Value) -> Scenario {
    let problem = json!({ "kind": "cleaning", "training": 100, "validation": 100 });
    edited(&scenario(json!({ "version": 1, "problem": problem, "methods": [{ "kind": "bio_bred" }] })), changes)
}

fn steps(outcomes: &[Outcome]) -> Vec<usize> {
    outcomes.iter().map(|outcome| outcome.median_iterations.0 as usize).collect()
}

#[test]
fn a_budget_gives_every_method_the_same_work() {
    // A step reads 41 × 100 digits, 25 × 10, and 4 × 10.
    let methods = json!([
        { "kind": "bio_bred" },
        { "kind": "aid_cg", "sampled": true, "batch": 10, "cg_steps": 3 },
        { "kind": "sbio_bred", "batch": 10, "terms": 3 },
    ]);
    let equal = outcomes(&small(json!({ "methods": methods, "problem.budget": 82, "max_iterations": 1000 })));
    assert_eq!(steps(&equal), [2, 32, 205]);
    assert!(equal.iter().all(|outcome| outcome.notes.is_empty()));

    let cut = outcomes(&small(json!({ "methods": methods, "problem.budget": 82, "max_iterations": 50 })));
    assert_eq!(steps(&cut), [2, 32, 50]);
    assert!(cut[1].notes.is_empty() && cut[2].notes[0].contains("not the budget"));
    let free = json!({ "version": 1, "problem": { "kind": "few_shot", "budget": 0 } });
    assert!(refusal(free).starts_with("problem.budget: must be"));
}

#[test]
fn aid_cg_uses_its_batch_only_when_it_samples() {
    let methods = [(false, 10), (false, 512), (true, 100), (true, 32)]
        .map(|(sampled, batch)| json!({ "kind": "aid_cg", "sampled": sampled, "batch": batch, "cg_steps": 3 }));
    let ends = outcomes(&small(json!({ "methods": methods, "max_iterations": 1 })));
    assert!(ends[0].x == ends[1].x && ends[0].x == ends[2].x);
    let moved = |outcome: &Outcome| outcome.x.iter().filter(|&&x| x != 0.0).count();
    assert_eq!([moved(&ends[0]), moved(&ends[3])], [100, 32]);
}

#[test]
fn every_method_presses_against_its_set_and_stays_inside() {
    let kinds = ["bio_bred", "sbio_bred", "asbio_bred", "itd", "aid_cg", "stocbio"];
    let methods = kinds.map(|kind| json!({ "kind": kind }));
    for constraint in ["box", "ball"] {
        let size =
            |x: &[f64]| if constraint == "ball" { norm(x) } else { x.iter().fold(0.0, |most, x| x.abs().max(most)) };
        let changes = json!({ "methods": methods, "max_iterations": 3, "problem.constraint": constraint, "problem.radius": 0.01 });
        let problem = json!({ "kind": "few_shot", "constraint": constraint, "radius": 0.01 });
        let untrained =
            run(json!({ "version": 1, "max_iterations": 0, "problem": problem, "methods": [{ "kind": "frozen" }] }));
        for outcome in outcomes(&small(changes)).iter().chain(&untrained) {
            assert!((size(&outcome.x) - 0.01).abs() < 1e-12, "{} in a {constraint}", outcome.label);
        }
    }
}

#[test]
fn the_generalised_gradient_vanishes_on_the_edge_of_the_set() {
    // The ridge makes the inner problem easy enough for these steps to give the true hypergradient.
    let fall = |constraint: &str| {
        let scenario = small(json!({
            "problem.training": 30, "problem.ridge": 0.1, "problem.constraint": constraint, "problem.radius": 0.5,
            "methods": [{ "kind": "aid_cg", "gamma": 100, "inner_steps": 50, "cg_steps": 40 }], "max_iterations": 40,
            "view.plots": ["stationarity"],
        }));
        let curve = results(&scenario).curve(0, scenario.kind.metric("stationarity").unwrap()).median.clone();
        curve[40] / curve[0]
    };
    let (free, ball) = (fall("none"), fall("ball"));
    assert!(free > 0.01 && ball < 1e-3, "{free} {ball}");
}

#[test]
fn measuring_the_generalised_gradient_changes_no_run() {
    let few_shot = scenario(json!({ "version": 1, "max_iterations": 1, "problem": { "kind": "few_shot", "ways": 2 } }));
    for plain in
        [small(json!({ "max_iterations": 2, "methods": [{ "kind": "frozen" }, { "kind": "sbio_bred" }] })), few_shot]
    {
        let (without, with) = (outcomes(&plain), outcomes(&edited(&plain, json!({ "view.plots": ["stationarity"] }))));
        assert!(without[1].x == with[1].x && without[1].metric("stationarity").is_none());
        assert!(with[1].metric("stationarity").unwrap() > 0.0 && with[0].metric("stationarity").is_none());
    }
}

#[test]
fn the_largest_published_tasks_are_learnt() {
    let with = |budget: f64| {
        let changes = json!({ "problem.ways": 20, "problem.shots": 5, "problem.budget": budget, "trials": 1,
            "methods": [{ "kind": "bio_bred" }] });
        outcomes(&edited(&lesson("bio-bred-fig-2"), changes)).remove(0)
    };
    let (before, after) = (with(0.01), with(0.7));
    assert_eq!([before.total_iterations, after.total_iterations], [0, 5]);
    assert!(after.metric("loss") < before.metric("loss") && after.metric("accuracy") > before.metric("accuracy"));
}
