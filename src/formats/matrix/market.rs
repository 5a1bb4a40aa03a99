//! Matrix Market files: a banner, comments, a line of sizes, and then the entries.

use std::collections::HashSet;

use super::cell::{Cell, bare};
use super::decode::lines;
use super::{by_columns, fault_at, quoted};
use crate::lab::Sheet;
use crate::lab::files::{check_shape, sparse};
use crate::linalg::{Dense, Sparse};
use crate::{Error, Result};

/// A line that says something: its number, and its text.
type Line<'a> = (usize, &'a str);

fn filled_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let numbered = (1..).zip(lines(text)).map(|(number, (_, line))| (number, bare(line)));
    numbered.filter(|(_, line)| !line.is_empty() && !line.starts_with("```"))
}

fn is_banner(line: &str) -> bool {
    let word = line.split_once('%').and_then(|(_, rest)| rest.trim_start_matches('%').split_whitespace().next());
    word.is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Whether a banner stands among the first lines.
pub fn has_banner(text: &str) -> bool {
    filled_lines(text).take(20).any(|(_, line)| is_banner(line))
}

struct Banner {
    is_vector: bool,
    is_sparse: bool,
    is_pattern: bool,
    /// The factor from an entry to its mirror image, if only one triangle is listed.
    mirror: Option<f64>,
    name: String,
}

impl Banner {
    fn read((number, line): Line) -> Result<Self> {
        let lower = line.trim_start_matches('%').to_lowercase();
        let words: Vec<&str> = lower.split_whitespace().collect();
        let word = |index: usize, allowed: &[&'static str]| {
            let found = words.get(index).copied().unwrap_or_default();
            allowed.iter().copied().find(|&word| word == found).ok_or_else(|| {
                let fault = match found {
                    "complex" => "the entries are complex, and only real numbers can be used".to_owned(),
                    _ => format!("the banner must have {} here, not {}", allowed.join(" or "), quoted(found)),
                };
                fault_at(number, index + 1, fault)
            })
        };
        let (object, format) = (word(1, &["matrix", "vector"])?, word(2, &["coordinate", "array"])?);
        let fields = ["real", "double", "integer", "unsigned-integer", "pattern"];
        let field = word(3, &fields[..if format == "array" { 4 } else { 5 }])?;
        let symmetry = word(4, &["general", "symmetric", "skew-symmetric", "hermitian"])?;
        Ok(Self {
            is_vector: object == "vector",
            is_sparse: format == "coordinate",
            is_pattern: field == "pattern",
            mirror: (symmetry != "general").then_some(if symmetry == "skew-symmetric" { -1.0 } else { 1.0 }),
            name: format!("Matrix Market, {format} {field} {symmetry}"),
        })
    }
}

pub fn read(text: &str) -> Result<Sheet> {
    let mut lines = filled_lines(text).skip_while(|(_, line)| !is_banner(line));
    let banner = Banner::read(lines.next().unwrap_or_default())?;
    let mut lines = lines.filter(|(_, line)| !line.starts_with('%'));
    let line = lines.next().ok_or_else(|| Error::new("it ends before the line that gives its size"))?;
    let mut sizes = Vec::new();
    for (index, word) in words(line, 2 + usize::from(banner.is_sparse) - usize::from(banner.is_vector))?.enumerate() {
        let fault = |_| fault_at(line.0, index + 1, format!("{} is not a size", quoted(word)));
        sizes.push(word.parse::<u64>().map_err(fault)?);
    }
    let (rows, cols) = (sizes[0], if banner.is_vector { 1 } else { sizes[1] });
    let on_line = |message: &str| Error::new(format!("line {}: {message}", line.0));
    if banner.mirror.is_some() && rows != cols {
        return Err(on_line(&format!("a symmetric matrix must be square, not {rows} × {cols}")));
    }
    let listed = sizes.last().copied().filter(|_| banner.is_sparse);
    check_shape(rows, cols, listed).map_err(|error| on_line(&error.message))?;
    let (rows, cols) = (rows as usize, cols as usize);
    let count = match (listed, banner.mirror) {
        (Some(listed), _) => listed as usize,
        (None, None) => rows * cols,
        (None, Some(factor)) => rows * (rows + 1) / 2 - if factor < 0.0 { rows } else { 0 },
    };
    let body = Body { banner: &banner, rows, cols, count, size_line: line.0 };
    Ok(match banner.is_sparse {
        true => Sheet::new(body.coordinate(lines)?, &banner.name),
        false => Sheet::new(body.array(lines)?, &banner.name),
    })
}

/// The words of a line that must have `count` of them.
fn words((number, line): Line<'_>, count: usize) -> Result<impl Iterator<Item = &str>> {
    let words = line.split_whitespace().take_while(|word| !word.starts_with('%'));
    match words.clone().count() {
        found if found == count => Ok(words),
        found => {
            Err(fault_at(number, found.min(count) + 1, format!("this line has {found} values, and needs {count}")))
        }
    }
}

fn value(word: &str, line: usize, column: usize, scratch: &mut String) -> Result<f64> {
    match Cell::read(word, scratch) {
        Cell::Number(value, _) => Ok(value),
        other => Err(fault_at(line, column, other.fault(word))),
    }
}

struct Body<'a> {
    banner: &'a Banner,
    rows: usize,
    cols: usize,
    /// The entries that the file must list.
    count: usize,
    size_line: usize,
}

impl Body<'_> {
    fn check_room(&self, found: usize, line: usize) -> Result<()> {
        let fault = || format!("there are more entries than the {} that line {} gives", self.count, self.size_line);
        if found < self.count { Ok(()) } else { Err(fault_at(line, 1, fault())) }
    }

    fn check_complete(&self, found: usize) -> Result<()> {
        let fault = || format!("it ends after {found} entries, but line {} gives {}", self.size_line, self.count);
        if found == self.count { Ok(()) } else { Err(Error::new(fault())) }
    }

    fn array<'t>(&self, lines: impl Iterator<Item = Line<'t>>) -> Result<Dense> {
        let (mut values, mut scratch) = (Vec::new(), String::new());
        for (number, line) in lines {
            for (word, column) in line.split_whitespace().zip(1..) {
                self.check_room(values.len(), number)?;
                values.push(value(word, number, column, &mut scratch)?);
            }
        }
        self.check_complete(values.len())?;
        let Some(factor) = self.banner.mirror else {
            return Ok(by_columns(self.rows, self.cols, &values));
        };
        let side = self.rows;
        let lower = (0..side).flat_map(|col| (col + usize::from(factor < 0.0)..side).map(move |row| (row, col)));
        let mut full = vec![0.0; side * side];
        for ((row, col), value) in lower.zip(values) {
            (full[col * side + row], full[row * side + col]) = (factor * value, value);
        }
        Ok(Dense::new(side, side, full))
    }

    fn coordinate<'t>(&self, lines: impl Iterator<Item = Line<'t>>) -> Result<Sparse> {
        let Banner { is_vector, is_pattern, mirror, .. } = *self.banner;
        let (mut triplets, mut scratch) = (Vec::new(), String::new());
        let indices = if is_vector { 1 } else { 2 };
        for line in lines {
            self.check_room(triplets.len(), line.0)?;
            let mut words = words(line, indices + usize::from(!is_pattern))?;
            let mut place = [0, 0];
            for (axis, word) in words.by_ref().take(indices).enumerate() {
                let (name, side) = [("row", self.rows), ("column", self.cols)][axis];
                let index = word.parse::<usize>().ok().filter(|index| (1..=side).contains(index));
                let fault = || fault_at(line.0, axis + 1, format!("{} is not a {name} from 1 to {side}", quoted(word)));
                place[axis] = index.ok_or_else(fault)? as u32 - 1;
            }
            let value = words.next().map_or(Ok(1.0), |word| value(word, line.0, indices + 1, &mut scratch))?;
            if mirror == Some(-1.0) && place[0] == place[1] && value != 0.0 {
                return Err(fault_at(line.0, 3, "a skew-symmetric matrix has only zeros on its diagonal"));
            }
            triplets.push((place[0], place[1], value));
        }
        self.check_complete(triplets.len())?;
        if let Some(factor) = mirror {
            check_one_triangle(&triplets)?;
            let off_diagonal = triplets.iter().filter(|entry| entry.0 != entry.1);
            let images: Vec<_> = off_diagonal.map(|&(row, col, value)| (col, row, factor * value)).collect();
            check_shape(self.rows as u64, self.cols as u64, Some((triplets.len() + images.len()) as u64))?;
            triplets.extend(images);
        }
        sparse(self.rows, self.cols, triplets)
    }
}

/// Mirroring a file that lists both halves would double them.
fn check_one_triangle(triplets: &[(u32, u32, f64)]) -> Result<()> {
    let upper: HashSet<_> = triplets.iter().filter(|entry| entry.0 < entry.1).map(|entry| (entry.1, entry.0)).collect();
    let Some((row, col, _)) = triplets.iter().find(|entry| upper.contains(&(entry.0, entry.1))) else {
        return Ok(());
    };
    let (row, col) = (row + 1, col + 1);
    Err(Error::new(format!(
        "it lists both ({row}, {col}) and ({col}, {row}), but a symmetric file lists one triangle; \
         write \"general\" in its banner"
    )))
}
