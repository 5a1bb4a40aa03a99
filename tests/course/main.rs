//! The built-in course, and the tasks that any lesson may have.

mod built_in;
#[path = "../common/mod.rs"]
mod common;
mod tasks;
