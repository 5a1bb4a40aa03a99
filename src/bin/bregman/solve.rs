//! `bregman solve`.

use std::io::Read;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use bregman_lab::chapters::race::data::DataSystem;
use bregman_lab::formats::{FileStore, matrix};
use bregman_lab::kernel::KernelKind;
use bregman_lab::lab::Scenario;
use bregman_lab::random::{Random, Stream};
use bregman_lab::settings::{Choice, Choices, Domain, Param, rounded};
use bregman_lab::{Error, Result, Solution, Verdict};
use indicatif::ProgressBar;
use serde_json::{Value, json};

use crate::input::{assignment, is_scenario, parse};

#[derive(clap::Args)]
pub struct Options {
    /// The file with the matrix. Without B, it holds b too, as a table's last column or a scenario does.
    #[arg(value_name = "A")]
    a: String,

    /// The file with the right-hand side.
    #[arg(value_name = "B")]
    b: Option<String>,

    /// What the rows ask: =, <=, >=, or a file with one of those for each row.
    #[arg(long, default_value = "=")]
    relation: String,

    /// Which of many solutions is wanted: the shortest, that with the least ℓ1 norm, or a positive one.
    #[arg(long, default_value = "energy", value_parser = ["energy", "sparse", "entropy"])]
    kernel: String,

    /// Answer a question about how to read A, such as layout=triplets. May be repeated.
    #[arg(long, value_name = "OPTION=VALUE")]
    read: Vec<String>,

    /// Print one JSON object in place of the numbers.
    #[arg(long)]
    json: bool,
}

impl Options {
    fn relation(&self, files: &FileStore) -> Result<Value> {
        if ["=", "<=", ">="].contains(&self.relation.as_str()) {
            return Ok(self.relation.as_str().into());
        }
        let refuse = |error: Error| Error::at("--relation", format!("must be =, <=, >= or a file; {}", error.message));
        let bytes = files.bytes(&self.relation).map_err(refuse)?;
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let words = text
            .split(|letter: char| letter.is_whitespace() || ",;\"".contains(letter))
            .filter(|word| !word.is_empty());
        Ok(words.map(|word| word.replace('≤', "<=").replace('≥', ">=").replace("==", "=")).collect())
    }

    /// The system of a scenario whose problem is the user's own data.
    fn read_scenario(&self, bytes: &[u8]) -> Result<DataSystem> {
        let scenario = parse(bytes)?;
        if scenario.kind.name != "data" || !scenario.problem.get("sets").is_null() {
            return Err(Error::new(format!(
                "\"{}\" is a scenario with no system of its own; `bregman run` runs it",
                self.a
            )));
        }
        if self.b.is_some() || self.relation != "=" || !self.read.is_empty() {
            return Err(Error::new(format!(
                "\"{}\" is a scenario, which has its own b, relations and reading options",
                self.a
            )));
        }
        let files = FileStore::in_folder(Path::new(&self.a).parent().unwrap_or(Path::new("")));
        let mut random = Random::for_trial(scenario.seed(), 0, Stream::Instance);
        DataSystem::read(&scenario.problem, &mut random, &files)
    }

    fn read(&self) -> Result<DataSystem> {
        let files = FileStore::in_folder("");
        // A file that cannot be opened is reported by its reader, and a pipe can be read only once.
        let mut head = Vec::new();
        if Path::new(&self.a).is_file() {
            let _ = std::fs::File::open(&self.a).and_then(|file| file.take(1024).read_to_end(&mut head));
        }
        if !head.is_empty() && is_scenario(Path::new(&self.a), &head) {
            return self.read_scenario(&files.bytes(&self.a)?);
        }
        let mut problem = json!({ "kind": "data", "a": { "file": self.a } });
        for option in &self.read {
            let (name, value) = assignment("--read", "OPTION=VALUE", option)?;
            problem["a"][name] = value;
        }
        problem["b"] = match &self.b {
            Some(b) => json!({ "file": b }),
            None => matrix::preview(&problem, &files)["b"].take(),
        };
        if problem["b"] == "planted" {
            return Err(Error::new(format!("\"{}\" holds only a matrix; name the file with b after it", self.a)));
        }
        problem["relation"] = self.relation(&files)?;
        let scenario = Scenario::from_value(json!({ "version": 1, "problem": problem }))?;
        DataSystem::read(&scenario.problem, &mut Random::new(0), &files).map_err(with_flags)
    }
}

/// A reader words the answers to its question about A as a scenario has them. Here they are flags.
fn with_flags(mut error: Error) -> Error {
    for Param { name, domain, .. } in matrix::reading_params().into_iter().filter(|_| error.field == "a") {
        let Domain::Choice { choices } = domain else { continue };
        for Choice { name: value, .. } in choices {
            error.message = error.message.replace(&format!("{name:?}: {value:?}"), &format!("--read {name}={value}"));
        }
    }
    error
}

/// What to print, and the exit code.
pub fn run(options: &Options) -> Result<(String, ExitCode)> {
    let data = options.read()?;
    let read_notes = [(Some(&options.a), &data.a), (options.b.as_ref(), &data.b)];
    let read_notes = read_notes
        .iter()
        .flat_map(|(name, sheet)| sheet.notes.iter().filter_map(|note| Some(format!("{}: {note}.", (*name)?))));
    let mut notes: Vec<String> = read_notes.collect();

    // It shows only on a terminal.
    let spinner = ProgressBar::new_spinner().with_message("Solving. Ctrl+C stops.");
    spinner.enable_steady_tick(std::time::Duration::from_millis(200));
    let start = Instant::now();
    let kernel = KernelKind::named(&options.kernel.as_str().into()).unwrap_or(KernelKind::Energy);
    let line = spinner.clone();
    let show = move |words: &str| line.set_message(format!("{words}. Ctrl+C stops."));
    let solved = data.solve(kernel, |system| if spinner.is_hidden() { system } else { system.on_progress(show) });
    let seconds = start.elapsed().as_secs_f64();
    spinner.finish_and_clear();

    let Solution { x, verdict, method, iterations, residual, notes: own, .. } = solved?;
    notes.extend(own);
    let code = ExitCode::from(u8::from(verdict == Verdict::NotReached));
    if options.json {
        let fields = json!({
            "verdict": verdict, "x": x, "method": method, "iterations": iterations,
            "residual": residual, "solve_seconds": seconds, "notes": notes,
        });
        return Ok((fields.to_string(), code));
    }
    let line = format!(
        "{}: residual {:e}, by {method} in {iterations} step{}.",
        json!(verdict).as_str().unwrap_or_default(),
        rounded(residual, 3),
        if iterations == 1 { "" } else { "s" }
    );
    eprintln!("{}", [line].into_iter().chain(notes).collect::<Vec<_>>().join(" "));
    Ok((x.iter().map(|entry| format!("{entry:?}")).collect::<Vec<_>>().join("\n"), code))
}
