//! The presets for the papers' figures. What they compute is tested with each chapter.

use bregman_lab::lab::lesson::PRESETS;
use bregman_lab::lab::sweep::Study;
use regex_lite::Regex;

use crate::common::{edited, lesson};
use crate::texts::{names, words};

#[test]
fn every_preset_opens_with_each_of_its_prompts_and_cells() {
    assert!(PRESETS.len() >= 25);
    for (name, _) in PRESETS {
        let (preset, words) = (lesson(name), words(&lesson(name)));
        assert!(words["title"].as_str().unwrap().contains(", "), "{name}: the list takes the paper from the title");
        let prompted = words["tries"].as_array().unwrap().iter().map(|prompt| edited(&preset, prompt["set"].clone()));
        for scenario in prompted.chain([preset.clone()]) {
            for study in Study::sweep(&scenario).into_iter().chain(Study::table(&scenario)) {
                for cell in 0..study.cells.len() {
                    study.scenario(cell).unwrap_or_else(|error| panic!("{name}: {error}"));
                }
            }
        }
    }
}

#[test]
fn the_results_name_every_preset_and_no_other() {
    let row = Regex::new(r"(?m)^\|[^|]+\| `([a-z0-9-]+)` \| \*\*(?:Reproduced|Differs|Out of reach)").unwrap();
    let mut listed =
        Vec::from_iter(row.captures_iter(include_str!("../../docs/results.md")).map(|row| row.extract::<1>().1[0]));
    listed.dedup();
    assert_eq!(listed, Vec::from_iter(PRESETS.iter().map(|(name, _)| *name)));
}

#[test]
fn a_closing_note_links_only_to_lessons_and_presets_that_exist() {
    let link = Regex::new(r"\]\(lesson:([^)]+)\)").unwrap();
    let all = Vec::from_iter(names().into_iter().chain(PRESETS.iter().map(|(name, _)| *name)));
    let texts = String::from_iter(all.iter().map(|name| words(&lesson(name)).to_string()));
    let (found, lost): (Vec<_>, Vec<_>) =
        link.captures_iter(&texts).map(|link| link.extract::<1>().1[0]).partition(|target| all.contains(target));
    assert!(found.contains(&"sbbp-fig-1") && lost.is_empty(), "{lost:?}");
}
