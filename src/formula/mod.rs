//! The language of typed stepsizes, kernels, sets and methods. `docs/formulas.md` is its reference.
//!
//! Text becomes tokens, then a tree that can be typeset, then a graph of operations that can be
//! differentiated and run. A formula may come from a
//! link, so the language has no loops and no recursion, and its size is limited.
//!
//! The parser is written here because none that is published has products without a sign, bars, vectors and
//! the places of mistakes together.

mod compile;
mod constants;
mod derivative;
mod evaluator;
mod graph;
mod inspect;
mod machine;
mod memo;
mod mistake;
mod parser;
mod program;
mod syntax;
mod tex;
mod token;
mod vocabulary;

pub(crate) use compile::{Compiled, Known, compile, lenient};
pub(crate) use constants::{Constants, constants_param, key_of, symbol};
pub(crate) use evaluator::Evaluator;
pub(crate) use graph::{Id, Op, Primitive, Sort};
pub use inspect::{Constant, Inspection, Remark, inspect};
pub(crate) use machine::{Host, NoHost, Registers};
pub(crate) use memo::Memo;
pub(crate) use mistake::{Mistake, Span};
pub(crate) use program::Program;
pub use vocabulary::Word;

pub use crate::settings::Role;

/// The most lines in a formula.
const MAX_LINES: usize = 40;

/// The most brackets, bars, signs and functions inside one another.
const MAX_NESTING: usize = 32;

/// The most operations in a row, each on the result of the last.
const MAX_HEIGHT: usize = 200;
