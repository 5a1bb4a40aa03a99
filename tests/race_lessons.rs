//! What each lesson of the Race view says, on that lesson's own scenario.

mod common;

use bregman_lab::chapters::race::theory::{bound, bound_note};
use bregman_lab::lab;
use bregman_lab::lab::sweep::Study;
use bregman_lab::lab::{Law, NoFiles, Outcome, Scenario, Status};
use bregman_lab::plot::readings;
use common::{each, edited, lesson, results, tried};
use serde_json::json;

fn errors<const N: usize>(scenario: &Scenario) -> [f64; N] {
    each(scenario).map(|outcome| error(&outcome))
}

/// Infinite for a method that does not converge.
fn steps<const N: usize>(scenario: &Scenario) -> [f64; N] {
    each(scenario).map(|outcome| if converged(&outcome) { outcome.median_iterations.0 } else { f64::INFINITY })
}

fn error(outcome: &Outcome) -> f64 {
    outcome.median_error.unwrap()
}

fn converged(outcome: &Outcome) -> bool {
    outcome.status == Status::Converged
}

/// Of a linear rate.
fn steps_per_digit(outcome: &Outcome) -> Option<f64> {
    if let Law::Linear { steps_per_digit, .. } = outcome.rate.as_ref()?.law { Some(steps_per_digit) } else { None }
}

fn is_sublinear(outcome: &Outcome) -> bool {
    outcome.rate.as_ref().is_some_and(|rate| matches!(rate.law, Law::Sublinear { .. }))
}

fn swept(scenario: &Scenario) -> Study {
    let mut study = Study::sweep(scenario).or_else(|| Study::table(scenario)).unwrap();
    study.run(|cell| lab::run(cell, &NoFiles));
    study
}

/// One method's measure in each cell; infinite where it has none.
fn values(study: &Study, method: usize) -> Vec<f64> {
    (0..study.cells.len()).map(|cell| study.value(cell, method).unwrap_or(f64::INFINITY)).collect()
}

#[test]
fn sparse_signals() {
    const NAME: &str = "sparse-signals";
    let [energy, sparse] = each(&lesson(NAME));
    assert!([&energy, &sparse].iter().all(|outcome| outcome.median_residual.unwrap() < 1e-9));
    assert!(converged(&sparse) && error(&energy) > 0.5);
    let awake = |outcome: &Outcome| outcome.x.iter().filter(|entry| **entry != 0.0).count();
    assert!(awake(&energy) == 100 && awake(&sparse) < 25);

    let [_, weak] = each(&tried(NAME, 0));
    assert!(awake(&weak) > 50 && error(&weak) > 0.1 && weak.median_residual.unwrap() < 1e-9);
    assert!(errors::<2>(&tried(NAME, 1))[1] > 0.1);
    assert!(each::<2>(&tried(NAME, 2)).iter().all(converged));
}

#[test]
fn phase_transition() {
    const NAME: &str = "phase-transition";
    let study = swept(&lesson(NAME));
    let shares = values(&study, 0);
    let clear = shares.iter().filter(|&&share| share <= 0.1 || share >= 0.9).count();
    assert!(3 * clear >= 2 * shares.len(), "{clear} cells are all or nothing");
    let rows = &study.ranges[0].values;
    let needed: Vec<f64> =
        shares.chunks(rows.len()).map(|line| rows[line.iter().position(|&share| share >= 0.5).unwrap()]).collect();
    // The sparsities are 2, 5, 8, …, 20.
    assert!(needed.is_sorted() && (30.0..=40.0).contains(&needed[2]), "{needed:?}");
    assert!((1.5..=2.5).contains(&((needed[6] - needed[2]) / 12.0)), "{needed:?}");
    let [dark] = each(&edited(&study.base, json!({ "problem.rows": 20, "problem.sparsity": 14 })));
    assert!(error(&dark) > 0.5 && dark.median_residual.unwrap() < 1e-3);

    let is_well_inside = |cell: usize| study.cells[cell].at[0] >= needed[cell / rows.len()] + 15.0;
    let patient = edited(&study.base, json!({ "max_iterations": 40_000 }));
    let patient = Study::sweep(&patient).unwrap();
    for cell in (0..shares.len()).filter(|&cell| shares[cell] < 1.0 && is_well_inside(cell)) {
        let run = results(&patient.scenario(cell).unwrap());
        assert!(run.traces(0).iter().all(|trace| trace.status == Status::Converged), "{}", study.cells[cell].label);
    }

    let bright = |scenario: &Scenario| values(&swept(scenario), 0).iter().sum::<f64>();
    assert!(bright(&tried(NAME, 0)) < 0.7 * shares.iter().sum::<f64>());
    assert_eq!(bright(&tried(NAME, 1)), 0.0);
}

#[test]
fn kl_and_positivity() {
    const NAME: &str = "kl-and-positivity";
    let [energy, kl] = each(&lesson(NAME));
    assert!(energy.x.iter().filter(|entry| **entry < 0.0).count() > 20 && kl.x.iter().all(|entry| *entry > 0.0));
    assert!(energy.median_residual.unwrap() < 1e-9 && error(&energy) > 0.5);
    assert!(error(&kl) < 0.02 && is_sublinear(&kl));

    let [energy, kl] = each(&tried(NAME, 0));
    assert!(converged(&energy) && steps_per_digit(&energy).is_some() && is_sublinear(&kl));
    let [_, kl] = each(&tried(NAME, 1));
    assert!(converged(&kl) && steps_per_digit(&kl).is_some());
}

#[test]
fn three_stepsizes() {
    const NAME: &str = "three-stepsizes";
    let all: [Outcome; 3] = each(&lesson(NAME));
    let [adaptive, exact, polyak] = all.each_ref().map(|outcome| outcome.median_iterations.0);
    assert!(all.iter().all(converged) && exact < polyak && polyak < adaptive);
    let lengths = all.map(|outcome| outcome.metric("stepsize").unwrap());
    assert!(lengths[1] > lengths[2] && lengths[2] > lengths[0]);

    let [one, other, _] = steps(&tried(NAME, 0));
    assert!(one == other && one.is_finite());
    assert!(steps::<3>(&tried(NAME, 1))[2] > adaptive);
    assert!(steps::<3>(&tried(NAME, 2))[0] > 10.0 * adaptive);
}

#[test]
fn polyak_parameters() {
    const NAME: &str = "polyak-parameters";
    let by_c = values(&swept(&lesson(NAME)), 0);
    assert!(by_c.is_sorted() && (4.0..=6.0).contains(&(by_c[3] / by_c[0])), "{by_c:?}");

    let caps = swept(&tried(NAME, 0));
    let by_cap = values(&caps, 0);
    assert!(by_cap.iter().rev().is_sorted() && (1.35..=1.65).contains(&(by_cap[2] / by_cap[3])), "{by_cap:?}");
    assert_eq!(caps.reading(0, 0).unwrap().outcome.metric("stepsize"), Some(2.0));

    // Seven values of c in each of seven rows of γ_b.
    let map = swept(&tried(NAME, 1));
    let costs = values(&map, 0);
    assert!(costs[..6].iter().all(|&cost| cost == costs[0]), "under a low cap, c does not matter");
    assert!((3..7).all(|row| costs[7 * row + 6] == costs[48]), "under a large c, the cap does not");
    assert_eq!(map.reading(42, 0).unwrap().outcome.status, Status::Diverged);
}

#[test]
fn block_size() {
    const NAME: &str = "block-size";
    // The cells are τ*, then 2, 5, 10, 20, 100, 200 and 400.
    let study = swept(&lesson(NAME));
    let climb = |study: &Study, method: usize, cell: usize| values(study, method)[cell] / values(study, method)[0];
    assert!((20.0..100.0).contains(&study.cells[0].at[0]));
    for method in 0..3 {
        assert!((1..=4).all(|cell| (0.8..1.2).contains(&climb(&study, method, cell))));
        assert!(climb(&study, method, 7) > 1.4);
    }
    assert!(climb(&study, 1, 6) > climb(&study, 2, 6) && climb(&study, 2, 6) > climb(&study, 0, 6));

    let mut in_steps = Study::sweep(&tried(NAME, 0)).unwrap();
    assert!(in_steps.succeed(&study));
    assert!((0..3).all(|method| climb(&in_steps, method, 4) > 1.0 && climb(&in_steps, method, 6) < 0.5));

    let narrow = swept(&tried(NAME, 1));
    assert!(narrow.cells[0].at[0] < 0.5 * study.cells[0].at[0]);
    assert!((0..3).all(|method| climb(&narrow, method, 5) > 1.3 * climb(&study, method, 5)));
}

#[test]
fn bregman_against_euclidean() {
    let table = swept(&lesson("bregman-against-euclidean"));
    let [sbp, adaptive, exact, polyak] = [0, 1, 2, 3].map(|method| values(&table, method));
    for (index, cell) in table.cells.iter().enumerate() {
        assert!(
            [exact[index], polyak[index], adaptive[index], sbp[index]].is_sorted_by(|a, b| a < b),
            "{}",
            cell.label
        );
        for (method, published) in cell.published.iter().enumerate() {
            match (table.value(index, method), published.as_f64()) {
                (Some(own), Some(published)) => assert!((own / published - 1.0).abs() < 0.25, "{}: {own}", cell.label),
                (own, published) => assert_eq!(own, published),
            }
        }
    }
    // The columns with 200 unknowns have 500, 1,000 and 2,000 rows. The first is also the first prompt.
    assert!([3, 1, 0].map(|index| sbp[index] / adaptive[index]).is_sorted());
    assert_eq!(tried("bregman-against-euclidean", 0).problem, table.scenario(0).unwrap().problem);

    let changes = json!({ "methods.*.kernel": "entropy", "problem.consistent": false, "view.x_axis": "time" });
    let mut meddled = Study::table(&edited(&tried("bregman-against-euclidean", 1), changes)).unwrap();
    assert!(meddled.succeed(&table) && meddled.summary() == table.summary(), "the table keeps the paper's settings");

    let redrawn: [f64; 4] = steps(&tried("bregman-against-euclidean", 2));
    assert!(redrawn[1] != adaptive[1] && [2, 3, 1, 0].map(|method| redrawn[method]).is_sorted());
}

#[test]
fn bregman_loses_on_a_dense_signal() {
    let mut dense = tried("bregman-against-euclidean", 1);
    dense.methods.truncate(2);
    let [sbp, adaptive] = steps(&dense);
    assert!(2.0 * sbp < adaptive);
}

#[test]
fn inconsistent_systems() {
    const NAME: &str = "inconsistent-systems";
    let [adaptive, exact, polyak] = each(&lesson(NAME));
    assert!(adaptive.rate.is_none() && exact.rate.is_none() && is_sublinear(&polyak));
    assert!(3.0 * error(&polyak) < error(&adaptive) && error(&adaptive) < error(&exact));
    assert!(exact.metric("stepsize") > adaptive.metric("stepsize"));

    let [.., steady]: [Outcome; 3] = each(&tried(NAME, 0));
    assert!(steady.rate.is_none() && error(&steady) > error(&adaptive));
    for (quiet, loud) in each::<3>(&tried(NAME, 1)).iter().zip([&adaptive, &exact]) {
        assert!(quiet.rate.is_none() && (7.0..14.0).contains(&(error(loud) / error(quiet))));
    }
    assert!(tried(NAME, 2).plots().any(|metric| metric == "residual") && lesson(NAME).covers(&tried(NAME, 2)));
    assert!(adaptive.median_residual.unwrap() < 1.2 * polyak.median_residual.unwrap());
}

#[test]
fn noise_and_batches() {
    const NAME: &str = "noise-and-batches";
    let mut run = results(&lesson(NAME));
    let loud: Vec<f64> = run.summary().methods.iter().map(error).collect();
    let [rbp, adaptive, exact, polyak] = loud[..] else { panic!("the lesson has four curves") };
    assert!(100.0 * adaptive.max(polyak) < rbp && exact < 1e-14 && (0.3..3.0).contains(&(polyak / adaptive)));

    let quiet: [f64; 4] = errors(&tried(NAME, 0));
    assert!(quiet.iter().zip(&loud).all(|(quiet, loud)| quiet < loud));
    assert!(quiet[2] < quiet[3] && 10.0 * quiet[3] < quiet[1] && polyak / quiet[3] > rbp / quiet[0]);
    let [others @ .., polyak]: [f64; 4] = errors(&tried(NAME, 1));
    assert!(others.iter().all(|&other| 2.0 * polyak < other));

    assert!(run.adopt(tried(NAME, 2)));
    let level: Vec<f64> = readings(&run, "error", 37.5).into_iter().map(|reading| reading.unwrap().1).collect();
    assert!(level[2] < level[0] && level[0] < level[1].min(level[3]), "{level:?}");
}

#[test]
fn over_fifty_noisy_trials_decmsps_is_second() {
    let mut many = edited(&lesson("noise-and-batches"), json!({ "trials": 50 }));
    many.methods.retain(|method| ["Adaptive", "DecmSPS"].contains(&method.text("label")));
    let [adaptive, polyak] = errors(&many);
    assert!(2.0 * polyak < adaptive);
}

#[test]
fn rate_and_bound() {
    const NAME: &str = "rate-and-bound";
    // The run's steps for each digit and the bound's, once the run has been seen to lie under the bound.
    let paces = |scenario: &Scenario| {
        let run = results(scenario);
        let line = bound(&run, 0, "error").unwrap();
        for &(step, allowed) in line.iter().filter(|point| (50.0..run.end(0)).contains(&point.0)) {
            assert!(readings(&run, "error", step)[0].unwrap().1 < allowed, "at step {step}");
        }
        let (step, last) = line[line.len() - 1];
        (run.summary().methods.remove(0), -step / last.log10(), last)
    };
    let (tall, promised, _) = paces(&lesson(NAME));
    assert_eq!([steps_per_digit(&tall).unwrap(), promised].map(|pace| (pace / 10.0).round()), [27.0, 48.0]);

    let (short, slower, _) = paces(&tried(NAME, 0));
    assert!(steps_per_digit(&short).unwrap() > 2.0 * steps_per_digit(&tall).unwrap() && slower > 2.0 * promised);
    let (noisy, _, horizon) = paces(&tried(NAME, 1));
    assert!(noisy.rate.is_none() && error(&noisy) > 0.5 * horizon);
    let inequalities = results(&tried(NAME, 2));
    assert!(steps_per_digit(&inequalities.summary().methods[0]).is_some());
    assert!(bound(&inequalities, 0, "error").is_none() && bound_note(&inequalities).contains("Hoffman"));
}
