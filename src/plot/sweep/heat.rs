//! One method's measure over two settings, as a heat map.

use super::{axis, edges, is_logarithmic};
use crate::lab::Status;
use crate::lab::sweep::Study;
use crate::plot::{Axis, Figure, Ink, Layer, Stroke, format_number};

/// The width of a legend's sample of colour.
const PATCH: f64 = 9.0;
const GAPS: [(Status, &str, Ink); 2] =
    [(Status::MaxIterations, "out of steps", Ink::Grid), (Status::Diverged, "diverged", Ink::Muted)];

pub(super) fn heat(study: &Study, marked: Option<usize>) -> Figure {
    let borders = [0, 1].map(|side| edges(&study.ranges[side]));
    let corners = |cell: usize| {
        let place =
            |side: usize| study.ranges[side].values.partition_point(|&value| value < study.cells[cell].at[side]);
        [0, 1].map(|far| (borders[0][place(0) + far], borders[1][place(1) + far]))
    };
    let scale = colour_scale(study);
    let mut legend = scale.as_ref().map(|scale| ramp_legend(scale, study.measure == "success")).unwrap_or_default();
    let mut layers = Vec::new();
    for cell in 0..study.cells.len() {
        let status = study.reading(cell, study.curve).map(|reading| reading.outcome.status);
        if let Some((value, scale)) = study.value(cell, study.curve).zip(scale.as_ref()) {
            layers.push(Layer::Cell(corners(cell), Ink::Ramp(scale.share(value))));
        } else if let Some(&(_, label, ink)) = GAPS.iter().find(|gap| Some(gap.0) == status) {
            layers.push(Layer::Cell(corners(cell), ink));
            if legend.iter().all(|entry| entry.0 != label) {
                legend.push((label.into(), Stroke::solid(ink, PATCH)));
            }
        }
    }

    // A pale line under a dark one shows on every colour of the ramp.
    let mut outline = |points: Vec<(f64, f64)>, stroke: Stroke| {
        layers.extend([Layer::Line(points.clone(), Stroke::solid(Ink::Paper, 3.6)), Layer::Line(points, stroke)]);
    };
    let optima = study.cells.iter().filter(|cell| cell.is_optimum && !(cell.at[0] + cell.at[1]).is_nan());
    let optima: Vec<_> = optima.map(|cell| (cell.at[0], cell.at[1])).collect();
    if !optima.is_empty() {
        let dashed = Stroke { dash: &[3.0, 3.0], ..Stroke::solid(Ink::Text, 1.4) };
        outline(optima, dashed);
        legend.push(("τ*".into(), dashed));
    }
    if let Some([(left, bottom), (right, top)]) = marked.filter(|&cell| !study.cells[cell].is_optimum).map(corners) {
        let path = vec![(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)];
        outline(path, Stroke::solid(Ink::Text, 1.6));
    }
    let title = format!("{}: {}", study.title(), study.base.descriptions()[study.curve].label);
    Figure { title, x: axis(&study.ranges[0]), y: axis(&study.ranges[1]), layers, legend, message: None }
}

/// From the least value so far to the greatest.
fn colour_scale(study: &Study) -> Option<Axis> {
    let values: Vec<f64> = (0..study.cells.len()).filter_map(|cell| study.value(cell, study.curve)).collect();
    let log = is_logarithmic(study) && values.iter().any(|&value| value > 0.0);
    let placed = values.into_iter().filter(|&value| value > 0.0 || !log);
    let range = placed.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    Some(Axis { log, ..Axis::exact("", if study.measure == "success" { [0.0, 1.0] } else { range }) })
}

fn ramp_legend(scale: &Axis, in_percent: bool) -> Vec<(String, Stroke)> {
    let [low, high] = scale.range;
    let entry = |share: f64| {
        let value = if scale.log { low * libm::pow(high / low, share) } else { low + share * (high - low) };
        let rounded = crate::settings::rounded(value, if scale.log && high > 2.0 * low { 2 } else { 3 });
        let label = if in_percent { format!("{}%", 100.0 * share) } else { format_number(rounded) };
        (label, Stroke::solid(Ink::Ramp(share), PATCH))
    };
    [0.0, 0.25, 0.5, 0.75, 1.0].map(entry).into()
}
