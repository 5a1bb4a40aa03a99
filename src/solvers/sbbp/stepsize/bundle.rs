//! The exact step with a memory: x ← the Bregman projection onto this cut and p earlier ones.
//!
//! The projection onto several half-spaces is the projection onto one mixture of them. The mixture
//! is found by Bregman's method on a trial point, and the exact step then takes it as its cut. Any
//! mixture holds every solution, so stopping that search early is safe.
//!
//! The first earlier cut is the last step's mixture, whose normal is the last move of z. So p = 1
//! is a heavy ball whose t and β are chosen afresh in each step. The others are the latest blocks'
//! own cuts. It needs sets that intersect.
//!
//! For p = 1 and equalities, compare Lorenz and Winkler, *Minimal error momentum Bregman-Kaczmarz*,
//! Linear Algebra and its Applications 709, 2025, whose β may also be negative.

use super::{Exact, Step, Stepsize};
use crate::kernel::{Halfspace, Kernel, Point};
use crate::linalg::{MAX_ENTRIES, axpy, dot, norm_sq, scale};
use crate::problem::{Cut, Feasibility, Workspace};
use crate::solvers::sbbp::Position;

/// The most sweeps over the cuts in one step.
const SWEEPS: usize = 6;

/// The search ends once a sweep adds less than this share to the progress.
const ENOUGH: f64 = 1e-2;

/// The most by which a sweep's move is prolonged. Cuts with no common point would allow any factor.
const MAX_STRETCH: f64 = 1e4;

/// A remembered cut: the half-space ⟨normal, y⟩ ≤ offset, with its multiplier.
#[derive(Debug, Clone)]
struct PastCut {
    normal: Vec<f64>,
    offset: f64,
    weight: f64,
    /// What the latest sweep added to `weight`.
    gain: f64,
}

/// [`Exact`], onto several cuts at once.
#[derive(Debug, Clone)]
pub struct Bundle {
    exact: Exact,
    memory: usize,
    /// The last mixture, then the blocks' cuts from the newest back. An unused one is all zeros.
    cuts: Vec<PastCut>,
    trial: Option<Point>,
    line: Vec<f64>,
}

impl Bundle {
    /// Remembers `memory` ≥ 1 cuts, or as many as fit in [`MAX_ENTRIES`] numbers.
    pub fn new(exact: Exact, memory: usize) -> Self {
        Self { exact, memory, cuts: Vec::new(), trial: None, line: Vec::new() }
    }

    /// Puts the block's cut in the place of the oldest.
    fn remember(&mut self, cut: &Cut, normal: &[f64], x: &[f64]) {
        (2..self.cuts.len()).rev().for_each(|slot| self.cuts.swap(slot, slot - 1));
        // A cut that rounding had made too deep would be handed down from mixture to mixture.
        let rounding = 4.0 * f64::EPSILON * (cut.gradient_sq * norm_sq(x)).sqrt();
        self.cuts[1].normal.copy_from_slice(normal);
        self.cuts[1].offset = dot(normal, x) - self.exact.gap(cut) + rounding;
    }

    /// Finds the multipliers of the projection from `start`, by ascent on one at a time.
    fn weigh(&mut self, kernel: &dyn Kernel, start: &Point) {
        let Self { cuts, trial: Some(trial), line, .. } = self else { return };
        trial.z.copy_from_slice(&start.z);
        trial.x.copy_from_slice(&start.x);
        trial.support.forget();
        cuts.iter_mut().for_each(|past| past.weight = 0.0);
        let mut total = 0.0;
        for sweep in 0..SWEEPS {
            let mut progress = 0.0;
            // Beginning with the block's own cut makes the result at least as good as the plain step.
            for past in &mut cuts[usize::from(sweep == 0)..] {
                let gap = dot(&past.normal, &trial.x) - past.offset;
                past.gain = 0.0;
                if gap > 0.0 {
                    past.gain = advance(kernel, trial, &past.normal, gap, f64::INFINITY);
                } else if past.weight > 0.0 {
                    line.iter_mut().zip(&past.normal).for_each(|(line, normal)| *line = -normal);
                    past.gain = -advance(kernel, trial, line, -gap, past.weight);
                }
                past.weight += past.gain;
                progress += past.gain * gap;
            }
            if sweep > 0 {
                progress += prolong(kernel, trial, cuts, line);
            }
            total += progress;
            if progress <= ENOUGH * total {
                break;
            }
        }
    }
}

/// Projects `point` along `normal` to close `gap`, by a step of at most `limit`, and returns the step.
fn advance(kernel: &dyn Kernel, point: &mut Point, normal: &[f64], gap: f64, limit: f64) -> f64 {
    let dual_norm_sq = kernel.dual_norm_sq(&point.x, normal, norm_sq(normal));
    if !(gap > 0.0 && dual_norm_sq > 0.0) {
        return 0.0;
    }
    let t = kernel.exact_step(point, Halfspace { normal, dual_norm_sq, gap }).min(limit);
    kernel.mirror_step(t, normal, point);
    t
}

/// Goes on in the direction of the last sweep while that helps, and returns the progress. Sweeps
/// alone creep along a narrow wedge; with this, two cuts are solved exactly in the Euclidean case.
fn prolong(kernel: &dyn Kernel, point: &mut Point, cuts: &mut [PastCut], line: &mut [f64]) -> f64 {
    let offset = mix(cuts, |past| past.gain, line);
    let gap = dot(line, &point.x) - offset;
    let shrinking = cuts.iter().filter(|past| past.gain < 0.0);
    let limit = shrinking.fold(MAX_STRETCH, |limit, past| limit.min(past.weight / -past.gain));
    let stretch = advance(kernel, point, line, gap, limit);
    cuts.iter_mut().for_each(|past| past.weight = (past.weight + stretch * past.gain).max(0.0));
    stretch * gap
}

/// Leaves Σ share · normal in `normal`, and returns Σ share · offset.
fn mix(cuts: &[PastCut], share: fn(&PastCut) -> f64, normal: &mut [f64]) -> f64 {
    normal.fill(0.0);
    cuts.iter().filter(|past| share(past) != 0.0).fold(0.0, |offset, past| {
        axpy(share(past), &past.normal, normal);
        offset + share(past) * past.offset
    })
}

impl Stepsize for Bundle {
    fn choose(&mut self, step: &Step) -> f64 {
        self.exact.choose(step)
    }

    fn cut(&mut self, here: &Position, block: &[usize], work: &mut Workspace) -> Cut {
        let (cut, x) = (self.exact.cut(here, block, work), &here.point.x);
        if cut.direction_sq == 0.0 {
            return cut;
        }
        self.remember(&cut, &work.direction, x);
        self.weigh(here.kernel, here.point);
        // Weights that sum to 1 keep the mixture, and so t, on the scale of a block's own cut.
        let total: f64 = self.cuts.iter().map(|past| past.weight).sum();
        let offset = mix(&self.cuts, |past| past.weight, &mut self.line) / total;
        scale(1.0 / total, &mut self.line);
        let (gap, direction_sq) = (dot(&self.line, x) - offset, norm_sq(&self.line));
        if !(gap > 0.0 && direction_sq > 0.0) {
            return cut;
        }
        self.cuts[0].normal.copy_from_slice(&self.line);
        self.cuts[0].offset = offset;
        work.direction.copy_from_slice(&self.line);
        Cut { value: 0.5 * gap, smooth_gap: gap, direction_sq, ..cut }
    }

    fn prepare(&mut self, problem: &dyn Feasibility, start: &Point) {
        self.line = vec![0.0; problem.dimension()];
        let count = 1 + self.memory.min(MAX_ENTRIES / problem.dimension()).max(1);
        self.cuts = vec![PastCut { normal: self.line.clone(), offset: 0.0, weight: 0.0, gain: 0.0 }; count];
        self.trial = Some(start.clone());
    }

    fn stored(&self) -> usize {
        (self.cuts.len() + 5) * self.line.len()
    }
}
