//! Tables whose lines are a row, a column and a value, as MATLAB's `spconvert` takes them.

use std::collections::HashSet;

use super::binary::from_entries;
use super::options::Meaning;
use crate::lab::Sheet;
use crate::lab::files::AS_TABLE;
use crate::linalg::Matrix;
use crate::{Error, Result};

/// The matrix that `table` stands for. If it may be either kind and `meaning` does not say, asks.
pub fn settle(table: Sheet, meaning: Meaning) -> Result<Sheet> {
    let lines = match &table.matrix {
        Matrix::Dense(a) if table.shape().1 == 3 && table.relations.is_none() => Some(a.values().as_chunks().0),
        _ => None,
    };
    match (meaning, lines) {
        (Meaning::Triplets, Some(lines)) => read(lines, &table),
        (Meaning::Triplets, None) => {
            Err(Error::at("layout", "is \"triplets\", which needs three columns: a row, a column and a value"))
        }
        (Meaning::Detect, Some(lines)) if are_likely(lines, &table.names) => Err(Error::new(format!(
            "each line could be a row, a column and a value of a sparse matrix, or a row of a {} × 3 table; \
             set \"layout\": \"triplets\" or {AS_TABLE} to say which",
            lines.len()
        ))),
        _ => Ok(table),
    }
}

fn is_index(value: f64) -> bool {
    value >= 0.0 && value.fract() == 0.0
}

fn read(lines: &[[f64; 3]], table: &Sheet) -> Result<Sheet> {
    if let Some(index) = lines.iter().position(|line| !is_index(line[0]) || !is_index(line[1])) {
        let [row, col, _] = lines[index];
        return Err(Error::new(format!("entry {}: ({row}, {col}) is not a row and a column", index + 1)));
    }
    let first = if lines.iter().any(|line| line[0] == 0.0 || line[1] == 0.0) { 0.0 } else { 1.0 };
    let shape = [0, 1].map(|axis| (lines.iter().map(|line| line[axis]).fold(0.0, f64::max) + 1.0 - first) as u64);
    let entries = lines.iter().map(|&[row, col, value]| [row - first, col - first, value]);
    let matrix = from_entries(shape, lines.len(), entries)?;
    let from_zero = (first == 0.0).then(|| "rows and columns were counted from 0, since one is 0".to_owned());
    let notes = table.notes.iter().cloned().chain(from_zero).collect();
    Ok(Sheet { notes, decimal_comma: table.decimal_comma, ..Sheet::new(matrix, format!("triplets, {}", table.format)) })
}

/// Small systems in two unknowns have whole numbers too, so it takes more than those: places that do
/// not repeat and leave few rows or columns empty, in order or in great number.
fn are_likely(lines: &[[f64; 3]], names: &[String]) -> bool {
    if !lines.iter().all(|line| is_index(line[0]) && is_index(line[1])) {
        return false;
    }
    if let [row, col, _] = names {
        let (row, col) = (row.to_lowercase(), col.to_lowercase());
        return (row == "i" && col == "j") || (row.starts_with("row") && col.starts_with("col"));
    }
    // A closing zero gives the size.
    let entries = match lines {
        [entries @ .., [_, _, 0.0]] if entries.len() >= 4 => entries,
        _ => lines,
    };
    let places: Vec<[u64; 2]> = entries.iter().map(|line| [line[0] as u64, line[1] as u64]).collect();
    let is_filled = |axis: usize| {
        let used: HashSet<u64> = places.iter().map(|place| place[axis]).collect();
        used.len() > 1 && used.iter().all(|&index| index <= 2 * used.len() as u64)
    };
    let is_in_order = places.is_sorted() || places.is_sorted_by_key(|&[row, col]| [col, row]);
    let are_whole = entries.iter().all(|line| line[2].fract() == 0.0);
    let enough = match (is_in_order, are_whole) {
        (true, false) => 3,
        (true, true) => 4,
        (false, false) => 5,
        (false, true) => 12,
    };
    let from_zero = places.iter().any(|place| place.contains(&0));
    places.len() >= enough + usize::from(from_zero)
        && is_filled(0)
        && is_filled(1)
        && places.iter().collect::<HashSet<_>>().len() == places.len()
}
