//! Two IDX arrays of bytes, one after the other: the pictures, and their labels.

use crate::lab::Gallery;
use crate::lab::files::SIDE;
use crate::{Error, Result};

pub(super) fn read(bytes: &[u8]) -> Result<Gallery> {
    parse(bytes).ok_or_else(|| Error::new(format!("it does not hold {SIDE} × {SIDE} pictures and then their labels")))
}

fn parse(mut bytes: &[u8]) -> Option<Gallery> {
    const LABELS: usize = 0x801;
    let [_, count, rows, columns] = header(&mut bytes)?;
    let (pictures, _) = bytes.split_off(..count.checked_mul(SIDE * SIDE)?)?.as_chunks();
    let fits = [rows, columns] == [SIDE; 2] && header(&mut bytes)? == [LABELS, count] && bytes.len() == count;
    fits.then(|| Gallery { pictures: pictures.to_vec(), labels: bytes.iter().map(u8::to_string).collect() })
}

fn header<const N: usize>(bytes: &mut &[u8]) -> Option<[usize; N]> {
    let (words, _) = bytes.split_off(..4 * N)?.as_chunks();
    Some(std::array::from_fn(|index| u32::from_be_bytes(words[index]) as usize))
}
