//! What the tests share. Each test binary uses a part of it.
#![allow(dead_code)]

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use bregman_lab::formats::FileStore;
use bregman_lab::lab;
use bregman_lab::lab::{Outcome, Results, Scenario, Trial, lesson};
use bregman_lab::solvers::Frame;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use zip::write::{SimpleFileOptions, ZipWriter};

pub fn scenario(document: Value) -> Scenario {
    Scenario::from_value(document).unwrap_or_else(|error| panic!("{error}"))
}

pub fn results(scenario: &Scenario) -> Results {
    lab::run(scenario, &FileStore::default()).unwrap_or_else(|error| panic!("{error}"))
}

pub fn outcomes(scenario: &Scenario) -> Vec<Outcome> {
    results(scenario).summary().methods
}

/// The outcomes of a scenario that has `N` curves.
pub fn each<const N: usize>(scenario: &Scenario) -> [Outcome; N] {
    outcomes(scenario).try_into().unwrap()
}

#[track_caller]
pub fn metric(outcome: &Outcome, name: &str) -> f64 {
    outcome.metric(name).unwrap_or_else(|| panic!("{} has no {name}", outcome.label))
}

/// The first trial's problem, as the page receives it.
pub fn scene(scenario: &Scenario) -> Frame {
    Trial::instance(scenario, 0, &FileStore::default()).unwrap().scene(scenario)
}

pub fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

/// The `bregman` command, with these arguments.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bregman"));
    command.args(arguments);
    command
}

/// An archive of these names and contents, uncompressed.
pub fn zip(members: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        archive.write_all(&bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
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
