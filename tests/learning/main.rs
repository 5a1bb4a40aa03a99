//! The Learning view: hypergradients, archives, results and lessons.

mod archives;
#[path = "../common/mod.rs"]
mod common;
mod differences;
mod lessons;
mod outer;
mod quadratic;
mod runs;
