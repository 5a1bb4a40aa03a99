//! The two problems as scenarios: their data, their settings at the extremes, and their endings.

use bregman_lab::chapters::learning::problem::{Cleaning, area_under_curve};
use bregman_lab::formats::FileStore;
use bregman_lab::lab::{Files, Outcome, Status};
use bregman_lab::random::Random;
use serde_json::{Value, json};

use crate::common::{edited, run, scenario};

const KINDS: [&str; 6] = ["bio_bred", "sbio_bred", "asbio_bred", "itd", "aid_cg", "stocbio"];

fn small(steps: usize, methods: Value) -> Vec<Outcome> {
    let problem = json!({ "kind": "cleaning", "training": 100, "validation": 100 });
    run(json!({ "version": 1, "max_iterations": steps, "problem": problem, "methods": methods }))
}

#[test]
fn the_held_out_digits_are_the_same_for_every_seed_and_used_for_nothing_else() {
    let gallery = FileStore::default().gallery("builtin:mnist.bin").unwrap();
    let [one, other] =
        [1, 2].map(|seed| Cleaning::new(&gallery, [2000; 2], 0.4, 1e-3, &mut Random::new(seed)).unwrap());
    assert_eq!(one.held_out.sources, other.held_out.sources);
    let mut all = [&one.training, &one.validation, &one.held_out].map(|digits| digits.sources.clone()).concat();
    all.sort();
    assert!(all.into_iter().eq(0..5000));
    let labelled = one.training.sources.iter().zip(&one.training.labels);
    let wrong: Vec<bool> = labelled.map(|(&source, label)| gallery.labels[source] != label.to_string()).collect();
    assert_eq!((wrong.iter().filter(|&&wrong| wrong).count(), &wrong), (800, &one.wrong));
}

#[test]
fn the_auc_counts_pairs_and_halves_ties() {
    assert_eq!(area_under_curve(&[0.1, 0.5, 0.5, 0.9], &[true, true, false, false]), Some(3.5 / 4.0));
    assert_eq!(area_under_curve(&[0.1, 0.5], &[false, false]), None);
}

#[test]
fn without_a_penalty_euclidean_bio_bred_is_itd() {
    let outcomes = small(5, json!([{ "kind": "bio_bred", "mirror": "euclidean" }, { "kind": "itd" }]));
    assert_eq!(outcomes[0].x, outcomes[1].x);
    assert!(outcomes[0].x.iter().all(|&x| x != 0.0));
}

#[test]
fn every_method_learns_both_problems() {
    let methods = json!(KINDS.map(|kind| json!({ "kind": kind })));
    for outcome in small(30, methods.clone()) {
        assert!(outcome.metric("auc").unwrap() > 0.75, "{}: {:?}", outcome.label, outcome.metrics);
    }
    let few_shot = |steps| {
        run(json!({ "version": 1, "max_iterations": steps, "problem": { "kind": "few_shot" }, "methods": methods }))
    };
    for (before, after) in few_shot(0).iter().zip(few_shot(16)) {
        assert!(after.metric("loss") < before.metric("loss"), "{}: {:?}", after.label, after.metrics);
    }
}

#[test]
fn both_stochastic_methods_clearly_beat_no_cleaning() {
    let methods = json!([{ "kind": "frozen" }, { "kind": "sbio_bred" }, { "kind": "asbio_bred" }]);
    for corruption in [0.4, 0.8] {
        let problem = json!({ "kind": "cleaning", "corruption": corruption });
        let outcomes = run(json!({ "version": 1, "problem": problem, "methods": methods }));
        let accuracies: Vec<f64> = outcomes.iter().map(|outcome| outcome.metric("accuracy").unwrap()).collect();
        assert!(accuracies[1].min(accuracies[2]) > accuracies[0] + 0.05, "{accuracies:?}");
    }
}

#[test]
fn the_longest_steps_end_in_words_with_finite_iterates() {
    let wild = |kind| json!({ "kind": kind, "gamma": 1e6, "lambda": 5 });
    let mut methods = KINDS.map(wild).to_vec();
    methods.push(json!({ "kind": "sbio_bred", "eta": 5, "terms": 50 }));
    for problem in [
        json!({ "kind": "cleaning", "training": 10, "validation": 10, "corruption": 1, "penalty": 1 }),
        json!({ "kind": "few_shot", "ways": 2, "queries": 1 }),
    ] {
        for outcome in run(json!({ "version": 1, "max_iterations": 2, "problem": problem, "methods": methods })) {
            assert!(outcome.x.iter().all(|x| x.is_finite()), "{}", outcome.label);
            assert!((0.0..=1.0).contains(&outcome.metric("accuracy").unwrap()), "{}", outcome.label);
            assert!(outcome.status != Status::Diverged || outcome.notes[0].contains("smaller γ"));
        }
    }
}

#[test]
fn a_penalty_that_removes_every_weight_leaves_a_guess_and_says_so() {
    let problem = json!({ "kind": "few_shot", "penalty": 1 });
    let methods = json!([{ "kind": "bio_bred", "mirror": "euclidean", "gamma": 10 }]);
    let outcome = &run(json!({ "version": 1, "max_iterations": 3, "problem": problem, "methods": methods }))[0];
    assert!((outcome.metric("accuracy").unwrap() - 0.2).abs() < 1e-9);
    assert!(outcome.notes[0].contains("smaller α"));
}

#[test]
fn a_tolerance_stops_a_run_once_the_hypergradient_has_fallen() {
    let problem = json!({ "kind": "cleaning", "training": 100, "validation": 100 });
    let outcomes = run(json!({ "version": 1, "tolerance": 0.1, "max_iterations": 40, "problem": problem }));
    assert_eq!([outcomes[0].status, outcomes[3].status], [Status::MaxIterations, Status::Converged]);
}

#[test]
fn no_setting_is_a_dead_end() {
    let cleaning = scenario(json!({ "version": 1, "problem": { "kind": "cleaning" } }));
    let few_shot = edited(&cleaning, json!({ "problem.kind": "few_shot" }));
    assert_eq!(few_shot.to_value(), scenario(json!({ "version": 1, "problem": { "kind": "few_shot" } })).to_value());
    assert_eq!(edited(&few_shot, json!({ "problem.kind": "cleaning" })).to_value(), cleaning.to_value());
    assert_eq!(edited(&cleaning, json!({ "methods.3.mirror": "euclidean" })).methods[3].real("gamma"), 1e4);

    let largest =
        json!({ "problem.ways": 20, "problem.shots": 10, "problem.queries": 10, "methods.1.kind": "asbio_bred" });
    let caveats = &edited(&few_shot, largest).descriptions()[1].caveats;
    assert!(caveats[0].ends_with("4 tasks is cut to 1.") && caveats[1].ends_with("16 tasks is cut to 3."));
}
