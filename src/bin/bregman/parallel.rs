//! Running a scenario's trials side by side.

use std::num::NonZeroUsize;
use std::time::Duration;

use bregman_lab::lab::{Files, Results, Scenario, Trial};
use bregman_lab::{Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

/// Trials run side by side only while their matrices have this many entries together (2 GB).
const ENTRIES_AT_ONCE: f64 = 2.5e8;

#[derive(clap::Args)]
pub struct Threads {
    /// How many trials to run at once [default: one for each core].
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    /// Runs every trial, behind a progress bar with this `caption`.
    pub fn solve(&self, scenario: &Scenario, files: &dyn Files, caption: String) -> Result<Results> {
        let entries = scenario.kind.family.load(&scenario.problem, &scenario.methods[0]).entries;
        let cores = self.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let threads = cores.min(scenario.trials()).min((ENTRIES_AT_ONCE / entries) as usize).max(1);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::new)?;
        pool.install(|| solve(scenario, files, caption))
    }
}

/// The bar shows only on a terminal, and counts a run that ends early as full.
fn solve(scenario: &Scenario, files: &dyn Files, caption: String) -> Result<Results> {
    let limit = scenario.max_iterations() as u64;
    let style = ProgressStyle::with_template("{msg}{wide_bar} {percent:>3}% {elapsed}").map_err(Error::new)?;
    let bar = ProgressBar::new(limit * (scenario.trials() * scenario.methods.len()) as u64)
        .with_style(style)
        .with_message(caption);
    let first = Trial::instance(scenario, 0, files)?;
    let run = |index: usize| {
        let own = index > 0 && scenario.kind.family.varies_by_trial(&scenario.problem);
        let instance = if own { Trial::instance(scenario, index, files)? } else { first.clone() };
        let (mut trial, mut shown) = (Trial::new(scenario, index, instance, false)?, 0);
        while !trial.is_finished() {
            trial.advance(Duration::from_millis(100));
            let done: u64 =
                trial.traces().map(|trace| if trace.is_finished() { limit } else { trace.steps as u64 }).sum();
            bar.inc(done - std::mem::replace(&mut shown, done));
        }
        Ok(trial.news())
    };
    let trials: Result<Vec<Vec<f64>>> = (0..scenario.trials()).into_par_iter().map(run).collect();
    bar.finish_and_clear();
    let mut results = Results::new(scenario.clone());
    results.set_facts(first.scene(scenario).facts);
    for (index, news) in trials?.into_iter().enumerate() {
        results.absorb(index, &news);
    }
    Ok(results)
}
