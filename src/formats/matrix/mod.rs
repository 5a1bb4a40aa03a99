//! Matrices from files: text, Matrix Market, NumPy, MATLAB and Excel. `docs/data.md` is the manual.
//!
//! The format is told from the contents, never from the name. Every reader takes time and memory
//! in proportion to the unpacked file, and allocates nothing on a header's word alone.

mod binary;
mod cell;
mod decode;
mod layout;
mod market;
mod mat;
mod mat4;
mod notation;
mod npy;
mod npz;
mod options;
mod parts;
mod preview;
mod rows;
mod text;
mod triplets;
mod unpack;
mod workbook;

pub use options::reading_params;
pub use preview::{experiment, preview};
use serde_json::Value;

use crate::lab::Sheet;
use crate::lab::files::sparse;
use crate::linalg::{Dense, Matrix};
use crate::settings::describe;
use crate::{Error, Result};
use options::Options;
use unpack::{Allowance, GZIP_MAGIC, ZIP_MAGIC};

/// Reads a matrix, with the options in `reference`. If the file holds b as well, that is the last column, named `b`.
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
    let (options, mut allowance) = (Options::new(reference)?, Allowance::new());
    let unpacked = bytes.starts_with(GZIP_MAGIC).then(|| allowance.gzip(bytes)).transpose()?;
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    if bytes.starts_with(ZIP_MAGIC) {
        read_zip(bytes, &options, &mut allowance)
    } else if mat::is_mat(bytes) {
        options.refuse_text_options(".mat")?;
        mat::read(bytes, &options, &mut allowance)
    } else if mat4::is_mat(bytes) {
        options.refuse_text_options(".mat")?;
        mat4::read(bytes, &options)
    } else {
        options.refuse_part("one matrix")?;
        oriented(read_single(bytes, &options)?, &options)
    }
}

fn read_zip(bytes: &[u8], options: &Options, allowance: &mut Allowance) -> Result<Sheet> {
    let (archive, names) = allowance.zip(bytes)?;
    if workbook::is_workbook(&names) {
        workbook::read(archive, &names, options, allowance)
    } else if names.iter().any(|name| name.ends_with(".npy")) {
        options.refuse_text_options(".npz")?;
        npz::read(archive, &names, options)
    } else {
        Err(Error::new("it is a ZIP archive, but not .xlsx or .npz; unpack it, or save the sheet as .xlsx or CSV"))
    }
}

/// The formats that hold one matrix.
fn read_single(bytes: &[u8], options: &Options) -> Result<Sheet> {
    if bytes.starts_with(npy::MAGIC) {
        options.refuse_text_options(".npy")?;
        return npy::Array::new(bytes)?.read();
    }
    let text = decode::decode(bytes)?;
    if market::has_banner(&text) {
        options.refuse_text_options("Matrix Market")?;
        return market::read(&text);
    }
    match notation::read(&text, options) {
        Some(table) if options.meaning == options::Meaning::Triplets => triplets::settle(table?, options.meaning),
        Some(table) => table,
        None => text::read(&text, options),
    }
}

/// The matrix, transposed if the options say so.
fn oriented(table: Sheet, options: &Options) -> Result<Sheet> {
    if !options.transpose {
        return Ok(table);
    }
    if table.has_own_b() {
        return Err(Error::at("transpose", "does not apply to equations"));
    }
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
