//! Lays a [`Figure`] out and draws it.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use serde::Serialize;

use super::axis::Tick;
use super::geometry::{Polyline, clip};
use super::labels::{self, Label};
use super::pen::{Pen, Surface};
use super::{Axis, Figure, Ink, Layer, Stroke, Style};
use crate::{Error, Result};

const TICK_SIZE: f64 = 11.5;
const LABEL_SIZE: f64 = 11.0;
const EXPONENT_SIZE: f64 = 9.0;
const LEGEND_ROW: f64 = 18.0;
const LEGEND_SAMPLE: f64 = 30.0;

/// Where a figure's data went, so that a pointer's position can be read back.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Layout {
    /// The box's left edge, in CSS pixels.
    pub left: f64,
    /// Its top edge.
    pub top: f64,
    /// Its right edge.
    pub right: f64,
    /// Its bottom edge.
    pub bottom: f64,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
}

impl Layout {
    fn shares(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.x.share(x), self.y.share(y))
    }

    fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.left + x * (self.right - self.left), self.bottom + y * (self.top - self.bottom))
    }

    /// The parts of a line that are inside the box, in pixels.
    fn pieces(&self, points: &[(f64, f64)]) -> Vec<Polyline> {
        let shares: Vec<_> = points.iter().map(|&point| self.shares(point)).collect();
        clip(&shares).iter().map(|piece| piece.iter().map(|&share| self.place(share)).collect()).collect()
    }

    fn clamped(&self, point: (f64, f64)) -> (f64, f64) {
        let (x, y) = self.shares(point);
        self.place((x.clamp(0.0, 1.0), y.clamp(0.0, 1.0)))
    }
}

/// `figure` as an SVG document.
pub fn svg(figure: &Figure, style: &Style) -> Result<String> {
    let mut text = String::new();
    let size = ((style.width * style.density) as u32, (style.height * style.density) as u32);
    let surface = Surface { font: "Helvetica, Arial, sans-serif", font_scale: 1.24, set_dash: None };
    draw(SVGBackend::with_string(&mut text, size), figure, style, &surface)?;
    // The fine grid that plotters drew on stays as the view box; the size is the one asked for.
    let header = format!(
        r#"<svg width="{}" height="{}" stroke-linejoin="round" stroke-linecap="round""#,
        style.width, style.height
    );
    Ok(text.replacen(&format!(r#"<svg width="{}" height="{}""#, size.0, size.1), &header, 1))
}

/// Draws `figure` on `backend`, whose size is `style`'s times its density.
pub fn draw<B: DrawingBackend>(backend: B, figure: &Figure, style: &Style, surface: &Surface) -> Result<Layout> {
    draw_labelled(backend, figure, &[], style, surface)
}

/// [`draw`], with names beside the lines.
pub(crate) fn draw_labelled<B: DrawingBackend>(
    backend: B,
    figure: &Figure,
    labels: &[Label],
    style: &Style,
    surface: &Surface,
) -> Result<Layout> {
    let pen = Pen { area: backend.into_drawing_area(), style, surface };
    let zoom = style.zoom;
    let (mut top, mut bottom) = (9.0 * zoom, style.height - 36.0 * zoom);
    let margin = if style.standalone { 8.0 * zoom } else { 0.0 };
    if style.standalone {
        pen.rectangle([(0.0, 0.0), (style.width, style.height)], Ink::Paper)?;
        pen.text(&figure.title, (2.0 * margin, 16.0 * zoom), 14.0, HPos::Left, Ink::Text)?;
        top += 28.0 * zoom;
        bottom -= margin + draw_legend(&pen, &figure.legend, 2.0 * margin)?;
    }
    let y_ticks = figure.y.ticks((bottom - top) / (34.0 * zoom));
    let widest = y_ticks.iter().map(|tick| tick_width(&pen, tick)).fold(28.0 * zoom, f64::max);
    let left = margin + widest + zoom * if figure.y.label.is_empty() { 8.0 } else { 24.0 };
    let right = (style.width - margin - 18.0 * zoom).max(left + 1.0);
    let layout = Layout { left, top, right, bottom: bottom.max(top + 1.0), x: figure.x.clone(), y: figure.y.clone() };

    draw_axes(&pen, &layout, &y_ticks, margin)?;
    figure.layers.iter().try_for_each(|layer| draw_layer(&pen, &layout, layer))?;
    draw_labels(&pen, &layout, labels)?;
    if let Some(message) = &figure.message {
        pen.text(message, layout.place((0.5, 0.55)), 12.5, HPos::Center, Ink::Muted)?;
    }
    pen.area.present().map_err(Error::new)?;
    Ok(layout)
}

fn tick_width<B: DrawingBackend>(pen: &Pen<B>, tick: &Tick) -> f64 {
    pen.width(&tick.text, TICK_SIZE) + tick.exponent.as_ref().map_or(0.0, |exponent| pen.width(exponent, EXPONENT_SIZE))
}

/// Draws a power of ten whose exponent starts at `at`.
fn draw_power<B: DrawingBackend>(pen: &Pen<B>, base: &str, exponent: &str, at: (f64, f64)) -> Result<()> {
    pen.text(base, at, TICK_SIZE, HPos::Right, Ink::Muted)?;
    pen.text(exponent, (at.0 + 0.5, at.1 - 4.5 * pen.style.zoom), EXPONENT_SIZE, HPos::Left, Ink::Muted)
}

fn draw_axes<B: DrawingBackend>(pen: &Pen<B>, layout: &Layout, y_ticks: &[Tick], margin: f64) -> Result<()> {
    let (zoom, &Layout { left, top, right, bottom, .. }) = (pen.style.zoom, layout);
    let exponents = y_ticks.iter().filter_map(|tick| Some(pen.width(tick.exponent.as_ref()?, EXPONENT_SIZE)));
    let exponents = exponents.fold(0.0, f64::max);
    for tick in y_ticks {
        let (_, y) = layout.place((0.0, layout.y.share(tick.value)));
        pen.line(&[(left, y), (right, y)], Stroke::solid(Ink::Grid, 1.0 / zoom))?;
        let at = (left - 5.0 * zoom - exponents, y);
        match &tick.exponent {
            Some(exponent) => draw_power(pen, &tick.text, exponent, at)?,
            None => pen.text(&tick.text, at, TICK_SIZE, HPos::Right, Ink::Muted)?,
        }
    }
    let rule = Stroke { opacity: 0.7, ..Stroke::solid(Ink::Muted, 1.0 / zoom) };
    pen.line(&[(left, bottom), (right, bottom)], rule)?;
    for tick in layout.x.ticks((right - left) / (64.0 * zoom)) {
        let (x, y) = (layout.place((layout.x.share(tick.value), 0.0)).0, bottom + 14.0 * zoom);
        pen.line(&[(x, bottom), (x, bottom + 3.5 * zoom)], rule)?;
        let half = 0.5 * tick_width(pen, &tick);
        match &tick.exponent {
            Some(exponent) => draw_power(pen, &tick.text, exponent, (x + 4.0 * zoom, y + zoom))?,
            None => pen.text(&tick.text, (x.min(pen.style.width - half), y), TICK_SIZE, HPos::Center, Ink::Muted)?,
        }
    }
    pen.text(&layout.x.label, (0.5 * (left + right), bottom + 29.0 * zoom), TICK_SIZE, HPos::Center, Ink::Muted)?;
    if !layout.y.label.is_empty() {
        pen.upright_text(&layout.y.label, (margin + 8.0 * zoom, 0.5 * (top + bottom)), TICK_SIZE, Ink::Muted)?;
    }
    Ok(())
}

fn draw_layer<B: DrawingBackend>(pen: &Pen<B>, layout: &Layout, layer: &Layer) -> Result<()> {
    let inside = |share: f64| (-1e-6..=1.0 + 1e-6).contains(&share);
    match layer {
        Layer::Line(points, stroke) => layout.pieces(points).iter().try_for_each(|piece| pen.line(piece, *stroke)),
        Layer::Band(edges, ink) => {
            let outline =
                edges.iter().map(|&(x, low, _)| (x, low)).chain(edges.iter().rev().map(|&(x, _, high)| (x, high)));
            pen.polygon(&outline.map(|point| layout.clamped(point)).collect::<Vec<_>>(), *ink, 0.14)
        }
        Layer::Dots(points, ink, radius) | Layer::Rings(points, ink, radius) => {
            let mut visible = points.iter().filter(|point| inside(layout.x.share(point.0)));
            visible.try_for_each(|&point| {
                pen.circle(layout.clamped(point), *radius, *ink, matches!(layer, Layer::Dots(..)))
            })
        }
        Layer::Cell(corners, ink) => pen.rectangle(corners.map(|corner| layout.clamped(corner)), *ink),
        Layer::Marker(x, caption) if inside(layout.x.share(*x)) => {
            let (x, top) = layout.place((layout.x.share(*x), 1.0));
            pen.line(&[(x, top), (x, layout.bottom)], Stroke { dash: &[3.0, 4.0], ..Stroke::solid(Ink::Muted, 1.0) })?;
            let fits = x + pen.width(caption, TICK_SIZE) + 5.0 < pen.style.width;
            let (x, align) = if fits { (x + 5.0, HPos::Left) } else { (x - 5.0, HPos::Right) };
            pen.text(caption, (x, top + 8.0 * pen.style.zoom), TICK_SIZE, align, Ink::Text)
        }
        Layer::Marker(..) => Ok(()),
    }
}

fn draw_labels<B: DrawingBackend>(pen: &Pen<B>, layout: &Layout, labels: &[Label]) -> Result<()> {
    if labels.is_empty() {
        return Ok(());
    }
    let size = |label: &Label| (0.92 * pen.width(&label.text, LABEL_SIZE), 1.2 * LABEL_SIZE * pen.style.zoom);
    let names: Vec<_> = labels.iter().map(|label| (labels::trace(&layout.pieces(&label.line)), size(label))).collect();
    let places = labels::place(&names, [layout.left + 2.0, 0.0, pen.style.width, layout.bottom - 1.0]);
    for (label, place) in labels.iter().zip(places) {
        let reached = layout.place((layout.x.share(label.until), 0.0)).0;
        let Some(labels::Place { area: [left, top, right, bottom], anchor, leader }) =
            place.filter(|own| own.anchor.0 <= reached)
        else {
            continue;
        };
        if let Some(end) = leader {
            pen.line(&[anchor, end], Stroke::solid(label.ink, 0.8))?;
            pen.circle(anchor, 1.8, label.ink, true)?;
        }
        // The width is only an estimate, so the text starts from the side of its line.
        let (x, align) = if right <= anchor.0 {
            (right, HPos::Right)
        } else if left >= anchor.0 {
            (left + 1.0, HPos::Left)
        } else {
            (anchor.0, HPos::Center)
        };
        pen.text(&label.text, (x, 0.5 * (top + bottom)), LABEL_SIZE, align, label.ink)?;
    }
    Ok(())
}

/// Flows the entries into rows along the bottom, and returns their height.
fn draw_legend<B: DrawingBackend>(pen: &Pen<B>, entries: &[(String, Stroke)], margin: f64) -> Result<f64> {
    let (zoom, mut x, mut row) = (pen.style.zoom, margin, 0.0);
    let mut places = Vec::new();
    for (label, _) in entries {
        let width = pen.width(label, TICK_SIZE) + (LEGEND_SAMPLE + 16.0) * zoom;
        if x > margin && x + width > pen.style.width {
            (x, row) = (margin, row + 1.0);
        }
        places.push((x, row));
        x += width;
    }
    for ((label, stroke), (x, own_row)) in entries.iter().zip(places) {
        let y = pen.style.height - (row - own_row + 0.9) * LEGEND_ROW * zoom;
        pen.line(&[(x, y), (x + LEGEND_SAMPLE * zoom, y)], *stroke)?;
        pen.text(label, (x + (LEGEND_SAMPLE + 6.0) * zoom, y), TICK_SIZE, HPos::Left, Ink::Text)?;
    }
    Ok(if entries.is_empty() { 0.0 } else { (row + 1.2) * LEGEND_ROW * zoom })
}
