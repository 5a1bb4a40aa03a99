//! Theorems as seeded property tests.

use std::sync::Arc;

use bregman_lab::kernel::{ElasticNet, Energy, Entropy, Halfspace, Kernel, Point, Simplex};
use bregman_lab::linalg::{Operator, distance_sq, dot, norm, norm_sq};
use bregman_lab::problem::generate::Signal;
use bregman_lab::problem::{Feasibility, Linear, Relation, Workspace, generate};
use bregman_lab::random::Random;
use bregman_lab::set::Ball;
use bregman_lab::solvers::sbbp::Sbbp;
use bregman_lab::solvers::sbbp::sampling::{Sampler, Uniform};
use bregman_lab::solvers::sbbp::stepsize::{Adaptive, Constant, Decmsps, Exact, Stepsize};
use proptest::prelude::*;

use crate::common::cases;

fn kernel(index: usize, lambda: f64) -> Arc<dyn Kernel> {
    [Arc::new(Energy) as Arc<dyn Kernel>, Arc::new(ElasticNet { lambda }), Arc::new(Entropy), Arc::new(Simplex)][index]
        .clone()
}

fn mixed_relations(rows: usize, random: &mut Random) -> Vec<Relation> {
    (0..rows).map(|_| [Relation::Equal, Relation::AtMost][random.index(2)]).collect()
}

fn consistent(split: bool, truth: &[f64], random: &mut Random) -> Arc<dyn Feasibility> {
    if split {
        Arc::new(generate::consistent_split(truth, 36, 3, 0.01, random))
    } else {
        Arc::new(generate::consistent_linear(truth, &mixed_relations(30, random), random))
    }
}

/// Always the same block.
#[derive(Clone)]
struct Given(Vec<usize>);

impl Sampler for Given {
    fn draw(&mut self, _random: &mut Random) -> &[usize] {
        &self.0
    }

    fn last(&self) -> &[usize] {
        &self.0
    }

    fn block_size(&self) -> usize {
        self.0.len()
    }
}

/// The exact mean of ½‖x⁺ − `truth`‖² over all blocks of `size`, for a Euclidean step from 0.
fn mean_distance(problem: &Arc<Linear>, truth: &[f64], size: u32, stepsize: impl Stepsize + Clone + 'static) -> f64 {
    let after = |members: u32| {
        let block = Box::new(Given((0..problem.sets()).filter(|set| members >> set & 1 == 1).collect()));
        let mut solver =
            Sbbp::new(problem.clone(), Arc::new(Energy), Box::new(stepsize.clone()), block, Random::new(0));
        solver.step();
        0.5 * distance_sq(&solver.point().x, truth)
    };
    let all = Vec::from_iter((0..1u32 << problem.sets()).filter(|members| members.count_ones() == size).map(after));
    all.iter().sum::<f64>() / all.len() as f64
}

/// γ and L, the least and the greatest curvature of F. For unit rows in the plane they add up to 1.
fn curvatures(problem: &Linear) -> (f64, f64) {
    (1.0 - problem.mean_lipschitz(), problem.mean_lipschitz())
}

proptest! {
    #![proptest_config(cases(300))]

    /// Lemma 6 of the paper: D(x⁺, x̂) ≤ D(x, x̂) − μ (mean ‖∇fᵢ‖²)² / (2 L²_max ‖α‖²).
    #[test]
    fn projective_steps_descend_by_the_lemmas_amount(seed: u64, sparse: bool, split: bool, exact: bool, block in 1..10usize, lambda in 0.0..3.0) {
        let mut random = Random::new(seed);
        let truth = Signal::Sparse(4).draw(11, &mut random);
        let (problem, kernel) = (consistent(split, &truth, &mut random), kernel(sparse.into(), lambda));
        let stepsize: Box<dyn Stepsize> = if exact { Box::new(Exact::Smooth) } else { Box::new(Adaptive) };
        let mut solver = Sbbp::new(problem.clone(), kernel.clone(), stepsize, Box::new(Uniform::new(problem.sets(), block)), random);
        for _ in 0..40 {
            let before = solver.point().clone();
            solver.step();
            let cut = problem.cut(solver.last_block(), &before.x, None, &mut Workspace::new(11));
            let gain = (cut.gradient_sq / problem.max_lipschitz()).powi(2) / (2.0 * cut.direction_sq.max(1e-300));
            prop_assert!(kernel.distance(solver.point(), &truth) <= kernel.distance(&before, &truth) - gain + 1e-12);
        }
    }

    /// Table 1 of the paper, but for DecmSPS. The block constant is at most 1, which is taken for it.
    #[test]
    fn table_1_holds_for_consistent_equations(seed: u64, size in 1..7u32) {
        let mut random = Random::new(seed);
        let truth = random.normals(2);
        let problem = Arc::new(generate::consistent_linear(&truth, &[Relation::Equal; 6], &mut random));
        let ((growth, smoothness), start) = (curvatures(&problem), 0.5 * norm_sq(&truth));
        let allowed = |divisor: f64| (1.0 - growth * growth / (4.0 * divisor)) * start;
        prop_assert!(mean_distance(&problem, &truth, 6, Constant(1.0 / smoothness)) <= allowed(smoothness * smoothness));
        prop_assert!(mean_distance(&problem, &truth, size, Exact::Smooth) <= allowed(smoothness));
        prop_assert!(mean_distance(&problem, &truth, size, Adaptive) <= allowed(smoothness));
        prop_assert!(mean_distance(&problem, &truth, 1, Constant(1.0)) <= allowed(smoothness));
    }

    /// Its row for DecmSPS, at the first step. With equal weights σ²_τ is the least value of F.
    #[test]
    fn table_1_holds_for_inconsistent_equations(seed: u64, size in 1..7u32, c in 0.51..3.0, gamma_b in 0.01..5.0, noise in 0.01..2.0) {
        let mut random = Random::new(seed);
        let truth = random.normals(2);
        let problem = Arc::new(generate::inconsistent_linear(&truth, &[Relation::Equal; 6], noise, &mut random).0);
        let least = problem.value(&[0, 1, 2, 3, 4, 5], &truth, None, &mut Workspace::new(2));
        let gain = (1.0 - 0.5 / c) / c * curvatures(&problem).0 * f64::min(0.5, c * gamma_b);
        let allowed = (1.0 - gain) * 0.5 * norm_sq(&truth) + gamma_b * least;
        prop_assert!(mean_distance(&problem, &truth, size, Decmsps::new(c, gamma_b, true)) <= allowed);
    }

    /// A Bregman projection onto a set that holds x̂ never moves away from x̂, for any kernel.
    #[test]
    fn exact_steps_descend_under_the_entropies(seed: u64, which in 2..4usize, split: bool, block in 1..10usize) {
        let mut random = Random::new(seed);
        let truth = Signal::Simplex.draw(11, &mut random);
        let (problem, kernel) = (consistent(split, &truth, &mut random), kernel(which, 0.0));
        let sampler = Box::new(Uniform::new(problem.sets(), block));
        let mut solver = Sbbp::new(problem, kernel.clone(), Box::new(Exact::Tight), sampler, random);
        for _ in 0..40 {
            let before = kernel.distance(solver.point(), &truth);
            solver.step();
            prop_assert!(kernel.distance(solver.point(), &truth) <= before + 1e-13);
        }
    }

    #[test]
    fn the_exact_step_lands_on_its_cut(seed: u64, which in 0..4usize, length in 2..90usize, lambda in 0.0..4.0, scale in -6..3i32) {
        let mut random = Random::new(seed);
        let kernel = kernel(which, lambda);
        let start = Point::from_dual(&*kernel, random.normals(length));
        let mut normal = random.normals(length);
        normal[2..].iter_mut().step_by(3).for_each(|entry| *entry = 0.0);
        // The cut passes through another point of the domain, so it can be met.
        let through = Point::from_dual(&*kernel, start.z.iter().zip(&normal).map(|(z, a)| z - 3f64.powi(scale) * a).collect());
        let progress = |point: &Point| (0..length).map(|j| normal[j] * (start.x[j] - point.x[j])).sum::<f64>();
        let gap = 0.9 * progress(&through);
        prop_assume!(gap > 1e-9);
        let dual_norm_sq = kernel.dual_norm_sq(&start.x, &normal, norm_sq(&normal));
        let t = kernel.exact_step(&start, Halfspace { normal: &normal, dual_norm_sq, gap });
        let mut landed = start.clone();
        kernel.mirror_step(t, &normal, &mut landed);
        prop_assert!(t > 0.0 && (progress(&landed) - gap).abs() <= 1e-12 * gap + 1e-13, "{} is not {gap}", progress(&landed));
    }

    /// Where no coordinate changes regime, t = g / Σ α² over the support, however small g is.
    #[test]
    fn the_exact_sparse_step_keeps_its_digits_for_tiny_gaps(seed: u64, exponent in 12..200i32) {
        let mut random = Random::new(seed);
        let kernel = ElasticNet { lambda: 0.5 };
        let (point, normal) = (Point::from_dual(&kernel, random.normals(40)), random.normals(40));
        let slope: f64 = (0..40).filter(|&j| point.x[j] != 0.0).map(|j| normal[j] * normal[j]).sum();
        let gap = 10f64.powi(-exponent);
        let t = kernel.exact_step(&point, Halfspace { normal: &normal, dual_norm_sq: norm_sq(&normal), gap });
        prop_assert!((t * slope / gap - 1.0).abs() < 1e-13);
    }

    /// Lemma 5: DecmSPS never grows, and stays between min(μ/(2cL_max), γ_b) and γ_b.
    #[test]
    fn decmsps_keeps_within_its_bounds(seed: u64, split: bool, c in 0.5..3.0, gamma_b in 0.01..100.0) {
        let mut random = Random::new(seed);
        let problem = consistent(split, &Signal::Sparse(4).draw(11, &mut random), &mut random);
        let floor = f64::min(0.5 / (c * problem.max_lipschitz()), gamma_b);
        let sampler = Box::new(Uniform::new(problem.sets(), 4));
        let mut solver = Sbbp::new(problem, kernel(1, 1.0), Box::new(Decmsps::new(c, gamma_b, false)), sampler, random);
        let mut ceiling = gamma_b;
        for _ in 0..50 {
            solver.step();
            if solver.last_stepsize() > 0.0 {
                prop_assert!((floor * (1.0 - 1e-9)..=ceiling * (1.0 + 1e-12)).contains(&solver.last_stepsize()));
                ceiling = solver.last_stepsize();
            }
        }
    }

    /// Farkas: Aᵀy = 0, y ≥ 0 on inequalities and ⟨b, y⟩ < 0 prove that no x exists. And ∇F(x̂) = 0.
    #[test]
    fn inconsistent_rows_carry_a_certificate(seed: u64, rows in 2..40usize, cols in 1..30usize, nonzeros in 0..5usize, noise in 0.001..2.0) {
        let mut random = Random::new(seed);
        let (truth, relations) = (Signal::Sparse(nonzeros).draw(cols, &mut random), mixed_relations(rows, &mut random));
        let (problem, y) = generate::inconsistent_linear(&truth, &relations, noise, &mut random);
        let mut combined = vec![0.0; cols];
        problem.matrix().apply_adjoint(&y, &mut combined);
        prop_assert!(norm(&combined) <= 1e-9 * norm(&y));
        prop_assert!(relations.iter().zip(&y).all(|(relation, &y)| *relation == Relation::Equal || y >= 0.0));
        prop_assert!((0..rows).map(|row| problem.rhs(row) * y[row]).sum::<f64>() < 0.0);
        let cut = problem.cut(&(0..rows).collect::<Vec<_>>(), &truth, None, &mut Workspace::new(cols));
        prop_assert!(cut.value > 0.0 && cut.direction_sq <= 1e-16 * cut.value);
    }

    /// For Aᵀv = 0, any feasible x would give ⟨v, b⟩ = ⟨v, b − Ax⟩ ≤ r Σ ‖vᵢ‖.
    #[test]
    fn inconsistent_balls_carry_a_certificate(seed: u64, rows in 2..40usize, cols in 1..60usize, size in 1..6usize) {
        let mut random = Random::new(seed);
        let truth = Signal::Sparse(3).draw(cols, &mut random);
        let size = size.min(rows);
        let (problem, v) = generate::inconsistent_split(&truth, rows, size, 0.1, &mut random);
        let mut combined = vec![0.0; cols];
        problem.matrix().apply_adjoint(&v, &mut combined);
        prop_assert!(norm(&combined) < 1e-12);
        let Ball::L2(radius) = problem.ball() else { unreachable!() };
        prop_assert!(dot(&v, problem.centres()) > radius * v.chunks(size).map(norm).sum::<f64>());
    }

    /// p is the projection of d exactly when p is in the ball and ⟨d − p, p⟩ = radius · ‖d − p‖ in the dual norm.
    #[test]
    fn balls_project(seed: u64, length in 1..20usize, radius in 0.0..4.0) {
        let d = Random::new(seed).normals(length);
        let one = |v: &[f64]| v.iter().map(|v| v.abs()).sum::<f64>();
        let most = bregman_lab::linalg::max_abs;
        type Norm<'a> = &'a dyn Fn(&[f64]) -> f64;
        let balls: [(Ball, Norm, Norm); 3] = [(Ball::L2(radius), &norm, &norm), (Ball::Max(radius), &most, &one), (Ball::L1(radius), &one, &most)];
        for (ball, own, dual) in balls {
            let mut excess = d.clone();
            ball.keep_excess(&mut excess);
            let projected: Vec<f64> = d.iter().zip(&excess).map(|(d, excess)| d - excess).collect();
            prop_assert!(own(&projected) <= radius + 1e-12);
            prop_assert!((dot(&excess, &projected) - radius * dual(&excess)).abs() < 1e-11);
        }
    }

    #[test]
    fn bregman_distances_follow_their_definition(seed: u64, which in 0..4usize) {
        let mut random = Random::new(seed);
        let kernel = kernel(which, 0.7);
        let [from, to] = [0, 1].map(|_| Point::from_dual(&*kernel, random.normals(9)));
        let definition = kernel.value(&to.x) - kernel.value(&from.x) - dot(&from.z, &to.x) + dot(&from.z, &from.x);
        prop_assert!((kernel.distance(&from, &to.x) - definition).abs() < 1e-11);
        prop_assert!(distance_sq(&Point::from_primal(&*kernel, &to.x).x, &to.x) < 1e-24);
    }
}

#[test]
fn a_cut_that_misses_the_domain_gets_a_bounded_step() {
    for kernel in [kernel(2, 0.0), kernel(3, 0.0)] {
        let (point, normal) = (Point::start(&*kernel, 3), [1.0, 2.0, 4.0]);
        let dual_norm_sq = kernel.dual_norm_sq(&point.x, &normal, 21.0);
        assert_eq!(kernel.exact_step(&point, Halfspace { normal: &normal, dual_norm_sq, gap: 100.0 }), 0.25);
    }
}
