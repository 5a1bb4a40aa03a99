//! What a method needs of a problem, and which problems offer it.

use std::sync::Arc;

use crate::problem::{Feasibility, Linear, Preimage, Projections};

/// How a feasibility problem's sets are given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Each is a linear equation or inequality.
    Rows,
    /// Each asks some rows of Ax to lie in a ball.
    Split,
    /// Each is known by its projection, like those drawn in the plane.
    Sets,
}

impl Form {
    pub(crate) fn of(problem: &Arc<dyn Feasibility>) -> Self {
        match problem.clone().unit_rows() {
            Some(_) => Self::Rows,
            None if problem.clone().as_projections().is_some() => Self::Sets,
            None => Self::Split,
        }
    }
}

/// What the settings tell of a feasibility problem before it is built.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Outline {
    /// How its sets are given.
    pub form: Form,
    /// m, the number of sets.
    pub sets: usize,
    /// n, the length of x.
    pub dimension: usize,
    /// The numbers that it stores.
    pub entries: f64,
    /// Whether those three are only a guess, as for a file that has not been read.
    pub size_is_guessed: bool,
    /// Whether the sets are known to have no common point.
    pub inconsistent: bool,
    /// Whether a few sets are grossly wrong.
    pub corrupted: bool,
    /// Whether every set is convex, as all the theory assumes.
    pub convex: bool,
}

impl Outline {
    /// A consistent problem of known size.
    pub(crate) fn new(form: Form, sets: usize, dimension: usize, entries: f64) -> Self {
        Self {
            form,
            sets,
            dimension,
            entries,
            size_is_guessed: false,
            inconsistent: false,
            corrupted: false,
            convex: true,
        }
    }
}

/// A way to look at a problem. A method names one as its [`Algorithm::Needs`](super::Algorithm::Needs).
pub trait Need: 'static {
    /// What it is, in words that follow "needs".
    const WHAT: &'static str;

    /// The forms of problem that offer it.
    const FORMS: &'static [Form];

    /// `problem`, looked at in this way.
    fn of(problem: Arc<dyn Feasibility>) -> Option<Arc<Self>>;
}

impl Need for dyn Feasibility {
    const WHAT: &'static str = "each set's gradient";
    const FORMS: &'static [Form] = &[Form::Rows, Form::Split, Form::Sets];

    fn of(problem: Arc<dyn Feasibility>) -> Option<Arc<Self>> {
        Some(problem)
    }
}

impl Need for Preimage {
    const WHAT: &'static str = "the problem as Ax − b ∈ Q";
    const FORMS: &'static [Form] = &[Form::Rows, Form::Split, Form::Sets];

    fn of(problem: Arc<dyn Feasibility>) -> Option<Arc<Self>> {
        problem.as_preimage().map(Arc::new)
    }
}

impl Need for dyn Projections {
    const WHAT: &'static str = "the projection onto each set";
    const FORMS: &'static [Form] = &[Form::Rows, Form::Sets];

    fn of(problem: Arc<dyn Feasibility>) -> Option<Arc<Self>> {
        problem.as_projections()
    }
}

impl Need for Linear {
    const WHAT: &'static str = "linear rows";
    const FORMS: &'static [Form] = &[Form::Rows];

    fn of(problem: Arc<dyn Feasibility>) -> Option<Arc<Self>> {
        problem.unit_rows()
    }
}
