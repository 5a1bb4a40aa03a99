//! Degenerate drawings are explained, and bad ones refused by name.

use bregman_lab::lab::{Scenario, Status};
use serde_json::{Value, json};

use crate::common::{edited, outcomes, refusal, results};
use crate::{assert_near, disc, drawing, line, path, plane};

#[track_caller]
fn assert_says(scenario: &Scenario, words: &str) {
    let summary = results(scenario).summary();
    let said = [&summary.notes[..], &summary.methods[0].notes].concat().join(" ");
    assert!(said.contains(words), "{said}");
}

fn energy(sets: impl Into<Value>) -> Scenario {
    plane(sets, [3.0, 4.0], json!({ "kernel": "energy", "step": "exact", "block": 1 }))
}

#[test]
fn with_no_sets_the_start_is_a_solution() {
    let empty = energy(json!([]));
    assert_says(&empty, "There are no sets");
    assert_eq!((outcomes(&empty)[0].status, path(&empty, 0).len()), (Status::Converged, 1));
    assert_says(&energy([disc(3.0, 3.0, 2.0)]), "already lies in every set");
}

#[test]
fn parallel_lines_never_meet_unless_they_are_one() {
    let parallel = energy([line(0.0, 0.0, 30.0), line(0.0, 2.0, -150.0)]);
    assert_says(&parallel, "Sets 1 and 2 are parallel lines");
    assert!(!drawing(&parallel).consistent && drawing(&parallel).solutions.only_point().is_none());
    assert_says(&energy([line(0.0, 0.0, 45.0), line(2.0, 2.0, 225.0)]), "the same line");
    assert!(drawing(&energy([line(0.0, 0.0, 30.0), line(0.0, 2.0, 30.001)])).consistent);
}

#[test]
fn a_set_may_be_a_point_or_a_segment() {
    let point = energy([disc(1.0, -1.0, 0.0)]);
    assert_says(&point, "Set 1 has radius zero");
    assert_near(path(&point, 0)[1], [1.0, -1.0], 1e-14);
    assert_says(&energy([json!({ "shape": "box", "height": 0 })]), "is a segment");
}

#[test]
fn sets_that_touch_are_consistent_and_a_hair_apart_are_not() {
    let touching = drawing(&energy([disc(0.0, 0.0, 2.0), disc(3.0, 4.0, 3.0)]));
    assert!(touching.consistent);
    assert_near(touching.solutions.only_point().unwrap(), [1.2, 1.6], 1e-7);
    assert!(!drawing(&energy([disc(0.0, 0.0, 2.0), disc(3.0, 4.0, 3.0 - 1e-8)])).consistent);
}

#[test]
fn a_start_outside_the_domain_is_brought_inside() {
    let outside = |method: Value| plane([disc(0.5, 0.5, 0.2)], [-1.0, 0.3], method);
    for (method, words, start) in [
        (json!({ "kernel": "entropy" }), "outside the KL kernel's domain", [0.1, 0.3]),
        (json!({ "kernel": "simplex" }), "sum to 1", [0.25, 0.75]),
        (json!({ "kernel": "energy", "lower": 0 }), "outside the bounds", [0.0, 0.3]),
    ] {
        assert_says(&outside(method.clone()), words);
        assert_near(path(&outside(method), 0)[0], start, 1e-15);
    }
    assert_says(&plane([disc(-2.0, 1.0, 1.0)], [1.0, 1.0], json!({ "kernel": "entropy" })), "No solution lies within");
}

#[test]
fn decay_and_the_caveats_follow_the_drawing() {
    let together = plane([disc(0.0, 0.0, 1.0), disc(1.0, 0.0, 1.0)], [3.0, 4.0], json!({}));
    let apart = edited(&together, json!({ "problem.sets": [disc(0.0, 0.0, 1.0), disc(5.0, 0.0, 1.0)] }));
    assert_eq!([&together, &apart].map(|scenario| scenario.methods[0].flag("decay")), [false, true]);
    let jumps = |scenario: &Scenario| {
        edited(scenario, json!({ "methods.0.step": "exact" })).descriptions()[0]
            .caveats
            .concat()
            .contains("keep jumping")
    };
    assert_eq!([jumps(&together), jumps(&apart)], [false, true]);
}

#[test]
fn a_bad_set_is_refused_by_name() {
    for (sets, message) in [
        (json!("disc"), "problem.sets: must be a list of up to 16 sets"),
        (json!(vec![disc(0.0, 0.0, 1.0); 17]), "not a list of 17"),
        (json!([3]), "problem.sets[0]: must be an object"),
        (json!([{ "x": 1 }]), "problem.sets[0].shape: must be one of"),
        (json!([{ "shape": "line" }, disc(0.0, 0.0, -1.0)]), "problem.sets[1].radius: must be a number from 0"),
        (json!([{ "shape": "line", "radius": 1 }]), "problem.sets[0].radius: unknown field"),
        (json!([disc(1e300, 0.0, 1.0)]), "problem.sets[0].x: must be a number from -1000 to 1000"),
    ] {
        let refused = refusal(json!({ "version": 1, "problem": { "kind": "plane", "sets": sets } }));
        assert!(refused.contains(message), "{refused}");
    }
}
