//! What the tests share. Each test binary uses a part of it.
#![allow(dead_code)]

use std::path::{Path, PathBuf};

use bregman_lab::formats::FileStore;
use bregman_lab::lab;
use bregman_lab::lab::{Outcome, Results, Scenario, lesson};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub fn scenario(document: Value) -> Scenario {
    Scenario::from_value(document).unwrap_or_else(|error| panic!("{error}"))
}

pub fn results(scenario: &Scenario) -> Results {
    lab::run(scenario, &FileStore::default()).unwrap_or_else(|error| panic!("{error}"))
}

pub fn outcomes(scenario: &Scenario) -> Vec<Outcome> {
    results(scenario).summary().methods
}

pub fn run(document: Value) -> Vec<Outcome> {
    outcomes(&scenario(document))
}

/// The message with which a scenario is refused, when it is read or when it is built.
pub fn refusal(document: Value) -> String {
    let outcome = Scenario::from_value(document).and_then(|scenario| lab::run(&scenario, &FileStore::default()));
    outcome.err().expect("it should be refused").to_string()
}

pub fn lesson(name: &str) -> Scenario {
    lesson::built_in(name).unwrap_or_else(|error| panic!("{error}"))
}

/// A lesson after its "try this" prompt number `index`.
pub fn tried(name: &str, index: usize) -> Scenario {
    let scenario = lesson(name);
    edited(&scenario, scenario.lesson.as_ref().unwrap().get("tries")[index]["set"].clone())
}

pub fn edited(scenario: &Scenario, changes: Value) -> Scenario {
    scenario.edit(&changes).unwrap_or_else(|error| panic!("{error}")).scenario
}

/// Property tests are seeded, so a failure repeats.
pub fn cases(count: u32) -> Config {
    Config { cases: count, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Other people's files, which are kept beside the repository. A test that reads them is marked `#[ignore]`, and
/// `cargo xtask test` runs it wherever that folder exists.
pub fn outside_data(path: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(path);
    assert!(path.exists(), "{} is absent", path.display());
    path
}
