//! Estimating a condition number from a run of conjugate gradients.
//!
//! Its stepsizes and βs define Lanczos's tridiagonal matrix, whose extreme eigenvalues approach those of AᵀA from inside.

use crate::linalg::Tridiagonal;

/// A lower bound on σ_max/σ_min, from each step's t and the β that followed it.
pub(super) fn estimate(coefficients: &[(f64, f64)]) -> f64 {
    let (mut rows, mut carried, mut coupling_sq) = (Vec::new(), 0.0, 0.0);
    for &(t, beta) in coefficients.iter().take_while(|(t, _)| *t > 0.0) {
        rows.push((1.0 / t + carried, coupling_sq));
        (carried, coupling_sq) = (beta / t, beta / (t * t));
    }
    let (count, lanczos) = (rows.len(), Tridiagonal(rows));
    if count == 0 { 1.0 } else { (lanczos.eigenvalue(count, 12) / lanczos.eigenvalue(1, 12)).sqrt() }
}
