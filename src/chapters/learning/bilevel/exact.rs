//! The hypergradient ∇F itself, for measuring a run. Newton's method solves the inner problem, and
//! conjugate gradients the linear system of Huang, Li, Gao and Huang's equation 3.

use super::inner::conjugate_gradient;
use crate::chapters::learning::problem::{ALL, Bilevel, Expansion, Levels};
use crate::linalg::single::{axpy, dot};
use crate::random::Random;

/// The inner problem counts as solved at this ‖∇ᵧg‖, which is near what single precision can reach.
const INNER_TOLERANCE: f32 = 3e-6;

/// The linear system counts as solved at this relative residual.
const LINEAR_TOLERANCE: f32 = 1e-3;

const NEWTON_STEPS: usize = 30;
const CG_STEPS: usize = 300;

/// The tasks that stand for the mean over all tasks. They are the same at every x.
const TASKS: usize = 16;

/// ∇F(x), or `None` if the inner problem is too ill-conditioned for these limits. `y` is a guess at
/// the inner solution, and is left at it.
pub(super) fn hypergradient(problem: &dyn Bilevel, x: &[f64], y: &mut [f32]) -> Option<Vec<f64>> {
    let mut is_solved = true;
    let gradient = problem.hypergradient(x, TASKS, &mut Random::new(0), &mut |levels, random| {
        if problem.has_tasks() {
            y.fill(0.0);
        }
        is_solved = is_solved && add_up(levels, y, random).is_some();
    });
    is_solved.then_some(gradient)
}

fn add_up(levels: &mut dyn Levels, y: &mut [f32], random: &mut Random) -> Option<()> {
    let at = minimise(levels, y, random)?;
    let target = levels.outer_gradient(y, ALL, random);
    let v = conjugate_gradient(levels, &at, target.clone(), CG_STEPS, (0.5 * LINEAR_TOLERANCE).powi(2));
    let mut residual = levels.second_order(&at, &v, -1.0);
    axpy(-1.0, &target, &mut residual);
    (length(&residual) <= LINEAR_TOLERANCE * length(&target)).then_some(())
}

/// Newton steps, each halved until it shortens the gradient.
fn minimise(levels: &mut dyn Levels, y: &mut [f32], random: &mut Random) -> Option<Expansion> {
    const HALVINGS: i32 = 12;
    let mut at = levels.expand(y, ALL, random);
    let mut gradient = levels.gradient(&at);
    for _ in 0..NEWTON_STEPS {
        let size = length(&gradient);
        if size <= INNER_TOLERANCE {
            y.copy_from_slice(&at.y);
            return Some(at);
        }
        let direction = conjugate_gradient(levels, &at, gradient, CG_STEPS, 0.01);
        (at, gradient) = (0..HALVINGS).find_map(|halvings| {
            let mut moved = at.y.clone();
            axpy(-1.0 / (1 << halvings) as f32, &direction, &mut moved);
            let there = levels.expand(&moved, ALL, random);
            let gradient = levels.gradient(&there);
            (length(&gradient) < size).then_some((there, gradient))
        })?;
    }
    None
}

fn length(v: &[f32]) -> f32 {
    dot(v, v).sqrt()
}
