//! Orthogonal factorisations, by the modified Gram-Schmidt process.
//!
//! They are written here because they must give the same bits everywhere. With pivoting this process
//! stays accurate when the rows' lengths differ widely, in whatever order the rows come (Björck,
//! *Numerical Methods for Least Squares Problems*, 1996).

use super::{axpy, dot, largest_eigenvalue, norm, norm_sq, scale};

/// M = QR, for independent columns that can be added and removed.
#[derive(Default)]
pub(crate) struct Qr {
    /// Q's columns.
    pub basis: Vec<Vec<f64>>,
    /// R's columns, each down to the diagonal.
    triangle: Vec<Vec<f64>>,
}

impl Qr {
    /// Takes out of `vector` its part in M's range, and returns that part's coordinates in Q.
    pub fn strip(&self, vector: &mut [f64]) -> Vec<f64> {
        let take = |unit: &Vec<f64>| {
            let part = dot(unit, vector);
            axpy(-part, unit, vector);
            part
        };
        self.basis.iter().map(take).collect()
    }

    /// [`Qr::strip`], but what is left is at right angles to Q even if it is tiny.
    pub fn strip_fully(&self, vector: &mut [f64]) -> Vec<f64> {
        let before = norm_sq(vector);
        let mut parts = self.strip(vector);
        if norm_sq(vector) < 0.25 * before {
            axpy(1.0, &self.strip(vector), &mut parts);
        }
        parts
    }

    /// Adds the column that has been stripped into `parts` and a nonzero `rest`.
    pub fn push(&mut self, mut parts: Vec<f64>, mut rest: Vec<f64>) {
        let length = norm(&rest);
        scale(1.0 / length, &mut rest);
        parts.push(length);
        self.basis.push(rest);
        self.triangle.push(parts);
    }

    /// Removes column `index`. Rotations clear what then stands below the diagonal.
    pub fn remove(&mut self, index: usize) {
        self.triangle.remove(index);
        for row in index..self.triangle.len() {
            let (diagonal, below) = (self.triangle[row][row], self.triangle[row][row + 1]);
            let length = libm::hypot(diagonal, below);
            let (cosine, sine) = (diagonal / length, below / length);
            let rotated = |a: f64, b: f64| (cosine * a + sine * b, cosine * b - sine * a);
            for column in &mut self.triangle[row..] {
                (column[row], column[row + 1]) = rotated(column[row], column[row + 1]);
            }
            self.triangle[row].pop();
            let (before, after) = self.basis.split_at_mut(row + 1);
            before[row].iter_mut().zip(&mut after[0]).for_each(|(a, b)| (*a, *b) = rotated(*a, *b));
        }
        self.basis.pop();
    }

    /// R⁻¹·`parts`: the multiples of M's columns that add up to Q·`parts`.
    pub fn multiples(&self, mut parts: Vec<f64>) -> Vec<f64> {
        for (index, column) in self.triangle.iter().enumerate().rev() {
            parts[index] /= column[index];
            axpy(-parts[index], &column[..index], &mut parts[..index]);
        }
        parts
    }

    /// R⁻ᵀ·`products`: the coordinates in Q of any x with Mᵀx = `products`.
    fn coordinates(&self, mut products: Vec<f64>) -> Vec<f64> {
        for (index, column) in self.triangle.iter().enumerate() {
            products[index] = (products[index] - dot(&column[..index], &products[..index])) / column[index];
        }
        products
    }

    /// Moves `x` to the nearest point with Mᵀx = `products`.
    pub fn project(&self, products: Vec<f64>, x: &mut [f64]) {
        // In this order it is accurate even where Q has lost its orthogonality (Björck and Paige, 1992).
        for (unit, part) in self.basis.iter().zip(self.coordinates(products)).rev() {
            axpy(part - dot(unit, x), unit, x);
        }
    }

    /// M's largest singular value over its smallest.
    pub fn condition(&self) -> f64 {
        let Some(first) = self.triangle.first().map(|column| column[0]) else { return 1.0 };
        let largest = largest_eigenvalue(self.basis.len(), |x, out| {
            let mut image = vec![0.0; x.len()];
            for (column, x) in self.triangle.iter().zip(x) {
                axpy(x / first, column, &mut image[..column.len()]);
            }
            out.iter_mut().zip(&self.triangle).for_each(|(out, own)| *out = dot(own, &image[..own.len()]) / first);
        });
        let inverse = largest_eigenvalue(self.basis.len(), |x, out| {
            let mut parts = self.coordinates(x.iter().map(|x| x * first).collect());
            scale(first, &mut parts);
            out.copy_from_slice(&self.multiples(parts));
        });
        (largest * inverse).sqrt()
    }
}

/// M = QT for any columns. The one that adds most to the range is taken first, which reveals the rank.
pub(crate) struct Pivoted {
    /// Of the columns that were taken.
    pub taken: Qr,
    /// Their numbers.
    pivots: Vec<usize>,
    /// T's rows.
    pub rows: Vec<Vec<f64>>,
    count: usize,
}

impl Pivoted {
    /// Takes `columns` while one adds more than `negligible`, and shows `report` how many it has.
    pub fn new(columns: Vec<Vec<f64>>, negligible: f64, report: &dyn Fn(usize)) -> Self {
        let (count, most) = (columns.len(), columns.first().map_or(0, Vec::len));
        let mut factors = Self { taken: Qr::default(), pivots: Vec::new(), rows: Vec::new(), count };
        // Each with its number, its squared length, and that when it was last measured.
        let mut left =
            Vec::from_iter(columns.into_iter().enumerate().map(|(number, own)| (number, [norm_sq(&own); 2], own)));
        while factors.rank() < most {
            let longest = (0..left.len()).reduce(|a, b| if left[b].1[0] > left[a].1[0] { b } else { a });
            let Some(place) = longest.filter(|&place| norm(&left[place].2) > negligible.max(1e-140)) else { break };
            let (pivot, _, column) = left.swap_remove(place);
            let mut row = vec![0.0; count];
            row[pivot] = norm(&column);
            factors.taken.push(factors.rows.iter().map(|row| row[pivot]).collect(), column);
            let unit = &factors.taken.basis[factors.rank()];
            for (number, [length_sq, measured], column) in &mut left {
                let part = dot(unit, column);
                if part != 0.0 {
                    axpy(-part, unit, column);
                    (row[*number], *length_sq) = (part, *length_sq - part * part);
                }
                if *length_sq < 1e-8 * *measured {
                    [*length_sq, *measured] = [norm_sq(column); 2];
                }
            }
            factors.rows.push(row);
            factors.pivots.push(pivot);
            report(factors.rank());
        }
        factors
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The x with Tx = `parts` that uses only the columns that were taken.
    pub fn multiples(&self, parts: Vec<f64>) -> Vec<f64> {
        let mut x = vec![0.0; self.count];
        self.pivots.iter().zip(self.taken.multiples(parts)).for_each(|(&pivot, multiple)| x[pivot] = multiple);
        x
    }

    /// A least-squares solution of Mx = `b`.
    pub fn fit(&self, mut b: Vec<f64>) -> Vec<f64> {
        self.multiples(self.taken.strip(&mut b))
    }

    /// The shortest x of this `length` with Mᵀx = `products`.
    pub fn shortest(&self, products: &[f64], length: usize) -> Vec<f64> {
        let mut x = vec![0.0; length];
        self.taken.project(self.pivots.iter().map(|&pivot| products[pivot]).collect(), &mut x);
        x
    }
}
