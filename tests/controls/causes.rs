//! Each cause, on instances built to have it and on near neighbours built not to.

use bregman_lab::lab::Cause::{self, *};
use bregman_lab::lab::{Diagnosed, Results, Status};
use bregman_lab::plot::{self, CurveOptions, Layer};
use serde_json::{Value, json};

use crate::common::{results, scenario};
use crate::offered;

const SEEDS: std::ops::Range<u64> = 1..11;

fn solved(seed: u64, steps: usize, problem: &Value, method: &Value) -> Results {
    let (mut full, mut method) = (json!({ "kind": "linear", "rows": 200, "cols": 40, "sparsity": 5 }), method.clone());
    match problem.get("kind") {
        Some(_) => full = problem.clone(),
        None => full.as_object_mut().unwrap().extend(problem.as_object().unwrap().clone()),
    }
    method.as_object_mut().unwrap().entry("kind").or_insert("sbbp".into());
    results(&scenario(
        json!({ "version": 1, "seed": seed, "max_iterations": steps, "problem": full, "methods": [method] }),
    ))
}

fn first(results: &Results) -> Diagnosed {
    results.report().methods.remove(0)
}

/// Asserts the cause on every seed, and that a remedy is offered for it if `mendable`.
#[track_caller]
fn assert_cause(cause: impl Into<Option<Cause>>, mendable: bool, steps: usize, problem: Value, method: Value) {
    let cause = cause.into();
    for seed in SEEDS {
        let results = solved(seed, steps, &problem, &method);
        assert_eq!(
            first(&results).diagnosis.cause,
            cause,
            "seed {seed}, {problem} {method}: {:?}",
            first(&results).outcome.metrics
        );
        assert!(!mendable || offered(&results, 0).is_some(), "no remedy on seed {seed}, {problem} {method}");
    }
}

fn energy(step: &str) -> Value {
    json!({ "kernel": "energy", "step": step })
}

#[test]
fn slow_and_about_how_slow() {
    let equations = json!({ "relation": "=" });
    for method in [energy("adaptive"), energy("constant"), json!({ "kind": "cg" })] {
        for seed in SEEDS {
            let needed = first(&solved(seed, 20_000, &equations, &method));
            assert_eq!((needed.outcome.status, needed.diagnosis.cause), (Status::Converged, None));
            let half = needed.outcome.median_iterations.0 / 2.0;
            let cut_short = first(&solved(seed, half as usize, &equations, &method)).diagnosis;
            assert_eq!(cut_short.cause, Some(Slow));
            assert!((0.6..1.6).contains(&(cut_short.more_steps.unwrap() / half)), "{}, not {half}", cut_short.ending);
        }
    }
    // Noise puts a floor under these errors, so no number of steps is promised.
    for (kind, method) in
        [("noisy", json!({ "kind": "linearized_bregman", "step": "dynamic" })), ("deblur", json!({ "kind": "rbirg" }))]
    {
        let problem = if kind == "noisy" {
            json!({ "kind": kind, "noise_model": "gaussian" })
        } else {
            json!({ "kind": kind, "size": 16 })
        };
        let diagnosis = first(&solved(1, 200, &problem, &method)).diagnosis;
        assert_eq!((diagnosis.cause, diagnosis.more_steps), (Some(Slow), None), "{kind}");
    }
    assert_cause(Slow, true, 300, json!({}), energy("exact"));
    assert_cause(Slow, true, 2000, equations, json!({ "kernel": "energy", "step": "constant", "t": 0.01 }));
}

#[test]
fn dead_zone() {
    assert_cause(DeadZone, true, 2000, json!({}), json!({ "step": "adaptive", "lambda": 1e4 }));
    let small = json!({ "kind": "data", "a": [[2, 1], [1, 3]], "b": [4e-7, 7e-7] });
    assert_cause(DeadZone, true, 2000, small.clone(), json!({ "step": "adaptive" }));
    assert_cause(None, false, 2000, small, energy("adaptive"));
    assert_cause(Slow, true, 2000, json!({}), json!({ "kernel": "energy", "step": "constant", "t": 1e-3 }));
}

#[test]
fn overshoot() {
    assert_cause(Overshoot, true, 2000, json!({}), energy("msps"));
    assert_cause(
        Overshoot,
        true,
        2000,
        json!({ "signal": "positive" }),
        json!({ "kernel": "entropy", "step": "msps" }),
    );
    assert_cause(Overshoot, true, 2000, json!({}), json!({ "kernel": "energy", "step": "constant", "t": 500 }));
    // Reflections in two axes go round for ever, at a constant distance from their crossing.
    let axes = json!({ "kind": "data", "a": [[1, 0], [0, 1]], "b": [1, 1] });
    assert_cause(
        Overshoot,
        true,
        100,
        axes,
        json!({ "kernel": "energy", "step": "exact", "block": 1, "relaxation": 2 }),
    );
    let square = json!({ "kind": "data", "a": [[2, 1, 0], [1, 3, 1], [0, 1, 4]], "b": [4, 10, 14] });
    assert_cause(Overshoot, true, 2000, square.clone(), json!({ "step": "decmsps" }));
    assert_cause(None, false, 2000, square, json!({ "step": "decmsps", "c": 0.5 }));
}

#[test]
fn inconsistent_with_its_floor_drawn() {
    for method in [energy("adaptive"), json!({ "step": "exact" }), json!({ "step": "decmsps" })] {
        assert_cause(Inconsistent, true, 3000, json!({ "consistent": false }), method);
    }
    assert_cause(None, false, 3000, json!({ "consistent": false }), json!({ "kind": "cg" }));
    assert_cause(Slow, true, 10, json!({ "consistent": false, "relation": "=" }), json!({ "kind": "cg" }));
    assert_cause(
        Inconsistent,
        false,
        3000,
        json!({ "kind": "split", "rows": 100, "cols": 10, "consistent": false }),
        energy("adaptive"),
    );

    // x = 0 and x = 2: the least residual is √2, whatever the user says of the system.
    let apart = json!({ "kind": "data", "a": [[1], [1]], "b": [0, 2] });
    let floors = |problem: &Value| {
        let results =
            solved(1, 100, problem, &json!({ "kernel": "energy", "step": "exact", "block": 1, "relaxation": 0.1 }));
        let figure =
            plot::curves(&results, None, &CurveOptions { metric: "residual".into(), ..Default::default() }).unwrap();
        let level = |layer: &Layer| match layer {
            Layer::Line(line, _) if line.len() == 2 => Some(line[0].1),
            _ => None,
        };
        (first(&results).diagnosis.cause, figure.layers.iter().find_map(level))
    };
    assert!(matches!(floors(&apart), (Some(Inconsistent), Some(floor)) if (floor - 2f64.sqrt()).abs() < 1e-9));
    assert_eq!(
        floors(&json!({ "kind": "data", "a": [[1], [1]], "b": [2, 2], "consistent": false })),
        (Some(Slow), None)
    );
}

#[test]
fn outside_the_domain() {
    let kl = json!({ "kernel": "entropy", "step": "adaptive" });
    assert_cause(OutsideDomain, true, 2000, json!({ "sparsity": 30 }), kl.clone());
    assert_cause(OutsideDomain, true, 2000, json!({ "signal": "positive" }), json!({ "step": "exact", "upper": 0.7 }));
    assert_cause(OutsideDomain, true, 2000, json!({ "kind": "data", "a": [[2, 1], [1, 3]], "b": [1, -2] }), kl.clone());
    assert_cause(None, false, 2000, json!({ "kind": "data", "a": [[2, 1], [1, 3]], "b": [4, 7] }), kl.clone());
    assert_cause(Slow, true, 200, json!({ "signal": "positive" }), kl);
}

#[test]
fn another_solution() {
    let wide = json!({ "rows": 30, "cols": 60, "sparsity": 2, "relation": "=" });
    assert_cause(OtherSolution, false, 5000, wide.clone(), energy("exact"));
    assert_cause(None, false, 50_000, wide, json!({ "step": "exact", "lambda": 20 }));
    let noisy = json!({ "kind": "noisy", "rows": 40, "cols": 80, "sparsity": 4, "noise_model": "gaussian" });
    assert_cause(OtherSolution, false, 20_000, noisy, json!({ "kind": "fdpg", "restart": true }));
    let plane = results(&scenario(json!({ "version": 1, "problem": { "kind": "plane" } }))).report();
    for Diagnosed { outcome, diagnosis, .. } in plane.methods {
        assert_eq!(diagnosis.cause == Some(OtherSolution), outcome.median_error > Some(1e-2), "{}", outcome.label);
    }
}

#[test]
fn with_nothing_to_go_on_it_is_unknown() {
    assert_cause(Unknown, false, 0, json!({}), energy("exact"));
    let idle = json!({ "kind": "cleaning", "training": 20, "validation": 20 });
    assert_cause(Unknown, false, 3, idle, json!({ "kind": "frozen" }));
}

#[test]
fn a_badly_scaled_system_with_a_solution_is_not_said_to_have_none() {
    let units = json!({ "kind": "data", "a": [[1e6, 1e-6], [2e6, -1e-6], [1e6, 3e-6]], "b": [2, 1, 4] });
    let years = Vec::from_iter((2000..2008).map(|year: i64| [1, year, year * year, (year - 2000).pow(2)]));
    for problem in [units, json!({ "kind": "data", "a": years, "b": "last_column" })] {
        for method in [energy("adaptive"), json!({ "kind": "cg" }), json!({ "kind": "cg", "scaling": "given" })] {
            let diagnosis = first(&solved(1, 20_000, &problem, &method)).diagnosis;
            assert!(
                diagnosis.cause != Some(Inconsistent) && !diagnosis.ending.contains("best fit"),
                "{method}: {diagnosis:?}"
            );
        }
    }
    let line = json!({ "kind": "data", "a": [[1, 0], [1, 1], [1, 2]], "b": [1, 2, 2] });
    assert!(
        first(&solved(1, 100, &line, &json!({ "kind": "cg", "scaling": "given" })))
            .diagnosis
            .ending
            .starts_with("best fit")
    );
}

#[test]
fn more_steps_are_not_called_useless_while_the_stepsize_shrinks() {
    let lesson = crate::common::lesson("when-no-solution-exists");
    for seed in SEEDS {
        let report = results(&crate::common::edited(&lesson, json!({ "seed": seed }))).report();
        let is_given_up = |curve: usize| report.methods[curve].diagnosis.explanation.contains("will not help");
        assert!(is_given_up(0) && !is_given_up(1), "seed {seed}");
    }
}

#[test]
fn rounding_that_the_columns_units_magnify_is_no_other_solution() {
    for seed in SEEDS {
        let mut random = bregman_lab::random::Random::new(seed);
        let scaled =
            |row: Vec<f64>| Vec::from_iter((0..).zip(row).map(|(column, entry)| entry * 14f64.powi(column - 4)));
        let a = Vec::from_iter((0..40).map(|_| scaled(random.normals(8))));
        let truth = random.normals(8);
        let b = Vec::from_iter(a.iter().map(|row| row.iter().zip(&truth).map(|(a, x)| a * x).sum::<f64>()));
        let problem = json!({ "kind": "data", "a": a, "b": b, "truth": truth });
        let found = first(&solved(seed, 5000, &problem, &json!({ "kind": "cg", "scaling": "given" })));
        assert!(found.outcome.median_error < Some(1e-6), "seed {seed}");
        assert_eq!(found.diagnosis.cause, None, "seed {seed}: {}", found.diagnosis.ending);
    }
}
