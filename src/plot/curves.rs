//! A metric against the steps: each method's median line and quartile band.

use serde::Deserialize;

use super::labels::Label;
use super::{Axis, Figure, Ink, Layer, Stroke};
use crate::chapters::bounds;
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
    examine(results, ghost, options, &Examination::default()).map(|(figure, _)| figure)
}

/// What the page adds to a figure of curves.
#[derive(Default)]
pub(crate) struct Examination<'a> {
    /// A run to compare against.
    pub pinned: Option<&'a Results>,
    /// The ranges of the two axes, in place of those that hold the curves.
    pub window: Option<[[f64; 2]; 2]>,
}

/// The first shown curve that curve number `method` lies on top of, if it has ended.
pub(crate) fn twin_of(results: &Results, method: usize) -> Option<usize> {
    let own = results.traces(method).first().filter(|trace| trace.is_finished() && trace.steps > 0)?;
    let coincides = |other: &usize| {
        let other = &results.traces(*other)[0];
        let is_close = |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= 1e-3 * a.abs() + 1e-14;
        let mut pairs = own.series.iter().zip(&other.series).filter(|(series, _)| !series.values.is_empty()).take(2);
        own.steps == other.steps
            && pairs.all(|(a, b)| a.steps == b.steps && a.values.iter().zip(&b.values).all(is_close))
    };
    visible(results).take_while(|&other| other < method).find(coincides)
}

/// [`curves`], and a name for each line.
pub(crate) fn examine(
    results: &Results,
    ghost: Option<&Results>,
    options: &CurveOptions,
    examination: &Examination,
) -> Result<(Figure, Vec<Label>)> {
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
    let (view, floor) = (scenario.shown(), floor_of(results, metric.name));
    let length_in = |run: &Results, method: usize| run.step_length(method, view.x_axis.name());
    let pinned = examination.pinned.filter(|run| {
        run.scenario().kind.view == scenario.kind.view && run.scenario().kind.metric(metric.name) == Some(index)
    });
    let is_shown = |curve: &Curve| shown.iter().any(|(_, own)| *own == curve);
    let kept = pinned.iter().flat_map(|&run| visible(run).map(move |method| (run, method, run.curve(method, index))));
    let kept: Vec<_> = kept.filter(|(.., curve)| !is_shown(curve)).collect();

    let all = shown.iter().map(|(_, curve)| *curve).chain(kept.iter().map(|(.., curve)| *curve));
    let values =
        all.flat_map(|curve| &curve.median).map(|&value| value.min(ceiling)).chain(floor.map(|floor| 0.9 * floor));
    let is_log = view.y_scales.get(metric.name).map_or(metric.log, |scale| scale == "log");
    let mut y = if is_log { Axis::logarithmic("", values) } else { Axis::linear("", values) };
    let mut x = horizontal_axis(results, kept.iter().map(|&(run, method, _)| run.end(method) * length_in(run, method)));
    let bound_of = |method: usize| view.bound.then(|| bounds::bound(results, method, metric.name)).flatten();
    // A bound that lies wholly above the curves would be out of sight.
    let top = y.range[1];
    for bound in shown.iter().filter_map(|(method, _)| bound_of(*method)) {
        if bound.iter().all(|&(_, value)| value > top) {
            bound.iter().for_each(|&(_, value)| y.include([value; 2]));
        }
    }
    if let Some([along, up]) = options.hold {
        x.include(along);
        y.include(up);
    }
    for (axis, range) in [&mut x, &mut y].into_iter().zip(examination.window.into_iter().flatten()) {
        axis.zoom(range);
    }

    let names = scenario.descriptions();
    let mut legend: Vec<_> =
        shown.iter().map(|(method, _)| (names[*method].label.clone(), Stroke::curve(*method, count))).collect();
    let (mut layers, mut lines, mut labels, mut asides) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let whole = |curve: &Curve, length: f64| median_line(&reveal(curve, length, None, &x, &y));
    let mut above = Vec::new();
    if let Some(floor) = floor {
        let dotted = Stroke { dash: &[1.0, 3.0], ..Stroke::solid(Ink::Text, 1.0) };
        asides.push(Label::new("least possible", dotted, x.range.map(|end| (end, floor)).into()));
        above.push(Layer::Line(asides[0].line.clone(), dotted));
        legend.push(("Least possible".into(), dotted));
    }
    let pinned_names = pinned.filter(|_| !kept.is_empty()).map(|run| run.scenario().descriptions()).unwrap_or_default();
    for &(run, method, curve) in &kept {
        let stroke = Stroke { opacity: 0.45, ..Stroke::solid(Stroke::curve(method, pinned_names.len()).ink, 1.2) };
        let label =
            Label::new(format!("pinned: {}", pinned_names[method].label), stroke, whole(curve, length_in(run, method)));
        layers.push(Layer::Line(label.line.clone(), stroke));
        legend.push((label.text.clone(), stroke));
        asides.push(label);
    }

    let twins: Vec<_> = (0..count).map(|method| twin_of(results, method)).collect();
    for (method, curve) in shown.iter().filter(|(method, _)| twins[*method].is_none()) {
        let same = shown.iter().filter(|(other, _)| other == method || twins[*other] == Some(*method));
        let text = match &same.map(|(other, _)| names[*other].label.as_str()).collect::<Vec<_>>()[..] {
            [own] => (*own).to_owned(),
            all => format!("{} and {} more", all[0], all.len() - 1),
        };
        let label = Label::new(text, Stroke::curve(*method, count), whole(curve, step_length(results, *method)));
        labels.push(Label { until: options.until.unwrap_or(f64::INFINITY), ..label });
    }
    if let Some(selected) = shown.iter().position(|(method, _)| Some(*method) == options.selected) {
        shown[selected..].rotate_left(1);
    }
    for (method, curve) in &shown {
        let (stroke, length) = (Stroke::curve(*method, count), step_length(results, *method));
        let earlier = ghost.filter(|ghost| {
            ghost.scenario().kind.name == scenario.kind.name && *method < ghost.scenario().methods.len()
        });
        if let Some(ghost) = earlier.filter(|ghost| pinned.is_none() && ghost.curve(*method, index) != *curve) {
            let faint = Stroke { opacity: 0.22, ..Stroke::solid(stroke.ink, 1.4) };
            let line = whole(ghost.curve(*method, index), length_in(ghost, *method));
            asides.push(Label { ink: Ink::Muted, ..Label::new("before", faint, line.clone()) });
            layers.push(Layer::Line(line, faint));
        }
        if let Some(bound) = bound_of(*method) {
            let dashed = Stroke { dash: &[7.0, 5.0], ..Stroke::solid(stroke.ink, 1.0) };
            let line: Vec<_> = bound.iter().map(|&(step, value)| (step * length, value)).collect();
            asides.push(Label::new("bound", dashed, line.clone()));
            layers.push(Layer::Line(line, dashed));
            legend.push((format!("Bound for {}", names[*method].label), dashed));
        }
        let points = reveal(curve, length, options.until, &x, &y);
        if scenario.trials() > 1 {
            layers.push(Layer::Band(points.iter().map(|&[x, low, _, high]| (x, low, high)).collect(), stroke.ink));
        }
        let line = median_line(&points);
        if twins[*method].is_some() {
            // It would hide its twin, or be hidden, so it becomes a broad stroke behind.
            layers.push(Layer::Line(line, Stroke { opacity: 0.3, ..Stroke::solid(stroke.ink, 6.0) }));
            continue;
        }
        let is_in_view =
            |&(_, value): &(f64, f64)| examination.window.is_none() || (0.0..=1.0).contains(&y.share(value));
        let head = Vec::from_iter(line.last().copied().filter(is_in_view));
        lines.push(Layer::Line(line, stroke));
        lines.extend([Layer::Dots(head.clone(), Ink::Paper, 4.0), Layer::Dots(head, stroke.ink, 3.0)]);
    }
    layers.extend(lines.into_iter().chain(above));
    labels.extend(asides);

    let nothing = shown.iter().all(|(_, curve)| curve.median.iter().all(|value| !value.is_finite()));
    let message = match shown.first() {
        None => Some("Every curve is hidden."),
        Some(_) if nothing && results.is_finished() => Some("This quantity is not defined for this run."),
        Some(_) => None,
    };
    Ok((Figure { title: metric.label.into(), x, y, layers, legend, message: message.map(str::to_owned) }, labels))
}

/// The least value that any point gives `metric`, if the sets have been found to have no common point.
fn floor_of(results: &Results, metric: &str) -> Option<f64> {
    let scenario = results.scenario();
    match metric {
        "residual" => results.floor(),
        "objective" => {
            let sets = results.facts().get("sets").and_then(|sets| sets.as_f64());
            let sets = sets.or_else(|| Some(scenario.kind.family.outline(&scenario.problem)?.sets as f64))?;
            results.floor().map(|residual| residual * residual / (2.0 * sets))
        }
        _ => None,
    }
}

/// The axis that holds the curves, and some other `ends`.
fn horizontal_axis(results: &Results, ends: impl Iterator<Item = f64>) -> Axis {
    let view = results.scenario().shown();
    let label = view.x_axis.caption();
    let first = visible(results).map(|method| step_length(results, method)).reduce(f64::min).unwrap_or(1.0);
    let last = ends.fold(extent(results).max(5.0 * first), f64::max);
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
