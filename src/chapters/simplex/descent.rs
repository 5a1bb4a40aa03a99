//! The two methods, which differ only in how a step comes back to the simplex.

use std::sync::Arc;

use super::family::SimplexSettings;
use crate::kernel::{Kernel, Point, Simplex};
use crate::lab::{MethodKind, Scenario};
use crate::linalg::{axpy, dot, max_abs, norm};
use crate::random::Random;
use crate::settings::{Param, Settings, Table};
use crate::solvers::{Description, Frame, Method, Progress, frame};

/// The trail keeps every step at first, and then steps that are this share apart.
const TRAIL_SPACING: usize = 100;

crate::settings! {
    pub(super) struct DescentSettings {
        /// Multiplies the step that the method's guarantee asks for.
        factor: f64 = Param::real("Step factor c", [1e-6, 1e6], 1.0).log_slider(0.03, 30.0).primary();
    }
}

#[derive(Clone)]
pub(super) struct Descent {
    is_multiplicative: bool,
    /// Each expert's mean loss, less the best one's.
    losses: Arc<[f64]>,
    noise: f64,
    /// The first step. Step k is this over √(k + 1).
    first_step: f64,
    point: Point,
    gradient: Vec<f64>,
    random: Random,
    steps: usize,
    regret: f64,
    trail: Vec<f64>,
    next_mark: usize,
}

frame! {
    /// The weights, and their way so far: the first two experts' weights in turn.
    SimplexFrame { x, trail }
}

/// x ← the nearest point of the simplex, by Michelot's method: drop the entries below the shift and average again, until none drops.
fn project(x: &mut [f64]) {
    let mut shift = f64::NEG_INFINITY;
    loop {
        let (count, sum) =
            x.iter().filter(|&&entry| entry > shift).fold((0.0, 0.0), |(count, sum), entry| (count + 1.0, sum + entry));
        match (sum - 1.0) / count {
            next if next > shift => shift = next,
            _ => return x.iter_mut().for_each(|entry| *entry = (*entry - shift).max(0.0)),
        }
    }
}

impl Descent {
    pub fn new(problem: &SimplexSettings, method: &Settings, random: Random) -> Self {
        let (count, is_multiplicative) = (problem.experts, method.get("kind") == "multiplicative_weights");
        let given = Vec::from_iter(
            (0..count).map(|expert| [problem.first_loss, problem.second_loss, problem.other_loss][expert.min(2)]),
        );
        let best = given.iter().copied().fold(f64::INFINITY, f64::min);
        let losses: Arc<[f64]> = given.iter().map(|loss| loss - best).collect();
        // The step is the simplex's size over a bound on the gradient's, each in the method's own geometry.
        let bounds = Vec::from_iter(losses.iter().map(|loss| loss + problem.noise));
        let (size, bound) =
            if is_multiplicative { (libm::log(count as f64), max_abs(&bounds)) } else { (0.5, norm(&bounds)) };
        let first_step = if bound > 0.0 { DescentSettings::read(method).factor * size.sqrt() / bound } else { 0.0 };
        let point = Point::start(&Simplex, count);
        let (noise, gradient, trail) = (problem.noise, vec![0.0; count], point.x[..2].into());
        Self {
            is_multiplicative,
            losses,
            noise,
            first_step,
            point,
            gradient,
            random,
            steps: 0,
            regret: 0.0,
            trail,
            next_mark: 1,
        }
    }

    fn stepsize(&self) -> f64 {
        self.first_step / (self.steps as f64).sqrt()
    }

    fn excess(&self) -> f64 {
        dot(&self.losses, &self.point.x)
    }
}

impl Method for Descent {
    fn step(&mut self) {
        self.regret += self.excess();
        self.steps += 1;
        for (seen, loss) in self.gradient.iter_mut().zip(&*self.losses) {
            *seen = loss + self.noise * self.random.uniform(-1.0, 1.0);
        }
        let t = self.stepsize();
        if self.is_multiplicative {
            Simplex.mirror_step(t, &self.gradient, &mut self.point);
        } else {
            axpy(-t, &self.gradient, &mut self.point.x);
            project(&mut self.point.x);
        }
        if self.steps == self.next_mark {
            self.trail.extend(&self.point.x[..2]);
            self.next_mark += 1 + self.steps / TRAIL_SPACING;
        }
    }

    fn x(&self) -> &[f64] {
        &self.point.x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        match metric {
            "loss" => Some(self.excess()),
            "regret" => Some(if self.steps == 0 { self.excess() } else { self.regret / self.steps as f64 }),
            "stepsize" if self.steps > 0 => Some(self.stepsize()),
            _ => None,
        }
    }

    fn verdict(&mut self, tolerance: f64, _thorough: bool) -> Progress {
        if tolerance > 0.0 && self.excess() <= tolerance { Progress::Converged } else { Progress::Continue }
    }

    fn steps_per_pass(&self) -> f64 {
        1.0
    }

    fn frame(&mut self) -> Frame {
        SimplexFrame { x: self.point.x.clone(), trail: [&self.trail, &self.point.x[..2]].concat() }.into()
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        40 * self.losses.len() + 24_000
    }
}

fn describe(method: &Settings, _scenario: &Scenario) -> Description {
    let (label, classical, rule, why) = match method.get("kind") == "multiplicative_weights" {
        true => (
            "Multiplicative weights",
            "Hedge, or entropic mirror descent",
            [r"x_{k+1,j} \propto x_{k,j}\,e^{-t_k g_{k,j}}", r"t_k = \frac{c\,\sqrt{\log n}}{G_\infty\sqrt{k+1}}"],
            "Its step depends only on the largest loss, however many experts there are.",
        ),
        false => (
            "Projected gradient",
            "Euclidean mirror descent",
            [r"x_{k+1} = P_\Delta(x_k - t_k g_k)", r"t_k = \frac{c}{G_2\sqrt{2(k+1)}}"],
            "Its step depends on the length of the whole vector of losses, which grows like √n.",
        ),
    };
    Description {
        label: label.into(),
        classical: Some(classical),
        rule: rule.map(String::from).into(),
        why,
        ..Description::default()
    }
}

pub(super) fn kinds() -> Vec<MethodKind> {
    let kind =
        |(name, label)| MethodKind { name, label, params: DescentSettings::params(()), presets: Vec::new(), describe };
    [("multiplicative_weights", "Multiplicative weights"), ("projected_gradient", "Projected gradient")]
        .map(kind)
        .into()
}
