//! Matrices and vectors in a scenario: written out, or named as files.

use serde_json::Value;

use crate::lab::files::{LARGEST, check_shape, sparse};
use crate::lab::{Files, Sheet};
use crate::linalg::Dense;
use crate::settings::describe;
use crate::{Error, Result};

pub const MATRIX: &str = "a list of rows of numbers, {\"rows\": m, \"cols\": n, \"entries\": [[row, column, value], …]}, or {\"file\": \"path\"}";
pub const VECTOR: &str = "a list of numbers, or {\"file\": \"path\"}";

/// The rows, columns and stored entries that a matrix written in the scenario claims.
pub fn inline_size(a: &Value) -> Option<[u64; 3]> {
    match a {
        Value::Array(rows) => {
            let (rows, cols) = (rows.len() as u64, a[0].as_array()?.len() as u64);
            Some([rows, cols, rows * cols])
        }
        _ if a.as_object()?.len() != 3 => None,
        _ => Some([a["rows"].as_u64()?, a["cols"].as_u64()?, a["entries"].as_array()?.len() as u64]),
    }
}

pub fn is_file(value: &Value) -> bool {
    value["file"].is_string()
}

fn check_numbers(list: &[Value]) -> Result<()> {
    let Some(index) = list.iter().position(|entry| !entry.as_f64().is_some_and(|entry| entry.abs() <= LARGEST)) else {
        return Ok(());
    };
    Err(Error::at(
        &format!("[{index}]"),
        format!("must be a number from -{LARGEST:e} to {LARGEST:e}, not {}", describe(&list[index])),
    ))
}

fn wrong_length(found: usize, wanted: usize, side: &str) -> String {
    format!("has {found} entries, but a has {wanted} {side}")
}

/// Checks a matrix, and gives its shape unless it is in a file.
pub fn check_matrix(a: &Value) -> Result<Option<(usize, usize)>> {
    if is_file(a) {
        return Ok(None);
    }
    let Some([rows, cols, stored]) = inline_size(a).filter(|size| size[1] > 0) else {
        return Err(Error::new(if a.is_null() {
            format!("is missing; it must be {MATRIX}")
        } else {
            format!("must be {MATRIX}, not {}", describe(a))
        }));
    };
    check_shape(rows, cols, a.is_object().then_some(stored))?;
    let (prefix, list) = if a.is_object() { ("entries", &a["entries"]) } else { ("", a) };
    let within = |index: &Value, side: u64| index.as_u64().is_some_and(|index| (1..=side).contains(&index));
    for (index, item) in list.as_array().into_iter().flatten().enumerate() {
        let checked = match item.as_array() {
            Some(row) if a.is_array() && row.len() as u64 == cols => check_numbers(row),
            _ if a.is_array() => {
                Err(Error::new(format!("must be a list of {cols} numbers like the first row, not {}", describe(item))))
            }
            Some(entry) if entry.len() == 3 && within(&entry[0], rows) && within(&entry[1], cols) => {
                check_numbers(entry)
            }
            _ => Err(Error::new(format!("must be a row from 1 to {rows}, a column from 1 to {cols}, and a value"))),
        };
        checked.map_err(|error| error.within(&format!("{prefix}[{index}]")))?;
    }
    Ok(Some((rows as usize, cols as usize)))
}

/// Checks a vector, of which `allowed` says what else it could have been.
pub fn check_vector(vector: &Value, length: Option<usize>, side: &str, allowed: &str) -> Result<()> {
    match (vector, length) {
        (Value::Array(list), Some(length)) if list.len() != length => {
            Err(Error::new(wrong_length(list.len(), length, side)))
        }
        (Value::Array(list), _) => check_numbers(list),
        _ if vector.is_null() || is_file(vector) => Ok(()),
        _ => Err(Error::new(format!("must be {allowed}, not {}", describe(vector)))),
    }
}

pub fn numbers(list: &Value) -> impl Iterator<Item = f64> {
    list.as_array().into_iter().flatten().filter_map(Value::as_f64)
}

/// Reads a checked matrix.
pub fn matrix(a: &Value, files: &dyn Files) -> Result<Sheet> {
    let Some([rows, cols, _]) = inline_size(a).map(|size| size.map(|count| count as usize)) else {
        return files.matrix(a);
    };
    let Some(entries) = a["entries"].as_array() else {
        return Ok(Sheet::new(Dense::new(rows, cols, (0..rows).flat_map(|row| numbers(&a[row])).collect()), ""));
    };
    let triplet = |entry: &Value| {
        let [row, col, value] = [0, 1, 2].map(|part| entry[part].as_f64().unwrap_or_default());
        (row as u32 - 1, col as u32 - 1, value)
    };
    Ok(Sheet::new(sparse(rows, cols, entries.iter().map(triplet).collect())?, ""))
}

/// Reads a checked vector as one column. In a file it may be a row.
///
/// Lines such as `1,5` are two columns or one number. `decimal_comma` says that A's file has settled which.
pub fn vector(given: &Value, length: usize, side: &str, decimal_comma: bool, files: &dyn Files) -> Result<Sheet> {
    let mut table = match given {
        Value::Array(list) => Sheet::new(Dense::new(list.len(), 1, numbers(given).collect()), ""),
        _ => vector_file(given, length, decimal_comma, files)?,
    };
    let values = match table.shape() {
        (rows, cols) if table.has_own_b() && side == "rows" && rows == length => table.column(cols - 1),
        (rows, 1) if rows == length => table.column(0),
        (1, cols) if cols == length => table.row(0),
        (rows, cols) => {
            let fault = match rows.min(cols) {
                1 => wrong_length(rows.max(cols), length, side),
                _ => format!("must be one row or column, not {rows} × {cols}; \"ignore\" leaves columns out"),
            };
            let notes: String = table.notes.iter().map(|note| format!(" ({note})")).collect();
            let name = given["file"].as_str().map(|name| format!("{name} ")).unwrap_or_default();
            return Err(Error::new(format!("{name}{fault}{notes}")));
        }
    };
    table.matrix = Dense::new(length, 1, values).into();
    Ok(table)
}

fn vector_file(reference: &Value, length: usize, decimal_comma: bool, files: &dyn Files) -> Result<Sheet> {
    let plain = files.matrix(reference);
    let fits = |table: &Sheet| [(length, 1), (1, length)].contains(&table.shape());
    if plain.as_ref().is_ok_and(fits) || reference["decimal"].as_str().is_some_and(|mark| mark != "auto") {
        return plain;
    }
    let mut with_commas = reference.clone();
    with_commas["decimal"] = ",".into();
    match files.matrix(&with_commas).ok().filter(|table| fits(table) && table.decimal_comma) {
        Some(table) if decimal_comma => Ok(table),
        Some(table) => {
            let values = table.column(0);
            let example = values.iter().find(|value| value.fract() != 0.0).unwrap_or(&values[0]);
            Err(Error::new(format!(
                "{}: a line such as \"{}\" is two columns, or one number with a decimal comma; \
                 set \"decimal\": \",\" for one number, or \"ignore\": [1] to read the second column",
                reference["file"].as_str().unwrap_or_default(),
                example.to_string().replace('.', ","),
            )))
        }
        None => plain,
    }
}
