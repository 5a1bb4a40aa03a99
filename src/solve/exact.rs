//! The shortest solution, and the one with the least ‖x‖₁, each as a projection onto a polyhedron.

use super::System;
use super::active_set::{ActiveSet, Polyhedron};
use crate::linalg::{Operator, max_abs, norm, scale};
use crate::problem::{Feasibility, Linear, Relation};

/// A point with its steps, or the steps that were spent in vain.
pub(super) type Attempt = (Option<Vec<f64>>, usize);

/// Constraint 2i is row i. Constraint 2i + 1 is its opposite, which only an equation asks for.
impl Polyhedron for Linear {
    fn normal(&self, number: usize) -> Vec<f64> {
        let mut normal = vec![0.0; self.dimension()];
        self.matrix().add_row(number / 2, sign(number), &mut normal);
        normal
    }

    fn bound(&self, number: usize) -> f64 {
        sign(number) * self.rhs(number / 2)
    }

    fn excesses(&self, x: &[f64]) -> Vec<f64> {
        let (products, size) = (self.matrix().times(x), norm(x));
        let of_row = |row: usize| {
            let (distance, rounding) = (self.residual_of(row, products[row]), 1e-13 * (size + self.rhs(row).abs()));
            [distance - rounding, -distance - rounding]
        };
        (0..self.sets()).flat_map(of_row).collect()
    }
}

fn sign(number: usize) -> f64 {
    if number.is_multiple_of(2) { 1.0 } else { -1.0 }
}

pub(super) fn shortest(system: &System) -> Attempt {
    let mut set = ActiveSet::new(system, &*system.rows, system.rows.dimension());
    (set.settle().map(|()| set.point), set.steps)
}

/// The dual of basis pursuit: the greatest ⟨b, y⟩ with |⟨column j, y⟩| ≤ 1, and yᵢ ≤ 0 for an inequality.
///
/// Constraints 2j and 2j + 1 are column j and its opposite, and 2n + i is that on yᵢ.
struct Dual<'a> {
    rows: &'a Linear,
    all: Vec<usize>,
    lengths: Vec<f64>,
}

impl Dual<'_> {
    /// The rounding in a product with `y`.
    fn rounding(y: &[f64]) -> f64 {
        1e-14 * norm(y)
    }
}

impl Polyhedron for Dual<'_> {
    fn normal(&self, number: usize) -> Vec<f64> {
        let Some(length) = self.lengths.get(number / 2) else {
            return self.all.iter().map(|&row| f64::from(u8::from(2 * self.lengths.len() + row == number))).collect();
        };
        let mut normal = self.rows.matrix().column(number / 2);
        scale(sign(number) / length, &mut normal);
        normal
    }

    fn bound(&self, number: usize) -> f64 {
        self.lengths.get(number / 2).map_or(0.0, |length| 1.0 / length)
    }

    fn excesses(&self, y: &[f64]) -> Vec<f64> {
        let (mut products, rounding) = (vec![0.0; self.lengths.len()], Self::rounding(y));
        self.rows.matrix().combine_rows(&self.all, y, &mut products);
        let of_column = |(product, length): (&f64, &f64)| [*product, -product].map(|own| (own - 1.0 - 1e-10) / length);
        let of_row = |&row: &usize| if self.rows.relation(row) == Relation::AtMost { y[row] } else { 0.0 };
        let columns = products.iter().zip(&self.lengths).flat_map(of_column);
        columns.chain(self.all.iter().map(of_row)).map(|excess| excess - rounding).collect()
    }
}

/// Drags the target along b, ever further. Once b is a sum of active normals with no negative multiple,
/// those multiples are x, and y proves that no solution has a smaller ‖x‖₁.
pub(super) fn least_l1(system: &System) -> Attempt {
    /// Each drag is this many times the length of y, which costs y as many digits.
    const DRAG: f64 = 1e3;
    let rows = &*system.rows;
    let dual = Dual { rows, all: (0..rows.sets()).collect(), lengths: rows.matrix().column_lengths(|_| 1.0) };
    let b = Vec::from_iter(dual.all.iter().map(|&row| rows.rhs(row)));
    let (mut set, longest) = (ActiveSet::new(system, &dual, b.len()), max_abs(&dual.lengths));
    let multiples = loop {
        let mut rest = b.clone();
        let mut multiples = set.normals.multiples(set.normals.strip_fully(&mut rest));
        // What is at the level of rounding is taken to be zero.
        let negligible = 1e-14 * norm(&multiples).max(norm(&b));
        multiples.iter_mut().filter(|own| own.abs() <= negligible).for_each(|own| *own = 0.0);
        if norm(&rest) <= negligible {
            if multiples.iter().all(|&own| own >= 0.0) {
                break Some(multiples);
            }
            rest.fill(0.0);
        }
        let far = DRAG * norm(&set.point).max(1.0 / longest) / norm(&rest);
        // Where there is no solution, y runs off until its rounding hides the constraints.
        let has_settled = set.shift(1.0, &multiples, &rest, far).and_then(|_| set.settle()).is_some();
        if !(has_settled && Dual::rounding(&set.point) * longest < 1e-6) {
            break None;
        }
    };
    let x = multiples.map(|multiples| {
        let mut x = vec![0.0; rows.dimension()];
        for (&number, multiple) in
            set.active.iter().zip(multiples).filter(|(number, _)| **number < 2 * rows.dimension())
        {
            x[number / 2] += sign(number) * multiple / dual.lengths[number / 2];
        }
        x
    });
    (x, set.steps)
}
