//! Figures that are computed on the page's own thread so that they keep up with a drag.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::{frame_to_js, to_js};
use crate::Result;
use crate::chapters::geometry::Window;
use crate::chapters::{divergence, geometry, transport};
use crate::lab::Scenario;
use crate::linalg::Vector;

/// See [`geometry::Sketch`]. A window is its middle, half its width and half its height.
#[wasm_bindgen]
pub struct Sketch(geometry::Sketch);

#[wasm_bindgen]
impl Sketch {
    /// For a checked `plane` scenario.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Self> {
        geometry::Sketch::new(Scenario::from_json(scenario)?).map(Self)
    }

    /// See [`geometry::Sketch::summary`].
    #[wasm_bindgen(unchecked_return_type = "Rust.DrawingSummary")]
    pub fn summary(&self) -> Result<Object> {
        frame_to_js(&self.0.summary()?)
    }

    /// See [`geometry::Sketch::path`].
    #[wasm_bindgen(unchecked_return_type = "Rust.PlanePath")]
    pub fn path(&self, method: usize) -> Result<Object> {
        frame_to_js(&self.0.path(method))
    }

    /// See [`geometry::Sketch::backdrop`].
    #[wasm_bindgen(unchecked_return_type = "Rust.PlaneBackdrop")]
    pub fn backdrop(&self, method: usize, window: &[f64]) -> Result<Object> {
        frame_to_js(&self.0.backdrop(method, window_of(window)))
    }

    /// See [`geometry::Sketch::stages`].
    #[wasm_bindgen(unchecked_return_type = "Rust.Stage[]")]
    pub fn stages(&self, method: usize, k: usize, window: &[f64], growing: usize, share: f64) -> Result<JsValue> {
        to_js(&self.0.stages(method, k, window_of(window), growing, share))
    }
}

fn window_of(numbers: &[f64]) -> Window {
    Window { centre: numbers.into(), half: Vector(numbers[2], numbers[3]) }
}

/// See [`divergence::figure`].
#[wasm_bindgen(js_name = divergenceFigure, unchecked_return_type = "Rust.DivergencePoints & Partial<Rust.DivergenceGraph & Rust.DivergencePlane>")]
pub fn divergence_figure(scenario: &str, method: usize, window: &[f64]) -> Result<Object> {
    frame_to_js(&divergence::figure(&Scenario::from_json(scenario)?, method, window_of(window)))
}

/// See [`transport::preview`].
#[wasm_bindgen(js_name = transportPreview, unchecked_return_type = "Rust.TransportScene & Rust.TransportFrame")]
pub fn transport_preview(scenario: &str) -> Result<Object> {
    frame_to_js(&transport::preview(&Scenario::from_json(scenario)?)?)
}
