//! Typed equations and inequalities, such as `0.5x - y/4 <= 2`.

mod parser;

use std::collections::{BTreeMap, BTreeSet};

use super::Line;
use crate::formats::matrix::binary::from_entries;
use crate::formats::matrix::cell::{Cell, fault_of};
use crate::formats::matrix::quoted;
use crate::lab::Sheet;
use crate::linalg::{Dense, Matrix};
use crate::{Error, Result};
use parser::{Row, parse};

/// A system with up to this many entries, zeros included, is kept dense.
const MOST_DENSE: usize = 10_000;

/// Whether the lines are equations, and not a table under a title such as `n = 3`.
pub fn is_shown(start: &[&str]) -> bool {
    let relates = |line: &&&str| line.contains(['=', '<', '>', '≤', '≥', '⩽', '⩾']);
    let is_numbers = |line: &&str| {
        let mut words = line.split([' ', '\t', ',', ';', '|']).map(|word| Cell::read(word, &mut String::new()));
        words.all(|cell| matches!(cell, Cell::Number(..) | Cell::Relation(_) | Cell::Empty))
    };
    let related: Vec<&&str> = start.iter().filter(relates).collect();
    // A faulty equation should be refused as one.
    let is_sum = |line: &str| line.contains(['^', '*']) || line.contains(" + ") || line.contains(" - ");
    let is_equation = |line: &str| parse(line, true).is_ok() || (is_sum(line) && !line.contains([',', ';', '\t', '[']));
    2 * related.len() > start.len()
        && !start.iter().any(is_numbers)
        && 2 * related.iter().filter(|line| is_equation(line)).count() >= related.len()
}

pub fn read<'a>(lines: impl Iterator<Item = Line<'a>>, decimal_comma: bool) -> Result<Sheet> {
    let mut rows: Vec<Row> = Vec::new();
    for (number, line) in lines {
        let on_line = |fault: String| Error::new(format!("line {number}: {fault}"));
        for row in parse(line, decimal_comma).map_err(on_line)? {
            if let Some(fault) = row.terms.iter().map(|term| term.1).chain([row.b]).find_map(fault_of) {
                return Err(on_line(format!("a coefficient {fault}")));
            }
            rows.push(row);
        }
    }
    let names = unknowns(&rows)?;
    let columns: BTreeMap<&String, usize> = names.iter().zip(0..).collect();
    let mut entries = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let terms = row.terms.iter().map(|(name, value)| (columns[name], *value)).chain([(names.len(), row.b)]);
        entries.extend(terms.map(|(col, value)| [index as f64, col as f64, value]));
    }
    let cols = names.len() + 1;
    let mut table =
        Sheet::new(from_entries([rows.len() as u64, cols as u64], entries.len(), entries.into_iter())?, "equations");
    if rows.len().saturating_mul(cols) <= MOST_DENSE {
        // Adding zero turns −0 into 0.
        let values = (0..rows.len()).flat_map(|row| table.row(row)).map(|value| value + 0.0).collect();
        table.matrix = Matrix::from(Dense::new(rows.len(), cols, values));
    }
    let order =
        if names.len() > 8 { format!("{}, …, {}", names[..3].join(", "), names[cols - 2]) } else { names.join(", ") };
    let (notes, relations) = (vec![format!("the unknowns are {order}")], rows.iter().map(|row| row.relation).collect());
    Ok(Sheet { names, notes, relations: Some(relations), decimal_comma, ..table }.ending_in_b())
}

/// The unknowns in alphabetical order, with x2 before x10.
fn unknowns(rows: &[Row]) -> Result<Vec<String>> {
    let all: BTreeSet<&str> = rows.iter().flat_map(|row| &row.terms).map(|term| term.0.as_str()).collect();
    let is_product = |name: &&&str| {
        name.chars().count() > 1 && name.chars().all(|letter| all.contains(&*letter.encode_utf8(&mut [0; 4])))
    };
    if let Some(name) = all.iter().find(is_product) {
        return Err(Error::new(format!("{} is a product of unknowns, and the equations must be linear", quoted(name))));
    }
    let mut names: Vec<String> = all.into_iter().map(str::to_owned).collect();
    names.sort_by_cached_key(|name| (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len()));
    Ok(names)
}
