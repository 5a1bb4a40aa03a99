//! The experiments of Zhang, Chen, Wang and Zhang (arXiv:2603.29348): the presets, over fewer trials.

use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{Outcome, Scenario, Status};
use serde_json::json;

use crate::common::{edited, lesson, outcomes, results, run, tried};

fn errors(outcomes: &[Outcome]) -> Vec<f64> {
    outcomes.iter().map(|outcome| outcome.median_error.unwrap()).collect()
}

/// Each curve's median steps to the tolerance over 15 trials, and its passes.
fn costs(preset: &Scenario) -> [[f64; 4]; 2] {
    let run = results(&edited(preset, json!({ "trials": 15 })));
    let ends = run.summary().methods;
    assert!(ends.iter().all(|outcome| outcome.status == Status::Converged));
    ["iterations", "passes"].map(|axis| [0, 1, 2, 3].map(|at| ends[at].median_iterations.0 * run.step_length(at, axis)))
}

/// `tests/race_lessons.rs` runs the lesson's table, and holds it against the published counts.
#[test]
fn figure_4_and_table_2_are_the_runs_of_the_lessons_table() {
    let [preset, taught] =
        ["sbbp-table-2", "bregman-against-euclidean"].map(|name| Study::table(&lesson(name)).unwrap());
    let panels = [lesson("sbbp-fig-4")].into_iter().chain((0..3).map(|index| tried("sbbp-fig-4", index)));
    assert_eq!(preset.cells.len(), 4);
    for (index, panel) in panels.enumerate() {
        let wanted = taught.scenario(index).unwrap();
        assert!(preset.scenario(index).unwrap().covers(&wanted) && panel.covers(&wanted), "column {index}");
        assert_eq!(preset.cells[index].published, taught.cells[index].published);
    }
}

#[test]
fn figure_1_a_smaller_c_is_faster() {
    let [steps, _] = costs(&lesson("sbbp-fig-1"));
    assert!(steps.is_sorted(), "{steps:?}");
}

#[test]
fn figure_2_a_larger_cap_is_faster() {
    let [steps, _] = costs(&lesson("sbbp-fig-2"));
    assert!(steps.iter().rev().is_sorted() && steps[0] > 8000.0 && steps[2] > 1.1 * steps[3], "{steps:?}");
}

#[test]
fn figure_3_steps_fall_with_the_block_and_passes_rise_past_the_optimal_one() {
    // The blocks are 20, τ*, 100 and 200.
    for panel in [lesson("sbbp-fig-3"), tried("sbbp-fig-3", 0), tried("sbbp-fig-3", 1)] {
        let [steps, passes] = costs(&panel);
        assert!(steps.iter().rev().is_sorted(), "{steps:?}");
        let rise = if panel.methods[0].get("step") == "exact" { 1.35 } else { 1.0 };
        assert!(passes[1] < 1.35 * passes[0] && passes[3] > rise * passes[1], "{passes:?}");
    }
}

/// The relative residuals of RBP, Adaptive, Exact and DecmSPS at the end, over 7 trials.
fn residuals(preset: &Scenario) -> [f64; 4] {
    let ends: [Outcome; 4] = outcomes(&edited(preset, json!({ "trials": 7 }))).try_into().unwrap();
    ends.map(|outcome| outcome.metric("relative_residual").unwrap())
}

#[test]
fn figures_5_and_6_consistent_exact_wins_and_noise_holds_back_rbp_alone() {
    let quiet = residuals(&lesson("sbbp-fig-5"));
    assert!(quiet.iter().all(|&residual| (quiet[2]..1e-4).contains(&residual)), "{quiet:?}");
    let [rbp, adaptive, exact, decmsps] = residuals(&lesson("sbbp-fig-6"));
    assert!(exact < 1e-12 && adaptive.max(decmsps) < 1e-4 && rbp > f64::max(1e-4, 10.0 * adaptive.max(decmsps)));
}

#[test]
fn figure_6_inconsistent_decmsps_wins() {
    let [rbp, adaptive, exact, decmsps] = residuals(&tried("sbbp-fig-6", 0));
    assert!(decmsps < 3e-3 && decmsps < adaptive && adaptive < exact.min(rbp));
}

#[test]
fn the_relative_residuals_follow_their_definitions() {
    let measured = |problem| {
        let method = json!({ "kind": "sbbp", "kernel": "energy", "step": "exact", "block": 1, "sampling": "cyclic", "scaling": "given" });
        let view = json!({ "plots": ["relative_residual", "data_misfit"] });
        let end =
            run(json!({ "version": 1, "max_iterations": 1, "problem": problem, "methods": [method], "view": view }))
                .remove(0);
        ["relative_residual", "data_misfit"]
            .map(|name| end.metric(name).map(|value| (1e9 * value * value).round() / 1e9))
    };
    // One step gives x = (3, 0). With unit rows b = (3, 4) and Ax̂ = (4, 2).
    let mut problem = json!({ "kind": "data", "a": [[2, 0], [0, 1]], "b": [6, 4] });
    assert_eq!(measured(problem.clone()), [None, Some(16.0 / 25.0)]);
    problem["truth"] = json!([4, 2]);
    assert_eq!(measured(problem.clone()), [Some(5.0 / 20.0), Some(16.0 / 25.0)]);
    // A split problem's rows keep their lengths: x = (2, 0), b = (6, 8) and Ax̂ = (8, 2).
    (problem["b"], problem["sets"]) = (json!([6, 8]), json!({ "rows_per_set": 1, "radius": 2 }));
    assert_eq!(measured(problem), [Some(0.294117647), Some(0.68)]);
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
