//! Signals that are proved to be the solution for their own exact data.
//!
//! x̂ minimises ψ subject to Ax = Ax̂ exactly when a *certificate* exists: a z in the range of Aᵀ
//! that shrinks to x̂. So z is x̂ + λ·sign(x̂) where x̂ is not zero, and lies within ±λ elsewhere. The
//! search goes to and fro between those two sets, as Lorenz's L1TestPack does for the ℓ1 norm.

use crate::linalg::{Dense, Qr, axpy, dot, max_abs, norm, norm_sq, shrink};
use crate::random::Random;
use crate::{Error, Result};

/// The search aims for this share of ±λ, so that it gets inside ±λ in finitely many steps.
const AIM: f64 = 0.99;
const MOST_STEPS: usize = 1000;
const MOST_DRAWS: usize = 20;
/// The factorisation of A cannot be interrupted, so its operations are bounded.
const MOST_WORK: f64 = 2e10;

/// The operations in factoring a matrix of this size. One that is not wide recovers every signal, and needs none.
pub(super) fn work(rows: usize, cols: usize) -> f64 {
    if rows < cols { 2.0 * rows as f64 * rows as f64 * cols as f64 } else { 0.0 }
}

/// Refuses a matrix that would take too long to factor.
pub(super) fn check_size(rows: usize, cols: usize) -> Result<()> {
    if work(rows, cols) <= MOST_WORK {
        return Ok(());
    }
    let most = (0.5 * MOST_WORK / cols as f64).sqrt().floor();
    Err(Error::at("problem.rows", format!("must be at most {most} for a recoverable signal of {cols} entries")))
}

/// The first signal with a certificate for the Gaussian matrix `a`: `first`, or else one from `draw`.
pub(super) fn signal(
    a: &Dense,
    first: Vec<f64>,
    mut draw: impl FnMut(&mut Random) -> Vec<f64>,
    lambda: impl Fn(&[f64]) -> f64,
    random: &mut Random,
) -> Result<Vec<f64>> {
    if a.rows() >= a.cols() {
        return Ok(first);
    }
    let range = factored((0..a.rows()).map(|row| a.row(row).to_vec()));
    let candidates = std::iter::once(first).chain(std::iter::repeat_with(|| draw(random)));
    candidates.take(MOST_DRAWS).find(|x| has_certificate(&range, x, lambda(x))).ok_or_else(|| {
        let advice = "take fewer nonzeros, more rows or a larger λ";
        Error::at("recoverable", format!("none of {MOST_DRAWS} signals could be proved recoverable; {advice}"))
    })
}

/// The factors of independent `columns`.
fn factored(columns: impl Iterator<Item = Vec<f64>>) -> Qr {
    let mut factors = Qr::default();
    for mut column in columns {
        let parts = factors.strip_fully(&mut column);
        factors.push(parts, column);
    }
    factors
}

/// Whether a certificate for `x` is found. `range` holds an orthonormal basis of the range of Aᵀ, and
/// z is kept as its coordinates in that basis.
fn has_certificate(range: &Qr, x: &[f64], lambda: f64) -> bool {
    let support = Vec::from_iter((0..x.len()).filter(|&entry| x[entry] != 0.0));
    if support.len() > range.basis.len() {
        return false;
    }
    let fixed = factored(support.iter().map(|&entry| range.basis.iter().map(|unit| unit[entry]).collect()));
    let wanted = Vec::from_iter(support.iter().map(|&entry| x[entry] + lambda * x[entry].signum()));
    // No certificate is longer than the one with ±λ in every free entry.
    let longest_sq = norm_sq(&wanted) + (x.len() - support.len()) as f64 * lambda * lambda;
    let mut coordinates = vec![0.0; range.basis.len()];
    fixed.project(wanted, &mut coordinates);
    // A bound on the squared distance to any z that meets the aim. Each step takes its own squared length off that.
    let mut room = longest_sq - norm_sq(&coordinates);
    for _ in 0..MOST_STEPS {
        let mut free = vec![0.0; x.len()];
        range.basis.iter().zip(&coordinates).for_each(|(unit, &part)| axpy(part, unit, &mut free));
        support.iter().for_each(|&entry| free[entry] = 0.0);
        if max_abs(&free) <= lambda {
            return true;
        }
        // The excess cuts off a half-space that holds the box. The step projects onto it, and keeps the fixed entries.
        let excess = Vec::from_iter(free.iter().map(|&z| shrink(z, AIM * lambda)));
        let mut direction = Vec::from_iter(range.basis.iter().map(|unit| dot(unit, &excess)));
        fixed.strip_fully(&mut direction);
        let length = norm_sq(&excess) / norm(&direction);
        room -= length * length;
        if room < 0.0 {
            return false;
        }
        axpy(-length / norm(&direction), &direction, &mut coordinates);
    }
    false
}
