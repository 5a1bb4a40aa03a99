//! The wasm module's exports. Scenarios cross as JSON text, traces as flat arrays, and the rest as
//! plain objects.

mod canvas;
#[cfg(feature = "chapters")]
mod data;
#[cfg(feature = "chapters")]
mod figures;
mod fine_canvas;
#[cfg(feature = "chapters")]
mod formula;

mod job;
mod results;
mod scenario;
#[cfg(feature = "chapters")]
mod sweep;
#[cfg(feature = "chapters")]
mod task;

use js_sys::{Float64Array, Object, Reflect};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::linalg::CacheAligned;
use crate::solvers::Frame;
use crate::{Error, Result};

#[global_allocator]
static ALLOCATOR: CacheAligned = CacheAligned;

/// Turns a panic into an exception that says what went wrong, in place of a bare trap.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

/// A refusal is an `Error` with a `field`. Any other exception is a crash.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        #[cfg(not(feature = "chapters"))]
        if error.field == "problem.kind" || error.is_for_chapters() {
            put(&thrown, "needsFullEngine", &true.into());
        }
        put(&thrown, "field", &error.field.into());
        thrown.into()
    }
}

fn put(object: &Object, name: &str, value: &JsValue) {
    // Setting a property fails only on a frozen object.
    let _ = Reflect::set(object, &name.into(), value);
}

fn to_js(value: &(impl Serialize + ?Sized)) -> Result<JsValue> {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).map_err(Error::new)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value).map_err(Error::new)
}

fn from_json(text: &str) -> Result<serde_json::Value> {
    serde_json::from_str(text).map_err(Error::new)
}

/// One object with the arrays and the facts.
fn frame_to_js(frame: &Frame) -> Result<Object> {
    let object: Object = to_js(&frame.facts)?.unchecked_into();
    frame.arrays.iter().for_each(|(name, values)| put(&object, name, &Float64Array::from(values.as_slice())));
    Ok(object)
}

/// Lets the exports' declarations name the generated types.
#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as Rust from "../../engine/tables.ts";"#;
