//! The solver core: theorems, the paper's results, scenarios, links, plots and the command.

mod allocation;
mod bad_input;
mod cg;
mod command;
#[path = "../common/mod.rs"]
mod common;
mod editing;
mod exports;
mod kernels;
mod library;
mod linalg;
mod links;
mod paper;
mod theorems;
mod trials;
