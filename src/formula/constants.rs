//! The setting `constants`: a value for each name in a formula that is neither built in nor set by it.

use serde_json::{Value, json};

use super::token;
use crate::settings::Param;

pub(crate) type Constants = [(String, f64)];

const MOST: usize = 32;

pub(crate) fn constants_param(name: &'static str) -> Param {
    Param::data(name, "Constants", "an object from up to 32 names to numbers", json!({}))
        .shaped(|given| given.as_object().is_some_and(|fields| fields.len() <= MOST && fields.iter().all(is_constant)))
        .help("A value for each name in the formulas that is not built in. On the page, each is a slider.")
}

fn is_constant((name, value): (&String, &Value)) -> bool {
    value.is_number() && (1..=40).contains(&name.len()) && !name.contains(char::is_control)
}

/// Whether `key` spells `name`, perhaps with a Greek letter.
fn spells(key: &str, name: &str) -> bool {
    token::name(key).is_some_and(|(own, length)| own == name && length == key.len())
}

pub(super) fn constant(constants: &Constants, name: &str) -> Option<f64> {
    constants.iter().find(|(key, _)| spells(key, name)).map(|(_, value)| *value)
}

/// The key under which the object `constants` holds `name`, or else `name` itself.
pub(crate) fn key_of<'a>(constants: &'a Value, name: &'a str) -> &'a str {
    let plain = token::name(name).map(|(own, _)| own).unwrap_or_default();
    constants
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, _)| key.as_str())
        .find(|key| spells(key, &plain))
        .unwrap_or(name)
}

/// A constant's name as it is shown: `gamma_b` is γ_b.
pub(crate) fn symbol(name: &str) -> String {
    let (base, rest) = name.split_at(name.find(|letter: char| !letter.is_alphabetic()).unwrap_or(name.len()));
    token::greek_letter(base).map_or_else(|| name.into(), |letter| format!("{letter}{rest}"))
}
