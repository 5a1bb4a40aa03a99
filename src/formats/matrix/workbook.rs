//! Excel's `.xlsx` workbooks. A sheet is written out as a table of text, so that its headings, labels
//! and relations are found as in any other, and its rows and columns keep their numbers in messages.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::cell::{Cell, is_comment};
use super::options::Options;
use super::parts::{Part, choose};
use super::text;
use super::unpack::{Allowance, Zip, member};
use crate::lab::Sheet;
use crate::{Error, Result};

/// Excel's own limits.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// The characters kept of a cell of text. One long text may be shared by any number of cells.
const MAX_TEXT: usize = 200;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn is_workbook(names: &[String]) -> bool {
    names.iter().any(|name| name.to_lowercase().ends_with("workbook.xml"))
}

pub fn read(mut archive: Zip, names: &[String], options: &Options, allowance: &mut Allowance) -> Result<Sheet> {
    for (index, _) in names.iter().enumerate().filter(|(_, name)| name.to_lowercase().ends_with("sharedstrings.xml")) {
        check_string_count(&member(&mut archive, index)?)?;
    }
    let mut workbook = Xlsx::new(Cursor::new(archive.into_inner().into_inner())).map_err(damaged)?;
    let mut parts = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let (table, sides) = written_out(&mut workbook, &sheet.name, allowance)?;
        let decode = move |options: &Options| {
            let read = text::read(&table, &Options { delimiter: Some(b'\t'), ..options.clone() })?;
            Ok(Sheet { format: "Excel workbook".into(), ..read })
        };
        let sides = if sides[0] == 0 { Vec::new() } else { sides.into() };
        parts.push(Part { name: sheet.name, sides, decode: Box::new(decode) });
    }
    choose(&parts, options)
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook is damaged ({cause})"))
}

/// Calamine makes room for as many strings as the file claims to have.
fn check_string_count(xml: &[u8]) -> Result<()> {
    let is_false = |after: &str| {
        let digits = after.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty());
        digits.is_some_and(|digits| !digits.parse().is_ok_and(|count: usize| count <= xml.len() / 4))
    };
    match String::from_utf8_lossy(xml).split("uniqueCount").skip(1).any(is_false) {
        true => Err(damaged("it claims more strings than it holds")),
        false => Ok(()),
    }
}

/// A sheet as tab-separated text, with the number of rows that hold numbers and the most that one holds.
fn written_out(workbook: &mut Workbook, name: &str, allowance: &mut Allowance) -> Result<(String, [u64; 2])> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut table, mut scratch) = (String::new(), String::new());
    let (mut last, mut sides, mut in_row) = (None, [0, 0], 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (Some(text), (row, col)) = (cell_text(cell.get_value()), cell.get_position()) else { continue };
        if last >= Some((row, col)) || row >= MAX_ROWS || col >= MAX_COLUMNS {
            return Err(damaged("a cell is out of place"));
        }
        let (last_row, last_col) = last.replace((row, col)).unwrap_or_default();
        let (lines, tabs) = (row - last_row, if row == last_row { col - last_col } else { col });
        allowance.spend(u64::from(lines + tabs) + text.len() as u64)?;
        table.extend(std::iter::repeat_n('\n', lines as usize).chain(std::iter::repeat_n('\t', tabs as usize)));
        table.push_str(&text);
        in_row = if lines > 0 { 0 } else { in_row };
        if Cell::read(&text, &mut scratch).is_number() {
            in_row += 1;
            sides = [sides[0] + u64::from(in_row == 1), sides[1].max(in_row)];
        }
    }
    Ok((table, sides))
}

fn cell_text(value: &DataRef) -> Option<String> {
    let plain = |text: &str| {
        // A sheet has no comments, so a row labelled "% fat" must not pass for one.
        let guard = is_comment(text).then_some('\'');
        guard
            .into_iter()
            .chain(text.chars().take(MAX_TEXT).map(|c| if c.is_control() || c == '"' { ' ' } else { c }))
            .collect()
    };
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
        // With an exponent, 1.234 cannot be taken for a number with thousands.
        DataRef::Float(number) => format!("{number:e}"),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::String(text) => plain(text),
        DataRef::SharedString(text) => plain(text),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "a date".into(),
        DataRef::Error(error) => error.to_string(),
    })
}
