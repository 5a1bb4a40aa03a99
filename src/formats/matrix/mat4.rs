//! MATLAB's `.mat` files of version 4: for each variable five integers, a name and the entries.

use super::binary::{Number, Raw, from_entries, not_real};
use super::options::Options;
use super::parts::{Part, check_count, choose};
use crate::lab::Sheet;
use crate::{Error, Result};

const TEXT: u32 = 1;
const SPARSE: u32 = 2;

#[derive(Clone, Copy)]
struct Header<'a> {
    name: &'a [u8],
    number: Number,
    class: u32,
    shape: [u64; 2],
    is_complex: bool,
}

/// The format has no mark of its own, but no text starts with a sound header.
pub fn is_mat(bytes: &[u8]) -> bool {
    header(bytes).is_some()
}

/// A header, and what follows it.
fn header(bytes: &[u8]) -> Option<(Header<'_>, &[u8])> {
    let (words, rest) = bytes.split_first_chunk::<20>()?;
    let is_big_endian = words[..2] == [0, 0] && words[2] != 0;
    let word = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let [kind, rows, cols, imaginary, length] = std::array::from_fn(|index| word(words.as_chunks().0[index]));
    // The decimal digits of `kind` are the byte order, a zero, the type of number and the class.
    let code = ["f8", "f4", "i4", "i2", "u2", "u1"].get((kind / 10 % 100) as usize)?;
    let (name, rest) = rest.split_at_checked(length as usize)?;
    let header = Header {
        name: name.strip_suffix(b"\0")?,
        number: Number::new(code, is_big_endian)?,
        class: kind % 10,
        shape: [rows.into(), cols.into()],
        is_complex: imaginary == 1,
    };
    (kind / 1000 == u32::from(is_big_endian) && header.class <= SPARSE && imaginary <= 1).then_some((header, rest))
}

pub fn read(mut bytes: &[u8], options: &Options) -> Result<Sheet> {
    let damaged = || Error::new("the .mat file is cut off or damaged");
    let mut parts = Vec::new();
    while !bytes.is_empty() {
        check_count(parts.len())?;
        let (header, rest) = header(bytes).ok_or_else(damaged)?;
        let size = header.number.size as u64 * (1 + u64::from(header.is_complex));
        let length = (header.shape[0] * header.shape[1]).checked_mul(size).and_then(|length| length.try_into().ok());
        let (data, rest) = length.and_then(|length| rest.split_at_checked(length)).ok_or_else(damaged)?;
        let raw = Raw { number: header.number, bytes: data };
        let shape = if header.class == SPARSE { sparse_shape(header, raw).ok_or_else(damaged)? } else { header.shape };
        parts.push(Part {
            name: String::from_utf8_lossy(header.name).into_owned(),
            sides: if header.class == TEXT || shape.contains(&0) { Vec::new() } else { shape.into() },
            decode: Box::new(move |_| decode(header, raw, shape)),
        });
        bytes = rest;
    }
    choose(&parts, options)
}

/// A sparse matrix is a table of rows, columns and values, whose last line gives the size.
fn sparse_shape(header: Header, raw: Raw) -> Option<[u64; 2]> {
    let lines = header.shape[0] as usize;
    let mut last = raw.values().skip(lines.checked_sub(1)?).step_by(lines);
    Some([last.next()? as u64, last.next()? as u64])
}

fn decode(header: Header, raw: Raw, shape: [u64; 2]) -> Result<Sheet> {
    match header.class {
        TEXT => Err(not_real("text")),
        _ if header.is_complex => Err(not_real("complex")),
        SPARSE if header.shape[1] > 3 => Err(not_real("complex")),
        SPARSE => {
            let lines = header.shape[0] as usize;
            let column = |index: usize| raw.values().skip(index * lines);
            let entries =
                column(0).zip(column(1)).zip(column(2)).map(|((row, col), value)| [row - 1.0, col - 1.0, value]);
            Ok(Sheet::new(from_entries(shape, lines - 1, entries)?, "MATLAB 4, sparse"))
        }
        _ => Ok(Sheet::new(raw.dense(shape, true)?, "MATLAB 4")),
    }
}
