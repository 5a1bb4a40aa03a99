//! What the binary formats share: types of number, and matrices made of raw arrays.

use super::by_columns;
use super::cell::fault_of;
use crate::lab::files::{check_shape, sparse};
use crate::linalg::{Dense, Sparse};
use crate::{Error, Result};

/// A type of real number.
#[derive(Clone, Copy)]
pub struct Number {
    kind: &'static str,
    pub size: usize,
    is_big_endian: bool,
    /// From an entry's bits to its value.
    value: fn(u64) -> f64,
}

impl Number {
    /// The type that NumPy calls `code`, such as `f8`.
    pub fn new(code: &str, is_big_endian: bool) -> Option<Self> {
        let (kind, size, value): (&str, usize, fn(u64) -> f64) = match code {
            "f8" => ("float", 8, f64::from_bits),
            "f4" => ("float", 4, |bits| f32::from_bits(bits as u32).into()),
            "f2" => ("float", 2, half),
            "i8" => ("int", 8, |bits| bits as i64 as f64),
            "i4" => ("int", 4, |bits| (bits as i32).into()),
            "i2" => ("int", 2, |bits| (bits as i16).into()),
            "i1" => ("int", 1, |bits| (bits as i8).into()),
            "u1" | "u2" | "u4" | "u8" => ("uint", usize::from(code.as_bytes()[1] - b'0'), |bits| bits as f64),
            "b1" => ("bool", 1, |bits| f64::from(bits != 0)),
            _ => return None,
        };
        Some(Self { kind, size, is_big_endian, value })
    }

    pub fn name(self) -> String {
        if self.kind == "bool" { self.kind.into() } else { format!("{}{}", self.kind, 8 * self.size) }
    }
}

/// Numbers as a file stores them.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub number: Number,
    pub bytes: &'a [u8],
}

impl Raw<'_> {
    pub fn len(self) -> usize {
        self.bytes.len() / self.number.size
    }

    pub fn values(self) -> impl Iterator<Item = f64> {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        self.bytes.chunks_exact(self.number.size).map(move |entry| {
            (self.number.value)(match self.number.is_big_endian {
                true => entry.iter().fold(0, append),
                false => entry.iter().rfold(0, append),
            })
        })
    }

    /// The matrix that the first `rows` × `cols` numbers make.
    pub fn dense(self, [rows, cols]: [u64; 2], is_by_columns: bool) -> Result<Dense> {
        check_shape(rows, cols, None)?;
        let (rows, cols) = (rows as usize, cols as usize);
        if self.len() < rows * cols {
            let (length, found) = (rows * cols * self.number.size, self.bytes.len());
            let fault = format!("it is cut off: {rows} × {cols} entries take {length} bytes, and it has {found}");
            return Err(Error::new(fault));
        }
        let values: Vec<f64> = self.values().take(rows * cols).collect();
        let matrix = if is_by_columns { by_columns(rows, cols, &values) } else { Dense::new(rows, cols, values) };
        let mut entries = matrix.values().iter().enumerate();
        entries.try_for_each(|(index, &value)| check_entry(index / cols, index % cols, value))?;
        Ok(matrix)
    }
}

/// The rows and columns of an array with these sides. A vector is a column.
pub fn shape(sides: &[u64]) -> Result<[u64; 2]> {
    let kept: Vec<u64> = sides.iter().copied().filter(|&side| sides.len() <= 2 || side != 1).collect();
    if kept.len() > 2 {
        return Err(Error::new(format!("it has {} dimensions, and a matrix has two", sides.len())));
    }
    Ok([0, 1].map(|axis| kept.get(axis).copied().unwrap_or(1)))
}

/// The sparse matrix with `count` entries, each a row and a column from 0, and a value.
pub fn from_entries([rows, cols]: [u64; 2], count: usize, entries: impl Iterator<Item = [f64; 3]>) -> Result<Sparse> {
    check_shape(rows, cols, Some(count as u64))?;
    let is_index = |index: f64, side: u64| index.fract() == 0.0 && (0.0..side as f64).contains(&index);
    let mut triplets = Vec::new();
    for [row, col, value] in entries.take(count) {
        if !is_index(row, rows) || !is_index(col, cols) {
            let (row, col) = (row + 1.0, col + 1.0);
            return Err(Error::new(format!("it has an entry at ({row}, {col}), which a {rows} × {cols} matrix lacks")));
        }
        check_entry(row as usize, col as usize, value)?;
        triplets.push((row as u32, col as u32, value));
    }
    if triplets.len() < count {
        return Err(Error::new(format!("it is cut off after {} of its {count} entries", triplets.len())));
    }
    sparse(rows as usize, cols as usize, triplets)
}

/// The number of entries of a compressed sparse matrix, and the row or column of each.
/// `starts` says where each of the `lines` rows or columns starts, and where the last ends.
pub fn expand(starts: Raw<'_>, lines: u64) -> Result<(usize, impl Iterator<Item = f64>)> {
    if starts.len() as u64 - lines.min(starts.len() as u64) != 1
        || starts.values().next() != Some(0.0)
        || !starts.values().is_sorted()
    {
        return Err(Error::new("the index of its sparse matrix is damaged"));
    }
    let spans = starts.values().zip(starts.values().skip(1)).enumerate();
    let each = spans.flat_map(|(line, (start, end))| std::iter::repeat_n(line as f64, end as usize - start as usize));
    Ok((starts.values().last().unwrap_or_default() as usize, each))
}

/// The refusal of entries that are `what`.
pub fn not_real(what: &str) -> Error {
    Error::new(format!("its entries are {what}, and only real numbers can be used"))
}

fn check_entry(row: usize, col: usize, value: f64) -> Result<()> {
    let refuse = |fault| Err(Error::new(format!("row {}, column {}: {value:e} {fault}", row + 1, col + 1)));
    fault_of(value).map_or(Ok(()), refuse)
}

/// An IEEE 754 half-precision number.
fn half(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 31) as i32, (bits & 1023) as f64);
    let size = match exponent {
        0 => libm::ldexp(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => libm::ldexp(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}
