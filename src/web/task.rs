//! A lesson's tasks.

use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use super::results::Traces;
use super::to_js;
use crate::Result;
use crate::lab::Scenario;
use crate::lab::lesson::Task;

/// See [`Task`].
#[wasm_bindgen]
pub struct PosedTask(Task);

#[wasm_bindgen]
impl PosedTask {
    /// See [`Task::pose`].
    #[wasm_bindgen(constructor)]
    pub fn new(lesson: &str, index: usize, seed: u32) -> Result<Self> {
        Task::pose(&Scenario::from_json(lesson)?, index, seed.into()).map(Self)
    }

    /// What the page shows and runs, as JSON.
    pub fn describe(&self) -> Result<String> {
        let Self(task) = self;
        let (paper, solved) = (task.paper()?, task.solved()?);
        let all = json!({ "fields": task.fields(), "label": task.kind_label(), "start": task.start(), "solved": solved, "needs_old": task.needs_old(), "paper": paper });
        Ok(all.to_string())
    }

    /// See [`Task::judge`].
    #[wasm_bindgen(unchecked_return_type = "Rust.TaskMark")]
    pub fn judge(&self, answer: &[f64], results: &Traces, old: &Traces) -> Result<JsValue> {
        to_js(&self.0.judge(answer, &results.results, &old.results)?)
    }

    /// See [`Task::review`].
    pub fn review(&self, start: &Traces, old: &Traces, solved: &Traces) -> Result<String> {
        self.0.review(&start.results, &old.results, &solved.results)
    }
}

/// See [`Scenario::changes_to`]. The changes are JSON.
#[wasm_bindgen(js_name = changesBetween)]
pub fn changes_between(from: &str, to: &str) -> Result<String> {
    Ok(Value::from(Scenario::from_json(from)?.changes_to(&Scenario::from_json(to)?)).to_string())
}
