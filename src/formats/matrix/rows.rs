//! Cutting text into rows of cells, and finding out where to cut.

use std::ops::ControlFlow;

use super::cell::{Cell, bare, is_comment};
use super::decode::{line_at, lines};
use crate::linalg::MAX_SIDE;
use crate::{Error, Result};

/// How the cells are set apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    /// By this character, with quotes as in CSV.
    Delimited(u8),
    /// By runs of spaces and tabs.
    Spaces,
    /// As MATLAB, NumPy and JSON write a matrix in brackets, the first of which is at this offset.
    Brackets(usize),
}

impl Style {
    pub fn name(self) -> &'static str {
        match self {
            Self::Delimited(b',') => "comma-separated",
            Self::Delimited(b';') => "semicolon-separated",
            Self::Delimited(b'\t') => "tab-separated",
            Self::Delimited(_) => "bar-separated",
            Self::Spaces => "space-separated",
            Self::Brackets(_) => "in brackets",
        }
    }
}

/// A file's text from the offset `start` on.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub start: usize,
}

/// Takes a row's offset in the text and its cells, and says whether to go on.
type Visit<'v> = &'v mut dyn FnMut(usize, &[&str]) -> Result<ControlFlow<()>>;

/// A row, kept for looking at the file's layout.
pub struct Sampled {
    pub offset: usize,
    pub texts: Vec<String>,
    pub cells: Vec<Cell>,
}

impl Sampled {
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| cell.is_number()).count()
    }

    fn digits_in_numbers(&self) -> usize {
        let numbers = self.texts.iter().zip(&self.cells).filter(|(_, cell)| cell.is_number());
        numbers.map(|(text, _)| text.bytes().filter(u8::is_ascii_digit).count()).sum()
    }
}

impl Source<'_> {
    pub fn line(&self, offset: usize) -> usize {
        line_at(self.text, offset)
    }

    /// Refuses a line with more cells than a matrix may have columns, before they are listed.
    pub fn check_widths(&self) -> Result<()> {
        let is_gap = |byte: &u8| b",;\t| ".contains(byte);
        let too_wide = |line: &str| {
            let ends =
                line.as_bytes().windows(2).filter(|pair| is_gap(&pair[1]) && !(pair[1] == b' ' && is_gap(&pair[0])));
            line.len() > MAX_SIDE && ends.count() > 2 * MAX_SIDE
        };
        match lines(self.text).position(|(_, line)| too_wide(line)) {
            Some(index) => Err(Error::new(format!("line {} is past the limit of {MAX_SIDE} columns", index + 1))),
            None => Ok(()),
        }
    }

    /// Visits the rows, without comments, empty rows and the empty cells that end a row.
    pub fn rows(&self, style: Style, visit: Visit) -> Result<()> {
        let mut filled = |offset: usize, cells: &[&str]| match cells.iter().rposition(|cell| !bare(cell).is_empty()) {
            Some(last) => visit(offset, &cells[..=last]),
            None => Ok(ControlFlow::Continue(())),
        };
        match style {
            Style::Delimited(delimiter) => self.delimited(delimiter, &mut filled),
            Style::Spaces => self.spaced(&mut filled),
            Style::Brackets(open) => self.bracketed(open, &mut filled),
        }
    }

    fn delimited(&self, delimiter: u8, visit: Visit) -> Result<()> {
        let mut builder = csv::ReaderBuilder::new();
        let bytes = &self.text.as_bytes()[self.start..];
        let mut reader = builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(bytes);
        let mut record = csv::StringRecord::new();
        while reader.read_record(&mut record).map_err(Error::new)? {
            // A record's position is that of the line ends before it.
            let before = record.position().map_or(0, |position| position.byte() as usize);
            let offset = self.start + before + bytes[before..].iter().take_while(|b| b"\r\n".contains(b)).count();
            let cells: Vec<&str> = record.iter().map(str::trim_ascii).collect();
            // "####" is what a spreadsheet shows for a number too wide for its column, and "#" heads row numbers.
            let is_cell = cells.len() > 1 && cells[0].bytes().all(|byte| byte == b'#');
            if (is_cell || !is_comment(cells[0])) && visit(offset, &cells)?.is_break() {
                break;
            }
            // An open quote would swallow the rows after it without a word.
            if record.as_slice().bytes().any(|byte| byte == b'\n' || byte == b'\r') {
                let is_row = |(_, line): (usize, &str)| {
                    line.contains(delimiter as char)
                        && line.split(delimiter as char).any(|cell| Cell::read(cell, &mut String::new()).is_number())
                };
                if let Some(column) = cells.iter().position(|cell| lines(cell).skip(1).any(is_row)) {
                    return Err(super::fault_at(self.line(offset), column + 1, "a quote opens here and is not closed"));
                }
            }
        }
        Ok(())
    }

    fn spaced(&self, visit: Visit) -> Result<()> {
        let (mut cells, mut scratch) = (Vec::new(), String::new());
        for (offset, line) in lines(&self.text[self.start..]) {
            cells.clear();
            for word in line.split_ascii_whitespace().take_while(|word| !is_comment(word)) {
                // A no-break space parts thousands or, in text copied from a web page, cells.
                if word.is_ascii() || Cell::read(word, &mut scratch).is_number() {
                    cells.push(word);
                } else {
                    cells.extend(word.split_whitespace());
                }
            }
            // As in MATLAB, a semicolon ends a row.
            for row in cells.split_inclusive(|cell| cell.ends_with(';')) {
                if visit(self.start + offset, row)?.is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// In `[[1, 2], [3, 4]]` a row ends with its bracket. In `[1 2; 3 4]` it ends with a semicolon,
    /// or with a line that ends in neither a comma nor `...`.
    fn bracketed(&self, open: usize, visit: Visit) -> Result<()> {
        let (mut cells, mut depth, mut first) = (Vec::new(), 0_usize, open);
        let (mut closed, mut inside, mut outside) = (false, 0, 0);
        for (offset, line) in lines(&self.text[open..]) {
            let code = line.split(['%', '#']).next().unwrap_or_default().trim_end();
            let (code, continues) = code.strip_suffix(" ...").map_or((code, code.ends_with(',')), |code| (code, true));
            for piece in code.split_inclusive(['[', ']', ';']) {
                let words = piece.split(|c: char| c.is_whitespace() || "[];,".contains(c));
                first = if cells.is_empty() { open + offset } else { first };
                if depth > 0 {
                    cells.extend(words.filter(|word| !word.is_empty()).inspect(|_| inside += 1));
                } else if closed {
                    outside += words.filter(|word| word.parse::<f64>().is_ok()).count();
                }
                if outside > inside.max(1) {
                    let fault =
                        "more numbers follow the brackets than stand in them; delete one or the other, or set \"skip\"";
                    return Err(Error::new(format!("line {}: {fault}", self.line(open + offset))));
                }
                if closed && piece.ends_with('[') {
                    return Err(Error::new(format!("line {}: a second matrix starts here", self.line(open + offset))));
                }
                let ends_row = piece.ends_with([']', ';', '[']) || (depth == 1 && !continues);
                depth = (depth + usize::from(piece.ends_with('['))).saturating_sub(usize::from(piece.ends_with(']')));
                closed = depth == 0;
                if ends_row && visit(first, &std::mem::take(&mut cells))?.is_break() {
                    return Ok(());
                }
            }
        }
        if closed { Ok(()) } else { Err(Error::new(format!("line {}: the bracket is not closed", self.line(open)))) }
    }

    /// The first rows: enough to get past any heading, and to outnumber it.
    pub fn sample(&self, style: Style) -> Vec<Sampled> {
        let (mut sample, mut scratch, mut cells_seen) = (Vec::new(), String::new(), 0);
        // A fault ends the sample. It is reported when the rows are read.
        let _ = self.rows(style, &mut |offset, texts| {
            let cells = texts.iter().map(|text| Cell::read(text, &mut scratch)).collect();
            sample.push(Sampled { offset, cells, texts: texts.iter().map(|text| bare(text).to_owned()).collect() });
            cells_seen += texts.len();
            let enough = sample.len() >= 1000 || (cells_seen > 20_000 && sample.len() >= 5);
            Ok(if enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        });
        sample
    }

    /// The style under which the most digits fall into numbers. `decimal` is the mark, if it is known.
    pub fn detect(&self, decimal: Option<u8>) -> Style {
        if let Some(open) = self.opening_bracket() {
            return Style::Brackets(open);
        }
        let digits = |rows: &[Sampled]| rows.iter().map(Sampled::digits_in_numbers).sum::<usize>();
        let candidates = [b',', b'|', b';', b'\t'].into_iter().filter(|&mark| self.text.contains(mark as char));
        let scored = candidates.map(|mark| {
            let mut rows = self.sample(Style::Delimited(mark));
            // A row that the mark does not cut says nothing for it.
            let is_cut = |row: &Sampled| {
                let line = self.text.get(row.offset..).and_then(|rest| lines(rest).next());
                line.is_some_and(|(_, line)| line.contains(mark as char))
            };
            rows.retain(is_cut);
            (digits(&rows), mark, rows)
        });
        let Some((score, mark, rows)) = scored.max_by_key(|best| best.0).filter(|best| best.0 > 0) else {
            return Style::Spaces;
        };
        let mut scratch = String::new();
        let mut is_several = |text: &String| {
            text.contains([' ', '\t'])
                && !Cell::read(text, &mut scratch).is_number()
                && text.split_ascii_whitespace().all(|word| Cell::read(word, &mut scratch).is_number())
        };
        let crowded = rows.iter().filter(|row| row.texts.iter().any(&mut is_several)).count();
        let spaced = digits(&self.sample(Style::Spaces));
        let is_spaced = 2 * crowded > rows.len() || spaced > 2 * score || Some(mark) == decimal;
        if is_spaced && spaced >= score { Style::Spaces } else { Style::Delimited(mark) }
    }

    /// Where a matrix in brackets opens, after at most `A = np.array(`.
    fn opening_bracket(&self) -> Option<usize> {
        let is_code = |(_, line): &(usize, &str)| !line.trim().is_empty() && !is_comment(line);
        let (offset, line) = lines(&self.text[self.start..]).find(is_code)?;
        let before = line[..line.find('[')?].trim();
        let open = self.start + offset + line.find('[')?;
        let inside = self.text[open..].trim_start_matches(|c: char| c == '[' || c.is_whitespace());
        let is_matrix = (before.is_empty() || before.ends_with(['=', '(']))
            && inside.trim_start_matches(['-', '+', '−', '.']).starts_with(|c: char| c.is_ascii_digit());
        is_matrix.then_some(open)
    }
}
