//! What the lessons and their prompts claim.

use bregman_lab::chapters::imaging::picture;
use bregman_lab::formats::FileStore;
use bregman_lab::lab::{Results, Scenario, Status, Trial};
use serde_json::json;

use crate::common::{edited, lesson, outcomes, results, scene, tried};
use crate::{assert_close, psnr};

fn qualities(scenario: &Scenario) -> Vec<f64> {
    outcomes(scenario).iter().map(psnr).collect()
}

fn curve(results: &Results, method: usize, metric: &str) -> Vec<f64> {
    results.curve(method, results.scenario().kind.metric(metric).unwrap()).median.clone()
}

/// The step with the best PSNR, that PSNR, and the last one.
fn peak(results: &Results, method: usize) -> [f64; 3] {
    let curve = results.curve(method, results.scenario().kind.metric("psnr").unwrap());
    let (step, best) = curve.steps.iter().zip(&curve.median).max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
    [*step, *best, *curve.median.last().unwrap()]
}

/// A deblurring scenario with only its RB-IRG curve: the PSNR of the average and of the last iterate.
fn rbirg_alone(scenario: &Scenario) -> [f64; 2] {
    let outcome = outcomes(&edited(scenario, json!({ "methods": [scenario.methods[3]] }))).remove(0);
    [psnr(&outcome), picture::psnr(&outcome.x, scene(scenario).array("truth").unwrap())]
}

#[test]
fn rbirg_saves_the_search_but_does_not_beat_its_winner() {
    let scenario = lesson("deblurring");
    let (found, scene) = (outcomes(&scenario), scene(&scenario));
    assert_close(&[scene.facts["data_psnr"].as_f64().unwrap()], &[23.2], 0.05);
    assert!(found[..3].iter().all(|outcome| outcome.status == Status::Converged));
    assert_close(&[psnr(&found[1])], &[26.7], 0.05);
    let (average, last) = (psnr(&found[3]), picture::psnr(&found[3].x, scene.array("truth").unwrap()));
    assert_eq!([average.round(), last.round()], [25.0, 26.0]);
    assert!(last < psnr(&found[1]));
}

#[test]
fn tikhonov_is_best_at_the_weight_that_the_lesson_names() {
    let methods = [1e-5, 1e-4, 1e-3, 1e-2, 1e-1].map(|eta| json!({ "kind": "tikhonov", "eta": eta }));
    // The figures of a NumPy prototype, with other noise.
    let expected = [24.6, 26.8, 26.3, 25.3, 21.6];
    assert_close(&qualities(&edited(&lesson("deblurring"), json!({ "methods": methods }))), &expected, 0.2);
}

#[test]
fn a_negative_r_lets_the_average_catch_up() {
    let [average, last] = rbirg_alone(&tried("deblurring", 0));
    assert!((0.0..0.3).contains(&(last - average)), "{average} {last}");
}

#[test]
fn a_timid_start_gains_nothing() {
    let [average, _] = rbirg_alone(&tried("deblurring", 1));
    assert!((22.0..23.2).contains(&average), "{average}");
}

#[test]
fn more_noise_moves_the_best_weight_and_makes_rbirg_decline() {
    let results = results(&tried("deblurring", 2));
    let ends = [0, 1, 2].map(|method| peak(&results, method)[2]);
    assert!(ends[0] < 12.0 && ends[1] < 12.0 && ends[2] > 21.0, "{ends:?}");
    let [step, best, last] = peak(&results, 3);
    assert!(best > last + 0.1, "{best} at step {step}, then {last}");
}

#[test]
fn without_the_box_the_picture_sharpens_steadily() {
    let qualities = curve(&results(&lesson("rb-irg-fig-1")), 0, "psnr");
    assert!(qualities.is_sorted() && qualities[qualities.len() - 1] > qualities[0] + 1.0, "{qualities:?}");
}

const PLANE: &str = "constraints-without-projections";

#[test]
fn the_path_overshoots_and_comes_back_to_the_solution() {
    let scenario = lesson(PLANE);
    let found = outcomes(&scenario);
    let [average, last] = [0, 1].map(|method| found[method].median_error.unwrap());
    assert!(last < 0.01 && average > 2.0 * last, "{average} {last}");

    let instance = Trial::instance(&scenario, 0, &FileStore::default()).unwrap();
    let solution = instance.scene(&scenario).array("solution").unwrap().to_vec();
    let mut trial = Trial::new(&scenario, 0, instance, true).unwrap();
    trial.advance(std::time::Duration::from_secs(1000));
    let mut frame = |step| trial.frame(1, step, std::time::Duration::MAX).1;
    let (early, late) = (frame(40), frame(1000));
    for name in ["x", "regularised"] {
        assert!(early.array(name).unwrap().iter().zip(&solution).all(|(own, best)| own > best), "{early:?}");
    }
    let corners = early.array("trail").unwrap().as_chunks::<2>().0;
    assert!(corners.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1]));
    assert!(late.facts["eta"].as_f64().unwrap() > 0.5);
    assert_close(late.array("regularised").unwrap(), &solution, 1e-6);
}

#[test]
fn the_prompts_in_the_plane_hold() {
    let [weak, slow, kinked] = [0, 1, 2].map(|index| outcomes(&tried(PLANE, index)).remove(1));
    assert!(weak.metric("inner") == Some(0.0) && weak.median_error.unwrap() > 1.0);
    assert!(slow.metric("inner").unwrap() > 0.1);
    assert_close(scene(&tried(PLANE, 2)).array("solution").unwrap(), &[0.0, 0.4], 1e-6);
    assert_close(&kinked.x, &[0.0, 0.4], 0.01);
}

#[test]
fn with_few_angles_the_kernel_decides() {
    let [energy, entropy, sparse] = outcomes(&lesson("few-angles")).try_into().unwrap();
    for other in [&entropy, &sparse] {
        assert!(psnr(other) > psnr(&energy) + 10.0);
        assert!(other.median_residual > energy.median_residual);
    }
    assert!(energy.x.iter().filter(|&&level| level < 0.0).count() > energy.x.len() / 4);
    assert!(entropy.x.iter().all(|&level| level >= 0.0));
    assert!(sparse.x.iter().filter(|&&level| level == 0.0).count() > sparse.x.len() / 2);
}

#[test]
fn the_prompts_on_few_angles_hold() {
    let [exact, four, head] = [0, 1, 2].map(|index| qualities(&tried("few-angles", index)));
    assert!(exact[2] > exact[1] + 3.0 && exact[1] > exact[0], "{exact:?}");
    assert!(four.iter().all(|&quality| quality < 26.0), "{four:?}");
    assert_close(&[head[1] - head[0], head[2] - head[0]], &[6.0; 2], 0.75);
}

#[test]
fn noise_makes_the_picture_peak_early() {
    let noisy = results(&lesson("when-to-stop"));
    let [step, best, last] = peak(&noisy, 0);
    assert!(step < 100.0 && best > last + 3.0, "{best} at step {step}, then {last}");
    assert!(curve(&noisy, 0, "residual").is_sorted_by(|before, after| before > after));

    let stopped = outcomes(&tried("when-to-stop", 0)).remove(0);
    assert!(stopped.status == Status::Converged && psnr(&stopped) > best - 1.0);
    let [_, bounded_best, bounded_last] = peak(&results(&tried("when-to-stop", 1)), 0);
    assert!(bounded_best > best && bounded_last > last);
    assert!(curve(&results(&tried("when-to-stop", 2)), 0, "psnr").is_sorted());
}
