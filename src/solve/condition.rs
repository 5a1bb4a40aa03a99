//! Estimating a condition number from a run of conjugate gradients.
//!
//! Its stepsizes and βs define Lanczos's tridiagonal matrix, whose extreme eigenvalues approach those of AᵀA from inside.

/// A lower bound on σ_max/σ_min, from each step's t and the β that followed it.
pub(super) fn estimate(coefficients: &[(f64, f64)]) -> f64 {
    let (mut rows, mut carried, mut coupling_sq) = (Vec::new(), 0.0, 0.0);
    for &(t, beta) in coefficients.iter().take_while(|(t, _)| *t > 0.0) {
        rows.push((1.0 / t + carried, coupling_sq));
        (carried, coupling_sq) = (beta / t, beta / (t * t));
    }
    // Sturm's count of the eigenvalues below `level`.
    let below = |level: f64| {
        let pivots = rows.iter().scan(1.0, |pivot: &mut f64, &(diagonal, coupling_sq)| {
            *pivot = diagonal - level - coupling_sq / *pivot;
            Some(*pivot)
        });
        pivots.filter(|&pivot| pivot < 0.0).count()
    };
    let top = 4.0 * rows.iter().map(|row| row.0).fold(0.0, f64::max);
    let eigenvalue = |number: usize| {
        let halve = |[low, high]: [f64; 2], _| {
            let middle = (low * high).sqrt();
            if below(top * middle) >= number { [low, middle] } else { [middle, high] }
        };
        (0..12).fold([1e-32, 1.0], halve)[1]
    };
    if rows.is_empty() { 1.0 } else { (eigenvalue(rows.len()) / eigenvalue(1)).sqrt() }
}
