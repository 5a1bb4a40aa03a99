//! Marking an answer by what the solver gives, and checking that a task is sound.

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::measure::{Reading, evaluate, value_at};
use super::task::{Paper, Task, TaskKind, formulas};
use crate::lab::{Files, Results, Scenario, run};
use crate::settings::rounded;
use crate::{Error, Result};

/// The height at which a sketch lies before the student has drawn.
const UNDRAWN: f64 = 0.5;

/// How an answer came out.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts", rename = "TaskMark"))]
#[non_exhaustive]
pub struct Mark {
    /// Whether the answer is right, or the goal reached.
    pub is_right: bool,
    /// The right answer: an option's place, counted from 0; a number; or a sketch's heights. It is empty for a goal.
    pub truth: Vec<f64>,
    /// What was measured to decide.
    pub readings: Vec<Reading>,
    /// The settings that a goal keeps fixed, and which have been changed.
    pub strayed: Vec<String>,
}

impl Task {
    /// Marks an `answer`, which has the form of [`Mark::truth`]. The `results` are those of [`Task::start`] or, for
    /// a goal, of the student's own settings. `old` is read only if it [is needed](Task::needs_old).
    pub fn judge(&self, answer: &[f64], results: &Results, old: &Results) -> Result<Mark> {
        let task = self.typed();
        let strayed = if task.kind == TaskKind::Goal { self.strayed(results.scenario()) } else { Vec::new() };
        let mut mark = Mark { is_right: false, truth: Vec::new(), readings: Vec::new(), strayed };
        if !mark.strayed.is_empty() {
            return Ok(mark);
        }
        let mut values = Vec::new();
        for (field, text) in formulas(&self.written) {
            let (value, readings) = evaluate(text, results, old, &self.drawn).map_err(|error| error.within(&field))?;
            values.push(value);
            for reading in readings {
                if mark.readings.iter().all(|own| own.label != reading.label) {
                    mark.readings.push(reading);
                }
            }
        }
        (mark.truth, mark.is_right) = match (task.kind, self.paper()?) {
            (_, Some(paper)) => {
                let heights = self.heights(&paper, results);
                let miss: f64 = heights.iter().zip(answer).map(|(height, own)| (height - own).abs()).sum();
                (heights, answer.len() == paper.steps.len() && miss <= task.tolerance * answer.len() as f64)
            }
            (TaskKind::Goal, _) => (Vec::new(), values[0] == 1.0),
            (TaskKind::Compute, _) => {
                let is_near = |own: &f64| (own - values[0]).abs() <= task.tolerance * values[0].abs() + 1e-12;
                (values.clone(), values[0].is_finite() && answer.first().is_some_and(is_near))
            }
            _ => {
                let right = values.iter().position(|&value| value == 1.0);
                let right = right.ok_or_else(|| Error::at("options", "none of them is what happens"))?;
                (vec![right as f64], answer == [right as f64])
            }
        };
        Ok(mark)
    }

    /// The run's heights on the `paper`, from 0 at the bottom to 1 at the top.
    fn heights(&self, paper: &Paper, results: &Results) -> Vec<f64> {
        let task = self.typed();
        let metric = self.start.kind.metric(&task.plot).unwrap_or_default();
        let scaled = |value: f64| if paper.is_log { libm::log(value.max(0.0)) } else { value };
        let [low, high] = [0, paper.levels.len() - 1].map(|level| scaled(paper.levels[level]));
        let first = results.curve(task.curve - 1, metric).median.first().copied();
        let height = |&step: &f64| {
            let value = value_at(results, task.curve - 1, metric, step).or(first);
            value.map_or(0.0, |value| ((scaled(value) - low) / (high - low)).clamp(0.0, 1.0))
        };
        paper.steps.iter().map(height).collect()
    }

    /// The paths at which `now` differs from the start, beyond what may be changed and what follows from that.
    fn strayed(&self, now: &Scenario) -> Vec<String> {
        let allowed = Vec::from_iter(self.written["change"].as_array().into_iter().flatten().filter_map(Value::as_str));
        let is_allowed = |path: &str| {
            let Some((curve, name)) = path.strip_prefix("methods.").and_then(|rest| rest.split_once('.')) else {
                return allowed.contains(&path);
            };
            let owns = allowed.iter().filter_map(|own| own.strip_prefix("methods.")?.split_once('.'));
            // A formula brings its constants with it.
            owns.filter(|(which, _)| [curve, "*"].contains(which))
                .any(|(_, own)| own == name || (name == "constants" && own.ends_with("formula")))
        };
        let mut changes = self.start.changes_to(now);
        changes.retain(|path, _| !path.starts_with("view.") && !path.ends_with(".label") && !path.ends_with(".hidden"));
        let (own, mut others): (Map<_, _>, Map<_, _>) = changes.into_iter().partition(|(path, _)| is_allowed(path));
        let own = Value::from(own);
        for followed in [self.start.control(&own), self.start.edit(&own)].into_iter().flatten() {
            let left = followed.scenario.changes_to(now);
            others.retain(|path, _| left.contains_key(path));
        }
        others.into_iter().map(|(path, _)| path).collect()
    }

    /// Says what the solver makes of the task, or refuses one that cannot be solved or is solved already.
    /// The results are those of [`Task::start`], of the lesson, and of [`Task::solved`].
    pub fn review(&self, start: &Results, old: &Results, solved: &Results) -> Result<String> {
        let (kind, undrawn) = (self.typed().kind, vec![UNDRAWN; self.paper()?.map_or(0, |paper| paper.steps.len())]);
        let mark = self.judge(&undrawn, start, old)?;
        let said = |mark: &Mark| {
            let words = |own: &Reading| {
                let value = json!(rounded(own.value, 4)).to_string().replace("null", "none");
                format!("{}: {}", own.label, value.trim_end_matches(".0"))
            };
            Vec::from_iter(mark.readings.iter().map(words)).join("; ")
        };
        let refuse = |message: String| Err(Error::new(message));
        match kind {
            TaskKind::Goal if mark.is_right => refuse(format!("the goal is reached at the start. {}", said(&mark))),
            TaskKind::Goal => match self.judge(&[], solved, old)? {
                end if end.is_right => Ok(format!("At the start, {}. With the solution, {}.", said(&mark), said(&end))),
                end if end.strayed.is_empty() => {
                    refuse(format!("the solution does not reach the goal. {}", said(&end)))
                }
                end => {
                    refuse(format!("the solution changes {}, which \"change\" does not list", end.strayed.join(", ")))
                }
            },
            _ if self.start.changes_to(&self.lesson).is_empty() => {
                refuse("it is about the lesson's own run, so its answer is already on show".into())
            }
            TaskKind::Sketch if mark.is_right => refuse("a level line at half the height would pass".into()),
            TaskKind::Sketch => Ok(format!("The curve's heights are {:.2?}.", mark.truth)),
            TaskKind::Compute if mark.truth[0].is_finite() => {
                Ok(format!("The answer is {}.", rounded(mark.truth[0], 6)))
            }
            TaskKind::Compute => refuse(format!("the answer is not a number. {}", said(&mark))),
            TaskKind::Predict => Ok(format!("Option {} is right. {}.", mark.truth[0] + 1.0, said(&mark))),
        }
    }

    /// [`Task::review`], after running what that needs.
    pub fn try_out(&self, files: &dyn Files) -> Result<String> {
        let start = run(&self.start, files)?;
        let old = self.needs_old().then(|| run(&self.lesson, files)).transpose()?;
        let solved = (self.typed().kind == TaskKind::Goal).then(|| run(&self.solved()?, files)).transpose()?;
        self.review(&start, old.as_ref().unwrap_or(&start), solved.as_ref().unwrap_or(&start))
    }
}
