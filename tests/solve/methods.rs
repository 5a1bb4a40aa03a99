//! Dual L-BFGS, extended Kaczmarz, sketched projections and the automatic λ.

use bregman_lab::kernel::KernelKind;
use bregman_lab::lab::{Cause, Outcome, Status};
use bregman_lab::linalg::dot;
use bregman_lab::problem::Relation;
use bregman_lab::settings::{Choices, Table};
use bregman_lab::solvers::DualLbfgsSettings;
use bregman_lab::solvers::sbbp::SbbpSettings;
use bregman_lab::{System, solve};
use serde_json::{Value, from_value, json};

use crate::common::{results, run, scenario};
use crate::{cases, error, times};

fn race(problem: Value, method: Value) -> Outcome {
    run(json!({ "version": 1, "problem": problem, "methods": [method] })).remove(0)
}

#[test]
fn dual_lbfgs_takes_numpys_steps() {
    for case in cases("dual_iterates") {
        let method = DualLbfgsSettings::parse(json!({ "kernel": case.facts["kernel"] })).unwrap();
        let wanted: Vec<Vec<f64>> = from_value(case.facts["x"].clone()).unwrap();
        let found = System::new(&case.a, &case.b).unwrap().iterates(&method).unwrap();
        assert_eq!(found.zip(&wanted).skip(1).filter(|(found, wanted)| error(found, wanted) < 1e-9).count(), 9);
    }
}

#[test]
fn dual_lbfgs_converges_under_every_kernel_and_then_stays() {
    for (kernel, relation) in
        KernelKind::ALL.iter().flat_map(|kernel| ["=", "<=", "mixed"].map(|relation| (kernel, relation)))
    {
        let signal = if *kernel == KernelKind::Simplex { "simplex" } else { "unit" };
        let problem = json!({ "kind": "linear", "rows": 150, "cols": 20, "relation": relation, "signal": signal });
        let methods = json!([{ "kind": "dual_lbfgs", "kernel": kernel.name(), "lambda": "auto" }]);
        let outcome = run(
            json!({ "version": 1, "tolerance": 0, "max_iterations": 3000, "problem": problem, "methods": methods }),
        )
        .remove(0);
        assert!(outcome.median_error.unwrap() < 1e-10, "{kernel:?}, {relation}: {:?}", outcome.median_error);
    }
}

#[test]
fn dual_lbfgs_recovers_sparse_signals_in_a_few_hundred_steps_and_names_an_inconsistency() {
    let (problem, method) = (
        json!({ "kind": "linear", "relation": "=", "rows": 200, "cols": 1000, "sparsity": 25 }),
        json!({ "kind": "dual_lbfgs", "lambda": "auto" }),
    );
    let recovered = results(&scenario(
        json!({ "version": 1, "trials": 8, "tolerance": 1e-8, "problem": problem, "methods": [method] }),
    ));
    assert!(recovered.traces(0).iter().all(|trace| trace.status == Status::Converged && trace.steps < 300));
    let problem = json!({ "kind": "linear", "rows": 100, "cols": 10, "consistent": false });
    let report =
        results(&scenario(json!({ "version": 1, "max_iterations": 500, "problem": problem, "methods": [method] })))
            .report();
    assert_eq!(report.methods[0].diagnosis.cause, Some(Cause::Inconsistent));
}

#[test]
fn extended_kaczmarz_reaches_numpys_least_squares_solution() {
    let method = json!({ "kind": "extended_kaczmarz", "scaling": "given" });
    for case in cases("equations").iter().filter(|case| case.facts["condition"].as_f64() <= Some(10.0)) {
        let outcome = race(json!({ "kind": "data", "a": case.a, "b": case.b, "truth": case.x() }), method.clone());
        assert_eq!(outcome.status, Status::Converged, "{:?}", outcome.median_error);
    }
    for relation in ["=", "<=", "mixed"] {
        let problem = json!({ "kind": "linear", "rows": 200, "cols": 20, "relation": relation, "consistent": false });
        assert_eq!(race(problem, json!({ "kind": "extended_kaczmarz" })).status, Status::Converged);
    }
}

#[test]
fn a_sketched_euclidean_step_is_the_projection_onto_its_block() {
    for case in
        cases("equations").iter().filter(|case| case.is("consistent") && case.facts["condition"].as_f64() <= Some(10.0))
    {
        let fields = json!({ "kernel": "energy", "step": "exact", "sketch": true, "block": 5, "sampling": "cyclic" });
        let mut iterates =
            System::new(&case.a, &case.b).unwrap().iterates(&SbbpSettings::parse(fields).unwrap()).unwrap();
        assert!(error(&iterates.nth(1).unwrap(), &solve(&case.a[..5], &case.b[..5]).unwrap().x) < 1e-9);
    }
    // Of x ≤ −1 and x + y/10 ≤ −1/2, the second would have to pull to be met exactly.
    let corner = System::with_relations(&[[1.0, 0.0], [1.0, 0.1]], &[-1.0, -0.5], &[Relation::AtMost; 2]).unwrap();
    let method = SbbpSettings::parse(json!({ "kernel": "energy", "step": "adaptive", "sketch": true })).unwrap();
    assert!(error(&corner.iterates(&method).unwrap().nth(1).unwrap(), &[-1.0, 0.0]) < 1e-14);
}

#[test]
fn sketched_projections_converge_under_each_main_kernel_in_fewer_steps() {
    for (kernel, relation, block) in
        [("energy", "=", 25), ("sparse", "<=", 25), ("entropy", "mixed", 25), ("energy", "=", 300)]
    {
        let problem = json!({ "kind": "linear", "rows": 300, "cols": 30, "relation": relation, "signal": "positive" });
        let [averaged, sketched] = [false, true].map(|sketch| {
            race(
                problem.clone(),
                json!({ "kind": "sbbp", "kernel": kernel, "step": "exact", "block": block, "sketch": sketch }),
            )
        });
        assert!(
            sketched.status == Status::Converged && sketched.median_iterations < averaged.median_iterations,
            "{kernel}"
        );
    }
}

#[test]
fn with_an_automatic_lambda_scaling_b_only_scales_the_iterates() {
    let case = cases("dual_iterates").remove(0);
    let steps = ["adaptive", "exact", "decmsps", "msps", "adasps", "lipschitz", "saga", "constant"];
    let methods = steps
        .map(|step| json!({ "kind": "sbbp", "step": step, "c": 0.6, "block": 4 }))
        .into_iter()
        .chain([json!({ "kind": "dual_lbfgs" })]);
    for (mut method, kernel) in methods.flat_map(|method| ["sparse", "entropy"].map(|kernel| (method.clone(), kernel)))
    {
        (method["kernel"], method["lambda"]) = (kernel.into(), "auto".into());
        let end = |unit: f64| {
            let problem = json!({ "kind": "data", "a": case.a, "b": times(&case.b, unit) });
            times(&run(json!({ "version": 1, "max_iterations": 150, "tolerance": 0, "problem": problem, "methods": [method] }))[0].x, 1.0 / unit)
        };
        let plain = end(1.0);
        assert!(
            dot(&plain, &plain) > 0.0 && [1e-8, 1e8].iter().all(|&unit| error(&end(unit), &plain) < 1e-8),
            "{method}"
        );
    }
}
