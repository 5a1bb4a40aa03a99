//! Typed stepsizes, kernels and methods, and their language. Typed sets are in `tests/classical`.

mod agreement;
#[path = "../common/mod.rs"]
mod common;
mod kernels;
mod lab;
mod language;

use bregman_lab::System;
use bregman_lab::settings::Table;
use bregman_lab::solvers::TypedMethodSettings;
use serde_json::{Value, json};

/// A small system with a positive solution, and these curves.
fn race(methods: Value, steps: usize) -> Value {
    let problem = json!({ "kind": "linear", "rows": 120, "cols": 30, "signal": "positive", "relation": "mixed" });
    json!({ "version": 1, "max_iterations": steps, "tolerance": 0, "problem": problem, "methods": methods })
}

/// The value of an expression, with k = 3 and these `constants`.
fn value_of(expression: &str, constants: Value) -> f64 {
    let formula = format!("u = {expression}\nx = 0x + u");
    let method = TypedMethodSettings::parse(json!({ "formula": formula, "constants": constants })).unwrap();
    let mut iterates = System::new(&[[1.0]], &[1.0])
        .unwrap()
        .iterates(&method)
        .unwrap_or_else(|error| panic!("{expression}: {error}"));
    iterates.nth(4).unwrap()[0]
}
