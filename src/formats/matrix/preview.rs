//! A first look at the user's data: what the page shows of it, and the experiment that it suggests.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Map, Value, json};

use crate::chapters::race::data::{DataSystem, headed_b};
use crate::formats::link;
use crate::lab::{Comparison, Edited, Files, Scenario, Sheet};
use crate::linalg::Matrix;
use crate::random::Random;
use crate::settings::{Choices, Settings};
use crate::solvers::{Algorithm, CgSettings, Scaling};
use crate::{Error, Result};

/// The rows, and the columns of A, that can be looked at.
const SHOWN: (usize, usize) = (2000, 8);

/// A link could hold more if they repeat, but every move of a slider copies the scenario.
const MOST_INLINE: usize = 50_000;

/// The part of a link left for the methods and the rest of the scenario.
const LINK_RESERVE: usize = 1500;

/// A `data` problem as far as it could be read.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct Preview {
    /// What the files of `a`, `b` and `truth` held.
    parts: BTreeMap<&'static str, FileSummary>,
    /// The problem's, or a suggestion if it has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "Json"))]
    b: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    system: Option<SystemSummary>,
    /// The fields that name files, written out, if a link can hold them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "Record<string, Json>"))]
    inline: Option<Map<String, Value>>,
    /// A refusal, after which the rest is absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "{ field: string, message: string }"))]
    fault: Option<Value>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct FileSummary {
    rows: usize,
    cols: usize,
    entries: Option<usize>,
    format: String,
    /// Whether the file itself says that its last column is b.
    has_b: bool,
    notes: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
struct SystemSummary {
    rows: usize,
    cols: usize,
    #[cfg_attr(test, ts(type = "{ number: number, name: string | null }[]"))]
    columns: Vec<Value>,
    /// The first rows: the entries in `columns`, then b.
    values: Vec<Vec<f64>>,
    /// A relation, and the number of rows that have it in turn.
    runs: Vec<(Comparison, usize)>,
    has_relations: bool,
    /// The least relative residual, where it is known that no x satisfies every row.
    misfit: Option<f64>,
    /// The nonzeros of a planted signal that suit its size.
    sparsity: usize,
    /// The curve that a new experiment gains, as the yardstick for the row methods.
    #[cfg_attr(test, ts(type = "{ kind: string, scaling: string }"))]
    yardstick: Value,
}

/// Reads a `data` problem, and describes it as an object with these fields:
///
/// - `b`: the problem's, or a suggestion if it has none;
/// - `parts`: for `a`, `b` and `truth`, what their files held;
/// - `fault`: the `field` and `message` of a refusal, in which case the rest is absent;
/// - `system`: its size, each row's relation as runs, its first rows and columns, and its [`DataSystem::misfit`];
/// - `inline`: the fields that name files, written out, if a link can hold them.
pub fn preview(problem: &Value, files: &dyn Files) -> Value {
    let mut shown = Preview::default();
    if let Err(Error { field, message }) = describe(problem.clone(), files, &mut shown) {
        shown.fault = Some(json!({ "field": field.trim_start_matches("problem."), "message": message }));
    }
    json!(shown)
}

/// A new experiment on the matrix in the file `name`, as the page makes when that file is dropped on it.
pub fn experiment(name: &str, files: &dyn Files) -> Result<Edited> {
    let (mut problem, mut shown) = (json!({ "kind": "data", "a": { "file": name } }), Preview::default());
    describe(problem.clone(), files, &mut shown)?;
    let system = shown.system.expect("a problem that is not refused has a system");
    problem["b"] = shown.b.into();
    problem["sparsity"] = system.sparsity.into();
    problem["consistent"] = system.misfit.is_none().into();
    let opening = Scenario::from_value(json!({ "version": 1 }))?;
    let methods: Vec<Value> = opening.methods.iter().map(Settings::to_value).chain([system.yardstick]).collect();
    opening.edit(&json!({ "methods": methods, "problem": problem }))
}

fn scenario(problem: &Value) -> Result<Scenario> {
    Scenario::from_value(json!({ "version": 1, "problem": problem }))
}

fn describe(mut problem: Value, files: &dyn Files, shown: &mut Preview) -> Result<()> {
    let mut a = DataSystem::matrix(&scenario(&json!({ "kind": "data", "a": problem["a"] }))?.problem, files)?;
    shown.parts.insert("a", part(&a));
    if problem.get("b").is_none_or(|b| b.is_null() && a.has_own_b()) {
        problem["b"] = suggested_b(&a);
    }
    DataSystem::drop_unused_b(&mut a, &problem["b"]);
    // Headings do not travel with a matrix that is written out.
    if let Some(index) = a.names.iter().position(|name| problem["b"]["column"] == *name) {
        problem["b"]["column"] = (index + 1).into();
    }
    shown.b = Some(problem["b"].clone());
    let written = (a.matrix.entries() <= MOST_INLINE).then(|| written(&a));
    let system = DataSystem::around(a, &scenario(&problem)?.problem, &mut Random::new(0), files)?;

    let mut inline: Map<_, _> = written.iter().map(|a| ("a".to_owned(), a.clone())).collect();
    for (name, table) in [("b", Some(&system.b)), ("truth", system.truth.as_ref())] {
        if let Some(table) = table.filter(|_| problem[name].is_array() || problem[name].get("file").is_some()) {
            shown.parts.insert(name, part(table));
            inline.extend(written.is_some().then(|| (name.to_owned(), numbers(&table.column(0)))));
        }
    }
    let is_measured = problem["b"] != "planted" && problem["sets"].is_null();
    let summary = shown.system.insert(summarise(&system, if is_measured { system.least_misfit() } else { Some(0.0) }));
    if written.is_some() {
        inline.iter().for_each(|(name, value)| problem[name] = value.clone());
        problem["relation"] = if problem["sets"].is_null() { json!(summary.runs) } else { "=".into() };
        let link = scenario(&problem).and_then(|scenario| link::encode(&scenario));
        if link.is_ok_and(|link| link.len() + LINK_RESERVE <= link::MAX_LENGTH) {
            shown.inline = Some(inline);
        }
    }
    Ok(())
}

/// A table of text usually ends in b. The formats made for matrices usually hold only A.
fn suggested_b(a: &Sheet) -> Value {
    let is_array =
        ["Matrix Market", "NumPy", "SciPy", "MATLAB", "triplets"].iter().any(|format| a.format.starts_with(format));
    let (cols, is_text) = (a.shape().1, !is_array);
    match headed_b(&a.names) {
        _ if a.has_own_b() => "last_column".into(),
        Some(index) if index + 1 < cols => json!({ "column": index + 1 }),
        _ if is_text && cols > 1 => "last_column".into(),
        _ => "planted".into(),
    }
}

fn part(sheet: &Sheet) -> FileSummary {
    let ((rows, cols), entries) = (sheet.shape(), sheet.sparse_entries());
    FileSummary {
        rows,
        cols,
        entries,
        format: sheet.format.clone(),
        has_b: sheet.has_own_b(),
        notes: sheet.notes.clone(),
    }
}

fn summarise(DataSystem { a, b, relations, .. }: &DataSystem, least_misfit: Option<f64>) -> SystemSummary {
    let (rows, cols) = a.shape();
    // The first columns and the last, which shows whether b was split off where it should be.
    let columns: Vec<usize> = (0..cols).filter(|&col| col + 1 < SHOWN.1 || col + 1 == cols).collect();
    let row = |row: usize| columns.iter().map(|&col| a.entry(row, col)).chain([b.entry(row, 0)]).collect();
    // Unit rows converge in any units. But with no solution, what is expected is least squares for the rows as given.
    let scaling = if least_misfit == Some(0.0) { Scaling::Unit } else { Scaling::Given };
    SystemSummary {
        rows,
        cols,
        columns: columns.iter().map(|&col| json!({ "number": col + 1, "name": a.names.get(col) })).collect(),
        values: (0..rows.min(SHOWN.0)).map(row).collect(),
        runs: relations.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect(),
        has_relations: a.relations.is_some(),
        misfit: least_misfit.filter(|&misfit| misfit > 0.0),
        sparsity: rows.min(cols).div_ceil(8).min(20),
        yardstick: json!({ "kind": CgSettings::NAME.name, "scaling": scaling.name() }),
    }
}

/// Whole numbers without ".0", as the page would write them.
fn numbers(values: &[f64]) -> Value {
    values.iter().map(|&v| if v.fract() == 0.0 && v.abs() < 9e15 { json!(v as i64) } else { json!(v) }).collect()
}

/// The matrix as a scenario writes it.
fn written(table: &Sheet) -> Value {
    let (rows, cols) = table.shape();
    match &table.matrix {
        Matrix::Dense(a) => (0..rows).map(|row| numbers(a.row(row))).collect(),
        Matrix::Sparse(a) => {
            let entries = (0..rows).flat_map(|row| {
                let (indices, values) = a.row(row);
                indices.iter().zip(values).map(move |(&col, &v)| numbers(&[row as f64 + 1.0, f64::from(col) + 1.0, v]))
            });
            json!({ "rows": rows, "cols": cols, "entries": entries.collect::<Value>() })
        }
    }
}
