//! MATLAB's `.mat` files of versions 5 to 7: a header, then tagged elements, which may be compressed.

use std::borrow::Cow;

use super::binary::{Number, Raw, expand, from_entries, not_real, shape};
use super::options::Options;
use super::parts::{Part, check_count, choose};
use super::unpack::Allowance;
use crate::lab::Sheet;
use crate::{Error, Result};

const HEADER: usize = 128;

/// Types of element.
const ARRAY: u32 = 14;
const COMPRESSED: u32 = 15;

/// Classes of array.
const STRUCT: u32 = 2;
const SPARSE: u32 = 5;
const NUMERIC: std::ops::RangeInclusive<u32> = SPARSE..=15;

/// Flags beside the class.
const LOGICAL: u32 = 0x200;
const COMPLEX: u32 = 0x800;

/// How deep structs are searched for arrays.
const MAX_DEPTH: usize = 3;

pub fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB 5.0 MAT")
        || is_hdf5(bytes)
        || matches!(bytes.get(HEADER - 4..HEADER), Some(b"\0\x01IM" | b"\x01\0MI"))
}

fn is_hdf5(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB 7.3 MAT") || matches!(bytes.get(HEADER - 4..HEADER), Some(b"\0\x02IM" | b"\x02\0MI"))
}

pub fn read(bytes: &[u8], options: &Options, allowance: &mut Allowance) -> Result<Sheet> {
    if is_hdf5(bytes) {
        return Err(Error::new(
            "it is a .mat file of version 7.3, which is HDF5; save it with save(file, 'A', 'b', '-v7')",
        ));
    }
    let (header, rest) = bytes.split_at_checked(HEADER).ok_or_else(damaged)?;
    let is_big_endian = header.ends_with(b"MI");
    let (mut elements, mut variables) = (Elements { rest, is_big_endian }, Vec::new());
    while !elements.rest.is_empty() {
        check_count(variables.len())?;
        let start = elements.rest;
        variables.push(match elements.next()? {
            (COMPRESSED, packed) => Cow::Owned(allowance.zlib(packed)?),
            (ARRAY, _) => Cow::Borrowed(start),
            _ => return Err(damaged()),
        });
    }
    let mut parts = Vec::new();
    for variable in &variables {
        list(Elements { rest: variable, is_big_endian }.array()?, None, 0, &mut parts)?;
    }
    choose(&parts, options)
}

fn damaged() -> Error {
    Error::new("the .mat file is cut off or damaged")
}

/// The elements that are still to be read.
#[derive(Clone, Copy)]
struct Elements<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Elements<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).ok_or_else(damaged)
    }

    fn word(&mut self) -> Result<u32> {
        let bytes = self.take(4)?.try_into().map_err(|_| damaged())?;
        Ok(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// An element's type and contents.
    fn next(&mut self) -> Result<(u32, &'a [u8])> {
        let kind = self.word()?;
        // Up to four bytes are kept in the tag itself, with their length beside the type.
        if kind > 0xffff {
            return Ok((kind & 0xffff, self.take(4)?.get(..(kind >> 16) as usize).ok_or_else(damaged)?));
        }
        let length = self.word()? as usize;
        let contents = self.take(length)?;
        if kind != COMPRESSED {
            self.take((length.wrapping_neg() % 8).min(self.rest.len()))?;
        }
        Ok((kind, contents))
    }

    fn array(&mut self) -> Result<Self> {
        match self.next()? {
            (ARRAY, rest) => Ok(Self { rest, ..*self }),
            _ => Err(damaged()),
        }
    }

    fn numbers(&mut self) -> Result<Raw<'a>> {
        const CODES: [&str; 14] = ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];
        let (kind, bytes) = self.next()?;
        let number = CODES.get(kind as usize).and_then(|code| Number::new(code, self.is_big_endian));
        Ok(Raw { number: number.ok_or_else(damaged)?, bytes })
    }
}

/// Adds an array to `parts` or, if it is a struct, its fields. A field has its name from outside.
fn list<'a>(mut array: Elements<'a>, name: Option<String>, depth: usize, parts: &mut Vec<Part<'a>>) -> Result<()> {
    if array.rest.is_empty() {
        return Ok(());
    }
    check_count(parts.len())?;
    let flags = array.numbers()?.values().next().ok_or_else(damaged)? as u32;
    let class = flags & 0xff;
    // Tables, strings and other objects have no sizes.
    let has_sides = class <= *NUMERIC.end() + 1;
    let sides: Vec<u64> =
        if has_sides { array.numbers()?.values().take(32).map(|side| side as u64).collect() } else { Vec::new() };
    let own = text(array.next()?.1);
    let name = name.unwrap_or(own);
    if class == STRUCT && sides == [1, 1] && depth < MAX_DEPTH {
        let width = array.numbers()?.values().next().ok_or_else(damaged)? as usize;
        for field in array.next()?.1.chunks(width.max(1)) {
            list(array.array()?, Some(format!("{name}.{}", text(field))), depth + 1, parts)?;
        }
    } else if !name.is_empty() {
        // The array without a name is MATLAB's own store of objects.
        parts.push(Part {
            name,
            sides: if NUMERIC.contains(&class) && !sides.contains(&0) { sides.clone() } else { Vec::new() },
            decode: Box::new(move |_| decode(array, flags, &sides)),
        });
    }
    Ok(())
}

fn text(bytes: &[u8]) -> String {
    bytes.iter().take(64).take_while(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect()
}

fn decode(mut array: Elements, flags: u32, sides: &[u64]) -> Result<Sheet> {
    match flags & 0xff {
        class if !NUMERIC.contains(&class) => Err(not_real("text, cells or objects")),
        _ if flags & COMPLEX != 0 => Err(not_real("complex")),
        SPARSE => {
            let (shape, rows) = (shape(sides)?, array.numbers()?);
            let (count, cols) = expand(array.numbers()?, shape[1])?;
            let mut values = array.numbers()?;
            // MATLAB stores a logical entry in one byte, and may yet tag it as a double.
            if flags & LOGICAL != 0 && values.len() < count {
                values.number = Number::new("b1", false).ok_or_else(damaged)?;
            }
            let entries = rows.values().zip(cols).zip(values.values()).map(|((row, col), value)| [row, col, value]);
            Ok(Sheet::new(from_entries(shape, count, entries)?, "MATLAB, sparse"))
        }
        _ => Ok(Sheet::new(array.numbers()?.dense(shape(sides)?, true)?, "MATLAB")),
    }
}
