//! A metric against the steps: each method's median line and quartile band.

use serde::Deserialize;

use super::{Axis, Figure, Ink, Layer, Stroke};
use crate::chapters::race::theory;
use crate::lab::{Curve, Results, is_hidden};
use crate::settings::Choices;
use crate::{Error, Result};

/// A diverging curve leaves the plot at this many times the highest start, so that the others stay readable.
const HEADROOM: f64 = 1e6;

/// What to show of the curves.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct CurveOptions {
    /// The metric's name.
    pub metric: String,
    /// Draws only as far as this position on the horizontal axis. The axes still hold the whole run.
    pub until: Option<f64>,
    /// The curve to draw on top.
    pub selected: Option<usize>,
    /// Ranges that the two axes must include, to keep them steady while a slider moves.
    pub hold: Option<[[f64; 2]; 2]>,
}

fn visible(results: &Results) -> impl Iterator<Item = usize> {
    let methods = results.scenario().methods.iter().enumerate();
    methods.filter(|(_, method)| !is_hidden(method)).map(|(index, _)| index)
}

fn step_length(results: &Results, method: usize) -> f64 {
    results.step_length(method, results.scenario().shown().x_axis.name())
}

/// Where the longest visible curve ends on the horizontal axis.
pub fn extent(results: &Results) -> f64 {
    visible(results).map(|method| results.end(method) * step_length(results, method)).fold(0.0, f64::max)
}

/// Each method's last measured step at or before `position`, with its median there.
pub fn readings(results: &Results, metric: &str, position: f64) -> Vec<Option<(f64, f64)>> {
    let read = |method: usize| {
        let curve = results.curve(method, results.scenario().kind.metric(metric)?);
        let length = step_length(results, method);
        let at = curve.steps.partition_point(|step| step * length <= position).checked_sub(1)?;
        Some((curve.steps[at], curve.median[at]))
    };
    (0..results.scenario().methods.len()).map(read).collect()
}

/// The figure of one metric. The curves of `ghost`, an earlier run, are drawn faintly where they differ.
pub fn curves(results: &Results, ghost: Option<&Results>, options: &CurveOptions) -> Result<Figure> {
    let scenario = results.scenario();
    let index = scenario.kind.metric(&options.metric).ok_or_else(|| {
        let names: Vec<_> = scenario.kind.metrics.iter().map(|metric| metric.name).collect();
        Error::new(format!("there is no metric \"{}\"; the metrics are {}", options.metric, names.join(", ")))
    })?;
    let (metric, count) = (scenario.kind.metrics[index], scenario.methods.len());
    let mut shown: Vec<_> = visible(results).map(|method| (method, results.curve(method, index))).collect();

    let start =
        shown.iter().filter_map(|(_, curve)| curve.median.iter().find(|value| value.is_finite() && **value != 0.0));
    let ceiling = HEADROOM * start.fold(0.0, |most: f64, value| most.max(value.abs()));
    let values = shown.iter().flat_map(|(_, curve)| &curve.median).map(|&value| value.min(ceiling));
    let mut y = if metric.log { Axis::logarithmic("", values) } else { Axis::linear("", values) };
    let mut x = horizontal_axis(results);
    if let Some([along, up]) = options.hold {
        x.include(along);
        y.include(up);
    }

    let names = scenario.descriptions();
    let mut legend: Vec<_> =
        shown.iter().map(|(method, _)| (names[*method].label.clone(), Stroke::curve(*method, count))).collect();
    let (mut layers, mut lines) = (Vec::new(), Vec::new());
    if let Some(selected) = shown.iter().position(|(method, _)| Some(*method) == options.selected) {
        shown[selected..].rotate_left(1);
    }
    for (method, curve) in &shown {
        let (stroke, length) = (Stroke::curve(*method, count), step_length(results, *method));
        let earlier = ghost.filter(|ghost| {
            ghost.scenario().kind.name == scenario.kind.name && *method < ghost.scenario().methods.len()
        });
        if let Some(ghost) = earlier.filter(|ghost| ghost.curve(*method, index) != *curve) {
            let length = ghost.step_length(*method, scenario.shown().x_axis.name());
            let points = median_line(&reveal(ghost.curve(*method, index), length, None, &x, &y));
            layers.push(Layer::Line(points, Stroke { opacity: 0.22, ..Stroke::solid(stroke.ink, 1.4) }));
        }
        if let Some(bound) = scenario.shown().bound.then(|| theory::bound(results, *method, metric.name)).flatten() {
            let dashed = Stroke { dash: &[7.0, 5.0], ..Stroke::solid(stroke.ink, 1.0) };
            layers.push(Layer::Line(bound.iter().map(|&(step, value)| (step * length, value)).collect(), dashed));
            legend.push((format!("Bound for {}", names[*method].label), dashed));
        }
        let points = reveal(curve, length, options.until, &x, &y);
        if scenario.trials() > 1 {
            layers.push(Layer::Band(points.iter().map(|&[x, low, _, high]| (x, low, high)).collect(), stroke.ink));
        }
        let line = median_line(&points);
        let head = line.last().copied().into_iter().collect::<Vec<_>>();
        lines.push(Layer::Line(line, stroke));
        lines.extend([Layer::Dots(head.clone(), Ink::Paper, 4.0), Layer::Dots(head, stroke.ink, 3.0)]);
    }
    layers.extend(lines);

    let nothing = shown.iter().all(|(_, curve)| curve.median.iter().all(|value| !value.is_finite()));
    let message = match shown.first() {
        None => Some("Every curve is hidden."),
        Some(_) if nothing && results.is_finished() => Some("This quantity is not defined for this run."),
        Some(_) => None,
    };
    Ok(Figure { title: metric.label.into(), x, y, layers, legend, message: message.map(str::to_owned) })
}

fn horizontal_axis(results: &Results) -> Axis {
    let view = results.scenario().shown();
    let label = view.x_axis.caption();
    let first = visible(results).map(|method| step_length(results, method)).reduce(f64::min).unwrap_or(1.0);
    let last = extent(results).max(5.0 * first);
    if view.x_log { Axis::logarithmic(label, [first, last]) } else { Axis::linear(label, [0.0, last]) }
}

fn median_line(points: &[[f64; 4]]) -> Vec<(f64, f64)> {
    points.iter().map(|&[x, _, median, _]| (x, median)).collect()
}

/// The curve as x and three quartiles, ending exactly at `until` so that playback is smooth.
fn reveal(curve: &Curve, length: f64, until: Option<f64>, x: &Axis, y: &Axis) -> Vec<[f64; 4]> {
    let point = |at: usize| [curve.steps[at] * length, curve.low[at], curve.median[at], curve.high[at]];
    let until = until.unwrap_or(f64::INFINITY);
    let first = usize::from(x.log && curve.steps.len() > 1 && curve.steps[0] == 0.0);
    let count = curve.steps.partition_point(|step| step * length <= until);
    let mut points: Vec<_> = (first..count).map(point).collect();
    if let Some(&from) = points.last().filter(|_| count < curve.steps.len()) {
        let to = point(count);
        let share = (until - from[0]) / (to[0] - from[0]);
        let between = |part: usize| match (from[part], to[part]) {
            (a, b) if !(a + b).is_finite() => a,
            (a, b) if y.log && a > 0.0 && b > 0.0 => a * libm::pow(b / a, share),
            (a, b) => a + (b - a) * share,
        };
        points.push([until, between(1), between(2), between(3)]);
    }
    points
}
