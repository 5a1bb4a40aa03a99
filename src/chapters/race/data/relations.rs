//! The setting `relation`: what each row asks of x.

use serde_json::Value;

use crate::lab::Comparison;
use crate::linalg::{MAX_SIDE, Matrix, scale};
use crate::problem::Relation;
use crate::settings::describe;
use crate::{Error, Result};

pub const RELATIONS: &str = "\"=\", \"<=\", \">=\", \"mixed\", or a list with one of the first three for each row, or [relation, count] for a run of rows";

/// Checks the setting against the number of `rows`, if that is known, and gives each row's relation.
pub fn relations(given: &Value, rows: Option<usize>) -> Result<Vec<Comparison>> {
    let refuse = |field: &str, value: &Value| Error::at(field, format!("must be {RELATIONS}, not {}", describe(value)));
    let Value::Array(list) = given else {
        let cycle = match Comparison::named(given) {
            Some(all) => [all, all],
            None if given == "mixed" => [Comparison::Equal, Comparison::AtMost],
            None => return Err(refuse("relation", given)),
        };
        return Ok(cycle.into_iter().cycle().take(rows.unwrap_or(0)).collect());
    };
    let run = |(index, item): (usize, &Value)| {
        let run = match item.as_array().map(Vec::as_slice) {
            Some([name, count]) => Comparison::named(name).zip(count.as_u64().filter(|&n| n <= MAX_SIDE as u64)),
            _ => Comparison::named(item).map(|comparison| (comparison, 1)),
        };
        run.ok_or_else(|| refuse(&format!("relation[{index}]"), item))
    };
    let runs: Vec<_> = list.iter().enumerate().map(run).collect::<Result<_>>()?;
    let total: u64 = runs.iter().map(|run| run.1).sum();
    match rows {
        None => Ok(Vec::new()),
        Some(rows) if rows as u64 != total => {
            Err(Error::at("relation", format!("has {total} entries, but a has {rows} rows")))
        }
        Some(_) => Ok(runs.into_iter().flat_map(|(each, count)| std::iter::repeat_n(each, count as usize)).collect()),
    }
}

/// Turns each ≥ row round, and returns the rows' relations.
pub(super) fn at_most(a: &mut Matrix, b: &mut [f64], comparisons: &[Comparison]) -> Vec<Relation> {
    let mut relations = Vec::with_capacity(b.len());
    for (row, &comparison) in comparisons.iter().enumerate() {
        if comparison == Comparison::AtLeast {
            scale(-1.0, a.row_mut(row));
            b[row] = -b[row];
        }
        relations.push(if comparison == Comparison::Equal { Relation::Equal } else { Relation::AtMost });
    }
    relations
}
