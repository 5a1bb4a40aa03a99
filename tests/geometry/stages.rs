//! The drawn paths and the staged step are true of the run.

use bregman_lab::chapters::geometry::PATH_STEPS;
use bregman_lab::experiment::chapter::geometry::Landing;
use bregman_lab::lab::Scenario;
use bregman_lab::linalg::Vector;
use bregman_lab::settings::Choices;
use bregman_lab::solvers::sbbp::sampling::Sampling;
use bregman_lab::solvers::sbbp::stepsize::StepRule;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::brute::{self, drawings};
use crate::common::{cases, edited, outcomes, scenario};
use crate::{KERNELS, WINDOW, assert_near, disc, drawing, line, path, plane, points, sketch};

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn the_cut_separates_and_the_ball_touches_it_at_the_new_point(sets in drawings(3), k in 0..3usize) {
        for kernel in KERNELS {
            let scenario = plane(sets.clone(), [3.5, 0.75], json!({ "kernel": kernel, "step": "exact" }));
            let sketch = sketch(&scenario);
            let stage = sketch.stage(0, k);
            let Some(cut) = stage.cut else { continue };
            let x = Vector::from(&stage.from.x[..]);
            prop_assert!(cut.excess(x).norm() > 0.0);
            for (&set, &foot) in stage.block.iter().zip(&stage.feet) {
                prop_assert!(brute::distance(&sets[set], foot) < 1e-9 * (1.0 + x.norm()));
                prop_assert!(((foot - x).norm() - brute::distance(&sets[set], x)).abs() < 1e-9 * (1.0 + x.norm()));
            }
            let feasible = drawing(&scenario).plane.feasible().outline(WINDOW);
            prop_assert!(feasible.iter().all(|&point| cut.excess(point).norm() < 1e-7));

            let Some((_, touch)) = stage.touch.filter(|_| x.norm() < 10.0) else { continue };
            prop_assert_eq!(stage.landing, Landing::Projection);
            prop_assert!((touch - stage.to.x[..].into()).norm() < 1e-7 * (1.0 + touch.norm()));
            if touch.norm() < 10.0 {
                // The whole ball stays on x's side of the cut, and half a ball does not reach it.
                let depth = |growth: f64| {
                    let ball = points(&sketch.staged(0, k, WINDOW, growth), "ball");
                    ball.iter().map(|&point| stage.mean.unit().dot(touch - point)).fold(f64::MIN, f64::max)
                };
                prop_assert!(depth(1.0).abs() < 2e-3, "{kernel}: {}", depth(1.0));
                prop_assert!((touch - x).norm() < 0.1 || depth(0.5) < 0.0);
            }
        }
    }
}

#[test]
fn the_ball_is_a_level_set_of_the_bregman_distance() {
    for kernel in ["energy", "sparse", "entropy"] {
        let sketch = sketch(&plane([line(1.0, 0.2, 100.0)], [2.0, 0.9], json!({ "kernel": kernel })));
        let distance = |point: Vector| brute::bregman(kernel, point, Vector(2.0, 0.9));
        let radius = distance(sketch.stage(0, 0).touch.unwrap().1);
        let ball = points(&sketch.staged(0, 0, WINDOW, 1.0), "ball");
        assert!(
            ball.len() > 300 && ball.iter().all(|&point| (distance(point) / radius - 1.0).abs() < 5e-3),
            "{kernel}"
        );
    }
}

/// Two lines, taken in turn by a method that differs from Kaczmarz's by `changes`.
fn kaczmarz(changes: Value) -> Scenario {
    let mut method = json!({ "kernel": "energy", "step": "exact", "block": 1, "sampling": "cyclic" });
    method.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    plane([line(2.0, 1.0, 0.0), line(2.0, 1.0, 40.0)], [-2.0, 3.0], method)
}

#[test]
fn a_step_that_is_no_projection_is_not_called_one() {
    let expected = [
        (json!({}), Landing::Projection),
        (json!({ "step": "adaptive" }), Landing::Projection),
        (json!({ "step": "decmsps" }), Landing::Short),
        (json!({ "step": "adasps" }), Landing::Short),
        (json!({ "step": "constant", "t": 1.5 }), Landing::Beyond),
        (json!({ "relaxation": 0.5 }), Landing::Short),
        (json!({ "relaxation": 1.5 }), Landing::Beyond),
        (json!({ "step": "saga" }), Landing::Aside),
        (json!({ "momentum": 0.5 }), Landing::Aside),
        (json!({ "lower": 0 }), Landing::Projection),
        (json!({ "lower": 0.5 }), Landing::Aside),
    ];
    for (changes, landing) in expected {
        assert_eq!(sketch(&kaczmarz(changes.clone())).stage(0, 1).landing, landing, "{changes}");
    }
    // The second projection happens to respect the first cut. The third would undo the second.
    let remembering = sketch(&kaczmarz(json!({ "memory": 1 })));
    assert_eq!([1, 2].map(|k| remembering.stage(0, k).landing), [Landing::Projection, Landing::Aside]);
    let first = |sets: Value, kernel: &str| sketch(&plane(sets, [1.0, 1.0], json!({ "kernel": kernel }))).stage(0, 0);
    assert_eq!(first(json!([disc(0.0, 0.0, 5.0)]), "energy").landing, Landing::Still);
    assert_eq!(first(json!([line(0.0, -1.0, 0.0)]), "entropy").landing, Landing::Bounded);
    assert!(first(json!([line(0.0, 0.0, 0.0), line(0.0, 2.0, 0.0)]), "energy").cut.is_none());
}

#[test]
fn every_method_runs_and_its_path_ends_where_the_run_does() {
    let mut variants: Vec<Value> = StepRule::ALL.iter().map(|entry| json!({ "step": entry.name() })).collect();
    variants.extend(Sampling::ALL.iter().map(|entry| json!({ "sampling": entry.name(), "block": "optimal" })));
    variants.extend([
        json!({ "momentum": 0.9, "relaxation": 2 }),
        json!({ "step": "exact", "memory": 4 }),
        json!({ "lower": 0.2, "upper": 2, "output": "average" }),
        json!({ "stop": "discrepancy", "scaling": "given" }),
        json!({ "step": "constant", "t": 1000 }),
    ]);
    let opening = scenario(json!({ "version": 1, "problem": { "kind": "plane" } })).problem.get("sets").clone();
    let apart = json!([disc(-2.0, 1.0, 0.0), line(0.0, 3.0, 20.0), line(0.0, -1.0, 200.0)]);
    for sets in [opening, apart, json!([])] {
        for (kernel, mut method) in
            KERNELS.iter().flat_map(|kernel| variants.iter().map(move |one| (kernel, one.clone())))
        {
            method["kernel"] = json!(kernel);
            let scenario = edited(&plane(sets.clone(), [-2.5, 0.5], method.clone()), json!({ "max_iterations": 60 }));
            let (outcome, path) = (&outcomes(&scenario)[0], path(&scenario, 0));
            assert!(outcome.median_error.is_some_and(f64::is_finite), "{method} on {sets}");
            assert_eq!((path.len() - 1) as f64, outcome.median_iterations.0, "{method} on {sets}");
            assert_eq!(path[path.len() - 1].array(), outcome.x[..], "{method} on {sets}");
            for (k, pair) in path.windows(2).enumerate().take(4) {
                let stage = sketch(&scenario).stage(0, k);
                assert_eq!([&stage.from.x[..], &stage.to.x[..]].map(Vector::from), pair);
                if stage.landing == Landing::Projection {
                    assert_near(stage.touch.unwrap().1, pair[1].array(), 1e-5 * (1.0 + pair[1].norm()));
                }
            }
        }
    }
}

#[test]
fn a_long_run_is_drawn_only_in_part() {
    let long = edited(&kaczmarz(json!({})), json!({ "max_iterations": 100_000_000, "tolerance": 0 }));
    let path = sketch(&long).path(0);
    assert_eq!((points(&path, "x").len(), &path.facts["complete"]), (PATH_STEPS + 1, &json!(false)));
}
