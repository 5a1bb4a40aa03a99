//! One method's curve for each value of a setting, on a colour ramp.

use super::{in_order, least};
use crate::lab::sweep::Study;
use crate::plot::{Axis, Figure, Ink, Layer, Stroke};
use crate::settings::Choices;

/// More entries than this are thinned out of the legend.
const LEGEND_ENTRIES: usize = 10;
/// A diverging curve leaves the plot at this many times the highest start.
const HEADROOM: f64 = 1e3;

/// The median curve of a cell, on the scenario's horizontal axis.
fn line(study: &Study, cell: usize) -> Option<Vec<(f64, f64)>> {
    let (reading, view) = (study.reading(cell, study.curve)?, study.base.shown());
    let curve = reading.curves.get(study.base.kind.metric(study.plotted())?)?;
    let length = reading.step_length(view.x_axis.name());
    let points = curve.steps.iter().zip(&curve.median).map(|(step, &value)| (step * length, value));
    Some(points.filter(|point| point.0 > 0.0 || !view.x_log).collect())
}

/// The family of curves of a sweep over one setting.
pub fn family(study: &Study, marked: Option<usize>) -> Figure {
    let (cells, view) = (in_order(study), study.base.shown());
    let (mut layers, mut legend, mut points, mut start) = (Vec::new(), Vec::new(), Vec::new(), 0.0f64);
    for (place, &cell) in cells.iter().enumerate() {
        let stroke = Stroke::solid(Ink::Ramp(place as f64 / (cells.len() - 1) as f64), 1.6);
        let label = &study.cells[cell].label;
        if place.is_multiple_of(cells.len().div_ceil(LEGEND_ENTRIES)) || place + 1 == cells.len() {
            // Only the first entry names the setting.
            let value = label.rsplit(" = ").next().filter(|_| place > 0);
            legend.push((value.unwrap_or(label).to_owned(), stroke));
        }
        if let Some(line) = line(study, cell) {
            let first = line.iter().map(|point| point.1.abs()).find(|size| size.is_finite() && *size > 0.0);
            start = start.max(first.unwrap_or(0.0));
            points.extend(&line);
            layers.push(Layer::Line(line, Stroke { width: if marked == Some(cell) { 3.2 } else { 1.6 }, ..stroke }));
        }
    }

    let metric = study.base.kind.metrics[study.base.kind.metric(study.plotted()).unwrap_or(0)];
    let heights = points.iter().map(|&(_, value): &(f64, f64)| value.min(HEADROOM * start));
    let y = if metric.log { Axis::logarithmic("", heights) } else { Axis::linear("", heights) };
    let label = view.x_axis.caption();
    let along = points.iter().map(|point| point.0);
    let x = if view.x_log { Axis::logarithmic(label, along) } else { Axis::linear(label, along) };
    let title = format!("{}: {}", metric.label, study.base.descriptions()[study.curve].label);
    Figure { title, x, y, layers, legend, message: None }
}

/// The cell whose curve in [`family`] passes nearest to a point in the data's coordinates.
pub fn nearest_curve(study: &Study, [x, y]: [f64; 2]) -> Option<usize> {
    let Figure { x: along, y: up, .. } = family(study, None);
    let gap = |point: &(f64, f64)| libm::hypot(along.share(point.0) - along.share(x), up.share(point.1) - up.share(y));
    let distance = |cell: usize| Some((cell, line(study, cell)?.iter().map(gap).fold(f64::MAX, f64::min)));
    least(in_order(study).into_iter().filter_map(distance))
}
