//! Cut-and-project: both methods against independent solvers, the theorems, and the lessons.

mod common;

use std::sync::Arc;

use bregman_lab::chapters::cut_project::{DualGradient, Linearized, Noise, Noisy, Reference, Rule};
use bregman_lab::lab::{Outcome, Scenario, Status};
use bregman_lab::linalg::{Dense, distance_sq, norm};
use bregman_lab::random::Random;
use bregman_lab::set::Ball;
use bregman_lab::solvers::sbbp::stepsize::Exact;
use bregman_lab::solvers::{Method, Progress};
use common::{cases, edited, lesson, outcomes, refusal, results, run, scenario, tried};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

const MODELS: [&str; 4] = ["none", "gaussian", "uniform", "impulsive"];

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

/// The problems of `scripts/cut_project_optima.py`, each with what was stored about it.
fn stored() -> Vec<(Arc<Reference>, Value)> {
    let file: Value = serde_json::from_str(include_str!("fixtures/cut-project-optima.json")).unwrap();
    let read = |case: &Value| {
        let (b, x) = (numbers(&case["b"]), numbers(&case["x"]));
        let ball = Ball::named(case["ball"].as_str().unwrap(), case["radius"].as_f64().unwrap());
        let a = Dense::new(b.len(), x.len(), numbers(&file["a"]));
        let problem = Noisy::new(a.into(), b, ball.unwrap_or(Ball::L2(0.0)), file["lambda"].as_f64().unwrap());
        let mut case = case.clone();
        case["steps"] = file["steps"].clone();
        (Arc::new(Reference::new(problem, &x)), case)
    };
    let cases: Vec<_> = file["cases"].as_array().unwrap().iter().map(read).collect();
    assert_eq!(cases.len(), 4);
    cases
}

fn metric(outcome: &Outcome, name: &str) -> f64 {
    outcome.metric(name).unwrap_or_else(|| panic!("{} has no {name}", outcome.label))
}

fn each<const N: usize>(scenario: &Scenario) -> [Outcome; N] {
    outcomes(scenario).try_into().unwrap()
}

#[test]
fn the_dual_method_reaches_the_convex_solvers_optimum_for_each_ball() {
    for (gauges, case) in stored() {
        let least = case["psi"].as_f64().unwrap();
        for restarts in [false, true] {
            let mut method = DualGradient::new(gauges.clone(), restarts);
            for _ in 0..100_000 {
                if method.verdict(1e-10, true) == Progress::Continue {
                    method.step();
                }
            }
            let [error, psi, residual] = ["error", "psi", "residual"].map(|name| method.measure(name).unwrap());
            let report = format!("{}: error {error:e}, ψ {psi} against {least}", case["ball"]);
            assert!(error < 1e-5 && (psi / least - 1.0).abs() < 1e-8 && residual < 1e-9, "{report}");
        }
        assert!((gauges.optimum().unwrap() / least - 1.0).abs() < 1e-9, "{}", case["ball"]);
    }
}

#[test]
fn each_stepsize_follows_numpy_for_each_ball() {
    for (gauges, case) in stored() {
        for (name, rule) in
            [("constant", Rule::Constant), ("dynamic", Rule::Dynamic), ("exact", Rule::Exact(Exact::Smooth))]
        {
            let mut method = Linearized::new(gauges.clone(), rule);
            (0..case["steps"].as_u64().unwrap()).for_each(|_| method.step());
            let expected = numbers(&case[name]);
            assert!(distance_sq(method.x(), &expected).sqrt() < 1e-9 * norm(&expected), "{name}, {}", case["ball"]);
        }
    }
}

#[test]
fn noise_has_its_length_and_its_shape() {
    let kurtosis = |noise: Noise| {
        let error = noise.draw(20_000, 3.0, &mut Random::new(1));
        assert!((norm(&error) - 3.0).abs() < 1e-12);
        error.iter().map(|value| value.powi(4)).sum::<f64>() * 20_000.0 / 81.0
    };
    assert!((kurtosis(Noise::Gaussian) - 3.0).abs() < 0.15);
    assert!((kurtosis(Noise::Uniform) - 1.8).abs() < 0.05);
    assert!((kurtosis(Noise::Impulsive(0.05)) - 20.0).abs() < 1e-9);
}

#[test]
fn the_ball_follows_the_noise_until_it_is_chosen() {
    let start = scenario(json!({ "version": 1, "problem": { "kind": "noisy" } }));
    let ball = |from: &Scenario, model: &str| {
        edited(from, json!({ "problem.noise_model": model })).problem.get("ball").clone()
    };
    assert_eq!(MODELS.map(|model| ball(&start, model)), ["point", "l2", "linf", "l1"]);
    assert_eq!(ball(&edited(&start, json!({ "problem.ball": "l1" })), "uniform"), "l1");
}

#[test]
fn a_huge_matrix_is_refused_and_hopeless_problems_are_explained() {
    let huge = json!({ "version": 1, "problem": { "kind": "noisy", "rows": 100_000, "cols": 100_000 } });
    assert!(refusal(huge).starts_with("problem.rows: 100000 rows × 100000 cols"));

    let tall = json!({ "kind": "noisy", "noise_model": "gaussian", "radius": 0.2, "rows": 40, "cols": 10 });
    let summary = results(&scenario(json!({ "version": 1, "problem": tall, "view": { "plots": ["gap"] } }))).summary();
    assert!(summary.notes[0].contains("may be no x"));
    assert!(summary.methods[0].notes[0].contains("gap is unknown"));

    let wide = run(json!({ "version": 1, "problem": { "kind": "noisy", "noise_model": "gaussian", "radius": 100 } }));
    assert!(wide.iter().all(|outcome| outcome.notes[0].contains("already solves")));
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn no_setting_gives_nan_and_the_exact_step_is_at_least_the_constant_one(
        seed in 0..1000u64,
        (rows, cols, sparsity) in (1..20u64, 1..20u64, 0..8u64),
        (model, ball) in (select(&MODELS), select(&["point", "l2", "linf", "l1"])),
        (noise, radius, lambda) in (select(&[0.0, 0.05, 1e3]), select(&[0.0, 0.5, 1.0, 3.0]), select(&[0.0, 1.0, 1e9])),
    ) {
        let problem = json!({ "kind": "noisy", "rows": rows, "cols": cols, "sparsity": sparsity,
            "noise_model": model, "ball": ball, "noise": noise, "radius": radius, "lambda": lambda });
        let scenario = scenario(json!({ "version": 1, "seed": seed, "max_iterations": 100, "problem": problem }));
        let results = results(&scenario);
        for outcome in results.summary().methods {
            prop_assert!(outcome.x.iter().all(|value| value.is_finite()), "{}", outcome.label);
            prop_assert!(outcome.median_error.is_some() && outcome.median_residual.is_some(), "{}", outcome.label);
        }
        let exact_steps = results.curve(3, scenario.kind.metric("stepsize").unwrap());
        prop_assert!(exact_steps.median.iter().all(|&t| t >= 1.0 - 1e-9), "{:?}", exact_steps.median);
    }
}

#[test]
fn without_noise_the_exact_step_reaches_rounding_error() {
    let changes = json!({ "tolerance": 0, "methods": [{ "kind": "linearized_bregman" }] });
    let [exact] = each(&edited(&lesson("cut-then-project"), changes));
    assert!(metric(&exact, "error") < 1e-14);
}

#[test]
fn lesson_cut_then_project() {
    let scenario = lesson("cut-then-project");
    let results = results(&scenario);
    let [constant, dynamic, exact] = results.summary().methods.try_into().unwrap();
    assert!(exact.status == Status::Converged && exact.median_iterations.0 < 1000.0);
    assert!((3e-3..3e-2).contains(&metric(&constant, "error")));
    assert!((1e-5..metric(&constant, "error")).contains(&metric(&dynamic, "error")));
    let steps = results.curve(2, scenario.kind.metric("stepsize").unwrap());
    assert!(steps.low.iter().all(|&t| t >= 1.0) && steps.median.iter().all(|&t| t > 3.0));

    for outcome in outcomes(&tried("cut-then-project", 0)) {
        assert!(outcome.status == Status::Converged && outcome.median_iterations.0 < 500.0);
        assert!(metric(&outcome, "error") > 0.5 && metric(&outcome, "nonzeros") == 600.0);
    }
    let [dual, exact] = each(&tried("cut-then-project", 1));
    assert!(dual.status == Status::Converged && exact.median_iterations < dual.median_iterations);
}

#[test]
fn lesson_feasible_is_not_optimal() {
    let name = "feasible-is-not-optimal";
    let [dual, exact] = each(&lesson(name));
    assert!(metric(&dual, "residual") < 1e-9 && metric(&dual, "gap") < 1e-8);
    assert!(metric(&exact, "error") < metric(&dual, "error") && exact.notes[0].contains("above the least"));
    assert!(metric(&exact, "residual") < 1e-13 && (0.025..0.035).contains(&metric(&exact, "gap")));
    assert!(metric(&exact, "psi") > metric(&dual, "psi"));

    assert!(outcomes(&tried(name, 0)).iter().all(|outcome| metric(outcome, "gap") < 1e-8));
    assert!((0.08..0.12).contains(&metric(&outcomes(&tried(name, 1))[1], "gap")));
    let [dual, exact] = each(&tried(name, 2));
    assert!(metric(&dual, "gap") < 1e-4 && metric(&exact, "gap") > 0.02 && metric(&exact, "residual") < 1e-9);
}

#[test]
fn lesson_a_ball_for_each_noise() {
    let name = "a-ball-for-each-noise";
    let errors = |scenario: Scenario| each::<2>(&scenario).map(|outcome| metric(&outcome, "error"));
    assert!(errors(lesson(name)).iter().all(|&error| error < 1e-8));
    assert!(errors(tried(name, 0)).iter().all(|&error| error > 0.1));
    assert!(errors(tried(name, 1)).iter().all(|&error| error > 0.01));
}
