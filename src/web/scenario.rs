//! Checking, editing and linking scenarios.

use std::cell::RefCell;

use serde_json::json;
use wasm_bindgen::prelude::*;

use super::{from_json, to_js};
use crate::formats::link;
use crate::lab::{Scenario, catalogue, view_params};
use crate::plot::{DASHES, PALETTES};
use crate::{Error, Result};

/// [`Scenario::from_json`], but the last answer is kept: one move of a slider passes the same text three times.
pub(super) fn parsed(text: &str) -> Result<Scenario> {
    thread_local!(static LAST: RefCell<Option<(String, Scenario)>> = const { RefCell::new(None) });
    if let Some(known) = LAST.with_borrow(|last| last.as_ref().filter(|last| last.0 == text).map(|last| last.1.clone()))
    {
        return Ok(known);
    }
    let scenario = Scenario::from_json(text)?;
    LAST.set(Some((text.into(), scenario.clone())));
    Ok(scenario)
}

/// The parameter tables and the palette.
#[wasm_bindgen(unchecked_return_type = "Rust.Tables")]
pub fn tables() -> Result<JsValue> {
    to_js(&json!({
        "kinds": catalogue(),
        "view": view_params(),
        "palettes": PALETTES,
        "dashes": DASHES,
    }))
}

/// The checked scenario with its defaults filled in, and what running it needs.
#[wasm_bindgen]
pub fn resolve(scenario: &str) -> Result<String> {
    Ok(checked(&parsed(scenario)?, &[]))
}

/// Like [`resolve`], after [`Scenario::edit_reversibly`].
#[wasm_bindgen]
pub fn edit(scenario: &str, changes: &str) -> Result<String> {
    Ok(checked(&parsed(scenario)?.edit_reversibly(&from_json(changes)?)?, &[]))
}

/// Like [`resolve`], after [`Scenario::control`].
#[wasm_bindgen]
pub fn control(scenario: &str, changes: &str) -> Result<String> {
    let edited = parsed(scenario)?.control(&from_json(changes)?)?;
    Ok(checked(&edited.scenario, &edited.notes))
}

fn checked(scenario: &Scenario, notes: &[String]) -> String {
    let checked = json!({
        "scenario": scenario,
        "notes": notes,
        "concessions": scenario.concessions(),
        "statement": scenario.kind.family.statement(&scenario.problem),
        "files": scenario.files(),
        "heavy": scenario.is_heavy(),
    });
    checked.to_string()
}

/// See [`link::encode`].
#[wasm_bindgen(js_name = encodeLink)]
pub fn encode_link(scenario: &str) -> Result<String> {
    link::encode(&parsed(scenario)?)
}

/// See [`link::unpack`].
#[wasm_bindgen(js_name = unpackLink)]
pub fn unpack_link(fragment: &str) -> Result<String> {
    link::unpack(fragment)
}

/// A fresh seed, short enough to read out to a class.
#[wasm_bindgen(js_name = newSeed)]
pub fn new_seed() -> Result<u32> {
    getrandom::u32().map(|bits| bits % 1_000_000).map_err(Error::new)
}
