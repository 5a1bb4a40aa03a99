//! What the lessons on real systems claim, on several seeds.

use bregman_lab::lab::{Outcome, Status};
use serde_json::json;

use crate::common::{edited, lesson, results, tried};

/// Each curve's outcome with its passes over the data, after the prompt with this number if there is one.
fn each<const N: usize>(name: &str, prompt: Option<usize>, seed: u64) -> [(Outcome, f64); N] {
    let scenario = prompt.map_or_else(|| lesson(name), |index| tried(name, index));
    let found = results(&edited(&scenario, json!({ "seed": seed })));
    let with_passes =
        |(method, own): (usize, Outcome)| (own.median_iterations.0 * found.step_length(method, "passes"), own);
    let all = found.summary().methods.into_iter().enumerate().map(with_passes);
    Vec::from_iter(all.map(|(passes, own)| (own, passes))).try_into().unwrap()
}

fn passes<const N: usize>(name: &str, prompt: Option<usize>, seed: u64) -> [f64; N] {
    each(name, prompt, seed).map(|(own, passes)| if own.status == Status::Converged { passes } else { f64::INFINITY })
}

fn errors<const N: usize>(name: &str, prompt: Option<usize>, seed: u64) -> [f64; N] {
    each(name, prompt, seed).map(|(own, _)| own.median_error.unwrap())
}

#[test]
fn row_methods_crawl_when_the_condition_number_is_large() {
    let name = "condition-number";
    for seed in 1..=5 {
        let (easy, hard): ([f64; 3], [f64; 3]) = (passes(name, None, seed), passes(name, Some(0), seed));
        let growth = [0, 1, 2].map(|method| hard[method] / easy[method]);
        assert!(growth[..2].iter().all(|own| (4.5..10.0).contains(own)) && growth[2] < 3.0, "{growth:?}");
        let [(kaczmarz, _), _, (cg, _)] = each(name, Some(1), seed);
        // The first residual is about √m·‖x̂‖/√n = 14.
        assert!(
            kaczmarz.median_error.unwrap() > 20.0 * kaczmarz.median_residual.unwrap() / 14.0
                && cg.status == Status::Converged
        );
        assert!(passes::<3>(name, Some(2), seed)[0] > 2.0 * easy[0]);
    }
}

#[test]
fn kaczmarz_beats_cg_only_on_redundant_well_conditioned_consistent_rows() {
    let name = "kaczmarz-against-cg";
    for seed in 1..=3 {
        let [kaczmarz, cg] = passes(name, None, seed);
        assert!((4.0..5.5).contains(&(kaczmarz * 10_000.0 / 10.0 / 50.0)) && kaczmarz < 1.0 / 3.0 && cg > 5.0);
        for prompt in 0..3 {
            let [kaczmarz, cg] = passes(name, Some(prompt), seed);
            assert!(cg < kaczmarz, "prompt {prompt}: {cg}, {kaczmarz}");
        }
    }
}

#[test]
fn extended_kaczmarz_reaches_least_squares_where_kaczmarz_keeps_jumping() {
    let name = "least-squares";
    for seed in 1..=5 {
        let ([plain, short, extended], noisy) = (errors(name, None, seed), errors::<3>(name, Some(0), seed));
        assert!(plain > short && short > 0.01 && extended <= 1e-10);
        assert!(noisy[0] > 3.0 * plain && noisy[1] > 3.0 * short && noisy[2] <= 1e-10);
        let [plain, _, extended] = passes(name, Some(1), seed);
        assert!(extended > 4.0 * plain && extended.is_finite());
    }
}

#[test]
fn what_speeds_up_gradient_descent_speeds_up_linearized_bregman() {
    let name = "dual-gradient-descent";
    for seed in 1..=5 {
        let [plain, momentum, search, lbfgs] = passes(name, None, seed);
        assert!(plain > momentum && plain > search && search > lbfgs);
        let [plain, _, search, lbfgs] = passes(name, Some(0), seed);
        assert!(plain > search && search > lbfgs);
        assert!(errors::<4>(name, Some(1), seed).iter().all(|&error| error > 0.2));
    }
}
