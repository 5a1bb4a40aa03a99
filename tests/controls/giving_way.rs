//! Conflicts, following and naming, by the steps in which they once went wrong.

use bregman_lab::formats::link;
use bregman_lab::kernel::KernelKind;
use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{Cause, Scenario, Status};
use bregman_lab::settings::Choices;
use bregman_lab::solvers::sbbp::stepsize::StepRule;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::{command, edited, lesson, outcomes, results, run, scenario};
use crate::{clicked, settings};

fn opening() -> Scenario {
    scenario(json!({ "version": 1 }))
}

fn labels(scenario: &Scenario) -> Vec<String> {
    scenario.descriptions().into_iter().map(|description| description.label).collect()
}

#[test]
fn the_signal_gives_way_only_while_a_kernel_needs_it_also_through_a_link() {
    let mut now = opening();
    for (kernel, signal) in
        [("entropy", "positive"), ("simplex", "simplex"), ("hellinger", "unit"), ("entropy", "positive")]
    {
        now = clicked(&now, &[("methods.3.kernel", json!(kernel)), ("methods.3.block", json!(21))]);
        now = link::decode(&link::encode(&now).unwrap()).unwrap();
        assert_eq!((now.problem.text("signal"), now.concessions().len()), (signal, 1));
    }
    now = clicked(&now, &[("methods.3.kernel", json!("sparse")), ("methods.3.block", json!(20))]);
    assert_eq!((now.to_value(), now.concessions()), (opening().to_value(), vec![]));
}

#[test]
fn a_kernel_that_gave_way_returns_to_its_own_curve_after_another_is_removed() {
    let yielded = clicked(&opening(), &[("methods.2.kernel", json!("entropy")), ("problem.signal", json!("sparse"))]);
    assert_eq!(yielded.methods[2].text("kernel"), "sparse");
    let back = clicked(&yielded, &[("methods", json!(yielded.methods[1..])), ("problem.signal", json!("positive"))]);
    assert_eq!(Vec::from_iter(back.methods.iter().map(|own| own.text("kernel"))), ["sparse", "entropy", "sparse"]);
    let with_kl = clicked(&opening(), &[("methods.3.kernel", json!("entropy"))]);
    assert_eq!(clicked(&with_kl, &[("methods", json!(with_kl.methods[..3]))]).problem.text("signal"), "sparse");
}

#[test]
fn a_prompt_gives_what_set_gives_and_a_control_can_take_it_back() {
    let changes = json!({ "methods.3.kernel": "entropy", "methods.3.step": "msps" });
    let prompted = opening().edit_reversibly(&changes).unwrap();
    assert_eq!(settings(&prompted), settings(&edited(&opening(), changes)));
    assert_eq!(prompted.methods[3].real("c"), 0.2);
    assert_eq!(clicked(&prompted, &[("methods.3.kernel", json!("sparse"))]).problem.text("signal"), "sparse");
}

#[test]
fn every_kernel_converges_with_every_stepsize_and_so_do_the_other_curves() {
    KernelKind::ALL.par_iter().for_each(|kernel| {
        let chosen = clicked(&opening(), &[("methods.3.kernel", json!(kernel.name()))]);
        let with = |step: &StepRule| clicked(&chosen, &[("methods.3.step", json!(step.name()))]).methods.remove(3);
        let methods = chosen.methods[..3].iter().cloned().chain(StepRule::ALL.iter().map(with)).collect();
        for (index, method) in results(&Scenario { methods, ..chosen.clone() }).report().methods.iter().enumerate() {
            let may_be_slow = index >= 3 && StepRule::ALL[index - 3] == StepRule::Constant;
            let (status, cause) = (method.outcome.status, method.diagnosis.cause);
            assert!(
                status == Status::Converged || (may_be_slow && cause == Some(Cause::Slow)),
                "{}, {}: {}",
                kernel.label(),
                method.outcome.label,
                method.diagnosis.ending
            );
        }
    });
}

#[test]
fn a_chosen_value_does_not_follow_even_after_it_has_coincided() {
    let steps = [("methods.3.c", json!(0.5)), ("methods.3.step", json!("msps")), ("methods.3.kernel", json!("energy"))];
    let back = clicked(&clicked(&opening(), &steps), &[("methods.3.kernel", json!("sparse"))]);
    assert_eq!(back.methods[3].real("c"), 0.5);
    let toggled =
        [("methods.3.decay", json!(true)), ("problem.consistent", json!(false)), ("problem.consistent", json!(true))];
    assert!(clicked(&opening(), &toggled).methods[3].flag("decay"));
}

#[test]
fn twins_are_numbered_and_making_them_is_announced() {
    let twins = opening().control(&json!({ "methods.3.step": "exact" })).unwrap();
    assert_eq!(labels(&twins.scenario)[2..], ["Exact, ℓ1+ℓ2", "Exact, ℓ1+ℓ2 (2)"]);
    assert!(twins.notes[0].contains("the same"));
    let all = opening().control(&json!({ "methods.*.step": "exact", "methods.*.kernel": "energy" })).unwrap();
    assert!(all.notes[0].contains("nothing to compare"));
    assert!(opening().control(&json!({ "methods.*.block": 5 })).unwrap().notes.is_empty());
}

#[test]
fn a_named_curve_shows_what_has_been_changed_in_it() {
    let named = lesson("kaczmarz-in-the-plane");
    let (name, step) = (labels(&named).remove(0), named.methods[0].get("step").clone());
    let changed = clicked(&named, &[("methods.0.step", json!("saga"))]);
    assert_eq!(labels(&changed)[0], format!("{name}, now SAGA"));
    assert_eq!(clicked(&changed, &[("methods.0.step", step)]).to_value(), named.to_value());
    assert_eq!(
        labels(&clicked(&changed, &[("methods.0.label", json!("Mine")), ("methods.0.block", json!(2))]))[0],
        "Mine"
    );
}

#[test]
fn without_a_truth_a_run_stops_about_where_its_gradient_first_meets_the_tolerance() {
    let mut random = bregman_lab::random::Random::new(1);
    let a = Vec::from_iter((0..1000).map(|_| random.normals(5)));
    let b = Vec::from_iter(a.iter().map(|row| row.iter().sum::<f64>()));
    for sampling in ["uniform", "cyclic", "shuffled", "partition"] {
        let stopped = |tolerance: f64, steps: f64| {
            let method =
                json!({ "kind": "sbbp", "kernel": "energy", "step": "exact", "block": 1, "sampling": sampling });
            let problem = json!({ "kind": "data", "a": a, "b": b });
            run(json!({ "version": 1, "tolerance": tolerance, "max_iterations": steps, "problem": problem, "methods": [method] })).remove(0)
        };
        let gradient = |steps: f64| stopped(0.0, steps).metric("gradient").unwrap();
        let steps = stopped(1e-10, 1e4).median_iterations.0;
        assert!(
            gradient(steps) <= 1e-10 * gradient(0.0) && gradient((0.9 * steps).round()) > 1e-10 * gradient(0.0),
            "{steps}"
        );
    }
}

#[test]
fn a_start_within_the_noise_is_not_called_a_solution() {
    let problem = json!({ "kind": "data", "a": [[1, 0], [0, 1]], "b": [1, 2], "truth": [1, 2] });
    let stopped = run(
        json!({ "version": 1, "problem": problem, "methods": [{ "kind": "sbbp", "stop": "discrepancy", "delta": 5 }] }),
    );
    assert!(stopped[0].notes[0].contains("within the noise level"));
}

fn swept(mut document: Value, setting: &str, values: Value) -> Scenario {
    document["view"] = json!({ "sweep": { "x": { "setting": setting, "values": values } } });
    scenario(document)
}

#[test]
fn a_sweeps_cells_share_their_step_limit_and_have_the_values_they_show() {
    let quasi = json!({ "version": 1, "max_iterations": 200, "problem": { "kind": "quasi" } });
    let study = Study::sweep(&swept(quasi, "problem.dimension", json!([2, 3]))).unwrap();
    assert_eq!([0, 1].map(|cell| study.scenario(cell).unwrap().max_iterations()), [200, 200]);

    let scan = json!({ "version": 1, "problem": { "kind": "tomography", "size": 128 }, "methods": [{ "kind": "sbbp", "step": "exact", "memory": 32 }] });
    let study = Study::sweep(&swept(scan.clone(), "methods.*.memory", json!([64, 128, 256]))).unwrap();
    assert_eq!(study.scenario(0).unwrap().methods[0].count("memory"), 64);
    assert!([1, 2].iter().all(|&cell| study.scenario(cell).unwrap_err().to_string().contains("keeps 64 at most")));
    let study = Study::sweep(&swept(scan, "problem.size", json!([64, 512]))).unwrap();
    assert!(study.summary()["notes"].to_string().contains("At Size in pixels = 512: Each earlier cut"));
}

#[test]
fn a_sweep_is_heavy_even_if_its_last_cell_is_too_large_to_run() {
    for values in [json!([10, 50_000]), json!([10, 50_000, 200_000])] {
        assert!(swept(json!({ "version": 1 }), "problem.rows", values).is_heavy());
    }
}

#[test]
fn set_takes_effect_in_order_and_link_refuses_a_file() {
    let bregman = |arguments: &[&str]| command(arguments).output().unwrap();
    let sets = ["--set", "methods.*.c=1", "--set", "methods.0.c=2", "--set", "methods.*.c=3"];
    let shown: Value =
        serde_json::from_slice(&bregman(&[&["show", "three-stepsizes"], &sets[..]].concat()).stdout).unwrap();
    assert_eq!(shown["methods"][0]["c"], 3);
    let refused = bregman(&["link", "three-stepsizes", "--set", r#"problem={"kind":"data","a":{"file":"a.csv"}}"#]);
    assert!(
        refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("cannot carry the file")
    );
}

#[test]
fn advice_on_a_blow_up_names_only_settings_that_the_curve_has() {
    let wild = edited(&opening(), json!({ "methods": [{ "kind": "sbbp", "kernel": "energy", "step": "msps" }] }));
    assert!(outcomes(&wild)[0].notes[0].ends_with("Try a larger c, or a smaller ω."));
}

#[test]
fn the_generated_problem_returns_after_ones_own_data_and_none_of_the_data_stays() {
    let own = json!({ "kind": "data", "a": [[1, 0], [1, 1], [1, 2]], "b": [1, 2, 271.828], "consistent": false, "sparsity": 1 });
    let back = clicked(&opening(), &[("problem", own), ("problem.kind", json!("linear"))]);
    assert_eq!(back.to_value(), opening().to_value());
}

#[test]
fn a_damaged_memory_is_refused_or_harmless() {
    let paths = [
        "methods",
        "methods.9.c",
        "methods.0",
        "methods.3.kind",
        "problem",
        "problem.kind",
        "problem.rows",
        "view",
        "seed",
        "",
        "a.b.c.d",
    ];
    let values = [json!(null), json!([]), json!([7]), json!("cg"), json!(1e300), json!({})];
    let reasons = [
        json!({ "why": "conflict", "after": "problem" }),
        json!({ "why": "kind", "after": "methods.3.kind", "kind": "cg" }),
    ];
    let mut opened = 0;
    for (path, value, mut memo) in paths
        .iter()
        .flat_map(|path| values.iter().map(move |value| (path, value)))
        .flat_map(|(path, value)| reasons.clone().map(|memo| (path, value, memo)))
    {
        (memo["path"], memo["value"]) = (json!(path), value.clone());
        let Ok(damaged) = Scenario::from_value(json!({ "version": 1, "view": { "remembered": [memo] } })) else {
            continue;
        };
        opened += 1;
        assert_eq!((settings(&damaged), damaged.concessions()), (settings(&opening()), vec![]));
        for change in [json!({ "methods.3.kind": "cg" }), json!({ "problem.kind": "split" })] {
            let changed = damaged.control(&change).map(|edited| edited.scenario.to_value());
            assert!(changed.ok().is_none_or(|document| Scenario::from_value(document).is_ok()));
        }
    }
    assert!(opened > 50);
}

#[test]
fn a_conflict_that_a_later_one_suspended_stands_again_when_that_ends() {
    let first = [("methods.1.kernel", json!("hellinger")), ("problem.signal", json!("nonnegative"))];
    let before = clicked(&opening(), &first);
    let suspended = clicked(&before, &[("methods.3.kernel", json!("fermi_dirac")), ("seed", json!(2))]);
    assert_eq!((suspended.methods[1].text("kernel"), suspended.concessions().len()), ("hellinger", 1));
    let back = clicked(&suspended, &[("methods.3.kernel", json!("sparse")), ("seed", json!(1))]);
    assert_eq!(back.to_value(), before.to_value());
}
