//! A formula as it was written.

use super::Span;

#[derive(Debug, Clone)]
pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
    /// The longest chain of operations in it.
    pub height: usize,
}

#[derive(Debug, Clone)]
pub(super) enum Form {
    Number(f64),
    Name(String),
    /// A function by its main name, or an operator by its sign. `-` with one operand is the negation.
    Apply(&'static str, Vec<Expression>),
}

#[derive(Debug, Clone)]
pub(super) struct Line {
    /// Whether it gives a remembered variable its first value.
    pub is_start: bool,
    /// The variable that it sets.
    pub target: Option<(String, Span)>,
    pub value: Expression,
}
