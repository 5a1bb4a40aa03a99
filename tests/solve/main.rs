//! Any system gets the right answer, or the true reason why not.

mod answers;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod hard;
mod instances;
mod lessons;
mod methods;
mod reference;
mod sparse_rows;

use bregman_lab::linalg::{distance_sq, norm};
use serde_json::{Value, from_value};

/// A system, its answer, and whatever else `scripts/solve_cases.py` says of it.
struct Case {
    a: Vec<Vec<f64>>,
    b: Vec<f64>,
    facts: Value,
}

impl Case {
    fn x(&self) -> Vec<f64> {
        from_value(self.facts["x"].clone()).unwrap()
    }

    fn is(&self, fact: &str) -> bool {
        self.facts[fact].as_bool().unwrap()
    }
}

fn cases(part: &str) -> Vec<Case> {
    let mut all: Value = serde_json::from_str(include_str!("../fixtures/solve-cases.json")).unwrap();
    let read = |mut facts: Value| Case {
        a: from_value(facts["a"].take()).unwrap(),
        b: from_value(facts["b"].take()).unwrap(),
        facts,
    };
    let cases: Vec<Case> = from_value::<Vec<Value>>(all[part].take()).unwrap().into_iter().map(read).collect();
    assert!(cases.len() >= 3);
    cases
}

fn times(values: &[f64], factor: f64) -> Vec<f64> {
    values.iter().map(|value| value * factor).collect()
}

fn error(found: &[f64], wanted: &[f64]) -> f64 {
    distance_sq(found, wanted).sqrt() / norm(wanted)
}
