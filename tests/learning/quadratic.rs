//! The estimators against the closed form of a quadratic problem, and the mirror step against its definition.

use bregman_lab::chapters::learning::bilevel::{
    Descent, DoubleLoop, Estimator, Mirror, MirrorMap, Neumann, Rule, SingleLoop, Spider,
};
use bregman_lab::chapters::learning::problem::{ALL, Bilevel, Estimate, Expansion, Levels};
use bregman_lab::linalg::{axpy, distance_sq, norm_sq};
use bregman_lab::random::Random;
use proptest::prelude::*;

use crate::common::cases;

/// Sample i has gᵢ = ½yᵀdiag(Aᵢ)y − yᵀBᵢx and fᵢ = ½‖y − Cᵢ‖² + ½‖x‖².
const A: [[f32; 2]; 3] = [[0.5, 2.0], [1.5, 1.0], [1.0, 1.5]];
const B: [[[f32; 2]; 2]; 3] = [[[1.0, 2.0], [0.0, 1.0]], [[2.0, 0.0], [-1.0, 1.0]], [[0.0, 1.0], [-2.0, 4.0]]];
const C: [[f32; 2]; 3] = [[0.0, 1.0], [-2.0, -3.0], [-1.0, -1.0]];

/// The means are A = (1, 1.5), B = ((1, 1), (−1, 2)) and C = (−1, −1). At this x, y* = A⁻¹Bx and
/// ∇F = x + BᵀA⁻¹(y* − C).
const X: [f64; 2] = [1.0, 2.0];
const SOLUTION: [f32; 2] = [3.0, 2.0];
const GRADIENT: [f64; 2] = [3.0, 10.0];

const INNER: Descent = Descent { steps: 40, rate: 0.5 };
const SERIES: Neumann = Neumann { terms: 12, rate: 0.5 };
const SAMPLED: SingleLoop = SingleLoop { inner: INNER, series: SERIES, batch: 1 };

struct Quadratic;

struct At {
    x: [f32; 2],
    w: Vec<f64>,
}

fn mean(rows: &[usize], term: impl Fn(usize, usize) -> f32) -> Vec<f32> {
    (0..2).map(|j| rows.iter().map(|&i| term(i, j)).sum::<f32>() / rows.len() as f32).collect()
}

impl Levels for At {
    fn expand(&self, y: &[f32], batch: usize, random: &mut Random) -> Expansion {
        Expansion { y: y.to_vec(), rows: random.sample(3, batch.min(3)), shared: Vec::new() }
    }

    fn gradient(&self, at: &Expansion) -> Vec<f32> {
        mean(&at.rows, |i, j| A[i][j] * at.y[j] - B[i][j][0] * self.x[0] - B[i][j][1] * self.x[1])
    }

    fn second_order(&mut self, at: &Expansion, v: &[f32], share: f32) -> Vec<f32> {
        let cross = mean(&at.rows, |i, j| -B[i][0][j] * v[0] - B[i][1][j] * v[1]);
        self.w.iter_mut().zip(cross).for_each(|(w, cross)| *w += f64::from(share * cross));
        mean(&at.rows, |i, j| A[i][j] * v[j])
    }

    fn outer_gradient(&mut self, y: &[f32], batch: usize, random: &mut Random) -> Vec<f32> {
        axpy(1.0, &self.x.map(f64::from), &mut self.w);
        mean(&self.expand(y, batch, random).rows, |i, j| y[j] - C[i][j])
    }
}

impl Bilevel for Quadratic {
    fn start(&self) -> Vec<f64> {
        X.into()
    }

    fn inner_size(&self) -> usize {
        2
    }

    fn has_tasks(&self) -> bool {
        false
    }

    fn hypergradient(&self, x: &[f64], _batch: usize, random: &mut Random, estimate: &mut Estimate) -> Vec<f64> {
        let mut at = At { x: [x[0] as f32, x[1] as f32], w: vec![0.0; 2] };
        estimate(&mut at, random);
        at.w
    }
}

/// Asserts that draws have the mean ∇F, within four standard errors, and returns their variance.
fn assert_unbiased(mut draw: impl FnMut(&mut Random) -> Vec<f64>) -> f64 {
    const DRAWS: f64 = 40_000.0;
    let (mut random, mut mean, mut variance) = (Random::new(1), vec![0.0; 2], 0.0);
    for _ in 0..DRAWS as usize {
        let w = draw(&mut random);
        axpy(1.0 / DRAWS, &w, &mut mean);
        variance += distance_sq(&w, &GRADIENT) / DRAWS;
    }
    assert!(16.0 * variance / DRAWS < 0.01 * norm_sq(&GRADIENT), "too noisy to tell");
    assert!(distance_sq(&mean, &GRADIENT) < 16.0 * variance / DRAWS, "the mean is {mean:?}");
    variance
}

#[test]
fn double_loops_reach_the_closed_form() {
    for rule in [Rule::Unrolled, Rule::ConjugateGradient(2), Rule::Series(Neumann { terms: 40, ..SERIES })] {
        let mut y = vec![0.0; 2];
        let w = DoubleLoop { inner: INNER, rule, batch: ALL }.estimate(&Quadratic, &X, &mut y, &mut Random::new(1));
        assert!(distance_sq(&w, &GRADIENT) < 1e-9, "{rule:?} gives {w:?}");
    }
}

#[test]
fn sampled_estimates_have_the_closed_form_as_their_mean() {
    assert_unbiased(|random| { SAMPLED }.estimate(&Quadratic, &X, &mut SOLUTION.into(), random));
    let mut stocbio = DoubleLoop { inner: Descent { steps: 0, ..INNER }, rule: Rule::Series(SERIES), batch: 1 };
    assert_unbiased(|random| stocbio.estimate(&Quadratic, &X, &mut SOLUTION.into(), random));
}

#[test]
fn spider_keeps_the_mean_and_lowers_the_variance() {
    let plain = assert_unbiased(|random| { SAMPLED }.estimate(&Quadratic, &X, &mut SOLUTION.into(), random));
    let reduced = assert_unbiased(|random| {
        let mut spider = Spider::new(SAMPLED, ALL, 3);
        spider.estimate(&Quadratic, &[0.0, 2.5], &mut vec![2.0, 1.0], random);
        spider.estimate(&Quadratic, &[0.5, 2.2], &mut vec![2.5, 1.5], random);
        spider.estimate(&Quadratic, &X, &mut SOLUTION.into(), random)
    });
    assert!(reduced < 0.6 * plain, "{reduced} against {plain}");
}

#[test]
fn spider_uses_the_same_samples_at_both_points_until_it_restarts() {
    let (mut spider, mut random) = (Spider::new(SAMPLED, 2, 3), Random::new(1));
    let steps = [(); 4].map(|()| {
        let mut y = vec![1.0, 1.0];
        let w = spider.estimate(&Quadratic, &X, &mut y, &mut random);
        [w[0], w[1], y[0].into(), y[1].into()]
    });
    assert!(distance_sq(&steps[0], &steps[2]) < 1e-10);
    assert!(distance_sq(&steps[0], &steps[3]) > 1e-3);
}

proptest! {
    #![proptest_config(cases(256))]

    /// x⁺ minimises wx + α|x| + H(x − x₀)²/2γ when H(x₀ − x⁺)/γ − w is a subgradient of α|·| there.
    #[test]
    fn the_mirror_step_solves_its_subproblem(
        start in -1.0..1.0f64, earlier in -2.0..2.0f64, w in -2.0..2.0f64, gamma in 0.01..1.0f64, alpha in 0.0..2.0f64,
    ) {
        let adaptive = (0.01 * (0.99 * earlier * earlier + w * w)).sqrt();
        for (geometry, h) in [(MirrorMap::Euclidean, 1.0), (MirrorMap::Adaptive, adaptive)] {
            let (mut mirror, mut x) = (Mirror::new(geometry, gamma, alpha), [start]);
            mirror.step(&[earlier], &mut [0.0]);
            mirror.step(&[w], &mut x);
            let slope = h * (start - x[0]) / gamma - w;
            let gap = if x[0] == 0.0 { slope.abs() - alpha } else { (slope - alpha.copysign(x[0])).abs() };
            prop_assert!(gap < 1e-8);
        }
    }
}
