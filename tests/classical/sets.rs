//! Polygons, circles, finite sets and typed sets.

use bregman_lab::chapters::geometry::{Sketch, Window};
use bregman_lab::lab::{Status, catalogue};
use bregman_lab::linalg::Vector;
use bregman_lab::random::Random;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{refusal, results, scenario};
use crate::{apart, plane, solve};

fn typed(formula: &str) -> Value {
    json!({ "shape": "formula", "formula": formula })
}

fn projection(set: &Value, x: [f64; 2]) -> Vec<f64> {
    solve(&plane(json!([set]), x), json!({ "kind": "formula", "formula": "P(1, x)" }), 1, 0.0).x
}

fn sketch(sets: Value) -> Sketch {
    Sketch::new(scenario(json!({ "version": 1, "problem": plane(sets, [3.0, 3.0]) }))).unwrap()
}

#[test]
fn a_typed_set_has_the_projections_of_the_shape_that_it_spells() {
    let pairs = [
        (
            json!({ "shape": "formula", "formula": "x² + y² ≤ r^2", "constants": { "r": 1.5 }, "x": 1, "y": -2 }),
            json!({ "shape": "disc", "x": 1, "y": -2, "radius": 1.5 }),
        ),
        (typed("x^2 + y^2 = 4"), json!({ "shape": "circle", "radius": 2 })),
        (typed("y >= x"), json!({ "shape": "halfplane", "angle": 45 })),
        (typed("y = x"), json!({ "shape": "line", "angle": 45 })),
        (typed("|x| <= 2 and -1 <= y <= 1"), json!({ "shape": "box", "width": 4, "height": 2 })),
        (
            typed("|x| + |y| <= 1.3"),
            json!({ "shape": "polygon", "points": [[1.3, 0], [0, 0.2], [0, 1.3], [-1.3, 0], [0, -1.3]] }),
        ),
        (typed("(x - 6)^2 + (y - 5)^2 <= 0.0001"), json!({ "shape": "disc", "x": 6, "y": 5, "radius": 0.01 })),
        (typed("x^2 + y^2 <= 250000"), json!({ "shape": "disc", "radius": 500 })),
    ];
    let mut random = Random::new(1);
    for (formula, shape) in pairs {
        for reach in [2.0, 8.0, 900.0].repeat(12) {
            let x = [0; 2].map(|_| random.uniform(-reach, reach));
            let miss = apart(&projection(&formula, x), &projection(&shape, x));
            assert!(miss < 1e-9 * reach, "{formula} from {x:?} is off by {miss}");
        }
    }
}

#[test]
fn a_projection_onto_a_graph_is_the_nearest_of_all_its_points() {
    type Graph = fn(f64) -> f64;
    let graphs: [(&str, Graph); 3] =
        [("y >= exp(x)", f64::exp), ("y = sin(2x)", |x| (2.0 * x).sin()), ("y >= x^3 - 2x", |x| x * x * x - 2.0 * x)];
    let mut random = Random::new(2);
    for (formula, graph) in graphs {
        for _ in 0..20 {
            let across = random.uniform(-1.8, 1.8);
            let x = [across, graph(across) - random.uniform(0.01, 3.0)];
            let foot = projection(&typed(formula), x);
            let least = (-60_000..60_000)
                .map(|at| f64::from(at) / 1e4)
                .map(|t| apart(&[t, graph(t)], &x))
                .fold(f64::MAX, f64::min);
            assert!(
                (foot[1] - graph(foot[0])).abs() < 1e-10 && apart(&foot, &x) < least + 1e-9,
                "{formula} from {x:?}"
            );
        }
    }
}

#[test]
fn it_says_which_sets_are_not_convex() {
    let convex = [
        "x^2 + 4y^2 <= 1",
        "y >= exp(x)",
        "y <= log x",
        "y <= sqrt(x)",
        "|x| + |y| <= 1",
        "x + 2y = 1",
        "y >= x^2 and x + y <= 3",
        "max(|x|, |y|) <= 1",
    ];
    let others = [
        "x^2 + y^2 >= 1",
        "y <= exp(x)",
        "y = x^2",
        "y >= sin x",
        "xy >= 1",
        "sqrt|x| + sqrt|y| <= 1",
        "x >= 1 or y >= 1",
        "y >= x^3",
    ];
    let shapes = [json!({ "shape": "circle" }), json!({ "shape": "points" })];
    let cases = convex
        .map(|own| (typed(own), true))
        .into_iter()
        .chain(others.map(typed).into_iter().chain(shapes).map(|own| (own, false)));
    for (set, is_convex) in cases {
        let notes = sketch(json!([set])).summary().unwrap().facts["notes"].to_string();
        assert_eq!(!notes.contains("not convex"), is_convex, "{set}");
        assert_eq!(
            solve(&plane(json!([set]), [3.0, -3.0]), json!({ "kind": "dykstra" }), 10, 1e-9).status,
            Status::Converged,
            "{set}"
        );
    }
}

#[test]
fn common_points_are_found_where_edges_only_cross_or_touch() {
    let cases = [
        (json!([typed("y = x^2"), { "shape": "line", "y": 4 }]), true),
        (json!([typed("y >= x^2"), { "shape": "halfplane", "angle": 180 }]), true),
        (json!([typed("y >= x^2 + 0.001"), { "shape": "halfplane", "angle": 180 }]), false),
        (json!([typed("y = x"), { "shape": "disc", "x": 30, "y": 30, "radius": 0.01 }]), true),
        (json!([{ "shape": "circle" }, { "shape": "disc", "radius": 0.9 }]), false),
        (json!([{ "shape": "circle" }, { "shape": "disc", "radius": 1.1 }]), true),
        (json!([{ "shape": "points", "points": [[0, 1], [5, 5]] }, { "shape": "circle" }]), true),
        (json!([{ "shape": "points", "points": [[0, 1.1], [5, 5]] }, { "shape": "circle" }]), false),
    ];
    for (sets, meet) in cases {
        assert_eq!(sketch(sets.clone()).summary().unwrap().facts["consistent"], meet, "{sets}");
    }
}

#[test]
fn a_bad_set_is_refused_by_name() {
    let cases = [
        (typed("x^2 + y^2"), "sets[0].formula: column 1: A set needs a comparison"),
        (typed("x^2 + y^2 <= -1"), "No point that meets this was found"),
        (typed("x^2 >= -1"), "holds everywhere"),
        (typed("x^2 <= r"), "r has no value"),
        (typed("sin(9x) sin(9y) >= 0"), "too intricate"),
        (json!({ "shape": "polygon", "points": [] }), "sets[0].points: must be a list of 1 to 12 points"),
        (json!({ "shape": "points", "points": [[1, "2"]] }), "sets[0].points"),
    ];
    for (set, words) in cases {
        let message = refusal(json!({ "version": 1, "problem": plane(json!([set]), [0.0, 0.0]) }));
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn every_method_runs_and_is_drawn_on_random_sets_of_every_kind() {
    let kinds = &catalogue().iter().find(|kind| kind.name == "plane").unwrap().methods;
    (0..60).into_par_iter().for_each(|seed| {
        let mut random = Random::new(seed);
        let shapes = ["halfplane", "line", "disc", "box", "polygon", "circle", "points", "formula"];
        let set = |_| json!({ "shape": shapes[random.index(8)], "x": random.index(5) as f64 / 2.0, "y": random.uniform(-1.0, 1.0) });
        let problem = plane((0..1 + seed % 4).map(set).collect(), [1.5, 2.0]);
        let mut methods = Vec::from_iter(kinds.iter().map(|kind| json!({ "kind": kind.name })));
        methods.extend(["sparse", "entropy"].map(|kernel| json!({ "kind": "dykstra", "kernel": kernel })));
        let scenario = scenario(json!({ "version": 1, "max_iterations": 20, "problem": problem, "methods": methods }));
        let (sketch, window) = (Sketch::new(scenario.clone()).unwrap(), Window { centre: Vector::ZERO, half: Vector(5.0, 4.0) });
        for (index, outcome) in results(&scenario).summary().methods.iter().enumerate() {
            let path = sketch.path(index);
            assert!(outcome.x.iter().all(|entry| entry.is_finite()) && path.array("x").unwrap().ends_with(&outcome.x), "{index} on {problem}");
            assert_eq!(sketch.stages(index, 3, window, 0, 1.0).len(), path.facts["stages"].as_array().unwrap().len());
        }
        assert!(sketch.backdrop(0, window).array("sets").unwrap().iter().any(|value| value.is_finite()));
    });
}
