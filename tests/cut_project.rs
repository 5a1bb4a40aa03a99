//! Cut-and-project: both methods against independent solvers, the theorems, and the lessons.

mod common;

use std::sync::Arc;

use bregman_lab::chapters::cut_project::{DualGradient, Linearized, Noise, Noisy, Reference, Rule};
use bregman_lab::formats::FileStore;
use bregman_lab::lab::{Scenario, Status, Trial};
use bregman_lab::linalg::{Dense, distance_sq, norm};
use bregman_lab::random::Random;
use bregman_lab::set::Ball;
use bregman_lab::solvers::sbbp::stepsize::Exact;
use bregman_lab::solvers::{Method, Progress};
use common::{cases, each, edited, lesson, metric, numbers, outcomes, refusal, results, run, scenario, tried};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

const MODELS: [&str; 4] = ["none", "gaussian", "uniform", "impulsive"];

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

#[test]
fn the_dual_method_reaches_the_convex_solvers_optimum_for_each_ball() {
    for (reference, case) in stored() {
        let least = case["psi"].as_f64().unwrap();
        let starts = [DualGradient::new, DualGradient::backtracking];
        for (start, restarts) in starts.into_iter().flat_map(|start| [(start, false), (start, true)]) {
            let mut method = start(reference.clone(), restarts);
            for _ in 0..100_000 {
                if method.verdict(1e-10, true) == Progress::Continue {
                    method.step();
                }
            }
            let [error, psi, residual] = ["error", "psi", "residual"].map(|name| method.measure(name).unwrap());
            let report = format!("{}: error {error:e}, ψ {psi} against {least}", case["ball"]);
            assert!(error < 1e-5 && (psi / least - 1.0).abs() < 1e-8 && residual < 1e-9, "{report}");
        }
        assert!((reference.optimum().unwrap() / least - 1.0).abs() < 1e-9, "{}", case["ball"]);
    }
}

#[test]
fn each_stepsize_and_backtracking_follow_numpy_for_each_ball() {
    for (reference, case) in stored() {
        let linearized = |rule| Box::new(Linearized::new(reference.clone(), rule));
        let methods: [(&str, Box<dyn Method>); 4] = [
            ("constant", linearized(Rule::Constant)),
            ("dynamic", linearized(Rule::Dynamic)),
            ("exact", linearized(Rule::Exact(Exact::Smooth))),
            ("backtracking", Box::new(DualGradient::backtracking(reference.clone(), false))),
        ];
        for (name, mut method) in methods {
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
fn absolute_noise_and_measures_are_in_the_datas_own_units() {
    // With no signal b is the noise, and at x = 0 the distance to Q = {b} is its length.
    for (model, mean_square) in [("gaussian", 9.0), ("uniform", 3.0), ("impulsive", 0.45)] {
        let problem = json!({ "kind": "noisy", "rows": 4000, "cols": 1, "sparsity": 0, "ball": "point",
            "noise_model": model, "noise": 3, "relative": false });
        let view = json!({ "plots": ["absolute_residual"] });
        let outcomes: [_; 4] =
            each(&scenario(json!({ "version": 1, "max_iterations": 0, "problem": problem, "view": view })));
        for outcome in outcomes {
            assert!(
                (metric(&outcome, "absolute_residual").powi(2) / 4000.0 / mean_square - 1.0).abs() < 0.07,
                "{model}"
            );
        }
    }
    let early = edited(&lesson("cut-and-project-fig-1"), json!({ "trials": 1, "max_iterations": 50 }));
    let scene = Trial::instance(&early, 0, &FileStore::default()).unwrap().scene(&early);
    for outcome in each::<4>(&early) {
        let distance = distance_sq(&outcome.x, scene.array("truth").unwrap()).sqrt();
        assert!((metric(&outcome, "absolute_error") / distance - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_signal_is_kept_if_the_dual_method_recovers_it_and_is_otherwise_replaced_by_one_that_it_does() {
    let (mut kept, mut replaced) = (0, 0);
    for seed in 1..=40 {
        let [plain, proved] = [false, true].map(|recoverable| {
            let problem = json!({ "kind": "noisy", "rows": 20, "cols": 50, "sparsity": 7, "recoverable": recoverable });
            let methods = json!([{ "kind": "fdpg", "restart": true }]);
            run(json!({ "version": 1, "seed": seed, "max_iterations": 100_000, "problem": problem, "methods": methods }))
                .remove(0)
        });
        assert!(metric(&proved, "error") < 1e-7, "seed {seed}");
        if plain.x == proved.x {
            kept += 1;
        } else if metric(&plain, "error") > 1e-5 {
            replaced += 1;
        }
    }
    // The search may miss a certificate that has less than 1% to spare.
    assert!(kept >= 10 && replaced >= 10 && kept + replaced >= 38, "{kept} kept, {replaced} replaced");
}

#[test]
fn a_signal_that_cannot_be_made_recoverable_is_refused() {
    let problem = |fields: Value| {
        let mut problem = json!({ "kind": "noisy", "rows": 20, "cols": 50, "sparsity": 3, "recoverable": true });
        problem.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        json!({ "version": 1, "max_iterations": 1, "problem": problem })
    };
    for fields in [json!({ "sparsity": 20 }), json!({ "signal": "positive" }), json!({ "lambda": 0 })] {
        assert!(refusal(problem(fields)).starts_with("problem.recoverable: none of 20 signals"));
    }
    assert!(refusal(problem(json!({ "rows": 4000, "cols": 5000 }))).starts_with("problem.rows: must be at most 1414"));
    for fields in [json!({ "sparsity": 0 }), json!({ "rows": 50, "signal": "positive", "lambda": 0 })] {
        assert_eq!(run(problem(fields)).len(), 4);
    }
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
        let results = results(&edited(&scenario, json!({ "methods.0.backtracking": seed % 2 == 0 })));
        for outcome in results.summary().methods {
            prop_assert!(outcome.x.iter().all(|value| value.is_finite()), "{}", outcome.label);
            prop_assert!(outcome.median_error.is_some() && outcome.median_residual.is_some(), "{}", outcome.label);
        }
        let exact_steps = results.curve(3, scenario.kind.metric("stepsize").unwrap());
        prop_assert!(results.traces(3)[0].steps == 0 || !exact_steps.median.is_empty());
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

#[test]
fn the_presets_show_what_their_captions_say() {
    let errors = |name: &str, mut changes: Value| {
        changes["trials"] = json!(3);
        Vec::from_iter(outcomes(&edited(&lesson(name), changes)).iter().map(|own| metric(own, "absolute_error")))
    };
    for name in ["cut-and-project-fig-1", "cut-and-project-fig-3", "cut-and-project-fig-5"] {
        let [dual, constant, dynamic, exact] = errors(name, json!({ "max_iterations": 300 })).try_into().unwrap();
        assert!(exact < dynamic && dynamic < constant, "{name}: {exact}, {dynamic}, {constant}");
        // Without noise both reach the signal.
        assert!(name.ends_with('1') || exact < dual, "{name}: {exact} against {dual}");
    }
    let [backtracking, fixed, _] = each(&edited(&lesson("cut-and-project-fig-2"), json!({ "trials": 3 })));
    assert!(backtracking.status == Status::Converged && metric(&backtracking, "stepsize") > 1.0);
    assert!(2.0 * backtracking.median_iterations.0 < fixed.median_iterations.0);

    let [small, large] = [0.1, 1.0].map(|radius| errors("cut-and-project-fig-4", json!({ "problem.radius": radius })));
    assert!(small[0] < large[0] && small[1] < large[1] && small[2] > large[2], "{small:?} against {large:?}");
}
