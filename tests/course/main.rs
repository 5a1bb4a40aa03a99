//! The built-in course, the papers' presets, and the tasks that any lesson may have.

mod built_in;
mod claims;
#[path = "../common/mod.rs"]
mod common;
mod presets;
mod tasks;
mod texts;
