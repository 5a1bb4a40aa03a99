//! Which rows the sampling rules draw, and which rows are corrupted.

use std::sync::Arc;

use bregman_lab::linalg::Dense;
use bregman_lab::problem::generate::{Signal, consistent_linear, corrupt};
use bregman_lab::problem::{Linear, Relation};
use bregman_lab::random::Random;
use serde_json::{Value, json};

use crate::common::results;
use crate::{merged, race, solver};

/// The blocks of 40,000 steps that barely move from 0, where row i has length `lengths[i]` and is i + 1 away.
fn blocks(lengths: &[f64], fields: Value) -> Vec<Vec<usize>> {
    let b: Vec<f64> = lengths.iter().zip(1..).map(|(length, distance)| length * f64::from(distance)).collect();
    let problem = Linear::new(Dense::new(b.len(), 1, lengths.into()).into(), &b, &vec![Relation::Equal; b.len()]);
    let fields = merged(json!({ "kernel": "energy", "step": "constant", "t": 1e-12, "block": 1 }), &fields);
    let mut solver = solver(Arc::new(problem), fields);
    let draw = |_| {
        solver.step();
        solver.last_block().to_vec()
    };
    (0..40_000).map(draw).collect()
}

fn assert_shares(blocks: &[Vec<usize>], weights: &[f64]) {
    for (row, weight) in weights.iter().enumerate() {
        let share = blocks.iter().filter(|block| block[0] == row).count() as f64 / blocks.len() as f64;
        let expected = weight / weights.iter().sum::<f64>();
        assert!((share - expected).abs() < 0.01 && (share == 0.0) == (expected == 0.0), "row {row}: {share}");
    }
}

#[test]
fn rows_are_drawn_by_their_squared_length_at_any_scale() {
    for unit in [1.0, 1e-170, 1e170] {
        let lengths = [0.0, 1.0, 3.0, 2.0, 0.0].map(|length| unit * length);
        assert_shares(&blocks(&lengths, json!({ "sampling": "row_norm" })), &[0.0, 1.0, 9.0, 4.0, 0.0]);
    }
}

#[test]
fn greedy_takes_the_farther_of_a_pair() {
    // Row i is the farther one in i of the pairs.
    assert_shares(&blocks(&[1.0; 5], json!({ "sampling": "greedy", "sample": 2 })), &[0.0, 1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn quantile_is_uniform_on_the_nearer_rows() {
    let drawn = blocks(&[1.0; 5], json!({ "sampling": "quantile", "sample": "all", "quantile": 0.6 }));
    assert_shares(&drawn, &[1.0, 1.0, 1.0, 0.0, 0.0]);
}

#[test]
fn each_shuffled_pass_has_every_row_once_in_a_fresh_order() {
    let drawn = blocks(&[1.0; 5], json!({ "sampling": "shuffled", "block": 2 }));
    let mut passes: Vec<Vec<usize>> = drawn.chunks_exact(3).map(<[_]>::concat).collect();
    assert!(passes.iter().all(|pass| pass.len() == 5 && (0..5).all(|row| pass.contains(&row))));
    passes.sort();
    passes.dedup();
    assert_eq!(passes.len(), 120);
}

#[test]
fn a_pass_counts_every_residual_that_a_rule_looks_at() {
    let expected = [
        (json!({ "sampling": "shuffled" }), 50.0),
        (json!({ "sampling": "greedy", "sample": 250 }), 4.0),
        (json!({ "sampling": "greedy", "sample": 5 }), 50.0),
        (json!({ "sampling": "greedy", "sample": "all" }), 1.0),
        (json!({ "sampling": "quantile" }), 10.0),
        (json!({ "sampling": "all" }), 1.0),
    ];
    for (method, steps) in expected {
        let run = results(&race(json!({ "cols": 2 }), std::slice::from_ref(&method), json!({ "max_iterations": 1 })));
        assert_eq!(run.traces(0)[0].steps_per_pass, steps, "{method}");
    }
}

#[test]
fn corruption_spoils_its_share_and_a_larger_share_adds_to_it() {
    let rhs = |share: f64| {
        let mut random = Random::new(3);
        let mut problem =
            consistent_linear(&Signal::Positive.draw(8, &mut random), &[Relation::Equal; 200], &mut random);
        corrupt(&mut problem, share, 10.0, &mut random);
        (0..200).map(|row| problem.rhs(row)).collect::<Vec<_>>()
    };
    let differing = |a: f64, b: f64| rhs(a).iter().zip(rhs(b)).filter(|(a, b)| **a != *b).count();
    assert_eq!([differing(0.0, 0.1), differing(0.1, 0.25), differing(0.0, 1.0)], [20, 30, 200]);
}
