//! Figures. Each is described as a [`Figure`] and drawn by plotters, on a canvas or as SVG.

mod axis;
mod curves;
mod draw;
mod figure;
mod geometry;
mod labels;
mod pen;
mod signal;
#[cfg(all(target_arch = "wasm32", feature = "page", feature = "chapters"))]
pub(crate) mod spectrum;
mod style;
pub mod sweep;

pub use axis::{Axis, format_number};
pub use curves::{CurveOptions, curves, extent, readings};
pub use draw::{Layout, draw, svg};
pub use figure::{Figure, Ink, Layer, Stroke};
pub use pen::Surface;
pub use signal::signal;
pub use style::{DASHES, PALETTES, Style};
#[cfg(all(target_arch = "wasm32", feature = "page"))]
pub(crate) use {
    curves::{Examination, examine, twin_of},
    draw::draw_labelled,
    labels::Label,
};
