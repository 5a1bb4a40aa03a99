//! Trials, traces, medians and replay.

use std::time::Duration;

use bregman_lab::lab::{NoFiles, Results, Scenario, Trial};
use bregman_lab::linalg::distance_sq;
use bregman_lab::settings::Choices;
use bregman_lab::solvers::sbbp::sampling::Sampling;
use serde_json::{Value, json};

use crate::common::{edited, outcomes, results, scenario};

fn small(changes: Value) -> Scenario {
    edited(
        &scenario(json!({ "version": 1, "problem": { "kind": "linear", "rows": 120, "cols": 20, "sparsity": 4 } })),
        changes,
    )
}

fn first_trial(scenario: &Scenario) -> Trial {
    Trial::new(scenario, 0, Trial::instance(scenario, 0, &NoFiles).unwrap(), true).unwrap()
}

#[test]
fn adding_a_curve_or_a_trial_changes_no_other() {
    let alone = outcomes(&small(json!({ "methods": [{ "kind": "sbbp", "step": "exact" }] })));
    assert_eq!(alone[0].x, outcomes(&small(json!({ "trials": 3 })))[2].x);
    assert_ne!(alone[0].x, outcomes(&small(json!({ "seed": 2 })))[2].x);
}

#[test]
fn slices_and_packets_give_the_curves_of_one_long_run() {
    let scenario = small(json!({}));
    let (mut trial, mut streamed, mut sent) =
        (first_trial(&scenario), Results::new(scenario.clone()), vec![Vec::new(); 4]);
    while !streamed.is_finished() {
        trial.advance(Duration::ZERO);
        let mut packet = Vec::new();
        for (method, trace) in trial.traces().enumerate() {
            packet.push(method as f64);
            trace.pack(&mut sent[method], &mut packet);
        }
        streamed.absorb(0, &packet).unwrap();
    }
    let whole = results(&scenario);
    for (method, metric) in (0..4).flat_map(|method| (0..6).map(move |metric| (method, metric))) {
        assert_eq!(streamed.curve(method, metric), whole.curve(method, metric));
    }
}

#[test]
fn replay_gives_the_iterate_of_a_run_that_stopped_there() {
    let stopping_at = |steps: usize| small(json!({ "problem.consistent": false, "max_iterations": steps }));
    let mut trial = first_trial(&stopping_at(40_000));
    while !trial.is_finished() {
        trial.advance(Duration::from_secs(1));
    }
    for step in [30_001, 0, 777, 778, 512] {
        let (reached, frame, behind) = trial.frame(3, step, Duration::MAX);
        assert_eq!(
            (reached, behind, frame.array("x").unwrap()),
            (step, false, outcomes(&stopping_at(step))[3].x.as_slice())
        );
    }
}

#[test]
fn traces_stay_short_at_any_step_count() {
    let results = results(&small(
        json!({ "methods": [{ "kind": "sbbp", "block": 1 }], "tolerance": 0, "max_iterations": 2_000_000 }),
    ));
    let curve = results.curve(0, 0);
    assert!(curve.steps.len() < 1100 && curve.steps.last() == Some(&2e6));
}

#[test]
fn the_band_is_the_trials_quartiles() {
    let results = results(&small(json!({ "trials": 5, "tolerance": 0, "max_iterations": 50 })));
    let mut errors: Vec<f64> = results.traces(0).iter().map(|trace| trace.series[0].values[30]).collect();
    errors.sort_by(f64::total_cmp);
    let curve = results.curve(0, 0);
    assert_eq!(
        [curve.steps[30], curve.low[30], curve.median[30], curve.high[30]],
        [30.0, errors[1], errors[2], errors[3]]
    );
}

#[test]
fn the_average_is_the_mean_of_the_iterates() {
    let after = |steps: usize| small(json!({ "methods.*.output": "average", "max_iterations": steps }));
    let iterates: Vec<Vec<f64>> = (1..=9).map(|steps| outcomes(&after(steps)).remove(0).x).collect();
    let mean: Vec<f64> = (0..20).map(|j| iterates.iter().map(|x| x[j]).sum::<f64>() / 9.0).collect();
    let mut trial = first_trial(&after(9));
    trial.advance(Duration::from_secs(60));
    assert!(distance_sq(trial.frame(0, 9, Duration::MAX).1.array("x").unwrap(), &mean) < 1e-28);
}

/// Rows (1, 0), (1, 0) and (0, 1), with b = (1, 3, 2), at x = 0.
#[test]
fn metrics_match_a_hand_computation() {
    let problem = json!({ "kind": "data", "a": [[2, 0], [1, 0], [0, 1]], "b": [2, 3, 2], "truth": [2, 2] });
    let document =
        json!({ "version": 1, "max_iterations": 0, "problem": problem, "view": { "plots": ["gradient", "bregman"] } });
    let outcome = outcomes(&scenario(document)).remove(1);
    let expected = [
        ("error", 1.0),
        ("residual", 14f64.sqrt()),
        ("objective", 7.0 / 3.0),
        ("gradient", 20f64.sqrt() / 3.0),
        ("bregman", 8.0),
    ];
    for (metric, value) in expected {
        assert!((outcome.metric(metric).unwrap() - value).abs() < 1e-14, "{metric}");
    }
}

/// Four copies of each of three orthogonal rows have σ²_max = 4, so τ* = 12/4.
#[test]
fn the_optimal_block_is_m_over_the_top_singular_value_squared() {
    let rows: Vec<Vec<u8>> = (0..12).map(|row| (0..3).map(|col| 5 * u8::from(row % 3 == col)).collect()).collect();
    let methods = json!([{ "kind": "sbbp", "block": "optimal" }]);
    let results =
        results(&scenario(json!({ "version": 1, "problem": { "kind": "data", "a": rows }, "methods": methods })));
    assert_eq!(results.traces(0)[0].steps_per_pass, 4.0);
}

/// ℓ1+ℓ2 with λ = 0 is the energy kernel, but takes the general step.
#[test]
fn kaczmarzs_shortcut_takes_the_general_steps() {
    for (sampling, cols) in Sampling::ALL.iter().flat_map(|entry| [(entry.name(), 5), (entry.name(), 27)]) {
        let method = |kernel: &str| json!({ "kind": "sbbp", "kernel": kernel, "lambda": 0, "step": "exact", "block": 1, "sampling": sampling, "relaxation": 1.3 });
        let changes = json!({ "problem.relation": "mixed", "problem.cols": cols, "max_iterations": 60, "methods": [method("energy"), method("sparse")] });
        let [short, general] = &outcomes(&small(changes))[..] else { unreachable!() };
        assert!(distance_sq(&short.x, &general.x) < 1e-24, "{sampling}");
    }
}
