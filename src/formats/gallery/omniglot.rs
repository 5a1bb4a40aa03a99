//! A zip archive of `alphabet/character/drawing.png`, in dark ink on light paper.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::lab::Gallery;
use crate::lab::files::{Picture, SIDE};
use crate::{Error, Result};

pub(super) const EXPECTED: &str =
    "An Omniglot archive, such as images_background.zip, holds alphabet/character/drawing.png.";

/// All of Omniglot is 32,460 drawings of 105 × 105 pixels, each of under 1 KB.
const MAX_DRAWINGS: usize = 50_000;
const MAX_SIDE: usize = 256;
const MAX_BYTES: u64 = 1 << 20;

pub(super) fn read(bytes: &[u8]) -> Result<Gallery> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))
        .map_err(|error| Error::new(format!("the zip archive is damaged or incomplete ({error})")))?;
    let mut drawings: Vec<_> =
        archive.file_names().flatten().filter_map(|path| Some((label(&path)?, path.into_owned()))).collect();
    match drawings.len() {
        0 => return Err(Error::new(format!("it holds no drawings. {EXPECTED}"))),
        1..=MAX_DRAWINGS => drawings.sort(),
        count => return Err(Error::new(format!("it holds {count} drawings; the limit is {MAX_DRAWINGS}"))),
    }
    let mut gallery = Gallery::default();
    for (label, path) in drawings {
        let picture = unpack(&mut archive, &path).and_then(|png| decode(&png));
        gallery.pictures.push(picture.map_err(|error| Error::new(format!("cannot read {path}: {error}")))?);
        gallery.labels.push(label);
    }
    Ok(gallery)
}

/// `alphabet/character`, if `path` is a drawing and not one of the hidden copies that macOS adds.
fn label(path: &str) -> Option<String> {
    let mut parts = path.rsplit(['/', '\\']);
    let (file, character, alphabet) = (parts.next()?, parts.next()?, parts.next()?);
    (file.to_ascii_lowercase().ends_with(".png") && !file.starts_with('.')).then(|| format!("{alphabet}/{character}"))
}

fn unpack(archive: &mut ZipArchive<Cursor<&[u8]>>, path: &str) -> Result<Vec<u8>> {
    let mut png = Vec::new();
    let entry = archive.by_name(path).map_err(Error::new)?;
    entry.take(MAX_BYTES + 1).read_to_end(&mut png).map_err(|error| Error::new(format!("it is damaged ({error})")))?;
    if png.len() as u64 > MAX_BYTES { Err(Error::new("it is larger than 1 MiB")) } else { Ok(png) }
}

fn decode(png: &[u8]) -> Result<Picture> {
    let damaged = |error| Error::new(format!("it is not a sound PNG picture ({error})"));
    let mut decoder = png::Decoder::new(Cursor::new(png));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    let [width, height] = [reader.info().width, reader.info().height].map(|side| side as usize);
    if width != height || !(SIDE..=MAX_SIDE).contains(&width) {
        let allowed = format!("a drawing is square, with a side of {SIDE} to {MAX_SIDE}");
        return Err(Error::new(format!("it is {width} × {height} pixels, and {allowed}")));
    }
    let channels = reader.output_color_type().0.samples();
    let mut samples = vec![0; width * width * channels];
    reader.next_frame(&mut samples).map_err(damaged)?;
    Ok(match channels {
        1 => reduce(width, &samples, |[grey]| 255 - grey),
        2 => reduce(width, &samples, |[grey, alpha]| (255 - grey).min(alpha)),
        3 => reduce(width, &samples, |[_, green, _]| 255 - green),
        _ => reduce(width, &samples, |[_, green, _, alpha]| (255 - green).min(alpha)),
    })
}

/// The mean ink over the area of each new pixel.
fn reduce<const CHANNELS: usize>(side: usize, samples: &[u8], ink: impl Fn([u8; CHANNELS]) -> u8) -> Picture {
    // An old pixel is SIDE units wide and a new one `side`, so the old lies in at most two of the new.
    let shares = |old: usize| {
        let new = old * SIDE / side;
        let first = ((new + 1) * side - old * SIDE).min(SIDE);
        [(new, first), ((new + 1).min(SIDE - 1), SIDE - first)]
    };
    let mut sums = [0; SIDE * SIDE];
    let inks = samples.as_chunks().0.iter().map(|&pixel| usize::from(ink(pixel)));
    for (at, ink) in inks.enumerate().filter(|&(_, ink)| ink > 0) {
        for (row, height) in shares(at / side) {
            shares(at % side).into_iter().for_each(|(column, width)| sums[row * SIDE + column] += ink * height * width);
        }
    }
    sums.map(|sum| (sum / (side * side)) as u8)
}
