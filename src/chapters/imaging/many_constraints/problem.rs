//! Many nonsmooth constraints on many unknowns, built round a solution that is therefore known.

use std::ops::Range;

use crate::chapters::imaging::Selection;
use crate::chapters::imaging::constrained::sign;
use crate::chapters::imaging::rbirg::bound::Constants;
use crate::linalg::{axpy, distance_sq, dot, norm, scale};
use crate::random::Random;

/// X is the box of the points with no coordinate larger than this.
const REACH: f64 = 3.0;

/// The convex part of a constraint, on the u that its window cuts from x. Its subgradients have at most unit length.
#[derive(Debug, Clone, Copy)]
enum Form {
    /// ‖u − vector‖₂.
    Ball,
    /// ‖u − vector‖₁/√width.
    Diamond,
    /// ⟨vector, u⟩.
    HalfSpace,
}

/// h(x) = form(x\[window\]) − level ≤ 0.
#[derive(Debug, Clone)]
struct LocalConstraint {
    form: Form,
    window: Range<usize>,
    vector: Vec<f64>,
    level: f64,
}

impl LocalConstraint {
    /// One whose edge passes through `point`.
    fn through(point: &[f64], form: Form, window: Range<usize>, random: &mut Random) -> Self {
        let mut vector = random.normals(window.len());
        match form {
            Form::HalfSpace => scale(1.0 / norm(&vector), &mut vector),
            Form::Ball | Form::Diamond => axpy(1.0, &point[window.clone()], &mut vector),
        }
        let unshifted = Self { form, window, vector, level: 0.0 };
        Self { level: unshifted.value(point), ..unshifted }
    }

    /// h(x).
    fn value(&self, x: &[f64]) -> f64 {
        let part = &x[self.window.clone()];
        let size = match self.form {
            Form::Ball => distance_sq(part, &self.vector).sqrt(),
            Form::Diamond => {
                part.iter().zip(&self.vector).map(|(x, centre)| (x - centre).abs()).sum::<f64>() / self.root_width()
            }
            Form::HalfSpace => dot(part, &self.vector),
        };
        size - self.level
    }

    /// Adds `factor` times the coordinates `block` of a subgradient to `out`. `x` must not be a ball's centre.
    fn add_subgradient(&self, factor: f64, block: &Range<usize>, x: &[f64], out: &mut [f64]) {
        let length = match self.form {
            Form::Ball => self.value(x) + self.level,
            Form::Diamond => self.root_width(),
            Form::HalfSpace => 1.0,
        };
        for entry in block.start.max(self.window.start)..block.end.min(self.window.end) {
            let own = self.vector[entry - self.window.start];
            let slope = match self.form {
                Form::Ball => x[entry] - own,
                Form::Diamond => sign(x[entry] - own),
                Form::HalfSpace => own,
            };
            out[entry - block.start] += factor * slope / length;
        }
    }

    fn root_width(&self) -> f64 {
        (self.window.len() as f64).sqrt()
    }
}

/// Minimise g = ½‖x − c‖² + w‖x‖₁ over [−3, 3]ⁿ subject to convex constraints hⱼ ≤ 0, through
/// f = Σ max(0, hⱼ). Each constraint is on a window of neighbouring coordinates, so a block's
/// subgradient costs only the constraints that reach into it.
#[derive(Debug, Clone)]
pub struct ManyConstraints {
    /// In the order of their windows, which are equally wide.
    constraints: Vec<LocalConstraint>,
    /// c.
    target: Vec<f64>,
    /// w.
    weight: f64,
    solution: Vec<f64>,
}

impl ManyConstraints {
    /// `count` constraints on `width` coordinates each: ℓ2 balls, ℓ1 balls and half-spaces in turn.
    ///
    /// The solution is drawn first, and about half its entries are zero. Every other constraint passes
    /// through it, with a multiplier from 0.5 to 1.5, and the rest have slack. The optimality conditions then give c.
    pub fn planted(dimension: usize, count: usize, width: usize, weight: f64, random: &mut Random) -> Self {
        let width = width.clamp(1, dimension);
        let entry = |_| if random.index(2) == 0 { 0.0 } else { random.uniform(-2.0, 2.0) };
        let solution = Vec::from_iter((0..dimension).map(entry));
        let pulled = |&x: &f64| x + weight * if x == 0.0 { random.uniform(-1.0, 1.0) } else { x.signum() };
        let mut target = Vec::from_iter(solution.iter().map(pulled));
        let mut constraints = Vec::with_capacity(count);
        for index in 0..count {
            let form = [Form::Ball, Form::Diamond, Form::HalfSpace][index % 3];
            let start = random.index(dimension - width + 1);
            let mut constraint = LocalConstraint::through(&solution, form, start..start + width, random);
            if index % 2 == 0 {
                constraint.add_subgradient(random.uniform(0.5, 1.5), &(0..dimension), &solution, &mut target);
            } else {
                constraint.level += random.uniform(0.1, 1.0);
            }
            constraints.push(constraint);
        }
        constraints.sort_by_key(|constraint| constraint.window.start);
        Self { constraints, target, weight, solution }
    }

    /// x*, the feasible point with the least g.
    pub fn solution(&self) -> &[f64] {
        &self.solution
    }

    pub(super) fn constants(&self) -> Constants {
        // By Cauchy and Schwarz, in each coordinate.
        let overlap = (0..self.dimension()).map(|entry| self.reaching(&(entry..entry + 1)).len()).max().unwrap_or(0);
        Constants::of_constraints(&self.target, self.weight, REACH, overlap as f64 * self.constraints.len() as f64)
    }

    /// The constraints whose windows meet `block`.
    fn reaching(&self, block: &Range<usize>) -> &[LocalConstraint] {
        let first = self.constraints.partition_point(|own| own.window.end <= block.start);
        &self.constraints[first..self.constraints.partition_point(|own| own.window.start < block.end)]
    }
}

impl Selection for ManyConstraints {
    fn dimension(&self) -> usize {
        self.target.len()
    }

    fn bounds(&self) -> [f64; 2] {
        [-REACH, REACH]
    }

    fn inner(&self, x: &[f64]) -> f64 {
        self.constraints.iter().fold(0.0, |sum, constraint| sum + constraint.value(x).max(0.0))
    }

    fn outer(&self, x: &[f64]) -> f64 {
        0.5 * distance_sq(x, &self.target) + self.weight * x.iter().map(|x| x.abs()).sum::<f64>()
    }

    fn subgradient(&self, block: Range<usize>, x: &[f64], eta: f64, out: &mut [f64]) {
        for (out, entry) in out.iter_mut().zip(block.clone()) {
            *out = eta * (x[entry] - self.target[entry] + self.weight * sign(x[entry]));
        }
        for constraint in self.reaching(&block).iter().filter(|constraint| constraint.value(x) > 0.0) {
            constraint.add_subgradient(1.0, &block, x, out);
        }
    }
}
