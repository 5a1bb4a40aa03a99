//! Randomized extended Kaczmarz. Each step draws a column j and a row i, by their squared lengths:
//!
//! ```text
//! w ← w − ⟨a₍ⱼ₎, w⟩/‖a₍ⱼ₎‖² · a₍ⱼ₎        x ← the projection of x onto ⟨aᵢ, x⟩ = bᵢ − wᵢ
//! ```
//!
//! w starts at b and tends to the part of it that A cannot reach, so x tends to the shortest
//! least-squares solution. The column steps are coordinate descent on F, and in that form they
//! serve inequalities too. It keeps a second copy of A, by columns.
//!
//! Zouzias and Freris, *Randomized extended Kaczmarz for solving least squares*, 2013.

use std::sync::Arc;

use super::{Algorithm, Description, Outline, Scaling, Setup, Solver, Start};
use crate::linalg::{Sparse, max_abs, norm_sq};
use crate::problem::{Feasibility, Linear};
use crate::random::Random;
use crate::settings::Choice;

/// What does not change during a run.
struct Tables {
    rows: Arc<Linear>,
    /// Each row's length, relative to the longest, and the columns of the matrix with those rows.
    lengths: Vec<f64>,
    columns: Sparse,
    /// The running sums of the rows' and of the columns' squared lengths.
    row_sums: Vec<f64>,
    column_sums: Vec<f64>,
}

/// The state of extended Kaczmarz.
#[derive(Clone)]
pub struct ExtendedKaczmarz {
    tables: Arc<Tables>,
    x: Vec<f64>,
    /// The unit rows' products with the point that the column steps move. −w is their violation.
    reached: Vec<f64>,
    random: Random,
}

fn running_sums(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    weights.scan(0.0, |sum, weight| Some(*sum + weight).inspect(|&new| *sum = new)).collect()
}

/// An index, drawn in proportion to the weights that have these running `sums`; `None` if all are zero.
fn draw(sums: &[f64], random: &mut Random) -> Option<usize> {
    let level = random.uniform(0.0, 1.0) * sums.last()?;
    Some(sums.partition_point(|&sum| sum <= level)).filter(|&index| index < sums.len())
}

impl Solver for ExtendedKaczmarz {
    fn step(&mut self) {
        let Tables { rows, lengths, columns, row_sums, column_sums } = &*self.tables;
        let Some((column, row)) = draw(column_sums, &mut self.random).zip(draw(row_sums, &mut self.random)) else {
            return;
        };
        let (places, values) = columns.row(column);
        let entries = || places.iter().map(|&row| row as usize).zip(values);
        let slope: f64 =
            entries().map(|(row, value)| value * lengths[row] * rows.residual_of(row, self.reached[row])).sum();
        let shift = slope / norm_sq(values);
        entries().for_each(|(row, value)| self.reached[row] -= shift * value / lengths[row]);

        let unreachable = rows.residual_of(row, self.reached[row]);
        let distance = rows.residual_of(row, rows.matrix().dot_row(row, &self.x) - unreachable);
        rows.matrix().add_row(row, -distance, &mut self.x);
    }

    fn x(&self) -> &[f64] {
        &self.x
    }

    /// A row, and a column, which holds as many entries as m/n rows.
    fn sets_per_step(&self) -> Option<usize> {
        Some((1 + self.reached.len().div_ceil(self.x.len())).min(self.reached.len()))
    }

    fn footprint(&self) -> usize {
        24 * self.x.len() + 16 * self.reached.len()
    }
}

crate::settings! {
    /// The settings of extended Kaczmarz. Start from [`Table::defaults`](crate::settings::Table::defaults).
    #[non_exhaustive]
    pub struct ExtendedKaczmarzSettings {
        /// Whether a linear system's rows count equally, or by their squared lengths as in ‖Ax − b‖².
        scaling: Scaling = Scaling::param().primary();
    }
}

impl Algorithm for ExtendedKaczmarzSettings {
    const NAME: Choice = Choice { name: "extended_kaczmarz", label: "Extended Kaczmarz" };
    const HINT: &'static str = "One row and one column in each step. It converges to the least-squares solution.";

    type Needs = Linear;
    type Solver = ExtendedKaczmarz;

    fn start(&self, rows: Arc<Linear>, Start { point, random, .. }: Start) -> ExtendedKaczmarz {
        let longest = max_abs(rows.row_norms()).max(f64::MIN_POSITIVE);
        let length = |&given: &f64| {
            if self.scaling == Scaling::Given { given / longest } else { f64::from(u8::from(given > 0.0)) }
        };
        let lengths: Vec<f64> = rows.row_norms().iter().map(length).collect();
        let columns = rows.matrix().columns(&lengths);
        let x = point.unwrap_or_else(|| vec![0.0; rows.dimension()]);
        let reached = (0..rows.sets()).map(|row| rows.matrix().dot_row(row, &x)).collect();
        let row_sums = running_sums(lengths.iter().map(|length| length * length));
        let column_sums = running_sums((0..x.len()).map(|column| norm_sq(columns.row(column).1)));
        ExtendedKaczmarz {
            tables: Arc::new(Tables { rows, lengths, columns, row_sums, column_sums }),
            x,
            reached,
            random,
        }
    }

    fn setup(&self) -> Setup {
        Setup { scaling: self.scaling, ..Setup::default() }
    }

    fn step_cost(&self, problem: &Outline) -> f64 {
        problem.entries * (4.0 / problem.sets as f64 + 8.0 / problem.dimension as f64)
    }

    fn describe(&self, _problem: &Outline, _curves: &[Self]) -> Description {
        let rule = [
            r"w_0 = b",
            r"w_{k+1} = w_k - \frac{\langle A_j,\,w_k\rangle}{\|A_j\|^2}\,A_j",
            r"x_{k+1} = x_k - \frac{\langle a_i,\,x_k\rangle - b_i + w_{k+1,i}}{\|a_i\|^2}\,a_i",
        ];
        Description {
            label: Self::NAME.label.into(),
            classical: None,
            rule: rule.map(str::to_owned).into(),
            why: "Column steps find the part w of b that no x can reach, so the row steps work on a system that has a solution.",
            caveats: Vec::new(),
            extension: true,
        }
    }
}
