//! NumPy's `.npy` files, versions 1 to 3: a header that is a Python dictionary, then the raw entries.

use super::cell::fault_of;
use super::{by_columns, quoted};
use crate::lab::Sheet;
use crate::lab::files::check_shape;
use crate::linalg::Dense;
use crate::{Error, Result};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Reads what follows [`MAGIC`].
pub fn read(bytes: &[u8]) -> Result<Sheet> {
    let damaged = || Error::new("its .npy header is cut off or damaged");
    let (header, data) = match bytes {
        [1, _, a, b, rest @ ..] => rest.split_at_checked(u16::from_le_bytes([*a, *b]).into()),
        [2 | 3, _, a, b, c, d, rest @ ..] => rest.split_at_checked(u32::from_le_bytes([*a, *b, *c, *d]) as usize),
        _ => None,
    }
    .ok_or_else(damaged)?;
    let header = String::from_utf8_lossy(header).replace('"', "'");
    let field = |name: &str| {
        let after = header.split_once(&format!("'{name}'")).and_then(|(_, rest)| rest.trim_start().strip_prefix(':'));
        after.map(str::trim_start).ok_or_else(damaged)
    };
    let dtype = Dtype::read(field("descr")?)?;
    let is_fortran = field("fortran_order")?.starts_with("True");
    let (sides, _) = field("shape")?.strip_prefix('(').and_then(|rest| rest.split_once(')')).ok_or_else(damaged)?;
    let sides = sides.split(',').map(|side| side.trim().trim_end_matches('L')).filter(|side| !side.is_empty());
    let mut sides: Vec<u64> = sides.map(|side| side.parse().map_err(|_| damaged())).collect::<Result<_>>()?;
    let dimensions = sides.len();
    if dimensions > 2 {
        sides.retain(|&side| side != 1);
    }
    if sides.len() > 2 {
        return Err(Error::new(format!("it has {dimensions} dimensions, and a matrix has two")));
    }
    let [rows, cols] = [0, 1].map(|axis| sides.get(axis).copied().unwrap_or(1));
    check_shape(rows, cols, None)?;
    let (rows, cols) = (rows as usize, cols as usize);
    let length = rows * cols * dtype.size;
    let entries = data.get(..length).ok_or_else(|| {
        Error::new(format!("it is cut off: {rows} × {cols} entries take {length} bytes, and it has {}", data.len()))
    })?;

    let values = dtype.decode(entries);
    let matrix = if is_fortran { by_columns(rows, cols, &values) } else { Dense::new(rows, cols, values) };
    let mut entries = matrix.values().iter().enumerate();
    if let Some((index, value, fault)) = entries.find_map(|(index, &value)| Some((index, value, fault_of(value)?))) {
        return Err(Error::new(format!("row {}, column {}: {value:e} {fault}", index / cols + 1, index % cols + 1)));
    }
    let mut table = Sheet::new(matrix, format!("NumPy {}", dtype.name));
    if data.len() > length {
        table.notes.push(format!("{} bytes after the first array were left out", data.len() - length));
    }
    Ok(table)
}

struct Dtype {
    name: String,
    size: usize,
    is_big_endian: bool,
    /// From an entry's bits to its value.
    value: fn(u64) -> f64,
}

impl Dtype {
    /// Reads the header from a type such as `'<f8'` on.
    fn read(text: &str) -> Result<Self> {
        let refuse = |what: &str| Err(Error::new(format!("its entries are {what}, and only real numbers can be used")));
        let Some((code, _)) = text.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) else {
            return refuse("records");
        };
        let (name, size, value): (&str, usize, fn(u64) -> f64) = match code.trim_start_matches(['<', '>', '|', '=']) {
            "f8" => ("float", 8, f64::from_bits),
            "f4" => ("float", 4, |bits| f32::from_bits(bits as u32).into()),
            "f2" => ("float", 2, half),
            "i8" => ("int", 8, |bits| bits as i64 as f64),
            "i4" => ("int", 4, |bits| (bits as i32).into()),
            "i2" => ("int", 2, |bits| (bits as i16).into()),
            "i1" => ("int", 1, |bits| (bits as i8).into()),
            kind @ ("u1" | "u2" | "u4" | "u8") => ("uint", usize::from(kind.as_bytes()[1] - b'0'), |bits| bits as f64),
            "b1" => ("bool", 1, |bits| f64::from(bits != 0)),
            "f12" | "f16" => {
                return Err(Error::new("its long doubles differ between machines; save it with .astype(float)"));
            }
            "c8" | "c16" | "c24" | "c32" => return refuse("complex"),
            "O" => return refuse("Python objects (save a sparse matrix with scipy.io.mmwrite)"),
            _ => return refuse(&format!("of the type {}", quoted(code))),
        };
        let name = if name == "bool" { name.into() } else { format!("{name}{}", 8 * size) };
        Ok(Self { name, size, is_big_endian: code.starts_with('>'), value })
    }

    fn decode(&self, bytes: &[u8]) -> Vec<f64> {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = |entry: &[u8]| match self.is_big_endian {
            true => entry.iter().fold(0, append),
            false => entry.iter().rfold(0, append),
        };
        bytes.chunks_exact(self.size).map(|entry| (self.value)(bits(entry))).collect()
    }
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
