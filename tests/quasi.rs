//! The quasi-subgradient method's lemmas and theorems, for every kernel and every family.

mod common;

use std::sync::Arc;

use bregman_lab::chapters::quasi::problem::{
    BOX, Continuum, Efficiency, Ellipsoid, Finite, Powers, Sensors, angles, plant,
};
use bregman_lab::chapters::quasi::{QuasiSubgradient, Steps};
use bregman_lab::kernel::separable::{Boxed, SEPARABLES, SeparableEntry};
use bregman_lab::linalg::{distance_sq, dot, norm};
use bregman_lab::random::Random;
use bregman_lab::set::Simple;
use common::cases;
use proptest::prelude::*;
use proptest::sample::select;

/// A family in some dimension, with a stream of numbers for the test.
#[derive(Debug, Clone)]
struct Case {
    dimension: usize,
    size: f64,
    centre: f64,
    seed: u64,
}

fn case() -> impl Strategy<Value = Case> {
    (select(&[2, 2, 3, 8, 25]), select(&[0.0, 0.02, 0.15, 0.4]), 0.02..0.98, any::<u64>())
        .prop_map(|(dimension, size, centre, seed)| Case { dimension, size, centre, seed })
}

impl Case {
    fn families(&self) -> ([Arc<dyn Continuum>; 4], Random) {
        let mut random = Random::new(self.seed);
        let planted = plant(self.dimension, self.centre, &mut random);
        let families: [Arc<dyn Continuum>; 4] = [
            Arc::new(Ellipsoid::new(planted.clone(), self.size, 3.0, &mut random)),
            Arc::new(Sensors::new(planted.clone(), self.size, &mut random)),
            Arc::new(Efficiency::new(planted.clone(), self.size)),
            Arc::new(Powers::new(Ellipsoid::new(planted, self.size, 3.0, &mut random), 0.5)),
        ];
        (families, random)
    }

    /// The families, and then `count` constraints of each.
    fn with_finite(&self, count: usize) -> (Vec<Arc<dyn Continuum>>, Random) {
        let (families, mut random) = self.families();
        let finite =
            families.clone().map(|whole| Arc::new(Finite::new(whole, count, &mut random)) as Arc<dyn Continuum>);
        ([families, finite].concat(), random)
    }

    /// A point of the box, often on its faces, where bounds are tightest.
    fn point(&self, random: &mut Random) -> Vec<f64> {
        (0..self.dimension).map(|_| random.uniform(-0.3, 1.3).clamp(BOX[0], BOX[1])).collect()
    }

    /// A feasible point, usually on the feasible set's edge.
    fn feasible(&self, family: &dyn Continuum, random: &mut Random) -> Vec<f64> {
        let far = self.point(random);
        let at = |share: f64| family.planted().iter().zip(&far).map(|(a, b)| a + share * (b - a)).collect::<Vec<_>>();
        let (mut inside, mut outside) = (0.0, 1.0);
        for _ in 0..12 {
            let middle = 0.5 * (inside + outside);
            if family.violation(&at(middle)) == 0.0 { inside = middle } else { outside = middle }
        }
        at(inside)
    }
}

fn boxed(entry: &SeparableEntry, p: f64) -> Boxed {
    Boxed::new((entry.build)(p), BOX)
}

fn distance_to(region: &Simple, x: &[f64]) -> f64 {
    match region {
        Simple::Halfspace(normal, offset) => dot(normal, x) - offset,
        Simple::Ball(centre, radius) => distance_sq(x, centre).sqrt() - radius,
    }
}

/// The distances as Example 2.1 of the paper prints them.
fn printed_distance(name: &str, p: f64, x: f64, y: f64) -> f64 {
    match name {
        "energy" => 0.5 * (x - y).powi(2),
        "boltzmann_shannon" => x * (x / y).ln() - x + y,
        "burg" => (y / x).ln() + x / y - 1.0,
        "fermi_dirac" => x * (x / y).ln() + (1.0 - x) * ((1.0 - x) / (1.0 - y)).ln(),
        "hellinger" => (1.0 - x * y) / (1.0 - y * y).sqrt() - (1.0 - x * x).sqrt(),
        "lp" => -x.powf(p) + (1.0 - p) * y.powf(p) + p * x * y.powf(p - 1.0),
        _ => (p * y.powf(p - 1.0) * (x - y) - (x.powf(p) - y.powf(p))) / (1.0 - p),
    }
}

#[test]
fn the_moduli_are_the_least_curvatures() {
    let ([l, u], p) = (BOX, 0.3);
    let power = p * u.powf(p - 2.0);
    let expected = [1.0, 1.0 / u, 1.0 / (u * u), 4.0, (1.0 - l * l).powf(-1.5), (1.0 - p) * power, power];
    assert_eq!(SEPARABLES.len(), expected.len());
    for (entry, expected) in SEPARABLES.iter().zip(expected) {
        assert!((boxed(entry, p).modulus() / expected - 1.0).abs() < 1e-12, "{}", entry.name);
    }
}

#[test]
fn only_the_ellipsoids_constraints_are_convex() {
    let case = Case { dimension: 2, size: 0.1, centre: 0.5, seed: 1 };
    let (families, mut random) = case.families();
    let bulges = families.map(|family| {
        (0..100).any(|_| {
            let (index, a, b) = (family.draw(&mut random), case.point(&mut random), case.point(&mut random));
            let f = |x: &[f64]| family.value(&index, x, &mut [0.0; 2]);
            f(&[0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])]) > 0.5 * (f(&a) + f(&b)) + 1e-3
        })
    });
    assert_eq!(bulges, [false, true, true, true]);
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn distances_are_the_papers(p in 0.01..0.99, x in 0.02..0.98, far in BOX[0]..BOX[1]) {
        for entry in SEPARABLES {
            let kernel = boxed(entry, p);
            // The near point is on the other side of the switch to quadrature.
            for y in [far, x + 9e-4 * f64::min(x, 1.0 - x)] {
                let (own, printed) = (kernel.distance(&[x], &[y]), printed_distance(entry.name, p, x, y));
                prop_assert!((own - printed).abs() <= 1e-6 * printed + 1e-13, "{}: {own} {printed}", entry.name);
                prop_assert!(own >= 0.5 * kernel.modulus() * (x - y).powi(2) * (1.0 - 1e-6) - 1e-14);
            }
        }
    }

    #[test]
    fn a_step_minimises_its_model_over_the_box(p in 0.01..0.99, x in BOX[0]..BOX[1], push in -1.0..1.0, scale in select(&[0.1, 3.0, 1e6])) {
        for entry in SEPARABLES {
            let mut next = [x];
            boxed(entry, p).project(scale, &[push], &mut next);
            let model = |y: f64| scale * push * y + printed_distance(entry.name, p, y, x);
            let least = (0..=980).map(|step| model(BOX[0] + 0.001 * f64::from(step))).fold(f64::MAX, f64::min);
            prop_assert!((BOX[0]..=BOX[1]).contains(&next[0]) && model(next[0]) <= least + 1e-10 * scale, "{}", entry.name);
        }
    }

    #[test]
    fn the_drawn_ball_is_a_level_set_or_the_boxs_edge(p in 0.01..0.99, centre in [0.1..0.9, 0.1..0.9]) {
        for entry in SEPARABLES {
            let kernel = boxed(entry, p);
            let radius = kernel.distance(&centre, &[0.95, 0.05]);
            for point in kernel.ball(centre, radius) {
                let share = kernel.distance(&centre, &point) / radius;
                prop_assert!(share <= 1.0 && (share > 0.98 || point.iter().any(|value| BOX.contains(value))), "{}", entry.name);
            }
        }
    }

    #[test]
    fn every_family_is_quasi_convex_and_holder_and_obeys_lemma_2_1(case in case()) {
        let (families, mut random) = case.families();
        for family in families {
            let feasible = case.feasible(&*family, &mut random);
            for _ in 0..50 {
                let (index, y, z) = (family.draw(&mut random), case.point(&mut random), case.point(&mut random));
                let mut normal = vec![0.0; case.dimension];
                let between: Vec<f64> = y.iter().zip(&z).map(|(y, z)| 0.3 * y + 0.7 * z).collect();
                let [at_feasible, at_between, at_z, at_y] = [&feasible, &between, &z, &y].map(|x| family.value(&index, x, &mut normal));
                prop_assert!(at_feasible <= 1e-9 && at_between <= at_y.max(at_z) + 1e-12);
                let holders = [family.holder(), family.holder_of(&index)];
                for holder in holders {
                    prop_assert!((at_y - at_z).abs() <= holder.modulus * distance_sq(&y, &z).powf(0.5 * holder.order) + 1e-12);
                }
                prop_assert!(holders[1].safe_distance(at_y) >= holders[0].safe_distance(at_y) * (1.0 - 1e-12));
                prop_assert_eq!(at_y > 0.0, distance_to(&family.region(&index), &y) > 0.0);
                if at_y > 0.0 {
                    prop_assert!((norm(&normal) - 1.0).abs() < 1e-12);
                    let ahead = |x: &[f64]| dot(&normal, &y) - dot(&normal, x);
                    prop_assert!(at_z >= at_y || ahead(&z) >= -1e-12, "not a quasi-subgradient");
                    // The lemma is about any point that meets this one constraint.
                    for x in [&feasible].into_iter().chain((at_z <= 0.0).then_some(&z)) {
                        for holder in holders {
                            prop_assert!(at_y <= holder.modulus * ahead(x).powf(holder.order) + 1e-9, "Lemma 2.1");
                        }
                    }
                }
            }
        }
    }

    /// Inequality 4.2, with the 2σ that strong convexity allows in place of its σ, which implies it.
    #[test]
    fn every_kernel_obeys_lemma_4_1(case in case(), p in 0.01..0.99, batch in 1..5usize, violated_only: bool, own: bool) {
        let (families, mut random) = case.with_finite(6);
        for family in families {
            let feasible = case.feasible(&*family, &mut random);
            let holder = |index: &[f64]| if own { family.holder_of(index) } else { family.holder() };
            for entry in SEPARABLES {
                let (kernel, steps) = (boxed(entry, p), Steps { relaxation: 1.0, batch, violated_only });
                let solver = QuasiSubgradient::new(family.clone(), kernel.clone(), steps, case.point(&mut random), random.fork());
                let mut solver = if own { solver.with_own_constants() } else { solver };
                for _ in 0..20 {
                    let (before, relaxation) = (kernel.distance(&feasible, solver.x()), random.uniform(0.05, 2.0));
                    solver.step_with(relaxation);
                    let squares = solver.last_batch().iter().map(|draw| holder(&draw.index).safe_distance(draw.value).powi(2));
                    let gain = relaxation * kernel.modulus() * (1.0 - 0.5 * relaxation) * squares.sum::<f64>() / batch as f64;
                    let after = kernel.distance(&feasible, solver.x());
                    prop_assert!(after <= before - gain + 1e-11, "{}: {before} to {after}, less {gain}", entry.name);
                }
            }
        }
    }

    #[test]
    fn a_finite_family_draws_only_its_own_constraints_and_is_measured_by_them(case in case(), count in 1..12usize) {
        let (families, mut random) = case.with_finite(count);
        for family in &families[4..] {
            let mut drawn: Vec<Vec<f64>> = (0..400).map(|_| family.draw(&mut random)).collect();
            drawn.sort_by(|a, b| a[0].total_cmp(&b[0]));
            drawn.dedup();
            prop_assert_eq!((drawn.len(), family.count()), (count, Some(count)));
            let worst = |x: &[f64]| drawn.iter().map(|index| distance_to(&family.region(index), x)).fold(f64::MIN, f64::max);
            let x = case.point(&mut random);
            prop_assert_eq!(family.violation(&x), worst(&x).max(0.0));
            for point in angles(12).filter(|_| case.dimension == 2).map(|angle| family.edge(angle)) {
                let is_far = distance_sq(&point, family.planted()) > 4.0;
                prop_assert!(worst(&point) < 1e-7 && (is_far || worst(&point) > -1e-7), "{point:?}");
            }
        }
    }
}

/// The energy's method with each constraint's own constants, from a corner of the plane's box.
fn from_corner(family: Arc<dyn Continuum>, random: &mut Random) -> QuasiSubgradient {
    let (kernel, steps) = (boxed(&SEPARABLES[0], 0.5), Steps { relaxation: 0.5, batch: 1, violated_only: false });
    QuasiSubgradient::new(family, kernel, steps, vec![0.92, 0.12], random.fork()).with_own_constants()
}

/// Inequality 4.1 replaces each L^(2/β) by L_sup^(2/β_inf), which is smaller if L_sup < 1.
#[test]
fn inequality_4_1_needs_a_greatest_modulus_of_at_least_one() {
    let (families, mut random) = Case { dimension: 2, size: 0.0, centre: 0.45, seed: 1 }.families();
    let failures = [0.5_f64, 1.0].map(|greatest| {
        let fails = |_: &usize| {
            let mut solver = from_corner(families[3].clone(), &mut random);
            let distance = |solver: &QuasiSubgradient| 0.5 * distance_sq(solver.x(), families[3].planted());
            let before = distance(&solver);
            solver.step();
            let draw = &solver.last_batch()[0];
            let promised = 0.25 * greatest.powi(-4) * draw.value.powf(2.0 / families[3].holder_of(&draw.index).order);
            distance(&solver) > before - promised + 1e-12
        };
        (0..1000).filter(fails).count()
    });
    assert!(failures[0] > 0 && failures[1] == 0, "{failures:?}");
}

/// The theorem's own measure, the mean distance to the feasible set, after each of these numbers of steps.
/// Each step's v/σ is random between 0.5 and 0.9.
fn mean_distances<const N: usize>(family: usize, size: f64, steps: [usize; N]) -> [f64; N] {
    const TRIALS: u64 = 200;
    let mut means = [0.0; N];
    for seed in 0..TRIALS {
        let (families, mut random) = Case { dimension: 2, size, centre: 0.45, seed }.families();
        let (mut solver, mut taken) = (from_corner(families[family].clone(), &mut random), 0);
        for (mean, steps) in means.iter_mut().zip(steps) {
            (std::mem::replace(&mut taken, steps)..steps).for_each(|_| solver.step_with(random.uniform(0.5, 0.9)));
            *mean += families[family].violation(solver.x()) / TRIALS as f64;
        }
    }
    means
}

/// With β = 1 and p = ½. On the ellipsoid a draw has E (f⁺)² = ‖x − x̂‖²/4, which gives τ² = 1 − v(2 − v)/4 at the least v.
#[test]
fn theorem_4_3_gives_a_linear_rate() {
    let [start, early, late] = mean_distances(0, 0.0, [0, 20, 60]);
    let factor = (1.0_f64 - 0.5 * 1.5 / 4.0).sqrt();
    assert!(
        late > 0.0 && early <= start * factor.powi(20) && late <= start * factor.powi(60),
        "{start} {early} {late}"
    );
    let [first, second, third] = mean_distances(2, 0.0, [100, 200, 300]);
    assert!(second < 0.1 * first && third < 0.1 * second && third > 0.0, "{first} {second} {third}");
}

/// The round set has β = 1 and p = ¾, and the sensors have β = p = ½. Both fall twice as steeply as the theorem promises.
#[test]
fn theorem_4_3_bounds_the_sublinear_rates() {
    for (family, size, order, p) in [(0, 0.15, 1.0, 0.75), (1, 0.0, 0.5, 0.5)] {
        let [early, late] = mean_distances(family, size, [500, 5000]);
        let (measured, promised) = ((early / late).log10(), order / (2.0 * (2.0 * p - order)));
        println!("family {family}: the mean falls like k^-{measured:.2}");
        assert!((1.7..2.3).contains(&(measured / promised)), "family {family}: {measured} against {promised}");
    }
}

proptest! {
    #![proptest_config(cases(6))]

    /// A run's distance to each feasible point only falls, so a run that nears the set settles on a point of it.
    #[test]
    fn by_theorem_4_2_every_run_nears_the_feasible_set(size in select(&[0.0, 0.15]), centre in 0.4..0.7, seed: u64) {
        let case = Case { dimension: 2, size, centre, seed };
        let (families, mut random) = case.with_finite(10);
        for (number, family) in families.iter().enumerate() {
            for entry in SEPARABLES {
                let steps = Steps { relaxation: 1.0, batch: 1, violated_only: false };
                let start = case.point(&mut random);
                let mut solver = QuasiSubgradient::new(family.clone(), boxed(entry, 0.5), steps, start, random.fork()).with_own_constants();
                let has_arrived = (0..10_000).any(|_| {
                    (0..100).for_each(|_| solver.step_with(random.uniform(0.3, 0.99)));
                    family.violation(solver.x()) < 2e-3
                });
                prop_assert!(has_arrived, "family {number}, {}", entry.name);
            }
        }
    }
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn the_worst_violation_is_the_supremum_over_the_draws(case in case()) {
        let (families, mut random) = case.families();
        for (number, family) in families.iter().enumerate() {
            let x = case.point(&mut random);
            let sampled = (0..20_000).map(|_| distance_to(&family.region(&family.draw(&mut random)), &x)).fold(0.0, f64::max);
            let worst = family.violation(&x);
            prop_assert!(sampled <= worst + 1e-9, "family {number}: {sampled} > {worst}");
            // Draws cover a curve or a low sphere densely, but not a high one.
            if case.dimension <= 3 || number == 1 {
                prop_assert!(sampled >= worst - 2e-3, "family {number}: {sampled} < {worst}");
            }
            if case.dimension == 2 && worst > 0.0 {
                let nearest = angles(20_000).map(|angle| distance_sq(&family.edge(angle), &x)).fold(f64::MAX, f64::min);
                prop_assert!((nearest.sqrt() - worst).abs() < 1e-5);
            }
        }
    }
}
