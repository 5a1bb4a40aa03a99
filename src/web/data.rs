//! Previewing the user's files, and examining a system.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::canvas::Drawing;
use super::{from_json, to_js};
use crate::Result;
use crate::formats::{FileStore, matrix};

/// See [`matrix::preview`]. The problem and the result are JSON, and `contents` go with `names`.
#[wasm_bindgen(js_name = previewData)]
pub fn preview_data(problem: &str, names: Vec<String>, contents: Vec<Uint8Array>) -> Result<String> {
    let mut files = FileStore::default();
    names.iter().zip(contents).for_each(|(name, bytes)| files.insert(name, bytes.to_vec()));
    Ok(matrix::preview(&from_json(problem)?, &files).to_string())
}

/// See [`matrix::reading_params`].
#[wasm_bindgen(js_name = readingParams, unchecked_return_type = "Rust.Param[]")]
pub fn reading_params() -> Result<JsValue> {
    to_js(&matrix::reading_params())
}

/// See [`crate::plot::spectrum::spectrum`].
#[wasm_bindgen]
pub fn spectrum(unit: &[f64], given: &[f64]) -> Drawing {
    crate::plot::spectrum::spectrum(unit, given).into()
}

/// Has `listener` told what is being done while an instance takes long to build.
#[wasm_bindgen(js_name = onProgress)]
pub fn on_progress(#[wasm_bindgen(unchecked_param_type = "(words: string) => void")] listener: js_sys::Function) {
    // A listener that throws must not stop the solver.
    crate::lab::progress::listen(move |words| drop(listener.call1(&JsValue::NULL, &words.into())));
}
