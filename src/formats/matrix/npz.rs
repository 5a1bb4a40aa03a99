//! `.npz` archives: NumPy's named arrays, or the arrays that make up one of SciPy's sparse matrices.

use super::binary::{Raw, expand, from_entries};
use super::npy::Array;
use super::options::Options;
use super::parts::{Part, choose};
use super::unpack::{Zip, member};
use super::{oriented, quoted};
use crate::lab::Sheet;
use crate::linalg::Sparse;
use crate::{Error, Result};

pub fn read(mut archive: Zip, names: &[String], options: &Options) -> Result<Sheet> {
    let mut members = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if let Some(name) = name.strip_suffix(".npy").filter(|name| !name.starts_with("__MACOSX/")) {
            members.push((name, member(&mut archive, index)?));
        }
    }
    let arrays = members.iter().map(|(name, bytes)| Ok((*name, Array::new(bytes)?)));
    let arrays = Arrays(arrays.collect::<Result<_>>()?);
    if ["format", "shape", "data"].iter().all(|name| arrays.get(name).is_ok()) {
        options.refuse_part("one sparse matrix")?;
        // The name is in bytes or in UTF-32.
        let letters = arrays.get("format")?.data.iter().filter(|byte| byte.is_ascii_alphabetic());
        let format: String = letters.take(8).map(|&byte| char::from(byte)).collect();
        return oriented(Sheet::new(arrays.sparse(&format)?, format!("SciPy sparse, {format}")), options);
    }
    let parts = arrays.0.iter().map(|(name, array)| Part {
        name: (*name).to_owned(),
        sides: match (array.is_numeric(), array.sides.is_empty()) {
            (false, _) => Vec::new(),
            (true, true) => vec![1],
            (true, false) => array.sides.clone(),
        },
        decode: Box::new(|_| array.read()),
    });
    // np.savez pickles a sparse matrix, and b must not be read in its place.
    if let Some((name, array)) =
        arrays.0.iter().find(|(name, _)| name.eq_ignore_ascii_case("a") && options.part.is_none())
    {
        array.raw().map_err(|error| Error::new(format!("in {}, {}", quoted(name), error.message)))?;
    }
    choose(&parts.collect::<Vec<_>>(), options)
}

struct Arrays<'a>(Vec<(&'a str, Array<'a>)>);

impl Arrays<'_> {
    fn get(&self, name: &str) -> Result<&Array<'_>> {
        let found = self.0.iter().find(|(own, _)| *own == name).map(|(_, array)| array);
        found.ok_or_else(|| Error::new(format!("its sparse matrix lacks the array \"{name}\"")))
    }

    fn raw(&self, name: &str) -> Result<Raw<'_>> {
        self.get(name)?.raw()
    }

    fn sparse(&self, format: &str) -> Result<Sparse> {
        let unsupported = |what: String| Error::new(format!("{what}; save a matrix with .tocsr() instead"));
        let shape = match self.raw("shape")?.values().take(3).collect::<Vec<_>>()[..] {
            [rows, cols] => [rows as u64, cols as u64],
            _ => return Err(unsupported("its sparse array does not have two dimensions".into())),
        };
        let data = self.raw("data")?;
        match format {
            "csr" | "csc" => {
                let is_by_rows = format == "csr";
                let (count, lines) = expand(self.raw("indptr")?, shape[usize::from(!is_by_rows)])?;
                let entries = lines.zip(self.raw("indices")?.values()).zip(data.values());
                let placed =
                    entries.map(|((line, at), value)| if is_by_rows { [line, at, value] } else { [at, line, value] });
                from_entries(shape, count, placed)
            }
            "coo" => {
                let places = self.raw("row")?.values().zip(self.raw("col")?.values());
                from_entries(shape, data.len(), places.zip(data.values()).map(|((row, col), value)| [row, col, value]))
            }
            "dia" => self.diagonals(shape),
            "bsr" => self.blocks(shape),
            _ => Err(unsupported(format!("its sparse format {} is unknown", quoted(format)))),
        }
    }

    /// Row k of `data` holds the diagonal `offsets[k]`, each entry in its own column.
    fn diagonals(&self, shape: [u64; 2]) -> Result<Sparse> {
        let (data, offsets) = (self.get("data")?, self.raw("offsets")?);
        let diagonals = match data.sides[..] {
            [count, width] if count == offsets.len() as u64 => data.raw()?.dense([count, width], data.is_fortran)?,
            _ => return Err(Error::new("the diagonals of its sparse matrix are damaged")),
        };
        let entries = || {
            let all = offsets.values().enumerate().flat_map(|(index, offset)| {
                diagonals
                    .row(index)
                    .iter()
                    .enumerate()
                    .map(move |(col, &value)| [col as f64 - offset, col as f64, value])
            });
            all.filter(|&[row, col, value]| {
                value != 0.0 && (0.0..shape[0] as f64).contains(&row) && col < shape[1] as f64
            })
        };
        from_entries(shape, entries().count(), entries())
    }

    /// As CSR, with a dense block for each entry.
    fn blocks(&self, shape: [u64; 2]) -> Result<Sparse> {
        let data = self.get("data")?;
        let (height, width) = match data.sides[..] {
            [_, height @ 1..=0x7fff, width @ 1..=0x7fff] if !data.is_fortran => (height, width),
            _ => return Err(Error::new("the blocks of its sparse matrix cannot be read; save it with .tocsr()")),
        };
        let (count, lines) = expand(self.raw("indptr")?, shape[0] / height)?;
        let places = lines.zip(self.raw("indices")?.values()).flat_map(|(row, col)| {
            let (top, left) = (row * height as f64, col * width as f64);
            (0..height * width).map(move |at| (top + (at / width) as f64, left + (at % width) as f64))
        });
        let entries = places.zip(data.raw()?.values()).map(|((row, col), value)| [row, col, value]);
        from_entries(shape, count.saturating_mul((height * width) as usize), entries)
    }
}
