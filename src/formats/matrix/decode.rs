//! From bytes to text, and from text to lines.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

/// The first bytes of files that people try, and what to do instead.
const OTHER_FORMATS: [(&[u8], &str); 9] = [
    (b"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password; save the sheet as .xlsx or CSV"),
    (b"\x89HDF", "an HDF5 file; save the matrix as .npz, or as .mat with -v7"),
    (b"\x1f\x8b", "compressed with gzip twice; unpack it first"),
    (b"BZh91AY", "compressed with bzip2; unpack it first"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with Zstandard; unpack it first"),
    (b"Octave-1-", "in Octave's own binary format; save it with -v7"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
];

/// Reads UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252.
///
/// Digits, signs and delimiters are the same in every legacy code page, so a wrong guess there
/// can garble only a heading.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if let Some((_, what)) = OTHER_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("it is {what}")));
    }
    if bytes.get(257..).is_some_and(|rest| rest.starts_with(b"ustar")) && bytes[..257].contains(&0) {
        return Err(Error::new("it is a tar archive; unpack it first"));
    }
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match std::str::from_utf8(bytes) {
        _ if 4 * zeros(1) > start.len() => (UTF_16LE, 0),
        _ if 4 * zeros(0) > start.len() => (UTF_16BE, 0),
        Ok(_) => (UTF_8, 0),
        Err(_) => (WINDOWS_1252, 0),
    });
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    if text.contains('\0') {
        return Err(Error::new("it is not text, nor a .npy, .npz, .mat or .xlsx file"));
    }
    Ok(text)
}

/// Each line with its offset in `text`. A line ends with LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (next, text.get(next..).filter(|rest| !rest.is_empty())?);
        let length = rest.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len());
        next += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
        Some((start, &rest[..length]))
    })
}

/// The number of the line that holds `offset`. It takes a pass over the text, so it is for messages only.
pub fn line_at(text: &str, offset: usize) -> usize {
    lines(text).take_while(|&(start, _)| start <= offset).count().max(1)
}
