//! The cells of a sweep or a table, and what has come of them.

use serde_json::{Map, Value, json};

use super::{Range, Reading, plan};
use crate::lab::{Edited, Results, Scenario, Status, is_hidden};
use crate::settings::Choices;
use crate::solvers::Metric;
use crate::{Error, Result};

/// One run of a [`Study`].
#[derive(Debug, Clone, Default)]
pub struct Cell {
    /// Its settings in a few characters, or its column's heading.
    pub label: String,
    /// The changes that make the scenario this run.
    pub set: Map<String, Value>,
    /// Its value on each side of a sweep. That of τ* is NaN until it is known.
    pub at: [f64; 2],
    /// Whether its block size is τ*. On a heat map such a cell is only a mark, and takes no steps.
    pub is_optimum: bool,
    /// A table's published figure for each method: a number, or null for none.
    pub published: Vec<Value>,
    /// Nothing yet, a reading for each method that was run, or why the cell cannot run.
    pub result: Option<Result<Vec<Reading>>>,
}

/// A sweep or a table, complete or still arriving.
#[derive(Debug, Clone)]
pub struct Study {
    /// The scenario that the cells change.
    pub base: Scenario,
    /// One range, two for a heat map, or none for a table.
    pub ranges: Vec<Range>,
    /// `cost`, `success` or a metric's name.
    pub measure: String,
    /// The method that the family of curves or the heat map shows.
    pub curve: usize,
    /// In the order in which they are best run.
    pub cells: Vec<Cell>,
}

impl Study {
    /// The scenario's sweep, if it has one.
    pub fn sweep(scenario: &Scenario) -> Option<Self> {
        let given = &scenario.shown().sweep;
        let (sweep, ranges) = plan::sweep(scenario, given).ok()?;
        // A curve that has since been removed is no fault.
        let chosen = given.get("curve").map(|_| sweep.curve).filter(|&curve| curve < scenario.methods.len());
        let merit = |&index: &usize| {
            let method = &scenario.methods[index];
            (!is_hidden(method), ranges.iter().filter(|range| range.affects(scenario, method)).count())
        };
        let curve = chosen.or_else(|| (0..scenario.methods.len()).max_by_key(merit))?;
        let (measure, cells) = (sweep.measure, plan::grid(&ranges));
        Some(Self { base: scenario.clone(), ranges, measure, curve, cells })
    }

    /// The table of the scenario's lesson, if it has one.
    pub fn table(scenario: &Scenario) -> Option<Self> {
        let (table, mut cells) = plan::table(scenario.lesson.as_ref()?.get("table")).ok()?;
        let measure = if table.measure.is_empty() { "cost".into() } else { table.measure };
        let base = scenario.edit(&table.set).map_or_else(
            |error| {
                cells.iter_mut().for_each(|cell| cell.result = Some(Err(error.clone())));
                scenario.clone()
            },
            |edited| edited.scenario,
        );
        Some(Self { base, ranges: Vec::new(), measure, curve: 0, cells })
    }

    /// Whether it sweeps two settings. Then only [`Study::curve`] is run.
    pub fn is_map(&self) -> bool {
        self.ranges.len() == 2
    }

    /// The metric that is measured, unless that is the cost or the success.
    pub fn metric(&self) -> Option<Metric> {
        self.base.kind.metric(&self.measure).map(|index| self.base.kind.metrics[index])
    }

    /// The name of the metric that the family of curves shows: the measured one, or else the first plot's.
    pub fn plotted(&self) -> &str {
        match self.measure.as_str() {
            "cost" | "success" if self.ranges.len() == 1 => self.base.plots().next().unwrap_or_default(),
            // No curves are shown, so the plots must not make the cells measure more, or run again.
            "cost" | "success" => self.base.kind.metrics[0].name,
            metric => metric,
        }
    }

    /// The scenario of cell number `index`, or why its chapter refuses it.
    pub fn scenario(&self, index: usize) -> Result<Scenario> {
        self.edited(index).map(|edited| edited.scenario)
    }

    /// That scenario, with a sentence for each other setting that had to change for it.
    pub(super) fn edited(&self, index: usize) -> Result<Edited> {
        let cell = &self.cells[index];
        if let Some(Err(refusal)) = &cell.result {
            return Err(refusal.clone());
        }
        let mut changes = cell.set.clone();
        changes.insert("view".into(), json!({ "plots": [self.plotted()] }));
        if self.is_map() && cell.is_optimum {
            changes.extend([("trials".into(), 1.into()), ("max_iterations".into(), 0.into())]);
        }
        let mut base = Scenario { lesson: None, ..self.base.clone() };
        base.view.set("sweep", Value::Null);
        let Edited { mut scenario, mut notes } = base.edit(&changes.into())?;
        let is_swept = |path: &str| self.ranges.iter().any(|range| range.setting == path);
        // A sweep's cells are compared, so they share one step limit.
        if !self.ranges.is_empty()
            && !is_swept("max_iterations")
            && !cell.is_optimum
            && scenario.max_iterations() != base.max_iterations()
        {
            scenario.run.set("max_iterations", base.max_iterations());
            notes.clear();
        }
        let gave_way = |range: &Range| {
            let mut values = scenario.methods.iter().map(|method| range.current(&scenario, method));
            values.any(|value| !value.is_null() && Some(value) != cell.set.get(&range.setting))
        };
        if self.ranges.iter().any(gave_way) && !notes.is_empty() {
            return Err(Error::new(notes.join(" ")));
        }
        scenario.view.set("sweep", Value::Null);
        if self.is_map() {
            scenario.methods = vec![scenario.methods.swap_remove(self.curve)];
        }
        Ok(Edited { scenario, notes })
    }

    /// Keeps what is needed of the finished run of cell number `index`, or why there is none.
    pub fn record(&mut self, index: usize, results: Result<Results>) {
        let cell = &mut self.cells[index];
        let optimum = results.as_ref().ok().and_then(|results| results.facts().get("optimal_block")?.as_f64());
        cell.at = cell.at.map(|at| optimum.filter(|_| at.is_nan()).unwrap_or(at));
        cell.result = Some(results.map(|results| Reading::all(&results, self.ranges.len() == 1)));
    }

    /// Runs every cell with `solve`, such as [`lab::run`](crate::lab::run).
    pub fn run(&mut self, mut solve: impl FnMut(&Scenario) -> Result<Results>) {
        for index in 0..self.cells.len() {
            self.record(index, self.scenario(index).and_then(|scenario| solve(&scenario)));
        }
    }

    /// Reuses the results of `earlier` if its cells are the same runs, and says whether they are.
    pub fn succeed(&mut self, earlier: &Self) -> bool {
        let count = self.cells.len();
        let same_sets = self.cells.iter().map(|cell| &cell.set).eq(earlier.cells.iter().map(|cell| &cell.set));
        let covered = |index: usize| match (earlier.scenario(index), self.scenario(index)) {
            (Ok(old), Ok(new)) => old.covers(&new),
            _ => false,
        };
        // A sweep's cells differ in the swept settings alone, so any one that runs speaks for all.
        let runs = |&index: &usize| !self.cells[index].is_optimum && earlier.scenario(index).is_ok();
        let same = same_sets
            && if self.ranges.is_empty() {
                (0..count).all(covered)
            } else {
                (0..count).find(runs).is_some_and(covered)
            };
        if same {
            for (own, old) in self.cells.iter_mut().zip(&earlier.cells) {
                (own.at, own.result) = (old.at, old.result.clone());
            }
        }
        same
    }

    /// The methods that are shown.
    pub fn methods(&self) -> impl Iterator<Item = usize> {
        let shown = |&index: &usize| {
            if self.is_map() { index == self.curve } else { !is_hidden(&self.base.methods[index]) }
        };
        (0..self.base.methods.len()).filter(shown)
    }

    /// How the scenario's method number `method` came out in cell number `index`.
    pub fn reading(&self, index: usize, method: usize) -> Option<&Reading> {
        let readings = self.cells[index].result.as_ref()?.as_ref().ok()?;
        let ran = method == self.curve && !self.cells[index].is_optimum;
        if self.is_map() { readings.first().filter(|_| ran) } else { readings.get(method) }
    }

    /// The measure of that reading. A run that did not converge has no cost, and one that diverged no final metric.
    pub fn value(&self, index: usize, method: usize) -> Option<f64> {
        let reading = self.reading(index, method)?;
        match (self.measure.as_str(), reading.outcome.status) {
            ("success", _) => Some(reading.success),
            ("cost", Status::Converged) => Some(reading.spent(self.base.shown().x_axis.name())),
            ("cost", _) | (_, Status::Diverged) => None,
            (metric, _) => reading.outcome.metric(metric),
        }
    }

    /// The cell of a sweep that the scenario itself is, if it is one.
    pub fn opened(&self) -> Option<usize> {
        let method = &self.base.methods[self.curve];
        let agrees =
            |cell: &Cell, range: &Range| cell.set.get(&range.setting) == Some(range.current(&self.base, method));
        self.cells.iter().position(|cell| self.ranges.iter().all(|range| agrees(cell, range)))
    }
}
