//! Formulas in scenarios: failing, links, sweeps, the gate on heavy links, and the two lessons.

use bregman_lab::formats::link;
use bregman_lab::formula::Role;
use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{self, Cause, NoFiles, Status};
use serde_json::{Value, json};

use crate::common::{edited, lesson, outcomes, refusal, results, scenario, tried};
use crate::race;

fn step(formula: &str, constants: Value) -> Value {
    json!({ "kind": "sbbp", "step": "formula", "step_formula": formula, "constants": constants })
}

#[test]
fn a_bad_value_ends_the_run_with_its_step_and_its_cause() {
    let method = |formula: &str| json!({ "kind": "formula", "formula": formula });
    let cases = [
        (step("2 (1 - k/10)", json!({})), "At step k = 11, “(1 - k/10)” is negative"),
        (step("1 + sqrt(3 - k)", json!({})), "At step k = 4, “sqrt(3 - k)” is not a number"),
        (step("f + 1/k", json!({})), "At step k = 0, “1/k” is infinite"),
        (method("x = P(k + 119, x)"), "At step k = 2, “P(k + 119, x)” asks for set 121"),
        (method("x = x / 2 + log(x - 1)"), "At step k = 0, “log(x - 1)” is not a number"),
    ];
    for (method, words) in cases {
        let ended = results(&scenario(race(json!([method]), 100))).report().methods.remove(0);
        assert_eq!((ended.outcome.status, ended.diagnosis.cause), (Status::Diverged, Some(Cause::Unknown)));
        assert!(ended.outcome.notes[0].starts_with(words), "{:?}", ended.outcome.notes);
        assert!(ended.outcome.x.iter().all(|entry| entry.is_finite()));
    }
}

#[test]
fn a_primitive_that_the_problem_lacks_is_refused() {
    for (kind, formula, words) in
        [("split", "x = P(1, x)", "no cheap projection"), ("plane", "x = x - row(1)", "Only a linear system has rows")]
    {
        let message = refusal(
            json!({ "version": 1, "problem": { "kind": kind }, "methods": [{ "kind": "formula", "formula": formula }] }),
        );
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn formulas_travel_in_links_and_their_constants_can_be_set_and_swept() {
    let mut document = race(json!([step("f / (γ N)", json!({ "γ": 0.5 })), { "kind": "cg" }]), 30);
    document["view"] =
        json!({ "sweep": { "x": { "setting": "methods.*.constants.gamma", "values": [0.6, 5] }, "measure": "error" } });
    let saved = scenario(document);
    let opened = link::decode(&link::encode(&saved).unwrap()).unwrap();
    assert_eq!(opened.to_value(), saved.to_value());

    let changed = edited(&opened, json!({ "methods.0.constants.gamma": 5 }));
    assert_eq!(*changed.methods[0].get("constants"), json!({ "γ": 5 }));
    let mut study = Study::sweep(&opened).unwrap();
    study.run(|cell| lab::run(cell, &NoFiles));
    assert_eq!(study.value(1, 0), outcomes(&changed)[0].median_error);
    assert!(study.value(0, 0) < study.value(1, 0));
}

#[test]
fn twins_are_told_apart_by_their_constants_and_custom_keeps_what_was_typed() {
    let twins = scenario(race([0.5, 2.0].map(|c| step("f / (c N) + b", json!({ "b": 0, "c": c }))).into(), 1));
    assert_eq!(twins.descriptions()[1].label, "Custom step, c = 2");
    let away = twins.control(&json!({ "methods.0.step": "exact" })).unwrap().scenario;
    assert_eq!(away.control(&away.as_formula(0, "step").into()).unwrap().scenario.methods, twins.methods);
}

#[test]
fn a_dear_formula_makes_a_link_heavy() {
    let passes = Vec::from_iter((0..39).map(|_| "x = x - grad(x) - grad(2x) - grad(3x)")).join("\n");
    let kernel = Vec::from_iter((1..30).map(|term| format!("cosh(x/{term})"))).join(" + ");
    let pairs = [
        [json!({ "kind": "formula" }), json!({ "kind": "formula", "formula": passes })],
        ["x^2", &kernel]
            .map(|formula| json!({ "kind": "sbbp", "step": "exact", "kernel": "formula", "kernel_formula": formula })),
    ];
    for pair in pairs {
        assert_eq!(pair.map(|method| scenario(json!({ "version": 1, "methods": [method] })).is_heavy()), [false, true]);
    }
}

#[test]
fn the_reference_page_has_every_name() {
    let page = include_str!("../../docs/formulas.md");
    for word in [Role::Stepsize, Role::Kernel, Role::Set, Role::Method].into_iter().flat_map(Role::words) {
        assert!(
            [format!("`{}`", word.name), format!("`{}(", word.name)].iter().any(|spelt| page.contains(spelt)),
            "{}",
            word.name
        );
    }
}

#[test]
fn lesson_beat_decmsps() {
    let steps = |scenario| Vec::from_iter(outcomes(&scenario).iter().map(|outcome| outcome.median_iterations.0));
    let [same, fading, bold] = [lesson("beat-decmsps"), tried("beat-decmsps", 0), tried("beat-decmsps", 1)].map(steps);
    assert!(same[0] == same[1] && fading[1] < 0.9 * same[0] && bold[1] < 0.5 * same[0]);
    let noisy = outcomes(&tried("beat-decmsps", 2));
    assert!(noisy[1].median_error.unwrap() > 5.0 * noisy[0].median_error.unwrap());
}

#[test]
fn lesson_invent_a_kernel() {
    let error = |scenario| outcomes(&scenario)[1].median_error.unwrap();
    let [power, kink, smooth] = [0, 1, 2].map(|index| error(tried("invent-a-kernel", index)));
    assert!(error(lesson("invent-a-kernel")) > 0.7 && power < 0.3 && kink < 1e-6 && smooth < 0.2);
}
