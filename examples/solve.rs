//! Solving small systems, and watching a method's iterates.

use bregman_lab::kernel::KernelKind;
use bregman_lab::problem::Relation;
use bregman_lab::solvers::sbbp::SbbpSettings;
use bregman_lab::solvers::sbbp::stepsize::StepRule;
use bregman_lab::{Result, System, Verdict, solve};

fn main() -> Result<()> {
    // No line passes through these three points, so the answer is the least-squares one.
    let fit = solve(&[[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]], &[1.0, 3.0, 4.0])?;
    println!("y = {:.3} + {:.3} t, with residual {:.3}", fit.x[0], fit.x[1], fit.residual);
    assert_eq!(fit.verdict, Verdict::LeastSquares);

    // x + y = 2 and x ≤ ½.
    let mixed = System::with_relations(&[[1.0, 1.0], [1.0, 0.0]], &[2.0, 0.5], &[Relation::Equal, Relation::AtMost])?;
    assert_eq!(mixed.solve()?.verdict, Verdict::Solved);

    // Of the many solutions of a wide system, the ℓ1+ℓ2 kernel finds a sparse one.
    let wide = System::new(&[[1.0, 4.0, 1.0], [1.0, 0.0, -1.0]], &[4.0, 0.0])?;
    for (k, x) in wide.iterates(&SbbpSettings::new(KernelKind::Sparse, StepRule::Exact))?.take(3).enumerate() {
        println!("x{k} = {x:.3?}");
    }

    let refusal = solve(&[[1.0, 2.0], [3.0, 4.0]], &[1.0]).unwrap_err();
    assert_eq!(refusal.to_string(), "b: has 1 entries, but a has 2 rows");
    Ok(())
}
