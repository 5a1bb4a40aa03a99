//! The experiments of Zhang, Chen, Wang and Zhang (arXiv:2603.29348), at the default seed.
//! `cargo test --test core paper -- --nocapture` prints the figures.

use bregman_lab::lab::{Outcome, Status};
use serde_json::{Value, json};

use crate::common::run;

fn steps(outcomes: &[Outcome]) -> Vec<f64> {
    outcomes.iter().map(|outcome| outcome.median_iterations.0).collect()
}

fn errors(outcomes: &[Outcome]) -> Vec<f64> {
    let errors: Vec<f64> = outcomes.iter().map(|outcome| outcome.median_error.unwrap()).collect();
    println!("errors {errors:?}");
    errors
}

/// Medians of 15 trials at 400×100, one method for each entry of `methods`.
fn small(methods: impl IntoIterator<Item = Value>) -> Vec<f64> {
    let problem = json!({ "kind": "linear", "rows": 400, "cols": 100 });
    let steps =
        steps(&run(json!({ "version": 1, "trials": 15, "problem": problem, "methods": Value::from_iter(methods) })));
    println!("steps {steps:?}");
    steps
}

#[test]
fn table_2() {
    // SBP, adaptive, exact and DecmSPS; zero stands for the paper's dash.
    let published = [
        (500, 200, [0.0, 2168.0, 771.0, 1249.0]),
        (1000, 200, [3231.0, 1151.0, 252.0, 633.0]),
        (1000, 500, [0.0, 3503.0, 670.0, 1647.0]),
        (2000, 200, [1601.0, 1167.0, 240.0, 607.0]),
    ];
    for (rows, cols, paper) in published {
        let outcomes =
            run(json!({ "version": 1, "trials": 50, "problem": { "kind": "linear", "rows": rows, "cols": cols } }));
        let ours = steps(&outcomes);
        println!("{rows}×{cols}: {ours:?}");
        for (outcome, paper) in outcomes.iter().zip(paper) {
            let ratio = outcome.median_iterations.0 / paper;
            assert_eq!(outcome.status, if paper == 0.0 { Status::MaxIterations } else { Status::Converged });
            assert!(paper == 0.0 || (0.65..=1.5).contains(&ratio), "{rows}×{cols}, {}: {ratio}", outcome.label);
        }
        assert!(ours[2] < ours[3] && ours[3] < ours[1]);
    }
}

#[test]
fn figure_1_a_smaller_c_is_faster() {
    assert!(small([0.1, 0.2, 0.5, 1.0].map(|c| json!({ "kind": "sbbp", "block": 50, "c": c }))).is_sorted());
}

#[test]
fn figure_2_a_larger_cap_is_faster() {
    let steps = small([100, 50, 20, 2].map(|cap| json!({ "kind": "sbbp", "block": 50, "gamma_b": cap })));
    assert!(steps.is_sorted() && steps[3] > 8000.0 && steps[1] > 1.1 * steps[0]);
}

#[test]
fn figure_3_holds_in_passes_and_not_in_steps() {
    for step in ["adaptive", "exact", "decmsps"] {
        let steps = small(
            [json!("optimal"), json!(200)]
                .map(|block| json!({ "kind": "sbbp", "step": step, "c": 0.5, "block": block })),
        );
        assert!(steps[1] < steps[0], "{step}");
    }
    let blocks = [20.0, 46.0, 200.0];
    let steps = small(blocks.map(|block| json!({ "kind": "sbbp", "step": "exact", "block": block })));
    let [low, knee, high] = [0, 1, 2].map(|index| steps[index] * blocks[index] / 400.0);
    println!("passes {low} {knee} {high}");
    assert!(knee < 1.35 * low && high > 1.35 * knee);
}

fn split(consistent: bool, c: f64) -> Vec<f64> {
    let methods = json!([
        { "kind": "sbbp", "step": "exact" },
        { "kind": "sbbp", "step": "adaptive" },
        { "kind": "sbbp", "step": "decmsps", "c": c },
        { "kind": "sbbp", "step": "exact", "cut": "tight", "block": 1 },
    ]);
    let problem = json!({ "kind": "split", "consistent": consistent, "noise": 0.1 });
    errors(&run(
        json!({ "version": 1, "trials": 7, "max_iterations": 3000, "tolerance": 0, "problem": problem, "methods": methods }),
    ))
}

#[test]
fn figure_6_consistent_exact_wins_and_rbp_trails() {
    let [exact, adaptive, decmsps, rbp] = split(true, 0.2)[..] else { unreachable!() };
    assert!(exact < 1e-12 && adaptive < 1e-4 && decmsps < 1e-4 && rbp > 10.0 * adaptive.max(decmsps));
}

#[test]
fn figure_6_inconsistent_decmsps_wins() {
    let [exact, adaptive, decmsps, rbp] = split(false, 0.1)[..] else { unreachable!() };
    assert!(decmsps < 3e-3 && decmsps < adaptive && adaptive < exact.min(rbp));
}

#[test]
fn only_decmsps_settles_on_inconsistent_rows() {
    let after = |steps: usize| {
        let methods = ["exact", "adaptive", "decmsps"].map(|step| json!({ "kind": "sbbp", "step": step, "c": 0.1 }));
        let problem = json!({ "kind": "linear", "consistent": false });
        errors(&run(
            json!({ "version": 1, "trials": 7, "max_iterations": steps, "problem": problem, "methods": methods }),
        ))
    };
    let (early, late) = (after(2000), after(10_000));
    assert!(late[0] > late[1] && late[1] > 0.015 && late[2] < 8e-3 && late[2] < 0.8 * early[2]);
}

#[test]
fn kl_is_fast_inside_the_orthant_and_slow_at_its_boundary() {
    let error = |signal: &str| {
        let problem = json!({ "kind": "linear", "relation": "=", "signal": signal });
        let methods = json!([{ "kind": "sbbp", "kernel": "entropy", "step": "adaptive" }]);
        errors(&run(
            json!({ "version": 1, "trials": 5, "max_iterations": 2000, "tolerance": 0, "problem": problem, "methods": methods }),
        ))[0]
    };
    assert!(error("positive") < 1e-12);
    assert!((1e-3..3e-2).contains(&error("nonnegative")));
}

#[test]
fn every_kernel_and_stepsize_makes_progress_on_every_problem() {
    let problems = [
        ("linear", "relation", json!("=")),
        ("linear", "relation", json!("<=")),
        ("linear", "relation", json!("mixed")),
        ("split", "rows_per_set", json!(4)),
    ];
    for ((kind, field, value), consistent) in problems.iter().flat_map(|problem| [(problem, true), (problem, false)]) {
        let mut methods = Vec::new();
        for kernel in ["energy", "sparse", "entropy", "simplex"] {
            for (step, sampling) in [
                ("constant", "cyclic"),
                ("adaptive", "uniform"),
                ("exact", "partition"),
                ("decmsps", "uniform"),
                ("msps", "uniform"),
            ] {
                let t = if *kind == "split" { 0.02 } else { 1.0 };
                methods.push(json!({ "kind": "sbbp", "kernel": kernel, "lambda": 0.01, "step": step, "sampling": sampling, "block": 10, "c": 0.6, "t": t }));
            }
        }
        let problem = json!({ "kind": kind, *field: value, "consistent": consistent, "rows": 160, "cols": 12, "signal": "simplex", "noise": 0.002 });
        for outcome in run(json!({ "version": 1, "max_iterations": 4000, "problem": problem, "methods": methods })) {
            assert!(outcome.median_error.unwrap() < 0.05, "{problem}, {}: {:?}", outcome.label, outcome.median_error);
        }
    }
}
