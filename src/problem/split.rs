use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::preimage::AllRows;
use super::{Cut, Feasibility, Preimage, Workspace};
use crate::linalg::{Matrix, Operator, Support, axpy, largest_eigenvalue, norm_sq};
use crate::set::{Ball, Product};

/// Split feasibility: Aᵢx must lie in a ball about bᵢ, for consecutive groups of rows.
/// Here fᵢ = ½‖cᵢ‖² with cᵢ = Aᵢx − P(Aᵢx), and Lᵢ = ‖Aᵢ‖₂².
#[derive(Debug)]
pub struct Split {
    a: Matrix,
    centres: Vec<f64>,
    ball: Ball,
    rows_per_set: usize,
    /// 0, 1, 2, …, so that a set's rows can be lent as a slice.
    row_numbers: Vec<usize>,
    lipschitz: Vec<f64>,
    max_lipschitz: f64,
    spectral_norm_sq: OnceLock<f64>,
}

impl Split {
    /// Groups the rows `rows_per_set` at a time; the last set may be short. Rows are not scaled.
    pub fn new(a: Matrix, centres: Vec<f64>, rows_per_set: usize, ball: Ball) -> Self {
        assert!(centres.len() == a.rows() && rows_per_set > 0);
        let row_numbers: Vec<usize> = (0..a.rows()).collect();
        let mut combined = vec![0.0; a.cols()];
        let spectral_norm_sq = |rows: &[usize]| {
            largest_eigenvalue(rows.len(), |y, out| {
                a.combine_rows(rows, y, &mut combined);
                a.dot_rows(rows, &combined, None, out);
            })
        };
        let lipschitz: Vec<f64> = row_numbers.chunks(rows_per_set).map(spectral_norm_sq).collect();
        let max_lipschitz = lipschitz.iter().copied().fold(0.0, f64::max);
        Self {
            a,
            centres,
            ball,
            rows_per_set,
            row_numbers,
            lipschitz,
            max_lipschitz,
            spectral_norm_sq: OnceLock::new(),
        }
    }

    /// A.
    pub fn matrix(&self) -> &Matrix {
        &self.a
    }

    /// The balls' centres, one entry for each row.
    pub fn centres(&self) -> &[f64] {
        &self.centres
    }

    /// The ball that each set puts about its centre.
    pub fn ball(&self) -> Ball {
        self.ball
    }

    /// The rows of set `index`.
    pub fn rows_of(&self, index: usize) -> Range<usize> {
        index * self.rows_per_set..((index + 1) * self.rows_per_set).min(self.centres.len())
    }

    /// cᵢ for set `index`, in the start of `buffer`.
    pub fn excess<'a>(&self, index: usize, x: &[f64], support: Option<&Support>, buffer: &'a mut [f64]) -> &'a [f64] {
        let rows = self.rows_of(index);
        let excess = &mut buffer[..rows.len()];
        self.a.dot_rows(&self.row_numbers[rows.clone()], x, support, excess);
        axpy(-1.0, &self.centres[rows], excess);
        self.ball.keep_excess(excess);
        excess
    }
}

impl Feasibility for Split {
    fn dimension(&self) -> usize {
        self.a.cols()
    }

    fn sets(&self) -> usize {
        self.lipschitz.len()
    }

    fn max_lipschitz(&self) -> f64 {
        self.max_lipschitz
    }

    fn mean_lipschitz(&self) -> f64 {
        self.spectral_norm_sq.get_or_init(|| self.a.spectral_norm_sq()) / self.sets() as f64
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        work.hold(self.rows_of(0).len());
        work.gradient.resize(x.len(), 0.0);
        work.direction.fill(0.0);
        let share = 1.0 / block.len() as f64;
        let mut cut = Cut::default();
        for &set in block {
            let excess = self.excess(set, x, support, &mut work.weights);
            let excess_sq = norm_sq(excess);
            cut.value += 0.5 * share * excess_sq;
            if excess_sq > 0.0 && self.lipschitz[set] > 0.0 {
                let gradient_sq = self.a.combine_rows(&self.row_numbers[self.rows_of(set)], excess, &mut work.gradient);
                axpy(share, &work.gradient, &mut work.direction);
                cut.gradient_sq += share * gradient_sq;
                cut.smooth_gap += share * gradient_sq / self.lipschitz[set];
            }
        }
        Cut { direction_sq: norm_sq(&work.direction), ..cut }
    }

    fn value(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> f64 {
        work.hold(self.rows_of(0).len());
        let squares: f64 = block.iter().map(|&set| norm_sq(self.excess(set, x, support, &mut work.weights))).sum();
        0.5 * squares / block.len() as f64
    }

    fn set_norm(&self, index: usize) -> f64 {
        self.lipschitz[index].sqrt()
    }

    fn as_preimage(self: Arc<Self>) -> Option<Preimage> {
        let target = Box::new(Product { sets: vec![self.ball; self.sets()], width: self.rows_per_set });
        let a = AllRows::new(self.clone(), Self::matrix, Vec::new());
        Some(Preimage { a, b: self.centres.clone(), target, problem: self })
    }

    /// A set's gradient is Aᵢᵀcᵢ, so only cᵢ is stored.
    fn stored_per_set(&self) -> usize {
        self.rows_of(0).len()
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
        work.hold(self.rows_of(0).len());
        change.fill(0.0);
        let share = 1.0 / block.len() as f64;
        for &set in block {
            for (row, &new) in self.rows_of(set).zip(self.excess(set, x, support, &mut work.weights)) {
                self.a.add_row(row, share * (new - std::mem::replace(&mut stored[row], new)), change);
            }
        }
    }
}
