//! Eigenvalues of a symmetric tridiagonal matrix and, through them, all the singular values of a matrix.

use super::{Matrix, Operator, axpy, dot, norm, scale};

/// Positive semidefinite. Each row is its diagonal entry, and the square of its coupling to the row above.
pub(crate) struct Tridiagonal(pub Vec<(f64, f64)>);

impl Tridiagonal {
    /// The `number`-th smallest, from 1. Each of the `halvings` halves the error in its logarithm, which is at first 74.
    pub fn eigenvalue(&self, number: usize, halvings: usize) -> f64 {
        // Sturm's count of the eigenvalues below `level`.
        let below = |level: f64| {
            let pivots = self.0.iter().scan(1.0, |pivot: &mut f64, &(diagonal, coupling_sq)| {
                *pivot = diagonal - level - coupling_sq / *pivot;
                Some(*pivot)
            });
            pivots.filter(|&pivot| pivot < 0.0).count()
        };
        let top = 4.0 * self.0.iter().map(|row| row.0).fold(0.0, f64::max);
        let halve = |[low, high]: [f64; 2], _| {
            let middle = (low * high).sqrt();
            if below(top * middle) >= number { [low, middle] } else { [middle, high] }
        };
        top * (0..halvings).fold([1e-32, 1.0], halve)[1]
    }

    /// One with the eigenvalues of the symmetric matrix that has these `rows`, by Householder's reflections.
    #[cfg_attr(not(feature = "chapters"), allow(dead_code))]
    fn similar_to(mut rows: Vec<Vec<f64>>) -> Self {
        let (mut found, mut coupling) = (Vec::new(), 0.0);
        while let Some(mut mirror) = rows.pop() {
            let size = rows.len();
            found.push((mirror[size], coupling * coupling));
            mirror.truncate(size);
            coupling = norm(&mirror);
            if coupling > 1e-140 {
                mirror[size - 1] += coupling.copysign(mirror[size - 1]);
                scale(1.0 / norm(&mirror), &mut mirror);
                let mut image = Vec::from_iter(rows.iter().map(|row| dot(&row[..size], &mirror)));
                axpy(-dot(&image, &mirror), &mirror, &mut image);
                for (index, row) in rows.iter_mut().enumerate() {
                    axpy(-2.0 * mirror[index], &image, &mut row[..size]);
                    axpy(-2.0 * image[index], &mirror, &mut row[..size]);
                }
            }
        }
        Self(found)
    }
}

/// The singular values of `a` with its rows times `lengths`, the largest first, unless they would take over a second.
///
/// They come from the squares, so one below 10⁻⁷ of the largest cannot be told from zero, and is given as that.
#[cfg_attr(not(feature = "chapters"), allow(dead_code))]
pub(crate) fn singular_values(a: &Matrix, lengths: impl Fn(usize) -> f64) -> Option<Vec<f64>> {
    let side = a.rows().min(a.cols());
    (side <= 600 && a.entries() as f64 * side as f64 <= 1e9).then_some(())?;
    let mut gram = vec![vec![0.0; side]; side];
    if side == a.cols() {
        a.for_each_entry(|row, column, value| a.add_row(row, value * lengths(row).powi(2), &mut gram[column]));
    } else {
        let all = Vec::from_iter(0..side);
        for (row, products) in gram.iter_mut().enumerate() {
            let mut own = vec![0.0; a.cols()];
            a.add_row(row, lengths(row), &mut own);
            a.dot_rows(&all, &own, None, products);
            products.iter_mut().enumerate().for_each(|(other, product)| *product *= lengths(other));
        }
    }
    let tridiagonal = Tridiagonal::similar_to(gram);
    let mut values = Vec::from_iter((1..=side).rev().map(|number| tridiagonal.eigenvalue(number, 20).sqrt()));
    let floor = 1e-7 * values[0];
    values.iter_mut().filter(|value| **value < floor).for_each(|value| *value = 0.0);
    Some(values)
}
