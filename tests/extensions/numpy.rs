//! Iterates against those that `scripts/extension_cases.py` computed with NumPy and kaczmarz-algorithms.

use serde_json::{Value, json};

use crate::common::outcomes;
use crate::{merged, race};

#[test]
fn every_extension_matches_its_textbook_formula() {
    let fixture: Value = serde_json::from_str(include_str!("../fixtures/extension-cases.json")).unwrap();
    let cases = fixture["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 23);
    for case in cases {
        let problem = merged(fixture["problem"].clone(), &case["problem"]);
        let run = json!({ "max_iterations": case["limit"], "tolerance": 0 });
        let outcome = outcomes(&race(problem, &[case["method"].clone()], run)).remove(0);
        assert_eq!(case["steps"], outcome.total_iterations, "{}", case["name"]);
        let expected: Vec<f64> = serde_json::from_value(case["x"].clone()).unwrap();
        let close = outcome.x.iter().zip(&expected).all(|(found, wanted)| (found - wanted).abs() < 1e-9);
        assert!(close && outcome.x.len() == expected.len(), "{}: {:?} is not {expected:?}", case["name"], outcome.x);
    }
}
