//! Reading a sweep or a table into the cells to run.

use serde_json::{Map, Value, json};

use super::{Cell, Range};
use crate::lab::{Kind, MAX_METHODS, Scenario};
use crate::settings::{Data, Param, Table};
use crate::{Error, Result};

const MAX_COLUMNS: usize = 12;

crate::settings! {
    pub(super) struct SweepSettings(kind: &'static Kind) {
        x: Data = Param::data("", "", Value::Null);
        y: Data = Param::data("", "", Value::Null);
        measure: String = Param::choice("", measures(kind).map(|name| (name, "")), "cost");
        curve: usize = Param::count("", [0, MAX_METHODS as u64 - 1], 0);
    }
}

fn measures(kind: &Kind) -> impl Iterator<Item = &'static str> {
    ["cost", "success"].into_iter().chain(kind.metrics.iter().map(|metric| metric.name))
}

/// A sweep's own fields, and its one or two ranges.
pub(super) fn sweep(scenario: &Scenario, given: &Value) -> Result<(SweepSettings, Vec<Range>)> {
    let sweep = SweepSettings::parse_for(scenario.kind, given.clone())?;
    let sides = [("x", &sweep.x), ("y", &sweep.y)].into_iter().filter(|(side, range)| *side == "x" || !range.is_null());
    let read = |(side, range): (&str, &Data)| Range::read(scenario.kind, range).map_err(|error| error.within(side));
    let ranges: Vec<Range> = sides.map(read).collect::<Result<_>>()?;
    match &ranges[..] {
        [x, y] if x.setting == y.setting => Err(Error::at("y.setting", "must differ from x's")),
        _ => Ok((sweep, ranges)),
    }
}

/// Every combination of the ranges' values, x changing fastest. A block size also takes τ*, whose
/// place is known only once it has run.
pub(super) fn grid(ranges: &[Range]) -> Vec<Cell> {
    let mut cells = vec![Cell::default()];
    for (side, range) in ranges.iter().enumerate() {
        let mut longer = Vec::new();
        for &at in range.has_optimum().then_some(&f64::NAN).into_iter().chain(&range.values) {
            let value = range.param.accept(if at.is_nan() { json!("optimal") } else { json!(at) }).unwrap_or_default();
            for mut cell in cells.iter().cloned() {
                cell.label += &format!("{}{}", if side == 0 { "" } else { ", " }, range.param.caption(&value));
                cell.set.insert(range.setting.clone(), value.clone());
                cell.at[side] = at;
                cell.is_optimum |= at.is_nan();
                longer.push(cell);
            }
        }
        cells = longer;
    }
    cells
}

const CHANGES: &str = "an object of paths and values";
const COLUMNS: &str = "a list of 1 to 12 objects with \"label\", \"set\", \"published\" and \"published_seconds\"";
const PUBLISHED: &str = "a list with a number or null for each method";

crate::settings! {
    pub(super) struct TableSettings {
        caption: String = Param::text("", 300);
        measure: String = Param::text("", 40);
        timed: bool = Param::flag("", false);
        set: Data = Param::data("", CHANGES, json!({}));
        columns: Data = Param::data("", COLUMNS, Value::Null);
    }
}

crate::settings! {
    struct Column {
        label: String = Param::text("", 40);
        set: Data = Param::data("", CHANGES, json!({}));
        published: Data = Param::data("", PUBLISHED, json!([]));
        published_seconds: Data = Param::data("", PUBLISHED, json!([]));
    }
}

/// A table's own fields, and a cell for each column.
pub(super) fn table(given: &Value) -> Result<(TableSettings, Vec<Cell>)> {
    let table = TableSettings::parse(given.clone())?;
    changes(&table.set)?;
    let columns = table.columns.as_array().filter(|columns| (1..=MAX_COLUMNS).contains(&columns.len()));
    let columns = columns.ok_or_else(|| table.columns.refuse(COLUMNS))?;
    let read = |(index, given)| column(given).map_err(|error| error.within(&format!("columns[{index}]")));
    let cells = columns.iter().enumerate().map(read).collect::<Result<_>>()?;
    Ok((table, cells))
}

fn column(given: &Value) -> Result<Cell> {
    let Column { label, set, published, published_seconds } = Column::parse(given.clone())?;
    let set = changes(&set)?;
    figures(&published_seconds)?;
    Ok(Cell { label, set, published: figures(&published)?, ..Cell::default() })
}

/// The published times of each column, if the table is `timed`.
pub(super) fn published_seconds(given: &Value) -> Option<Vec<Vec<Value>>> {
    let table = TableSettings::parse(given.clone()).ok().filter(|table| table.timed)?;
    let read = |given: &Value| figures(&Column::parse(given.clone()).ok()?.published_seconds).ok();
    table.columns.as_array()?.iter().map(read).collect()
}

fn figures(given: &Data) -> Result<Vec<Value>> {
    let list = given.as_array().filter(|list| list.iter().all(|item| item.is_number() || item.is_null()));
    list.cloned().ok_or_else(|| given.refuse(PUBLISHED))
}

fn changes(set: &Data) -> Result<Map<String, Value>> {
    set.as_object().cloned().ok_or_else(|| set.refuse(CHANGES))
}
