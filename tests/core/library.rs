//! The short way in, and the sets.

use std::sync::Arc;

use bregman_lab::kernel::Energy;
use bregman_lab::linalg::{Sparse, Vector, dot};
use bregman_lab::problem::Relation;
use bregman_lab::problem::generate::consistent_linear;
use bregman_lab::random::Random;
use bregman_lab::set::{Ball, ConvexSet, Shape, Simple};
use bregman_lab::settings::Table;
use bregman_lab::solvers::CgSettings;
use bregman_lab::solvers::sbbp::Sbbp;
use bregman_lab::solvers::sbbp::sampling::Uniform;
use bregman_lab::solvers::sbbp::stepsize::Adaptive;
use bregman_lab::{System, Verdict, solve};

#[test]
fn sizes_that_disagree_and_numbers_that_are_none_are_refused_by_name() {
    let square = [[1.0, 2.0], [3.0, 4.0]];
    let refusals = [
        (solve(&square, &[1.0]).unwrap_err(), "b: has 1 entries, but a has 2 rows"),
        (solve(&square, &[1.0, 2.0, 3.0]).unwrap_err(), "b: has 3 entries, but a has 2 rows"),
        (solve(&[vec![1.0, 2.0], vec![3.0]], &[1.0, 2.0]).unwrap_err(), "a[1]: has 1 entries, but a[0] has 2"),
        (solve(&Vec::<Vec<f64>>::new(), &[]).unwrap_err(), "a: has no entries"),
        (solve(&square, &[1.0, f64::NAN]).unwrap_err(), "b[1]: holds NaN, which is not finite"),
        (solve(&[[f64::INFINITY]], &[1.0]).unwrap_err(), "a[0]: holds inf, which is not finite"),
        (
            System::with_relations(&square, &[1.0, 2.0], &[Relation::AtMost]).unwrap_err(),
            "relations: has 1 entries, but a has 2 rows",
        ),
    ];
    refusals.into_iter().for_each(|(error, wanted)| assert_eq!(error.to_string(), wanted));
}

#[test]
#[should_panic(expected = "the sampler draws from 40 sets, but the problem has 100")]
fn a_sampler_made_for_fewer_rows_does_not_silently_ignore_the_rest() {
    let problem = Arc::new(consistent_linear(&[1.0, 2.0], &[Relation::Equal; 100], &mut Random::new(1)));
    Sbbp::new(problem, Arc::new(Energy), Box::new(Adaptive), Box::new(Uniform::new(40, 4)), Random::new(1));
}

#[test]
fn the_verdict_follows_the_fresh_residual() {
    // The rows' units differ by 10¹⁶, and the short one counts all the same.
    let uneven = solve(&[[1e8, 1e8], [1e-8, -1e-8]], &[3e8, -1e-8]).unwrap();
    assert!(uneven.verdict == Verdict::Solved && (uneven.x[0] - 1.0).abs() + (uneven.x[1] - 2.0).abs() < 1e-10);

    let zero_row = solve(Sparse::from_triplets(2, 1, vec![(0, 0, 2.0)]), &[4.0, 3.0]).unwrap();
    assert_eq!((zero_row.verdict, zero_row.x, zero_row.residual), (Verdict::LeastSquares, vec![2.0], 3.0));

    let barely = solve(&[[1.0, 0.0], [0.0, 3.0], [1.0, 1.0]], &[1.0, 3.0, 2.0 + 1e-8]).unwrap();
    assert_eq!(barely.verdict, Verdict::LeastSquares);

    let hurried = System::new(&[[2.0, 1.0], [1.0, 3.0]], &[4.0, 1.0])
        .unwrap()
        .max_iterations(1)
        .solve_with(&CgSettings::defaults())
        .unwrap();
    assert_eq!((hurried.verdict, hurried.iterations), (Verdict::NotReached, 1));
}

/// P(x) is the projection just when it is left in place and no other point of the set lies beyond it.
#[test]
fn every_set_projects_at_an_obtuse_angle() {
    let (at, along) = (Vector(0.5, -1.0), Vector::at_degrees(30.0));
    let sets: [&dyn ConvexSet; 9] = [
        &Ball::L1(1.5),
        &Ball::L2(1.5),
        &Ball::Max(1.5),
        &Simple::Halfspace(vec![0.6, 0.8], 0.5),
        &Simple::Ball(vec![1.0, 2.0], 0.5),
        &Shape::HalfPlane { at, along },
        &Shape::Line { at, along },
        &Shape::Disc { at, radius: 1.0 },
        &Shape::Box { at, along, half: Vector(2.0, 0.5) },
    ];
    let mut random = Random::new(1);
    for set in sets.into_iter().cycle().take(900) {
        let [x, y] = [(); 2].map(|()| Vec::from_iter(random.normals(2).iter().map(|value| 3.0 * value)));
        let project = |point: &[f64]| {
            let mut point = point.to_vec();
            set.project(&mut point);
            Vector::from(&point[..])
        };
        let (foot, other) = (project(&x), project(&y));
        assert!((project(&foot.array()) - foot).norm() < 1e-12);
        assert!(dot(&(Vector::from(&x[..]) - foot).array(), &(other - foot).array()) < 1e-12);
    }
}

#[test]
fn the_walk_through_in_the_docs_is_the_example_that_runs() {
    let example = include_str!("../../examples/own_method.rs");
    let blocks = include_str!("../../docs/architecture.md").split("```rust\n").skip(1);
    let blocks = Vec::from_iter(blocks.map(|block| block.split("```").next().unwrap().trim()));
    assert!(blocks.len() >= 3);
    blocks.into_iter().for_each(|block| assert!(example.contains(block), "{block}"));
}
