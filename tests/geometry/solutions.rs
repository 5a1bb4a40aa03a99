//! The feasible region, the minimisers of F, and the point that ψ selects.

use bregman_lab::chapters::geometry::Window;
use bregman_lab::lab::Status;
use bregman_lab::linalg::Vector;
use bregman_lab::problem::Feasibility;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::brute::{self, drawings};
use crate::common::{cases, edited, outcomes};
use crate::{KERNELS, WINDOW, assert_near, disc, drawing, line, path, plane, points, sketch};

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn the_solutions_minimise_f_and_only_feasible_ones_make_it_zero(sets in drawings(5), x in -6.0..6.0, y in -6.0..6.0) {
        let drawing = drawing(&plane(sets.clone(), [x, y], json!({})));
        let solution = drawing.nearest_solution(Vector(x, y));
        let (found, least) = (brute::objective(&sets, solution), brute::least_objective(&sets));
        prop_assert!(found <= least + 1e-12, "F is {found} at {solution:?}, and can be {least}");
        prop_assert_eq!(drawing.consistent, least < 1e-13, "F can be {}", least);
        // Were any minimiser missing from the region, a step from the nearest one towards (x, y) would stay level.
        let closer = solution + (Vector(x, y) - solution).unit() * 0.05;
        prop_assert!((Vector(x, y) - solution).norm() < 0.05 || brute::objective(&sets, closer) > found + 1e-13);
    }

    #[test]
    fn the_gradient_vanishes_at_the_minimiser_of_a_crowded_drawing(
        mut sets in drawings(16),
        jitter in prop::collection::vec(-1.0..1.0, 16),
        spread in prop::sample::select(vec![1e-3, 1.0, 250.0]),
    ) {
        for (set, jitter) in sets.iter_mut().zip(jitter) {
            set["x"] = json!(spread * (set["x"].as_f64().unwrap() + jitter));
            set["y"] = json!(spread * set["y"].as_f64().unwrap());
        }
        let drawing = drawing(&plane(sets.clone(), [0.0, 0.0], json!({})));
        let solution = drawing.nearest_solution(Vector(3.0, -2.0));
        let slope = (0..sets.len()).fold(Vector::ZERO, |sum, set| sum + drawing.plane.excess(set, solution));
        prop_assert!(slope.norm() < 1e-9 * (1.0 + solution.norm()), "{slope:?} at {solution:?}");
    }

    #[test]
    fn no_feasible_point_is_closer_than_the_selected_one(sets in drawings(3), x in -8..16, y in -8..16) {
        let is_feasible = |point: &Vector| sets.iter().all(|set| brute::distance(set, *point) < 1e-9);
        let edges = sets.iter().cloned().chain([line(0.5, 0.5, -45.0), line(0.0, 0.0, 0.0), line(0.0, 0.0, 90.0)]);
        let feasible: Vec<Vector> = edges.flat_map(|set| brute::boundary(&set)).filter(is_feasible).collect();
        for kernel in KERNELS {
            let scenario = plane(sets.clone(), [x, y].map(|quarters| f64::from(quarters) / 4.0), json!({ "kernel": kernel }));
            let (drawing, start) = (drawing(&scenario), path(&scenario, 0)[0]);
            let rivals = feasible.iter().copied().chain(Some(start).filter(is_feasible));
            let least = rivals.map(|point| brute::bregman(kernel, point, start)).fold(f64::INFINITY, f64::min);
            match drawing.selected(&scenario.methods[0]).filter(|_| drawing.consistent) {
                Some(selected) => {
                    prop_assert!(is_feasible(&selected), "{kernel} selects {selected:?}");
                    let found = brute::bregman(kernel, selected, start);
                    prop_assert!(found.is_finite() && found <= least + 1e-7, "{kernel}: {found} at {selected:?}, or {least}");
                }
                None => prop_assert!(least.is_infinite(), "{kernel} selects nothing, but {least} can be had"),
            }
        }
    }

    #[test]
    fn the_shaded_polygon_is_the_feasible_region(sets in drawings(3)) {
        let scenario = plane(sets.clone(), [0.0, 0.0], json!({}));
        let polygon = drawing(&scenario).plane.feasible().outline(WINDOW);
        prop_assert!(polygon.iter().all(|&corner| brute::objective(&sets, corner) < 1e-18));
        let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let area: f64 = sides.map(|(from, to)| 0.5 * from.left().dot(*to)).sum();
        let cells = (0..240 * 240).map(|cell| Vector(f64::from(cell % 240) - 119.47, f64::from(cell / 240) - 119.52) * 0.1);
        let counted = 0.01 * cells.filter(|&cell| sets.iter().all(|set| brute::distance(set, cell) == 0.0)).count() as f64;
        prop_assert!((area - counted).abs() < 0.3 + 0.1 * counted.sqrt(), "{area} against {counted}");
    }
}

#[test]
fn on_one_line_every_rule_converges_to_the_selected_point() {
    for kernel in KERNELS {
        for step in ["exact", "adaptive", "decmsps", "msps"] {
            let scenario = plane([line(0.6, 0.4, 70.0)], [3.0, 0.5], json!({ "kernel": kernel, "step": step }));
            let outcome = &outcomes(&edited(&scenario, json!({ "tolerance": 1e-10, "max_iterations": 2000 })))[0];
            assert_eq!(outcome.status, Status::Converged, "{kernel}, {step}");
            assert!(outcome.median_error.unwrap() < 1e-8, "{kernel}, {step}: {:?}", outcome.median_error);
        }
    }
}

#[test]
fn the_minimiser_for_lines_solves_the_normal_equations() {
    // x = 0, y = 0 and x + y = 3: the gradient of x² + y² + (x + y − 3)²/2 vanishes at (¾, ¾).
    let triangle =
        drawing(&plane([line(0.0, 0.0, 0.0), line(0.0, 0.0, 90.0), line(3.0, 0.0, 135.0)], [5.0, 1.0], json!({})));
    assert_near(triangle.solutions.only_point().unwrap(), [0.75, 0.75], 1e-12);
    assert!((triangle.plane.mean_lipschitz() - 2.0 / 3.0).abs() < 1e-15);

    // Lines at ±0.1° through (0, 1), and y = −1, make a valley 100,000 times flatter than it is steep.
    let valley =
        drawing(&plane([line(7.0, 1.0, 0.1), line(7.0, 1.0, -0.1), line(0.0, -1.0, 0.0)], [5.0, 1.0], json!({})));
    let weight = 2.0 * 0.1f64.to_radians().cos().powi(2);
    assert_near(valley.solutions.only_point().unwrap(), [7.0, (weight - 1.0) / (weight + 1.0)], 1e-8);
}

#[test]
fn a_kernel_selects_among_many_minimisers() {
    // Midway between these lies 2x + y = 4, whose sparsest point is (2, 0).
    let angle = (-2f64).atan().to_degrees();
    let between = |method: Value| {
        let scenario = plane([line(1.0, 0.0, angle), line(3.0, 0.0, angle)], [0.0, 0.0], method);
        drawing(&scenario).selected(&scenario.methods[0]).unwrap()
    };
    assert_near(between(json!({ "kernel": "energy" })), [1.6, 0.8], 1e-12);
    assert_near(between(json!({ "kernel": "sparse", "lambda": 3 })), [2.0, 0.0], 1e-12);
    assert_near(between(json!({ "kernel": "energy", "upper": 1.5 })), [1.5, 1.0], 1e-12);
}

#[test]
fn each_contour_is_a_level_of_f_above_the_last() {
    let sets = [disc(-3.0, 0.0, 1.0), disc(3.0, 1.0, 0.5), line(0.0, -4.0, 10.0)];
    let backdrop = sketch(&plane(sets.clone(), [0.0, 0.0], json!({}))).backdrop(0, WINDOW);
    let mut last = brute::least_objective(&sets);
    let contours = points(&backdrop, "contours");
    let contours: Vec<_> = contours.split(|point| point.0.is_nan()).filter(|curve| !curve.is_empty()).collect();
    assert!(contours.len() >= 5);
    for contour in contours {
        let level = brute::objective(&sets, contour[0]);
        assert!(
            level > last && contour.iter().all(|&point| (brute::objective(&sets, point) / level - 1.0).abs() < 1e-3)
        );
        last = level;
    }
}

#[test]
fn a_disc_stays_round_under_a_microscope() {
    let window = Window { centre: Vector(0.6, 0.8), half: Vector(1e-3, 1e-3) };
    let outline = drawing(&plane([disc(0.0, 0.0, 1.0)], [0.0, 0.0], json!({}))).solutions.outline(window);
    assert!(outline.iter().filter(|point| (point.norm() - 1.0).abs() < 1e-12).count() > 50);
}
