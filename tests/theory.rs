//! Fitted rates, and the bounds and their constants.

mod common;

use bregman_lab::chapters::race::theory::{bound, bound_note};
use bregman_lab::lab::{Law, Rate, Results};
use bregman_lab::random::Random;
use bregman_lab::settings::Domain;
use common::{cases, edited, results, scenario};
use proptest::prelude::*;
use serde_json::{Value, json};

fn fit(last: u32, mut curve: impl FnMut(f64) -> f64) -> Option<Rate> {
    let steps: Vec<f64> = (0..=last).step_by(1 + last as usize / 400).map(f64::from).collect();
    Rate::fit(&steps, &steps.iter().map(|&step| curve(step)).collect::<Vec<_>>())
}

fn text(rate: Option<Rate>) -> String {
    rate.map(|rate| rate.text).unwrap_or_default()
}

#[test]
fn a_geometric_curve_has_a_linear_rate() {
    let rate = fit(1000, |k| 0.98f64.powf(k)).unwrap();
    assert!(matches!(rate.law, Law::Linear { factor, .. } if (factor - 0.98).abs() < 1e-12));
    assert_eq!(rate.text, "linear, 110 steps/digit");
    assert_eq!(text(fit(10_000, |k| 10f64.powf(-k / 12_000.0))), "linear, 12,000 steps/digit");
}

#[test]
fn a_plateau_before_and_rounding_after_leave_the_rate_alone() {
    assert_eq!(text(fit(300, |k| 10f64.powf((100.0 - k) / 20.0).min(1.0))), "linear, 20 steps/digit");
    assert_eq!(text(fit(3000, |k| 10f64.powf(-k / 20.0).max(3e-16))), "linear, 20 steps/digit");
}

#[test]
fn a_power_law_has_a_sublinear_rate_even_with_noise() {
    assert_eq!(text(fit(5000, |k| (k + 1.0).powi(-2))), "sublinear, like 1/k^2");
    let mut random = Random::new(1);
    let rate = fit(5000, |k| random.uniform(0.9, 1.1) / (k + 1.0).sqrt()).unwrap();
    assert!(matches!(rate.law, Law::Sublinear { exponent } if (exponent - 0.5).abs() < 0.03), "{rate:?}");
}

#[test]
fn a_curve_that_stalls_rises_or_ends_at_once_has_no_rate() {
    let mut random = Random::new(1);
    assert!(fit(5000, |k| 0.9f64.powf(k) + 1e-3 * random.uniform(0.5, 1.5)).is_none());
    assert!(fit(1000, |k| 10f64.powf(-k / 100.0).max(1e-8)).is_none());
    assert!(fit(1000, |k| 1.0 + k).is_none());
    assert!(fit(3, |k| 0.1f64.powf(k)).is_none());
    assert!([0.0, 1.0, f64::INFINITY].into_iter().all(|level| fit(100, |_| level).is_none()));
}

/// The equations that `truth` solves, with `push` added to every other right-hand side.
fn equations(a: &[Vec<f64>], truth: &[f64], push: f64) -> Value {
    let side = |(index, row): (usize, &Vec<f64>)| {
        row.iter().zip(truth).map(|(a, x)| a * x).sum::<f64>() + push * (index % 2) as f64
    };
    json!({ "kind": "data", "a": a, "b": a.iter().enumerate().map(side).collect::<Vec<_>>(), "truth": truth })
}

fn bounded(problem: Value, mut method: Value, trials: usize, steps: usize) -> Results {
    method["kind"] = "sbbp".into();
    results(&scenario(json!({
        "version": 1, "trials": trials, "max_iterations": steps, "tolerance": 0, "problem": problem, "methods": [method],
        "view": { "bound": true, "plots": ["error", "bregman", "residual", "objective"] },
    })))
}

fn kaczmarz() -> Value {
    json!({ "kernel": "energy", "step": "exact", "block": 1 })
}

/// What the bound on `metric` is about at the run's last step, over what the bound allows there.
fn share_of_bound(results: &Results, metric: &str) -> Option<f64> {
    let (line, traces) = (bound(results, 0, metric)?, results.traces(0));
    let (index, step) = (results.scenario().kind.metric(metric)?, traces[0].steps as f64);
    let power = if ["error", "residual"].contains(&metric) { 2 } else { 1 };
    let mean = traces.iter().map(|trace| trace.last(index).unwrap().powi(power)).sum::<f64>() / traces.len() as f64;
    let [(k0, v0), (k1, v1)] = *line.windows(2).find(|pair| pair[1].0 >= step)? else { unreachable!() };
    Some(mean / (v0 * (v1 / v0).powf((step - k0) / (k1 - k0))).powi(power))
}

#[test]
fn the_singular_values_are_numpys() {
    let entry = |i: usize, j: usize| ((7 * i * i + 13 * j * j * (i + 1) + 5 * i * j + 3 * j) % 31) as f64 - 15.0;
    let plain: Vec<Vec<f64>> = (0..40).map(|i| (0..12).map(|j| entry(i, j)).collect()).collect();
    let mut nearly_dependent = plain.clone();
    nearly_dependent.iter_mut().for_each(|row| row[11] = row[0] + 1e-3 * row[11]);
    // numpy.linalg.svd of the matrix with unit rows: the least and the greatest σ², over 40.
    for (a, expected) in [
        (plain, [0.025326702947581686, 0.1708967996214898]),
        (nearly_dependent, [2.6587552721457427e-8, 0.22003186885929532]),
    ] {
        let results = bounded(equations(&a, &[1.0; 12], 0.0), kaczmarz(), 1, 0);
        for (name, expected) in ["least", "greatest"].into_iter().zip(expected) {
            let computed = results.facts()["theory"][name].as_f64().unwrap();
            assert!((computed / expected - 1.0).abs() < 1e-7, "{name}: {computed} against {expected}");
        }
    }
}

#[test]
fn kaczmarz_on_orthogonal_rows_meets_its_bound() {
    let identity: Vec<Vec<f64>> = (0..20).map(|i| (0..20).map(|j| f64::from(u8::from(i == j))).collect()).collect();
    let results = bounded(equations(&identity, &[1.0; 20], 0.0), kaczmarz(), 1000, 20);
    for metric in ["error", "bregman", "residual", "objective"] {
        let share = share_of_bound(&results, metric).unwrap();
        assert!((share - 1.0).abs() < 0.03, "{metric}: {share}");
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn the_mean_over_many_runs_obeys_the_bound(
        seed in 0..1000u64,
        block in prop::sample::select(vec![json!(1), json!(3), json!("optimal"), json!(100)]),
        kernel in prop::sample::select(vec!["energy", "sparse"]),
        step in prop::sample::select(vec!["adaptive", "exact", "constant", "msps", "decmsps"]),
        length in 0.55..1.9,
    ) {
        let mut random = Random::new(seed);
        let a: Vec<Vec<f64>> = (0..24).map(|_| random.normals(4)).collect();
        let method = json!({ "kernel": kernel, "lambda": 0.2, "step": step, "block": block, "t": length, "c": length });
        let results = bounded(equations(&a, &[1.0, 0.0, -2.0, 0.5], 0.0), method, 200, 8);
        for metric in ["error", "bregman", "residual", "objective"] {
            let share = share_of_bound(&results, metric).unwrap();
            prop_assert!(share <= 1.0, "{metric}: {share}");
        }
    }
}

#[test]
fn on_noisy_equations_kaczmarz_stays_within_its_horizon() {
    let mut random = Random::new(1);
    let a: Vec<Vec<f64>> = (0..60).map(|_| random.normals(4)).collect();
    let problem = equations(&a, &[1.0; 4], 0.1);
    let results = bounded(problem.clone(), kaczmarz(), 400, 300);
    assert!((0.4..=1.0).contains(&share_of_bound(&results, "error").unwrap()));
    assert!(bound(&results, 0, "residual").is_none());
    assert!(bound_note(&bounded(problem, json!({ "step": "exact" }), 1, 1)).contains("only randomized Kaczmarz"));
}

fn small() -> bregman_lab::lab::Scenario {
    scenario(json!({
        "version": 1, "max_iterations": 5, "view": { "bound": true },
        "problem": { "kind": "linear", "relation": "=", "rows": 30, "cols": 10, "signal": "positive" },
        "methods": [{ "kind": "sbbp", "kernel": "energy", "step": "exact" }],
    }))
}

#[test]
fn where_there_is_no_bound_the_note_says_why() {
    assert!(bound_note(&results(&small())).starts_with("Thin dashes"));
    for (changes, reason) in [
        (json!({ "problem.relation": "mixed" }), "Hoffman"),
        (json!({ "problem.kind": "split" }), "only for linear equations"),
        (json!({ "problem.rows": 9 }), "not unique"),
        (json!({ "problem": equations(&[vec![1.0, 2.0], vec![2.0, 4.0]], &[1.0, 1.0], 0.0) }), "not unique"),
        (json!({ "problem": { "kind": "data", "a": [[1]], "b": [1] } }), "has not been given"),
        (json!({ "problem.rows": 1100, "problem.cols": 1100 }), "too large"),
        (json!({ "methods.0.kernel": "entropy" }), "kernel"),
        (json!({ "methods.0.sampling": "cyclic" }), "uniform sampling"),
        (json!({ "methods.0.step": "decmsps" }), "c > ½"),
        (json!({ "methods.0.step": "decmsps", "methods.0.c": 1, "methods.0.decay": true }), "decaying"),
        (json!({ "methods.0.step": "constant", "methods.0.t": 100 }), "too long"),
        (json!({ "view.plots": ["stepsize"] }), "plot the relative error"),
    ] {
        let note = bound_note(&results(&edited(&small(), changes.clone())));
        assert!(note.starts_with("No curve has a bound.") && note.contains(reason), "{changes}: {note}");
    }
}

#[test]
fn a_setting_that_the_proof_does_not_cover_removes_the_bound() {
    let covered = ["kind", "label", "hidden", "kernel", "step", "block", "cut"];
    let base = small();
    let params = base.kind.methods[0].params.iter().filter(|param| param.applies(&base.methods[0], &base.problem));
    let mut tried = 0;
    for param in params.filter(|param| !covered.contains(&param.name)) {
        let values: Vec<Value> = match &param.domain {
            Domain::Number { slider, .. } => slider.iter().map(|&end| end.into()).collect(),
            Domain::Choice { choices } => choices.iter().map(|choice| choice.name.into()).collect(),
            _ => vec![true.into(), false.into()],
        };
        for value in values.into_iter().filter_map(|value| param.accept(value).ok()) {
            if value != *base.methods[0].get(param.name) {
                let changed = edited(&base, json!({ format!("methods.0.{}", param.name): value }));
                assert!(bound(&results(&changed), 0, "error").is_none(), "{} = {value}", param.name);
                tried += 1;
            }
        }
    }
    assert!(tried >= 3);
}
