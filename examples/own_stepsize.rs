//! SBBP put together by hand, with a stepsize of your own.

use std::sync::Arc;

use bregman_lab::kernel::ElasticNet;
use bregman_lab::problem::Relation;
use bregman_lab::problem::generate::{Signal, consistent_linear};
use bregman_lab::random::Random;
use bregman_lab::solvers::Truth;
use bregman_lab::solvers::sbbp::Sbbp;
use bregman_lab::solvers::sbbp::sampling::Uniform;
use bregman_lab::solvers::sbbp::stepsize::{Step, Stepsize};

/// Three times Polyak's ratio.
#[derive(Clone)]
struct Bold;

impl Stepsize for Bold {
    fn choose(&mut self, step: &Step) -> f64 {
        step.trusted(3.0 * step.polyak_ratio())
    }
}

fn main() {
    let mut random = Random::new(1);
    let truth = Signal::Sparse(10).draw(100, &mut random);
    let problem = Arc::new(consistent_linear(&truth, &[Relation::Equal; 400], &mut random));
    let kernel = Arc::new(ElasticNet { lambda: 1.0 });
    let mut solver = Sbbp::new(problem, kernel, Box::new(Bold), Box::new(Uniform::new(400, 20)), random);
    (0..5000).for_each(|_| solver.step());

    let error = Truth::new(&truth).error(&solver.point().x);
    println!("relative error {error:.1e}");
    assert!(error < 1e-10);
}
