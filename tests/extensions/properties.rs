//! What must hold for any mix of the extensions.

use std::sync::Arc;

use bregman_lab::kernel::KernelKind;
use bregman_lab::linalg::{Support, distance_sq, norm_sq};
use bregman_lab::problem::generate::{Signal, consistent_linear, consistent_split};
use bregman_lab::problem::{Cut, Feasibility, Relation, Workspace};
use bregman_lab::random::Random;
use bregman_lab::settings::Choices;
use bregman_lab::solvers::sbbp::sampling::Sampling;
use bregman_lab::solvers::sbbp::stepsize::StepRule;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::common::{cases, results};
use crate::{merged, race, solver};

/// A problem that has only the methods that [`Feasibility`] requires.
struct Bare(Arc<dyn Feasibility>);

impl Feasibility for Bare {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn sets(&self) -> usize {
        self.0.sets()
    }

    fn max_lipschitz(&self) -> f64 {
        self.0.max_lipschitz()
    }

    fn mean_lipschitz(&self) -> f64 {
        self.0.mean_lipschitz()
    }

    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        self.0.cut(block, x, support, work)
    }
}

/// A consistent problem, and a solution that every kernel can reach, with entries from 0.04 to 0.3.
fn instance(seed: u64, split: bool) -> (Arc<dyn Feasibility>, Vec<f64>) {
    let mut random = Random::new(seed);
    let truth = Signal::Simplex.draw(8, &mut random);
    let relations = [Relation::Equal, Relation::AtMost].repeat(12);
    if split {
        (Arc::new(consistent_split(&truth, 23, 3, 0.01, &mut random)), truth)
    } else {
        (Arc::new(consistent_linear(&truth, &relations, &mut random)), truth)
    }
}

/// An object with one of the listed values for each field.
fn mix(options: Value) -> impl Strategy<Value = Value> {
    let field = |(name, values): (&String, &Value)| (Just(name.clone()), select(values.as_array().unwrap().clone()));
    options.as_object().unwrap().iter().map(field).collect::<Vec<_>>().prop_map(|fields| fields.into_iter().collect())
}

/// Any kernel and sampling rule, with these other options.
fn methods(options: Value) -> impl Strategy<Value = Value> {
    let kernels: Value = KernelKind::ALL.iter().map(|entry| entry.name()).collect();
    let samplings: Value = Sampling::ALL.iter().map(|entry| entry.name()).collect();
    mix(merged(
        json!({ "kernel": kernels, "sampling": samplings, "block": [1, 3, 100], "sample": [1, 6, "all"] }),
        &options,
    ))
}

fn any_method() -> impl Strategy<Value = Value> {
    methods(json!({
        "step": StepRule::ALL.iter().map(|entry| entry.name()).collect::<Value>(),
        "memory": [0, 1, 20], "momentum": [0, 0, 0.999], "relaxation": [1e-6, 1, 2], "quantile": [0.01, 0.7, 1],
        "scaling": ["unit", "given"], "lower": ["none", "none", -1, 0, 0.3], "upper": ["none", "none", -2, 0, 0.4],
        "stop": ["tolerance", "discrepancy"], "output": ["last", "average"],
        "weights": ["equal", "equal", "violation", "row_norm"], "schedule": ["fixed", "fixed", "growing", "random"],
        "sketch": [false, false, true], "sketch_matrix": ["rows", "gaussian"], "sketch_size": [2, 256], "gamma_b": [100, 0.01], "raise_cap": [false, true],
    }))
}

fn awkward_problem() -> impl Strategy<Value = Value> {
    let sizes = json!({ "rows": [2, 17], "cols": [1, 6], "consistent": [true, false], "sparsity": [0, 3] });
    prop_oneof![
        mix(merged(sizes.clone(), &json!({ "relation": ["=", "<="], "corrupted": [0, 0.3] }))),
        mix(merged(sizes, &json!({ "kind": ["split"], "rows_per_set": [1, 5] }))),
        mix(json!({
            "kind": ["data"], "b": [[0, 0], [1, -1]], "relation": ["=", "<="],
            "a": [[[0, 0], [0, 0]], [[1, 2], [1, 2]], [[1e50, 1], [0, 1e-90]], [[1e-90, 0], [0, 1e-90]]],
        })),
    ]
}

proptest! {
    #![proptest_config(cases(600))]

    /// Bregman projections onto sets that hold a solution never move away from it.
    #[test]
    fn remembered_cuts_and_bounds_never_move_away_from_a_solution(
        seed in 0..1000_u64,
        split: bool,
        method in methods(json!({
            "step": ["exact"], "cut": ["smooth", "tight"], "memory": [0, 1, 10], "relaxation": [0.5, 1],
            "scaling": ["unit", "given"], "lower": ["none", 0.04], "upper": ["none", 0.3],
        })),
    ) {
        let (problem, truth) = instance(seed, split);
        let mut solver = solver(problem, method.clone());
        let range = method["lower"].as_f64().unwrap_or(f64::MIN)..=method["upper"].as_f64().unwrap_or(f64::MAX);
        for _ in 0..40 {
            let before = solver.kernel().distance(solver.point(), &truth);
            solver.step();
            prop_assert!(solver.kernel().distance(solver.point(), &truth) <= before + 1e-13);
            prop_assert!(solver.point().x.iter().all(|x| range.contains(x)));
            prop_assert!(method["kernel"] != "simplex" || (solver.point().x.iter().sum::<f64>() - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn steps_allocate_nothing_once_the_buffers_have_grown(split: bool, method in any_method()) {
        // Blocks that vary may not yet have had their greatest size.
        let mut solver = solver(instance(1, split).0, merged(method, &json!({ "schedule": "fixed" })));
        (0..30).for_each(|_| solver.step());
        prop_assert_eq!(allocation_counter::measure(|| (0..30).for_each(|_| solver.step())).count_total, 0);
    }

    #[test]
    fn the_default_trait_methods_give_the_same_iterates(
        seed in 0..1000_u64,
        split: bool,
        method in methods(json!({ "step": ["saga", "lipschitz"], "relaxation": [0.5], "sampling": ["uniform", "shuffled", "greedy", "quantile"] })),
    ) {
        let (problem, _) = instance(seed, split);
        let [own, bare] = [problem.clone(), Arc::new(Bare(problem))].map(|problem| {
            let mut solver = solver(problem, method.clone());
            (0..20).for_each(|_| solver.step());
            solver.point().z.clone()
        });
        prop_assert!(distance_sq(&own, &bare) <= 1e-20 * norm_sq(&own));
    }
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn any_mix_ends_in_words_and_numbers(problem in awkward_problem(), method in any_method()) {
        let results = results(&race(problem, &[method], json!({ "max_iterations": 150 })));
        let trace = &results.traces(0)[0];
        prop_assert!(trace.is_finished() && trace.series.iter().any(|series| !series.values.is_empty()));
        prop_assert!(trace.x.iter().all(|x| !x.is_nan()), "{:?} after {} steps", trace.status, trace.steps);
    }
}
