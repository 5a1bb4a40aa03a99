//! Sketched projections (Example 1c of the SBBP paper). A sketch S turns Ax = b into the few equations
//! SᵀAx = Sᵀb, which act as one set, with f = ½‖Ax − b‖²_H for H = S(SᵀAAᵀS)⁺Sᵀ. That is half the squared
//! distance to the set, so a unit Euclidean step projects onto it. If S picks rows, this is block Kaczmarz.

use std::sync::Arc;

use super::{Linear, Relation};
use crate::linalg::{Support, axpy, dot, norm_sq, scale};
use crate::problem::{Cut, Feasibility, Workspace};

/// The most equations in a sketch, which costs their cube.
pub(crate) const MOST_ROWS: usize = 256;

/// The most numbers in a Gaussian sketch, whose rows are dense.
const MOST_ENTRIES: usize = 25_000_000;

/// A row is left out if the squared sine of its angle to the earlier ones is below this.
const DEPENDENT: f64 = 1e-10;

crate::choices! {
    /// How a block's rows are sketched.
    pub enum Sketch {
        Rows("rows", "Rows", "The block is split into sketches of q rows, which are averaged."),
        Gaussian("gaussian", "Gaussian", "One sketch of q random mixtures of the block's equations."),
    }
}

/// A linear problem whose blocks are sketched.
pub(crate) struct Sketched {
    pub rows: Arc<Linear>,
    pub sketch: Sketch,
    /// q, the equations in a sketch.
    pub size: usize,
}

impl Sketched {
    /// Leaves in `work` the mean of the ways from the sketches of `block` to x, and returns their mean square.
    fn by_rows(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> f64 {
        let (a, share, mut distance_sq) = (self.rows.matrix(), 1.0 / block.len().div_ceil(self.size) as f64, 0.0);
        work.direction.fill(0.0);
        for part in block.chunks(self.size) {
            let count = self.multiples(part, x, support, work);
            let way = &mut work.gradient[..x.len()];
            distance_sq += share * a.combine_rows(&work.rows[..count], &work.weights[..count], way);
            axpy(share, way, &mut work.direction);
        }
        distance_sq
    }

    /// The same for one Gaussian sketch. Inequalities survive only a mixture with positive factors, so if the block has
    /// violated ones, they make one more half-space, and the two sets are averaged.
    fn by_mixtures(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> f64 {
        let (rows, length) = (&*self.rows, x.len());
        let is_equation = |row: usize| rows.relation(row) == Relation::Equal;
        let room = self.size.min(length).min(block.len()).min(MOST_ENTRIES / length).max(1);
        let size = room.min(block.iter().filter(|&&row| is_equation(row)).count());
        work.hold(block.len());
        work.gradient.resize(block.len() + room * (length + 1), 0.0);
        let (residuals, lines) = work.gradient.split_at_mut(block.len());
        let (factors, random) = (&mut work.weights[..block.len()], work.random.as_mut().expect("SBBP gives a stream"));
        rows.residuals(block, x, support, residuals);
        work.direction.fill(0.0);

        // A line is a mixture's row and then its residual. Gram and Schmidt make the rows orthonormal.
        let mut kept = 0;
        for _ in 0..size {
            for (factor, &row) in factors.iter_mut().zip(block) {
                *factor = if is_equation(row) { random.normal() } else { 0.0 };
            }
            let (earlier, rest) = lines.split_at_mut(kept * (length + 1));
            let line = &mut rest[..=length];
            let length_sq = rows.matrix().combine_rows(block, factors, &mut line[..length]);
            line[length] = dot(factors, residuals);
            for above in earlier.chunks(length + 1) {
                axpy(-dot(&above[..length], &line[..length]), above, line);
            }
            let left_sq = norm_sq(&line[..length]);
            if left_sq > DEPENDENT * length_sq {
                scale(1.0 / left_sq.sqrt(), line);
                axpy(line[length], &line[..length], &mut work.direction);
                kept += 1;
            }
        }
        let distance_sq = norm_sq(&work.direction);

        for ((factor, &row), &residual) in factors.iter_mut().zip(block).zip(&*residuals) {
            *factor = if is_equation(row) || residual == 0.0 { 0.0 } else { random.normal().abs() };
        }
        let normal = &mut lines[..length];
        let normal_sq = rows.matrix().combine_rows(block, factors, normal);
        if normal_sq <= DEPENDENT * norm_sq(factors) {
            return distance_sq;
        }
        let (share, excess) = (if size > 0 { 0.5 } else { 1.0 }, dot(factors, residuals));
        scale(1.0 - share, &mut work.direction);
        axpy(share * excess / normal_sq, normal, &mut work.direction);
        (1.0 - share) * distance_sq + share * excess * excess / normal_sq
    }

    /// Leaves in `work` the rows of `part` that x is projected onto, and their multiples w. The
    /// projection is x − Σ wᵢaᵢ. Returns their count.
    fn multiples(&self, part: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> usize {
        let (rows, size) = (&*self.rows, part.len());
        work.hold(size);
        work.gradient.clear();
        work.gradient.resize(x.len() + size * (size + 1), 0.0);
        let (row_copy, rest) = work.gradient.split_at_mut(x.len());
        let (residuals, factor) = rest.split_at_mut(size);
        rows.residuals(part, x, support, residuals);
        work.rows[..size].copy_from_slice(part);
        let (active, weights, mut count) = (&mut work.rows, &mut work.weights, size);
        loop {
            // Cholesky's factor of the rows' Gram matrix, a row at a time, with the forward substitution.
            let mut kept = 0;
            for candidate in 0..count {
                let (row, residual) = (active[candidate], residuals[candidate]);
                if residual == 0.0 && rows.relation(row) == Relation::AtMost {
                    continue;
                }
                (active[kept], residuals[kept]) = (row, residual);
                let (earlier, line) = factor.split_at_mut(kept * size);
                rows.matrix().add_row(row, 1.0, row_copy);
                rows.matrix().dot_rows(&active[..=kept], row_copy, None, &mut line[..=kept]);
                rows.matrix().add_row(row, -1.0, row_copy);
                for (index, above) in earlier.chunks(size).enumerate() {
                    line[index] = (line[index] - dot(&above[..index], &line[..index])) / above[index];
                }
                let pivot_sq = line[kept] - norm_sq(&line[..kept]);
                if pivot_sq > DEPENDENT {
                    line[kept] = pivot_sq.sqrt();
                    weights[kept] = (residual - dot(&line[..kept], &weights[..kept])) / line[kept];
                    kept += 1;
                }
            }
            for (index, line) in factor.chunks(size).enumerate().take(kept).rev() {
                weights[index] /= line[index];
                axpy(-weights[index], &line[..index], &mut weights[..index]);
            }
            // An inequality can push but not pull. One that would is taken as met, and the rest are solved again.
            let mut is_settled = true;
            for index in
                (0..kept).filter(|&index| weights[index] < 0.0 && rows.relation(active[index]) == Relation::AtMost)
            {
                (residuals[index], is_settled) = (0.0, false);
            }
            if is_settled {
                return kept;
            }
            count = kept;
        }
    }
}

impl Feasibility for Sketched {
    fn dimension(&self) -> usize {
        self.rows.dimension()
    }

    fn sets(&self) -> usize {
        self.rows.sets()
    }

    fn max_lipschitz(&self) -> f64 {
        1.0
    }

    fn mean_lipschitz(&self) -> f64 {
        1.0
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        let distance_sq = match self.sketch {
            Sketch::Rows => self.by_rows(block, x, support, work),
            Sketch::Gaussian => self.by_mixtures(block, x, support, work),
        };
        Cut {
            value: 0.5 * distance_sq,
            gradient_sq: distance_sq,
            smooth_gap: distance_sq,
            direction_sq: norm_sq(&work.direction),
        }
    }

    fn deviations(&self, sets: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace, out: &mut [f64]) {
        self.rows.deviations(sets, x, support, work, out);
    }

    fn set_norm(&self, index: usize) -> f64 {
        self.rows.set_norm(index)
    }
}
