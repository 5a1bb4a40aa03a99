//! `System::solve` against NumPy's and SciPy's answers.

use bregman_lab::kernel::KernelKind;
use bregman_lab::linalg::{Sparse, dot};
use bregman_lab::problem::Relation;
use bregman_lab::random::Random;
use bregman_lab::{Solution, System, Verdict, solve};

use crate::{Case, cases, error, times};

fn verdict_for(case: &Case) -> Verdict {
    if case.is("consistent") { Verdict::Solved } else { Verdict::LeastSquares }
}

/// `case` in random units, as far as its answer allows, and that answer's units. Powers of two change no digit.
fn in_other_units(case: &Case, random: &mut Random) -> (Vec<Vec<f64>>, Vec<f64>, Vec<f64>) {
    let mut units = |count: usize, vary: bool| {
        let shared = random.index(61) as i32 - 30;
        Vec::from_iter((0..count).map(|_| 2f64.powi(shared + if vary { random.index(41) as i32 - 20 } else { 0 })))
    };
    let (rows, columns) = (units(case.b.len(), case.is("consistent")), units(case.a[0].len(), case.is("unique")));
    let of_b = units(1, false)[0];
    let a = case
        .a
        .iter()
        .zip(&rows)
        .map(|(row, unit)| row.iter().zip(&columns).map(|(entry, own)| entry * unit * own).collect());
    (a.collect(), case.b.iter().zip(&rows).map(|(b, unit)| b * unit * of_b).collect(), times(&columns, 1.0 / of_b))
}

fn in_first_units(x: &[f64], units: &[f64]) -> Vec<f64> {
    x.iter().zip(units.iter().cycle()).map(|(entry, unit)| entry * unit).collect()
}

/// `copies` of a system side by side, which is too large to decompose at once and has the same answer.
fn repeated(a: &[Vec<f64>], b: &[f64], copies: usize) -> (Sparse, Vec<f64>) {
    let mut large = Sparse::with_capacity(copies * a[0].len(), 0);
    for (copy, row) in (0..copies).flat_map(|copy| a.iter().map(move |row| (copy, row))) {
        large.push_row(row.iter().enumerate().map(|(column, &value)| (copy * row.len() + column, value)));
    }
    (large, b.repeat(copies))
}

fn warns(solution: &Solution) -> bool {
    solution.notes.iter().any(|note| note.contains("poorly determined"))
}

#[test]
fn small_equations_of_any_shape_rank_condition_and_units() {
    let mut random = Random::new(1);
    for (index, case) in cases("equations").iter().enumerate() {
        let condition = case.facts["condition"].as_f64().unwrap();
        for _ in 0..20 {
            let (a, b, units) = in_other_units(case, &mut random);
            let solution = solve(&a, &b).unwrap();
            let error = error(&in_first_units(&solution.x, &units), &case.x());
            assert!(
                solution.verdict == verdict_for(case) && error < 1e-12 * condition.max(100.0),
                "case {index}: {error:e}, {solution:?}"
            );
        }
        assert_eq!(warns(&solve(&case.a, &case.b).unwrap()), condition > 1e4, "case {index}");
    }
}

#[test]
fn large_equations_likewise() {
    let (mut random, mut by_cg) = (Random::new(2), 0);
    for (index, case) in cases("equations").iter().enumerate() {
        let condition = case.facts["condition"].as_f64().unwrap();
        for attempt in 0..4 {
            let (a, b, units) = if attempt == 0 {
                (case.a.clone(), case.b.clone(), vec![1.0])
            } else {
                in_other_units(case, &mut random)
            };
            let (a, b) = repeated(&a, &b, 50);
            let solution = solve(a, &b).unwrap();
            let error = error(&in_first_units(&solution.x, &units), &case.x().repeat(50));
            let Solution { verdict, method, iterations, ref notes, .. } = solution;
            assert!(
                verdict == verdict_for(case) && error < 1e-10 * condition.max(100.0),
                "case {index}, attempt {attempt}: {error:e}, {verdict:?} by {method} in {iterations}, {notes:?}"
            );
            assert!(attempt > 0 || warns(&solution) == (condition > 1e4), "case {index}: {notes:?}");
            by_cg += usize::from(method == "cg");
        }
    }
    assert!(by_cg > 30, "{by_cg}");
}

#[test]
fn inequalities_give_the_shortest_point_or_the_least_violation() {
    for (case, unit) in cases("inequalities").iter().flat_map(|case| [1.0, 1e-8, 1e8].map(|unit| (case, unit))) {
        let system = System::with_relations(&case.a, &times(&case.b, unit), &vec![Relation::AtMost; case.b.len()]);
        let solution = system.unwrap().solve().unwrap();
        assert!(
            solution.verdict == verdict_for(case) && error(&solution.x, &times(&case.x(), unit)) < 1e-7,
            "{solution:?}"
        );
    }
}

#[test]
fn the_sparse_kernel_gives_basis_pursuit_in_any_units() {
    for (case, unit) in cases("basis_pursuit").iter().flat_map(|case| [1.0, 1e-8, 1e3, 1e8].map(|unit| (case, unit))) {
        let solution = System::new(&case.a, &times(&case.b, unit)).unwrap().kernel(KernelKind::Sparse).solve().unwrap();
        assert!(
            solution.verdict == Verdict::Solved && error(&solution.x, &times(&case.x(), unit)) < 1e-7,
            "{solution:?}"
        );
    }
}

#[test]
fn the_least_l1_norm_is_found_with_nothing_sparse_planted_and_on_inequalities() {
    let mut random = Random::new(4);
    for case in cases("least_l1") {
        let relation = if case.is("at_most") { Relation::AtMost } else { Relation::Equal };
        for _ in 0..10 {
            let units = Vec::from_iter((0..=case.b.len()).map(|_| 2f64.powi(random.index(41) as i32 - 20)));
            let a = Vec::from_iter(case.a.iter().zip(&units[1..]).map(|(row, &unit)| times(row, unit)));
            let b = Vec::from_iter(case.b.iter().zip(&units[1..]).map(|(b, unit)| b * unit * units[0]));
            let system = System::with_relations(&a, &b, &vec![relation; b.len()]).unwrap();
            let found = system.kernel(KernelKind::Sparse).solve().unwrap();
            assert!(
                found.verdict == Verdict::Solved && error(&found.x, &times(&case.x(), units[0])) < 1e-8,
                "{found:?}"
            );
        }
    }
}

#[test]
fn kl_gives_a_positive_solution_in_any_units_or_says_why_not() {
    let with_kl = |a: &[Vec<f64>], b: &[f64]| System::new(a, b).unwrap().kernel(KernelKind::Entropy).solve().unwrap();
    // With the total fixed, the least entropy term has log x in the span of the rows: here a geometric sequence.
    let moments = [vec![1.0; 5], vec![0.0, 1.0, 2.0, 3.0, 4.0]];
    for unit in [1.0, 1e-8, 1e8] {
        let solution = with_kl(&moments, &[31.0 * unit, 98.0 * unit]);
        assert!(
            solution.verdict == Verdict::Solved && error(&solution.x, &times(&[1.0, 2.0, 4.0, 8.0, 16.0], unit)) < 1e-8
        );
    }
    let signed = with_kl(&[vec![2.0, 1.0], vec![1.0, 3.0]], &[1.0, -2.0]);
    assert!(
        signed.verdict == Verdict::NotReached && signed.notes.join("").contains("has negative entries"),
        "{signed:?}"
    );
    let beyond = with_kl(&moments, &[1.0, 5.0]);
    assert!(beyond.verdict == Verdict::NotReached && beyond.notes.join("").contains("may be none"), "{beyond:?}");
}

#[test]
fn solved_is_never_said_of_a_wrong_answer() {
    let (mut random, mut solved) = (Random::new(3), 0);
    for _ in 0..1500 {
        let (rows, columns) = (1 + random.index(7), 1 + random.index(7));
        let mut entry = |spread: f64| {
            [0.0, 1.0, 1.0, random.normal()][random.index(4)] * 10f64.powf(random.uniform(-spread, spread).round())
        };
        let spread = [0.0, 3.0, 12.0][(rows + columns) % 3];
        let a = Vec::from_iter((0..rows).map(|_| Vec::from_iter((0..columns).map(|_| entry(spread)))));
        let b = Vec::from_iter((0..rows).map(|_| entry(spread) - entry(spread)));
        let share = random.index(3);
        let relations =
            Vec::from_iter((0..rows).map(|_| if random.index(2) < share { Relation::AtMost } else { Relation::Equal }));
        let kernel = [KernelKind::Energy, KernelKind::Sparse, KernelKind::Entropy][random.index(3)];
        let solution =
            System::with_relations(&a, &b, &relations).unwrap().kernel(kernel).max_iterations(2000).solve().unwrap();
        if solution.verdict != Verdict::Solved {
            continue;
        }
        solved += 1;
        let distance = |x: &[f64]| {
            let of_row = |row: usize| {
                let excess = dot(&a[row], x) - b[row];
                (if relations[row] == Relation::AtMost { excess.max(0.0) } else { excess.abs() })
                    / dot(&a[row], &a[row]).sqrt().max(1e-200)
            };
            (0..rows).map(of_row).fold(0.0, f64::max)
        };
        // Where 0 is a solution there is only the size of x to compare with. KL may near 0 until squares underflow.
        let (first, size) = (distance(&vec![0.0; columns]), dot(&solution.x, &solution.x).sqrt());
        let allowed = if first > 0.0 { 3e-6 * first + 1e-15 * size } else { 3e-9 * size + f64::MIN_POSITIVE.sqrt() };
        assert!(distance(&solution.x) <= allowed, "{a:?} {b:?} {relations:?} {kernel:?} {solution:?}");
        assert!(kernel != KernelKind::Entropy || solution.x.iter().all(|&entry| entry >= 0.0));
    }
    assert!(solved > 400, "{solved}");
}

#[test]
fn a_large_unknown_does_not_hide_a_miss_among_small_ones() {
    use bregman_lab::problem::Relation::{AtMost, Equal};
    for (large, gap) in [(1e7, 0.01), (1e9, 1.0), (1e10, 0.01), (1e12, 1.0)] {
        // x = large, while y is asked to be both 1 and 1 + gap.
        for relation in [Equal, AtMost] {
            let (a, b) = ([[1.0, 0.0], [0.0, 1.0], [0.0, -1.0]], [large, 1.0, -1.0 - gap]);
            let found = System::with_relations(&a, &b, &[Equal, relation, relation]).unwrap().solve().unwrap();
            assert_eq!(found.verdict, Verdict::LeastSquares, "{large}, {relation:?}: {found:?}");
            assert!((found.x[1] - 1.0 - gap / 2.0).abs() < 1e-3 * gap, "{found:?}");
        }
    }
    let a = [[1.0, 1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 1.0, 0.0], [0.0, 0.0, 1.0, -1.0, 1.0]];
    let found = System::new(&a, &[1e10, 1.0, 0.5]).unwrap().kernel(KernelKind::Sparse).solve().unwrap();
    assert_ne!(found.verdict, Verdict::LeastSquares);
    assert!(found.verdict == Verdict::NotReached || (found.x[2] + found.x[3] - 1.0).abs() < 1e-4, "{found:?}");
}

#[test]
fn a_polynomial_in_calendar_years_fits_no_worse_than_zero() {
    let years = Vec::from_iter((1990..2025).map(f64::from));
    let b = Vec::from_iter(years.iter().map(|year| year.sin()));
    for terms in 7..=11 {
        let a = Vec::from_iter(years.iter().map(|year| Vec::from_iter((0..terms).map(|power| year.powi(power)))));
        let found = System::new(&a, &b).unwrap().solve().unwrap();
        assert!(found.residual <= bregman_lab::linalg::norm(&b), "{terms}: {found:?}");
    }
}
