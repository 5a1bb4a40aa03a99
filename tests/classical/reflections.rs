//! Douglas-Rachford.

use bregman_lab::System;
use bregman_lab::lab::Status;
use bregman_lab::linalg::{axpy, dot};
use bregman_lab::random::Random;
use bregman_lab::settings::Table;
use bregman_lab::solvers::DouglasRachfordSettings;
use serde_json::{Value, json};

use crate::common::{results, scenario};
use crate::{apart, plane, solve, stored};

/// The length of each of y's first 40 moves, and the last shadow.
fn moves(problem: Value, relaxation: f64) -> (Vec<f64>, Vec<f64>) {
    let methods = json!([{ "kind": "douglas_rachford", "relaxation": relaxation }]);
    let document = json!({ "version": 1, "max_iterations": 40, "tolerance": 0, "problem": problem, "methods": methods, "view": { "plots": ["move"] } });
    let results = results(&scenario(document));
    (results.curve(0, results.scenario().kind.metric("move").unwrap()).median.clone(), results.traces(0)[0].x.clone())
}

#[test]
fn on_two_lines_each_move_is_the_cosine_of_their_angle_times_the_last() {
    for degrees in [5.0_f64, 30.0, 45.0, 60.0] {
        let lines = plane(json!([{ "shape": "line" }, { "shape": "line", "angle": degrees }]), [3.0, 1.0]);
        for (relaxation, factor) in [(1.0, degrees.to_radians().cos()), (2.0, 1.0)] {
            let (moves, _) = moves(lines.clone(), relaxation);
            assert_eq!(moves.len(), 40);
            assert!(
                moves.windows(2).all(|pair| (pair[1] / pair[0] - factor).abs() < 1e-9),
                "{degrees}°, ω = {relaxation}"
            );
        }
    }
}

#[test]
fn on_sets_apart_it_drifts_by_the_gap_while_the_shadow_settles() {
    for gap in [0.5, 2.0] {
        let discs = json!([{ "shape": "disc" }, { "shape": "disc", "x": 2.0 + gap }]);
        let (moves, shadow) = moves(plane(discs, [0.5, 2.0]), 1.0);
        assert!((moves[39] - gap).abs() < 1e-6 && apart(&shadow, &[1.0, 0.0]) < 1e-3, "{} and {shadow:?}", moves[39]);
    }
}

#[test]
fn it_solves_drawings_and_rows_with_any_number_of_sets() {
    let few = [json!([]), json!([{ "shape": "disc" }])].map(|sets| json!({ "problem": plane(sets, [3.0, 1.0]) }));
    for case in [stored("drawings"), stored("rows"), few.into()].concat() {
        let outcome = solve(&case["problem"], json!({ "kind": "douglas_rachford" }), 100_000, 1e-9);
        assert!(outcome.status == Status::Converged && outcome.median_residual.unwrap() < 1e-7, "{case}");
    }
}

#[test]
fn on_rows_it_takes_the_steps_of_the_product_space_written_out() {
    let mut random = Random::new(1);
    let rows = Vec::from_iter((0..5).map(|_| random.normals(3)));
    let (b, mut settings) = (random.normals(5), DouglasRachfordSettings::defaults());
    settings.relaxation = 1.4;
    let mut copies = vec![vec![0.0; 3]; 5];
    for x in System::new(&rows, &b).unwrap().iterates(&settings).unwrap().take(30) {
        let mean = Vec::from_iter((0..3).map(|j| copies.iter().map(|y| y[j]).sum::<f64>() / 5.0));
        assert!(apart(&x, &mean) < 1e-12);
        for ((y, row), b) in copies.iter_mut().zip(&rows).zip(&b) {
            let mut foot = Vec::from_iter((0..3).map(|j| 2.0 * mean[j] - y[j]));
            axpy((b - dot(row, &foot)) / dot(row, row), row, &mut foot);
            (0..3).for_each(|j| y[j] += 1.4 * (foot[j] - mean[j]));
        }
    }
}
