//! The built-in lessons' words, and the files that go with them.

use std::path::Path;

use bregman_lab::lab::Scenario;
use bregman_lab::lab::lesson::BUILT_IN;
use serde_json::Value;

pub fn read(path: &str) -> Value {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
    serde_json::from_str(&text.unwrap_or_else(|error| panic!("{path}: {error}"))).unwrap()
}

pub fn names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|(name, _)| *name).collect()
}

pub fn words(scenario: &Scenario) -> Value {
    scenario.lesson.as_ref().unwrap().to_value()
}

/// All that a student reads in a lesson or a part of it. The closing note and the reference are for readers of the papers.
pub fn prose(value: &Value) -> String {
    const READ: [&str; 7] = ["text", "derivation", "tasks", "tries", "options", "hints", "why"];
    match value {
        Value::String(text) => format!("{text}\n"),
        Value::Array(items) => items.iter().map(prose).collect(),
        Value::Object(_) => READ.iter().map(|field| prose(&value[field])).collect(),
        _ => String::new(),
    }
}

/// The parts of a lesson that are read by themselves: each paragraph, prompt and task, and the lines around them.
pub fn passages(words: &Value) -> Vec<String> {
    let listed =
        ["text", "derivation", "tries", "tasks"].into_iter().flat_map(|field| words[field].as_array().unwrap());
    let lines = [&words["summary"], &words["table"]["caption"], &words["note"]].into_iter().filter_map(Value::as_str);
    listed.map(prose).chain(lines.flat_map(|text| text.split("\n\n")).map(str::to_owned)).collect()
}
