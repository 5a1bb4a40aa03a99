//! Resizing pictures, and measuring how close two are.

use std::ops::Range;

use crate::linalg::{Dense, axpy, distance_sq};

/// The peak signal-to-noise ratio in decibels, for this mean squared error and a peak of 1. An
/// exact match gets 320 dB, where rounding ends.
pub fn decibels(mean_square: f64) -> f64 {
    -10.0 * libm::log10(mean_square.max(1e-32))
}

/// The PSNR of `x` against `truth`.
pub fn psnr(x: &[f64], truth: &[f64]) -> f64 {
    decibels(distance_sq(x, truth) / x.len() as f64)
}

/// The picture with its longer side at most `side`, and its shape kept. It is never enlarged.
pub fn shrunk(picture: &Dense, side: usize) -> Dense {
    let longer = picture.rows().max(picture.cols());
    let scaled = |length: usize| ((length * side.min(longer) + longer / 2) / longer).max(1);
    resampled(picture, [0..picture.rows(), 0..picture.cols()], [scaled(picture.rows()), scaled(picture.cols())])
}

/// The picture's central square at `side` × `side`, black outside the disc that fits in it.
pub fn disc(picture: &Dense, side: usize) -> Dense {
    let shorter = picture.rows().min(picture.cols());
    let middle = |length: usize| (length - shorter) / 2..(length - shorter) / 2 + shorter;
    let mut square = resampled(picture, [middle(picture.rows()), middle(picture.cols())], [side; 2]);
    let offset_sq = |index: usize| (2 * index + 1).abs_diff(side).pow(2);
    for row in 0..side {
        let levels = square.row_mut(row).iter_mut().enumerate();
        levels.filter(|(col, _)| offset_sq(row) + offset_sq(*col) > side * side).for_each(|(_, level)| *level = 0.0);
    }
    square
}

/// Each new pixel is the mean of the old picture over its area.
fn resampled(picture: &Dense, [rows, cols]: [Range<usize>; 2], [height, width]: [usize; 2]) -> Dense {
    let mut levels = Vec::with_capacity(height * width);
    let mut line = vec![0.0; picture.cols()];
    for row in 0..height {
        line.fill(0.0);
        overlaps(&rows, height, row).for_each(|(old, share)| axpy(share, picture.row(old), &mut line));
        let mean = |col: usize| overlaps(&cols, width, col).map(|(old, share)| share * line[old]).sum::<f64>();
        levels.extend((0..width).map(|col| mean(col).min(1.0)));
    }
    Dense::new(height, width, levels)
}

/// The old pixels under part `index` of `parts` equal parts of `old`, each with its share of that part.
fn overlaps(old: &Range<usize>, parts: usize, index: usize) -> impl Iterator<Item = (usize, f64)> {
    let (length, parts, first) = (old.len() as u64, parts as u64, old.start);
    let (from, to) = (index as u64 * length, (index as u64 + 1) * length);
    (from / parts..to.div_ceil(parts)).map(move |pixel| {
        let covered = to.min((pixel + 1) * parts) - from.max(pixel * parts);
        (first + pixel as usize, covered as f64 / length as f64)
    })
}
