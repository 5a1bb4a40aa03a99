//! `bregman check`: trying out a lesson's tasks, or a claim about its results.

use std::process::ExitCode;

use bregman_lab::lab::lesson::{Task, evaluate};
use bregman_lab::lab::{self, Files, Scenario};
use bregman_lab::settings::rounded;
use bregman_lab::{Error, Result};
use serde_json::{Value, json};

use crate::input::Source;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,

    /// In place of the tasks, test a formula such as "steps_2 < steps_1". May be repeated.
    #[arg(long = "claim", value_name = "FORMULA")]
    claims: Vec<String>,

    /// The claims are about the run after this prompt, counted from 1. Names that begin with old_ are about the run before it.
    #[arg(long, value_name = "N", requires = "claims")]
    prompt: Option<usize>,

    /// Test the claims on the seeds from 1 to N, or the tasks with the numbers of N students.
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
}

/// A line for each task or claim. The exit code is 1 if a task is unsound, or a claim holds on under nine seeds in ten.
pub fn run(options: &Options) -> Result<(String, ExitCode)> {
    let (scenario, files) = options.source.read()?;
    let lines = if options.claims.is_empty() {
        tasks(&scenario, &files, options)?
    } else {
        claims(&scenario, &files, options)?
    };
    let code = if lines.iter().all(|(is_sound, _)| *is_sound) { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    Ok((Vec::from_iter(lines.into_iter().map(|(_, line)| line)).join("\n"), code))
}

fn list<'a>(scenario: &'a Scenario, field: &str) -> &'a [Value] {
    scenario.lesson.as_ref().and_then(|lesson| lesson.get(field).as_array()).map_or(&[], Vec::as_slice)
}

fn tasks(scenario: &Scenario, files: &dyn Files, options: &Options) -> Result<Vec<(bool, String)>> {
    let mut lines = Vec::new();
    for (index, written) in list(scenario, "tasks").iter().enumerate() {
        let is_drawn = written["draw"].as_object().is_some_and(|draw| !draw.is_empty());
        for seed in 1..=if is_drawn { options.seeds } else { 1 } {
            let task = Task::pose(scenario, index, seed)?;
            let question = if is_drawn {
                format!(" ({})", task.fields()["text"].as_str().unwrap_or_default())
            } else {
                String::new()
            };
            lines.push(match task.try_out(files) {
                Ok(finding) => (true, format!("task {}{question}: {finding}", index + 1)),
                Err(fault) => (false, format!("task {}{question} is unsound: {fault}", index + 1)),
            });
        }
    }
    if lines.is_empty() {
        Err(Error::new("this scenario has no tasks; to test a formula, give --claim"))
    } else {
        Ok(lines)
    }
}

fn claims(scenario: &Scenario, files: &dyn Files, options: &Options) -> Result<Vec<(bool, String)>> {
    let prompt = |number: usize| {
        let found = number.checked_sub(1).and_then(|index| list(scenario, "tries").get(index));
        found
            .map(|own| own.get("set").cloned().unwrap_or(json!({})))
            .ok_or_else(|| Error::at("--prompt", format!("the lesson has no prompt {number}")))
    };
    let changes = options.prompt.map(prompt).transpose()?;
    let mut found = vec![Vec::new(); options.claims.len()];
    for seed in 1..=options.seeds {
        let before =
            if options.seeds > 1 { scenario.edit(&json!({ "seed": seed }))?.scenario } else { scenario.clone() };
        let results = lab::run(&before.edit(changes.as_ref().unwrap_or(&json!({})))?.scenario, files)?;
        let needs_old = changes.is_some() && options.claims.iter().any(|claim| claim.contains("old_"));
        let old = needs_old.then(|| lab::run(&before, files)).transpose()?;
        for (claim, found) in options.claims.iter().zip(&mut found) {
            found.push(
                evaluate(claim, &results, old.as_ref().unwrap_or(&results), &[])
                    .map_err(|error| error.within("--claim"))?,
            );
        }
    }
    let line = |(claim, found): (&String, Vec<(f64, Vec<lab::lesson::Reading>)>)| {
        let held = found.iter().filter(|(value, _)| *value == 1.0).count();
        let ranges = found[0].1.iter().enumerate().map(|(place, first)| {
            let values = || found.iter().map(|(_, readings)| rounded(readings[place].value, 3));
            let [least, most] = [f64::min, f64::max].map(|pick| values().reduce(pick).unwrap_or(f64::NAN));
            format!(
                "\n  {}: {least:?}{}",
                first.label,
                if most > least { format!(" to {most:?}") } else { String::new() }
            )
        });
        (
            10 * held >= 9 * found.len(),
            format!("{claim} holds on {held} of {} seeds{}", found.len(), String::from_iter(ranges)),
        )
    };
    Ok(options.claims.iter().zip(found).map(line).collect())
}
