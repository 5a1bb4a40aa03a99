//! `System::solve` on systems that are too large to store, built around answers that are known.

use std::f64::consts::PI;
use std::sync::{Arc, Mutex};

use bregman_lab::kernel::KernelKind;
use bregman_lab::linalg::{Sparse, axpy, dot, norm};
use bregman_lab::problem::Relation;
use bregman_lab::random::Random;
use bregman_lab::{System, Verdict, solve};

use crate::{error, times};

/// Vector number `k` of an orthonormal basis.
fn wave(k: usize, length: usize) -> Vec<f64> {
    let size = (2.0 / length as f64).sqrt();
    Vec::from_iter((0..length).map(|j| size * (PI * (j as f64 + 0.5) * (k as f64 + 0.5) / length as f64).cos()))
}

/// Its singular vectors are the first `rank` waves.
fn conditioned(rows: usize, cols: usize, rank: usize, condition: f64) -> Vec<Vec<f64>> {
    let mut a = vec![vec![0.0; cols]; rows];
    for k in 0..rank {
        let (value, right) = (condition.powf(-((7 * k % rank) as f64) / (rank - 1) as f64), wave(k, cols));
        a.iter_mut().zip(wave(k, rows)).for_each(|(row, left)| axpy(value * left, &right, row));
    }
    a
}

fn product(a: &[Vec<f64>], x: &[f64]) -> Vec<f64> {
    a.iter().map(|row| dot(row, x)).collect()
}

#[test]
fn large_ill_conditioned_equations_of_every_shape() {
    let mut random = Random::new(1);
    for (rows, cols, rank) in [(500, 320, 320), (320, 500, 320), (400, 400, 150)] {
        let (a, mut x) = (conditioned(rows, cols, rank, 1e6), vec![0.0; cols]);
        (0..rank).for_each(|k| axpy(random.normal(), &wave(k, cols), &mut x));
        let mut b = product(&a, &x);
        let found = solve(&a, &b).unwrap();
        assert!(
            found.verdict == Verdict::Solved && error(&found.x, &x) < 1e-8,
            "{rows}×{cols}: {:e}",
            error(&found.x, &x)
        );
        assert!(found.rank == Some(rank) && (2e5..5e6).contains(&found.condition.unwrap()), "{:?}", found.condition);
        if rank < rows {
            axpy(1e-4, &wave(rank, rows), &mut b);
            let found = solve(&a, &b).unwrap();
            assert!(found.verdict == Verdict::LeastSquares && error(&found.x, &x) < 1e-6, "{:e}", error(&found.x, &x));
        }
    }
}

#[test]
fn a_second_difference_gives_a_parabola() {
    let (size, mut a) = (800, Sparse::with_capacity(800, 0));
    for row in 0..size {
        a.push_row(
            (row.max(1) - 1..(row + 2).min(size)).map(|column| (column, if column == row { 2.0 } else { -1.0 })),
        );
    }
    let found = solve(a, &vec![2.0; size]).unwrap();
    let parabola = Vec::from_iter((1..=size).map(|j| (j * (size + 1 - j)) as f64));
    assert!(found.verdict == Verdict::Solved && error(&found.x, &parabola) < 1e-9, "{:?}", found.notes);
}

#[test]
fn the_shortest_point_is_found_beside_uneven_columns() {
    let mut random = Random::new(2);
    let units = Vec::from_iter((0..600).map(|_| 10f64.powf(random.uniform(-3.0, 3.0))));
    let a = Vec::from_iter((0..250).map(|_| Vec::from_iter(units.iter().map(|unit| unit * random.normal()))));
    // What lies in the span of the rows is shortest.
    let mut x = vec![0.0; units.len()];
    a.iter().for_each(|row| axpy(random.normal(), row, &mut x));
    let found = solve(&a, &product(&a, &x)).unwrap();
    assert!(found.verdict == Verdict::Solved && error(&found.x, &x) < 1e-8);
}

#[test]
fn ill_conditioned_inequalities_and_kl() {
    let a = conditioned(40, 60, 40, 1e6);
    // Minus a sum of rows that hold with equality is the shortest point.
    let mut x = vec![0.0; 60];
    a[..15].iter().for_each(|row| axpy(-1.0, row, &mut x));
    let b = Vec::from_iter(product(&a, &x).iter().enumerate().map(|(row, b)| if row < 15 { *b } else { b + 0.1 }));
    let found = System::with_relations(&a, &b, &[Relation::AtMost; 40]).unwrap().solve().unwrap();
    assert!(found.verdict == Verdict::Solved && error(&found.x, &x) < 1e-6, "{found:?}");

    // With the total fixed, KL selects the point whose logarithm lies in the span of the rows.
    let (a, x) = ([a, vec![vec![1.0; 60]]].concat(), Vec::from_iter(wave(17, 60).iter().map(|z| (8.0 * z).exp())));
    let found = System::new(&a, &product(&a, &x)).unwrap().kernel(KernelKind::Entropy).solve().unwrap();
    assert!(found.verdict == Verdict::Solved && error(&found.x, &x) < 1e-6, "{found:?}");
}

#[test]
fn inequalities_with_no_common_point_and_rows_in_any_units() {
    let mut random = Random::new(3);
    let (mut a, x) = (conditioned(90, 30, 30, 1e5), random.normals(30));
    // With Aᵀy = 0 and y > 0, violations in proportion to y are the least.
    let (y, units) = (vec![1.0; 90], Vec::from_iter((0..90).map(|_| 10f64.powf(random.uniform(-2.0, 2.0)))));
    let mean = Vec::from_iter((0..30).map(|column| a.iter().map(|row| row[column]).sum::<f64>() / 90.0));
    a.iter_mut().for_each(|row| axpy(-1.0, &mean, row));
    let a = Vec::from_iter(a.iter().zip(&units).map(|(row, &unit)| times(row, unit)));
    let violations = Vec::from_iter(y.iter().zip(&units).map(|(y, unit)| 1e-3 * y / unit));
    let mut b = product(&a, &x);
    axpy(-1.0, &violations, &mut b);
    let found = System::with_relations(&a, &b, &[Relation::AtMost; 90]).unwrap().solve().unwrap();
    assert!(
        found.verdict == Verdict::LeastSquares && (found.residual / norm(&violations) - 1.0).abs() < 1e-9,
        "{found:?}"
    );
}

#[test]
fn a_very_tall_system_is_checked_in_every_row() {
    let mut random = Random::new(4);
    let (a, x) = (Vec::from_iter((0..30_001).map(|_| random.normals(30))), random.normals(30));
    let b = product(&a, &x);
    for found in [solve(&a, &b), System::new(&a, &b).unwrap().solve()].map(Result::unwrap) {
        assert!(found.verdict == Verdict::Solved && found.iterations == 1 && error(&found.x, &x) < 1e-14);
    }
    for row in [0, 7500, 7501, 22_503, 30_000] {
        let mut off = b.clone();
        off[row] += 1e-4;
        assert_eq!(solve(&a, &off).unwrap().verdict, Verdict::LeastSquares, "row {row}");
        let mut broken = a.clone();
        broken[row][3] = f64::NAN;
        assert_eq!(solve(&broken, &b).unwrap_err().field, format!("a[{row}]"));
    }
}

#[test]
fn a_run_that_is_cut_short_says_so_and_is_no_worse_than_zero() {
    let (a, heard) = (conditioned(500, 320, 320, 1e6), Arc::new(Mutex::new(Vec::new())));
    let (b, log) = (product(&a, &[1.0; 320]), heard.clone());
    let system = System::new(&a, &b).unwrap().on_progress(move |words| log.lock().unwrap().push(words.to_owned()));
    for kernel in [KernelKind::Energy, KernelKind::Sparse, KernelKind::Entropy] {
        let found = system.clone().kernel(kernel).max_iterations(20).solve().unwrap();
        assert!(found.verdict == Verdict::NotReached && found.residual < norm(&b) && found.iterations == 20);
    }
    system.solve().unwrap();
    let heard = heard.lock().unwrap();
    assert!(
        heard[0].starts_with("Conjugate gradients: 0 steps")
            && heard.contains(&"QR factorisation: column 320 of 320".into())
    );
}
