//! Sinkhorn's method, which projects onto all the row sums and all the column sums in turn, and Greenkhorn, which
//! projects onto the one sum that is furthest off.

use std::cell::OnceCell;

use super::plan::Plan;
use crate::lab::{MethodKind, Scenario};
use crate::linalg::dot;
use crate::settings::Settings;
use crate::solvers::{Description, Frame, Method, Progress, frame};

/// Either method's state.
#[derive(Clone)]
pub(super) struct Fitting {
    plan: Plan,
    /// For Greenkhorn, the KL divergence of each row's and each column's sum from its mass.
    misses: Option<[Vec<f64>; 2]>,
    steps: usize,
    /// The side that the last step fitted and, if it was only one line, that line.
    last: Option<(usize, Option<usize>)>,
    /// Written out only when someone looks.
    entries: OnceCell<Vec<f64>>,
}

frame! {
    /// The plan with its sums, and the side and the one line, if any, that were fitted last.
    TransportFrame { x, row_sums, column_sums; side: Option<usize>, line: Option<usize> }
}

/// sum − mass + mass·log(mass/sum).
fn miss(mass: f64, sum: f64) -> f64 {
    match (sum - mass) / mass {
        _ if mass == 0.0 => sum,
        excess if excess.abs() < 0.01 => mass * excess * excess * (0.5 - excess / 3.0),
        _ => sum - mass + mass * (libm::log(mass) - libm::log(sum.max(0.0))),
    }
}

impl Fitting {
    pub fn new(plan: Plan, is_greedy: bool) -> Self {
        let mut method =
            Self { plan, misses: is_greedy.then(Default::default), steps: 0, last: None, entries: OnceCell::new() };
        [0, 1].into_iter().for_each(|side| method.compare(side));
        method
    }

    fn compare(&mut self, side: usize) {
        if let Some(misses) = &mut self.misses {
            misses[side].clear();
            misses[side].extend(
                self.plan.problem.masses[side]
                    .iter()
                    .enumerate()
                    .map(|(line, &mass)| miss(mass, self.plan.sum(side, line))),
            );
        }
    }

    /// The side and the line of the greatest miss.
    fn worst(misses: &[Vec<f64>; 2]) -> (usize, usize) {
        let mut worst = (f64::NEG_INFINITY, (0, 0));
        for (side, misses) in misses.iter().enumerate() {
            for (line, &miss) in misses.iter().enumerate() {
                if miss > worst.0 {
                    worst = (miss, (side, line));
                }
            }
        }
        worst.1
    }
}

impl Method for Fitting {
    fn step(&mut self) {
        self.entries.take();
        self.steps += 1;
        let Some(misses) = &mut self.misses else {
            let side = (self.steps - 1) % 2;
            (0..self.plan.count(side)).for_each(|line| _ = self.plan.fit(side, line));
            self.plan.multiply(1 - side);
            self.last = Some((side, None));
            return;
        };
        let (side, line) = Self::worst(misses);
        misses[side][line] = 0.0;
        self.plan.fit_alone(side, line);
        // The rounding in sums that are kept up to date piecemeal would add up.
        if self.steps.is_multiple_of(8 * (self.plan.count(0) + self.plan.count(1))) {
            [0, 1].into_iter().for_each(|side| self.plan.multiply(side));
            self.compare(side);
        }
        self.compare(1 - side);
        self.last = Some((side, Some(line)));
    }

    fn x(&self) -> &[f64] {
        self.entries.get_or_init(|| self.plan.entries())
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        match metric {
            "residual" => Some(self.plan.violation()),
            "transport_cost" => {
                let (plan, problem) = (self.x(), &self.plan.problem);
                Some(dot(plan, &problem.cost) * (problem.total / plan.iter().sum::<f64>()))
                    .filter(|cost| cost.is_finite())
            }
            _ => None,
        }
    }

    fn verdict(&mut self, tolerance: f64, _thorough: bool) -> Progress {
        // Looking costs as much as one of Greenkhorn's steps.
        let is_due = self.misses.is_none() || self.steps.is_multiple_of(16);
        if is_due && tolerance > 0.0 && self.plan.violation() <= tolerance {
            Progress::Converged
        } else {
            Progress::Continue
        }
    }

    fn steps_per_pass(&self) -> f64 {
        if self.misses.is_some() { 0.5 * (self.plan.count(0) + self.plan.count(1)) as f64 } else { 1.0 }
    }

    fn frame(&mut self) -> Frame {
        let sums = |side: usize| {
            (0..self.plan.count(side)).map(|line| self.plan.problem.total * self.plan.sum(side, line)).collect()
        };
        let (side, line) = self.last.unzip();
        TransportFrame { x: self.x().into(), row_sums: sums(0), column_sums: sums(1), side, line: line.flatten() }
            .into()
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(Self { plan: self.plan.clone(), misses: self.misses.clone(), entries: OnceCell::new(), ..*self }))
    }

    fn footprint(&self) -> usize {
        16 * self.plan.problem.cost.len() + 200
    }
}

fn describe(method: &Settings, _scenario: &Scenario) -> Description {
    let [start, row, column] = [
        r"P = \exp(-C/\varepsilon)",
        r"P_{ij} \leftarrow P_{ij}\,\frac{a_i}{\sum_l P_{il}}",
        r"P_{ij} \leftarrow P_{ij}\,\frac{b_j}{\sum_l P_{lj}}",
    ];
    let (label, classical, [first, second], why) = match method.get("kind") == "greenkhorn" {
        true => (
            "Greenkhorn",
            "greedy Sinkhorn",
            ["for one row", "or one column"],
            "It fits only the row or column whose sum is furthest off, in KL's divergence. A step is cheap, so compare by passes.",
        ),
        false => (
            "Sinkhorn",
            "iterative proportional fitting",
            ["all rows", "then all columns"],
            "Scaling a row to its sum is the KL projection onto that constraint, so this is alternating projections.",
        ),
    };
    Description {
        label: label.into(),
        classical: Some(classical),
        rule: vec![
            format!(r"\text{{at first }} {start}"),
            format!(r"\text{{{first}: }} {row}"),
            format!(r"\text{{{second}: }} {column}"),
        ],
        why,
        ..Description::default()
    }
}

pub(super) fn kinds() -> Vec<MethodKind> {
    let kind = |(name, label)| MethodKind { name, label, params: Vec::new(), presets: Vec::new(), describe };
    [("sinkhorn", "Sinkhorn"), ("greenkhorn", "Greenkhorn")].map(kind).into()
}
