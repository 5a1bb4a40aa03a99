//! Previews of the user's files.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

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
