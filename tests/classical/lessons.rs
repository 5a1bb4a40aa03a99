//! What each lesson and its prompts claim.

use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{Outcome, Status};
use serde_json::json;

use crate::apart;
use crate::common::{edited, lesson, metric, outcomes, results, tried};

/// The outcomes of a lesson, and then of each of its prompts.
fn played<const COUNT: usize>(name: &str) -> [Vec<Outcome>; COUNT] {
    assert_eq!(lesson(name).lesson.unwrap().get("tries").as_array().unwrap().len() + 1, COUNT);
    std::array::from_fn(|index| outcomes(&if index == 0 { lesson(name) } else { tried(name, index - 1) }))
}

fn steps(outcome: &Outcome) -> f64 {
    assert_eq!(outcome.status, Status::Converged);
    outcome.median_iterations.0
}

#[test]
fn the_divergence() {
    let [kl, energy, near_zero, kink] =
        played("the-divergence").map(|own| ["divergence", "reverse"].map(|name| metric(&own[0], name)));
    assert!(kl[0] > 1.5 * kl[1] && energy[0] == energy[1]);
    assert!(near_zero[0] > 3.0 && near_zero[1] < 0.9);
    assert!((kink[0] - (0.5 * 1.3 * 1.3 + 2.0 * 0.3 * 0.9)).abs() < 1e-12);
}

#[test]
fn three_points() {
    let [disc, line, free, school] = played("three-points").map(|own| metric(&own[0], "cross"));
    assert!(disc > 0.1 && line.abs() < 1e-12 && free > 0.1 && school.abs() < 1e-12);
}

#[test]
fn a_mirror_step() {
    let [_, longer, energy, sparse] = played("a-mirror-step").map(|own| own[0].x[1]);
    assert!(longer > 0.0 && energy < 0.0 && sparse == 0.0);
}

#[test]
fn dykstra() {
    let [first, lines, sparse] = played("dykstra");
    assert!(apart(&first[0].x, &[0.5_f64.sqrt(), 0.0]) < 1e-12 && apart(&first[1].x, &[1.0, 0.0]) < 1e-6);
    assert!(steps(&lines[0]) == steps(&lines[1]) && apart(&lines[0].x, &lines[1].x) < 1e-12);
    assert!(metric(&sparse[0], "error") > 0.1 && metric(&sparse[1], "error") < 1e-5);
}

#[test]
fn douglas_rachford() {
    let [spiral, circle, drift, narrow] = played("douglas-rachford").map(|mut own| own.remove(0));
    assert!((metric(&circle, "move") - 10.0_f64.sqrt()).abs() < 1e-9);
    assert!((metric(&drift, "move") - 1.0).abs() < 1e-9 && apart(&drift.x, &[0.0, 0.0]) < 1e-6);
    assert!((3.5..4.5).contains(&(steps(&narrow) / steps(&spiral))));
}

#[test]
fn sets_that_are_not_convex() {
    let [trap, aside, circle] = played("sets-that-are-not-convex");
    for own in [trap, circle] {
        assert!(metric(&own[0], "distance") > 1.0 && own[1].status == Status::Converged);
    }
    assert_eq!(aside[0].status, Status::Converged);
    assert!(results(&lesson("sets-that-are-not-convex")).report().methods[0].diagnosis.ending.contains("not convex"));
}

#[test]
fn multiplicative_weights() {
    for seed in 0..20 {
        let regrets = |experts: usize| {
            let scenario = edited(
                &lesson("multiplicative-weights"),
                json!({ "seed": seed, "trials": 1, "problem.experts": experts }),
            );
            Vec::from_iter(outcomes(&scenario).iter().map(|outcome| metric(outcome, "regret")))
        };
        let (few, many) = (regrets(3), regrets(1000));
        assert!(many[0] > 8.0 * many[1] && many[0] / few[0] > 5.0 * many[1] / few[1], "seed {seed}");
    }
    let [_, _, calm, bold] = played("multiplicative-weights");
    assert!(calm[0].x == [1.0, 0.0, 0.0] && calm[1].x.iter().all(|&weight| weight > 0.0));
    assert!(metric(&bold[0], "regret") > 3.0 * metric(&bold[1], "regret"));
    assert_eq!(Study::sweep(&lesson("multiplicative-weights")).unwrap().cells.len(), 7);
}

#[test]
fn sinkhorn() {
    let [usual, sharper, sharpest, blurred] = played("sinkhorn").map(|mut own| own.remove(0));
    assert!(
        (8.0..12.0).contains(&(steps(&sharper) / steps(&usual)))
            && steps(&sharpest) > steps(&sharper)
            && steps(&blurred) < 10.0
    );
    let costs = [&sharpest, &sharper, &usual, &blurred].map(|own| metric(own, "transport_cost"));
    assert!(costs.is_sorted());
}

#[test]
fn greenkhorn() {
    let [bumps, _, even] = played("greenkhorn");
    let lead = |own: &[Outcome], lines: f64| steps(&own[0]) / (steps(&own[1]) / lines);
    assert!(lead(&bumps, 100.0) > 1.8 && lead(&even, 40.0) < 1.4);
}
