//! Finding A and b among the arrays of an archive, or the sheets of a workbook.

use super::options::Options;
use super::{oriented, quoted};
use crate::chapters::race::data::headed_b;
use crate::lab::Sheet;
use crate::lab::files::check_shape;
use crate::linalg::{Dense, Matrix, Sparse};
use crate::{Error, Result};

type Decode<'a> = Box<dyn Fn(&Options) -> Result<Sheet> + 'a>;

/// A named array, which is decoded only if it is chosen.
pub struct Part<'a> {
    pub name: String,
    /// Its sides; none if it does not hold numbers.
    pub sides: Vec<u64>,
    pub decode: Decode<'a>,
}

impl Part<'_> {
    fn is_matrix(&self) -> bool {
        self.sides.iter().filter(|&&side| side > 1).count() > 1
    }

    /// The name without that of a struct, as in `Problem.A`.
    fn own_name(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default().trim()
    }

    fn is_named(&self, name: &str) -> bool {
        self.own_name().eq_ignore_ascii_case(name)
    }

    fn read(&self, options: &Options) -> Result<Sheet> {
        (self.decode)(options).map_err(|error| match error.field.as_str() {
            "" => Error::new(format!("in {}, {}", quoted(&self.name), error.message)),
            _ => error,
        })
    }
}

/// Refuses to list another part after `listed` of them, if that is too many. Each costs more memory than its file.
pub fn check_count(listed: usize) -> Result<()> {
    const MAX_PARTS: usize = 10_000;
    match listed < MAX_PARTS {
        true => Ok(()),
        false => Err(Error::new(format!("it holds more than {MAX_PARTS} arrays; save A and b alone"))),
    }
}

/// The part that the options name, or else A; with b as its last column if the file has one.
pub fn choose(parts: &[Part], options: &Options) -> Result<Sheet> {
    let numeric: Vec<&Part> = parts.iter().filter(|part| !part.sides.is_empty()).collect();
    let a = match &options.part {
        Some(name) => parts.iter().find(|part| part.name == *name).ok_or_else(|| {
            Error::at("part", format!("must be one of {}, not {}", listed(parts.iter()), quoted(name)))
        })?,
        None => find_a(parts, &numeric)?,
    };
    let mut table = oriented(a.read(options)?, options)?;
    let mut others: Vec<&Part> = numeric.into_iter().filter(|part| !std::ptr::eq(*part, a)).collect();
    let takes_b = (a.is_matrix() || a.is_named("a")) && headed_b(&table.names).is_none();
    if let Some(index) = find_b(&others, table.shape().0).filter(|_| takes_b) {
        let b = others[index];
        match right_side(b, table.shape().0) {
            Ok((values, notes)) => {
                table = with_b(table, &values)?;
                table.notes.extend(notes);
                others.remove(index);
            }
            Err(error) if options.part.is_none() => {
                let fix = format!("set \"part\": {} to read the matrix alone", quoted(&a.name));
                return Err(Error::new(format!("{}; {fix}", error.message)));
            }
            Err(_) => {}
        }
    }
    if !others.is_empty() && (options.part.is_none() || a.is_matrix()) {
        table.notes.push(format!("{} was read, and not {}", quoted(&a.name), listed(others.into_iter())));
    }
    Ok(table)
}

fn find_a<'p, 'a>(parts: &'p [Part<'a>], numeric: &[&'p Part<'a>]) -> Result<&'p Part<'a>> {
    let only = |test: &dyn Fn(&Part) -> bool| {
        let mut found = numeric.iter().copied().filter(|part| test(part));
        found.next().filter(|_| found.next().is_none())
    };
    let has_matrix = numeric.iter().any(|part| part.is_matrix());
    let named = only(&|part| part.is_named("a") && (part.is_matrix() || !has_matrix));
    match (named.or_else(|| only(&|part| part.is_matrix())).or_else(|| only(&|_| true)), parts) {
        (Some(part), _) | (None, [part]) => Ok(part),
        (None, []) => Err(Error::new("it is empty")),
        _ if numeric.is_empty() => Err(Error::new(format!("none of {} holds numbers", listed(parts.iter())))),
        _ => Err(Error::new(format!(
            "it holds {}; set \"part\" to the name of the one to read",
            listed(numeric.iter().copied())
        ))),
    }
}

/// The part named as b is, or else a lone vector of the right length that is not named as x is.
fn find_b(others: &[&Part], rows: usize) -> Option<usize> {
    let named = ["b", "rhs", "y"].iter().find_map(|name| others.iter().position(|part| part.is_named(name)));
    let fits = |part: &Part| !part.is_matrix() && part.sides.contains(&(rows as u64));
    let is_x = |part: &Part| ["x", "sol", "tru"].iter().any(|start| part.own_name().to_lowercase().starts_with(start));
    named.or(matches!(others, [only] if fits(only) && !is_x(only)).then_some(0))
}

/// The entries of b, and the notes on reading it.
fn right_side(part: &Part, rows: usize) -> Result<(Vec<f64>, Vec<String>)> {
    let (table, name) = (part.read(&Options::default())?, quoted(&part.name));
    let values = match table.shape() {
        (length, 1) if length == rows => table.column(0),
        (1, length) if length == rows => table.row(0),
        (m, n) => return Err(Error::new(format!("{name} is {m} × {n}, but the matrix has {rows} rows"))),
    };
    let taken = (!part.is_named("b")).then(|| format!("{name} was taken as b"));
    Ok((values, table.notes.iter().map(|note| format!("in {name}, {note}")).chain(taken).collect()))
}

fn with_b(mut table: Sheet, b: &[f64]) -> Result<Sheet> {
    let (rows, cols) = table.shape();
    check_shape(rows as u64, cols as u64 + 1, table.sparse_entries().map(|stored| (stored + rows) as u64))?;
    table.matrix = match &table.matrix {
        Matrix::Dense(a) => {
            let mut values = Vec::with_capacity(rows * (cols + 1));
            (0..rows).for_each(|row| values.extend(a.row(row).iter().chain([&b[row]])));
            Dense::new(rows, cols + 1, values).into()
        }
        Matrix::Sparse(a) => {
            let mut wider = Sparse::with_capacity(cols + 1, a.entries() + rows);
            for (row, &last) in b.iter().enumerate() {
                let (indices, values) = a.row(row);
                let entries = indices.iter().zip(values).map(|(&col, &value)| (col as usize, value));
                wider.push_row(entries.chain([(cols, last)]));
            }
            wider.into()
        }
    };
    Ok(table.ending_in_b())
}

/// Such as `"K" (3 × 2), "f" (3)`.
fn listed<'p, 'a: 'p>(parts: impl ExactSizeIterator<Item = &'p Part<'a>>) -> String {
    const SHOWN: usize = 8;
    let more = parts.len().checked_sub(SHOWN).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    let each = parts.take(SHOWN).map(|part| match part.sides.iter().map(u64::to_string).collect::<Vec<_>>() {
        sides if sides.is_empty() => quoted(&part.name),
        sides => format!("{} ({})", quoted(&part.name), sides.join(" × ")),
    });
    each.chain(more).collect::<Vec<_>>().join(", ")
}
