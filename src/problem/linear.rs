pub(crate) mod sketched;
mod unscaled;

use std::sync::{Arc, OnceLock};

use self::unscaled::Unscaled;
use super::preimage::AllRows;
use super::{Cut, Feasibility, Preimage, Projections, Workspace};
use crate::linalg::{Matrix, Operator, Sliced, Support, max_abs, norm, scale};
use crate::set::ConvexSet;

/// What a row asks of x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// a·x = b.
    Equal,
    /// a·x ≤ b.
    AtMost,
}

/// Linear equalities and inequalities, with fᵢ = ½rᵢ² for the distance rᵢ to row i's set.
#[derive(Debug)]
pub struct Linear {
    a: Matrix,
    /// Each row's b, and ½ for an inequality or 0 for an equality, side by side for the cache.
    bounds: Vec<[f64; 2]>,
    row_norms: Vec<f64>,
    impossible_rows: Vec<usize>,
    spectral_norm_sq: OnceLock<f64>,
}

impl Linear {
    /// Scales each row of `a` and `b` to unit length. A zero row says nothing about x and is left out
    /// of F; [`Linear::impossible_rows`] lists those that can never hold.
    pub fn new(mut a: Matrix, b: &[f64], relations: &[Relation]) -> Self {
        assert!(b.len() == a.rows() && relations.len() == a.rows());
        let (mut bounds, mut row_norms, mut impossible_rows) =
            (Vec::with_capacity(b.len()), Vec::with_capacity(b.len()), Vec::new());
        for (index, (&b, &relation)) in b.iter().zip(relations).enumerate() {
            let length = normalise(a.row_mut(index));
            if length == 0.0 && (b < 0.0 || (b > 0.0 && relation == Relation::Equal)) {
                impossible_rows.push(index);
            }
            let one_sided = if relation == Relation::Equal { 0.0 } else { 0.5 };
            bounds.push([if length > 0.0 { b / length } else { 0.0 }, one_sided]);
            row_norms.push(length);
        }
        Self { a, bounds, row_norms, impossible_rows, spectral_norm_sq: OnceLock::new() }
    }

    /// [`Linear::new`], or the first row of `a` with an entry that is not finite, and that entry.
    pub(crate) fn finite(a: Matrix, b: &[f64], relations: &[Relation]) -> Result<Self, (usize, f64)> {
        let mut rows = Self::new(a, b, relations);
        for row in (0..b.len()).filter(|&row| !rows.row_norms[row].is_finite()) {
            if let Some(&value) = rows.a.row_mut(row).iter().find(|value| !value.is_finite()) {
                return Err((row, value));
            }
        }
        Ok(rows)
    }

    /// The system that `truth` solves, with b moved down by `offsets` (in distances from each row's
    /// plane; empty for none). Computing b from the scaled rows leaves no rounding from the scaling.
    pub fn planted(a: Matrix, truth: &[f64], relations: &[Relation], offsets: &[f64]) -> Self {
        assert!(truth.len() == a.cols() && [0, a.rows()].contains(&offsets.len()), "the vectors do not fit the matrix");
        let zeros = vec![0.0; a.rows()];
        let mut problem = Self::new(a, &zeros, relations);
        for (index, bound) in problem.bounds.iter_mut().enumerate() {
            bound[0] = problem.a.dot_row(index, truth) - offsets.get(index).unwrap_or(&0.0);
        }
        problem
    }

    /// Moves row `index`'s plane by `distance` along its normal.
    pub fn shift(&mut self, index: usize, distance: f64) {
        self.bounds[index][0] += distance;
    }

    /// Takes the rows to have been given at these `lengths`. Their sets stay the same.
    #[cfg(feature = "chapters")]
    pub(crate) fn set_lengths(&mut self, lengths: impl Iterator<Item = f64>) {
        self.row_norms.iter_mut().zip(lengths).filter(|(own, _)| **own > 0.0).for_each(|(own, length)| *own = length);
    }

    /// A, with unit rows.
    pub fn matrix(&self) -> &Matrix {
        &self.a
    }

    /// Row `index`'s scaled right-hand side.
    pub fn rhs(&self, index: usize) -> f64 {
        self.bounds[index][0]
    }

    /// Row `index`'s relation.
    pub fn relation(&self, index: usize) -> Relation {
        if self.bounds[index][1] > 0.0 { Relation::AtMost } else { Relation::Equal }
    }

    /// The rows' lengths before scaling.
    pub fn row_norms(&self) -> &[f64] {
        &self.row_norms
    }

    /// The zero rows that no x satisfies.
    pub fn impossible_rows(&self) -> &[usize] {
        &self.impossible_rows
    }

    /// The signed distances rᵢ from `x` to the listed rows' sets.
    #[inline]
    pub fn residuals(&self, rows: &[usize], x: &[f64], support: Option<&Support>, out: &mut [f64]) {
        self.a.dot_rows(rows, x, support, out);
        for (&row, out) in rows.iter().zip(out) {
            *out = self.residual_of(row, *out);
        }
    }

    /// Row `index`'s rᵢ at a point whose product with the row is `product`.
    #[inline(always)]
    pub fn residual_of(&self, index: usize, product: f64) -> f64 {
        let [b, one_sided] = self.bounds[index];
        violation(product - b, one_sided)
    }

    pub(crate) fn copied(&self) -> Self {
        let (bounds, row_norms, impossible_rows) =
            (self.bounds.clone(), self.row_norms.clone(), self.impossible_rows.clone());
        Self { a: self.a.clone(), bounds, row_norms, impossible_rows, spectral_norm_sq: OnceLock::new() }
    }

    /// The same system in other unknowns: each xⱼ times its entry of `lengths`, unless that is zero.
    pub(crate) fn with_columns_over(&self, lengths: &[f64]) -> Self {
        let (mut a, mut place) = (self.a.clone(), (0, 0));
        self.a.for_each_entry(|row, column, value| {
            place = (row, if place.0 == row { place.1 + 1 } else { 1 });
            a.row_mut(row)[place.1 - 1] =
                if value == 0.0 { 0.0 } else { value * self.row_norms[row] / lengths[column] };
        });
        let b = Vec::from_iter((0..self.sets()).map(|row| self.rhs(row) * self.row_norms[row]));
        Self::new(a, &b, &Vec::from_iter((0..self.sets()).map(|row| self.relation(row))))
    }

    /// These rows as `problem` has them: at these `lengths`, or at unit length if there are none.
    fn preimage(self: Arc<Self>, problem: Arc<dyn Feasibility>, lengths: Vec<f64>) -> Preimage {
        let b = (0..self.sets()).map(|row| self.rhs(row) * lengths.get(row).unwrap_or(&1.0)).collect();
        let target = Box::new(Cone(self.bounds.iter().map(|bound| bound[1]).collect()));
        let sliced = match &self.a {
            Matrix::Sparse(a) => Sliced::new(a, |row| lengths.get(row).copied().unwrap_or(1.0)),
            Matrix::Dense(_) => None,
        };
        match sliced {
            Some(a) => Preimage { problem, a: Box::new(a), b, target },
            None => Preimage { problem, a: AllRows::new(self, Self::matrix, lengths), b, target },
        }
    }

    /// Finishes [`Feasibility::refresh`]. A row's gradient is a multiple of the row, so only
    /// that multiple is stored; `multiples` has the block's new ones.
    fn store(&self, block: &[usize], multiples: &mut [f64], stored: &mut [f64], change: &mut [f64]) {
        let share = 1.0 / block.len() as f64;
        for (&row, new) in block.iter().zip(&mut *multiples) {
            *new = share * (*new - std::mem::replace(&mut stored[row], *new));
        }
        self.a.combine_rows(block, multiples, change);
    }
}

/// The `residual` of an equality, or exactly max(r, 0) where `one_sided` is ½. A comparison would
/// become a branch in the browser, and be mispredicted half the time.
#[inline(always)]
fn violation(residual: f64, one_sided: f64) -> f64 {
    residual - one_sided * (residual - residual.abs())
}

/// The residuals that the rows allow: 0 for an equality, and anything up to 0 for an inequality.
struct Cone(Vec<f64>);

impl ConvexSet for Cone {
    fn keep_excess(&self, x: &mut [f64]) {
        x.iter_mut().zip(&self.0).for_each(|(residual, &one_sided)| *residual = violation(*residual, one_sided));
    }
}

impl Projections for Linear {
    fn project(&self, set: usize, x: &mut [f64]) {
        self.a.add_row(set, -self.residual_of(set, self.a.dot_row(set, x)), x);
    }
}

/// Scales `row` to unit length and returns its old length, without overflow or underflow. One that is not finite is left as it is.
fn normalise(row: &mut [f64]) -> f64 {
    let (mut unit, mut length) = (1.0, norm(row));
    if !(1e-100..1e100).contains(&length) {
        if row.iter().any(|value| !value.is_finite()) {
            return f64::NAN;
        }
        unit = max_abs(row);
        if unit == 0.0 {
            return 0.0;
        }
        row.iter_mut().for_each(|value| *value /= unit);
        length = norm(row);
    }
    scale(1.0 / length, row);
    unit * length
}

impl Feasibility for Linear {
    fn dimension(&self) -> usize {
        self.a.cols()
    }

    fn sets(&self) -> usize {
        self.bounds.len()
    }

    fn max_lipschitz(&self) -> f64 {
        1.0
    }

    fn mean_lipschitz(&self) -> f64 {
        self.spectral_norm_sq.get_or_init(|| self.a.spectral_norm_sq()) / self.sets() as f64
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        work.hold(block.len());
        let (rows, weights) = (&mut work.rows[..block.len()], &mut work.weights[..block.len()]);
        self.a.dot_rows(block, x, support, weights);
        let share = 1.0 / block.len() as f64;
        let (mut violated, mut squares) = (0, 0.0);
        // Keeps the violated rows without a branch, which would be mispredicted half the time.
        for (slot, &row) in block.iter().enumerate() {
            let residual = self.residual_of(row, weights[slot]);
            squares += residual * residual;
            (rows[violated], weights[violated]) = (row, share * residual);
            violated += usize::from(residual != 0.0);
        }
        let direction_sq = work.combine(&self.a, violated);
        let mean = share * squares;
        Cut { value: 0.5 * mean, gradient_sq: mean, smooth_gap: mean, direction_sq }
    }

    fn value(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> f64 {
        work.hold(block.len());
        let residuals = &mut work.weights[..block.len()];
        self.residuals(block, x, support, residuals);
        0.5 * crate::linalg::norm_sq(residuals) / block.len() as f64
    }

    fn deviations(&self, sets: &[usize], x: &[f64], support: Option<&Support>, _: &mut Workspace, out: &mut [f64]) {
        self.residuals(sets, x, support, out);
        out.iter_mut().for_each(|residual| *residual = 0.5 * (*residual * *residual));
    }

    fn set_norm(&self, index: usize) -> f64 {
        self.row_norms[index]
    }

    fn rows(self: Arc<Self>) -> Option<Arc<Linear>> {
        Some(self)
    }

    fn as_preimage(self: Arc<Self>) -> Option<Preimage> {
        Some(self.clone().preimage(self, Vec::new()))
    }

    fn as_projections(self: Arc<Self>) -> Option<Arc<dyn Projections>> {
        Some(self)
    }

    fn unscaled(self: Arc<Self>) -> Option<Arc<dyn Feasibility>> {
        Some(Arc::new(Unscaled::new(self)))
    }

    fn stored_per_set(&self) -> usize {
        1
    }

    fn refresh(
        &self,
        block: &[usize],
        x: &[f64],
        support: Option<&Support>,
        work: &mut Workspace,
        stored: &mut [f64],
        change: &mut [f64],
    ) {
        work.hold(block.len());
        let residuals = &mut work.weights[..block.len()];
        self.residuals(block, x, support, residuals);
        self.store(block, residuals, stored, change);
    }
}
