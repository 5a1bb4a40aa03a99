//! A built-in rule, kernel or method that is typed out takes the same steps.

use bregman_lab::lab::Scenario;
use bregman_lab::linalg::{distance_sq, norm};
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{edited, outcomes, scenario};
use crate::race;

fn assert_same_iterates(built_in: &Scenario, typed: &Scenario) {
    for steps in [1, 2, 10, 50, 300] {
        let [ours, theirs] =
            [typed, built_in].map(|own| outcomes(&edited(own, json!({ "max_iterations": steps }))).remove(0).x);
        let miss = distance_sq(&ours, &theirs).sqrt();
        assert!(miss <= 1e-9 * norm(&theirs), "off by {miss} after {steps} steps: {:?}", typed.methods[0]);
    }
}

/// The curve after a click on Custom.
fn customised(scenario: &Scenario, setting: &str) -> Scenario {
    let typed = scenario.control(&scenario.as_formula(0, setting).into()).unwrap().scenario;
    assert_eq!(typed.methods[0].get(setting), "formula");
    typed
}

#[test]
fn custom_opens_each_rule_as_a_formula_that_takes_its_steps() {
    let rules = [
        json!({ "step": "constant", "t": 0.7 }),
        json!({ "step": "adaptive" }),
        json!({ "step": "msps", "c": 0.6, "gamma_b": 9 }),
        json!({ "step": "decmsps", "c": 0.5 }),
        json!({ "step": "decmsps", "decay": true }),
        json!({ "step": "adasps", "c_p": 0.3 }),
        json!({ "step": "lipschitz" }),
        json!({ "step": "exact", "cut": "tight" }),
    ];
    for (mut method, kernel) in
        rules.into_iter().flat_map(|rule| ["energy", "sparse", "entropy", "burg"].map(|kernel| (rule.clone(), kernel)))
    {
        (method["kind"], method["kernel"]) = (json!("sbbp"), json!(kernel));
        let built_in = scenario(race(json!([method]), 0));
        assert_same_iterates(&built_in, &customised(&built_in, "step"));
    }
}

#[test]
fn typed_kernels_take_the_built_in_steps_under_every_rule() {
    let rules = ["constant", "adaptive", "exact", "msps", "decmsps", "adasps", "lipschitz", "saga"];
    ["energy", "sparse", "burg", "fermi_dirac", "hellinger"].par_iter().for_each(|kernel| {
        for step in rules {
            let method = json!({ "kind": "sbbp", "kernel": kernel, "lambda": 0.7, "step": step, "c": 0.6, "c_p": 0.3, "relaxation": 0.4 });
            let built_in = edited(&scenario(race(json!([method]), 0)), json!({ "problem.signal": "unit" }));
            assert_same_iterates(&built_in, &customised(&built_in, "kernel"));
        }
    });
}

#[test]
fn typed_kl_takes_the_exact_step() {
    // KL starts at 1/n, and a typed kernel at its minimiser, unless the problem gives a start.
    let sets = json!([{ "shape": "disc", "x": 1, "y": 2 }, { "shape": "line", "x": 1, "y": 1.5, "angle": 20 }]);
    let plane = json!({ "kind": "plane", "sets": sets, "start_x": 4, "start_y": 0.3 });
    for (formula, problem) in [("x*log(30x) - x", race(json!([]), 0)["problem"].clone()), ("x*log(x) - x", plane)] {
        let with =
            |method: Value| scenario(json!({ "version": 1, "tolerance": 0, "problem": problem, "methods": [method] }));
        let typed = json!({ "kind": "sbbp", "step": "exact", "kernel": "formula", "kernel_formula": formula, "domain": [0, null] });
        assert_same_iterates(&with(json!({ "kind": "sbbp", "step": "exact", "kernel": "entropy" })), &with(typed));
    }
}

#[test]
fn the_examples_of_typed_methods_take_the_built_in_steps() {
    let all = json!({ "kernel": "energy", "step": "lipschitz", "sampling": "all" });
    let with = |more: Value| {
        Value::from_iter(all.as_object().unwrap().clone().into_iter().chain(more.as_object().unwrap().clone()))
    };
    let twins = [
        ("Typed Kaczmarz", json!({ "kernel": "energy", "step": "exact", "block": 1 })),
        ("Typed Cimmino", with(json!({ "relaxation": 1.9 }))),
        ("Typed heavy ball", with(json!({ "momentum": 0.7 }))),
        ("Typed sparse Kaczmarz", json!({ "kernel": "sparse", "step": "adaptive", "block": 1 })),
        ("Typed Douglas-Rachford", json!({ "kind": "douglas_rachford" })),
    ];
    for (caption, mut twin) in twins {
        let base = scenario(race(json!([{ "kind": "formula" }]), 0));
        let mut typed =
            base.method_kind(&base.methods[0]).presets.iter().find(|(own, _)| *own == caption).unwrap().1.clone();
        typed["kind"] = json!("formula");
        let rows = if twin["kind"].is_null() { 120 } else { 2 };
        twin.as_object_mut().unwrap().entry("kind").or_insert(json!("sbbp"));
        let [built_in, typed] =
            [twin, typed].map(|method| edited(&base, json!({ "methods": [method], "problem.rows": rows })));
        assert_same_iterates(&built_in, &typed);
        assert_eq!(typed.descriptions()[0].label, caption);
    }
}

#[test]
fn blocks_and_rows_are_those_of_sbbp() {
    let by_block = "J = sample(7)\nx = x - 2 f(J, x) / ‖grad(J, x)‖² grad(J, x)";
    for (block, formula) in [(7, by_block), (1, "i = random(m); r = ⟨row(i), x⟩ - rhs(i); x = x - r row(i)")] {
        let methods = [
            json!({ "kind": "sbbp", "kernel": "energy", "step": "adaptive", "block": block }),
            json!({ "kind": "formula", "formula": formula }),
        ];
        let [built_in, typed] =
            methods.map(|method| edited(&scenario(race(json!([method]), 0)), json!({ "problem.relation": "=" })));
        assert_same_iterates(&built_in, &typed);
    }
}
