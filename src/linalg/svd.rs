//! The singular value decomposition, by one-sided Jacobi rotations.
//!
//! It is written here because it must give the same bits everywhere, and unlike bidiagonalisation
//! it stays accurate when the vectors' lengths differ widely (Demmel and Veselić, 1992).

use super::{axpy, dot, norm, scale};

/// M = Σ σᵢ·uᵢ·vᵢᵀ, with the largest σ first.
pub(crate) struct Svd {
    pub values: Vec<f64>,
    pub left: Vec<Vec<f64>>,
    pub right: Vec<Vec<f64>>,
    /// The passes over all pairs of columns that it took.
    pub sweeps: usize,
}

/// (`a`, `b`) ← (c·a − s·b, s·a + c·b) for vectors number `a` < `b`.
fn rotate(vectors: &mut [Vec<f64>], [a, b]: [usize; 2], cosine: f64, sine: f64) {
    let (before, after) = vectors.split_at_mut(b);
    for (a, b) in before[a].iter_mut().zip(&mut after[0]) {
        (*a, *b) = (cosine * *a - sine * *b, sine * *a + cosine * *b);
    }
}

impl Svd {
    /// Of the matrix with these `columns`, which are no more than it has rows.
    pub fn of_columns(mut columns: Vec<Vec<f64>>) -> Self {
        const MOST_SWEEPS: usize = 60;
        let count = columns.len();
        let unit = |index: usize| Vec::from_iter((0..count).map(|other| f64::from(u8::from(other == index))));
        let (mut right, mut sweeps, mut has_turned) = (Vec::from_iter((0..count).map(unit)), 0, true);
        let threshold = f64::EPSILON * (columns.first().map_or(0, Vec::len) as f64).sqrt();
        while has_turned && sweeps < MOST_SWEEPS {
            (sweeps, has_turned) = (sweeps + 1, false);
            let mut lengths = Vec::from_iter(columns.iter().map(|column| norm(column)));
            for (a, b) in (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))) {
                let product = dot(&columns[a], &columns[b]);
                if product.abs() > threshold * lengths[a] * lengths[b] && lengths[a].min(lengths[b]) > 1e-140 {
                    let cotangent = (lengths[b] - lengths[a]) * (lengths[b] + lengths[a]) / (2.0 * product);
                    let tangent = 1f64.copysign(cotangent) / (cotangent.abs() + libm::hypot(1.0, cotangent));
                    let cosine = 1.0 / libm::hypot(1.0, tangent);
                    rotate(&mut columns, [a, b], cosine, cosine * tangent);
                    rotate(&mut right, [a, b], cosine, cosine * tangent);
                    (lengths[a], lengths[b], has_turned) = (norm(&columns[a]), norm(&columns[b]), true);
                }
            }
        }
        let mut svd = Self { values: Vec::new(), left: Vec::new(), right: Vec::new(), sweeps };
        let mut triples =
            Vec::from_iter(columns.into_iter().zip(right).map(|(left, right)| (norm(&left), left, right)));
        triples.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (value, mut left, right) in triples.into_iter().filter(|triple| triple.0 > 0.0) {
            scale(1.0 / value, &mut left);
            svd.values.push(value);
            svd.left.push(left);
            svd.right.push(right);
        }
        svd
    }

    /// Of the transposed matrix.
    pub fn transposed(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }

    /// Drops the singular values that are at most `share` of the largest.
    pub fn truncate(&mut self, share: f64) {
        let rank = self.values.iter().take_while(|&&value| value > share * self.values[0]).count();
        self.values.truncate(rank);
        self.left.truncate(rank);
        self.right.truncate(rank);
    }

    /// The shortest least-squares solution of Mx = `b`, which has `unknowns` entries.
    pub fn solve(&self, b: &[f64], unknowns: usize) -> Vec<f64> {
        let mut x = vec![0.0; unknowns];
        for ((left, right), value) in self.left.iter().zip(&self.right).zip(&self.values) {
            axpy(dot(left, b) / value, right, &mut x);
        }
        x
    }
}
