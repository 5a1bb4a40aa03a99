//! The page's controls: every change gives a true picture, and can be taken back.

mod causes;
#[path = "../common/mod.rs"]
mod common;
mod giving_way;
mod model;

use bregman_lab::lab::{Remedy, Results, Scenario};
use serde_json::{Value, json};

/// `scenario` after each of `changes`, made one at a time as a user makes them.
fn clicked(scenario: &Scenario, changes: &[(&str, Value)]) -> Scenario {
    changes.iter().fold(scenario.clone(), |scenario, (path, value)| {
        scenario.control(&json!({ *path: value })).unwrap_or_else(|error| panic!("{error}")).scenario
    })
}

/// All that a scenario says, apart from what the controls remember.
fn settings(scenario: &Scenario) -> Value {
    let mut document = scenario.to_value();
    document["view"]["remembered"].take();
    document
}

/// The remedy that the page would offer: the first whose trial improves the curve.
fn offered(results: &Results, curve: usize) -> Option<Remedy> {
    let helps = |remedy: &Remedy| {
        results.trial_of(curve, remedy).is_some_and(|trial| results.is_improved_by(curve, &common::results(&trial)))
    };
    results.remedies(curve).into_iter().find(helps)
}
