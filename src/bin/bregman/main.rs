//! The `bregman` command.

mod check;
mod input;
mod output;
mod parallel;
mod reference;
mod run;
mod solve;
mod sweep;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use bregman_lab::formats::link;
use bregman_lab::lab::lesson;
use bregman_lab::linalg::CacheAligned;
use bregman_lab::{Error, Result};
use clap::{Parser, Subcommand};

#[global_allocator]
static ALLOCATOR: CacheAligned = CacheAligned;

/// Projection and Bregman methods, from the command line.
#[derive(Parser)]
#[command(name = "bregman", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a scenario and print how each method came out, as JSON.
    Run(run::Options),
    /// Solve Ax = b from files, and print x with a verdict.
    Solve(solve::Options),
    /// Run a scenario's sweep, or else its lesson's table, and print each cell as JSON.
    Sweep(sweep::Options),
    /// Try out a lesson's tasks, or test a claim about its results.
    Check(check::Options),
    /// Print a scenario with every default filled in.
    Show(input::Source),
    /// Print the fragment that opens a scenario when it is added to the page's address.
    Link(input::Source),
    /// List the built-in lessons.
    Lessons,
    /// List the presets that recompute the papers' figures and tables.
    Presets,
    /// Print every setting with its range and default, as Markdown.
    Reference,
}

/// A line for each built-in scenario, with its name and title.
fn titles(scenarios: &[(&str, &str)]) -> Result<String> {
    let line = |&(name, _): &(&str, &str)| {
        let lesson = lesson::built_in(name)?.lesson;
        Ok(format!("{name:<28}{}", lesson.iter().find_map(|lesson| lesson.get("title").as_str()).unwrap_or_default()))
    };
    Ok(scenarios.iter().map(line).collect::<Result<Vec<_>>>()?.join("\n"))
}

/// What to print, and the exit code.
fn execute(command: Command) -> Result<(String, ExitCode)> {
    let output = match command {
        Command::Solve(options) => return solve::run(&options),
        Command::Check(options) => return check::run(&options),
        Command::Run(options) => run::run(&options),
        Command::Sweep(options) => sweep::run(&options),
        Command::Show(source) => Ok(format!("{:#}", source.read()?.0.to_value())),
        Command::Link(source) => {
            let scenario = source.read()?.0;
            match scenario.files().iter().find(|name| !name.starts_with("builtin:")) {
                Some(name) => Err(Error::new(format!(
                    "a link cannot carry the file \"{name}\"; write its numbers into the scenario, or share it from the page"
                ))),
                None => Ok(format!("#{}", link::encode(&scenario)?)),
            }
        }
        Command::Lessons => titles(lesson::BUILT_IN),
        Command::Presets => titles(lesson::PRESETS),
        Command::Reference => Ok(reference::markdown()),
    };
    Ok((output?, ExitCode::SUCCESS))
}

fn main() -> ExitCode {
    let print = |(output, code): (String, ExitCode)| match writeln!(std::io::stdout(), "{output}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(code),
    };
    match execute(Arguments::parse().command).and_then(print) {
        Ok(code) => code,
        Err(error) => {
            eprintln!("bregman: {error}");
            ExitCode::from(2)
        }
    }
}
