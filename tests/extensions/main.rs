//! The methods that go beyond the SBBP paper.

#[path = "../common/mod.rs"]
mod common;

mod blocks;
mod descriptions;
mod figures;
mod lessons;
mod numpy;
mod properties;
mod rows;

use std::sync::Arc;

use bregman_lab::experiment::chapter::sbbp;
use bregman_lab::lab::Scenario;
use bregman_lab::problem::Feasibility;
use bregman_lab::random::Random;
use bregman_lab::solvers::sbbp::Sbbp;
use serde_json::{Value, json};

/// `base` with `fields` written over it.
fn merged(mut base: Value, fields: &Value) -> Value {
    fields.as_object().unwrap().iter().for_each(|(name, value)| base[name] = value.clone());
    base
}

/// An SBBP method with these `fields`, starting from the preset that the field `preset` names.
fn method(fields: &Value) -> Value {
    let mut fields = fields.clone();
    let preset = fields.as_object_mut().unwrap().remove("preset").map_or(json!({}), |name| {
        sbbp::kind().presets.into_iter().find(|(caption, _)| name == *caption).expect("there is such a preset").1
    });
    merged(merged(json!({ "kind": "sbbp" }), &preset), &fields)
}

/// SBBP `methods` on a `problem`, which is linear unless it says otherwise, with the `run` settings.
fn race(problem: Value, methods: &[Value], run: Value) -> Scenario {
    let (problem, methods) =
        (merged(json!({ "kind": "linear" }), &problem), methods.iter().map(method).collect::<Value>());
    common::scenario(merged(json!({ "version": 1, "problem": problem, "methods": methods }), &run))
}

/// SBBP with these `fields`, before its first step.
fn solver(problem: Arc<dyn Feasibility>, fields: Value) -> Sbbp {
    sbbp::solver(problem, &race(json!({}), &[fields], json!({})).methods[0], Random::new(1))
}
