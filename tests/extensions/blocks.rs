//! Blocks that are weighted, sketched or of varying size, and the cap of Corollary 4.

use std::sync::Arc;

use bregman_lab::lab::Status;
use bregman_lab::linalg::{Dense, dot, norm_sq};
use bregman_lab::problem::generate::{Signal, consistent_linear};
use bregman_lab::problem::{Feasibility, Linear, Relation, Workspace};
use bregman_lab::random::Random;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::common::{cases, outcomes, results};
use crate::{merged, race, solver};

fn small() -> Value {
    json!({ "rows": 120, "cols": 20, "sparsity": 4 })
}

/// The blocks of `steps` steps on 40 equations.
fn blocks(method: Value, steps: usize) -> Vec<Vec<usize>> {
    let problem = consistent_linear(&[1.0, 2.0], &[Relation::Equal; 40], &mut Random::new(1));
    let mut solver = solver(Arc::new(problem), merged(json!({ "kernel": "energy", "step": "exact" }), &method));
    let draw = |_| {
        solver.step();
        solver.last_block().to_vec()
    };
    (0..steps).map(draw).collect()
}

#[test]
fn growing_blocks_double_up_to_all_the_sets_and_count_towards_the_passes() {
    let method = json!({ "schedule": "growing", "block": 1, "doubling": 2 });
    let sizes = Vec::from_iter(blocks(method.clone(), 14).iter().map(Vec::len));
    assert_eq!(sizes, [1, 1, 2, 2, 4, 5, 8, 11, 16, 22, 32, 40, 40, 40]);
    let run = results(&race(json!({ "rows": 40 }), &[method], json!({ "max_iterations": 14, "tolerance": 0 })));
    assert!((14.0 * run.step_length(0, "passes") - 224.0 / 40.0).abs() < 1e-12);
}

#[test]
fn random_sizes_lie_evenly_about_the_block_size_and_favour_no_set() {
    for (block, sizes) in [(3, 1..=5), (38, 36..=40), (100, 40..=40)] {
        let drawn = blocks(json!({ "schedule": "random", "block": block }), 10_000);
        let share = |holds: &dyn Fn(&Vec<usize>) -> bool| drawn.iter().filter(|own| holds(own)).count() as f64 / 1e4;
        let each = 1.0 / sizes.clone().count() as f64;
        assert!(drawn.iter().all(|own| sizes.contains(&own.len())));
        assert!(sizes.clone().all(|size| (share(&|own| own.len() == size) - each).abs() < 0.02), "{block}");
        let chance = f64::from(block.min(40)) / 40.0;
        assert!((0..40).all(|set| (share(&|own| own.contains(&set)) - chance).abs() < 0.012), "{block}");
    }
}

#[test]
fn growing_blocks_reach_the_minimiser_of_an_inconsistent_system() {
    let methods = ["fixed", "growing"].map(|own| json!({ "step": "lipschitz", "block": 5, "schedule": own }));
    let problem = merged(small(), &json!({ "consistent": false }));
    let found = outcomes(&race(problem, &methods, json!({ "trials": 5, "max_iterations": 5000 })));
    assert!(found[0].median_error > Some(1e-3) && found[1].status == Status::Converged, "{:?}", found[1].median_error);
}

#[test]
fn a_gaussian_sketch_projects_onto_a_uniformly_random_subspace() {
    // On the rows of I, a sketch of q mixtures removes the share q/n of each entry's error on average.
    let identity = Dense::new(6, 6, (0..36).map(|place| f64::from(place % 7 == 0)).collect());
    let truth = [1.0, -2.0, 3.0, 0.0, 0.5, 1.0];
    let problem: Arc<dyn Feasibility> = Arc::new(Linear::new(identity.into(), &truth, &[Relation::Equal; 6]));
    let method = json!({
        "kernel": "energy", "step": "adaptive", "sampling": "all", "sketch": true, "sketch_matrix": "gaussian", "sketch_size": 2,
    });
    let (mut solver, mut mean) = (solver(problem, method), [0.0; 6]);
    for _ in 0..4000 {
        solver = solver.starting_at(&[0.0; 6]);
        solver.step();
        let x = &solver.point().x;
        assert!((dot(x, &truth) - norm_sq(x)).abs() < 1e-10, "the step is no orthogonal projection");
        mean.iter_mut().zip(x).for_each(|(mean, x)| *mean += x / 4000.0);
    }
    assert!(mean.iter().zip(truth).all(|(mean, truth)| (mean - truth / 3.0).abs() < 0.05), "{mean:?}");
}

fn variants() -> Vec<Value> {
    vec![
        json!({ "weights": "violation" }),
        json!({ "weights": "row_norm" }),
        json!({ "schedule": "random" }),
        json!({ "schedule": "growing", "doubling": 20 }),
        json!({ "sketch": true, "sketch_size": 3 }),
        json!({ "sketch": true, "sketch_size": 3, "sketch_matrix": "gaussian" }),
        json!({ "sketch": true, "sketch_size": 2, "weights": "row_norm", "schedule": "random" }),
    ]
}

proptest! {
    #![proptest_config(cases(200))]

    /// Lemma 6 of the paper asks for no equal weights and no fixed τ, and holds for any deviations with Lᵢ = 1.
    #[test]
    fn projective_steps_descend_by_the_lemmas_amount(
        seed: u64,
        variant in select(variants()),
        step in select(vec!["adaptive", "exact"]),
        relations in select(vec![[Relation::Equal; 2], [Relation::AtMost; 2], [Relation::Equal, Relation::AtMost]]),
    ) {
        let mut random = Random::new(seed);
        let truth = Signal::Sparse(4).draw(11, &mut random);
        let problem = Arc::new(consistent_linear(&truth, &relations.repeat(15), &mut random));
        let mut solver = solver(problem, merged(json!({ "step": step, "block": 7 }), &variant));
        let start = solver.kernel().distance(solver.point(), &truth);
        for _ in 0..30 {
            let before = solver.point().clone();
            solver.step();
            // Gaussian mixtures cannot be drawn again, so there only the descent itself is checked.
            let gain = if variant["sketch_matrix"] == "gaussian" { 0.0 } else {
                let cut = solver.problem().cut(solver.last_block(), &before.x, None, &mut Workspace::new(11));
                cut.gradient_sq.powi(2) / (2.0 * cut.direction_sq.max(1e-300))
            };
            let distance = |point| solver.kernel().distance(point, &truth);
            prop_assert!(distance(solver.point()) <= distance(&before) - gain + 1e-12);
        }
        prop_assert!(solver.kernel().distance(solver.point(), &truth) < 0.9 * start);
    }
}

#[test]
fn each_variant_converges_and_is_told_apart_without_being_called_an_extension() {
    let methods = Vec::from_iter([json!({})].into_iter().chain(variants()));
    let scenario = race(merged(small(), &json!({ "relation": "mixed" })), &methods, json!({}));
    let (found, described) = (outcomes(&scenario), scenario.descriptions());
    for (index, (outcome, description)) in found.iter().zip(&described).enumerate() {
        assert!(outcome.status == Status::Converged && !description.extension, "{}", outcome.label);
        assert!(found[..index].iter().all(|other| other.x != outcome.x), "{}", outcome.label);
        assert!(described[..index].iter().all(|other| other.rule != description.rule), "{}", outcome.label);
    }
}

#[test]
fn at_the_cap_of_corollary_4_every_step_is_the_cap_and_a_lower_one_is_pointed_out() {
    let least = 20.0 / (12.0 * 0.2 * 401f64.ln());
    let methods = [json!({ "gamma_b": 1, "raise_cap": true }), json!({ "gamma_b": 1 }), json!({ "gamma_b": 100 })];
    let scenario = race(json!({ "rows": 400, "cols": 100 }), &methods, json!({ "trials": 10, "max_iterations": 100 }));
    let (run, metric) = (results(&scenario), scenario.kind.metric("stepsize").unwrap());
    let steps =
        |method: usize| Vec::from_iter(run.traces(method).iter().flat_map(|own| own.series[metric].values.clone()));
    assert!(steps(0).len() > 900 && steps(0).iter().all(|t| (t / least - 1.0).abs() < 1e-12));
    assert!(steps(2).iter().any(|&t| t < 99.0));

    let is_warned = |texts: &[String]| texts.iter().any(|text| text.contains("Corollary 4 asks for γ_b ≥ 1.4."));
    let on_the_page = scenario.descriptions().into_iter().map(|own| is_warned(&own.caveats));
    let in_the_results = run.summary().methods.into_iter().map(|own| is_warned(&own.notes));
    assert!(on_the_page.eq([false, true, false]) && in_the_results.eq([false, true, false]));
}
