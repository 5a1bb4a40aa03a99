//! What one cell of text holds.

use super::quoted;
use crate::lab::Comparison;
use crate::lab::files::LARGEST;

/// What a number shows of its file's decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mark {
    /// Nothing, as in `12`.
    None,
    /// That it is this one, as in `1.5`, `1.234,5` or `1,234,567`.
    Is(u8),
    /// `1,234` or `1.234`: this mark is decimal, as it was read, or it parts thousands.
    Maybe(u8),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell {
    Empty,
    Number(f64, Mark),
    Relation(Comparison),
    /// A heading, a label, a remark or a date.
    Text,
    /// It stands where a number would, and this is what is wrong with it.
    Fault(&'static str),
}

pub const MINUS: [char; 7] = ['-', '−', '–', '—', '‐', '‑', '－'];

const NOT_FINITE: &str = "is not a finite number";
const COMPLEX: &str = "is complex, and only real numbers can be used";
const MISSING: &str = "stands for a missing value, and every entry must be a number";
const TOO_LARGE: &str = "is larger than the limit of 1e50";
const UNREADABLE: &str = "is not a number";

impl Cell {
    /// Reads a cell. `scratch` saves an allocation for each number that is not in the plainest form.
    #[inline]
    pub fn read(text: &str, scratch: &mut String) -> Self {
        match text.parse::<f64>() {
            Ok(value) if value.abs() <= LARGEST => Self::Number(value, plain_mark(text)),
            _ => unusual(bare(text), scratch),
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Number(..))
    }

    /// Why `text`, which was read as this cell, cannot be an entry.
    pub fn fault(self, text: &str) -> String {
        match self {
            Self::Empty => "the cell is empty; write 0 for a zero".into(),
            Self::Fault(fault) => format!("{} {fault}", quoted(bare(text))),
            _ => format!("{} {UNREADABLE}", quoted(bare(text))),
        }
    }
}

/// Why `value` cannot be an entry, if it cannot.
pub fn fault_of(value: f64) -> Option<&'static str> {
    if value.abs() <= LARGEST { None } else { Some(if value.is_finite() { TOO_LARGE } else { NOT_FINITE }) }
}

/// The cell without quotes, spaces, and the invisible characters that copying brings along.
pub fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '"' | '\'' | '\u{1a}' | '\u{feff}' | '\u{200b}'..='\u{200f}' | '“' | '”')
    })
}

/// Whether a line that starts with `text` is a comment. A spreadsheet's `#N/A` is not.
pub fn is_comment(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with('%')
        || text.starts_with("//")
        || text.starts_with("```")
        || (text.starts_with('#') && !is_spreadsheet_error(text.trim_end()))
}

fn is_spreadsheet_error(text: &str) -> bool {
    let shouts = text.starts_with('#') && !text.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    shouts && (text.ends_with(['!', '?']) || text == "#NV" || (text.starts_with("#N/") && text.len() == 4))
}

/// Whether `digits` could be the first group of a number with thousands.
fn is_first_group(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

#[inline]
fn plain_mark(text: &str) -> Mark {
    match text.bytes().position(|byte| byte == b'.') {
        None => Mark::None,
        Some(at)
            if text.len() == at + 4
                && could_be_thousands(text[..at].trim_start_matches(['-', '+']), &text[at + 1..]) =>
        {
            Mark::Maybe(b'.')
        }
        Some(_) => Mark::Is(b'.'),
    }
}

fn could_be_thousands(before: &str, after: &str) -> bool {
    is_first_group(before) && after.len() == 3 && after.bytes().all(|byte| byte.is_ascii_digit())
}

fn unusual(text: &str, scratch: &mut String) -> Cell {
    if let Some((value, mark)) = number(text, scratch).or_else(|| fraction(text, scratch)) {
        return fault_of(value).map_or(Cell::Number(value, mark), Cell::Fault);
    }
    let is_one_of = |words: &[&str], text: &str| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    let unsigned = text.trim_start_matches(['-', '+', '−']);
    let core = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    match text {
        "" => Cell::Empty,
        "=" | "==" => Cell::Relation(Comparison::Equal),
        "<=" | "=<" | "≤" | "⩽" | "<" => Cell::Relation(Comparison::AtMost),
        ">=" | "=>" | "≥" | "⩾" | ">" => Cell::Relation(Comparison::AtLeast),
        _ if is_one_of(&["nan", "inf", "infinity", "∞"], unsigned) => Cell::Fault(NOT_FINITE),
        _ if is_one_of(&["na", "n/a", "<na>", "null", "none", "missing"], text) => Cell::Fault(MISSING),
        _ if is_one_of(&["true", "false"], text) => Cell::Fault("is not a number; write 1 or 0"),
        _ if is_spreadsheet_error(text) => Cell::Fault("is a spreadsheet's error, not a number"),
        _ if !core.starts_with(|c: char| c.is_ascii_digit()) || is_date(text) => Cell::Text,
        _ if is_complex(text) => Cell::Fault(COMPLEX),
        _ => Cell::Fault(UNREADABLE),
    }
}

fn is_date(text: &str) -> bool {
    let count = |mark: char| text.matches(mark).count();
    let minutes = text.split_once(':').and_then(|(_, rest)| rest.get(..2));
    let is_time = minutes.is_some_and(|minutes| minutes.bytes().all(|byte| byte.is_ascii_digit()));
    text.starts_with(|c: char| c.is_ascii_digit())
        && !text.contains([',', ';', '\t', 'e', 'E'])
        && (count('-') >= 2 || count('/') == 2 || is_time || (count('.') == 2 && !text.contains(' ')))
}

fn is_complex(text: &str) -> bool {
    let rest = text.trim_end_matches(')').strip_suffix(['i', 'j', 'I', 'J']);
    rest.is_some_and(|rest| rest.chars().all(|c| c.is_ascii_digit() || "+-−.,eE( *".contains(c)))
}

/// A number with any of the signs, digits, marks and exponent letters that people and programs write.
fn number(text: &str, plain: &mut String) -> Option<(f64, Mark)> {
    // A statement's closing semicolon; then the two ways in which accountants write a minus.
    let text = text.strip_suffix(';').unwrap_or(text);
    let owed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or_else(|| text.strip_suffix(MINUS));
    let (negative, body) = match owed.or_else(|| text.strip_prefix(MINUS)) {
        Some(body) => (true, body),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    plain.clear();
    for c in body.chars() {
        plain.push(match c {
            '0'..='9' | '.' | ',' | '+' | ' ' => c,
            'e' | 'E' | 'd' | 'D' | 'q' | 'Q' => 'e',
            '０'..='９' | '．' => char::from_u32(c as u32 - 0xfee0)?,
            '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => '_',
            _ if MINUS.contains(&c) => '-',
            _ => return None,
        });
    }
    let (digits, exponent) = plain.split_at(plain.find('e').unwrap_or(plain.len()));
    let (decimal, mark) = decimal_mark(digits, !exponent.is_empty())?;
    let marks = |c: char| matches!(c, '.' | ',' | '_' | ' ');
    if exponent.contains(marks) || digits.contains(['+', '-']) {
        return None;
    }
    if let Some(at) = decimal {
        plain.replace_range(at..=at, "*");
    }
    plain.retain(|c| !marks(c));
    if let Some(at) = plain.find('*') {
        plain.replace_range(at..=at, ".");
    }
    plain.parse::<f64>().ok().map(|value| (if negative { -value } else { value }, mark))
}

/// Such as `-3/4`, `1.5/2`, Julia's `3//4`, or `¾`.
fn fraction(text: &str, scratch: &mut String) -> Option<(f64, Mark)> {
    const SIGNS: [(&str, &str, &str); 5] =
        [("½", "1", "2"), ("⅓", "1", "3"), ("⅔", "2", "3"), ("¼", "1", "4"), ("¾", "3", "4")];
    let text = text.strip_suffix(';').unwrap_or(text);
    let (sign, body) = text.strip_prefix(MINUS).map_or((1.0, text), |body| (-1.0, body));
    let single = SIGNS.iter().find(|sign| sign.0 == body).map(|sign| (sign.1, sign.2));
    let (above, below) = single.or_else(|| body.split_once("//")).or_else(|| body.split_once(['/', '⁄']))?;
    let mut side = |text: &str| {
        // 03/2024 is a month.
        let is_padded = text.starts_with('0') && text[1..].starts_with(|c: char| c.is_ascii_digit());
        let is_plain = !text.contains([',', '(', ' ', ';']) && !text.ends_with(MINUS);
        number(text, scratch).filter(|_| is_plain && !is_padded).map(|(value, _)| value)
    };
    let value = sign * side(above.trim_end())? / side(below.trim_start())?;
    Some((value, if body.contains('.') { Mark::Is(b'.') } else { Mark::None }))
}

/// Where the decimal mark stands in `digits`, and what that shows. Thousands must be in threes.
fn decimal_mark(digits: &str, has_exponent: bool) -> Option<(Option<usize>, Mark)> {
    let last = digits.rfind(['.', ',']).map(|at| (at, digits.as_bytes()[at]));
    let decimal = last.filter(|&(at, mark)| !digits[..at].contains(mark as char));
    let (whole, fraction) = decimal.map_or((digits, ""), |(at, _)| (&digits[..at], &digits[at + 1..]));
    let between = whole.chars().find(|c| !c.is_ascii_digit());
    if let Some(between) = between {
        let mut groups = whole.split(between);
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let in_threes = groups.next().is_some_and(is_first_group) && groups.all(|g| g.len() == 3 && is_digits(g));
        // "1 200" is far more often two numbers than one.
        if !in_threes || (between == ' ' && !matches!(decimal, Some((_, b',')))) {
            return None;
        }
    }
    let mark = match (decimal, last) {
        _ if fraction.contains(['_', ' ']) => return None,
        (Some((_, b',')), _) if fraction.is_empty() || whole.is_empty() => return None,
        (Some((_, mark)), _) if !has_exponent && could_be_thousands(whole, fraction) => Mark::Maybe(mark),
        (Some((_, mark)), _) => Mark::Is(mark),
        (None, Some((_, thousands))) => Mark::Is(other_mark(thousands)),
        (None, None) => Mark::None,
    };
    Some((decimal.map(|(at, _)| at), mark))
}

/// A comma for a point, and a point for a comma.
pub fn other_mark(mark: u8) -> u8 {
    if mark == b'.' { b',' } else { b'.' }
}
