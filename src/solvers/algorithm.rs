//! The two traits that a method for feasibility problems implements.

use std::sync::Arc;

use serde::Serialize;

#[cfg(feature = "chapters")]
use super::Stage;
use super::{Form, Frame, Need, Outline};
use crate::Result;
use crate::kernel::{Bounds, ChosenKernel, Domain, Kernel, KernelKind, Point};
use crate::problem::Feasibility;
use crate::random::Random;
use crate::settings::{Choice, Param, Table};

/// A method's state. The lab measures it and stops it, so it has only to take steps.
pub trait Solver: Send + 'static {
    /// Takes one step.
    fn step(&mut self);

    /// The last iterate.
    fn x(&self) -> &[f64];

    /// The last step's t, or zero if it has none.
    fn last_stepsize(&self) -> f64 {
        0.0
    }

    /// How many sets a step looks at; `None` for all of them.
    fn sets_per_step(&self) -> Option<usize> {
        None
    }

    /// The mean of that over the steps so far, if it varies.
    fn mean_sets_per_step(&self) -> Option<f64> {
        self.sets_per_step().map(|sets| sets as f64)
    }

    /// The kernel, and the iterate with its dual point, unless the method is Euclidean.
    fn mirror(&self) -> Option<(&dyn Kernel, &Point)> {
        None
    }

    /// The squared length of the last move, if it is known. After a short one, x is not checked for blowing up.
    fn last_move_sq(&self) -> f64 {
        f64::INFINITY
    }

    /// A bound on how far the last step moved x. The lab does not look at x while these cannot add up to an ending.
    fn longest_move(&self) -> f64 {
        f64::INFINITY
    }

    /// Why it cannot go on, in a sentence. The run then ends.
    fn failure(&self) -> Option<&str> {
        None
    }

    /// Whether it has come to rest, to within `tolerance`. A method that seeks one particular solution is not stopped at
    /// any other.
    fn is_settled(&self, _tolerance: f64) -> bool {
        true
    }

    /// The point that the method really iterates, if x is only read off it.
    fn governing(&self) -> Option<&[f64]> {
        None
    }

    /// What its frames hold besides x.
    fn extras(&self) -> Frame {
        Frame::default()
    }

    /// About how many bytes a copy takes, which bounds how many are kept for scrubbing.
    fn footprint(&self) -> usize {
        64 * self.x().len()
    }
}

/// A method's settings, declared with [`settings!`](crate::settings!), and all that the lab asks about the method.
pub trait Algorithm: Table<Variant = ()> + 'static {
    /// Its `kind` in a scenario, and its caption.
    const NAME: Choice;

    /// A sentence that says what it is, to someone who does not know its name.
    const HINT: &'static str = "";

    /// Named settings to start a curve from: a caption, and the fields to set as a JSON object.
    const PRESETS: &'static [(&'static str, &'static str)] = &[];

    /// What it needs of a problem. It is offered wherever that is met.
    type Needs: Need + ?Sized;

    /// Its state. A copy must take the same steps, so that a run can be replayed.
    type Solver: Solver + Clone;

    /// The solver before its first step.
    fn start(&self, problem: Arc<Self::Needs>, start: Start) -> Self::Solver;

    /// The method in words. `curves` are the scenario's methods of this kind, which its label must differ from.
    fn describe(&self, problem: &Outline, curves: &[Self]) -> Description;

    /// Refuses what the table cannot, such as a formula with a mistake. `form` is that of the problem.
    fn validate(&self, _form: Form) -> Result<()> {
        Ok(())
    }

    /// How many numbers it keeps, if that is more than a few vectors.
    fn storage(&self, _problem: &Outline) -> f64 {
        0.0
    }

    /// The settings that the lab acts on itself.
    fn setup(&self) -> Setup {
        Setup::default()
    }

    /// The rough number of operations in a step, which decides whether a link starts unasked. The default is a pass over the data.
    fn step_cost(&self, problem: &Outline) -> f64 {
        4.0 * problem.entries + 20.0 * problem.dimension as f64
    }

    /// In the plane, the step from `before` to `after` taken apart. Every step must have the same
    /// stages, and the page adds the move itself to the last.
    #[cfg(feature = "chapters")]
    fn stages(&self, before: &Self::Solver, after: &Self::Solver) -> Vec<Stage> {
        let text = if before.x() == after.x() { "The point stays where it is." } else { "The method moves the point." };
        vec![Stage::new("New point", text, Vec::new())]
    }
}

crate::choices! {
    /// How a linear system's rows count in F.
    pub enum Scaling {
        Unit("unit", "Unit", "Every row counts the same, whatever its length."),
        Given("given", "As given", "Long rows count for more, as in least squares."),
    }
}

impl Scaling {
    /// The row of a parameter table for it.
    pub fn param(name: &'static str) -> Param {
        Param::one_of(name, "Row lengths", Self::Unit)
            .help("Whether a linear system's rows count equally, or by their squared lengths as in ‖Ax − b‖².")
    }

    pub(crate) fn apply(self, problem: Arc<dyn Feasibility>) -> Arc<dyn Feasibility> {
        (self == Self::Given).then(|| problem.clone().unscaled()).flatten().unwrap_or(problem)
    }
}

/// What the lab does around a solver. By default: unit rows, Euclidean, unbounded, and the last iterate is measured.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Setup {
    /// The rows' lengths in the problem that the solver gets.
    pub scaling: Scaling,
    /// The kernel, whose domain must hold the start and the solution.
    pub kernel: KernelKind,
    /// The least and the greatest value of a coordinate, which the solver gets as [`Start::bounds`].
    pub bounds: Option<[f64; 2]>,
    /// Whether the running average of the iterates is measured.
    pub average: bool,
    /// To stop at the noise: its level δ, or `None` for the true signal's residual, and the safety factor.
    pub discrepancy: Option<(Option<f64>, f64)>,
    /// Whether the method runs off, whatever its settings, when the sets have no common point.
    pub needs_common_point: bool,
    /// That of a typed kernel.
    pub(crate) typed_domain: Option<Domain>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            scaling: Scaling::Unit,
            kernel: KernelKind::Energy,
            bounds: None,
            average: false,
            discrepancy: None,
            needs_common_point: false,
            typed_domain: None,
        }
    }
}

impl Setup {
    /// The default, but for the `kernel`.
    pub(crate) fn under(kernel: ChosenKernel) -> Self {
        Self {
            kernel: kernel.kind,
            typed_domain: (kernel.kind == KernelKind::Formula).then(|| kernel.domain()),
            ..Self::default()
        }
    }

    /// The kernel's domain.
    pub(crate) fn domain(&self) -> Domain {
        self.typed_domain.unwrap_or_else(|| self.kernel.domain())
    }

    /// The box of [`Setup::bounds`] in `dimension` unknowns.
    pub(crate) fn bounds_in(&self, dimension: usize) -> Option<Bounds> {
        self.bounds.map(|ends| Bounds::in_domain(ends, self.domain(), dimension))
    }
}

/// What a solver starts with, besides its problem.
#[non_exhaustive]
pub struct Start {
    /// x₀, if the problem gives one. Otherwise the method starts at its kernel's minimiser.
    pub point: Option<Vec<f64>>,
    /// The box to keep x in, if the method's [`Setup`] asks for one.
    pub bounds: Option<Bounds>,
    /// The stream for the method's own draws.
    pub random: Random,
}

/// A method in words and formulas.
#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Description {
    /// A short name, used where the curve has no label of its own.
    pub label: String,
    /// The name that this special case has in the literature.
    pub classical: Option<&'static str>,
    /// The update rule, as TeX formulas.
    pub rule: Vec<String>,
    /// One line on why it works.
    pub why: &'static str,
    /// Where these settings leave the theory.
    pub caveats: Vec<String>,
    /// Whether this goes beyond the chapter's paper.
    pub extension: bool,
}

/// The sentences whose conditions hold, for [`Description::caveats`].
pub(crate) fn applicable<'a>(sentences: impl IntoIterator<Item = (bool, &'a str)>) -> Vec<String> {
    sentences.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.into()).collect()
}
