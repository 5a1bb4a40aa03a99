//! RB-IRG and Tikhonov, against independent computations and the paper.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bregman_lab::chapters::imaging::rbirg::{Rbirg, RbirgRun, Schedule};
use bregman_lab::chapters::imaging::{Constrained, Deblurring, ManyConstraints, Selection, Tikhonov};
use bregman_lab::formats::FileStore;
use bregman_lab::lab::Trial;
use bregman_lab::linalg::blur::{Blur, Filter};
use bregman_lab::linalg::{Operator, axpy, distance_sq, dot};
use bregman_lab::random::Random;
use bregman_lab::solvers::{Method, Truth};
use proptest::prelude::*;
use serde_json::json;

use crate::common::{cases, run, scenario};
use crate::{assert_close, numbers, reference};

const SCHEDULE: Schedule = Schedule { gamma0: 1.5, eta0: 0.2, delta: 0.3, r: 0.7 };

fn blur() -> Blur {
    Blur::new(5, 19, Filter::gaussian(1.3), Filter::gaussian(1.3))
}

fn small() -> Arc<Deblurring> {
    Arc::new(Deblurring::new(blur(), numbers(&reference()["deblurring"]["gaussian 1.3"]), 19, true))
}

#[test]
fn rbirg_with_one_block_matches_numpy() {
    let mut solver = Rbirg::new(small(), SCHEDULE, 1, &[0.0; 95], Random::new(1));
    (0..40).for_each(|_| solver.step());
    assert_close(solver.x(), &numbers(&reference()["deblurring"]["last"]), 1e-12);
    assert_close(&solver.average(), &numbers(&reference()["deblurring"]["average"]), 1e-12);
}

#[test]
fn tikhonov_matches_a_dense_solve_and_then_stays() {
    let mut method = Tikhonov::new(small(), 1e-3, Truth::new(&[0.0; 95]));
    (0..5000).for_each(|_| method.step());
    assert_close(method.x(), &numbers(&reference()["deblurring"]["tikhonov"]), 1e-11);
}

#[test]
fn the_constrained_solution_matches_slsqp_and_rbirg_reaches_it() {
    for stored in reference()["constrained"].as_array().unwrap() {
        let (target, solution) = (numbers(&stored["target"]), numbers(&stored["solution"]));
        let problem = Constrained { target: [target[0], target[1]], weight: stored["weight"].as_f64().unwrap() };
        assert_close(&problem.solution(), &solution, 1e-6);
        // The penalty f is exact: a small enough η gives the solution itself.
        assert_close(&problem.regularised(0.1), &solution, 1e-6);

        let schedule = Schedule { gamma0: 0.3, eta0: 3.0, delta: 0.25, r: -2.0 };
        let mut solver = Rbirg::new(Arc::new(problem), schedule, 2, &[3.0, -3.0], Random::new(1));
        (0..50_000).for_each(|_| solver.step());
        assert_close(solver.x(), &solution, 0.02);
        assert_close(&solver.average(), &solution, 0.02);
    }
}

#[test]
fn blocks_are_drawn_with_their_probabilities() {
    let solver = Rbirg::new(small(), SCHEDULE, 5, &[0.0; 95], Random::new(1));
    let (mut drawing, mut shares) = (solver.clone().with_probabilities(&[8.0, 1.0, 4.0, 2.0, 5.0]).unwrap(), [0.0; 5]);
    for _ in 0..20_000 {
        drawing.step();
        shares[drawing.last_block().start / 19] += 1.0 / 20_000.0;
    }
    assert_close(&shares, &[0.4, 0.05, 0.2, 0.1, 0.25], 0.01);

    let refusal = |weights: &[f64]| solver.clone().with_probabilities(weights).err().unwrap().to_string();
    assert_eq!(refusal(&[1.0; 4]), "there are 4 weights for 5 blocks");
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(refusal(&[1.0, 1.0, bad, 1.0, 1.0]).contains("must be positive"));
    }
}

#[test]
fn the_odds_are_those_of_the_first_block_against_the_last() {
    let problem = json!({ "kind": "many_constraints", "unknowns": 3, "constraints": 1 });
    let scenario = scenario(json!({ "version": 1, "problem": problem, "methods": [{ "kind": "rbirg", "odds": 9 }] }));
    let instance = Trial::instance(&scenario, 0, &FileStore::default()).unwrap();
    let (mut method, mut shares) = (instance.start(&scenario.methods[0], Random::new(1)).unwrap(), [0.0; 3]);
    for _ in 0..20_000 {
        method.step();
        shares[method.frame().facts["block"][0].as_u64().unwrap() as usize] += 13.0 / 20_000.0;
    }
    assert_close(&shares, &[9.0, 3.0, 1.0], 0.15);
}

#[test]
fn rbirg_reaches_the_planted_solution_of_many_constraints_with_any_odds() {
    let methods = [1.0, 5.0, 0.2].map(|odds| json!({ "kind": "rbirg", "odds": odds, "r": -2, "gamma0": 2 }));
    for width in [1, 10, 60] {
        let problem = json!({ "kind": "many_constraints", "unknowns": 60, "constraints": 30, "width": width });
        for outcome in run(json!({ "version": 1, "max_iterations": 50_000, "problem": problem, "methods": methods })) {
            assert!(outcome.median_error.unwrap() < 0.02, "{width}, {}: {:?}", outcome.label, outcome.median_error);
        }
    }
}

/// Counts the coordinates that a method asks about.
struct Counting(AtomicUsize);

impl Selection for Counting {
    fn dimension(&self) -> usize {
        1024
    }

    fn bounds(&self) -> [f64; 2] {
        [0.0, 1.0]
    }

    fn inner(&self, x: &[f64]) -> f64 {
        self.0.fetch_add(x.len(), Relaxed) as f64
    }

    fn outer(&self, x: &[f64]) -> f64 {
        self.inner(x)
    }

    fn subgradient(&self, block: Range<usize>, _x: &[f64], _eta: f64, out: &mut [f64]) {
        self.0.fetch_add(block.len(), Relaxed);
        out.fill(-1.0);
    }
}

#[test]
fn a_step_asks_only_about_its_block() {
    let problem = Arc::new(Counting(AtomicUsize::new(0)));
    let solver = Rbirg::new(problem.clone(), SCHEDULE, 64, &[0.0; 1024], Random::new(1));
    let mut method = RbirgRun::new(solver, Truth::new(&[1.0; 1024]), true);
    for _ in 0..10 {
        method.step();
        method.verdict(1e-6, false);
    }
    assert_eq!(problem.0.load(Relaxed), 10 * 16);
}

proptest! {
    #![proptest_config(cases(16))]

    /// f + ηg is η-strongly convex, and is least at the solution once η times every multiplier is below 1.
    #[test]
    fn many_constraints_have_true_subgradients_and_their_planted_solution(
        (unknowns, count, width) in (1..40usize, 1..40usize, 1..50usize), weight in 0.0..2.0, seed: u64,
    ) {
        let mut random = Random::new(seed);
        let (problem, eta) = (ManyConstraints::planted(unknowns, count, width, weight, &mut random), 0.6);
        let (solution, penalised) = (problem.solution(), |x: &[f64]| problem.inner(x) + eta * problem.outer(x));
        prop_assert_eq!(problem.inner(solution), 0.0);
        for distance in [1e-4, 1e-2, 1.0].repeat(30) {
            let (mut x, mut step) = (solution.to_vec(), random.normals(unknowns));
            axpy(distance, &random.normals(unknowns), &mut x);
            prop_assert!(penalised(&x) >= penalised(solution) + 0.5 * eta * distance_sq(&x, solution) - 1e-12);

            let (mut slope, cut) = (vec![0.0; unknowns], random.index(unknowns));
            problem.subgradient(0..cut, &x, eta, &mut slope[..cut]);
            problem.subgradient(cut..unknowns, &x, eta, &mut slope[cut..]);
            step.iter_mut().for_each(|part| *part *= 1e-3);
            let mut moved = x.clone();
            axpy(1.0, &step, &mut moved);
            prop_assert!(penalised(&moved) >= penalised(&x) + dot(&slope, &step) - 1e-12);
        }
    }

    /// Algorithm 1 as the paper writes it, with a whole gradient and a whole average in every step.
    #[test]
    fn rbirg_follows_algorithm_1(blocks in 1..8usize, r in -3.0..0.99, seed: u64) {
        let (problem, blur) = (small(), blur());
        let gamma = |step: i32| 1.5 / f64::from(step + 1).powf(0.53);
        let mut solver = Rbirg::new(problem.clone(), Schedule { r, ..SCHEDULE }, blocks, &[0.3; 95], Random::new(seed));
        let (mut x, mut average, mut total, mut touched) = ([0.3; 95], [0.3; 95], gamma(0).powf(r), [false; 95]);
        for step in 0..100 {
            solver.step();
            let mut misfit = blur.times(&x);
            axpy(-1.0, problem.data(), &mut misfit);
            let (back, eta) = (blur.times(&misfit), 0.2 / f64::from(step + 1).powf(0.2));
            for pixel in solver.last_block() {
                x[pixel] = (x[pixel] - gamma(step) * 2.0 * (back[pixel] + eta * x[pixel])).clamp(0.0, 1.0);
                touched[pixel] = true;
            }
            let weight = gamma(step + 1).powf(r);
            average.iter_mut().zip(x).for_each(|(mean, x)| *mean = (total * *mean + weight * x) / (total + weight));
            total += weight;
        }
        assert_close(solver.x(), &x, 1e-12);
        assert_close(&solver.average(), &average, 1e-12);
        prop_assert_eq!(touched, [true; 95]);
    }
}
