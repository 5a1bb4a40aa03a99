//! SBBP under the separable kernels.

use std::sync::Arc;

use bregman_lab::System;
use bregman_lab::kernel::separable::{Separable, SeparableKernel};
use bregman_lab::kernel::{Domain, Halfspace, Kernel, KernelKind, Point};
use bregman_lab::lab::Status;
use bregman_lab::linalg::{dot, norm_sq};
use bregman_lab::settings::Choices;
use bregman_lab::solvers::sbbp::SbbpSettings;
use bregman_lab::solvers::sbbp::stepsize::StepRule;
use serde_json::json;

use crate::common::{edited, outcomes, run, scenario};

const SEPARABLE: [&str; 6] = ["boltzmann_shannon", "burg", "fermi_dirac", "hellinger", "lp", "fractional_power"];

#[test]
fn choosing_one_moves_the_signal_into_its_domain_and_the_race_converges() {
    let methods = json!([{ "kind": "sbbp", "step": "adaptive" }, { "kind": "sbbp", "step": "exact" },
        { "kind": "sbbp", "step": "msps", "c": 0.6 }, { "kind": "sbbp", "step": "lipschitz" }, { "kind": "cg" }]);
    let problem = json!({ "kind": "linear", "rows": 200, "cols": 20, "relation": "=" });
    let race = scenario(json!({ "version": 1, "problem": problem, "methods": methods }));
    for kernel in SEPARABLE {
        let changed = race.edit(&json!({ "methods.*.kernel": kernel })).unwrap();
        let signal = if ["fermi_dirac", "hellinger"].contains(&kernel) { "unit" } else { "positive" };
        assert_eq!((changed.scenario.problem.text("signal"), changed.notes.len()), (signal, 1));
        for outcome in outcomes(&changed.scenario) {
            assert_eq!(outcome.status, Status::Converged, "{kernel}, {}: {:?}", outcome.label, outcome.median_error);
        }
        assert_eq!(edited(&changed.scenario, json!({ "problem.signal": "sparse" })).to_value(), race.to_value());
    }
}

/// The least Σ θ(xⱼ) on ⟨a, x⟩ = b has θ′(x) parallel to a, once the start's slope is taken off.
#[test]
fn each_selects_the_solution_at_the_least_bregman_distance_from_its_start() {
    type Slope = fn(f64) -> f64;
    let slopes: [(KernelKind, Slope); 6] = [
        (KernelKind::BoltzmannShannon, |x| 1.0 + x.ln()),
        (KernelKind::Burg, |x| 1.0 - 1.0 / x),
        (KernelKind::FermiDirac, |x| (x / (1.0 - x)).ln()),
        (KernelKind::Hellinger, |x| x / (1.0 - x * x).sqrt()),
        (KernelKind::Lp, |x| 1.0 - 1.0 / x.sqrt()),
        (KernelKind::FractionalPower, |x| 1.0 - 1.0 / x.sqrt()),
    ];
    let (a, system) = ([1.0, 2.0, 4.0], System::new(&[[1.0, 2.0, 4.0]], &[1.5]).unwrap());
    for ((kernel, slope), step) in
        slopes.into_iter().flat_map(|each| [(each, StepRule::Exact), (each, StepRule::Adaptive)])
    {
        let x = system.solve_with(&SbbpSettings::new(kernel, step)).unwrap().x;
        assert!((dot(&a, &x) - 1.5).abs() < 1e-10, "{}", kernel.label());
        assert!((0..3).all(|j| (slope(x[j]) / a[j] - slope(x[0])).abs() < 1e-9), "{}: {x:?}", kernel.label());
    }
}

#[test]
fn a_truth_outside_the_domain_is_named_and_the_iterates_stay_inside() {
    let problem = json!({ "kind": "data", "a": [[1, 0], [0, 1], [1, 1]], "b": [2, 0.5, 2.5], "truth": [2, 0.5] });
    for step in StepRule::ALL {
        let methods = json!([{ "kind": "sbbp", "kernel": "hellinger", "step": step.name() }]);
        let document = json!({ "version": 1, "max_iterations": 500, "problem": problem, "methods": methods });
        let summary = crate::common::results(&scenario(document)).summary();
        assert!(summary.notes[0].contains("has entries outside [-1, 1]"));
        assert!(summary.methods[0].x.iter().all(|x| x.abs() <= 1.0), "{}", step.name());
    }
}

#[test]
fn each_runs_in_the_plane_and_on_a_scan() {
    let sets = json!([{ "shape": "disc", "x": 0.5, "y": 0.5, "radius": 0.3 }, { "shape": "line", "x": 0.5, "y": 0.6, "angle": 20 }]);
    for kernel in SEPARABLE {
        let methods = json!([{ "kind": "sbbp", "kernel": kernel, "step": "exact" }]);
        let plane =
            run(json!({ "version": 1, "problem": { "kind": "plane", "sets": sets }, "methods": methods })).remove(0);
        assert!(
            plane.status == Status::Converged && plane.notes.iter().any(|note| note.contains("start is outside")),
            "{kernel}"
        );
        let scan = |steps: usize| {
            let problem = json!({ "kind": "tomography", "size": 16 });
            run(json!({ "version": 1, "max_iterations": steps, "problem": problem, "methods": methods }))[0]
                .median_error
                .unwrap()
        };
        assert!(scan(300) < 0.25 * scan(0), "{kernel}: {} from {}", scan(300), scan(0));
    }
}

/// θ(t) = cosh t, on the whole line.
struct Cosh;

impl Separable for Cosh {
    fn value(&self, t: f64) -> f64 {
        t.cosh()
    }
    fn slope(&self, t: f64) -> f64 {
        t.sinh()
    }
    fn with_slope(&self, slope: f64) -> f64 {
        slope.asinh()
    }
    fn curvature(&self, t: f64) -> f64 {
        t.cosh()
    }
    fn flattest(&self) -> f64 {
        0.0
    }
    fn domain(&self) -> Domain {
        Domain::EVERYWHERE
    }
}

#[test]
fn the_exact_step_of_a_new_theta_lands_on_the_cut() {
    let (kernel, normal) = (SeparableKernel::on_domain(Arc::new(Cosh)), [1.0, -2.0, 0.5]);
    for gap in [1e-6, 0.1, 30.0] {
        let start = Point::from_primal(&kernel, &[0.3, -1.0, 2.0]);
        let dual_norm_sq = kernel.dual_norm_sq(&start.x, &normal, norm_sq(&normal));
        let (t, mut point) =
            (kernel.exact_step(&start, Halfspace { normal: &normal, dual_norm_sq, gap }), start.clone());
        kernel.mirror_step(t, &normal, &mut point);
        assert!(((dot(&normal, &start.x) - dot(&normal, &point.x)) / gap - 1.0).abs() < 1e-7, "{gap}");
    }
}
