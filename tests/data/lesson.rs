//! What the lesson on the heavy coins claims. Its curves are KL, ℓ1+ℓ2 and Energy.

use bregman_lab::lab::Status;

use crate::common::{lesson, outcomes, tried};

const NAME: &str = "your-own-data";

#[test]
fn all_fit_the_weighings_but_energy_smears_the_excess() {
    let [kl, sparse, energy] = &outcomes(&lesson(NAME))[..] else { panic!("there are three curves") };
    for finder in [kl, sparse] {
        let heavy: Vec<_> = (1..).zip(&finder.x).filter(|(_, x)| x.abs() > 1e-6).map(|(j, x)| (j, x.round())).collect();
        assert_eq!((finder.status, heavy), (Status::Converged, vec![(7, 2.0), (19, 3.0)]));
    }
    assert!([kl, sparse, energy].iter().all(|outcome| outcome.median_residual.unwrap() < 1e-9));
    assert!(energy.median_error.unwrap() > 0.5);
    assert!(energy.x.iter().filter(|x| x.abs() > 0.01).count() > 12);
}

#[test]
fn without_the_truth_all_three_converge() {
    let blind = tried(NAME, 0);
    assert_eq!(blind.plots().collect::<Vec<_>>(), ["residual", "gradient"]);
    assert!(outcomes(&blind).iter().all(|outcome| outcome.status == Status::Converged));
}

#[test]
fn without_the_diagonals_no_kernel_finds_the_coins() {
    let outcomes = outcomes(&tried(NAME, 1));
    assert!(outcomes.iter().all(|one| one.median_residual.unwrap() < 1e-8 && one.median_error.unwrap() > 0.3));
    assert!(outcomes[..2].iter().all(|one| [7, 9, 17, 19].iter().all(|coin| one.x[coin - 1] > 0.1)));
}

#[test]
fn under_inequalities_two_kernels_stay_at_zero() {
    assert!(outcomes(&tried(NAME, 2))[1..].iter().all(|outcome| outcome.x.iter().all(|&x| x == 0.0)));
}
