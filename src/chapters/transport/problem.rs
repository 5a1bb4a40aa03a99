//! The masses and the cost, from their settings.

use serde_json::Value;

use super::family::TransportSettings;
use crate::settings::{Data, brief, describe, rounded};
use crate::{Error, Result};

pub(super) const MOST_POINTS: usize = 2000;
pub(super) const MASSES: &str = "null, or a list of 1 to 2000 masses";
pub(super) const COST: &str = "null, or a list with a row of numbers for each of the source's points";

/// The greatest size of a mass or a cost.
const LARGEST: f64 = 1e100;

pub(super) struct Transport {
    /// The source's and the target's masses, each scaled to sum to 1.
    pub masses: [Vec<f64>; 2],
    /// What the plan sums to.
    pub total: f64,
    /// Row by row.
    pub cost: Vec<f64>,
    pub epsilon: f64,
}

/// The place in [0, 1] of point number `at` out of `count`.
fn place(at: usize, count: usize) -> f64 {
    if count == 1 { 0.5 } else { at as f64 / (count - 1) as f64 }
}

/// Bumps, each by its middle, width and height, on `count` points.
fn bumps(bumps: &[[f64; 3]], count: usize) -> Vec<f64> {
    let height = |x: f64| {
        bumps
            .iter()
            .map(|[middle, width, height]| height * libm::exp(-0.5 * ((x - middle) / width) * ((x - middle) / width)))
            .sum::<f64>()
    };
    let masses = Vec::from_iter((0..count).map(|at| height(place(at, count))));
    let total: f64 = masses.iter().sum();
    masses.into_iter().map(|mass| mass / total).collect()
}

fn numbers(list: &[Value], field: &str) -> Result<Vec<f64>> {
    let number = |(at, value): (usize, &Value)| {
        let refuse = || {
            Error::at(
                &format!("{field}[{at}]"),
                format!("must be a number of size at most 1e100, not {}", describe(value)),
            )
        };
        value.as_f64().filter(|number| number.abs() <= LARGEST).ok_or_else(refuse)
    };
    list.iter().enumerate().map(number).collect()
}

fn masses(given: &Data, field: &str, built_in: impl FnOnce() -> Vec<f64>) -> Result<Vec<f64>> {
    let masses = match given.as_array() {
        None if given.is_null() => built_in(),
        Some(list) if list.is_empty() => return Err(Error::at(field, "is empty; it needs at least one mass")),
        Some(list) if list.len() <= MOST_POINTS => numbers(list, field)?,
        _ => return Err(given.refuse(MASSES)),
    };
    match masses.iter().position(|&mass| mass < 0.0) {
        Some(at) => Err(Error::at(
            &format!("{field}[{at}]"),
            format!("is {}, but a mass cannot be negative", brief(masses[at])),
        )),
        None if masses.iter().all(|&mass| mass < 1e-300) => {
            Err(Error::at(field, "is empty: all its masses are zero, so there is nothing to move"))
        }
        None => Ok(masses),
    }
}

impl TransportSettings {
    /// The numbers of the source's and the target's points.
    pub(super) fn size(&self) -> [usize; 2] {
        [&self.source, &self.target].map(|masses| masses.as_array().map_or(self.points, Vec::len))
    }

    /// The two lists of masses, and the total that the plan has.
    pub(super) fn checked_masses(&self) -> Result<([Vec<f64>; 2], f64)> {
        let source = masses(&self.source, "source", || bumps(&[[0.25, 0.08, 1.0]], self.points))?;
        let target = masses(&self.target, "target", || bumps(&[[0.55, 0.05, 1.0], [0.82, 0.06, 0.7]], self.points))?;
        let [total, other] = [&source, &target].map(|masses| masses.iter().sum::<f64>());
        if !self.normalise && (total - other).abs() > 1e-9 * total.max(other) {
            let [total, other] = [total, other].map(|total| brief(rounded(total, 10)));
            let message = format!(
                "sums to {other} and the source to {total}, but a plan needs equal totals; change the masses, or set \"normalise\": true"
            );
            return Err(Error::at("target", message));
        }
        let shares = |masses: Vec<f64>, total: f64| masses.into_iter().map(|mass| mass / total).collect();
        Ok(([shares(source, total), shares(target, other)], if self.normalise { 1.0 } else { total }))
    }

    /// The cost that is given, row by row.
    pub(super) fn given_cost(&self) -> Result<Option<Vec<f64>>> {
        let [rows, columns] = self.size();
        let Some(given) = self.cost.as_array() else {
            return self.cost.is_null().then_some(None).ok_or_else(|| self.cost.refuse(COST));
        };
        if given.len() != rows {
            return Err(Error::at("cost", format!("has {} rows, but the source has {rows} points", given.len())));
        }
        let row = |(at, row): (usize, &Value)| match row.as_array() {
            Some(list) if list.len() == columns => numbers(list, &format!("cost[{at}]")),
            _ => Err(Error::at(
                &format!("cost[{at}]"),
                format!("must list a cost for each of the target's {columns} points, not {}", describe(row)),
            )),
        };
        Ok(Some(given.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?.concat()))
    }

    pub(super) fn problem(&self) -> Result<Transport> {
        let ((masses, total), [rows, columns]) = (self.checked_masses()?, self.size());
        let apart = |at: usize| place(at / columns, rows) - place(at % columns, columns);
        let cost = self.given_cost()?.unwrap_or_else(|| (0..rows * columns).map(|at| apart(at) * apart(at)).collect());
        Ok(Transport { masses, total, cost, epsilon: self.epsilon })
    }
}
