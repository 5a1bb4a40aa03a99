//! What each lesson says, on its own scenario.

use bregman_lab::lab::{Outcome, Scenario};
use serde_json::json;

use crate::common::{each, edited, lesson, outcomes, results, tried};

fn accuracy(outcome: &Outcome) -> f64 {
    outcome.metric("accuracy").unwrap()
}

fn loss(outcome: &Outcome) -> f64 {
    outcome.metric("loss").unwrap()
}

fn auc(outcome: &Outcome) -> f64 {
    outcome.metric("auc").unwrap()
}

/// One curve, without the cost of the others.
fn only(scenario: &Scenario, method: usize) -> Outcome {
    outcomes(&edited(scenario, json!({ "methods": [scenario.methods[method]] }))).remove(0)
}

#[test]
fn cleaning_finds_the_wrong_labels_unless_it_overfits() {
    let scenario = lesson("wrong-labels");
    let results = results(&scenario);
    let [uncleaned, cleaned] = &results.summary().methods[..] else { panic!() };
    let curve = |method, metric| results.curve(method, scenario.kind.metric(metric).unwrap());
    assert!(accuracy(cleaned) >= 0.84 && auc(cleaned) >= 0.9, "{:?}", cleaned.metrics);
    assert!(curve(0, "accuracy").median.iter().any(|&earlier| earlier > accuracy(uncleaned) + 0.03));

    let overfitted = only(&tried("wrong-labels", 1), 1);
    assert!(loss(&overfitted) < loss(cleaned) && accuracy(&overfitted) < accuracy(uncleaned));

    assert!(scenario.covers(&tried("wrong-labels", 2)));
    assert!(curve(1, "auc").steps[10] == 10.0 && curve(1, "auc").median[10] > 0.9);
}

#[test]
fn cleaning_survives_four_wrong_labels_in_five() {
    let cleaned = only(&tried("wrong-labels", 0), 1);
    assert!(accuracy(&cleaned) >= 0.75 && auc(&cleaned) >= 0.9, "{:?}", cleaned.metrics);
}

#[test]
fn the_adaptive_map_needs_no_search_for_its_scale() {
    const NAME: &str = "a-step-for-every-weight";
    let [small, tuned, adaptive] = each(&lesson(NAME));
    assert!(small.x.iter().all(|x| x.abs() < 0.01));
    assert!(accuracy(&adaptive) > accuracy(&small) + 0.05);
    assert!((accuracy(&adaptive) - accuracy(&tuned)).abs() < 0.02);

    let [small, _, adaptive] = each(&tried(NAME, 0));
    assert!(accuracy(&adaptive) > accuracy(&small) + 0.2);
    let implicit = only(&tried(NAME, 1), 1);
    assert!(implicit.label == "AID-CG" && auc(&implicit) > 0.9);
}

#[test]
fn spider_steadies_the_sampled_hypergradient() {
    const NAME: &str = "cleaning-from-samples";
    let results = results(&lesson(NAME));
    let [uncleaned, plain, spider] = &results.summary().methods[..] else { panic!() };
    assert!(accuracy(plain) > accuracy(uncleaned) + 0.05 && loss(spider) < loss(plain));
    assert!((1.8..3.0).contains(&(results.step_length(2, "passes") / results.step_length(1, "passes"))));

    let [_, small_plain, small_spider] = each(&tried(NAME, 0));
    assert!(accuracy(&small_plain) < accuracy(plain) - 0.05 && accuracy(&small_spider) > accuracy(spider) - 0.02);
    let stale = only(&tried(NAME, 1), 2);
    assert!(loss(&stale) > loss(plain) && accuracy(&stale) < accuracy(plain));
}

#[test]
fn learnt_features_carry_over_to_new_characters() {
    const NAME: &str = "learning-to-learn";
    let [base, shots, ways] =
        [lesson(NAME), tried(NAME, 0), tried(NAME, 1)].map(|scenario| each::<2>(&scenario).each_ref().map(accuracy));
    assert!(base[0] > 0.4 && base[1] > base[0] + 0.1, "{base:?}");
    assert!(shots[0] > base[0] && shots[1] > base[1], "{shots:?}");
    assert!(ways[0] < base[0] && ways[1] < base[1] && ways[1] > ways[0] + 0.1, "{ways:?}");
}

#[test]
fn only_shrinkage_gives_exact_zeros() {
    const NAME: &str = "exact-zeros";
    let zeros = |outcome: &Outcome| outcome.metric("sparsity").unwrap();
    let [subgradient, shrunk] = each(&lesson(NAME));
    assert!(zeros(&subgradient) < 0.001 && zeros(&shrunk) > 0.5);
    assert!((accuracy(&subgradient) - accuracy(&shrunk)).abs() < 0.03);

    let doubled = only(&tried(NAME, 0), 1);
    assert!(zeros(&doubled) > zeros(&shrunk) && accuracy(&doubled) > 0.8);
    assert!(zeros(&only(&tried(NAME, 1), 1)) < 0.001);
}
