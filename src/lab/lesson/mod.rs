//! A lesson is a scenario with a `lesson` field: prose, prompts that set the controls, tasks that check themselves, a reference.

mod judge;
mod measure;
mod task;

pub use judge::Mark;
pub use measure::{Reading, evaluate};
use serde_json::{Value, json};
pub use task::{Paper, Task, task_params};

use crate::settings::{Param, Settings};
use crate::{Error, IS_FIRST_MODULE, Result};

/// The built-in lessons, each a name and its JSON, from the chapters' `lessons` folders in `www`.
#[cfg(not(target_arch = "wasm32"))]
pub const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

/// The papers' experiments at their own settings, likewise, from the `presets` folders. Each is a lesson with a
/// caption and no tasks, and is no part of the course.
#[cfg(not(target_arch = "wasm32"))]
pub const PRESETS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/presets.rs"));

/// The built-in lesson or preset called `name`.
#[cfg(not(target_arch = "wasm32"))]
pub fn built_in(name: &str) -> Result<super::Scenario> {
    let (_, json) = BUILT_IN.iter().chain(PRESETS).find(|(own, _)| *own == name).ok_or_else(|| {
        let names: Vec<&str> = BUILT_IN.iter().chain(PRESETS).map(|(name, _)| *name).collect();
        Error::new(format!("there is no lesson \"{name}\"; the lessons are {}", names.join(", ")))
    })?;
    super::Scenario::from_json(json)
}

/// The table of a scenario's `lesson`.
pub fn params() -> Vec<Param> {
    vec![
        Param::text("title", "Title", 120).help("The heading."),
        Param::text("summary", "Summary", 200).help("One line for the list of lessons."),
        Param::data("text", "Text", "a list of up to 30 paragraphs", json!([]))
            .help("Plain text, with TeX between dollar signs and *emphasis* between stars."),
        Param::data("tries", "Try this", "a list of up to 10 objects with \"text\" and \"set\"", json!([])).help(
            "Prompts. Each one's \"set\" maps settings' paths to values, and applies to the lesson's own scenario.",
        ),
        Param::data("table", "Table", "null, or a table of published figures", Value::Null)
            .help("Published figures, to be computed live beside them."),
        Param::text("reference", "Reference", 600).help("The literature behind the lesson."),
        Param::choice("markup", "Markup", [("plain", "Plain"), ("markdown", "Markdown")], "plain")
            .help("Markdown adds bold, lists and links to all of the lesson's texts."),
        Param::data("derivation", "Derivation", "a list of up to 30 paragraphs", json!([])).help("Unfolds on request."),
        Param::data("tasks", "Tasks", "a list of up to 10 tasks", json!([])).help("They are checked by the solver."),
        Param::text("note", "Closing note", 2000).help("What a reader of the paper should know."),
    ]
}

pub(super) fn resolve(given: Value) -> Result<Settings> {
    let none = Settings::default();
    let mut lesson = Settings::resolve(&params(), given, &none)?;
    let paragraph = Param::text("", "", 4000);
    for field in ["text", "derivation"] {
        check_list(&lesson, field, 30, |item| paragraph.accept(item.clone()))?;
    }
    let prompt = [Param::text("text", "", 1000), Param::data("set", "", "an object of paths and values", json!({}))];
    check_list(&lesson, "tries", 10, |item| {
        let changes = Settings::resolve(&prompt, item.clone(), &none)?.get("set").clone();
        if changes.is_object() { Ok(changes) } else { Err(prompt[1].refuse(&changes)) }
    })?;
    super::sweep::check_table(lesson.get("table")).map_err(|error| error.within("table"))?;
    if !IS_FIRST_MODULE {
        let tasks = check_list(&lesson, "tasks", 10, task::resolve)?;
        lesson.set("tasks", tasks);
    } else if let Some(param) = params()
        .iter()
        .skip_while(|param| param.name != "markup")
        .find(|param| *lesson.get(param.name) != param.default)
    {
        // All that shows these fields comes with the chapters.
        return Err(Error::needs_chapters(param.name));
    }
    Ok(lesson)
}

fn check_list(lesson: &Settings, field: &str, most: usize, check: impl Fn(&Value) -> Result<Value>) -> Result<Value> {
    let value = lesson.get(field);
    let Some(items) = value.as_array().filter(|items| items.len() <= most) else {
        return Err(params()
            .iter()
            .find(|param| param.name == field)
            .map_or(Error::new(field), |param| param.refuse(value)));
    };
    let within = |index: usize, error: Error| error.within(&format!("{field}[{index}]"));
    items.iter().enumerate().map(|(index, item)| check(item).map_err(|error| within(index, error))).collect()
}
