//! What an editor shows of a formula as it is being typed.

use serde::Serialize;

use super::constants::constant;
use super::{Mistake, Role, compile, symbol, token};

/// How a formula was read.
#[derive(Debug, Default, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Inspection {
    /// Each line in TeX, if all can be read.
    pub tex: Vec<String>,
    /// The names that need a value.
    pub constants: Vec<Constant>,
    /// Why it cannot be read.
    pub mistake: Option<Remark>,
    /// A constant that may be a misspelling.
    pub doubt: Option<Remark>,
}

/// A name that is neither built in nor set by the formula.
#[derive(Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Constant {
    /// With Greek letters written out.
    pub name: String,
    /// As it is shown.
    pub symbol: String,
    /// Its value, if it has been given one.
    pub value: Option<f64>,
}

/// Words about a part of the text.
#[derive(Debug, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Remark {
    /// A sentence or two.
    pub message: String,
    /// Where the part begins and ends, counted in UTF-16 as a browser does.
    pub place: [usize; 2],
    /// What to put in that part's place.
    pub replacement: Option<String>,
}

impl Remark {
    fn new(text: &str, Mistake { message, span, replacement }: Mistake) -> Self {
        Self { message, place: [span.start, span.end].map(|at| text[..at].encode_utf16().count()), replacement }
    }
}

/// Reads `text`, whose constants need not all be `given` yet.
pub fn inspect(role: Role, text: &str, given: &[(String, f64)]) -> Inspection {
    let compiled = match compile::lenient(role, text, given, &[("m", 2.0), ("n", 2.0), ("L_max", 2.0)]) {
        Ok(compiled) => compiled,
        Err(mistake) => return Inspection { mistake: Some(Remark::new(text, mistake)), ..Inspection::default() },
    };
    let doubt = compiled.constants.iter().find_map(|(name, span)| {
        let near = role.nearest(name, false).or(role.nearest(name, true));
        let near = near.filter(|_| name.len() > 2 && token::greek_letter(name).is_none())?;
        Some(Mistake::new(*span, format!("{name} has become a slider. Did you mean {near}?")).suggesting(near))
    });
    let described =
        |(name, _): &(String, _)| Constant { name: name.clone(), symbol: symbol(name), value: constant(given, name) };
    Inspection {
        tex: compiled.tex(),
        constants: compiled.constants.iter().map(described).collect(),
        doubt: doubt.map(|doubt| Remark::new(text, doubt)),
        mistake: None,
    }
}
