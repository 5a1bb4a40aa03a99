//! What each lesson and each of its prompts claims.

use bregman_lab::lab::{Scenario, Status};
use bregman_lab::linalg::Vector;
use serde_json::json;

use crate::common::{edited, lesson, outcomes, tried};
use crate::{assert_near, drawing, path, points, sketch};

/// The steps that a method needs, which must converge.
#[track_caller]
fn steps(scenario: &Scenario, method: usize) -> f64 {
    let outcome = &outcomes(scenario)[method];
    assert_eq!(outcome.status, Status::Converged);
    outcome.median_iterations.0
}

fn end(scenario: &Scenario, method: usize) -> Vector {
    outcomes(scenario)[method].x[..].into()
}

/// The distance from each iterate to the point that the method's kernel selects.
fn errors(scenario: &Scenario, method: usize) -> Vec<f64> {
    let selected = drawing(scenario).selected(&scenario.methods[method]).unwrap();
    path(scenario, method).iter().map(|&x| (x - selected).norm()).collect()
}

#[test]
fn kaczmarz_gains_the_cosine_of_the_angle_in_every_step() {
    const NAME: &str = "kaczmarz-in-the-plane";
    let errors = errors(&lesson(NAME), 0);
    assert!(errors.len() > 50 && errors[1] < errors[0]);
    assert!(errors[1..].windows(2).all(|pair| (pair[1] / pair[0] - 30f64.to_radians().cos()).abs() < 1e-6));

    let usual = steps(&lesson(NAME), 0);
    assert!((8.5..9.5).contains(&(steps(&tried(NAME, 0), 0) / usual)));
    assert_eq!(steps(&tried(NAME, 1), 0), 2.0);
    assert!(steps(&tried(NAME, 2), 0) < usual / 2.0);
}

#[test]
fn three_kernels_reach_three_points_of_one_line() {
    const NAME: &str = "what-a-kernel-changes";
    // Energy subtracts the same from both coordinates of (4, 1), and KL divides both by the same.
    for (method, point) in [[2.5, -0.5], [2.0, 0.0], [1.6, 0.4]].into_iter().enumerate() {
        assert_eq!(steps(&lesson(NAME), method), 1.0);
        assert_near(end(&lesson(NAME), method), point, 1e-12);
    }
    assert_eq!(end(&lesson(NAME), 1).1, 0.0);

    assert_near(end(&tried(NAME, 0), 1), [2.4, -0.4], 1e-12);

    let negative = tried(NAME, 1);
    assert!(drawing(&negative).selected(&negative.methods[2]).is_none());
    assert!(path(&negative, 2).iter().all(|x| x.0 >= 0.0 && x.1 >= 0.0));
    let statuses: Vec<Status> = outcomes(&negative).iter().map(|outcome| outcome.status).collect();
    assert_eq!(statuses, [Status::Converged, Status::Converged, Status::MaxIterations]);

    for outcome in outcomes(&tried(NAME, 2)) {
        assert!(outcome.status == Status::Converged && outcome.median_error.unwrap() > 0.2, "{outcome:?}");
        assert!(outcome.notes[0].contains("not the one that ψ selects"));
    }
}

#[test]
fn the_dead_zone_stalls_the_run_and_keeps_the_answer_sparse() {
    const NAME: &str = "the-dead-zone";
    let stall = |scenario: &Scenario| path(scenario, 1)[1..].iter().take_while(|&&x| x == Vector::ZERO).count();
    let duals = points(&sketch(&lesson(NAME)).path(1), "z");
    assert_eq!(stall(&lesson(NAME)), 3);
    assert!(duals.windows(2).all(|pair| pair[1].0 > pair[0].0 && pair[1].1.abs() < 5.0));
    assert!(steps(&lesson(NAME), 1) > 4.0 && path(&lesson(NAME), 1).iter().all(|x| x.1 == 0.0));
    assert!(end(&lesson(NAME), 0).array().iter().all(|&x| x > 0.5));

    assert!(stall(&tried(NAME, 0)) == 0 && end(&tried(NAME, 0), 1).1 > 0.3);
    assert_eq!(stall(&tried(NAME, 1)), 13);
    assert_near(end(&tried(NAME, 1), 1), end(&lesson(NAME), 1).array(), 1e-5);
    assert_eq!(steps(&tried(NAME, 2), 1), 1.0);
}

#[test]
fn with_no_solution_projections_jump_and_decmsps_settles() {
    const NAME: &str = "when-no-solution-exists";
    let mean = |errors: &[f64]| errors.iter().sum::<f64>() / errors.len() as f64;
    assert!(!drawing(&lesson(NAME)).consistent);
    assert!(errors(&lesson(NAME), 0).iter().all(|&error| error > 1.0));
    let last_steps = |method: usize| {
        let path = path(&lesson(NAME), method);
        mean(&path[900..].windows(2).map(|pair| (pair[1] - pair[0]).norm()).collect::<Vec<_>>())
    };
    assert!(last_steps(0) > 1.0 && last_steps(1) < 0.02);

    // The median over many seeds shows the trend that one noisy path only suggests.
    let error_after = |scenario: &Scenario, steps: usize| {
        outcomes(&edited(scenario, json!({ "trials": 201, "max_iterations": steps })))[1].median_error.unwrap()
    };
    assert!(mean(&errors(&lesson(NAME), 1)[900..]) < 0.2);
    assert!(error_after(&lesson(NAME), 10_000) < 0.7 * error_after(&lesson(NAME), 1000));
    let wandering = tried(NAME, 0);
    assert!(error_after(&wandering, 1000) > 0.4 && error_after(&wandering, 10_000) > 0.4);

    assert!(drawing(&tried(NAME, 1)).consistent && steps(&tried(NAME, 1), 0) < steps(&tried(NAME, 1), 1));
    assert!(steps(&tried(NAME, 2), 1) < 200.0);
}
