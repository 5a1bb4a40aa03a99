//! NumPy's `.npy` files, versions 1 to 3: a header that is a Python dictionary, then the raw entries.

use super::binary::{Number, Raw, not_real, shape};
use super::quoted;
use crate::lab::Sheet;
use crate::{Error, Result};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// An array whose header has been read.
pub struct Array<'a> {
    pub sides: Vec<u64>,
    pub is_fortran: bool,
    /// A type such as `<f8`; none for records.
    code: Option<String>,
    pub data: &'a [u8],
}

impl<'a> Array<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let damaged = || Error::new("its .npy header is cut off or damaged");
        let (header, data) = match bytes.strip_prefix(MAGIC).ok_or_else(damaged)? {
            [1, _, a, b, rest @ ..] => rest.split_at_checked(u16::from_le_bytes([*a, *b]).into()),
            [2 | 3, _, a, b, c, d, rest @ ..] => rest.split_at_checked(u32::from_le_bytes([*a, *b, *c, *d]) as usize),
            _ => None,
        }
        .ok_or_else(damaged)?;
        let header = String::from_utf8_lossy(header).replace('"', "'");
        let field = |name: &str| {
            let after =
                header.split_once(&format!("'{name}'")).and_then(|(_, rest)| rest.trim_start().strip_prefix(':'));
            after.map(str::trim_start).ok_or_else(damaged)
        };
        let code = field("descr")?.strip_prefix('\'').and_then(|rest| Some(rest.split_once('\'')?.0.to_owned()));
        let is_fortran = field("fortran_order")?.starts_with("True");
        let (sides, _) = field("shape")?.strip_prefix('(').and_then(|rest| rest.split_once(')')).ok_or_else(damaged)?;
        let sides = sides.split(',').map(|side| side.trim().trim_end_matches('L')).filter(|side| !side.is_empty());
        let sides = sides.map(|side| side.parse().map_err(|_| damaged())).collect::<Result<_>>()?;
        Ok(Self { sides, is_fortran, code, data })
    }

    /// Whether the entries are numbers, even of a type that cannot be used.
    pub fn is_numeric(&self) -> bool {
        self.code.as_ref().is_some_and(|code| code.contains(['f', 'i', 'u', 'b', 'c']))
    }

    pub fn raw(&self) -> Result<Raw<'a>> {
        let code = self.code.as_deref().ok_or_else(|| not_real("records"))?;
        let kind = code.trim_start_matches(['<', '>', '|', '=']);
        let number = Number::new(kind, code.starts_with('>')).ok_or_else(|| match kind {
            "f12" | "f16" => Error::new("its long doubles differ between machines; save it with .astype(float)"),
            "c8" | "c16" | "c24" | "c32" => not_real("complex"),
            "O" => not_real("Python objects (save a sparse matrix with scipy.sparse.save_npz)"),
            _ => not_real(&format!("of the type {}", quoted(code))),
        })?;
        Ok(Raw { number, bytes: self.data })
    }

    pub fn read(&self) -> Result<Sheet> {
        let raw = self.raw()?;
        let matrix = raw.dense(shape(&self.sides)?, self.is_fortran)?;
        let unread = self.data.len() - matrix.values().len() * raw.number.size;
        let mut table = Sheet::new(matrix, format!("NumPy {}", raw.number.name()));
        if unread > 0 {
            table.notes.push(format!("{unread} bytes after the first array were left out"));
        }
        Ok(table)
    }
}
