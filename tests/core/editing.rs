//! No setting is a dead end.

use bregman_lab::lab::{Scenario, catalogue, lesson};
use serde_json::json;

use crate::common::{edited, scenario, tried};

fn race() -> Scenario {
    scenario(json!({ "version": 1 }))
}

#[test]
fn kl_makes_the_signal_positive_and_a_signed_signal_undoes_kl() {
    let with_kl = race().edit(&json!({ "methods.3.kernel": "entropy" })).unwrap();
    assert_eq!(with_kl.scenario.problem.text("signal"), "positive");
    assert_eq!(with_kl.scenario.methods[3].real("gamma_b"), 1e6);
    assert!(with_kl.notes[0].contains("signal is now positive"));

    let back = with_kl.scenario.edit(&json!({ "problem.signal": "sparse" })).unwrap();
    assert_eq!(back.scenario.to_value(), race().to_value());
    assert_eq!(back.notes.len(), 1);
}

#[test]
fn derived_defaults_follow_unless_they_were_chosen() {
    assert!(edited(&race(), json!({ "problem.consistent": false })).methods[3].flag("decay"));
    assert!(
        !edited(&race(), json!({ "methods.3.decay": false, "problem.consistent": false })).methods[3].flag("decay")
    );
    let chosen = edited(&race(), json!({ "methods.3.gamma_b": 7 }));
    assert_eq!(edited(&chosen, json!({ "methods.*.kernel": "entropy" })).methods[3].real("gamma_b"), 7.0);
}

#[test]
fn another_kind_of_problem_keeps_what_still_applies() {
    let split = edited(
        &edited(&race(), json!({ "problem.cols": 50, "methods.*.block": 7 })),
        json!({ "problem.kind": "split" }),
    );
    assert_eq!(
        (split.problem.count("cols"), split.problem.count("rows"), split.methods[0].count("block")),
        (50, 800, 7)
    );
    for kind in catalogue().iter().filter(|kind| kind.name != "data") {
        assert_eq!(edited(&race(), json!({ "problem.kind": kind.name })).kind.name, kind.name);
    }
}

#[test]
fn a_wrong_path_is_refused_by_name() {
    for path in ["methods.9.c", "methods.*.nothing", "a.b.c.d", "problem.rowz"] {
        assert_eq!(race().edit(&json!({ path: 1 })).unwrap_err().field, path);
    }
}

#[test]
fn curves_are_named_by_what_tells_them_apart() {
    let methods =
        json!([{ "kind": "sbbp", "c": 0.1 }, { "kind": "sbbp", "c": 1 }, { "kind": "sbbp", "label": "Mine" }]);
    let labels: Vec<_> =
        scenario(json!({ "version": 1, "methods": methods })).descriptions().into_iter().map(|d| d.label).collect();
    assert_eq!(labels, ["DecmSPS, c = 0.1", "DecmSPS, c = 1", "Mine"]);
}

#[test]
fn every_lesson_is_complete_and_each_prompt_changes_something() {
    for (name, _) in lesson::BUILT_IN {
        let scenario = crate::common::lesson(name);
        let lesson = scenario.lesson.as_ref().expect(name);
        assert!(["title", "summary", "reference"].iter().all(|field| !lesson.text(field).is_empty()), "{name}");
        let prompts = lesson.get("tries").as_array().unwrap().len();
        assert!((2..=3).contains(&prompts), "{name}");
        (0..prompts).for_each(|index| assert_ne!(tried(name, index).to_value(), scenario.to_value(), "{name}"));
    }
}
