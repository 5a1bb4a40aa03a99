//! What a file of numbers holds, and the limits that files and scenarios share.

use serde::Serialize;
use serde_json::Value;

use crate::linalg::{MAX_ENTRIES, MAX_SIDE, Matrix, Operator, Sparse};
use crate::{Error, Result};

/// The largest entry allowed, which keeps every square in the solver finite.
pub const LARGEST: f64 = 1e50;

/// Ends the `format` of a file that itself says what b is. Released code builds a [`Sheet`] from its fields, so it can gain none.
const WITH_B: &str = ", with b";

/// How a reader that is in doubt about a file offers to read it as a plain table.
pub(crate) const AS_TABLE: &str = r#""layout": "table""#;

/// How a row of Ax stands to its b.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub enum Comparison {
    /// a·x = b.
    #[serde(rename = "=")]
    Equal,
    /// a·x ≤ b.
    #[serde(rename = "<=")]
    AtMost,
    /// a·x ≥ b.
    #[serde(rename = ">=")]
    AtLeast,
}

impl Comparison {
    /// As a scenario writes it.
    pub fn name(self) -> &'static str {
        ["=", "<=", ">="][self as usize]
    }

    pub(crate) fn named(value: &Value) -> Option<Self> {
        [Self::Equal, Self::AtMost, Self::AtLeast].into_iter().find(|comparison| value == comparison.name())
    }
}

/// A matrix, with whatever else its file says.
#[derive(Debug, Clone, PartialEq)]
pub struct Sheet {
    /// The numbers.
    pub matrix: Matrix,
    /// A heading for each column of the matrix, or none.
    pub names: Vec<String>,
    /// Each row's relation, if a column gave them.
    pub relations: Option<Vec<Comparison>>,
    /// Whether its numbers have decimal commas.
    pub decimal_comma: bool,
    /// The format in a few words; empty for a matrix written in the scenario.
    pub format: String,
    /// What was left out or assumed, a sentence each.
    pub notes: Vec<String>,
}

impl Sheet {
    /// A matrix and nothing else.
    pub fn new(matrix: impl Into<Matrix>, format: impl Into<String>) -> Self {
        let (matrix, format) = (matrix.into(), format.into());
        Self { matrix, names: Vec::new(), relations: None, decimal_comma: false, format, notes: Vec::new() }
    }

    /// Marks the last column as the file's own b, which is never a column of A.
    #[cfg(feature = "chapters")]
    pub(crate) fn ending_in_b(mut self) -> Self {
        self.names.resize(self.matrix.cols() - 1, String::new());
        self.names.push("b".into());
        self.format += WITH_B;
        self
    }

    /// Whether the last column is the file's own b.
    pub(crate) fn has_own_b(&self) -> bool {
        self.format.ends_with(WITH_B) && self.names.last().is_some_and(|name| name == "b")
    }

    /// The rows and the columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.matrix.rows(), self.matrix.cols())
    }

    /// The number of stored entries, if the matrix is sparse.
    pub fn sparse_entries(&self) -> Option<usize> {
        matches!(self.matrix, Matrix::Sparse(_)).then(|| self.matrix.entries())
    }

    /// Row `index` in full, zeros included.
    pub fn row(&self, index: usize) -> Vec<f64> {
        let mut values = vec![0.0; self.matrix.cols()];
        self.matrix.add_row(index, 1.0, &mut values);
        values
    }

    /// Column `index` in full.
    pub fn column(&self, index: usize) -> Vec<f64> {
        (0..self.matrix.rows()).map(|row| self.entry(row, index)).collect()
    }

    /// One entry.
    pub fn entry(&self, row: usize, col: usize) -> f64 {
        match &self.matrix {
            Matrix::Dense(a) => a.row(row)[col],
            Matrix::Sparse(a) => {
                let (indices, values) = a.row(row);
                indices.binary_search(&(col as u32)).map_or(0.0, |at| values[at])
            }
        }
    }
}

/// Refuses a dense matrix past [`MAX_ENTRIES`], blaming `field`.
pub fn check_entries(field: &str, rows: usize, cols: usize) -> Result<()> {
    let entries = rows as u64 * cols as u64;
    if entries <= MAX_ENTRIES as u64 {
        return Ok(());
    }
    Err(Error::at(field, format!("{rows} rows × {cols} cols is {entries} matrix entries; the limit is {MAX_ENTRIES}")))
}

/// Refuses a size past the limits. `stored` is the number of entries listed by a sparse matrix.
pub fn check_shape(rows: u64, cols: u64, stored: Option<u64>) -> Result<()> {
    /// A sparse matrix may have this many rows and columns, and 16 more for each entry. Otherwise a
    /// few bytes could make the solver allocate for millions of empty rows.
    const EMPTY_SIDE: u64 = 100_000;
    let refuse = |fault: String| Err(Error::new(format!("the size {rows} × {cols} {fault}")));
    let side = rows.max(cols);
    match stored {
        _ if rows == 0 || cols == 0 => refuse("leaves no room for a number".into()),
        _ if side > MAX_SIDE as u64 => refuse(format!("is past the limit of {MAX_SIDE} rows or columns")),
        None => check_entries("", rows as usize, cols as usize),
        Some(stored) if stored > MAX_ENTRIES as u64 => {
            refuse(format!("with {stored} entries is past the limit of {MAX_ENTRIES} entries"))
        }
        Some(stored) if rows.min(cols) > 1 && side > EMPTY_SIDE + 16 * stored => refuse(format!(
            "is too large for {stored} entries; the limit is {EMPTY_SIDE} rows or columns and 16 more for each entry"
        )),
        Some(_) => Ok(()),
    }
}

/// The matrix with these `(row, column, value)` entries, counted from 0; repeated positions add up.
pub fn sparse(rows: usize, cols: usize, triplets: Vec<(u32, u32, f64)>) -> Result<Sparse> {
    // Two counting sorts leave nothing for the comparison sort in `from_triplets`, so the time is linear.
    let by_column = counting_sort(triplets, cols, |entry| entry.1);
    let matrix = Sparse::from_triplets(rows, cols, counting_sort(by_column, rows, |entry| entry.0));
    match (0..rows).find(|&row| matrix.row(row).1.iter().any(|value| value.abs() > LARGEST)) {
        Some(row) => Err(Error::new(format!("repeated entries in row {} add up to more than {LARGEST:e}", row + 1))),
        None => Ok(matrix),
    }
}

fn counting_sort<T: Copy>(items: Vec<T>, keys: usize, key: fn(&T) -> u32) -> Vec<T> {
    if items.is_sorted_by_key(key) {
        return items;
    }
    let mut starts = vec![0_u32; keys + 1];
    items.iter().for_each(|item| starts[key(item) as usize + 1] += 1);
    (0..keys).for_each(|index| starts[index + 1] += starts[index]);
    let mut sorted = items.clone();
    for item in items {
        let start = &mut starts[key(&item) as usize];
        sorted[*start as usize] = item;
        *start += 1;
    }
    sorted
}
