//! Every hypergradient against finite differences of the objectives, written out again here in
//! double precision and plain loops.

use bregman_lab::chapters::learning::bilevel::{Descent, DoubleLoop, Estimator, Neumann, Rule, SingleLoop};
use bregman_lab::chapters::learning::problem::{
    ALL, Bilevel, Characters, Cleaning, Digits, FewShot, Network, Picture, TaskShape, generate_glyphs,
};
use bregman_lab::formats::FileStore;
use bregman_lab::lab::Files;
use bregman_lab::linalg::{dot, norm};
use bregman_lab::random::{Random, Stream};
use serde_json::json;

use crate::common::run;

const RIDGE: f64 = 0.1;
const FEW: Descent = Descent { steps: 5, rate: 0.2 };
/// Enough to solve the inner problem, at this ridge.
const MANY: Descent = Descent { steps: 250, rate: 0.2 };
const SERIES: Neumann = Neumann { terms: 250, rate: 0.2 };
const RULES: [(Descent, Rule); 3] =
    [(FEW, Rule::Unrolled), (MANY, Rule::ConjugateGradient(50)), (MANY, Rule::Series(SERIES))];

/// An input and its class.
type Sample = (Vec<f64>, usize);

fn probabilities(head: &[Vec<f64>], input: &[f64]) -> Vec<f64> {
    let raised: Vec<f64> = head.iter().map(|row| libm::exp(dot(row, input))).collect();
    raised.iter().map(|value| value / raised.iter().sum::<f64>()).collect()
}

/// The loss on `validation` of a classifier trained from zero.
fn outer_loss(training: &[Sample], weights: &[f64], validation: &[Sample], classes: usize, inner: Descent) -> f64 {
    let (mut head, rate) = (vec![vec![0.0; training[0].0.len()]; classes], f64::from(inner.rate));
    for _ in 0..inner.steps {
        let before = head.clone();
        head.iter_mut().flatten().for_each(|value| *value *= 1.0 - 2.0 * RIDGE * rate);
        for ((input, label), weight) in training.iter().zip(weights) {
            for (class, p) in probabilities(&before, input).into_iter().enumerate() {
                let step = rate * weight * (p - f64::from(class == *label)) / training.len() as f64;
                head[class].iter_mut().zip(input).for_each(|(value, input)| *value -= step * input);
            }
        }
    }
    let losses = validation.iter().map(|(input, label)| -libm::log(probabilities(&head, input)[*label]));
    losses.sum::<f64>() / validation.len() as f64
}

/// Asserts that `w` gives `objective`'s slope along `direction`, to a share of its typical size.
fn assert_slope(w: &[f64], x: &[f64], direction: &[f64], tolerance: f64, objective: impl Fn(&[f64]) -> f64) {
    const H: f64 = 1e-8;
    let at = |t: f64| objective(&x.iter().zip(direction).map(|(x, d)| x + t * d).collect::<Vec<_>>());
    let (expected, found) = ((at(H) - at(-H)) / (2.0 * H), dot(w, direction));
    let typical = norm(&w.iter().zip(direction).map(|(w, d)| w * d).collect::<Vec<_>>());
    assert!((expected - found).abs() < tolerance * typical, "differences give {expected}, and the method {found}");
}

fn hypergradient(problem: &dyn Bilevel, x: &[f64], (inner, rule): (Descent, Rule), batch: usize) -> Vec<f64> {
    DoubleLoop { inner, rule, batch }.estimate(problem, x, &mut vec![0.0; problem.inner_size()], &mut Random::new(7))
}

/// A small hyper-cleaning problem, and its outer objective after some inner steps.
fn cleaning(random: &mut Random) -> (Cleaning, impl Fn(&[f64], Descent) -> f64 + use<>) {
    let gallery = FileStore::default().gallery("builtin:mnist.bin").unwrap();
    let problem = Cleaning::new(&gallery, [12, 15], 0.4, RIDGE, random).unwrap();
    let samples = |digits: &Digits| -> Vec<Sample> {
        let input = |&at: &usize| gallery.pictures[at].iter().map(|&ink| f64::from(ink) / 255.0).chain([1.0]).collect();
        digits.sources.iter().map(input).zip(digits.labels.clone()).collect()
    };
    let (training, validation) = (samples(&problem.training), samples(&problem.validation));
    let objective = move |x: &[f64], inner| {
        let weights: Vec<f64> = x.iter().map(|x| 1.0 / (1.0 + libm::exp(-x))).collect();
        outer_loss(&training, &weights, &validation, 10, inner)
    };
    (problem, objective)
}

/// With the Euclidean kernel and a box, 𝒢 = (x − clip(x − γ∇F))/γ.
#[test]
fn the_generalised_gradient_matches_differences() {
    let (gamma, radius) = (20.0, 0.5);
    let problem = json!({ "kind": "cleaning", "training": 12, "validation": 15, "ridge": RIDGE, "constraint": "box", "radius": radius });
    let methods = json!([{ "kind": "bio_bred", "mirror": "euclidean", "gamma": gamma, "inner_steps": 2 }]);
    let view = json!({ "plots": ["stationarity"] });
    let end = run(json!({ "version": 1, "max_iterations": 3, "problem": problem, "methods": methods, "view": view }))
        .remove(0);
    assert!(end.x.iter().any(|x| x.abs() == radius) && end.x.iter().any(|x| x.abs() < radius), "{:?}", end.x);

    let (_, objective) = cleaning(&mut Random::for_trial(1, 0, Stream::Instance));
    let entry = |i: usize| {
        let at =
            |shift: f64| objective(&Vec::from_iter((0..12).map(|j| end.x[j] + if i == j { shift } else { 0.0 })), MANY);
        let slope = (at(1e-6) - at(-1e-6)) / 2e-6;
        (end.x[i] - (end.x[i] - gamma * slope).clamp(-radius, radius)) / gamma
    };
    let (expected, found) = (norm(&Vec::from_iter((0..12).map(entry))), end.metric("stationarity").unwrap());
    assert!((found / expected - 1.0).abs() < 3e-3, "differences give {expected}, and the plot {found}");
}

#[test]
fn cleaning_hypergradients_match_differences() {
    let mut random = Random::new(1);
    let ((problem, objective), x) = (cleaning(&mut random), random.normals(12));
    for method in RULES {
        let w = hypergradient(&problem, &x, method, ALL);
        (0..3).for_each(|_| assert_slope(&w, &x, &random.normals(12), 1e-3, |x| objective(x, method.0)));
    }

    let mut y = vec![0.0; problem.inner_size()];
    DoubleLoop { inner: MANY, rule: Rule::Skipped, batch: ALL }.estimate(&problem, &x, &mut y, &mut random);
    let mut sampled = SingleLoop { inner: FEW, series: Neumann { terms: 40, rate: 0.4 }, batch: 8 };
    let mut mean = vec![0.0; 12];
    for _ in 0..4000 {
        bregman_lab::linalg::axpy(
            1.0 / 4000.0,
            &sampled.estimate(&problem, &x, &mut y.clone(), &mut random),
            &mut mean,
        );
    }
    (0..3).for_each(|_| assert_slope(&mean, &x, &random.normals(12), 0.2, |x| objective(x, MANY)));
}

fn network(mut x: &[f64], picture: &Picture) -> Vec<f64> {
    let (mut side, mut channels) = (28, 1);
    let mut plane: Vec<f64> = picture.iter().map(|&ink| f64::from(ink) / 255.0).collect();
    for _ in 0..4 {
        let (weights, biases) = (x.split_off(..32 * 9 * channels).unwrap(), x.split_off(..32).unwrap());
        plane.iter_mut().for_each(|value| *value = value.max(0.0));
        let half = side / 2;
        let mut pooled = vec![f64::MIN; half * half * 32];
        for (row, column) in (0..4 * half * half).map(|at| (at / (2 * half), at % (2 * half))) {
            let mut patch = Vec::new();
            for (r, c) in (0..9).map(|at| ((row + at / 3).wrapping_sub(1), (column + at % 3).wrapping_sub(1))) {
                let value =
                    |channel| if r < side && c < side { plane[(r * side + c) * channels + channel] } else { 0.0 };
                patch.extend((0..channels).map(value));
            }
            for (filter, weights) in weights.chunks(patch.len()).enumerate() {
                let best = &mut pooled[(row / 2 * half + column / 2) * 32 + filter];
                *best = best.max(biases[filter] + dot(weights, &patch));
            }
        }
        (plane, side, channels) = (pooled, half, 32);
    }
    plane
}

#[test]
fn few_shot_hypergradients_match_differences_in_every_layer() {
    let (shape, mut random) = (TaskShape { ways: 3, shots: 2, queries: 1 }, Random::new(1));
    let problem = FewShot::new(Characters::new(&generate_glyphs(&mut random)), shape, RIDGE, true, &mut random);
    // With no biases, blank paper would sit exactly on the ReLU's kink.
    let x: Vec<f64> = problem.start().iter().map(|x| x + 0.02 * random.normal()).collect();
    let pictures = problem.draw(&mut Random::new(7));
    for (own, plain) in Network::new(&x).features(&pictures[0]).into_iter().zip(network(&x, &pictures[0])) {
        assert!((f64::from(own) - plain).abs() < 1e-5);
    }

    let objective = |x: &[f64], inner| {
        let outputs: Vec<Vec<f64>> = pictures.iter().map(|picture| network(x, picture)).collect();
        let sample = |(at, output): (usize, &Vec<f64>)| {
            let mean = |j: usize| outputs[..6].iter().map(|example| example[j]).sum::<f64>() / 6.0;
            let centred: Vec<f64> = (0..32).map(|j| output[j] - mean(j)).collect();
            (centred.iter().map(|value| 4.0 * value / norm(&centred)).collect(), at % 3)
        };
        let samples: Vec<Sample> = outputs.iter().enumerate().map(sample).collect();
        outer_loss(&samples[..6], &[1.0; 6], &samples[6..], 3, inner)
    };
    // Each layer's weights, then its biases. The last biases are left out, as centring removes them.
    let edges = [0, 288, 320, 9536, 9568, 18784, 18816, 28032];
    for method in RULES {
        let w = hypergradient(&problem, &x, method, 1);
        for part in edges.windows(2) {
            let mut direction = vec![0.0; Network::SIZE];
            direction[part[0]..part[1]].fill_with(|| random.normal());
            assert_slope(&w, &x, &direction, 1e-3, |x| objective(x, method.0));
        }
    }
}
