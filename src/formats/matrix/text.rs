//! Tables of text: CSV, TSV, space-separated columns, and matrices in brackets.

use std::ops::ControlFlow;

use super::cell::{Cell, Mark, bare, other_mark};
use super::decode::lines;
use super::layout::{Layout, Role};
use super::options::{Meaning, Options};
use super::rows::{Source, Style};
use super::{fault_at, quoted, triplets};
use crate::lab::files::AS_TABLE;
use crate::lab::files::check_shape;
use crate::lab::{Comparison, Sheet};
use crate::linalg::Dense;
use crate::{Error, Result};

pub fn read(text: &str, options: &Options) -> Result<Sheet> {
    if lines(text).take(10).any(|(_, line)| line.starts_with("# type: sparse")) {
        return Err(Error::new(
            "it is Octave's list of a sparse matrix's entries; save it as Matrix Market, or in full",
        ));
    }
    let start_of = |line: usize| lines(text).nth(line).map_or(text.len(), |(offset, _)| offset);
    // Excel takes the delimiter from a first line such as "sep=;".
    let declared = lines(text).next().and_then(|(_, line)| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    let declared = declared.filter(u8::is_ascii);
    let source = Source { text, start: start_of(options.skip.unwrap_or(0).max(usize::from(declared.is_some()))) };
    source.check_widths()?;
    let style = match options.delimiter.or(declared) {
        Some(b' ') => Style::Spaces,
        Some(delimiter) => Style::Delimited(delimiter),
        None => source.detect(options.decimal),
    };
    let layout = Layout::new(source, style, options)?;
    let mut reader = Reader {
        source,
        style,
        options,
        cols: layout.roles.iter().filter(|&&role| role == Role::Number).count(),
        width: layout
            .roles
            .iter()
            .rposition(|role| matches!(role, Role::Number | Role::Relation))
            .map_or(0, |at| at + 1),
        layout,
        values: Vec::new(),
        rows: 0,
        relations: Vec::new(),
        shown: None,
        doubts: [Doubts::default(), Doubts::default()],
        labelled: Vec::new(),
        footer: None,
        passed_over: 0,
        scratch: String::new(),
    };
    source.rows(style, &mut |offset, cells| reader.row(offset, cells).map(ControlFlow::Continue))?;
    reader.finish()
}

/// A cell to name in a message.
struct Place {
    offset: usize,
    column: usize,
    text: String,
}

impl Place {
    fn new(offset: usize, column: usize, text: &str) -> Self {
        Self { offset, column, text: quoted(bare(text)) }
    }
}

/// The numbers like `1,234`, which are a thousand times larger if the decimal mark turns out to be the other one.
#[derive(Default)]
struct Doubts {
    first: Option<Place>,
    indices: Vec<u32>,
}

struct Reader<'a> {
    source: Source<'a>,
    style: Style,
    options: &'a Options,
    layout: Layout,
    values: Vec<f64>,
    rows: usize,
    cols: usize,
    /// The cells that a row must have.
    width: usize,
    relations: Vec<Comparison>,
    /// The decimal mark, and the first cell that showed it.
    shown: Option<(u8, Place)>,
    /// For the point, then the comma.
    doubts: [Doubts; 2],
    /// Whether each column has held text.
    labelled: Vec<bool>,
    /// A line without numbers, which is a fault if any row follows it.
    footer: Option<Place>,
    /// The lines with digits that were taken as headings or as a footer.
    passed_over: usize,
    scratch: String,
}

impl Reader<'_> {
    fn fault(&self, offset: usize, column: usize, fault: impl std::fmt::Display) -> Error {
        fault_at(self.source.line(offset), column + 1, fault)
    }

    fn row(&mut self, offset: usize, texts: &[&str]) -> Result<()> {
        let has_digits = || usize::from(texts.iter().any(|text| text.contains(|c: char| c.is_ascii_digit())));
        if offset < self.layout.first {
            self.passed_over += has_digits();
            return Ok(());
        }
        let width = self.width;
        let mut is_words = |text: &&str| matches!(Cell::read(text, &mut self.scratch), Cell::Text | Cell::Empty);
        if texts.len() != width && texts.iter().all(&mut is_words) {
            self.footer.get_or_insert_with(|| Place::new(offset, 0, &texts.join(" ")));
            self.passed_over += has_digits();
            return Ok(());
        }
        if let Some(Place { offset, text, .. }) = &self.footer {
            return Err(self.fault(*offset, 0, format!("{text} stands between rows of numbers")));
        }
        for (column, text) in texts.iter().enumerate() {
            let read = self.cell(offset, column, text, width, texts.len());
            read.map_err(|fault| self.fault(offset, column, fault + &self.heading_hint(offset)))?;
        }
        if texts.len() < width {
            return Err(self.fault(offset, texts.len(), self.ragged(texts.len(), width) + &self.heading_hint(offset)));
        }
        self.rows += 1;
        check_shape(self.rows as u64, self.cols as u64, None)
            .map_err(|error| Error::new(format!("line {}: {}", self.source.line(offset), error.message)))
    }

    fn ragged(&self, found: usize, width: usize) -> String {
        let cells = if found == 1 { "cell" } else { "cells" };
        format!("this row has {found} {cells}, but line {} has {width}", self.source.line(self.layout.model))
    }

    fn heading_hint(&self, offset: usize) -> String {
        if offset != self.layout.first || offset == self.layout.model || !self.layout.names.is_empty() {
            return String::new();
        }
        format!("; if this line is a heading, set \"skip\": {}", self.source.line(offset))
    }

    #[inline]
    fn cell(&mut self, offset: usize, column: usize, text: &str, width: usize, found: usize) -> Result<(), String> {
        let role = self.layout.roles.get(column).copied().unwrap_or(Role::Text);
        match (role, Cell::read(text, &mut self.scratch)) {
            (Role::Number, Cell::Number(value, mark)) => {
                self.note_mark(mark, offset, column, text)?;
                self.values.push(value);
            }
            (Role::Number, Cell::Text) if offset == self.layout.model => {
                return Err(format!("{}; {}", Cell::Text.fault(text), ignore_hint(column)));
            }
            (Role::Number, cell) => return Err(cell.fault(text)),
            (Role::Relation, Cell::Relation(relation)) if self.relations.len() == self.rows => {
                self.relations.push(relation);
            }
            (Role::Relation, _) => {
                return Err(format!("{} is not the row's one relation, which is =, <= or >=", quoted(text)));
            }
            (Role::Ignored, _) | (Role::Text, Cell::Empty) => {}
            (Role::Text, Cell::Text) if is_total(text) && column < width => {
                return Err(format!("{} marks a row of totals; delete it, or give it another label", quoted(text)));
            }
            // Between spaces, a stray word could be the rest of a number, such as the "i" of "1 + 2 i".
            (Role::Text, Cell::Text)
                if column < self.layout.roles.len() || matches!(self.style, Style::Delimited(_)) =>
            {
                self.labelled.resize(self.labelled.len().max(column + 1), false);
                self.labelled[column] = true;
            }
            (Role::Text, _) if column >= self.layout.roles.len() => return Err(self.ragged(found, width)),
            (Role::Text, _) => {
                let fix = ignore_hint(column);
                return Err(format!("{} stands in a column that is otherwise text or empty; {fix}", quoted(text)));
            }
        }
        Ok(())
    }

    #[inline]
    fn note_mark(&mut self, mark: Mark, offset: usize, column: usize, text: &str) -> Result<(), String> {
        let known = self.options.decimal.or(self.shown.as_ref().map(|shown| shown.0));
        match mark {
            Mark::None if column > 0 && self.style == Style::Delimited(b',') && self.options.delimiter.is_none() => {
                if text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
                    return Err(format!(
                        "{} looks like the end of a number cut at its comma; set \"decimal\": \",\" if the commas \
                         are decimal marks, or \"delimiter\": \",\" if they all part cells",
                        quoted(text)
                    ));
                }
            }
            Mark::None => {}
            Mark::Is(mark) | Mark::Maybe(mark) if known == Some(mark) => {}
            Mark::Maybe(mark) => {
                let doubts = &mut self.doubts[usize::from(mark == b',')];
                doubts.first.get_or_insert_with(|| Place::new(offset, column, text));
                doubts.indices.push(self.values.len() as u32);
            }
            Mark::Is(mark) if known.is_none() => self.shown = Some((mark, Place::new(offset, column, text))),
            Mark::Is(mark) => {
                let against = match &self.shown {
                    Some((_, place)) => format!("{} on line {} does not", place.text, self.source.line(place.offset)),
                    None => format!("\"decimal\" is \"{}\"", other_mark(mark) as char),
                };
                let name = if mark == b',' { "comma" } else { "point" };
                return Err(format!("{} needs a decimal {name}, but {against}", quoted(text)));
            }
        }
        Ok(())
    }

    /// Settles the decimal mark, and mends the numbers that were read with the other.
    fn settle_mark(&mut self) -> Result<u8> {
        let known = self.options.decimal.or(self.shown.as_ref().map(|shown| shown.0));
        // Semicolons are the sign of a country where a point may part thousands.
        let point = self.doubts[0].first.as_ref().filter(|_| self.style == Style::Delimited(b';'));
        if let (None, Some(Place { offset, column, text })) = (known, self.doubts[1].first.as_ref().or(point)) {
            let digits = text.trim_matches('"');
            let (whole, fraction) = (digits.replace([',', '.'], ""), digits.replace(',', "."));
            let fix = "set \"decimal\": \".\" or \"decimal\": \",\" to say which is the decimal mark";
            return Err(self.fault(*offset, *column, format!("{text} could be {fraction} or {whole}; {fix}")));
        }
        let mark = known.unwrap_or(b'.');
        for &index in &self.doubts[usize::from(mark == b'.')].indices {
            let value = &mut self.values[index as usize];
            *value = libm::round(*value * 1000.0);
        }
        Ok(mark)
    }

    /// Asks before leaving out most of the file, which is then more likely in a notation that is not known here.
    fn check_little_is_lost(&self) -> Result<()> {
        let labels = self.labelled.iter().filter(|&&held_text| held_text).count();
        // In a lone row, text between the numbers may be what parts the rows.
        let most_labels = if self.rows == 1 { self.cols / 2 } else { self.cols }.max(2);
        let lost = if self.passed_over > self.rows.max(2) {
            format!("{} other lines with digits", self.passed_over)
        } else if labels > most_labels && self.layout.names.is_empty() {
            format!("{labels} columns of text")
        } else {
            return Ok(());
        };
        let (rows, cols) = (self.rows, self.cols);
        let fault = format!(
            "reading a {rows} × {cols} table from here would leave out {lost}; set {AS_TABLE} if that is right"
        );
        Err(self.fault(self.layout.first, 0, fault))
    }

    fn finish(mut self) -> Result<Sheet> {
        let decimal_comma = self.settle_mark()? == b',';
        check_shape(self.rows as u64, self.cols as u64, None)?;
        let is_open = self.options.meaning == Meaning::Detect;
        if is_open {
            self.check_little_is_lost()?;
        }
        let lacks_banner = self.style == Style::Spaces && self.cols == 3 && is_entry_list(&self.values);
        if lacks_banner && self.options.skip.is_none() && self.options.meaning != Meaning::Table {
            let fault = "this line and those after it look like Matrix Market entries without their banner; put \
                         \"%%MatrixMarket matrix coordinate real general\" above them, or set \"skip\": 0 for a plain table";
            return Err(self.fault(self.layout.first, 0, fault));
        }
        let Layout { roles, names, mut notes, .. } = self.layout;
        let labelled = self.labelled.iter().zip(1..).filter(|(held_text, _)| **held_text);
        match labelled.map(|(_, number)| number).collect::<Vec<usize>>()[..] {
            [] => {}
            [only] => notes.push(format!("column {only} holds text, and was left out")),
            [first, ref others @ ..] => {
                notes.push(format!("column {first} and {} more hold text, and were left out", others.len()));
            }
        }
        if let Some(Place { offset, text, .. }) = self.footer {
            notes.push(format!("the text from line {} on ({text}) was left out", self.source.line(offset)));
        }
        let format = self.style.name().to_owned() + if decimal_comma { ", with decimal commas" } else { "" };
        self.values.shrink_to_fit();
        let kept = names.into_iter().zip(&roles).filter(|(_, role)| **role == Role::Number);
        let table = Sheet {
            names: Some(kept.map(|(name, _)| name).collect::<Vec<_>>())
                .filter(|n| n.len() == self.cols)
                .unwrap_or_default(),
            relations: roles.contains(&Role::Relation).then_some(self.relations),
            decimal_comma,
            notes,
            ..Sheet::new(Dense::new(self.rows, self.cols, self.values), format)
        };
        // Either has said already that the lines are rows.
        let is_table = lacks_banner || matches!(self.style, Style::Brackets(_));
        triplets::settle(table, if is_open && is_table { Meaning::Table } else { self.options.meaning })
    }
}

/// Whether the first of these rows of three gives the sizes and the count of the others.
fn is_entry_list(values: &[f64]) -> bool {
    let [rows, cols, count, entries @ ..] = values else { return false };
    let is_index = |index: f64, side: f64| index.fract() == 0.0 && (1.0..=side).contains(&index);
    *count >= 3.0
        && 3.0 * count == entries.len() as f64
        && entries.chunks(3).all(|entry| is_index(entry[0], *rows) && is_index(entry[1], *cols))
}

fn ignore_hint(column: usize) -> String {
    format!("set \"ignore\": [{}] to leave the column out", column + 1)
}

fn is_total(text: &str) -> bool {
    ["total", "totals", "sum", "grand total"].iter().any(|word| word.eq_ignore_ascii_case(bare(text)))
}
