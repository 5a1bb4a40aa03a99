use bregman_lab::lab::Status;
use bregman_lab::linalg::norm;
use serde_json::json;

use crate::common::refusal;
use crate::{apart, numbers, solve, stored};

#[test]
fn plans_agree_with_pot() {
    for case in stored("plans") {
        for kind in ["sinkhorn", "greenkhorn"] {
            let (outcome, plan) =
                (solve(&case["problem"], json!({ "kind": kind }), 5_000_000, 1e-11), numbers(&case["plan"]));
            assert_eq!(outcome.status, Status::Converged, "{kind} at ε = {}", case["problem"]["epsilon"]);
            assert!(apart(&outcome.x, &plan) < 1e-8 * norm(&plan), "{kind} at ε = {}", case["problem"]["epsilon"]);
        }
    }
}

#[test]
fn sinkhorn_fits_the_rows_and_the_columns_in_turn() {
    let problem =
        json!({ "kind": "transport", "source": [1, 3], "target": [2, 2], "cost": [[0, 1], [1, 0]], "epsilon": 1 });
    let [rows, columns] = [1, 2].map(|steps| solve(&problem, json!({ "kind": "sinkhorn" }), steps, 0.0).x);
    let near = 1.0 / (1.0 + (-1.0_f64).exp());
    assert!(apart(&rows, &[near, 1.0 - near, 3.0 * (1.0 - near), 3.0 * near]) < 1e-14);
    assert!(apart(&[columns[0] + columns[2], columns[1] + columns[3]], &[2.0, 2.0]) < 1e-14);
}

#[test]
fn the_units_of_mass_and_cost_do_not_matter() {
    let plan = |mass: f64, cost: f64| {
        let costs = [[0.0, 1.0, 4.0], [1.0, 0.0, 1.0]].map(|row| row.map(|own| own * cost));
        let problem = json!({ "kind": "transport", "source": [mass, 2.0 * mass], "target": [mass, mass, mass], "cost": costs, "epsilon": 0.3 * cost });
        Vec::from_iter(solve(&problem, json!({ "kind": "sinkhorn" }), 1000, 1e-12).x.iter().map(|entry| entry / mass))
    };
    for (mass, cost) in [(1e-30, 1e9), (1e40, 1e-9)] {
        assert!(apart(&plan(mass, cost), &plan(1.0, 1.0)) < 1e-10);
    }
}

#[test]
fn bad_masses_and_costs_get_a_clear_message() {
    let cases = [
        (json!({ "source": [1, -0.5], "target": [0.5] }), "problem.source[1]: is -0.5, but a mass cannot be negative"),
        (json!({ "source": [], "target": [1] }), "problem.source: is empty"),
        (json!({ "source": [1], "target": [0, 0] }), "problem.target: is empty: all its masses are zero"),
        (json!({ "source": [1, 1], "target": [3] }), "problem.target: sums to 3 and the source to 2"),
        (json!({ "source": [1, "a"] }), "problem.source[1]: must be a number"),
        (json!({ "source": [1], "target": [1], "cost": [[1], [2]] }), "problem.cost: has 2 rows, but the source has 1"),
        (json!({ "source": [1], "target": [1], "cost": [[1, 2]] }), "problem.cost[0]: must list a cost for each"),
        (json!({ "epsilon": 0 }), "problem.epsilon"),
    ];
    for (mut problem, words) in cases {
        problem["kind"] = json!("transport");
        let message = refusal(json!({ "version": 1, "problem": problem }));
        assert!(message.starts_with(words), "{message}");
    }
}
