//! Dykstra, Douglas-Rachford, the sets that are not convex, transport, the simplex and the divergence itself.

#[path = "../common/mod.rs"]
mod common;
mod divergence;
mod dykstra;
mod lessons;
mod reflections;
mod sets;
mod transport;

use crate::common::numbers;
use bregman_lab::lab::Outcome;
use serde_json::{Value, json};

/// The cases of this name that `scripts/classical_cases.py` has written.
fn stored(name: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("../fixtures/classical.json")).unwrap();
    all[name].as_array().filter(|cases| !cases.is_empty()).unwrap().clone()
}

fn apart(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    bregman_lab::linalg::distance_sq(a, b).sqrt()
}

fn solve(problem: &Value, method: Value, steps: usize, tolerance: f64) -> Outcome {
    common::run(json!({ "version": 1, "max_iterations": steps, "tolerance": tolerance, "problem": problem, "methods": [method] })).remove(0)
}

fn plane(sets: Value, [x, y]: [f64; 2]) -> Value {
    json!({ "kind": "plane", "sets": sets, "start_x": x, "start_y": y })
}
