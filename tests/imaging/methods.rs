//! RB-IRG and Tikhonov, against independent computations and the paper.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bregman_lab::chapters::imaging::rbirg::{Rbirg, RbirgRun, Schedule};
use bregman_lab::chapters::imaging::{Constrained, Deblurring, Selection, Tikhonov};
use bregman_lab::linalg::blur::{Blur, Filter};
use bregman_lab::linalg::{Operator, axpy};
use bregman_lab::random::Random;
use bregman_lab::solvers::{Method, Truth};
use proptest::prelude::*;
use serde_json::json;

use crate::common::{cases, run};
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

/// Theorem 2: f(x̄_N) − f* is O(1/N^(0.5−δ)). Without noise f* = 0.
#[test]
fn the_inner_objective_falls_at_least_at_the_papers_rate() {
    for delta in [0.1, 0.4] {
        let scaled = [1000, 10_000, 100_000].map(|steps| {
            let problem = json!({ "kind": "deblur", "size": 8, "blur": 1, "noise": 0 });
            let methods = json!([{ "kind": "rbirg", "gamma0": 1, "eta0": 0.5, "blocks": 4, "delta": delta }]);
            let outcomes =
                run(json!({ "version": 1, "max_iterations": steps, "problem": problem, "methods": methods }));
            outcomes[0].metric("inner").unwrap() * f64::from(steps).powf(0.5 - delta)
        });
        assert!(scaled[0] > scaled[1] && scaled[1] > scaled[2], "{scaled:?}");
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
