//! RB-IRG's Theorem 2, and the bound behind it.

use bregman_lab::chapters::bounds::{bound, bound_note, may_have_bound};
use bregman_lab::lab::{Results, Scenario};
use bregman_lab::plot::{self, CurveOptions};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::common::{cases, edited, lesson, results, scenario};

fn with_bound(problem: Value, method: Value, steps: usize, trials: usize) -> Scenario {
    let view = json!({ "plots": ["inner"], "bound": true });
    scenario(json!({ "version": 1, "max_iterations": steps, "trials": trials, "tolerance": 0,
        "problem": problem, "methods": [method], "view": view }))
}

/// The mean of f over the trials, where it was last measured at or before `step`, and that place.
fn mean(results: &Results, step: f64) -> (f64, f64) {
    let (traces, metric) = (results.traces(0), results.scenario().kind.metric("inner").unwrap());
    let steps = &traces[0].series[metric].steps;
    let at = steps.partition_point(|&own| own <= step) - 1;
    (steps[at], traces.iter().map(|trace| trace.series[metric].values[at]).sum::<f64>() / traces.len() as f64)
}

/// Lemma 6 summed term by term, for the plane with the target at (1, −2) and w = ½.
#[test]
fn the_bound_is_the_lemmas_and_falls_at_the_theorems_rate() {
    let problem = json!({ "kind": "constrained", "target_x": 1, "target_y": -2, "weight": 0.5 });
    let (size_sq, outer, inner_slope_sq, outer_slope_sq) = (18.0, 23.5, (2.0 + 2f64.sqrt()).powi(2), 50.5);
    for (delta, r) in [(0.25, 0.5), (0.4, -3.0), (0.2, 0.7 / 0.52 - 1.0), (0.1, 0.49 / 0.51)] {
        let method = json!({ "kind": "rbirg", "gamma0": 0.3, "eta0": 2, "odds": 3, "delta": delta, "r": r });
        let line = bound(&results(&with_bound(problem.clone(), method, 1000, 1)), 0, "inner").unwrap();
        assert_eq!([line[0].0, line[line.len() - 1].0], [0.0, 10_000.0]);
        let gamma = |k: f64| 0.3 / (k + 1.0).powf(0.5 + 0.1 * delta);
        let (mut weights, mut sum, mut next) = (0.0, 0.0, 0.0);
        for (step, value) in line {
            while next <= step {
                let eta = 2.0 / (next + 1.0f64).powf(0.5 - delta);
                weights += gamma(next).powf(r);
                sum +=
                    gamma(next).powf(r) * (2.0 * outer * eta + (inner_slope_sq + 4.0 * outer_slope_sq) * gamma(next));
                next += 1.0;
            }
            let distance = 2.0 * size_sq / 0.25 * (gamma(0.0).powf(r - 1.0) + gamma(step).powf(r - 1.0));
            assert!((value * weights / (sum + distance) - 1.0).abs() < 1e-3, "δ = {delta}, r = {r}, step {step}");
        }
    }
    // In the end the first term leads, with the power 0.5 − δ.
    let method = json!({ "kind": "rbirg", "gamma0": 0.3, "eta0": 2, "delta": 0.45 });
    let line = bound(&results(&with_bound(problem, method, 100_000, 1)), 0, "inner").unwrap();
    let [(early, high), (late, low)] = [line[line.len() - 2], line[line.len() - 1]];
    assert!(((high / low).ln() / (late / early).ln() - 0.05).abs() < 0.02);
}

/// Without noise f* = 0.
#[test]
fn the_inner_objective_falls_at_least_at_the_theorems_rate() {
    let problems =
        [json!({ "kind": "deblur", "size": 8, "blur": 1, "noise": 0 }), json!({ "kind": "many_constraints" })];
    for (problem, delta, odds) in problems.iter().flat_map(|problem| [(problem, 0.1, 1.0), (problem, 0.4, 4.0)]) {
        let method = json!({ "kind": "rbirg", "gamma0": 1, "eta0": 0.5, "blocks": 4, "delta": delta, "odds": odds });
        let results = results(&with_bound(problem.clone(), method, 100_000, 2));
        let scaled = [1e3, 1e4, 1e5].map(|step| mean(&results, step)).map(|(step, f)| f * step.powf(0.5 - delta));
        assert!(scaled[0] > scaled[1] && scaled[1] > scaled[2], "{problem}: {scaled:?}");
    }
}

/// Each of many blocks is seldom drawn, so f falls slowly. Yet more blocks make the printed p_max smaller.
#[test]
fn the_bound_as_the_paper_prints_it_is_false() {
    let (unknowns, steps, gamma0, eta0) = (100_000.0, 1000, 0.01, 1e-6);
    let problem = json!({ "kind": "many_constraints", "unknowns": unknowns, "constraints": 20_000, "width": 1 });
    let method = json!({ "kind": "rbirg", "blocks": unknowns, "gamma0": gamma0, "eta0": eta0, "r": 0 });
    let results = results(&edited(&with_bound(problem, method, steps, 1), json!({ "view.x_log": true })));
    let constant = |name: &str| results.facts()["rbirg_bound"][name].as_f64().unwrap();
    let gamma = |k: usize| gamma0 / (k as f64 + 1.0).powf(0.525);
    let slopes = constant("inner_slope_sq") + eta0 * eta0 * constant("outer_slope_sq");
    let sum: f64 = (0..=steps).map(|k| 2.0 * constant("outer") * eta0 + slopes * gamma(k)).sum();
    let printed = (sum + 2.0 * constant("size_sq") / unknowns * (1.0 / gamma0 + 1.0 / gamma(steps))) / 1001.0;
    let (_, f) = mean(&results, 1000.0);
    assert!(f > 10.0 * printed, "{f} against {printed}");
    assert!(bound(&results, 0, "inner").unwrap().iter().all(|&(_, value)| value > f));
}

#[test]
fn a_bound_is_in_view_and_a_curve_without_one_is_told_why() {
    let preset = results(&edited(&lesson("rb-irg-rate"), json!({ "trials": 1, "max_iterations": 100 })));
    let figure =
        plot::curves(&preset, None, &CurveOptions { metric: "inner".into(), ..CurveOptions::default() }).unwrap();
    assert!(bound(&preset, 0, "inner").unwrap().iter().all(|&(_, value)| value <= figure.y.range[1]));
    assert!(bound_note(&preset).starts_with("Thin dashes") && bound(&preset, 0, "error").is_none());

    let blurred = json!({ "kind": "deblur", "size": 8 });
    let unbounded = json!({ "kind": "deblur", "size": 8, "bounded": false });
    for (problem, method, reason) in [
        (&blurred, json!({ "kind": "tikhonov" }), "is about RB-IRG"),
        (&blurred, json!({ "kind": "rbirg", "output": "last" }), "is about the weighted average"),
        (&unbounded, json!({ "kind": "rbirg" }), "needs a bounded X"),
    ] {
        let results = results(&with_bound(problem.clone(), method, 1, 1));
        assert!(!may_have_bound(results.scenario()) && bound(&results, 0, "inner").is_none());
        assert!(bound_note(&results).contains(reason), "{}", bound_note(&results));
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn the_mean_of_f_stays_below_the_bound(
        problem in select(vec![
            json!({ "kind": "constrained" }),
            json!({ "kind": "deblur", "size": 6, "blur": 1, "noise": 0.1 }),
            json!({ "kind": "many_constraints", "unknowns": 12, "constraints": 12, "width": 4 }),
        ]),
        (gamma0, eta0, odds) in (select(&[0.01, 0.3, 10.0]), select(&[1e-3, 1.0, 30.0]), select(&[1.0, 0.1, 30.0])),
        (blocks, delta, r, seed) in (1..7u64, 0.01..0.49, -3.0..0.99, 0..1000u64),
    ) {
        let method = json!({ "kind": "rbirg", "gamma0": gamma0, "eta0": eta0, "odds": odds, "blocks": blocks,
            "delta": delta, "r": r });
        let results = results(&edited(&with_bound(problem, method, 2000, 8), json!({ "seed": seed })));
        let mut compared = 0;
        for (step, most) in bound(&results, 0, "inner").unwrap() {
            let (measured_at, f) = mean(&results, step);
            compared += usize::from(measured_at == step);
            prop_assert!(measured_at != step || f <= most, "step {step}: {f} against {most}");
        }
        prop_assert!(compared >= 10);
    }
}
