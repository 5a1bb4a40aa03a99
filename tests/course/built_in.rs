//! The course's order, its links, what each lesson shows, and its tasks.

use std::path::Path;

use bregman_lab::formats::FileStore;
use bregman_lab::lab::Scenario;
use bregman_lab::lab::lesson::Task;
use rayon::prelude::*;
use regex_lite::Regex;

use crate::common::lesson;
use crate::texts::{names, prose, read, words};

/// Whether the lesson's `panels` or `controls` include `name`.
fn offers(scenario: &Scenario, list: &str, name: &str) -> bool {
    scenario.view.get(list).as_array().is_none_or(|listed| listed.iter().any(|own| own == name))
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
    let curve = Regex::new(r"\.\d+\.").unwrap();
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
                        && offers(&scenario, "controls", &curve.replace(target, ".*."))
                }
                _ => kind == "https",
            };
            faults.extend((!exists).then(|| format!("{name}: {kind}:{target}")));
        }
    }
    assert_eq!(faults, Vec::<String>::new());
}

#[test]
fn no_lesson_shows_the_general_rule_or_its_stepsizes_before_sbbp_is_taught() {
    let taught = read("www/course/glossary.json")["sbbp"]["lesson"].clone();
    let earlier = names().into_iter().take_while(|name| taught != *name).map(|name| (name, lesson(name)));
    let with_sbbp =
        Vec::from_iter(earlier.filter(|(_, own)| own.methods.iter().any(|curve| curve.get("kind") == "sbbp")));
    assert!(with_sbbp.len() > 10);
    for (name, scenario) in with_sbbp {
        for (list, part) in [("panels", "rule"), ("controls", "methods.*.kind"), ("controls", "methods.*.step")] {
            assert!(!offers(&scenario, list, part), "{name} shows {part}");
        }
    }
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
