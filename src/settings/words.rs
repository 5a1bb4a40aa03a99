//! Numbers and values, as messages and captions word them.

use serde_json::Value;

/// A short name for `value`, fit to quote in a message.
pub fn describe(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("a list of {}", items.len()),
        Value::Object(_) => "an object".into(),
        Value::String(text) => format!("\"{}\"", shorten(text)),
        other => other.to_string(),
    }
}

pub(super) fn shorten(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if text.chars().nth(SHOWN).is_some() { start + "…" } else { start }
}

/// `value` to this many significant digits, with no binary residue.
pub fn rounded(value: f64, digits: usize) -> f64 {
    // JSON's parser is in the page already; the standard library's would add 10 KB to it.
    serde_json::from_str(&format!("{value:.*e}", digits - 1)).unwrap_or(value)
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// A real value in a few characters.
pub(crate) fn brief(value: f64) -> String {
    figure(value, false)
}

/// A `whole` number in full, and any other in a few characters.
pub(super) fn figure(value: f64, whole: bool) -> String {
    let plain = whole || value == 0.0 || (1e-3..1e5).contains(&value.abs());
    if plain { value.to_string() } else { format!("{value:e}") }
}
