//! The one error type: a message for the user, and the field it is about.

use std::fmt::Display;

/// A refusal of some input.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{field}{}{message}", if field.is_empty() { "" } else { ": " })]
pub struct Error {
    /// Where the fault is, such as `methods[1].block`; empty when no field is to blame.
    pub field: String,
    /// What is wrong, and what is allowed.
    pub message: String,
}

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// An error that belongs to no field.
    pub fn new(message: impl Display) -> Self {
        Self::at("", message)
    }

    /// An error in `field`.
    pub fn at(field: &str, message: impl Display) -> Self {
        Self { field: field.to_owned(), message: message.to_string() }
    }

    /// The refusal of a `field` that needs the feature `chapters`, in a build without it.
    pub(crate) fn needs_chapters(field: &str) -> Self {
        Self::at(field, "is not in this build, which lacks the chapters")
    }

    pub(crate) fn is_for_chapters(&self) -> bool {
        self.message == Self::needs_chapters("").message
    }

    /// The same error, seen from the object that holds `parent`.
    #[must_use]
    pub fn within(mut self, parent: &str) -> Self {
        let separator = if self.field.is_empty() || self.field.starts_with('[') { "" } else { "." };
        self.field = format!("{parent}{separator}{}", self.field);
        self
    }
}
