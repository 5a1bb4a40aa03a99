//! `bregman sweep`.

use std::path::PathBuf;

use bregman_lab::lab::sweep::Study;
use bregman_lab::{Error, Result, plot};

use crate::input::Source;
use crate::output;
use crate::parallel::Threads;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,

    /// Write the sweep's figure, as the page exports it.
    #[arg(long, value_name = "PATH")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    threads: Threads,
}

pub fn run(options: &Options) -> Result<String> {
    let (scenario, files) = options.source.read()?;
    let study = Study::sweep(&scenario).or_else(|| Study::table(&scenario).filter(|_| options.svg.is_none()));
    let missing =
        if options.svg.is_some() { "is needed for --svg" } else { "is missing, and there is no lesson.table either" };
    let mut study = study.ok_or_else(|| Error::at("view.sweep", missing))?;
    output::check(&options.svg)?;
    let mut done = 0;
    study.run(|cell| {
        done += 1;
        options.threads.solve(cell, &files, format!("run {done} "))
    });
    if let Some(path) = &options.svg {
        output::write_figure(path, &plot::sweep::figure(&study, None))?;
    }
    Ok(study.summary().to_string())
}
