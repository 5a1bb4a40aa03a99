//! A plan, and its KL projection onto the sum of one row or column.
//!
//! An entry is uᵢ·Kᵢⱼ·vⱼ with Kᵢⱼ = exp(fᵢ + gⱼ − Cᵢⱼ/ε). A projection changes only a factor u or v, so it needs no
//! exponential. Where that factor would grow too large or too small, its line of K is worked out afresh in logarithms,
//! with the factor in f or g. So nothing that matters underflows, however small ε is.
//!
//! Schmitzer, *Stabilized sparse scaling algorithms for entropy regularized transport problems*, 2019.

use std::sync::Arc;

use super::problem::Transport;
use crate::linalg::{axpy, dot};

/// The range of a factor.
const FACTORS: std::ops::RangeInclusive<f64> = 1e-50..=1e50;

/// An entry of K below e to this is zero. Under any two factors it is far below rounding, and denormal numbers are slow.
const LEAST_EXPONENT: f64 = -450.0;

/// No entry starts above e to this. One that would is worked out afresh by the first projection of its line.
const GREATEST_EXPONENT: f64 = 300.0;

/// The rows' side, or the columns'.
#[derive(Clone)]
struct Side {
    /// f or g.
    potentials: Vec<f64>,
    /// u or v.
    factors: Vec<f64>,
    /// K, line by line. Copies of the plan share it until a line changes.
    lines: Arc<Vec<f64>>,
    /// Each line's product with the other side's factors.
    products: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Plan {
    pub problem: Arc<Transport>,
    sides: [Side; 2],
}

fn exponential(exponent: f64) -> f64 {
    if exponent < LEAST_EXPONENT { 0.0 } else { libm::exp(exponent.min(GREATEST_EXPONENT)) }
}

impl Plan {
    /// exp(−C/ε), as a share of the total mass.
    pub fn new(problem: Arc<Transport>) -> Self {
        let [rows, columns] = problem.masses.each_ref().map(Vec::len);
        let by_rows = Vec::from_iter(problem.cost.iter().map(|cost| exponential(-cost / problem.epsilon)));
        let by_columns = (0..columns).flat_map(|column| by_rows[column..].iter().step_by(columns)).copied().collect();
        let side = |count: usize, lines| Side {
            potentials: vec![0.0; count],
            factors: vec![1.0; count],
            lines: Arc::new(lines),
            products: vec![0.0; count],
        };
        let mut plan = Self { problem, sides: [side(rows, by_rows), side(columns, by_columns)] };
        [0, 1].into_iter().for_each(|side| plan.multiply(side));
        plan
    }

    /// The lines on `side`, which is 0 for the rows and 1 for the columns.
    pub fn count(&self, side: usize) -> usize {
        self.sides[side].factors.len()
    }

    fn both(&mut self, side: usize) -> (&mut Side, &mut Side) {
        let [rows, columns] = &mut self.sides;
        if side == 0 { (rows, columns) } else { (columns, rows) }
    }

    /// Brings the sums on `side` up to date.
    pub fn multiply(&mut self, side: usize) {
        let (own, other) = self.both(side);
        own.products
            .iter_mut()
            .zip(own.lines.chunks(other.factors.len()))
            .for_each(|(product, line)| *product = dot(line, &other.factors));
    }

    pub fn sum(&self, side: usize, line: usize) -> f64 {
        self.sides[side].factors[line] * self.sides[side].products[line]
    }

    /// How far all the sums are from their masses, together.
    pub fn violation(&self) -> f64 {
        let of_side = |side: usize| {
            self.problem.masses[side].iter().enumerate().map(move |(line, mass)| (self.sum(side, line) - mass).abs())
        };
        of_side(0).chain(of_side(1)).sum()
    }

    /// Gives one line its mass. The other side's sums are then out of date. Returns whether K has changed.
    pub fn fit(&mut self, side: usize, line: usize) -> bool {
        let (mass, own) = (self.problem.masses[side][line], &mut self.sides[side]);
        own.factors[line] = if mass == 0.0 { 0.0 } else { mass / own.products[line] };
        // A sum that is near the entries left out as zero is not to be trusted.
        let is_sound = mass == 0.0 || (FACTORS.contains(&own.factors[line]) && own.products[line] > 1e-120);
        if !is_sound {
            self.fit_in_logarithms(side, line);
        }
        !is_sound
    }

    fn fit_in_logarithms(&mut self, side: usize, line: usize) {
        let (problem, columns) = (self.problem.clone(), self.count(1));
        let (own, other) = self.both(side);
        let (count, length) = (own.factors.len(), other.factors.len());
        let cost = |at: usize| problem.cost[if side == 0 { line * columns + at } else { at * columns + line }];
        let exponent = |at: usize| {
            if other.factors[at] == 0.0 { f64::NEG_INFINITY } else { other.potentials[at] - cost(at) / problem.epsilon }
        };
        let top = (0..length).map(exponent).fold(f64::NEG_INFINITY, f64::max);
        let entries = &mut Arc::make_mut(&mut own.lines)[line * length..][..length];
        entries.iter_mut().enumerate().for_each(|(at, entry)| *entry = exponential(exponent(at) - top));
        let (mass, sum) = (problem.masses[side][line], dot(entries, &other.factors));
        let (factor, across) = (mass / sum, Arc::make_mut(&mut other.lines));
        for (at, entry) in entries.iter_mut().enumerate() {
            *entry = Some(*entry * factor).filter(|entry| entry.is_normal()).unwrap_or(0.0);
            across[at * count + line] = *entry;
        }
        (own.potentials[line], own.factors[line], own.products[line]) =
            (libm::log(mass) - libm::log(sum) - top, 1.0, mass);
    }

    /// [`Plan::fit`], which also keeps the other side's sums up to date.
    pub fn fit_alone(&mut self, side: usize, line: usize) {
        let (own, other) = self.both(side);
        let length = other.factors.len();
        // Taking away most of a sum would leave only its rounding.
        own.products[line] = dot(&own.lines[line * length..][..length], &other.factors);
        let old = own.factors[line];
        if self.fit(side, line) || self.sides[side].factors[line] < 1e-3 * old {
            return self.multiply(1 - side);
        }
        let (own, other) = self.both(side);
        axpy(own.factors[line] - old, &own.lines[line * length..][..length], &mut other.products);
    }

    /// Row by row, in the masses' own units.
    pub fn entries(&self) -> Vec<f64> {
        let [rows, columns] = &self.sides;
        let row = |(line, u): (&'_ [f64], &f64)| {
            Vec::from_iter(line.iter().zip(&columns.factors).map(|(entry, v)| self.problem.total * (u * entry * v)))
        };
        rows.lines.chunks(columns.factors.len()).zip(&rows.factors).flat_map(row).collect()
    }
}
