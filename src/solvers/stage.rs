//! A step in the plane taken apart, for the Geometry view to show one stage at a time.

use std::sync::Arc;

use serde::Serialize;

use crate::kernel::{Kernel, Point};
use crate::linalg::Vector;
use crate::problem::{Feasibility, Workspace};
use crate::set::Shape;
use crate::settings::{brief, rounded};

/// One part of a step. Its marks stay for the stages after it, and its arrows fade two stages on.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
#[non_exhaustive]
pub struct Stage {
    /// A word or two for its button.
    pub name: &'static str,
    /// What to look at, with TeX between dollar signs.
    pub text: String,
    /// What it adds to the picture.
    pub marks: Vec<Mark>,
}

/// Something drawn in a [`Stage`]. A `name` says what it stands for, and is kept in the page's SVG.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts", rename = "StageMark"))]
#[serde(tag = "type", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Mark {
    /// Picks out these sets, counted from 0.
    Sets { sets: Vec<usize> },
    /// A `faint` arrow is one of many, or only a part of another.
    Arrow { name: &'static str, from: Vector, to: Vector, faint: bool },
    /// A point that is not an iterate.
    Ring { name: &'static str, at: Vector },
    /// Plain text beside a point.
    Label { text: &'static str, at: Vector },
    /// A closed curve, dashed or in the method's colour. The three marks below reach the page in this form.
    Outline { name: &'static str, points: Vec<Vector>, dashed: bool },
    /// A set, such as a cut or a line.
    #[serde(skip)]
    Shape(Shape),
    /// The kernel's ball about `centre`, which grows until it reaches `through`.
    #[serde(skip)]
    Ball { kernel: Arc<dyn Kernel>, centre: Point, through: Vector },
    /// The contour of F through this point.
    #[serde(skip)]
    Contour(Vector),
}

impl Mark {
    /// A bold arrow.
    pub fn arrow(name: &'static str, from: Vector, to: Vector) -> Self {
        Self::Arrow { name, from, to, faint: false }
    }

    /// A [`Mark::Ring`].
    pub fn ring(name: &'static str, at: Vector) -> Self {
        Self::Ring { name, at }
    }

    /// A [`Mark::Label`].
    pub fn label(text: &'static str, at: Vector) -> Self {
        Self::Label { text, at }
    }
}

impl Stage {
    /// A stage with these parts.
    pub fn new(name: &'static str, text: impl Into<String>, marks: Vec<Mark>) -> Self {
        Self { name, text: text.into(), marks }
    }

    /// An arrow from `x` to each of its `feet` on the sets, which `all` names in words.
    pub(super) fn gradients(x: Vector, feet: &[Vector], all: &str) -> Self {
        let arrows = r"Each arrow is $-\nabla f_i(x)$: it leads to the nearest point of its set.";
        let text = match feet.iter().filter(|&&foot| (foot - x).norm() < 1e-12).count() {
            0 => arrows.into(),
            met if met < feet.len() => format!("{arrows} A set that already holds $x$ has none."),
            _ => format!("The point already lies in {all}, so each gradient is zero."),
        };
        let arrow = |&to: &Vector| Mark::Arrow { name: "gradient", from: x, to, faint: true };
        Self::new("Gradients", text, feet.iter().map(arrow).collect())
    }
}

/// ∇fᵢ(x) for each of the `sets`.
pub(super) fn gradients(problem: &dyn Feasibility, sets: &[usize], x: Vector) -> Vec<Vector> {
    let mut work = Workspace::new(2);
    let gradient = |&set: &usize| {
        problem.cut(&[set], &x.array(), None, &mut work);
        work.direction[..].into()
    };
    sets.iter().map(gradient).collect()
}

pub(super) fn three_digits(value: f64) -> String {
    brief(rounded(value, 3))
}
