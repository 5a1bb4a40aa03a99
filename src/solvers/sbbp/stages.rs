//! One step taken apart: the block, its gradients, their mean, the cut, the ball and the new point.

use super::stepsize::StepRule;
use super::{Sbbp, SbbpSettings};
use crate::kernel::{Halfspace, Point};
use crate::linalg::Vector;
use crate::problem::{Weights, Workspace};
use crate::set::Shape;
use crate::solvers::stage::{Mark, Stage, gradients, three_digits};
use crate::solvers::{Form, Solver};

/// Where a step ended, beside the Bregman projection onto its cut. It is read off the points
/// themselves, so that it is true of any rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Landing {
    /// Neither x nor z moved.
    Still,
    /// At the projection.
    Projection,
    /// z moved along −α, less far than the projection does.
    Short,
    /// z moved along −α, further than the projection does.
    Beyond,
    /// z moved along −α, and there is no projection to compare with.
    Bounded,
    /// z did not move by −tα: momentum, memory or bounds changed the step.
    Aside,
}

/// The step from x_k to x_{k+1}.
#[derive(Debug, Clone)]
pub struct StepParts {
    /// z_k and x_k.
    pub from: Point,
    /// The sets of the block J.
    pub block: Vec<usize>,
    /// The nearest point of each: x_k − ∇fᵢ(x_k).
    pub feet: Vec<Vector>,
    /// α, the mean of their gradients.
    pub mean: Vector,
    /// {y : ⟨α, x_k − y⟩ ≥ mean ‖∇fᵢ‖²}, which holds every point that lies in all of the block's
    /// sets. There is none when α = 0.
    pub cut: Option<Shape>,
    /// The exact step t, and the Bregman projection onto the cut that it leads to. There is none
    /// when the cut misses the kernel's domain.
    pub touch: Option<(f64, Vector)>,
    /// The step t that the method took.
    pub stepsize: f64,
    /// z_{k+1} and x_{k+1}.
    pub to: Point,
    /// How the two compare.
    pub landing: Landing,
}

impl StepParts {
    /// The step that took `solver` from the point `from` to where it is.
    pub(crate) fn new(from: Point, solver: &Sbbp) -> Self {
        let (kernel, to, stepsize) = (solver.kernel(), solver.point().clone(), Solver::last_stepsize(solver));
        let (x, block) = (Vector::from(&from.x[..]), solver.last_block().to_vec());
        let feet = gradients(solver.problem(), &block, x).into_iter().map(|excess| x - excess).collect();
        let mut work = Workspace::new(2);
        let gap = solver.problem().cut(&block, &from.x, None, &mut work).gradient_sq;
        let mean = Vector::from(&work.direction[..]);
        // A point that was just projected onto a set is outside it by rounding alone.
        let rounding = 1e-13 * (1.0 + x.norm());
        let has_cut = mean.norm() > rounding;
        let cut =
            has_cut.then(|| Shape::HalfPlane { at: x - mean * (gap / mean.norm_sq()), along: mean.unit().left() });

        let normal = &mean.array();
        let after = |t: f64| {
            let mut point = from.clone();
            kernel.mirror_step(t, normal, &mut point);
            point
        };
        let dual_norm_sq = kernel.dual_norm_sq(&from.x, normal, mean.norm_sq());
        let touch = cut.filter(|_| dual_norm_sq > 0.0).and_then(|_| {
            let t = kernel.exact_step(&from, Halfspace { normal, dual_norm_sq, gap });
            let touch = Vector::from(&after(t).x[..]);
            ((mean.dot(x - touch) - gap).abs() <= 1e-6 * gap + rounding * mean.norm()).then_some((t, touch))
        });

        let apart = |a: &Point, b: &Point| (Vector::from(&a.z[..]) - b.z[..].into()).norm();
        let rounding = 1e-12 * (1.0 + Vector::from(&from.z[..]).norm());
        let reaches = |t: f64| apart(&after(t), &to) <= 1e-7 * apart(&from, &to) + rounding;
        let landing = match touch {
            _ if apart(&from, &to) <= rounding => Landing::Still,
            Some((exact, _)) if reaches(exact) => Landing::Projection,
            _ if !has_cut || !reaches(stepsize) => Landing::Aside,
            Some((exact, _)) if stepsize < exact => Landing::Short,
            Some(_) => Landing::Beyond,
            None => Landing::Bounded,
        };
        Self { from, block, feet, mean, cut, touch, stepsize, to, landing }
    }
}

pub(super) fn stages(method: &SbbpSettings, before: &Sbbp, after: &Sbbp) -> Vec<Stage> {
    let step = StepParts::new(before.point().clone(), after);
    let (x, several, has_cut) = (Vector::from(&step.from.x[..]), step.block.len() > 1, step.cut.is_some());
    let (mut numbers, modifiers) = (step.block.clone(), modifiers(method));
    numbers.sort_unstable();
    let numbers: Vec<String> = numbers.iter().map(|set| (set + 1).to_string()).collect();
    let block = format!(
        "The method draws a block of sets, here {} {}. This step ignores any others.",
        if several { "sets" } else { "set" },
        listed(&numbers)
    );

    let inside = step.feet.iter().all(|&foot| (foot - x).norm() < 1e-12);
    let mean = match (has_cut, inside) {
        (true, _) => format!(
            r"Their {}mean is $-\alpha$, {}.{}",
            if method.in_effect(Form::Sets).weights == Weights::Equal { "" } else { "weighted " },
            if modifiers.is_empty() {
                "the direction in which the dual point moves"
            } else {
                "where a plain step would send the dual point"
            },
            if several { "" } else { " With one set it is that set’s own arrow." }
        ),
        (_, true) => r"The point already lies in every set of the block: $\alpha = 0$.".into(),
        _ => r"The gradients cancel, which shows that these sets have no common point: $\alpha = 0$.".into(),
    };
    let mut mean_marks = vec![Mark::arrow("mean", x, x - step.mean)];
    mean_marks.extend(has_cut.then(|| Mark::label("−α", x - step.mean)));

    let (cut, ball) = match (has_cut, step.touch) {
        (false, _) => {
            (r"With $\alpha = 0$ there is no cut.", "With no cut, there is nothing for a ball to grow towards.")
        }
        (_, None) => (CUT, "The cut misses the kernel’s domain, so no ball can ever touch it."),
        _ => (CUT, "The kernel’s ball, the points within a Bregman distance of $x$, grows until it touches the cut."),
    };
    let ball_marks = step.touch.iter().flat_map(|&(_, through)| {
        [Mark::Ball { kernel: after.kernel.clone(), centre: step.from.clone(), through }, Mark::ring("touch", through)]
    });
    vec![
        Stage::new("Block", block, vec![Mark::Sets { sets: step.block.clone() }]),
        Stage::gradients(x, &step.feet, "every set of the block"),
        Stage::new("Mean", mean, mean_marks),
        Stage::new("Cut", cut, step.cut.into_iter().map(Mark::Shape).collect()),
        Stage::new("Ball", ball, ball_marks.collect()),
        Stage::new("New point", landing(&step, &modifiers), Vec::new()),
    ]
}

const CUT: &str = r"The cut is a half-plane at right angles to $\alpha$. It leaves out $x$, yet holds every point that lies in all of the block’s sets.";

/// What, in a method, can make a step other than −tα.
fn modifiers(method: &SbbpSettings) -> Vec<String> {
    let all = [
        (method.step == StepRule::Saga, "SAGA’s stored gradients"),
        (method.earlier_cuts() > 0, "the earlier cuts"),
        (method.momentum > 0.0, "the momentum"),
        (method.ends().is_some(), "the bounds"),
    ];
    all.into_iter().filter(|(applies, _)| *applies).map(|(_, name)| name.to_owned()).collect()
}

fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

fn landing(step: &StepParts, modifiers: &[String]) -> String {
    let (t, exact) = (three_digits(step.stepsize), step.touch.map(|(t, _)| three_digits(t)).unwrap_or_default());
    let not = "so this is not a projection onto the cut.";
    let words = match step.landing {
        Landing::Still => return "Nothing moves, and the next block is drawn.".into(),
        Landing::Projection => {
            format!("The step t = {t} lands where the ball touches: the Bregman projection onto the cut.")
        }
        Landing::Short => {
            format!("This rule takes t = {t} where reaching the cut takes {exact}. It stops short, {not}")
        }
        Landing::Beyond => {
            format!("This rule takes t = {t} where reaching the cut takes {exact}. It goes further, {not}")
        }
        Landing::Bounded => format!("With no point to project to, the rule takes a bounded step, t = {t}."),
        Landing::Aside if modifiers.is_empty() => format!("The step is changed by rounding, {not}"),
        Landing::Aside => format!("The step is changed by {}, {not}", listed(modifiers)),
    };
    words + if step.from.x == step.to.x { " Only the dual point moved, so x stalls." } else { "" }
}
