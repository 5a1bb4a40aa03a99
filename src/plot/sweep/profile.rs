//! The measure against one setting, with a line for each method.

use super::{axis, in_order, is_logarithmic};
use crate::lab::Status;
use crate::lab::sweep::Study;
use crate::plot::{Axis, Figure, Ink, Layer, Stroke};
use crate::settings::Choices;

pub(super) fn profile(study: &Study, marked: Option<usize>) -> Figure {
    let (names, cells) = (study.base.descriptions(), in_order(study));
    let (mut layers, mut legend, mut heights, mut any_failed) = (Vec::new(), Vec::new(), Vec::new(), false);
    for method in study.methods() {
        let stroke = Stroke::curve(method, names.len());
        let point = |&cell: &usize| Some((study.cells[cell].at[0], study.value(cell, method)?));
        let points: Vec<_> = cells.iter().map(point).collect();
        let pieces = points.split(Option::is_none).map(|piece| piece.iter().flatten().copied().collect());
        layers.extend(pieces.map(|piece| Layer::Line(piece, stroke)));

        // A run that was out of steps stands at what it had spent, and one that blew up at the top.
        let failure = |&cell: &usize| {
            let reading = study.reading(cell, method).filter(|_| study.value(cell, method).is_none())?;
            let height = match reading.outcome.status {
                Status::Diverged => Some(f64::INFINITY),
                _ => (study.measure == "cost").then(|| reading.spent(study.base.shown().x_axis.name())),
            };
            Some((study.cells[cell].at[0], height?))
        };
        let (dots, rings): (Vec<_>, Vec<_>) =
            (points.into_iter().flatten().collect(), cells.iter().filter_map(failure).collect());
        heights.extend(dots.iter().chain(&rings).map(|point| point.1));
        any_failed |= !rings.is_empty();
        layers.extend([Layer::Dots(dots, stroke.ink, 2.6), Layer::Rings(rings, stroke.ink, 3.4)]);
        layers.push(Layer::Dots(
            marked.as_ref().and_then(point).into_iter().filter(|point| !point.0.is_nan()).collect(),
            stroke.ink,
            5.0,
        ));
        legend.push((names[method].label.clone(), stroke));
    }
    if any_failed {
        legend.push(("○ did not converge".into(), Stroke::solid(Ink::Paper, 1.0)));
    }

    let mut x = axis(&study.ranges[0]);
    if let Some(optimum) = study.cells.first().filter(|cell| cell.is_optimum && !cell.at[0].is_nan()) {
        x.include([optimum.at[0]; 2]);
        layers.insert(0, Layer::Marker(optimum.at[0], format!("τ* = {}", optimum.at[0])));
    }
    let y = match is_logarithmic(study) {
        true => snug(heights),
        false if study.measure == "success" => Axis::exact("", [0.0, 1.0]),
        false => Axis::linear("", heights),
    };
    Figure { title: study.title(), x, y, layers, legend, message: None }
}

/// A logarithmic axis. Costs often differ by less than the whole decades that one would otherwise span.
fn snug(heights: Vec<f64>) -> Axis {
    const MARGIN: f64 = 1.6;
    let finite = || heights.iter().copied().filter(|height| height.is_finite());
    let [low, high] = [finite().fold(f64::MAX, f64::min) / MARGIN, finite().fold(0.0, f64::max) * MARGIN];
    let mut axis = Axis::logarithmic("", finite());
    if (1e-3..1e5).contains(&low) && high < 100.0 * low {
        axis.range = [low, high];
    }
    axis
}
