//! `bregman run`.

use std::path::PathBuf;

use bregman_lab::formats::traces_csv;
use bregman_lab::plot::CurveOptions;
use bregman_lab::settings::describe;
use bregman_lab::{Error, Result, plot};
use serde_json::json;

use crate::input::Source;
use crate::output;
use crate::parallel::Threads;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,

    /// Write a plot, as the page exports it.
    #[arg(long, value_name = "PATH")]
    svg: Option<PathBuf>,

    /// The metric for --svg [default: the scenario's first plot].
    #[arg(long, value_name = "NAME", requires = "svg")]
    metric: Option<String>,

    /// Write the curves as a table, as the page exports it.
    #[arg(long, value_name = "PATH")]
    csv: Option<PathBuf>,

    #[command(flatten)]
    threads: Threads,
}

pub fn run(options: &Options) -> Result<String> {
    let (mut scenario, files) = options.source.read()?;
    if let Some(metric) = options.metric.as_deref().filter(|&metric| scenario.plots().all(|plotted| plotted != metric))
    {
        if scenario.kind.metric(metric).is_none() {
            let names = Vec::from_iter(scenario.kind.metrics.iter().map(|metric| metric.name)).join(", ");
            return Err(Error::at("--metric", format!("must be one of {names}; found {}", describe(&metric.into()))));
        }
        scenario = scenario.edit(&json!({ "view.plots": [metric] }))?.scenario;
    }
    output::check(options.svg.iter().chain(&options.csv))?;
    let results = options.threads.solve(&scenario, &files, String::new())?;
    if let Some(path) = &options.svg {
        let metric = options.metric.as_deref().or(scenario.plots().next()).unwrap_or_default().to_owned();
        output::write_figure(
            path,
            &plot::curves(&results, None, &CurveOptions { metric, ..CurveOptions::default() })?,
        )?;
    }
    if let Some(path) = &options.csv {
        output::write(path, &traces_csv(&results))?;
    }
    serde_json::to_string(&results.report()).map_err(Error::new)
}
