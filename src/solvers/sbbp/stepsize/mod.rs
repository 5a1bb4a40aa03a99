//! Rules for the stepsize t. To add one, implement [`Stepsize`] in a file of its own and list its
//! `ENTRY` in [`StepRule`].

mod adaptive;
mod adasps;
mod bundle;
mod constant;
mod decmsps;
mod exact;
mod lipschitz;
mod msps;
mod saga;
mod typed;

pub use adaptive::Adaptive;
pub use adasps::Adasps;
pub use bundle::Bundle;
pub use constant::Constant;
pub use decmsps::Decmsps;
pub(super) use decmsps::least_adaptive_cap;
use dyn_clone::DynClone;
pub use exact::{Depth, Exact};
pub use lipschitz::Lipschitz;
pub use msps::Msps;
pub use saga::Saga;

use super::{Position, SbbpSettings};
use crate::kernel::{Kernel, Point};
use crate::problem::{Cut, Feasibility, Workspace};

crate::choices! {
    /// A stepsize, by name.
    pub enum StepRule: Entry {
        Adaptive("adaptive", "Adaptive",
            "Lengthens the step by as much as the block's gradients cancel.") = adaptive::ENTRY,
        Exact("exact", "Exact", "Goes just far enough to reach the cut: a Bregman projection.") = exact::ENTRY,
        Decmsps("decmsps", "DecmSPS",
            "Decreasing mirror stochastic Polyak step: one that never grows.") = decmsps::ENTRY,
        Msps("msps", "mSPS", "Mirror stochastic Polyak step: the further from the sets, the longer.") = msps::ENTRY,
        Constant("constant", "Constant", "The same t in every step.") = constant::ENTRY,
        Lipschitz("lipschitz", "1/L", "A constant step, worked out from the problem's curvature L.") = lipschitz::ENTRY,
        Adasps("adasps", "AdaSPS", "A Polyak step that decays by itself if the sets do not meet.") = adasps::ENTRY,
        Saga("saga", "SAGA", "Remembers each set's last gradient, so that sampling noise dies out.") = saga::ENTRY,
        Formula("formula", "Custom", "Type a rule for t. It opens on the present rule's formula.") = typed::ENTRY,
    }
}

/// How a stepsize is explained and built.
pub(crate) struct Entry {
    /// Whether the rule goes beyond the paper.
    pub extension: bool,
    /// The method's settings that this rule reads.
    pub uses: &'static [&'static str],
    /// One line on why the rule is as it is.
    pub why: &'static str,
    /// The rule in TeX, given the settings and the kernel's N(α) in TeX.
    pub tex: fn(&SbbpSettings, &str) -> String,
    /// Why the theory does not cover these settings, given whether the sets are known to be inconsistent.
    pub caveat: fn(&SbbpSettings, bool) -> Option<&'static str>,
    /// The rule as one would type it. Its constants are named as the settings are, with γ for t.
    pub formula: fn(&SbbpSettings) -> &'static str,
    /// Builds the rule from a method's settings.
    pub build: fn(&SbbpSettings) -> Box<dyn Stepsize>,
}

/// What a rule may look at when it chooses t.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Step<'a> {
    /// k, counted from 0.
    pub index: usize,
    /// The problem.
    pub problem: &'a dyn Feasibility,
    /// The kernel ψ.
    pub kernel: &'a dyn Kernel,
    /// The point that the step starts from.
    pub point: &'a Point,
    /// The block J.
    pub block: &'a [usize],
    /// α, the block's mean gradient.
    pub direction: &'a [f64],
    /// N(α), which is positive: no rule is asked about a zero direction.
    pub dual_norm_sq: f64,
    /// The block's other means.
    pub cut: Cut,
}

impl Step<'_> {
    /// mean fᵢ / N(α), the ratio that Polyak-like rules start from.
    pub fn polyak_ratio(&self) -> f64 {
        self.cut.value / self.dual_norm_sq
    }

    /// Shortens `t` to where N(α) still describes the kernel.
    pub fn trusted(&self, t: f64) -> f64 {
        self.kernel.trusted_at(self.point, t, self.direction)
    }
}

/// A rule for the stepsize. Derive `Clone`, so that a run can be replayed.
pub trait Stepsize: DynClone + Send {
    /// t for this step.
    fn choose(&mut self, step: &Step) -> f64;

    /// Leaves the direction α in `work`. It is the block's mean gradient, unless the rule brings
    /// what it remembers to bear.
    fn cut(&mut self, here: &Position, block: &[usize], work: &mut Workspace) -> Cut {
        here.problem.cut(block, &here.point.x, Some(&here.point.support), work)
    }

    /// Makes room for what the rule remembers, before the first step.
    fn prepare(&mut self, _problem: &dyn Feasibility, _start: &Point) {}

    /// Why the last t was NaN, if the rule can say. That ends the run.
    fn failure(&self) -> Option<&str> {
        None
    }

    /// How many numbers it remembers.
    fn stored(&self) -> usize {
        0
    }
}

dyn_clone::clone_trait_object!(Stepsize);

const KEEPS_JUMPING: &str =
    "Projective steps assume that the sets intersect. These do not, so the iterates keep jumping and never settle.";
const ONLY_A_NEIGHBOURHOOD: &str =
    "With no common point, a constant step only reaches a neighbourhood of the minimiser.";
const SMALL_C: &str = "The convergence theorem needs c > ½. A smaller c is often faster, but can fail.";
