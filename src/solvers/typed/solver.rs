//! Running a typed method.

use super::primitives::Primitives;
use crate::formula::{Id, Op, Primitive, Program};
use crate::kernel::{Kernel, Point};
use crate::linalg::distance_sq;
use crate::solvers::Solver;

/// The state of a method that is typed as a formula.
#[derive(Clone)]
pub struct TypedMethod {
    program: Program,
    primitives: Primitives,
    /// The nodes of x, and of k if the formula reads it.
    x: Id,
    k: Option<Id>,
    steps: usize,
    sets_per_step: Option<usize>,
    moved_sq: f64,
    /// x with its dual point, under a kernel other than Energy.
    point: Option<Point>,
    failure: Option<String>,
}

impl TypedMethod {
    pub(super) fn new(
        mut program: Program,
        mut primitives: Primitives,
        is_euclidean: bool,
        sets_per_step: Option<usize>,
    ) -> Self {
        let (compiled, problem, start) = (program.compiled(), &primitives.problem, primitives.mirrored.clone());
        let (x, k) = (compiled.input("x").expect("a method remembers x"), compiled.input("k"));
        if let Some(curvature) = compiled.input("L") {
            program.registers.numbers[curvature] = problem.mean_lipschitz();
        }
        program.registers.vectors[x].clone_from(&start.x);
        let started = program.start(start.x.len(), &mut primitives);
        let point = (!is_euclidean).then_some(start);
        let mut method =
            Self { program, primitives, x, k, steps: 0, sets_per_step, moved_sq: 0.0, point, failure: None };
        method.failure = started.err().map(|call| method.blame_call(call));
        if method.point.as_ref().is_some_and(|point| point.x != method.x()) {
            method.follow(false);
        }
        method
    }

    #[cold]
    fn blame_call(&self, call: Id) -> String {
        let Op::Call(primitive, first, _) = self.program.compiled().graph.nodes[call].op else { return String::new() };
        let (number, sets) = (self.program.registers.numbers[first], self.primitives.problem.sets());
        let what = match primitive {
            Primitive::Random(_) => format!("draws from 1 to {number}, which must be a whole number"),
            _ => format!("asks for set {number}, but the sets are numbered from 1 to {sets}"),
        };
        format!("At step k = {}, “{}” {what}.", self.steps, self.program.spelling(call))
    }

    /// Brings the dual point up to date. Where x comes from the mirror map, that has it.
    fn follow(&mut self, is_mirrored: bool) {
        let (Some(point), x) = (&mut self.point, &self.program.registers.vectors[self.x]) else { return };
        point.x.clone_from(x);
        match is_mirrored && self.primitives.mirrored.x == *x {
            true => point.z.clone_from(&self.primitives.mirrored.z),
            false => point.z.iter_mut().zip(x).for_each(|(z, &x)| *z = self.primitives.kernel.dual(x)),
        }
        point.support.forget();
    }
}

impl Solver for TypedMethod {
    fn step(&mut self) {
        if self.failure.is_some() {
            return;
        }
        if let Some(k) = self.k {
            self.program.registers.numbers[k] = self.steps as f64;
        }
        if let Err(call) = self.program.step(&mut self.primitives) {
            self.failure = Some(self.blame_call(call));
            return;
        }
        let new = &self.program.registers.vectors[self.program.compiled().result];
        self.moved_sq = distance_sq(new, self.x());
        if !self.moved_sq.is_finite() && new.iter().any(|entry| !entry.is_finite()) {
            let (is_bad, what): (fn(f64) -> bool, _) = if self.moved_sq.is_nan() {
                (f64::is_nan, "is not a number")
            } else {
                (f64::is_infinite, "is infinite")
            };
            self.failure = Some(format!("At step k = {}, {} {what}.", self.steps, self.program.culprit(is_bad)));
            return;
        }
        self.program.remember(new.len());
        self.follow(true);
        self.steps += 1;
    }

    fn x(&self) -> &[f64] {
        &self.program.registers.vectors[self.x]
    }

    fn sets_per_step(&self) -> Option<usize> {
        self.sets_per_step
    }

    fn mirror(&self) -> Option<(&dyn Kernel, &Point)> {
        Some((&*self.primitives.kernel, self.point.as_ref()?))
    }

    fn last_move_sq(&self) -> f64 {
        self.moved_sq
    }

    fn longest_move(&self) -> f64 {
        self.moved_sq.sqrt()
    }

    fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    fn footprint(&self) -> usize {
        let vectors: usize = self.program.registers.vectors.iter().map(|own| 56 + 8 * own.len()).sum();
        vectors + 64 * self.x().len() + 16 * self.primitives.problem.sets()
    }
}
