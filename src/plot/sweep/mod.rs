//! The figures of a sweep. Each can single out one cell, by its number.

mod family;
mod heat;
mod profile;

pub use family::{family, nearest_curve};

use super::{Axis, Figure, Ink, Style};
use crate::lab::sweep::{Range, Study};

/// A sweep's main figure: its measure against its one setting, or over its two as a heat map.
///
/// # Panics
///
/// If `study` is a table.
pub fn figure(study: &Study, marked: Option<usize>) -> Figure {
    let mut figure = if study.is_map() { heat::heat(study, marked) } else { profile::profile(study, marked) };
    let cells = 0..study.cells.len();
    let is_empty = cells.clone().all(|cell| study.methods().all(|method| study.value(cell, method).is_none()));
    if is_empty && study.cells.iter().all(|cell| cell.result.is_some()) {
        let any_ran = cells.into_iter().any(|cell| study.reading(cell, study.curve).is_some());
        let message =
            if any_ran && study.measure == "cost" { "No run reached the tolerance." } else { "No run gave a value." };
        figure.message = Some(message.into());
    }
    figure
}

/// The cell of [`figure`] that lies nearest to a point in the data's coordinates.
pub fn nearest_cell(study: &Study, point: [f64; 2]) -> Option<usize> {
    let axes: Vec<Axis> = study.ranges.iter().map(axis).collect();
    let distance = |at: [f64; 2]| {
        (0..axes.len()).map(|side| (axes[side].share(at[side]) - axes[side].share(point[side])).abs()).sum()
    };
    let cells = study.cells.iter().enumerate().filter(|(_, cell)| !(study.is_map() && cell.is_optimum));
    least(cells.map(|(index, cell)| (index, distance(cell.at))))
}

/// A legend's entry: its label, its colour (none for a plain remark), and its line's width and dashes.
pub type KeyEntry<'a> = (&'a str, Option<[u8; 3]>, f64, &'static [f64]);

/// A figure's legend, for a page to show.
pub fn key(figure: &Figure, dark: bool) -> Vec<KeyEntry<'_>> {
    let colour = |ink: Ink| {
        let rgb = Style { dark, ..Style::default() }.color(ink);
        (ink != Ink::Paper).then_some([rgb.0, rgb.1, rgb.2])
    };
    figure
        .legend
        .iter()
        .map(|(label, stroke)| (label.as_str(), colour(stroke.ink), stroke.width, stroke.dash))
        .collect()
}

fn least(distances: impl Iterator<Item = (usize, f64)>) -> Option<usize> {
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

/// The borders between a range's values, with one more at each end.
fn edges(range: &Range) -> Vec<f64> {
    let mix = |a: f64, b: f64, share: f64| if range.log { a * libm::pow(b / a, share) } else { a + share * (b - a) };
    let (values, last) = (&range.values, range.values.len() - 1);
    let inner = values.windows(2).map(|pair| mix(pair[0], pair[1], 0.5));
    [mix(values[0], values[1], -0.5)]
        .into_iter()
        .chain(inner)
        .chain([mix(values[last - 1], values[last], 1.5)])
        .collect()
}

fn axis(range: &Range) -> Axis {
    let edges = edges(range);
    Axis { log: range.log, ..Axis::exact(range.param.label, [edges[0], edges[edges.len() - 1]]) }
}

/// The cells of a sweep over one setting whose place is known, from left to right.
fn in_order(study: &Study) -> Vec<usize> {
    let mut cells: Vec<usize> = (1..study.cells.len()).collect();
    // Only the first cell can be τ*, and so out of place.
    let first = study.cells[0].at[0];
    if !first.is_nan() {
        cells.insert(cells.partition_point(|&cell| study.cells[cell].at[0] < first), 0);
    }
    cells
}

/// Whether the measure is drawn logarithmically.
fn is_logarithmic(study: &Study) -> bool {
    study.metric().map_or(study.measure == "cost", |metric| metric.log)
}
