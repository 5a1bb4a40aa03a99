//! What the page says of each extension.

use std::collections::HashSet;

use bregman_lab::solvers::Description;
use serde_json::{Value, json};

use crate::common::{edited, refusal};
use crate::{method, race};

fn described(problem: Value, methods: &[Value]) -> Vec<Description> {
    race(problem, methods, json!({})).descriptions()
}

#[test]
fn each_extension_is_marked_named_and_has_a_rule_of_its_own() {
    let methods = [
        json!({ "step": "exact" }),
        json!({ "step": "saga" }),
        json!({ "step": "adasps" }),
        json!({ "step": "lipschitz" }),
        json!({ "step": "exact", "memory": 1 }),
        json!({ "step": "exact", "memory": 8 }),
        json!({ "step": "exact", "momentum": 0.5 }),
        json!({ "step": "exact", "relaxation": 1.5 }),
        json!({ "step": "exact", "lower": 0 }),
        json!({ "step": "exact", "scaling": "given" }),
        json!({ "step": "exact", "stop": "discrepancy" }),
        json!({ "step": "exact", "sampling": "shuffled" }),
        json!({ "step": "exact", "sampling": "row_norm" }),
        json!({ "step": "exact", "sampling": "greedy" }),
        json!({ "step": "exact", "sampling": "quantile" }),
    ];
    let all = described(json!({ "consistent": false }), &methods);
    assert!(!all[0].extension && all[0].label == "Exact");
    for description in &all[1..] {
        assert!(description.extension, "{}", description.label);
        assert!(description.caveats.iter().any(|caveat| !all[0].caveats.contains(caveat)), "{}", description.label);
    }
    assert_eq!(all.iter().map(|description| &description.label).collect::<HashSet<_>>().len(), all.len());
    assert_eq!(all.iter().map(|description| &description.rule).collect::<HashSet<_>>().len(), all.len());
}

#[test]
fn presets_carry_their_classical_names() {
    for name in ["Cimmino", "Landweber", "Motzkin", "SAGA"] {
        let description = described(json!({}), &[json!({ "preset": name })]).remove(0);
        assert!(description.classical.unwrap().starts_with(name), "{description:?}");
    }
    let pair = described(json!({}), &[json!({ "preset": "Cimmino" }), json!({ "preset": "Landweber" })]);
    assert_eq!([&pair[0].label, &pair[1].label], ["Cimmino", "Landweber"]);
}

#[test]
fn a_setting_that_has_no_effect_leaves_no_mark() {
    let description = described(json!({}), &[json!({ "step": "adaptive", "memory": 8, "quantile": 0.5 })]).remove(0);
    assert!(!description.extension && description.label == "Adaptive" && description.caveats.is_empty());
}

#[test]
fn the_relaxation_follows_saga_under_energy_until_it_is_set() {
    let scenario =
        race(json!({}), &[json!({ "kernel": "energy" }), json!({ "kernel": "energy", "relaxation": 0.8 })], json!({}));
    let scenario = edited(&scenario, json!({ "methods.*.step": "saga" }));
    assert_eq!([0, 1].map(|index| scenario.methods[index].real("relaxation")), [0.5, 0.8]);
}

#[test]
fn bad_values_are_refused_by_name() {
    for (name, value) in
        [("momentum", json!(1)), ("relaxation", json!(0)), ("memory", json!(257)), ("lower", json!("low"))]
    {
        let message = refusal(json!({ "version": 1, "methods": [method(&json!({ name: value }))] }));
        assert!(message.contains(&format!("methods[0].{name}")) && message.contains("must be"), "{message}");
    }
}
