//! The aims that docs/extensions.md reports on.

use bregman_lab::lab::Status;
use serde_json::json;

use crate::common::{outcomes, results};
use crate::race;

#[test]
fn sixty_four_cuts_halve_the_best_step_counts_of_table_2() {
    for (rows, cols, best) in [(500, 200, 771.0), (1000, 200, 252.0), (1000, 500, 670.0), (2000, 200, 240.0)] {
        let methods = [json!({ "preset": "Exact with 64 earlier cuts" })];
        let outcome =
            outcomes(&race(json!({ "rows": rows, "cols": cols }), &methods, json!({ "trials": 50 }))).remove(0);
        assert_eq!(outcome.status, Status::Converged);
        assert!(outcome.median_iterations.0 <= best / 2.0, "{rows}×{cols}: {:?}", outcome.median_iterations);
    }
}

#[test]
fn saga_solves_inconsistent_systems_within_3000_steps() {
    for relation in ["<=", "=", "mixed"] {
        let (problem, run) =
            (json!({ "consistent": false, "relation": relation }), json!({ "trials": 9, "max_iterations": 3000 }));
        assert_eq!(
            outcomes(&race(problem, &[json!({ "step": "saga" })], run))[0].status,
            Status::Converged,
            "{relation}"
        );
    }
}

#[test]
fn saga_under_energy_is_stable_by_default() {
    let problem = json!({ "consistent": false, "relation": "=" });
    let scenario = race(problem, &[json!({ "step": "saga", "kernel": "energy" })], json!({ "max_iterations": 5000 }));
    assert_eq!(outcomes(&scenario)[0].status, Status::Converged);
}

#[test]
fn saga_finds_the_minimiser_of_an_inconsistent_split_problem() {
    let methods = ["saga", "decmsps"].map(|step| json!({ "kernel": "energy", "step": step }));
    let run = json!({ "max_iterations": 3000, "view": { "plots": ["gradient"] } });
    let found = outcomes(&race(json!({ "kind": "split", "consistent": false }), &methods, run));
    assert!(found[0].metric("gradient").unwrap() < 1e-10 && found[1].metric("gradient").unwrap() > 1e-3);
}

#[test]
fn adasps_decays_only_when_the_sets_do_not_intersect() {
    let decay = |consistent: bool| {
        let run = json!({ "max_iterations": 8000, "tolerance": 0 });
        let scenario = race(json!({ "consistent": consistent, "noise": 1 }), &[json!({ "step": "adasps" })], run);
        let metric = scenario.kind.metrics.iter().position(|metric| metric.name == "stepsize").unwrap();
        let series = results(&scenario).traces(0)[0].series[metric].clone();
        series.values.last().unwrap() / series.values[series.steps.partition_point(|&step| step < 500.0)]
    };
    // Sixteen times the steps would quarter a step that falls like 1/√k, but for the large early deviations in the sum.
    let [consistent, inconsistent] = [true, false].map(decay);
    assert!(consistent > 0.9 && (0.2..0.5).contains(&inconsistent), "{consistent} and {inconsistent}");
}

#[test]
fn remembered_cuts_stay_put_once_rounding_is_all_that_is_left() {
    let methods = [("energy", "all", 1), ("sparse", "all", 1), ("energy", "uniform", 64), ("sparse", "uniform", 64)]
        .map(|(kernel, sampling, memory)| json!({ "kernel": kernel, "step": "exact", "sampling": sampling, "memory": memory }));
    let problem = json!({ "rows": 120, "cols": 30, "sparsity": 5, "relation": "=" });
    for outcome in outcomes(&race(problem, &methods, json!({ "max_iterations": 5000, "tolerance": 0 }))) {
        assert!(outcome.median_error.unwrap() < 1e-14, "{}", outcome.label);
    }
}

#[test]
fn runs_without_a_truth_stop_at_their_own_minimiser() {
    // Least squares gives 2.6 for these rows as given, and 2 at unit length.
    let problem = json!({ "kind": "data", "a": [[1], [2]], "b": [1, 6] });
    let methods = [
        json!({ "preset": "Landweber" }),
        json!({ "preset": "Cimmino" }),
        json!({ "preset": "Cimmino", "upper": 1.5 }),
    ];
    for (outcome, x) in outcomes(&race(problem, &methods, json!({}))).iter().zip([2.6_f64, 2.0, 1.5]) {
        assert_eq!(outcome.status, Status::Converged, "{}", outcome.label);
        assert!((outcome.x[0] - x).abs() < 1e-8, "{}: {:?}", outcome.label, outcome.x);
        assert!((outcome.median_residual.unwrap() - (x - 1.0).hypot(x - 3.0)).abs() < 1e-8, "{}", outcome.label);
    }
}
