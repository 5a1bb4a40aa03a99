use std::collections::HashMap;
use std::path::Path;

use bregman_lab::formats::FileStore;
use bregman_lab::lab::lesson::{BUILT_IN, Task, evaluate};
use bregman_lab::lab::{Results, Scenario};
use rayon::prelude::*;
use regex_lite::Regex;
use serde_json::{Value, json};

use crate::common::{edited, lesson, results, tried};

fn read(path: &str) -> Value {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
    serde_json::from_str(&text.unwrap_or_else(|error| panic!("{path}: {error}"))).unwrap()
}

fn names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|(name, _)| *name).collect()
}

fn words(scenario: &Scenario) -> Value {
    scenario.lesson.as_ref().unwrap().to_value()
}

/// All that a student reads, in order. The closing note and the reference are for readers of the papers.
fn prose(value: &Value) -> String {
    const READ: [&str; 7] = ["text", "derivation", "tasks", "tries", "options", "hints", "why"];
    match value {
        Value::String(text) => format!("{text}\n"),
        Value::Array(items) => items.iter().map(prose).collect(),
        Value::Object(_) => READ.iter().map(|field| prose(&value[field])).collect(),
        _ => String::new(),
    }
}

#[test]
fn the_units_hold_every_lesson_in_order_after_those_that_it_needs_and_with_a_picture() {
    let (units, mut seen) = (read("www/course/units.json"), Vec::new());
    for (name, needs) in units.as_array().unwrap().iter().flat_map(|unit| unit["lessons"].as_object().unwrap()) {
        assert!(needs.as_array().unwrap().iter().all(|needed| seen.contains(&needed.as_str().unwrap())), "{name}");
        assert!(Path::new(&format!("www/course/pictures/{name}.webp")).exists(), "{name} has no picture");
        seen.push(name);
    }
    assert_eq!(seen, names());
}

#[test]
fn a_term_is_taught_or_linked_before_it_is_used_and_every_link_leads_somewhere() {
    let (glossary, names) = (read("www/course/glossary.json"), names());
    let link = Regex::new(r"\]\((\w+):([^)]+)\)").unwrap();
    let mut faults = Vec::new();
    for (place, name) in names.iter().enumerate() {
        let (scenario, text) = (lesson(name), prose(&words(&lesson(name))));
        for (key, term) in glossary.as_object().unwrap() {
            let taught = names.iter().position(|own| term["lesson"] == *own).unwrap();
            let Some(spelt) = term["spelt"].as_str() else { continue };
            let is_used = Regex::new(&format!("(^|[^A-Za-z])({spelt})($|[^A-Za-z])"))
                .unwrap()
                .is_match(&link.replace_all(&text, "]"));
            if (place < taught && is_used && !text.contains(&format!("(term:{key})"))) || (place == taught && !is_used)
            {
                faults.push(format!("{name}: {key}"));
            }
        }
        for (_, [kind, target]) in link.captures_iter(&text).map(|found| found.extract()) {
            let exists = match kind {
                "term" => glossary.get(target).is_some(),
                "lesson" => names.contains(&target),
                "curve" => (1..=scenario.methods.len()).contains(&target.parse().unwrap()),
                "control" => {
                    scenario.to_value().pointer(&format!("/{target}").replace('.', "/").replace('*', "0")).is_some()
                }
                _ => kind == "https",
            };
            faults.extend((!exists).then(|| format!("{name}: {kind}:{target}")));
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn every_lesson_has_tasks_that_can_be_solved_and_are_not_solved_at_the_start() {
    let count = |name: &&str| {
        let (scenario, tasks) = (lesson(name), words(&lesson(name))["tasks"].as_array().unwrap().clone());
        assert!(!tasks.is_empty(), "{name}");
        for (index, task) in tasks.iter().enumerate() {
            assert_ne!(task["why"], "", "{name}");
            for seed in 1..=if task["kind"] == "compute" { 5 } else { 1 } {
                let outcome = Task::pose(&scenario, index, seed).and_then(|task| task.try_out(&FileStore::default()));
                outcome.unwrap_or_else(|error| panic!("{name}, task {}: {error}", index + 1));
            }
        }
        tasks.len()
    };
    assert!(names().par_iter().with_max_len(1).map(count).sum::<usize>() >= 40);
}

/// Whether another seed gives another run.
fn is_random(scenario: &Scenario) -> bool {
    let first_steps = |seed: u64| {
        let results = results(&edited(scenario, json!({ "seed": seed, "trials": 1, "max_iterations": 4 })));
        Vec::from_iter(results.summary().methods.into_iter().map(|outcome| outcome.x))
    };
    (2..6).any(|seed| first_steps(seed) != first_steps(1))
}

#[test]
fn a_claim_holds_on_eighteen_seeds_of_twenty_or_says_that_it_is_about_this_instance() {
    let check = |name: &&str| {
        let (scenario, claims) = (lesson(name), read(&format!("tests/course/claims/{name}.json")));
        let text = prose(&words(&scenario)) + words(&scenario)["note"].as_str().unwrap();
        let mut runs: HashMap<(Option<u64>, u64), Results> = HashMap::new();
        let mut faults = Vec::from_iter(claims.as_array().unwrap().is_empty().then(|| format!("{name} has no claim")));
        for claim in claims.as_array().unwrap() {
            let ([says, holds], prompt) =
                (["says", "holds"].map(|field| claim[field].as_str().unwrap()), claim["prompt"].as_u64());
            let is_single = claim["instance"] == true;
            let holds_on = |&seed: &u64| {
                let before = if holds.contains("old_") { None } else { prompt };
                for which in [prompt, before] {
                    runs.entry((which, seed)).or_insert_with(|| {
                        let own = which.map_or_else(|| scenario.clone(), |number| tried(name, number as usize - 1));
                        results(&if seed == 1 { own } else { edited(&own, json!({ "seed": seed })) })
                    });
                }
                evaluate(holds, &runs[&(prompt, seed)], &runs[&(before, seed)], &[]).unwrap().0 == 1.0
            };
            let held = (1..=if is_single { 1 } else { 20 }).filter(holds_on).count();
            let is_said = Regex::new(r"(?i)this \[?(instance|run)").unwrap().is_match(&text);
            let fault = match () {
                () if !text.contains(says) => "is not in the text".into(),
                () if held < if is_single { 1 } else { 18 } => format!("holds on {held} seeds"),
                () if is_single && !is_said && is_random(&scenario) => {
                    "is about one instance, and the text does not say so".into()
                }
                () => continue,
            };
            faults.push(format!("{name}: “{says}” {fault}"));
        }
        faults
    };
    let faults: Vec<String> = names().par_iter().with_max_len(1).flat_map(check).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
