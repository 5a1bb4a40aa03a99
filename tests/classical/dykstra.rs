use bregman_lab::System;
use bregman_lab::kernel::KernelKind;
use bregman_lab::lab::Status;
use bregman_lab::problem::Relation;
use bregman_lab::settings::{Choices, Table};
use bregman_lab::solvers::DykstraSettings;
use rayon::prelude::*;
use serde_json::json;

use crate::{apart, numbers, plane, solve, stored};

#[test]
fn it_reaches_the_point_that_scipy_selects_on_drawings_and_on_rows() {
    [stored("drawings"), stored("rows")].concat().par_iter().for_each(|case| {
        for (kernel, point) in case["points"].as_object().unwrap() {
            let outcome = solve(&case["problem"], json!({ "kind": "dykstra", "kernel": kernel }), 200_000, 1e-9);
            assert_eq!(outcome.status, Status::Converged, "{kernel} on {case}");
            assert!(apart(&outcome.x, &numbers(point)) < 2e-6, "{kernel} ends at {:?} on {case}", outcome.x);
            assert!(outcome.median_error.is_none_or(|error| error < 2e-6), "the diamond of {kernel} on {case}");
        }
    });
}

#[test]
fn it_reaches_the_diamond_under_every_kernel() {
    let sets = json!([{ "shape": "disc", "x": 0.3, "y": 0.4, "radius": 0.35 }, { "shape": "halfplane", "x": 0, "y": 0.45, "angle": 180 }]);
    for kernel in KernelKind::ALL {
        let mut method = json!({ "kind": "dykstra", "kernel": kernel.name() });
        if *kernel == KernelKind::Formula {
            method["kernel_formula"] = json!("cosh(2x) + |x - 0.6|");
        }
        let outcome = solve(&plane(sets.clone(), [0.9, 0.9]), method, 5000, 1e-10);
        assert!(outcome.median_error.unwrap() < 1e-7, "{kernel:?}: {:?}", outcome.median_error);
    }
}

#[test]
fn at_a_kink_of_the_kernel_it_stays_on_the_axis() {
    let sets = json!([{ "shape": "halfplane", "x": 0, "y": 0.5, "angle": 150 }, { "shape": "disc", "x": -1, "y": -2, "radius": 2.5 }]);
    // The Euclidean projection lies below the axis, which the disc crosses at 0.5.
    let outcome =
        solve(&plane(sets, [2.0, 0.3]), json!({ "kind": "dykstra", "kernel": "sparse", "lambda": 4 }), 5000, 1e-10);
    assert!(outcome.median_error.unwrap() < 1e-8 && apart(&outcome.x, &[0.5, 0.0]) < 1e-8, "{outcome:?}");
}

#[test]
fn the_library_does_not_stop_it_at_the_first_feasible_point() {
    // The first two projections lead to (2.5, 1.5), which meets both rows.
    let system = System::with_relations(&[[-1.0, 0.0], [-1.0, -1.0]], &[-1.0, -4.0], &[Relation::AtMost; 2]).unwrap();
    assert!(apart(&system.solve_with(&DykstraSettings::defaults()).unwrap().x, &[2.0, 2.0]) < 1e-10);
}
