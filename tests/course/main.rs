//! The built-in course, and the tasks that any lesson may have.

mod built_in;
mod claims;
#[path = "../common/mod.rs"]
mod common;
mod tasks;
mod texts;
