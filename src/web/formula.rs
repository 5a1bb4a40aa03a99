//! What the editor of formulas asks.

use js_sys::Object;
use wasm_bindgen::prelude::*;

use super::{frame_to_js, from_js, from_json, to_js};
use crate::Result;
use crate::chapters::divergence::theta_figure;
use crate::formula::{self, Role};
use crate::lab::Scenario;
use crate::settings::named_numbers;

/// See [`formula::inspect`]. The constants are JSON.
#[wasm_bindgen(unchecked_return_type = "Rust.Inspection")]
pub fn inspect(
    #[wasm_bindgen(unchecked_param_type = "Rust.Role")] role: JsValue,
    text: &str,
    constants: &str,
) -> Result<JsValue> {
    to_js(&formula::inspect(from_js(role)?, text, &named_numbers(&from_json(constants)?)))
}

/// See [`Role::words`].
#[wasm_bindgen(unchecked_return_type = "Rust.Word[]")]
pub fn words(#[wasm_bindgen(unchecked_param_type = "Rust.Role")] role: JsValue) -> Result<JsValue> {
    to_js(&Vec::from_iter(from_js::<Role>(role)?.words()))
}

/// See [`Scenario::as_formula`]. The changes are JSON.
#[wasm_bindgen(js_name = asFormula)]
pub fn as_formula(scenario: &str, index: usize, setting: &str) -> Result<String> {
    Ok(serde_json::Value::from(Scenario::from_json(scenario)?.as_formula(index, setting)).to_string())
}

/// See [`Scenario::constants_of`], for each curve.
#[wasm_bindgen(js_name = constantsOf, unchecked_return_type = "Rust.Constant[][]")]
pub fn constants_of(scenario: &str) -> Result<JsValue> {
    let scenario = Scenario::from_json(scenario)?;
    to_js(&Vec::from_iter(scenario.methods.iter().map(|method| scenario.constants_of(method))))
}

/// See [`theta_figure`].
#[wasm_bindgen(js_name = thetaFigure, unchecked_return_type = "Rust.Scene<Rust.ThetaFigure>")]
pub fn theta(scenario: &str, index: usize) -> Result<Object> {
    frame_to_js(&Scenario::from_json(scenario)?.methods.get(index).and_then(theta_figure).unwrap_or_default())
}
