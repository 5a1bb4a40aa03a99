//! What the lessons and their prompts claim.

use bregman_lab::lab::{Outcome, Scenario, Status};

use crate::common::{each, lesson, results, tried};

/// Each method's steps to convergence.
fn steps<const N: usize>(scenario: &Scenario) -> [f64; N] {
    each(scenario).map(|outcome| {
        assert_eq!(outcome.status, Status::Converged, "{}", outcome.label);
        outcome.median_iterations.0
    })
}

fn errors<const N: usize>(scenario: &Scenario) -> [f64; N] {
    each(scenario).map(|outcome| outcome.median_error.unwrap())
}

#[test]
fn variance_reduction() {
    let name = "variance-reduction";
    let found: [Outcome; 3] = each(&lesson(name));
    let [fixed, shrunk, kept] = found.each_ref().map(|outcome| outcome.metric("stepsize").unwrap());
    assert!((kept / fixed - 1.0).abs() < 0.05 && shrunk < kept / 5.0);
    let [constant, decmsps, saga] = found.map(|outcome| outcome.median_error.unwrap());
    assert!(saga <= 1e-10 && decmsps > 1e-3 && constant > decmsps);

    let noisy: [f64; 3] = errors(&tried(name, 0));
    assert!(noisy[2] <= 1e-10 && noisy[1] > 2.0 * decmsps && noisy[0] > 2.0 * constant, "{noisy:?}");

    let [_, _, saga] = each(&tried(name, 1));
    assert!(saga.status == Status::Converged && saga.median_iterations.0 < 500.0);

    let [exact, _, saga] = each(&tried(name, 2));
    assert!(exact.status == Status::Converged && 3.0 * exact.median_iterations.0 < saga.median_iterations.0);
}

#[test]
fn momentum() {
    let [plain, heavy, last, many] = steps(&lesson("momentum"));
    assert!(
        many < plain / 2.0 && last > 0.8 * plain && last <= plain && heavy > plain,
        "{many} {last} {heavy} {plain}"
    );

    assert_eq!(tried("momentum", 0).view.text("x_axis"), "time");

    let [plain, heavy] = steps(&tried("momentum", 1));
    assert!(heavy < plain / 2.0, "{heavy} {plain}");

    let [plain, heavy, last] = steps(&tried("momentum", 2));
    assert!(heavy < plain / 4.0 && last < plain / 10.0, "{last} {heavy} {plain}");
}

#[test]
fn row_rules() {
    let [uniform, shuffled, of_ten, greedy] = steps(&lesson("row-rules"));
    assert!(greedy < uniform / 5.0 && uniform - of_ten > 0.75 * (uniform - greedy));
    assert!(shuffled < uniform);

    let by_passes = results(&tried("row-rules", 0));
    let (axis, ends) = (by_passes.scenario().view.text("x_axis"), by_passes.summary().methods);
    let passes: Vec<f64> =
        (0..4).map(|index| ends[index].median_iterations.0 * by_passes.step_length(index, axis)).collect();
    assert!(passes.iter().all(|own| (passes[1]..=passes[3]).contains(own)), "{passes:?}");

    let [uniform, shuffled, _, _] = steps(&tried("row-rules", 1));
    assert!(shuffled < 0.8 * uniform, "{shuffled} {uniform}");

    let [uniform, by_norm, _, _] = steps(&tried("row-rules", 2));
    assert!((by_norm / uniform - 1.0).abs() < 0.05, "{by_norm} {uniform}");
}

#[test]
fn corrupted_measurements() {
    let name = "corrupted-measurements";
    let [least_squares, kaczmarz, quantile] = each(&lesson(name));
    assert_eq!(quantile.status, Status::Converged);
    assert!(kaczmarz.median_error > Some(1.0) && (0.5..2.0).contains(&least_squares.median_error.unwrap()));
    assert!(
        least_squares.median_residual < quantile.median_residual
            && least_squares.median_residual < kaczmarz.median_residual
    );

    let [dragged, thrown, unmoved] = each(&tried(name, 0));
    assert!(unmoved.status == Status::Converged && unmoved.median_iterations.0 < 1.1 * quantile.median_iterations.0);
    for (worse, before) in [(thrown, kaczmarz), (dragged, least_squares)] {
        assert!(worse.median_error.unwrap() > 90.0 * before.median_error.unwrap());
    }

    assert!(errors::<3>(&tried(name, 1))[2] > 0.1);
    assert!(errors::<3>(&tried(name, 2))[2] <= 1e-10);
}
