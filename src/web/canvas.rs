use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::fine_canvas::FineCanvas;
use super::{from_js, to_js};
use crate::plot::{self, Figure, Label, Style, Surface};
use crate::{Error, Result};

/// A [`Figure`] held for the page. Drawing it uses it up.
#[wasm_bindgen]
pub struct Drawing(Figure, Vec<Label>);

impl Drawing {
    pub(super) fn labelled(figure: Figure, labels: Vec<Label>) -> Self {
        Self(figure, labels)
    }
}

impl From<Figure> for Drawing {
    fn from(figure: Figure) -> Self {
        Self(figure, Vec::new())
    }
}

#[wasm_bindgen]
impl Drawing {
    /// Sizes `canvas` for the [`Style`], draws on it, and returns the [`plot::Layout`].
    #[wasm_bindgen(unchecked_return_type = "Rust.Layout")]
    pub fn paint(self, canvas: HtmlCanvasElement, style: JsValue) -> Result<JsValue> {
        let style: Style = from_js(style)?;
        let [width, height] = [style.width, style.height].map(|side| (side * style.density).round() as u32);
        if (canvas.width(), canvas.height()) != (width, height) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let no_canvas = || Error::new("this browser gives no canvas to draw on");
        let context: CanvasRenderingContext2d =
            canvas.get_context("2d").ok().flatten().ok_or_else(no_canvas)?.unchecked_into();
        let fine = Style { density: style.density.max(2.0), ..style };
        let (scale, size) = (style.density / fine.density, [fine.width, fine.height].map(|side| side * fine.density));
        context.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0).map_err(|_| no_canvas())?;
        context.clear_rect(0.0, 0.0, size[0] + 2.0, size[1] + 2.0);
        context.set_line_join("round");
        context.set_line_cap("round");
        let set_dash = |pattern: &[f64]| {
            // It throws only for something that is not a list.
            let _ = context.set_line_dash(&pattern.iter().copied().map(JsValue::from).collect::<js_sys::Array>());
        };
        let surface = Surface { font: "system-ui, sans-serif", font_scale: 1.0, set_dash: Some(&set_dash) };
        let canvas = CanvasBackend::with_canvas_object(canvas).ok_or_else(no_canvas)?;
        let backend = FineCanvas { canvas, size: size.map(|side| side.round() as u32).into() };
        to_js(&plot::draw_labelled(backend, &self.0, &self.1, &fine, &surface)?)
    }

    /// The figure as `bregman run` writes it.
    pub fn svg(self) -> Result<String> {
        plot::svg(&self.0, &Style::default())
    }
}
