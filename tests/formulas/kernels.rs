//! What is derived from a typed θ.

use std::sync::Arc;

use bregman_lab::experiment::chapter::sbbp;
use bregman_lab::kernel::{Domain, Kernel, Point};
use bregman_lab::lab::Status;
use bregman_lab::problem::{Linear, Relation, generate};
use bregman_lab::random::Random;
use bregman_lab::settings::Table;
use bregman_lab::solvers::sbbp::SbbpSettings;
use bregman_lab::{System, lab};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{refusal, run, scenario};
use crate::language::random_expression;
use crate::race;

fn method(formula: &str, domain: Value) -> Value {
    json!({ "kind": "sbbp", "kernel": "formula", "kernel_formula": formula, "domain": domain })
}

fn with_kernel<T>(formula: &str, domain: Value, work: impl FnOnce(&dyn Kernel) -> T) -> T {
    let scenario = scenario(race(json!([method(formula, domain)]), 0));
    let problem =
        Arc::new(Linear::new(generate::gaussian(1, 1, &mut Random::new(0)).into(), &[0.0], &[Relation::Equal]));
    work(sbbp::solver(problem, &scenario.methods[0], Random::new(0)).kernel())
}

fn caveats(formula: &str) -> String {
    scenario(race(json!([method(formula, Value::Null)]), 0)).descriptions()[0].caveats.join(" ")
}

#[test]
fn derivatives_agree_with_finite_differences_on_random_formulas() {
    let compared: usize = (0..400)
        .into_par_iter()
        .map(|seed| {
            let mut random = Random::new(seed);
            // The square keeps θ convex, so that the kernel does not mend its curvature.
            let formula = format!("{} + 500x^2", random_expression(&mut random, 3));
            if lab::Scenario::from_value(race(json!([method(&formula, json!([0.2, 1.5]))]), 0)).is_err() {
                return 0;
            }
            with_kernel(&formula, json!([0.2, 1.5]), |kernel| {
                let is_compared = |_: &usize| {
                    let x = random.uniform(0.3, 1.4);
                    let differences = |h: f64| {
                        let [below, at, above] = [x - h, x, x + h].map(|x| kernel.value(&[x]));
                        [(above - below) / (2.0 * h), (above - 2.0 * at + below) / (h * h)]
                    };
                    let (coarse, fine) = (differences(1e-3), differences(2e-4));
                    // Beside a kink or a pole, differences do not even agree with each other.
                    let is_smooth = (0..2).all(|order| (coarse[order] - fine[order]).abs() < 1e-3) && fine[1] > 0.0;
                    let derived = [kernel.dual(x), 1.0 / kernel.inverse_modulus(&[x])];
                    assert!(
                        !is_smooth || (0..2).all(|order| (derived[order] - fine[order]).abs() < 1e-3),
                        "{formula} at {x}: {derived:?}, not {fine:?}"
                    );
                    is_smooth
                };
                (0..10).filter(is_compared).count()
            })
        })
        .sum();
    assert!(compared > 2500, "{compared}");
}

const CONVEX: [&str; 10] = [
    "x^4",
    "|x|^1.5",
    "cosh x",
    "exp x",
    "sqrt(1 + x^2)",
    "log(1 + e^x)",
    "1/x",
    "sin x + x^2",
    "max(x, 0)^2 + x^2/10",
    "x log x + |x - 1|",
];

#[test]
fn the_mirror_map_inverts_the_slope_from_any_first_guess() {
    for formula in CONVEX {
        with_kernel(formula, Value::Null, |kernel| {
            let places = [1e-6, 0.01, 0.7, 1.0, 3.0, 9.0];
            for (from, to) in places.into_iter().flat_map(|from| places.map(|to| (from, to))) {
                let mut point = Point::from_primal(kernel, &[from]);
                point.z[0] = kernel.dual(to);
                kernel.mirror_step(0.0, &[0.0], &mut point);
                assert!(
                    (point.x[0] - to).abs() < 1e-9 * to.max(1e-3),
                    "{formula} from {from} gives {} for {to}",
                    point.x[0]
                );
            }
        });
    }
}

#[test]
fn convex_kernels_converge_and_get_no_warning() {
    CONVEX.par_iter().for_each(|formula| {
        let methods = ["adaptive", "exact", "decmsps"].map(
            |step| json!({ "kind": "sbbp", "kernel": "formula", "kernel_formula": formula, "step": step, "c": 0.5 }),
        );
        let mut document = race(json!(methods), 100_000);
        document["tolerance"] = json!(1e-6);
        assert!(run(document).iter().all(|outcome| outcome.status == Status::Converged), "{formula}");
        assert!(!caveats(formula).contains("θ is"), "{formula}: {}", caveats(formula));
    });
}

#[test]
fn the_domain_is_where_the_formula_is_defined_and_the_start_its_minimiser() {
    let cases = [
        ("(x - 2)^2", Value::Null, Domain::EVERYWHERE, 2.0),
        ("exp(x^2)", Value::Null, Domain::EVERYWHERE, 0.0),
        ("exp x", Value::Null, Domain::EVERYWHERE, 1.0),
        ("x log x - x", Value::Null, Domain::ORTHANT, 1.0),
        ("-log x", json!([-5, null]), Domain::ORTHANT, 1.0),
        ("-sqrt(4 - x^2)", Value::Null, Domain::between(-2.0, 2.0), 0.0),
        ("-log(x - 3)", Value::Null, Domain::between(3.0, f64::INFINITY), 4.0),
        ("x^2", json!([0.5, 7]), Domain::between(0.5, 7.0), 0.5),
    ];
    for (formula, given, domain, start) in cases {
        with_kernel(formula, given, |kernel| {
            assert_eq!(kernel.domain(), domain, "{formula}");
            assert!((Point::start(kernel, 1).x[0] - start).abs() < 1e-12, "{formula}");
        });
    }
}

#[test]
fn an_edge_that_can_be_reached_holds_the_point_as_a_constraint_does() {
    // The shortest solution of x₁ − x₂ = 1 is (½, −½), and the shortest with x ≥ 0 is (1, 0).
    let settings = SbbpSettings::parse(json!({ "kernel": "formula", "domain": [0, null], "step": "exact" })).unwrap();
    assert_eq!(
        System::new(&[[1.0, -1.0]], &[1.0])
            .unwrap()
            .solve_with(&settings)
            .unwrap()
            .x
            .iter()
            .map(|x| (1e9 * x).round())
            .collect::<Vec<_>>(),
        [1e9, 0.0]
    );
}

#[test]
fn it_says_where_the_function_is_not_strictly_convex() {
    let cases = [
        ("x^4 - 6x^2", "θ is not convex from about x = −1 to 1"),
        ("x^2 - |x|", "θ is not convex at about x = 0"),
        ("x^3", "θ is not convex below about x = 0"),
        ("max(|x| - 1, 0)^2", "θ is straight, so not strictly convex, from about x = −0.93 to 0.93"),
        ("if(x < 2, x^2, 4x - 4)", "θ is straight, so not strictly convex, above about x = 2.1"),
    ];
    for (formula, words) in cases {
        assert!(caveats(formula).contains(words), "{formula}: {}", caveats(formula));
    }
    for (formula, words) in [
        ("-x^2", "nowhere strictly convex"),
        ("|x|", "nowhere strictly convex"),
        ("log(-1 - x^2)", "not defined anywhere"),
        ("3", "does not depend on x"),
    ] {
        let message = refusal(race(json!([method(formula, Value::Null)]), 1));
        assert!(message.starts_with("methods[0].kernel_formula") && message.contains(words), "{message}");
    }
}
