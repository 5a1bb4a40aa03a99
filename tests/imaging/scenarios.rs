//! The three kinds as scenarios: limits, edits, frames, and settings at their extremes.

use std::time::Duration;

use bregman_lab::chapters::imaging::picture;
use bregman_lab::formats::FileStore;
use bregman_lab::lab;
use bregman_lab::lab::{Scenario, Status, Trial};
use bregman_lab::settings::{Domain, Param};
use serde_json::{Value, json};

use crate::common::{edited, outcomes, refusal, run, scenario};
use crate::{assert_close, psnr};

fn of(problem: Value) -> Scenario {
    scenario(json!({ "version": 1, "problem": problem }))
}

/// The ends of a number's range, and every choice.
fn extremes(param: &Param) -> Vec<Value> {
    match &param.domain {
        _ if ["kind", "hidden"].contains(&param.name) => Vec::new(),
        Domain::Number { min, max, word, .. } => {
            [json!(min), json!(max)].into_iter().chain(word.map(|word| json!(word.name))).collect()
        }
        Domain::Choice { choices } => choices.iter().map(|choice| json!(choice.name)).collect(),
        Domain::Flag { .. } => vec![json!(true), json!(false)],
        _ => Vec::new(),
    }
}

#[test]
fn no_setting_is_a_dead_end() {
    let kernels = ["energy", "sparse", "entropy", "simplex"].map(|kernel| json!({ "kind": "sbbp", "kernel": kernel }));
    let scan = of(json!({ "kind": "tomography", "size": 8, "angles": 5, "noise": 0.05 }));
    let many = of(json!({ "kind": "many_constraints", "unknowns": 4, "constraints": 3, "width": 2 }));
    let bases = [of(json!({ "kind": "deblur", "size": 8 })), of(json!({ "kind": "constrained" })), many];
    for base in bases.into_iter().chain([edited(&scan, json!({ "methods": kernels }))]) {
        let base = edited(&base, json!({ "max_iterations": 12 }));
        let problem = base.kind.params.iter().map(|param| ("problem", param));
        let methods = base.kind.methods.iter().flat_map(|kind| &kind.params).map(|param| ("methods.*", param));
        for (part, param) in problem.chain(methods) {
            for value in extremes(param) {
                let changes = json!({ format!("{part}.{}", param.name): value });
                for outcome in outcomes(&edited(&base, changes.clone())) {
                    let finite = outcome.x.iter().all(|x| x.is_finite()) && outcome.median_error.is_some();
                    assert!(finite || outcome.status == Status::Diverged, "{changes}: {}", outcome.label);
                }
            }
        }
    }
}

#[test]
fn every_kernel_and_preset_improves_on_its_start() {
    let base =
        edited(&of(json!({ "kind": "tomography", "size": 16, "angles": 24 })), json!({ "max_iterations": 2000 }));
    let presets = base.kind.methods[0].presets.iter().map(|(_, fields)| fields.clone());
    let kernels = ["energy", "sparse", "entropy", "simplex"].map(|kernel| json!({ "kernel": kernel }));
    let simplex_boxed = json!({ "kernel": "simplex", "upper": 1, "scaling": "given" });
    for mut fields in presets.chain(kernels).chain([simplex_boxed]) {
        fields["kind"] = json!("sbbp");
        let scenario = edited(&base, json!({ "methods": [fields] }));
        let (start, end) = (outcomes(&edited(&scenario, json!({ "max_iterations": 0 }))), outcomes(&scenario));
        assert!(psnr(&end[0]) > psnr(&start[0]) + 3.0, "{fields}: {} to {}", psnr(&start[0]), psnr(&end[0]));
    }
}

#[test]
fn the_simplex_kernel_works_in_the_pictures_units() {
    let scan = of(json!({ "kind": "tomography", "size": 16, "angles": 40 }));
    let capped = json!({ "kind": "sbbp", "kernel": "simplex", "upper": 0.3 });
    let scenario = edited(&scan, json!({ "methods": [{ "kind": "sbbp", "kernel": "simplex" }, capped] }));
    let scene = Trial::instance(&scenario, 0, &FileStore::default()).unwrap().scene(&scenario);
    let (found, truth) = (outcomes(&scenario), scene.array("truth").unwrap());
    assert_close(&found[0].x, truth, 0.02);
    assert_close(&[psnr(&found[0])], &[picture::psnr(&found[0].x, truth)], 1e-6);
    assert_close(&[found[1].x.iter().copied().fold(0.0, f64::max)], &[0.3], 1e-9);
}

#[test]
fn a_replayed_frame_is_the_runs_own_and_has_the_later_snapshots() {
    let full = edited(
        &of(json!({ "kind": "deblur", "size": 16 })),
        json!({ "max_iterations": 1200, "methods": [{ "kind": "rbirg" }] }),
    );
    let instance = Trial::instance(&full, 0, &FileStore::default()).unwrap();
    let mut trial = Trial::new(&full, 0, instance, true).unwrap();
    trial.advance(Duration::from_secs(1000));
    let (_, frame, _) = trial.frame(0, 300, Duration::MAX);
    let short = outcomes(&edited(&full, json!({ "max_iterations": 300 }))).remove(0);
    assert_eq!(frame.array("x").unwrap(), short.x);

    let snapshots = frame.facts["snapshots"].as_array().unwrap();
    assert!(snapshots.iter().map(|snapshot| snapshot["step"].as_u64().unwrap()).eq([10, 30, 100, 300, 1000]));
    let qualities = [&snapshots[3]["psnr"], &frame.facts["psnr"]["average"]].map(|value| value.as_f64().unwrap());
    assert_close(&qualities, &[psnr(&short); 2], 1e-9);
}

#[test]
fn odd_pictures_give_finite_results() {
    let mut files = FileStore::default();
    files.insert("dot", b"P2 1 1 9 4".to_vec());
    files.insert("black", b"P2 3 2 9 0 0 0 0 0 0".to_vec());
    files.insert("thread", [b"P5 1 900 255 ".as_slice(), &[200; 900]].concat());
    for name in ["dot", "black", "thread"] {
        let picture = json!({ "file": name });
        let scan = of(json!({ "kind": "tomography", "phantom": "picture", "picture": picture, "size": 8 }));
        let blurred = of(json!({ "kind": "deblur", "picture": picture, "noise": 0 }));
        for base in [edited(&scan, json!({ "methods.0.kernel": "simplex" })), blurred] {
            let found = lab::run(&edited(&base, json!({ "max_iterations": 50 })), &files).unwrap().summary().methods;
            assert!(found.iter().all(|outcome| psnr(outcome).is_finite() && outcome.status != Status::Diverged));
        }
    }
}

#[test]
fn only_a_problem_with_a_picture_needs_the_camera() {
    assert_eq!(of(json!({ "kind": "deblur" })).files(), ["builtin:camera.png"]);
    assert_eq!(of(json!({ "kind": "deblur", "picture": { "file": "mine.png" } })).files(), ["mine.png"]);
    assert!(of(json!({ "kind": "tomography" })).files().is_empty());
}

#[test]
fn bad_input_is_refused_by_name() {
    for (problem, message) in [
        (json!({ "kind": "deblur", "picture": "cat.png" }), "problem.picture: must be null, or {\"file\""),
        (json!({ "kind": "deblur", "picture": { "file": "cat.png" } }), "problem.picture: the file \"cat.png\""),
        (json!({ "kind": "deblur", "size": 5000 }), "problem.size"),
        (
            json!({ "kind": "many_constraints", "unknowns": 10_000, "constraints": 10_000, "width": 10_000 }),
            "problem.width: must be at most 2500 with 10000 constraints",
        ),
        (
            json!({ "kind": "tomography", "size": 512, "angles": 720 }),
            "problem.angles: must be at most 46 at 512 × 512",
        ),
    ] {
        let found = refusal(json!({ "version": 1, "problem": problem }));
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
fn edits_that_would_not_fit_change_something_else() {
    let large = of(json!({ "kind": "tomography", "size": 256, "angles": 180 }));
    for (changes, note) in [
        (json!({ "problem.size": 512 }), "now 46 angles"),
        (json!({ "problem.angles": 720 }), "now 129 × 129"),
        (json!({ "methods.0.kernel": "simplex" }), "now 93 angles"),
        (json!({ "methods.0.step": "exact", "methods.0.memory": 64 }), "keeps 16 at most"),
    ] {
        let notes = large.edit(&changes).unwrap().notes.join(" ");
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn without_the_box_long_steps_are_shortened_or_reported() {
    let unbounded = edited(&of(json!({ "kind": "deblur", "size": 16 })), json!({ "problem.bounded": false }));
    assert_eq!(outcomes(&unbounded)[3].status, Status::MaxIterations);
    let wild = run(json!({ "version": 1, "problem": unbounded.problem, "methods": [{ "kind": "rbirg" }] })).remove(0);
    assert!(wild.status == Status::Diverged && wild.notes[0].contains("Lower γ₀"));
}

#[test]
fn another_kind_starts_with_its_own_curves() {
    let (plane, blurred) = (of(json!({ "kind": "constrained" })), of(json!({ "kind": "deblur" })));
    assert_eq!(edited(&plane, json!({ "problem.kind": "deblur" })).to_value(), blurred.to_value());
    let alone = edited(&blurred, json!({ "methods": [{ "kind": "rbirg" }] }));
    assert_eq!(edited(&alone, json!({ "problem.kind": "constrained" })).to_value(), plane.to_value());
}

#[test]
fn an_unbounded_problem_keeps_its_short_steps_through_another_kind() {
    let control = |from: Scenario, changes: Value| from.control(&changes).unwrap().scenario;
    let unbounded = control(of(json!({ "kind": "deblur" })), json!({ "problem.bounded": false }));
    for kind in ["constrained", "many_constraints"] {
        let away = control(unbounded.clone(), json!({ "problem.kind": kind }));
        let back = control(away, json!({ "problem.kind": "deblur" }));
        assert_eq!([back.problem.get("bounded"), back.methods[3].get("gamma0")], [&json!(false), &json!(1)]);
    }
}
