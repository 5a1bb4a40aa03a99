//! The Geometry view's mathematics, against brute force and against theorems, and its lessons.

mod brute;
#[path = "../common/mod.rs"]
mod common;
mod degenerate;
mod lessons;
mod solutions;
mod stages;

use bregman_lab::chapters::geometry::{Drawing, Sketch, Window};
use bregman_lab::lab::Scenario;
use bregman_lab::linalg::Vector;
use bregman_lab::solvers::Frame;
use serde_json::{Value, json};

const KERNELS: [&str; 4] = ["energy", "sparse", "entropy", "simplex"];

const WINDOW: Window = Window { centre: Vector::ZERO, half: Vector(12.0, 12.0) };

/// A drawing with one method, which has the settings in `method`.
fn plane(sets: impl Into<Value>, [x, y]: [f64; 2], mut method: Value) -> Scenario {
    method["kind"] = "sbbp".into();
    let problem = json!({ "kind": "plane", "sets": sets.into(), "start_x": x, "start_y": y });
    common::scenario(json!({ "version": 1, "problem": problem, "methods": [method] }))
}

fn line(x: f64, y: f64, angle: f64) -> Value {
    json!({ "shape": "line", "x": x, "y": y, "angle": angle })
}

fn disc(x: f64, y: f64, radius: f64) -> Value {
    json!({ "shape": "disc", "x": x, "y": y, "radius": radius })
}

fn drawing(scenario: &Scenario) -> Drawing {
    Drawing::new(&scenario.problem).unwrap()
}

fn sketch(scenario: &Scenario) -> Sketch {
    Sketch::new(scenario.clone()).unwrap()
}

fn points(frame: &Frame, name: &str) -> Vec<Vector> {
    frame.array(name).unwrap().chunks(2).map(Vector::from).collect()
}

/// A method's iterates, as the view draws them.
fn path(scenario: &Scenario, method: usize) -> Vec<Vector> {
    points(&sketch(scenario).path(method), "x")
}

#[track_caller]
fn assert_near(found: Vector, [x, y]: [f64; 2], tolerance: f64) {
    assert!((found - Vector(x, y)).norm() <= tolerance, "{found:?} is not ({x}, {y})");
}
