//! A scenario's `reference` is the answer of `solve`.

use bregman_lab::lab::{Cause, NoFiles, Status, Trial};
use bregman_lab::solvers::Frame;
use serde_json::{Value, json};

use crate::common::{results, scenario};
use crate::{cases, error};

fn scene(problem: Value) -> Frame {
    let scenario = scenario(json!({ "version": 1, "problem": problem }));
    Trial::instance(&scenario, 0, &NoFiles).unwrap().scene(&scenario)
}

#[test]
fn errors_are_measured_to_numpys_and_scipys_answers() {
    for (part, reference) in [("equations", "shortest"), ("basis_pursuit", "sparsest")] {
        for case in cases(part) {
            let scene = scene(json!({ "kind": "data", "a": case.a, "b": case.b, "reference": reference }));
            assert!(error(scene.array("truth").unwrap(), &case.x()) < 1e-7);
            let verdict = if case.facts["consistent"] == false { "least_squares" } else { "solved" };
            assert_eq!(scene.facts["account"]["verdict"], verdict);
        }
    }
}

#[test]
fn a_line_fit_is_reached_with_rows_as_given_and_missed_with_unit_rows() {
    let problem =
        json!({ "kind": "data", "a": [[1, 0], [1, 1], [1, 2], [1, 3]], "b": [1, 3, 2, 5], "reference": "shortest" });
    let methods = json!([{ "kind": "cg", "scaling": "given" }, { "kind": "cg" }]);
    let report = results(&scenario(json!({ "version": 1, "problem": problem, "methods": methods }))).report();
    assert!(
        report.methods[0].outcome.status == Status::Converged
            && error(&report.methods[0].outcome.x, &[1.1, 1.1]) < 1e-10
    );
    assert_eq!(report.methods[1].diagnosis.cause, Some(Cause::Inconsistent));
    assert!(report.notes.join("").contains("rows as given"));
}

#[test]
fn with_no_answer_there_is_no_reference_and_a_note() {
    let scene = scene(json!({ "kind": "data", "a": [[1, 0], [0, 1]], "b": [1, -1], "reference": "positive" }));
    assert!(scene.array("truth").is_none() && scene.facts["notes"][0].as_str().unwrap().starts_with("No reference"));
    assert!(scene.facts["account"]["notes"].to_string().contains("negative entries"));
}

#[test]
fn the_plots_follow_the_reference_and_released_data_has_none() {
    let plain = scenario(json!({ "version": 1, "problem": { "kind": "data", "a": [[1]], "b": [2] } }));
    let solved = plain.control(&json!({ "problem.reference": "shortest" })).unwrap().scenario;
    let back = solved.control(&json!({ "problem.reference": "given" })).unwrap().scenario;
    assert_eq!([&plain, &solved, &back].map(|own| own.plots().next().unwrap()), ["residual", "error", "residual"]);
}
