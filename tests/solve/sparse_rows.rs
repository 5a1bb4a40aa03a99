//! Steps that touch only their rows' nonzeros are the same steps.

use std::sync::Arc;

use bregman_lab::System;
use bregman_lab::kernel::{ElasticNet, Energy, Entropy, Kernel};
use bregman_lab::lab::Status;
use bregman_lab::linalg::{Operator, Sparse};
use bregman_lab::problem::{Linear, Relation};
use bregman_lab::random::{Random, Stream};
use bregman_lab::settings::Table;
use bregman_lab::solvers::sbbp::sampling::Uniform;
use bregman_lab::solvers::sbbp::stepsize::{Adaptive, Decmsps, Exact, Stepsize};
use bregman_lab::solvers::sbbp::{Sbbp, SbbpSettings};
use serde_json::json;

use crate::common::{results, scenario};

#[test]
fn they_give_the_bits_of_the_plain_step() {
    let (rows, cols, mut random) = (11_000, 403, Random::new(1));
    let mut a = Sparse::with_capacity(cols, 0);
    (0..rows).for_each(|_| a.push_row(random.sample(cols, 5).into_iter().zip(random.normals(5))));
    let a = bregman_lab::linalg::Matrix::from(a);
    let b = a.times(&Vec::from_iter((0..cols).map(|_| random.normal().max(0.0))));
    let relations = Vec::from_iter((0..rows).map(|row| if row % 3 == 0 { Relation::AtMost } else { Relation::Equal }));
    let (system, problem) =
        (System::with_relations(a.clone(), &b, &relations).unwrap(), Arc::new(Linear::new(a, &b, &relations)));

    let kernels: [(&str, Arc<dyn Kernel>); 3] = [
        ("energy", Arc::new(Energy)),
        ("sparse", Arc::new(ElasticNet { lambda: 1.0 })),
        ("entropy", Arc::new(Entropy)),
    ];
    let steps: [(&str, Box<dyn Stepsize>); 3] = [
        ("adaptive", Box::new(Adaptive)),
        ("exact", Box::new(Exact::Smooth)),
        ("decmsps", Box::new(Decmsps::new(0.2, 100.0, false))),
    ];
    for (kernel, built) in &kernels {
        for ((step, rule), block) in steps.iter().zip([2, 3, 1]) {
            let settings =
                SbbpSettings::parse(json!({ "kernel": kernel, "step": step, "block": block, "gamma_b": 100 })).unwrap();
            let (sampler, random) = (Box::new(Uniform::new(rows, block)), Random::for_trial(1, 0, Stream::Sampling));
            let mut plain = Sbbp::new(problem.clone(), built.clone(), rule.clone(), sampler, random);
            (0..3000).for_each(|_| plain.step());
            assert!(system.iterates(&settings).unwrap().nth(3000).unwrap() == plain.point().x, "{kernel}, {step}");
        }
    }
}

#[test]
fn a_run_stops_at_the_first_step_that_meets_its_tolerance() {
    for (kernel, step) in [("energy", "exact"), ("sparse", "exact"), ("energy", "msps")] {
        let ending = |max_iterations: usize| {
            let problem = json!({ "kind": "linear", "matrix": "sparse", "rows": 2000, "cols": 300, "relation": "=" });
            let methods = json!([{ "kind": "sbbp", "kernel": kernel, "step": step, "block": 1, "c": 0.6 }]);
            let document = json!({ "version": 1, "tolerance": 1e-3, "max_iterations": max_iterations, "problem": problem, "methods": methods });
            let found = results(&scenario(document));
            (found.traces(0)[0].status, found.traces(0)[0].steps)
        };
        let (status, steps) = ending(1_000_000);
        assert_eq!((status, ending(steps - 1).0), (Status::Converged, Status::MaxIterations), "{kernel}, {step}");
    }
}
