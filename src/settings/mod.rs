//! The parameter table. A [`Param`] states a setting's name, range, scale, default and help once;
//! validation, the page's controls, links and the reference page all derive from it.
//!
//! [`settings!`](crate::settings!) declares a table together with the struct that it is read into,
//! so code that uses a setting names a field, and never a string.

mod param;
mod typed;
mod values;
mod words;

pub(crate) use param::MAX_FORMULA;
pub use param::{Choice, Domain, Param, Role};
pub(crate) use typed::named_numbers;
pub use typed::{Choices, Data, Field, Table};
pub use values::Settings;
pub(crate) use words::{brief, grouped};
pub use words::{describe, rounded};
