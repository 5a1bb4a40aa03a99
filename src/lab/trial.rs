//! One trial: an instance, and every method running on it.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::run::Run;
use super::{Files, Instance, Results, Scenario, Trace};
use crate::Result;
use crate::random::{Random, Stream};
use crate::settings::Settings;
use crate::solvers::Frame;

/// Runs every trial of `scenario` to its end, on this thread.
pub fn run(scenario: &Scenario, files: &dyn Files) -> Result<Results> {
    let mut results = Results::new(scenario.clone());
    let mut cache = InstanceCache::new(0.0);
    for index in 0..scenario.trials() {
        let instance = cache.get(scenario, index, files)?;
        if index == 0 {
            results.set_facts(instance.scene(scenario).facts);
        }
        let mut trial = Trial::new(scenario, index, instance, false)?;
        trial.advance(Duration::MAX);
        results.absorb(index, &trial.news());
    }
    Ok(results)
}

/// Every method of a scenario, on one instance.
pub struct Trial {
    scenario: Scenario,
    runs: Vec<Run>,
    /// For each run, its method's number, and how much of its trace is no longer news; `None` once all is old.
    told: Vec<(usize, Option<Vec<usize>>)>,
}

impl Trial {
    /// The instance of trial number `index`.
    pub fn instance(scenario: &Scenario, index: usize, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let mut random = Random::for_trial(scenario.seed(), instance_number(scenario, index), Stream::Instance);
        scenario.kind.family.build(&scenario.problem, &mut random, files).map_err(|error| error.within("problem"))
    }

    /// Starts trial number `index`. A `replayable` one keeps what [`Trial::frame`] needs.
    ///
    /// Every method gets the same stream of samples, so curves differ by their settings and not by luck.
    pub fn new(scenario: &Scenario, index: usize, instance: Arc<dyn Instance>, replayable: bool) -> Result<Self> {
        Self::without(&[], None, scenario, index, instance, replayable)
    }

    /// [`Trial::new`], for a reader who has the traces of the methods numbered `known`. Those run
    /// only if they must be `replayable`, and cannot be taken from the `earlier` trial.
    pub(crate) fn without(
        known: &[usize],
        mut earlier: Option<Self>,
        scenario: &Scenario,
        index: usize,
        instance: Arc<dyn Instance>,
        replayable: bool,
    ) -> Result<Self> {
        let mut trial = Self { scenario: scenario.clone(), runs: Vec::new(), told: Vec::new() };
        for (number, settings) in scenario.methods.iter().enumerate() {
            let is_known = known.contains(&number);
            if is_known && !replayable {
                continue;
            }
            let run = match earlier.as_mut().filter(|_| is_known).and_then(|old| old.take(scenario, number)) {
                Some(run) => run,
                None => {
                    let random = Random::for_trial(scenario.seed(), index, Stream::Sampling);
                    let method = instance.clone().start(settings, random);
                    let method = method.map_err(|error| error.within(&format!("methods[{number}]")))?;
                    Run::new(method, scenario, index == 0, replayable)
                }
            };
            trial.runs.push(run);
            trial.told.push((number, (!is_known).then(Vec::new)));
        }
        Ok(trial)
    }

    /// Gives up its run of method number `wanted` of `scenario`, if it has one.
    fn take(&mut self, scenario: &Scenario, wanted: usize) -> Option<Run> {
        let place = self.told.iter().position(|&(number, _)| self.scenario.has_run(number, scenario, wanted))?;
        self.told.remove(place);
        Some(self.runs.remove(place))
    }

    /// What has been recorded since the last call, for [`Results::absorb`]. Unlike the bare traces,
    /// it holds the measurements that explain each ending.
    pub fn news(&mut self) -> Vec<f64> {
        let mut packet = Vec::new();
        for (run, (number, told)) in self.runs.iter_mut().zip(&mut self.told) {
            let Some(sent) = told else { continue };
            packet.push(*number as f64);
            run.trace.pack(sent, &mut packet);
            if let Some(ending) = run.ending() {
                packet.push(-1.0 - *number as f64);
                ending.pack(&mut packet);
            }
            told.take_if(|_| run.trace.is_finished());
        }
        packet
    }

    /// Shares `budget` among the methods that have not ended. Each takes at least one step.
    pub fn advance(&mut self, budget: Duration) {
        let running = self.traces().filter(|trace| !trace.is_finished()).count() as u32;
        // A method whose steps overrun its share waits for the others, so that all get equal time.
        let behind =
            self.traces().filter(|trace| !trace.is_finished()).map(|trace| trace.seconds).fold(f64::MAX, f64::min);
        for run in self.runs.iter_mut().filter(|run| !run.trace.is_finished()) {
            if run.trace.seconds <= behind + budget.as_secs_f64() {
                run.advance(budget / running);
            }
        }
    }

    /// Whether every method has ended.
    pub fn is_finished(&self) -> bool {
        self.traces().all(Trace::is_finished)
    }

    /// Each method's record so far.
    pub fn traces(&self) -> impl Iterator<Item = &Trace> {
        self.runs.iter().map(|run| &run.trace)
    }

    /// Runs every method to its end.
    pub fn finish(self) -> Vec<Trace> {
        let finish = |mut run: Run| {
            run.advance(Duration::MAX);
            run.trace
        };
        self.runs.into_iter().map(finish).collect()
    }

    /// Method number `method`'s state at `step`, replayed for at most `budget`. Also returns the
    /// step that the frame shows, and whether asking again would get closer.
    pub fn frame(&mut self, method: usize, step: usize, budget: Duration) -> (usize, Frame, bool) {
        self.runs[method].frame(step, budget)
    }
}

fn instance_number(scenario: &Scenario, trial: usize) -> usize {
    if scenario.kind.family.varies_by_trial(&scenario.problem) { trial } else { 0 }
}

struct Cached {
    problem: Settings,
    stream: (u64, usize),
    entries: f64,
    instance: Arc<dyn Instance>,
}

/// The latest instances, so that changing only a method does not generate the problem again.
pub struct InstanceCache {
    cached: VecDeque<Cached>,
    capacity: f64,
}

impl InstanceCache {
    /// Keeps the last instance, and earlier ones while all have fewer than `capacity` entries together.
    pub fn new(capacity: f64) -> Self {
        Self { cached: VecDeque::new(), capacity }
    }

    /// Forgets everything, after a file has changed.
    pub fn clear(&mut self) {
        self.cached.clear();
    }

    /// [`Trial::instance`], built only if it is not here.
    pub fn get(&mut self, scenario: &Scenario, trial: usize, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        const SMALLEST: f64 = 1e4;
        let stream = (scenario.seed(), instance_number(scenario, trial));
        if let Some(found) = self.cached.iter().find(|old| old.stream == stream && old.problem == scenario.problem) {
            return Ok(found.instance.clone());
        }
        let entries = scenario.kind.family.load(&scenario.problem, &scenario.methods[0]).entries.max(SMALLEST);
        // Room is made first, so that two large instances are never held together.
        while self.cached.iter().map(|old| old.entries).sum::<f64>() + entries > self.capacity {
            if self.cached.pop_front().is_none() {
                break;
            }
        }
        let instance = Trial::instance(scenario, trial, files)?;
        self.cached.push_back(Cached {
            problem: scenario.problem.clone(),
            stream,
            entries,
            instance: instance.clone(),
        });
        Ok(instance)
    }
}
