//! A lesson is a scenario with a `lesson` field: prose, prompts that set the controls, a reference.

use serde_json::{Value, json};

use crate::settings::{Param, Settings};
use crate::{Error, Result};

/// The built-in lessons, each a name and its JSON, from the chapters' `lessons` folders in `www`.
#[cfg(not(target_arch = "wasm32"))]
pub const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));

/// The built-in lesson called `name`.
#[cfg(not(target_arch = "wasm32"))]
pub fn built_in(name: &str) -> Result<super::Scenario> {
    let (_, json) = BUILT_IN.iter().find(|(own, _)| *own == name).ok_or_else(|| {
        let names: Vec<&str> = BUILT_IN.iter().map(|(name, _)| *name).collect();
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
    ]
}

pub(super) fn resolve(given: Value) -> Result<Settings> {
    let none = Settings::default();
    let lesson = Settings::resolve(&params(), given, &none)?;
    let paragraph = Param::text("", "", 4000);
    check_list(&lesson, "text", 30, |item| paragraph.accept(item.clone()).map(drop))?;
    let prompt = [Param::text("text", "", 1000), Param::data("set", "", "an object of paths and values", json!({}))];
    check_list(&lesson, "tries", 10, |item| {
        let changes = Settings::resolve(&prompt, item.clone(), &none)?.get("set").clone();
        if changes.is_object() { Ok(()) } else { Err(prompt[1].refuse(&changes)) }
    })?;
    super::sweep::check_table(lesson.get("table")).map_err(|error| error.within("table"))?;
    Ok(lesson)
}

fn check_list(lesson: &Settings, field: &str, most: usize, check: impl Fn(&Value) -> Result<()>) -> Result<()> {
    let value = lesson.get(field);
    let Some(items) = value.as_array().filter(|items| items.len() <= most) else {
        return Err(params()
            .iter()
            .find(|param| param.name == field)
            .map_or(Error::new(field), |param| param.refuse(value)));
    };
    let within = |index: usize, error: Error| error.within(&format!("{field}[{index}]"));
    items.iter().enumerate().try_for_each(|(index, item)| check(item).map_err(|error| within(index, error)))
}
