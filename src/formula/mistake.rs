//! A mistake in a formula, with its place.

use crate::Error;

/// A part of the text, in bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From its start to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Mistake {
    pub span: Span,
    pub message: String,
    /// What to put in the place of `span`.
    pub replacement: Option<String>,
}

impl Mistake {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), replacement: None }
    }

    pub fn suggesting(self, replacement: impl Into<String>) -> Self {
        Self { replacement: Some(replacement.into()), ..self }
    }

    /// The refusal of the setting `field`, which holds `text`.
    pub fn in_field(&self, field: &str, text: &str) -> Error {
        let before = &text[..self.span.start];
        let column = 1 + before.rsplit('\n').next().unwrap_or_default().chars().count();
        let line =
            if text.contains('\n') { format!("line {}, ", 1 + before.matches('\n').count()) } else { String::new() };
        Error::at(field, format!("{line}column {column}: {}", self.message))
    }
}
