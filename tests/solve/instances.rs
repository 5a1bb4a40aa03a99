//! The harder random matrices, and their singular values.

use bregman_lab::lab::{NoFiles, Status, Trial};
use serde_json::{Value, json};

use crate::cases;
use crate::common::{run, scenario};

const KINDS: [&str; 5] = ["conditioned", "coherent", "sparse", "uneven", "cosine"];

fn spectra(problem: Value) -> [Vec<f64>; 2] {
    let scenario = scenario(json!({ "version": 1, "problem": problem }));
    let scene = Trial::instance(&scenario, 0, &NoFiles).unwrap().scene(&scenario);
    ["singular_values", "given_singular_values"].map(|name| scene.array(name).unwrap().to_vec())
}

fn condition(values: &[f64]) -> f64 {
    values[0] / values.last().unwrap()
}

#[test]
fn singular_values_agree_with_numpys() {
    for case in cases("equations").iter().filter(|case| case.facts["condition"] != 1) {
        // One long row of zeros and a one makes the rows uneven, and adds the singular value 4.
        let width = case.a[0].len();
        let mut a = Vec::from_iter(case.a.iter().map(|row| [&row[..], &[0.0]].concat()));
        a.push([vec![0.0; width], vec![4.0]].concat());
        let [_, given] = spectra(json!({ "kind": "data", "a": a, "reference": "shortest" }));
        let (rank, wanted) = (given.len() - 1, case.facts["condition"].as_f64().unwrap());
        for (k, value) in given[1..].iter().enumerate() {
            assert!((4.0 * value / wanted.powf(-(k as f64) / (rank - 1) as f64) - 1.0).abs() < 2e-3, "{given:?}");
        }
    }
}

#[test]
fn each_matrix_is_hard_in_its_own_way() {
    let of = |matrix: &str, name: &str, value: f64, [rows, cols]: [usize; 2]| {
        spectra(json!({ "kind": "linear", "matrix": matrix, name: value, "rows": rows, "cols": cols }))
    };
    for (wanted, shape) in [1.0, 30.0, 1e6].into_iter().flat_map(|wanted| [(wanted, [300, 80]), (wanted, [80, 300])]) {
        let found = condition(&of("conditioned", "condition", wanted, shape)[0]);
        assert!((0.6..1.4).contains(&(found / wanted)), "{found} for {wanted}");
    }
    // The shared direction carries about that share of the rows' squared length.
    for coherence in [0.5, 0.9] {
        let share = of("coherent", "coherence", coherence, [400, 400])[0][0].powi(2) / 400.0;
        assert!((share - coherence).abs() < 0.06, "{share}");
    }
    assert!((condition(&of("cosine", "noise", 0.0, [60, 128])[0]) - 1.0).abs() < 1e-3);
    let [unit, given] = of("uneven", "length_ratio", 1e4, [120, 100]);
    assert!(condition(&given) > 100.0 * condition(&unit));
    // With one entry in a row, a squared singular value counts the rows that have it in that column.
    let [counts, _] = of("sparse", "row_nonzeros", 1.0, [200, 20]);
    assert!(counts.iter().all(|value| (value * value - (value * value).round()).abs() < 0.01));
}

#[test]
fn the_planted_signal_minimises_f_whatever_the_matrix() {
    for (matrix, relation) in KINDS.into_iter().flat_map(|matrix| [(matrix, "="), (matrix, "<=")]) {
        for consistent in [true, false] {
            let problem = json!({ "kind": "linear", "matrix": matrix, "relation": relation, "consistent": consistent, "rows": 600, "cols": 20, "signal": "positive" });
            let found = run(json!({ "version": 1, "problem": problem, "methods": [{ "kind": "cg" }] })).remove(0);
            // Consistent inequalities may have other solutions.
            let is_met = found.median_residual.unwrap() < 1e-7;
            assert!(
                is_met == consistent && (found.status == Status::Converged || (is_met && relation == "<=")),
                "{problem}"
            );
        }
    }
}

#[test]
fn the_smallest_sizes_give_finite_results() {
    for (matrix, [rows, cols]) in
        KINDS.into_iter().flat_map(|matrix| [[2, 1], [2, 2], [3, 50]].map(|shape| (matrix, shape)))
    {
        for consistent in [true, false] {
            let problem = json!({ "kind": "linear", "matrix": matrix, "consistent": consistent, "rows": rows, "cols": cols, "row_nonzeros": 1 });
            let found = run(json!({ "version": 1, "max_iterations": 50, "problem": problem }));
            assert!(found.iter().all(|outcome| outcome.median_residual.is_some_and(f64::is_finite)), "{problem}");
        }
    }
}

#[test]
fn a_link_to_a_costly_matrix_waits_but_one_to_a_large_sparse_one_is_allowed() {
    let heavy = |problem: Value| scenario(json!({ "version": 1, "max_iterations": 10, "problem": problem })).is_heavy();
    assert!(!heavy(json!({ "kind": "linear", "rows": 2500, "cols": 2500 })));
    assert!(heavy(json!({ "kind": "linear", "matrix": "conditioned", "rows": 2500, "cols": 2500 })));
    assert!(!heavy(json!({ "kind": "linear", "matrix": "sparse", "rows": 100_000, "cols": 100_000 })));
}
