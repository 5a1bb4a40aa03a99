//! A lesson's tasks as they are written, and as one student meets them.

use serde::Serialize;
use serde_json::{Value, json};

use super::measure;
use crate::lab::Scenario;
use crate::random::{Random, Stream};
use crate::settings::{Choices, Data, Param, Settings, Table, rounded};
use crate::{Error, Result};

crate::choices! {
    pub(super) enum TaskKind {
        Predict("predict", "Predict"),
        Sketch("sketch", "Sketch"),
        Goal("goal", "Reach a goal"),
        Compute("compute", "Compute"),
    }
}

fn is_list(given: &Value, lengths: std::ops::RangeInclusive<usize>, is_item: fn(&Value) -> bool) -> bool {
    given.as_array().is_some_and(|items| lengths.contains(&items.len()) && items.iter().all(is_item))
}

fn is_text(given: &Value) -> bool {
    given.as_str().is_some_and(|text| text.chars().count() <= 1000)
}

fn is_option(given: &Value) -> bool {
    given.as_object().is_some_and(|fields| fields.len() == 2) && is_text(&given["text"]) && is_text(&given["if"])
}

fn numbers(given: &Value) -> Vec<f64> {
    given.as_array().into_iter().flatten().map(|item| item.as_f64().unwrap_or(f64::NAN)).collect()
}

fn is_draw(given: &Value) -> bool {
    let is_range = |range| matches!(numbers(range)[..], [low, high, step] if step > 0.0 && (0.0..1e9).contains(&((high - low) / step)));
    let is_name = |name: &String| !name.is_empty() && name.chars().all(|letter| letter.is_ascii_alphabetic());
    given.as_object().is_some_and(|all| all.len() <= 12 && all.iter().all(|(name, own)| is_name(name) && is_range(own)))
}

fn changes_param(name: &'static str) -> Param {
    Param::data(name, "", "an object of paths and values", json!({})).shaped(Value::is_object)
}

crate::settings! {
    /// The fields of all kinds of task together.
    pub(super) struct TaskSettings {
        /// What the student does.
        kind: TaskKind = Param::one_of("", TaskKind::Predict);
        /// The question.
        text: String = Param::text("", 1000);
        /// The experiment that it is about, as changes to the lesson's own.
        set: Data = changes_param();
        /// The explanation, which is shown once the task is over.
        why: String = Param::text("", 2000);
        /// Shown one at a time, on request.
        hints: Data = Param::data("", "a list of up to 5 texts", json!([])).shaped(|given| is_list(given, 0..=5, is_text));
        /// The outcomes to choose from. The right one is the first whose "if" holds.
        options: Data = Param::data("", "a list of 2 to 6 objects with \"text\" and \"if\"", json!([]))
            .shaped(|given| is_list(given, 2..=6, is_option)).when("kind", ["predict"]);
        /// The curve to be sketched, counted from 1.
        curve: usize = Param::count("", [1, 64], 1).when("kind", ["sketch"]);
        /// Its metric.
        plot: String = Param::text("", 40).with_default("error").when("kind", ["sketch"]);
        /// The end of the sketch's horizontal axis.
        steps: usize = Param::count("", [1, 100_000_000], 100).when("kind", ["sketch"]);
        /// The ends of its vertical axis.
        range: Data = Param::data("", "[low, high] with low < high", json!([1e-10, 1]))
            .shaped(|given| matches!(numbers(given)[..], [low, high] if low < high)).when("kind", ["sketch"]);
        /// What must come to hold.
        goal: String = Param::text("", 1000).when("kind", ["goal"]);
        /// The settings that the student may change.
        change: Data = Param::data("", "a list of 1 to 12 paths", json!([]))
            .shaped(|given| is_list(given, 1..=12, is_text)).when("kind", ["goal"]);
        /// One way to reach the goal, which is shown to a student who gives up.
        solution: Data = changes_param().when("kind", ["goal"]);
        /// The number that is asked for.
        answer: String = Param::text("", 1000).when("kind", ["compute"]);
        /// Numbers of each student's own, which @name stands for in the texts and in "set".
        draw: Data = Param::data("", "an object from up to 12 names to [low, high, step]", json!({}))
            .shaped(is_draw).when("kind", ["compute"]);
        /// How far off an answer may be: a share of the number or, on average, of the sketch's height.
        tolerance: f64 = Param::real("", [0.0, 1.0], 0.01).when("kind", ["sketch", "compute"])
            .derived("0.01, or 0.12 for a sketch", |own, _| json!(if own.get("kind") == "sketch" { 0.12 } else { 0.01 }));
    }
}

/// The table of one of a lesson's `tasks`.
pub fn task_params() -> Vec<Param> {
    TaskSettings::params(())
}

/// One task's fields, checked and with their defaults. Those of another kind of task are refused.
pub(super) fn resolve(given: &Value) -> Result<Value> {
    let mut table = task_params();
    if given.is_object() {
        let kind = table[0].accept(given["kind"].clone())?;
        table.retain(|param| param.when.iter().all(|(_, kinds)| kinds.contains(&kind)));
    }
    let task = Settings::resolve(&table, given.clone(), &Settings::default())?.to_value();
    let is_needed = |param: &&Param| ["text", "options", "goal", "change", "answer"].contains(&param.name);
    if let Some(param) = table.iter().filter(is_needed).find(|param| task[param.name] == param.default) {
        return Err(Error::at(param.name, format!("is missing; it must be {}", param.allowed())));
    }
    formulas(&task).iter().try_for_each(|(field, text)| measure::names(field, text).map(drop))?;
    Ok(task)
}

/// Each formula in a task, after its field's name.
pub(super) fn formulas(task: &Value) -> Vec<(String, &str)> {
    let options = task["options"].as_array().into_iter().flatten().enumerate();
    let options = options.map(|(index, option)| (format!("options[{index}].if"), &option["if"]));
    let all = options.chain(["goal", "answer"].map(|field| (field.into(), &task[field])));
    all.filter_map(|(field, text)| Some((field, text.as_str()?))).collect()
}

/// The paper that a curve is sketched on.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
#[non_exhaustive]
pub struct Paper {
    /// The steps at which a sketch has its heights, evenly spaced on the horizontal axis.
    pub steps: Vec<f64>,
    /// The values at evenly spaced heights, from the bottom to the top.
    pub levels: Vec<f64>,
    /// Whether the vertical axis is logarithmic.
    pub is_log: bool,
    /// What is plotted.
    pub label: &'static str,
}

/// A task as one student meets it.
#[derive(Debug, Clone)]
pub struct Task {
    pub(super) lesson: Scenario,
    pub(super) start: Scenario,
    pub(super) written: Value,
    pub(super) settings: Settings,
    pub(super) drawn: Vec<(String, f64)>,
}

/// `value` with a number in place of each `@name`. A text that is nothing else becomes that number.
fn filled(value: &Value, drawn: &[(String, f64)]) -> Value {
    let number = |name: &str| drawn.iter().find(|(own, _)| own == name).map(|(_, number)| *number);
    let in_text = |text: &str| {
        let mut parts = text.split('@');
        let first = parts.next().unwrap_or_default().to_owned();
        parts.fold(first, |done, part| {
            let (name, rest) =
                part.split_at(part.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(part.len()));
            number(name).map_or_else(|| format!("{done}@{part}"), |number| format!("{done}{number}{rest}"))
        })
    };
    match value {
        Value::String(text) => text.strip_prefix('@').and_then(number).map_or_else(|| in_text(text).into(), Into::into),
        Value::Array(items) => items.iter().map(|item| filled(item, drawn)).collect(),
        Value::Object(fields) => fields.iter().map(|(name, field)| (name.clone(), filled(field, drawn))).collect(),
        other => other.clone(),
    }
}

impl Task {
    /// Task number `index` of `lesson`, counted from 0, with the numbers that a student's `seed` draws.
    pub fn pose(lesson: &Scenario, index: usize, seed: u64) -> Result<Self> {
        let field = format!("lesson.tasks[{index}]");
        let given = lesson.lesson.as_ref().and_then(|own| own.get("tasks").get(index));
        let mut written = given.ok_or_else(|| Error::at(&field, "is missing"))?.clone();
        let mut random = Random::for_trial(seed, index, Stream::Instance);
        let draw = |(name, range): (&String, &Value)| {
            let [low, high, step] = numbers(range)[..] else { return None };
            let steps = random.index(((high - low) / step + 1e-9) as usize + 1) as f64;
            let value = low + steps * step;
            Some((name.clone(), if value.abs() < 1e-9 * step { 0.0 } else { rounded(value, 12) }))
        };
        let drawn = Vec::from_iter(written["draw"].as_object().into_iter().flatten().filter_map(draw));
        for name in ["text", "why", "hints", "set"] {
            written[name] = filled(&written[name], &drawn);
        }
        let start = lesson.edit(&written["set"]).map_err(|error| error.within("set").within(&field))?.scenario;
        let settings = Settings::resolve(&task_params(), written.clone(), &Settings::default());
        let settings = settings.map_err(|error| error.within(&field))?;
        let task = Self { lesson: lesson.clone(), start, written, settings, drawn };
        task.paper().map_err(|error| error.within(&field))?;
        Ok(task)
    }

    pub(super) fn typed(&self) -> TaskSettings {
        TaskSettings::read(&self.settings)
    }

    /// Its fields, with the drawn numbers in place.
    pub fn fields(&self) -> &Value {
        &self.written
    }

    /// The experiment that it is about.
    pub fn start(&self) -> &Scenario {
        &self.start
    }

    /// That experiment after a goal's `solution`.
    pub fn solved(&self) -> Result<Scenario> {
        Ok(self.start.edit(&self.typed().solution).map_err(|error| error.within("solution"))?.scenario)
    }

    /// Whether judging it takes a run of the lesson's own experiment too.
    pub fn needs_old(&self) -> bool {
        formulas(&self.written).iter().any(|(_, text)| text.contains("old_"))
    }

    /// A sketch's axes; `None` for any other task.
    pub fn paper(&self) -> Result<Option<Paper>> {
        const PLACES: usize = 6;
        const LEVELS: usize = 3;
        let (TaskSettings { kind, curve, plot, steps, range, .. }, start) = (self.typed(), &self.start);
        let (TaskKind::Sketch, [low, high]) = (kind, &numbers(&range)[..]) else { return Ok(None) };
        let metric = start.kind.metric(&plot).map(|index| start.kind.metrics[index]).filter(|own| start.measures(own));
        let metric =
            metric.ok_or_else(|| Error::at("plot", format!("\"{plot}\" is not measured in this experiment")))?;
        if curve > start.methods.len() {
            return Err(Error::at("curve", format!("must be at most {}, the number of curves", start.methods.len())));
        }
        let spaced = |count: usize, low: f64, high: f64, is_log: bool| {
            let at = |share: f64| if is_log { low * libm::pow(high / low, share) } else { low + share * (high - low) };
            Vec::from_iter((0..count).map(|place| rounded(at(place as f64 / (count - 1) as f64), 12)))
        };
        let (is_log, has_log_steps) = (metric.log && *low > 0.0, start.shown().x_log);
        let steps = spaced(PLACES, f64::from(u8::from(has_log_steps)), steps as f64, has_log_steps);
        let steps = steps.into_iter().map(libm::round).collect();
        Ok(Some(Paper { steps, levels: spaced(LEVELS, *low, *high, is_log), is_log, label: metric.label }))
    }

    /// What the kind of task is called.
    pub fn kind_label(&self) -> &'static str {
        self.typed().kind.label()
    }
}
