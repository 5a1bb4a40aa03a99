//! The Douglas-Rachford method. On two sets A and B it iterates a point y, and the answer is its shadow x:
//!
//! ```text
//! x = P_A(y)        y ← y + ω·(P_B(2x − y) − x)
//! ```
//!
//! Any other number of sets becomes two in the product space, with a copy yᵢ for each set: A asks the copies to agree,
//! so x is their mean, and B asks each to lie in its own set. That is consensus ADMM.
//!
//! Lions and Mercier, *Splitting algorithms for the sum of two nonlinear operators*, 1979; Bauschke, Combettes and
//! Luke, *Finding best approximation pairs relative to two closed convex sets in Hilbert spaces*, 2004.

use std::sync::Arc;

use super::{Algorithm, Description, Outline, Solver, Start, applicable};
use crate::linalg::{axpy, distance_sq, dot, norm_sq, scale};
use crate::problem::{Linear, Projections};
use crate::settings::{Choice, Param};

/// The copies of many unit rows, each as yᵢ = u + sᵢ·aᵢ, which is all that a step can make of them.
#[derive(Clone)]
struct RowCopies {
    rows: Arc<Linear>,
    all: Arc<[usize]>,
    /// The sᵢ.
    offsets: Vec<f64>,
    products: Vec<f64>,
}

/// The state of the Douglas-Rachford method.
#[derive(Clone)]
pub struct DouglasRachford {
    sets: Arc<dyn Projections>,
    relaxation: f64,
    /// y; its copies, one after another; or with `rows`, their common part u.
    y: Vec<f64>,
    rows: Option<RowCopies>,
    x: Vec<f64>,
    buffer: Vec<f64>,
    /// The squared length of y's last move, and of its longest.
    moved_sq: f64,
    longest_sq: f64,
}

impl DouglasRachford {
    fn is_pair(&self) -> bool {
        self.sets.sets() == 2
    }

    fn cast_shadow(&mut self) {
        let dimension = self.x.len();
        self.x.copy_from_slice(&self.y[..dimension]);
        if self.is_pair() {
            self.sets.project(0, &mut self.x);
        } else {
            self.y.chunks(dimension).skip(1).for_each(|copy| axpy(1.0, copy, &mut self.x));
            scale(dimension as f64 / self.y.len() as f64, &mut self.x);
        }
    }

    /// Returns the squared move of y, for each copy.
    fn step_on_sets(&mut self) -> f64 {
        let (first, mut moved_sq) = (usize::from(self.is_pair()), 0.0);
        for (copy, y) in self.y.chunks_mut(self.x.len()).enumerate() {
            self.buffer.iter_mut().zip(self.x.iter().zip(&*y)).for_each(|(mirrored, (x, y))| *mirrored = 2.0 * x - y);
            self.sets.project(first + copy, &mut self.buffer);
            axpy(-1.0, &self.x, &mut self.buffer);
            axpy(self.relaxation, &self.buffer, y);
            moved_sq += self.relaxation * self.relaxation * norm_sq(&self.buffer);
        }
        self.cast_shadow();
        moved_sq * self.x.len() as f64 / self.y.len() as f64
    }
}

impl RowCopies {
    /// The same step. It returns a bound on the squared move, to within a factor of 2.
    fn step(&mut self, relaxation: f64, [u, x, buffer]: [&mut [f64]; 3]) -> f64 {
        let (a, share) = (self.rows.matrix(), 1.0 / self.all.len() as f64);
        buffer.iter_mut().zip(x.iter().zip(&*u)).for_each(|(mirrored, (x, u))| *mirrored = 2.0 * x - u);
        a.dot_rows(&self.all, buffer, None, &mut self.products);
        for (row, (offset, change)) in self.offsets.iter_mut().zip(&mut self.products).enumerate() {
            *change = -relaxation * (*offset + self.rows.residual_of(row, *change - *offset));
            *offset += *change;
        }
        let moved_sq = relaxation * relaxation * distance_sq(x, u) + share * dot(&self.products, &self.products);
        u.iter_mut().zip(&*x).for_each(|(u, x)| *u += relaxation * (x - *u));
        a.combine_rows(&self.all, &self.offsets, buffer);
        x.copy_from_slice(u);
        axpy(share, buffer, x);
        moved_sq
    }
}

impl Solver for DouglasRachford {
    fn step(&mut self) {
        self.moved_sq = match &mut self.rows {
            Some(rows) => rows.step(self.relaxation, [&mut self.y, &mut self.x, &mut self.buffer]),
            None => self.step_on_sets(),
        };
        self.longest_sq = self.longest_sq.max(self.moved_sq);
    }

    fn x(&self) -> &[f64] {
        &self.x
    }

    fn last_stepsize(&self) -> f64 {
        if self.moved_sq.is_finite() { self.relaxation } else { 0.0 }
    }

    /// The shadow can pass through a solution, or stand still, while y is on its way.
    fn is_settled(&self, tolerance: f64) -> bool {
        self.moved_sq <= tolerance * tolerance * self.longest_sq.max(norm_sq(&self.x))
    }

    fn governing(&self) -> Option<&[f64]> {
        self.rows.is_none().then_some(&self.y)
    }

    fn footprint(&self) -> usize {
        32 * self.x.len() + 8 * self.y.len() + 24 * self.sets.sets()
    }
}

crate::settings! {
    /// The settings of the Douglas-Rachford method. Start from [`Table::defaults`](crate::settings::Table::defaults).
    #[non_exhaustive]
    pub struct DouglasRachfordSettings {
        /// At 1, y goes half way to its double reflection. At 2 it goes all the way, which is the Peaceman-Rachford method.
        relaxation: f64 = Param::real("Relaxation ω", [1e-6, 2.0], 1.0).slider(0.05, 2.0).primary();
    }
}

impl Algorithm for DouglasRachfordSettings {
    const NAME: Choice = Choice { name: "douglas_rachford", label: "Douglas-Rachford" };
    const HINT: &'static str = "Reflects in one set and then in the other, and goes half way there. It often works on sets that are not convex.";
    const PRESETS: &'static [(&'static str, &'static str)] = &[("Peaceman-Rachford", r#"{"relaxation":2}"#)];

    type Needs = dyn Projections;
    type Solver = DouglasRachford;

    fn start(&self, sets: Arc<dyn Projections>, start: Start) -> DouglasRachford {
        let (x, count) = (start.point.unwrap_or_else(|| vec![0.0; sets.dimension()]), sets.sets());
        let copies =
            |rows| RowCopies { rows, all: (0..count).collect(), offsets: vec![0.0; count], products: vec![0.0; count] };
        let rows = sets.clone().unit_rows().filter(|_| count != 2).map(copies);
        let y = x.repeat(if count == 2 || rows.is_some() { 1 } else { count });
        let (relaxation, buffer) = (self.relaxation, x.clone());
        let mut solver =
            DouglasRachford { sets, relaxation, y, rows, x, buffer, moved_sq: f64::INFINITY, longest_sq: 0.0 };
        if solver.is_pair() {
            solver.cast_shadow();
        }
        solver
    }

    fn describe(&self, problem: &Outline, _curves: &[Self]) -> Description {
        let (is_pair, is_full) = (problem.sets == 2 && !problem.size_is_guessed, self.relaxation == 2.0);
        let rule = match is_pair {
            true => [r"x_k = P_1(y_k)", r"y_{k+1} = y_k + \omega\,\bigl(P_2(2x_k - y_k) - x_k\bigr)"],
            false => {
                [r"x_k = \operatorname{mean}_i y_i", r"y_i \leftarrow y_i + \omega\,\bigl(P_i(2x_k - y_i) - x_k\bigr)"]
            }
        };
        let caveats = [
            (is_full, "Two reflections do not shrink any distance, so at ω = 2 the run can circle for ever."),
            (
                problem.inconsistent && is_pair,
                "With no common point, y drifts by the gap between the sets in every step. Its shadow settles in the first set, next to the second.",
            ),
            (
                problem.inconsistent && !is_pair,
                "With no common point the copies drift apart for ever, while their mean settles at a best compromise.",
            ),
            (!problem.convex, "Its theory needs convex sets, though it often works without."),
        ];
        Description {
            label: if is_full { "Peaceman-Rachford" } else { Self::NAME.label }.into(),
            classical: Some(match (is_pair, is_full) {
                (true, false) => "averaged alternating reflections, or ADMM",
                (true, true) => "alternating reflections",
                (false, false) => "consensus ADMM",
                (false, true) => "symmetric consensus ADMM",
            }),
            rule: rule.map(String::from).into(),
            why: "y gathers what the two sets disagree on, and keeps moving until they agree. The answer is its shadow x.",
            caveats: applicable(caveats),
            extension: false,
        }
    }

    #[cfg(feature = "chapters")]
    fn stages(&self, before: &DouglasRachford, after: &DouglasRachford) -> Vec<super::Stage> {
        use super::stage::{Mark, Stage, three_digits};
        use crate::linalg::Vector;

        let (x, shadow, is_pair) = (Vector::from(&before.x[..]), Vector::from(&after.x[..]), before.is_pair());
        let mut marks: [Vec<Mark>; 4] = Default::default();
        for (copy, (y, next)) in before.y.chunks(2).zip(after.y.chunks(2)).enumerate() {
            let (y, next) = (Vector::from(y), Vector::from(next));
            let (once, mut foot) = (x * 2.0 - y, (x * 2.0 - y).array());
            before.sets.project(copy + usize::from(is_pair), &mut foot);
            let twice = Vector::from(&foot[..]) * 2.0 - once;
            let arrow = |name, from, to| Mark::Arrow { name, from, to, faint: !is_pair };
            marks[0].extend([Mark::ring("governing", y), arrow("first-reflection", y, once)]);
            marks[1].extend([arrow("second-reflection", once, twice), Mark::ring("reflected", twice)]);
            marks[2]
                .extend([Mark::Arrow { name: "chord", from: y, to: twice, faint: true }, Mark::ring("average", next)]);
            marks[3].push(Mark::Arrow { name: "shadow", from: next, to: shadow, faint: true });
            if is_pair {
                marks[0].push(Mark::label("y", y));
                marks[2].push(Mark::label("new y", next));
            }
        }
        let share = if self.relaxation == 1.0 {
            "half".into()
        } else {
            format!("{} of the", three_digits(0.5 * self.relaxation))
        };
        let texts = match is_pair {
            true => [
                "$y$ is reflected in set 1: it goes to its nearest point there, the shadow $x$, and as far again."
                    .into(),
                "That point is reflected in set 2.".into(),
                format!("$y$ moves {share} way to its double reflection."),
                "The answer is the new $y$’s shadow: its nearest point in set 1.".into(),
            ],
            false => [
                "Each set has a copy $y_i$ of the point. Each copy is reflected in their mean $x$.".into(),
                "Each is then reflected in its own set.".into(),
                format!("Each copy moves {share} way to its double reflection."),
                "The answer is their shadow: the mean of the new copies.".into(),
            ],
        };
        let names = ["First reflection", "Second reflection", "Average", "Shadow"];
        names.into_iter().zip(texts).zip(marks).map(|((name, text), marks)| Stage::new(name, text, marks)).collect()
    }
}
