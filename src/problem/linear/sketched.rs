//! Sketched projections (Example 1c of the SBBP paper): a block J of rows acts as one set, with
//! f_J = ½ dist²(x, {y : A_J y = b_J}). Its gradient is the way from the projection to x, so a unit
//! Euclidean step is block Kaczmarz.

use std::sync::Arc;

use super::{Linear, Relation};
use crate::linalg::{Support, axpy, dot, norm_sq};
use crate::problem::{Cut, Feasibility, Workspace};

/// The most rows that are met at once, which costs their cube. A larger block averages over parts of this size.
pub(crate) const MOST_ROWS: usize = 256;

/// A row is left out if the squared sine of its angle to the earlier ones is below this.
const DEPENDENT: f64 = 1e-10;

pub(crate) struct Sketched(pub Arc<Linear>);

impl Sketched {
    /// Leaves in `work` the rows of `part` that x is projected onto, and their multiples w. The
    /// projection is x − Σ wᵢaᵢ. Returns their count.
    fn multiples(&self, part: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> usize {
        let (rows, size) = (&*self.0, part.len());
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
            let pulling =
                (0..kept).filter(|&index| weights[index] < 0.0 && rows.relation(active[index]) == Relation::AtMost);
            if pulling.map(|index| residuals[index] = 0.0).count() == 0 {
                return kept;
            }
            count = kept;
        }
    }
}

impl Feasibility for Sketched {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn sets(&self) -> usize {
        self.0.sets()
    }

    fn max_lipschitz(&self) -> f64 {
        1.0
    }

    fn mean_lipschitz(&self) -> f64 {
        1.0
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        let (a, share, mut distance_sq) = (self.0.matrix(), 1.0 / block.len().div_ceil(MOST_ROWS) as f64, 0.0);
        work.direction.fill(0.0);
        for part in block.chunks(MOST_ROWS) {
            let count = self.multiples(part, x, support, work);
            let way = &mut work.gradient[..x.len()];
            distance_sq += share * a.combine_rows(&work.rows[..count], &work.weights[..count], way);
            axpy(share, way, &mut work.direction);
        }
        Cut {
            value: 0.5 * distance_sq,
            gradient_sq: distance_sq,
            smooth_gap: distance_sq,
            direction_sq: norm_sq(&work.direction),
        }
    }

    fn deviations(&self, sets: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace, out: &mut [f64]) {
        self.0.deviations(sets, x, support, work, out);
    }

    fn set_norm(&self, index: usize) -> f64 {
        self.0.set_norm(index)
    }
}
