//! Matrices and systems in the notation of a language, or as people type them.

mod equations;
mod latex;
mod mathematica;
mod r;

use super::cell::{Cell, Mark, is_comment};
use super::decode::lines;
use super::options::Options;
use super::{fault_at, quoted};
use crate::lab::Sheet;
use crate::lab::files::check_shape;
use crate::linalg::Dense;
use crate::{Error, Result};

/// A line's number, and its text.
type Line<'a> = (usize, &'a str);

type Lines<'l, 'a> = &'l mut dyn Iterator<Item = Line<'a>>;

/// These readers keep each cell as text for a while, which takes many times the file's size.
const LIMIT_MIB: usize = 32;

/// The lines that say something, past those that the options skip.
fn code<'a>(text: &'a str, options: &Options) -> impl Iterator<Item = Line<'a>> + use<'a> {
    let numbered = (1..).zip(lines(text)).skip(options.skip.unwrap_or(0));
    numbered.map(|(number, (_, line))| (number, line.trim())).filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

/// Reads `text` if its first lines show one of the notations. An option about cells makes it a plain table.
pub fn read(text: &str, options: &Options) -> Option<Result<Sheet>> {
    if options.delimiter.is_some() || !options.ignore.is_empty() {
        return None;
    }
    let start: Vec<&str> = code(text, options).take(20).map(|(_, line)| line).collect();
    let read: fn(Lines, &Options) -> Result<Sheet> = if latex::is_shown(&start) {
        |lines, options| latex::read(lines, options)
    } else if mathematica::is_shown(&start) {
        |lines, _| mathematica::read(lines)
    } else if r::is_shown(&start) {
        |lines, _| r::read(lines)
    } else if equations::is_shown(&start) {
        |lines, options| equations::read(lines, options.decimal == Some(b','))
    } else {
        return None;
    };
    Some(match text.len() <= LIMIT_MIB << 20 {
        true => read(&mut code(text, options), options),
        false => {
            Err(Error::new(format!("this notation is read up to {LIMIT_MIB} MiB; save the matrix as CSV or .npy")))
        }
    })
}

/// An entry where commas cannot be part of a number.
fn entry(text: &str, line: usize, column: usize) -> Result<f64> {
    // Here brackets only group, and are not an accountant's minus.
    let ungrouped = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    match Cell::read(ungrouped, &mut String::new()) {
        Cell::Number(_, Mark::Maybe(b',')) => {
            Err(fault_at(line, column, format!("the comma in {} could be decimal or part thousands", quoted(text))))
        }
        Cell::Number(value, _) => Ok(value),
        other => Err(fault_at(line, column, other.fault(text))),
    }
}

/// Rows in which every cell must be a number.
#[derive(Default)]
struct Rows {
    values: Vec<f64>,
    rows: usize,
    cols: usize,
}

impl Rows {
    fn push(&mut self, line: usize, cells: &[String]) -> Result<()> {
        let (row, found) = (self.rows + 1, cells.len());
        if row > 1 && found != self.cols {
            return Err(Error::new(format!("line {line}: row {row} has {found} entries, but row 1 has {}", self.cols)));
        }
        (self.rows, self.cols) = (row, found);
        check_shape(row as u64, found as u64, None)?;
        for (text, column) in cells.iter().zip(1..) {
            self.values.push(entry(text, line, column)?);
        }
        Ok(())
    }

    fn finish(self, format: &str) -> Result<Sheet> {
        check_shape(self.rows as u64, self.cols as u64, None)?;
        Ok(Sheet::new(Dense::new(self.rows, self.cols, self.values), format))
    }
}

/// The refusal of `text` beside a matrix, which may be a factor, a power or another matrix.
fn beside(line: usize, text: &str) -> Error {
    Error::new(format!(
        "line {line}: {} stands beside the matrix, and would be lost; give one matrix alone",
        quoted(text)
    ))
}
