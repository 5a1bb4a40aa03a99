//! A matrix's singular values, from the largest down.

use super::{Axis, Figure, Ink, Layer, Stroke};

/// The figure of the values with `unit` rows and, unless that is empty, with the rows as `given`. Zeros are left out.
pub(crate) fn spectrum(unit: &[f64], given: &[f64]) -> Figure {
    let (mut layers, mut legend) = (Vec::new(), Vec::new());
    let grey = Stroke { dash: &[3.0, 2.5], ..Stroke::solid(Ink::Muted, 1.4) };
    for (values, name, stroke) in [(given, "Rows as given", grey), (unit, "Unit rows", Stroke::solid(Ink::Text, 1.6))] {
        let points = Vec::from_iter((1..).map(f64::from).zip(values.iter().copied()).filter(|point| point.1 > 0.0));
        legend.extend((!points.is_empty()).then(|| (name.to_owned(), stroke)));
        layers.extend((points.len() <= 40).then(|| Layer::Dots(points.clone(), stroke.ink, 2.5)));
        layers.push(Layer::Line(points, stroke));
    }
    let y = Axis::logarithmic("", unit.iter().chain(given).copied());
    let message =
        legend.is_empty().then_some(if unit.is_empty() { "Too large to compute here" } else { "All are zero" });
    let x = Axis::exact("number, from the largest", [0.0, (unit.len() as f64 + 1.0).max(5.0)]);
    Figure { title: "Singular values".into(), x, y, layers, legend, message: message.map(Into::into) }
}
