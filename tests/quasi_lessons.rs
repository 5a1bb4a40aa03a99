//! The Quasi-convex view's scenarios: its lessons' claims, its limits and its frames.

mod common;

use std::time::Duration;

use bregman_lab::kernel::separable::SEPARABLES;
use bregman_lab::lab::{NoFiles, Scenario, Status, Trial};
use bregman_lab::linalg::distance_sq;
use common::{cases, edited, lesson, outcomes, refusal, results, run, scenario, tried};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

/// The first method's median of `metric`, as pairs of a step and a value.
fn curve(scenario: &Scenario, metric: &str) -> Vec<(f64, f64)> {
    let curve = results(scenario).curve(0, scenario.kind.metric(metric).unwrap()).clone();
    curve.steps.iter().copied().zip(curve.median.iter().copied()).collect()
}

fn only_falls(scenario: &Scenario) -> bool {
    let distances = curve(scenario, "bregman");
    distances.windows(2).all(|pair| pair[1].1 <= pair[0].1) && distances[distances.len() - 1].1 < 0.5 * distances[0].1
}

/// The least-squares slope.
fn slope(points: impl Iterator<Item = (f64, f64)>) -> f64 {
    let points: Vec<_> = points.collect();
    let mean = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
    points.iter().map(|(x, y)| (x - mean) * y).sum::<f64>()
        / points.iter().map(|(x, _)| (x - mean).powi(2)).sum::<f64>()
}

/// The a in error ≈ k^−a, from step 500 on.
fn power(scenario: &Scenario) -> f64 {
    -slope(curve(scenario, "error").into_iter().filter(|point| point.0 >= 500.0).map(|(k, error)| (k.ln(), error.ln())))
}

/// Whether the run converges, with as many digits gained a step in its second half as in its first.
fn is_linear(scenario: &Scenario) -> bool {
    let errors = curve(scenario, "error");
    let middle = 0.5 * errors[errors.len() - 1].0;
    let half =
        |late: bool| slope(errors.iter().filter(|point| (point.0 > middle) == late).map(|(k, error)| (*k, error.ln())));
    outcomes(scenario)[0].status == Status::Converged && (0.7..1.3).contains(&(half(true) / half(false)))
}

fn share_violated(scenario: &Scenario) -> f64 {
    outcomes(scenario)[0].metric("violated").unwrap()
}

#[test]
fn lesson_infinitely_many_constraints() {
    let name = "infinitely-many-constraints";
    assert!(only_falls(&lesson(name)) && only_falls(&tried(name, 0)) && only_falls(&tried(name, 2)));
    assert!(curve(&tried(name, 1), "bregman").windows(2).any(|pair| pair[1].1 > 1.2 * pair[0].1));
}

#[test]
fn lesson_linear_or_sublinear() {
    let name = "linear-or-sublinear";
    assert!(is_linear(&lesson(name)) && (share_violated(&lesson(name)) - 0.5).abs() < 0.05);
    let (round, sensors) = (tried(name, 0), tried(name, 1));
    assert!((power(&round) - 2.0).abs() < 0.25 && share_violated(&round) < 0.01, "{}", power(&round));
    assert!(
        (power(&sensors) - 1.0).abs() < 0.1 && (share_violated(&sensors) - 0.5).abs() < 0.05,
        "{}",
        power(&sensors)
    );
    assert!(!is_linear(&round) && !is_linear(&sensors) && is_linear(&tried(name, 2)));
}

#[test]
fn lesson_seven_kernels() {
    let name = "seven-kernels";
    let ranking = |scenario: &Scenario| {
        let mut outcomes = outcomes(scenario);
        outcomes.sort_by(|a, b| a.median_iterations.0.total_cmp(&b.median_iterations.0));
        outcomes.into_iter().map(|outcome| outcome.label).collect::<Vec<_>>()
    };
    let (low, high) = (ranking(&lesson(name)), ranking(&tried(name, 0)));
    assert_eq!([&low[0], &low[1], &low[6]], ["Energy", "Hellinger", "Burg"]);
    assert_eq!([&high[0], &high[6]], ["Energy", "Hellinger"]);
    // Burg's kernel, the first, does not converge within the limit, so it has no count to compare.
    let [singles, batches] = [lesson(name), tried(name, 1)].map(|scenario| outcomes(&scenario));
    assert_eq!((singles.len(), batches.len(), singles[0].status), (7, 7, Status::MaxIterations));
    for (single, batch) in singles.iter().zip(&batches).skip(1) {
        assert_eq!([single.status, batch.status], [Status::Converged; 2], "{}", single.label);
        let saving = single.median_iterations.0 / batch.median_iterations.0;
        assert!((1.5..3.5).contains(&saving), "{}: {saving}", single.label);
    }
    let same_p = outcomes(&edited(&lesson(name), json!({ "methods.*.p": 0.3, "max_iterations": 200, "trials": 1 })));
    assert!(distance_sq(&same_p[5].x, &same_p[6].x) < 1e-24 && distance_sq(&same_p[5].x, &same_p[3].x) > 1e-3);
}

#[test]
fn a_schedule_sets_each_stepsize_and_leaves_the_draws_alone() {
    let with = |method: Value| {
        let view = json!({ "plots": ["relaxation"] });
        let problem = json!({ "kind": "quasi", "size": 0 });
        scenario(json!({ "version": 1, "max_iterations": 40, "problem": problem, "methods": [method], "view": view }))
    };
    let varied = |schedule: &str, floor: f64| {
        with(json!({ "kind": "quasi_subgradient", "relaxation": 0.8, "schedule": schedule, "floor": floor }))
    };
    let steps =
        |schedule: &str| Vec::from_iter(curve(&varied(schedule, 0.25), "relaxation").into_iter().map(|point| point.1));
    assert_eq!(steps("constant"), [0.8; 40]);
    assert_eq!(steps("alternating")[..3], [0.8, 0.2, 0.8]);
    assert_eq!([0, 3, 15, 39].map(|step| steps("falling")[step]), [0.8, 0.4, 0.2, 0.2]);
    let drawn = steps("random");
    assert!(
        drawn.iter().all(|v| (0.2..=0.8).contains(v))
            && drawn.iter().any(|&v| v < 0.3)
            && drawn.iter().any(|&v| v > 0.7)
    );

    let end = |schedule: &str, floor: f64| outcomes(&varied(schedule, floor)).remove(0).x;
    assert_eq!(end("random", 1.0), end("constant", 0.25));
    assert_ne!(end("random", 0.25), end("constant", 0.25));
    assert!(varied("falling", 0.0).descriptions()[0].caveats[0].contains("stay above"));
}

#[test]
fn the_presets_show_what_they_say() {
    assert!(only_falls(&lesson("quasi-lemma-4-1")) && only_falls(&tried("quasi-lemma-4-1", 0)));

    let finite = lesson("quasi-theorem-4-2");
    assert!(outcomes(&finite).iter().all(|outcome| outcome.status == Status::Converged));
    assert_eq!(results(&finite).step_length(0, "passes"), 1.0 / 16.0);
    assert_eq!(outcomes(&tried("quasi-theorem-4-2", 0))[0].status, Status::MaxIterations);

    let steps =
        |scenario: &Scenario| Vec::from_iter(outcomes(scenario).iter().map(|outcome| outcome.median_iterations.0));
    let (powers, markets) = (steps(&lesson("quasi-assumption-3-1")), steps(&tried("quasi-assumption-3-1", 0)));
    assert!(10.0 * powers[0] < powers[1] && markets[0] < markets[1], "{powers:?} {markets:?}");
}

#[test]
fn limits_are_refused_by_name_and_a_feasible_start_is_explained() {
    let with = |problem: Value| json!({ "version": 1, "problem": problem });
    assert!(refusal(with(json!({ "kind": "quasi", "dimension": 501 }))).starts_with("problem.dimension: must be"));
    assert!(refusal(with(json!({ "kind": "quasi", "start_x": 1 }))).starts_with("problem.start_x: must be"));
    assert!(refusal(with(json!({ "kind": "quasi", "count": 0 }))).starts_with("problem.count: must be"));
    let inside = run(with(json!({ "kind": "quasi", "size": 0.4, "start_x": 0.45, "start_y": 0.45 })));
    assert!(inside[0].notes[0].contains("already meets"));
}

#[test]
fn leaving_the_plane_shrinks_the_set_and_lengthens_a_short_run() {
    let change = lesson("infinitely-many-constraints").edit(&json!({ "problem.dimension": 10 })).unwrap();
    assert!(change.notes[0].contains("step limit") && change.scenario.problem.real("size") == 0.0);
    assert!(outcomes(&change.scenario)[0].median_error.unwrap() < 1e-10);
}

#[test]
fn the_picture_replays_exactly_and_stays_small() {
    let wild = json!([{ "kind": "quasi_subgradient", "relaxation": 10, "batch": 2 }]);
    let frame = |limit: usize| {
        let problem = json!({ "kind": "quasi", "size": 0 });
        let scenario = scenario(json!({ "version": 1, "max_iterations": limit, "problem": problem, "methods": wild }));
        let mut trial = Trial::new(&scenario, 0, Trial::instance(&scenario, 0, &NoFiles).unwrap(), true).unwrap();
        trial.advance(Duration::from_secs(60));
        trial.frame(0, 9001, Duration::from_secs(60)).1
    };
    let last = frame(9001);
    assert_eq!(last, frame(12_000));
    assert!(last.arrays.iter().all(|(_, values)| values.len() < 2100));
    assert!(last.array("path").unwrap().ends_with(last.array("x").unwrap()));
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn no_setting_leaves_the_box_or_gives_nan(
        (family, dimension) in (select(&["ellipsoid", "sensors", "efficiency", "powers"]), select(&[2, 3, 9])),
        (count, order, holder) in (select(vec![json!("infinite"), json!(1), json!(7)]), select(&[0.1, 1.0]), select(&["shared", "own"])),
        (schedule, floor) in (select(&["constant", "random", "alternating", "falling"]), select(&[0.0, 1.0])),
        (size, centre, aspect) in (select(&[0.0, 1e-300, 1e-16, 0.4]), select(&[0.02, 0.5, 0.98]), select(&[1.0, 1e3])),
        (start, p, relaxation) in (select(&[0.01, 0.5, 0.99]), select(&[0.01, 0.99]), select(&[1e-6, 1.0, 1e6])),
    ) {
        let problem = json!({ "kind": "quasi", "family": family, "dimension": dimension, "size": size, "centre": centre,
            "aspect": aspect, "start_x": start, "start_y": start, "count": count, "order": order });
        let method = |kernel: &str| json!({ "kind": "quasi_subgradient", "kernel": kernel, "p": p, "relaxation": relaxation,
            "schedule": schedule, "floor": floor, "holder": holder });
        let methods: Vec<Value> = SEPARABLES.iter().map(|entry| method(entry.name)).collect();
        for outcome in run(json!({ "version": 1, "max_iterations": 100, "tolerance": 0, "problem": problem, "methods": methods })) {
            prop_assert!(outcome.x.iter().all(|value| (0.01..=0.99).contains(value)), "{}", outcome.label);
            prop_assert!(outcome.metrics.values().all(|value| value.as_f64().is_some_and(|value| value >= 0.0)), "{:?}", outcome.metrics);
        }
    }
}
