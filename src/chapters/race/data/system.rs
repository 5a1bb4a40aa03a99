//! From the settings `a`, `b`, `truth` and `relation` to the arrays that they stand for.

use serde_json::Value;

use super::relations::relations;
use super::{DataSettings, arrays};
use crate::lab::files::AS_TABLE;
use crate::lab::{Comparison, Files, Sheet};
use crate::linalg::{Dense, Matrix, Operator, Sparse, axpy, norm};
use crate::random::Random;
use crate::settings::{Settings, Table, describe};
use crate::{Error, Result};

pub const RIGHT_SIDE: &str =
    "a list of numbers, {\"file\": \"path\"}, \"last_column\", {\"column\": number or heading}, or \"planted\"";

/// The user's problem, as read.
#[derive(Debug, Clone)]
pub struct DataSystem {
    /// A, without the column that became b.
    pub a: Sheet,
    /// b, as one column.
    pub b: Sheet,
    /// The true or planted x, as one column.
    pub truth: Option<Sheet>,
    /// Each row's relation.
    pub relations: Vec<Comparison>,
}

/// Whether the setting `b` takes a column of `a`.
pub(super) fn is_column(b: &Value) -> bool {
    b == "last_column" || (b.get("column").is_some() && b.as_object().is_some_and(|fields| fields.len() == 1))
}

/// Checks all that can be checked without reading a file.
pub(super) fn check(problem: &DataSettings) -> Result<()> {
    let (a, b) = (&*problem.a, &*problem.b);
    let shape = arrays::check_matrix(a).map_err(|error| error.within("a"))?;
    let (rows, mut cols) = (shape.map(|shape| shape.0), shape.map(|shape| shape.1));
    if is_column(b) {
        cols = cols.map(|cols| column_of(b, cols, &[]).map(|_| cols - 1)).transpose()?;
    } else if b != "planted" {
        arrays::check_vector(b, rows, "rows", RIGHT_SIDE).map_err(|error| error.within("b"))?;
    }
    arrays::check_vector(&problem.truth, cols, "columns", arrays::VECTOR).map_err(|error| error.within("truth"))?;
    relations(&problem.relation, rows).map(drop)
}

/// The column whose heading marks it as b. In a, b, c, … that is only the alphabet.
pub fn headed_b(names: &[String]) -> Option<usize> {
    let is = |name: &String, word: &str| name.eq_ignore_ascii_case(word);
    let alphabet = names.len() > 2 && is(&names[0], "a") && is(&names[2], "c");
    names.iter().rposition(|name| is(name, "rhs") || (is(name, "b") && !alphabet))
}

fn column_of(b: &Value, cols: usize, names: &[String]) -> Result<usize> {
    let refuse = |message: String| Err(Error::at("b", message));
    match (&b["column"], headed_b(names)) {
        _ if cols < 2 => refuse("cannot be a column of a, which has only one".into()),
        (_, Some(other)) if b == "last_column" && other != cols - 1 => refuse(format!(
            "is to be the last column, but column {0} is headed \"{1}\"; write {{\"column\": {0}}} or {{\"column\": {cols}}}",
            other + 1,
            names[other],
        )),
        _ if b == "last_column" => Ok(cols - 1),
        (column, _) => {
            let numbered = column.as_u64().filter(|number| (1..=cols as u64).contains(number));
            let found = numbered.map(|number| number as usize - 1);
            found.or_else(|| names.iter().position(|name| column == name)).ok_or_else(|| {
                let allowed = format!("must be a number from 1 to {cols} or a heading in a's file");
                Error::at("b.column", format!("{allowed}, not {}", describe(column)))
            })
        }
    }
}

/// Takes column `index` out of `table`.
fn take_column(table: &mut Sheet, index: usize) -> Vec<f64> {
    let (column, (rows, cols)) = (table.column(index), table.shape());
    table.matrix = match &table.matrix {
        Matrix::Dense(a) => {
            let mut values = Vec::with_capacity(rows * (cols - 1));
            for row in a.values().chunks(cols) {
                values.extend(row[..index].iter().chain(&row[index + 1..]));
            }
            Dense::new(rows, cols - 1, values).into()
        }
        Matrix::Sparse(a) => {
            let mut rest = Sparse::with_capacity(cols - 1, a.entries());
            for (indices, values) in (0..rows).map(|row| a.row(row)) {
                let entries = indices.iter().zip(values).map(|(&col, &value)| (col as usize, value));
                let others = entries.filter(|entry| entry.0 != index);
                rest.push_row(others.map(|(col, value)| (col - usize::from(col > index), value)));
            }
            rest.into()
        }
    };
    if !table.names.is_empty() {
        table.names.remove(index);
    }
    column
}

fn as_column(values: Vec<f64>) -> Sheet {
    Sheet::new(Dense::new(values.len(), 1, values), "")
}

pub(super) fn matrix(problem: &DataSettings, files: &dyn Files) -> Result<Sheet> {
    let read = arrays::matrix(&problem.a, files);
    read.or_else(|question| as_table(problem, &question, files).ok_or(question)).map_err(|error| error.within("a"))
}

/// Answers a reader's `question` about the layout, if the setting `b` fits a plain table.
fn as_table(problem: &DataSettings, question: &Error, files: &dyn Files) -> Option<Sheet> {
    let mut reference = Some((*problem.a).clone()).filter(|_| question.message.contains(AS_TABLE))?;
    reference["layout"] = "table".into();
    let mut table = files.matrix(&reference).ok()?;
    let b = &*problem.b;
    let is_vector = b.is_array() || arrays::is_file(b);
    let fits =
        is_column(b) || (is_vector && arrays::vector(b, table.shape().0, "rows", table.decimal_comma, files).is_ok());
    table.notes.push("it was read as a plain table, since b fits one; \"layout\" says so, or otherwise".into());
    fits.then_some(table)
}

impl DataSystem {
    /// Reads the checked settings of a `data` problem.
    pub fn read(problem: &Settings, random: &mut Random, files: &dyn Files) -> Result<Self> {
        Self::around(Self::matrix(problem, files)?, problem, random, files)
    }

    /// The setting `a` alone.
    pub fn matrix(problem: &Settings, files: &dyn Files) -> Result<Sheet> {
        matrix(&DataSettings::read(problem), files)
    }

    /// The rest of the system, for a matrix `a` that has been read already.
    pub fn around(a: Sheet, problem: &Settings, random: &mut Random, files: &dyn Files) -> Result<Self> {
        Self::beside(a, &DataSettings::read(problem), random, files)
    }

    /// Takes the file's own b out of `a`, if the setting `b` gives another.
    pub(crate) fn drop_unused_b(a: &mut Sheet, b: &Value) {
        if a.has_own_b() && !b.is_null() && !is_column(b) {
            take_column(a, a.shape().1 - 1);
            a.format.push_str(" set aside");
        }
    }

    pub(super) fn beside(mut a: Sheet, problem: &DataSettings, random: &mut Random, files: &dyn Files) -> Result<Self> {
        Self::drop_unused_b(&mut a, &problem.b);
        let own = (a.has_own_b() && problem.b.is_null()).then(|| Value::from("last_column"));
        let given = own.as_ref().unwrap_or(&problem.b);
        let index = is_column(given).then(|| column_of(given, a.shape().1, &a.names)).transpose()?;
        let column = index.map(|index| take_column(&mut a, index));
        let (rows, cols) = a.shape();
        let vector = |name: &str, given: &Value, length: usize, side: &str| {
            arrays::vector(given, length, side, a.decimal_comma, files).map_err(|error| error.within(name))
        };
        let mut truth =
            (!problem.truth.is_null()).then(|| vector("truth", &problem.truth, cols, "columns")).transpose()?;
        let b = match column {
            Some(column) => as_column(column),
            None if given.is_null() => as_column(vec![0.0; rows]),
            None if given == "planted" => {
                // It is drawn even beside a true x, so that the noise is the same either way.
                let drawn = problem.signal.draw(problem.sparsity, cols, random);
                let x = truth.get_or_insert_with(|| as_column(drawn));
                let mut b = a.matrix.times(&x.column(0));
                if !problem.consistent {
                    axpy(problem.noise * norm(&b) / (rows as f64).sqrt(), &random.normals(rows), &mut b);
                }
                as_column(b)
            }
            None => vector("b", given, rows, "rows")?,
        };
        let relations = match &a.relations {
            Some(own) if *problem.relation == "=" => own.clone(),
            _ => relations(&problem.relation, Some(rows))?,
        };
        Ok(Self { a, b, truth, relations })
    }
}
