//! The Imaging view. `scripts/make_imaging_reference.py` computes the stored results with SciPy.

#[path = "../common/mod.rs"]
mod common;
mod files;
mod lessons;
mod methods;
mod operators;
mod rate;
mod scenarios;

use crate::common::numbers;
use serde_json::Value;

fn reference() -> Value {
    serde_json::from_str(include_str!("../fixtures/imaging.json")).unwrap()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance, "entry {index} is {found}, not {expected}");
    }
}

fn psnr(outcome: &bregman_lab::lab::Outcome) -> f64 {
    outcome.metric("psnr").unwrap()
}
