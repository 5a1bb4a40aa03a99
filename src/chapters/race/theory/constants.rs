//! What the bounds need to know of an instance. It is computed where the instance lives, and
//! travels to the plots among the scene's facts.

use serde_json::{Map, Value, json};

use super::may_have_bound;
use crate::lab::Scenario;
use crate::linalg::{Matrix, Operator, axpy, dot, largest_eigenvalue, norm_sq};
use crate::problem::{Feasibility, Linear, Relation};

/// σ_min costs about (m + n)n²/2 multiplications, during which a worker cannot be stopped.
const MAX_WORK: f64 = 2e9;
/// Forming AᵀA squares the condition number, so a smaller ratio of its eigenvalues is mostly rounding.
const SINGULAR: f64 = 1e-11;

/// The fact `theory`, when a bound is asked for: the constants, or the reason why there are none.
pub(in crate::chapters::race) fn constants(
    problem: &Linear,
    truth: Option<&[f64]>,
    scenario: &Scenario,
) -> Map<String, Value> {
    let mut facts = Map::new();
    if scenario.shown().bound && may_have_bound(scenario) {
        facts.insert("theory".into(), compute(problem, truth).unwrap_or_else(Value::from));
    }
    facts
}

fn compute(problem: &Linear, truth: Option<&[f64]>) -> Result<Value, &'static str> {
    const RANK: &str = "The columns of A are dependent, or nearly so, and the solution is not unique.";
    let (a, rows) = (problem.matrix(), problem.sets());
    let (m, n) = (rows as f64, a.cols() as f64);
    if (0..rows).any(|row| problem.relation(row) != Relation::Equal) {
        return Err(super::bound::HOFFMAN);
    }
    let truth = truth.ok_or("The bounds are on the distance to the true x, which has not been given.")?;
    if m < n {
        return Err(RANK);
    } else if (m + n) * n * n > MAX_WORK {
        return Err("A is too large for its least singular value to be computed here.");
    }
    let greatest = problem.mean_lipschitz();
    let least = least_eigenvalue(a).map(|value| value / m).filter(|&least| least > SINGULAR * greatest).ok_or(RANK)?;
    let misfits: Vec<f64> = (0..rows).map(|row| a.dot_row(row, truth) - problem.rhs(row)).collect();
    let sizes = truth.iter().map(|entry| entry.abs());
    Ok(json!({
        "rows": m,
        "least": least,
        "greatest": greatest,
        "noise": norm_sq(&misfits) / m,
        "size": norm_sq(truth),
        "sum": sizes.clone().sum::<f64>(),
        "smallest": sizes.filter(|&size| size > 0.0).fold(f64::MAX, f64::min),
    }))
}

/// σ²_min(A), as the reciprocal of the top eigenvalue of (AᵀA)⁻¹; `None` if AᵀA is singular.
///
/// Lanczos on a shifted AᵀA would need no factorisation, but where it stopped short it would
/// overstate σ_min, and the line drawn from it would be no bound.
fn least_eigenvalue(a: &Matrix) -> Option<f64> {
    let n = a.cols();
    // The lower triangle of AᵀA, which becomes its Cholesky factor in place.
    let mut lower: Vec<Vec<f64>> = (1..=n).map(|length| vec![0.0; length]).collect();
    let mut row = vec![0.0; n];
    for index in 0..a.rows() {
        row.fill(0.0);
        a.add_row(index, 1.0, &mut row);
        for (line, &weight) in lower.iter_mut().zip(&row).filter(|(_, weight)| **weight != 0.0) {
            axpy(weight, &row[..line.len()], line);
        }
    }
    let forward = |lower: &[Vec<f64>], x: &mut [f64]| {
        lower.iter().enumerate().for_each(|(j, line)| x[j] = (x[j] - dot(&line[..j], &x[..j])) / line[j]);
    };
    for j in 0..n {
        let (done, rest) = lower.split_at_mut(j);
        let line = &mut rest[0];
        forward(done, line);
        line[j] = Some(line[j] - norm_sq(&line[..j])).filter(|&pivot| pivot > SINGULAR * line[j])?.sqrt();
    }
    let inverse = largest_eigenvalue(n, |x, out| {
        out.copy_from_slice(x);
        forward(&lower, out);
        for (j, line) in lower.iter().enumerate().rev() {
            out[j] /= line[j];
            axpy(-out[j], &line[..j], &mut out[..j]);
        }
    });
    Some(1.0 / inverse)
}
