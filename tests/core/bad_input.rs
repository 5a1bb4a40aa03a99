//! Faulty scenarios are refused by name; awkward ones end in a right answer.

use bregman_lab::lab::{NoFiles, Scenario, Status, catalogue};
use bregman_lab::plot::{CurveOptions, Style};
use bregman_lab::settings::Domain;
use bregman_lab::{lab, plot};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::{cases, refusal, run, scenario};

const KERNELS: [&str; 4] = ["energy", "sparse", "entropy", "simplex"];

#[test]
fn refusals_name_the_field_and_what_is_allowed() {
    let problem = |problem: Value| json!({ "version": 1, "problem": problem });
    let method = |method: Value| json!({ "version": 1, "methods": [{ "kind": "sbbp" }, method] });
    let faults = [
        (json!([]), "a scenario must be a JSON object"),
        (json!({}), "version: is missing"),
        (json!({ "version": 2, "new": 1 }), "version: 2 is from a newer Bregman Lab"),
        (json!({ "version": 1, "trails": 3 }), "trails: unknown field; the fields are seed, trials"),
        (json!({ "version": 1, "trials": 0 }), "trials: must be a whole number from 1 to 1000, not 0"),
        (json!({ "version": 1, "max_iterations": 1e12 }), "max_iterations: must be a whole number from 0 to 100000000"),
        (json!({ "version": 1, "methods": [] }), "methods: must be a list of 1 to 64 methods"),
        (
            json!({ "version": 1, "view": { "plots": ["eror"] } }),
            "view.plots: must be a list of 1 to 4 out of error, residual",
        ),
        (json!({ "version": 1, "lesson": { "text": [3] } }), "lesson.text[0]: must be plain text"),
        (problem(json!({})), "problem.kind: is missing; it must be one of \"linear\", \"split\""),
        (problem(json!({ "kind": "linear", "rows": 2.5 })), "problem.rows: must be a whole number"),
        (
            problem(json!({ "kind": "linear", "relation": ">" })),
            "problem.relation: must be one of \"<=\", \"=\", \"mixed\", not \">\"",
        ),
        (
            problem(json!({ "kind": "linear", "rows": 2e6, "cols": 2e6 })),
            "problem.rows: 2000000 rows × 2000000 cols is 4000000000000 matrix entries; the limit is 25000000",
        ),
        (problem(json!({ "kind": "split", "rows": 1, "consistent": false })), "problem.rows: must be at least 2"),
        (problem(json!({ "kind": "data" })), "problem.a: is missing"),
        (problem(json!({ "kind": "data", "a": [[1, 2], [3]] })), "problem.a[1]: must be a list of 2 numbers"),
        (problem(json!({ "kind": "data", "a": [[1, "x"]] })), "problem.a[0][1]: must be a number"),
        (problem(json!({ "kind": "data", "a": [[1, 2]], "b": [1, 2] })), "problem.b: has 2 entries"),
        (
            method(json!({ "kind": "sbbp", "kernel": "kl" })),
            "methods[1].kernel: must be one of \"sparse\", \"entropy\"",
        ),
        (method(json!({ "kind": "sbbp", "block": 0 })), "or \"optimal\", not 0"),
        (method(json!({ "kind": "sbbp", "c": "0.2" })), "methods[1].c: must be a number from 1e-6 to 1e6, not \"0.2\""),
    ];
    for (document, expected) in faults {
        let message = refusal(document);
        assert!(message.contains(expected), "{message}");
    }
    assert!(Scenario::from_json("{\"version\": 1,").unwrap_err().to_string().contains("line 1"));
}

#[test]
fn the_promised_sizes_are_within_the_limits() {
    assert!(
        scenario(
            json!({ "version": 1, "max_iterations": 1e7, "problem": { "kind": "linear", "rows": 1e4, "cols": 2000 } })
        )
        .is_heavy()
    );
}

fn on_data(problem: Value, method: Value) -> bregman_lab::lab::Outcome {
    run(json!({ "version": 1, "problem": problem, "methods": [method] })).remove(0)
}

#[test]
fn a_feasible_start_has_converged_at_once() {
    for problem in [
        json!({ "kind": "data", "a": [[1, 2], [3, 4]], "b": [0, 0] }),
        json!({ "kind": "data", "a": [[1, 2], [3, 4]], "b": [5, 1], "relation": "<=" }),
        json!({ "kind": "data", "a": [[0, 0]], "b": [0] }),
        json!({ "kind": "linear", "sparsity": 0 }),
    ] {
        let outcome = on_data(problem, json!({ "kind": "sbbp", "block": "optimal" }));
        assert_eq!(
            (outcome.status, outcome.total_iterations, outcome.median_residual),
            (Status::Converged, 0, Some(0.0))
        );
    }
}

#[test]
fn a_zero_row_is_left_out_and_named_if_it_cannot_hold() {
    let problem = json!({ "kind": "data", "a": [[2, 0], [0, 0], [0, 1]], "b": [4, 7, -1] });
    let document =
        json!({ "version": 1, "problem": problem, "methods": [{ "kind": "sbbp", "step": "exact", "block": 1 }] });
    let summary = lab::run(&scenario(document), &NoFiles).unwrap().summary();
    assert_eq!((summary.methods[0].x.as_slice(), summary.methods[0].median_error), ([2.0, -1.0].as_slice(), None));
    assert!(summary.notes[0].starts_with("Row 2 of A is all zeros"));
}

#[test]
fn a_block_larger_than_m_takes_every_set() {
    for sampling in ["uniform", "partition", "cyclic"] {
        let x = |block: usize| {
            on_data(
                json!({ "kind": "linear", "rows": 30, "cols": 5 }),
                json!({ "kind": "sbbp", "sampling": sampling, "block": block }),
            )
            .x
        };
        assert_eq!(x(1000), x(30));
    }
}

#[test]
fn a_step_that_is_too_long_diverges_with_finite_numbers() {
    for kernel in &KERNELS[..3] {
        let outcome = on_data(
            json!({ "kind": "linear", "relation": "=" }),
            json!({ "kind": "sbbp", "kernel": kernel, "step": "constant", "t": 1e6 }),
        );
        assert_eq!(outcome.status, Status::Diverged, "{kernel}");
        assert!(
            outcome.x.iter().chain(&outcome.median_error).all(|value| value.is_finite())
                && outcome.notes[0].contains("blew up")
        );
    }
}

#[test]
fn a_feasible_point_that_is_not_the_signal_is_explained() {
    let outcome =
        on_data(json!({ "kind": "linear", "rows": 10, "relation": "=" }), json!({ "kind": "sbbp", "step": "exact" }));
    assert!(outcome.notes[0].starts_with("The residual vanished but the error did not"));
}

/// One of a setting's extreme or usual values.
fn pick(domain: &Domain, default: &Value, choice: u8) -> Value {
    match domain {
        Domain::Number { min, max, slider, .. } => json!(
            [min, max, &slider[0], &slider[1]]
                .get(usize::from(choice % 8))
                .map_or(default.clone(), |value| json!(value))
        ),
        Domain::Choice { choices } => choices[usize::from(choice) % choices.len()].name.into(),
        Domain::Flag { .. } => choice.is_multiple_of(2).into(),
        _ => default.clone(),
    }
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn extreme_settings_never_give_nan_or_a_broken_plot(split: bool, rows in 1..9usize, cols in 1..7usize, choices: [u8; 32], more: [u8; 32]) {
        let kind = &catalogue()[usize::from(split)];
        let settings = |params: &[bregman_lab::settings::Param], choices: [u8; 32]| -> serde_json::Map<String, Value> {
            let own = params.iter().zip(choices).filter(|(param, _)| !["kind", "hidden"].contains(&param.name));
            let picked = own.map(|(param, choice)| (param, pick(&param.domain, &param.default, choice)));
            picked.filter(|(param, value)| param.accept(value.clone()).is_ok()).map(|(param, value)| (param.name.into(), value)).collect()
        };
        let (mut problem, mut method) = (settings(&kind.params, choices), settings(&kind.methods[0].params, more));
        problem.extend([("kind".into(), kind.name.into()), ("rows".into(), rows.into()), ("cols".into(), cols.into())]);
        method.insert("kind".into(), "sbbp".into());
        let view = json!({ "plots": ["error", "gradient", "bregman"], "x_log": choices[31] % 2 == 0 });
        let document = json!({ "version": 1, "max_iterations": 60, "trials": 2, "problem": problem, "methods": [method], "view": view });
        let scenario = Scenario::from_value(document.clone());
        // A refused case does not count, and too many of them fail the test.
        prop_assume!(scenario.is_ok());
        let results = lab::run(&scenario.unwrap(), &NoFiles).unwrap();
        let outcome = &results.summary().methods[0];
        prop_assert!(outcome.x.iter().all(|value| value.is_finite()) && outcome.median_error.is_some(), "{document}");
        for metric in &kind.metrics {
            let figure = plot::curves(&results, None, &CurveOptions { metric: metric.name.into(), ..CurveOptions::default() }).unwrap();
            let svg = plot::svg(&figure, &Style::default()).unwrap();
            prop_assert!(!svg.contains("NaN") && figure.y.range.iter().all(|end| end.is_finite()), "{document}");
        }
    }
}
