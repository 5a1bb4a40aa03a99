//! Matrices from files: delimited text, Matrix Market and `.npy`. `docs/data.md` is the manual.
//!
//! The format is told from the contents, never from the name. Every reader takes time and memory
//! in proportion to the file, and allocates nothing on a header's word alone.

mod cell;
mod decode;
mod layout;
mod market;
mod npy;
mod options;
mod preview;
mod rows;
mod text;

pub use options::reading_params;
pub use preview::{experiment, preview};
use serde_json::Value;

use crate::lab::Sheet;
use crate::lab::files::sparse;
use crate::linalg::{Dense, Matrix};
use crate::settings::describe;
use crate::{Error, Result};
use options::Options;

/// Reads a matrix, with the options in `reference`.
///
/// ```
/// use bregman_lab::formats::matrix::read;
///
/// let table = read("x;b\r\n1,5;−2\r\n".as_bytes(), &serde_json::json!({ "file": "rows.csv" }))?;
/// assert_eq!(table.row(0), [1.5, -2.0]);
/// assert_eq!(table.names, ["x", "b"]);
/// # Ok::<(), bregman_lab::Error>(())
/// ```
pub fn read(bytes: &[u8], reference: &Value) -> Result<Sheet> {
    let options = Options::new(reference)?;
    let table = if let Some(rest) = bytes.strip_prefix(npy::MAGIC) {
        options.refuse_text_options(".npy")?;
        npy::read(rest)?
    } else {
        let text = decode::decode(bytes)?;
        if market::has_banner(&text) {
            options.refuse_text_options("Matrix Market")?;
            market::read(&text)?
        } else {
            text::read(&text, &options)?
        }
    };
    if options.transpose { transposed(table) } else { Ok(table) }
}

fn transposed(table: Sheet) -> Result<Sheet> {
    let (rows, cols) = table.shape();
    let matrix = match &table.matrix {
        Matrix::Dense(a) => by_columns(cols, rows, a.values()).into(),
        Matrix::Sparse(a) => {
            let entries = (0..rows).flat_map(|row| {
                let (indices, values) = a.row(row);
                indices.iter().zip(values).map(move |(&col, &value)| (col, row as u32, value))
            });
            sparse(cols, rows, entries.collect())?.into()
        }
    };
    Ok(Sheet { matrix, names: Vec::new(), relations: None, ..table })
}

/// The matrix with these `values`, column after column.
fn by_columns(rows: usize, cols: usize, values: &[f64]) -> Dense {
    let mut by_rows = Vec::with_capacity(values.len());
    (0..rows).for_each(|row| by_rows.extend(values[row..].iter().step_by(rows)));
    Dense::new(rows, cols, by_rows)
}

/// The user's text, shortened and in quotes.
fn quoted(text: &str) -> String {
    describe(&text.trim().into())
}

/// A refusal of the cell or word at this `line` and `column`, both counted from 1.
fn fault_at(line: usize, column: usize, fault: impl std::fmt::Display) -> Error {
    Error::new(format!("line {line}, column {column}: {fault}"))
}
