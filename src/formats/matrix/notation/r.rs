//! What R prints: a matrix, in blocks of columns if it is wide, or a vector.

use super::{Line, entry};
use crate::formats::matrix::quoted;
use crate::lab::Sheet;
use crate::lab::files::check_shape;
use crate::linalg::Dense;
use crate::{Error, Result};

/// The number in a label such as `[3,]`.
fn label(word: &str, open: &str, close: &str) -> Option<usize> {
    word.strip_prefix(open)?.strip_suffix(close)?.parse().ok()
}

fn numbers_columns(line: &str) -> bool {
    line.split_whitespace().all(|word| label(word, "[,", "]").is_some())
}

fn is_prompt(line: &str) -> bool {
    line.starts_with('>')
}

pub fn is_shown(start: &[&str]) -> bool {
    let mut lines = start.iter().filter(|line| !is_prompt(line));
    let (first, second) = (lines.next().unwrap_or(&"none"), lines.next().unwrap_or(&""));
    numbers_columns(first) || first.starts_with("[1] ") || [first, second].iter().any(|line| line.starts_with("[1,] "))
}

pub fn read<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Sheet> {
    let lines: Vec<Line> = lines.filter(|(_, line)| !is_prompt(line)).collect();
    if let Some((number, _)) = lines.iter().find(|(_, line)| line.starts_with("[ reached")) {
        return Err(Error::new(format!("line {number}: R printed only part of it; save it with write.csv")));
    }
    if lines.first().is_some_and(|(_, line)| line.starts_with("[1] ")) { vector(&lines) } else { matrix(&lines) }
}

/// Each line starts with the place of its first entry.
fn vector(lines: &[Line]) -> Result<Sheet> {
    let mut values = Vec::new();
    for &(number, line) in lines {
        let mut words = line.split_whitespace();
        if words.next().and_then(|word| label(word, "[", "]")) != Some(values.len() + 1) {
            return Err(Error::new(format!("line {number} should go on with [{}]", values.len() + 1)));
        }
        for (word, column) in words.zip(2..) {
            values.push(entry(word, number, column)?);
        }
    }
    check_shape(values.len() as u64, 1, None)?;
    Ok(Sheet::new(Dense::new(values.len(), 1, values), "printed by R"))
}

fn matrix(lines: &[Line]) -> Result<Sheet> {
    let is_numbered = |line: &str| line.split_whitespace().next().and_then(|word| label(word, "[", ",]")).is_some();
    let has_row_numbers = lines.iter().any(|(_, line)| is_numbered(line));
    let is_heading = |line: &str| if has_row_numbers { !is_numbered(line) } else { numbers_columns(line) };
    let (mut rows, mut names): (Vec<Vec<f64>>, Vec<String>) = (Vec::new(), Vec::new());
    for (index, block) in lines.chunk_by(|_, (_, next)| !is_heading(next)).enumerate() {
        let (start, first) = block[0];
        let body = &block[usize::from(is_heading(first))..];
        let heading: Vec<&str> = first.split_whitespace().collect();
        let (width, before) = (heading.len() - usize::from(!is_heading(first)), rows.first().map_or(0, Vec::len));
        if index == 0 {
            rows.resize(body.len(), Vec::new());
        }
        let starts_again = label(heading[0], "[,", "]").is_some_and(|column| column != before + 1);
        if body.is_empty() || body.len() != rows.len() || starts_again {
            return Err(Error::new(format!("line {start}: {} does not head the matrix's next columns", quoted(first))));
        }
        if is_heading(first) && !numbers_columns(first) {
            names.extend(heading.iter().map(|&name| name.to_owned()));
        }
        for (&(number, line), row) in body.iter().zip(&mut rows) {
            for (word, column) in line.split_whitespace().zip(1..).skip(1) {
                row.push(entry(word, number, column)?);
            }
            if row.len() != before + width {
                let found = row.len() - before;
                return Err(Error::new(format!(
                    "line {number} has {found} entries, but line {start} has {width} columns"
                )));
            }
        }
    }
    let cols = rows.first().map_or(0, Vec::len);
    check_shape(rows.len() as u64, cols as u64, None)?;
    let names = if names.len() == cols { names } else { Vec::new() };
    Ok(Sheet { names, ..Sheet::new(Dense::new(rows.len(), cols, rows.concat()), "printed by R") })
}
