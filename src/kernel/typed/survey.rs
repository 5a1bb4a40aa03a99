//! Examining a typed θ once: its domain, its kinks, where it is convex, and a table that brackets the mirror map.

use std::sync::Arc;

use super::interval::{border, grid, run_around, where_defined};
use crate::formula::{Compiled, Constants, Evaluator, Id, Memo, Mistake, Role, compile};
use crate::kernel::Domain;
use crate::settings::{brief, rounded};

const MOST_OPERATIONS: usize = 150;
const MOST_KINKS: usize = 16;

/// Convexity is judged this far from the start. Further out, θ″ is often lost in rounding.
const JUDGED: f64 = 20.0;

/// A stretch of x between two kinks, on which θ is smooth.
#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    pub ends: [f64; 2],
    /// θ′ at them.
    pub slopes: [f64; 2],
    /// The intercept and the slope of θ′, if that is a straight line, which needs no search to be inverted.
    pub line: Option<[f64; 2]>,
}

pub(crate) struct Survey {
    pub tex: Vec<String>,
    pub domain: Domain,
    /// The first dual point.
    pub start: f64,
    /// The intervals on which θ is concave, and those on which it is straight.
    pub concave: Vec<[f64; 2]>,
    pub straight: Vec<[f64; 2]>,
    /// θ; θ′ and θ″; θ″ alone.
    pub(super) value: Evaluator<1, 1>,
    pub(super) slopes: Evaluator<1, 2>,
    pub(super) curvature: Evaluator<1, 1>,
    pub(super) pieces: Vec<Piece>,
    /// Points with θ′ there, made to rise where it does not.
    pub(super) table: Vec<[f64; 2]>,
    /// The edges at which θ′ is infinite, so that x only nears them. Any other is ±∞ here.
    pub(super) steep_edges: [f64; 2],
    /// The interval that z is kept in. Past an edge that x can reach, z may go on, as in a dead zone.
    pub(super) dual_ends: [f64; 2],
    /// What stands in for θ″ where that is zero, negative or infinite.
    pub(super) usual_curvature: f64,
}

/// The nearest number past `x`, on the side of `sign`, at which a formula takes that side's branch.
fn beside(x: f64, sign: f64) -> f64 {
    x + sign * (1e-15 * x.abs()).max(1e-100)
}

impl Survey {
    pub fn of(text: &str, ends: Option<[f64; 2]>, constants: &Constants) -> Result<Arc<Self>, Mistake> {
        static KNOWN: Memo<Survey> = Memo::new();
        let given = ends.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        KNOWN.get(format!("{given:?}{constants:?}{text}"), || {
            Self::new(compile(Role::Kernel, text, constants, &[])?, given)
        })
    }

    fn new(mut theta: Compiled, given: [f64; 2]) -> Result<Self, Mistake> {
        theta.limit(MOST_OPERATIONS)?;
        let x = theta.coordinate("x");
        let slope = theta.graph.derivative(theta.result, x);
        let curvature = theta.graph.derivative(slope, x);
        let mut value = Evaluator::new(&theta.graph, [x], [theta.result]);
        let mut slopes = Evaluator::new(&theta.graph, [x], [slope, curvature]);
        let undefined = theta.mistake("θ is not defined anywhere in its domain.");
        let (edges, seed) = where_defined(&mut value, given).ok_or(undefined.clone())?;

        let mut points = grid(edges, [-100, 30]);
        points.extend([beside(edges[0], 1.0), beside(edges[1], -1.0)].into_iter().filter(|end| end.is_finite()));
        points.retain(|&x| !(x < beside(edges[0], 1.0) || x > beside(edges[1], -1.0)));
        points.sort_unstable_by(f64::total_cmp);
        points.dedup();
        let kinks = kinks(&mut theta, x, &points)?;
        points.retain(|x| !kinks.contains(x));
        let mut table = Vec::from_iter(points.iter().zip(&slopes.at([&points])[0]).map(|(&x, &slope)| [x, slope]));
        // A smooth θ may still have a formula for θ′ that fails at one point, as that of sqrt(x^4) does at 0.
        table.retain(|[x, slope]| *x != 0.0 || slope.is_finite());
        let middle = table.partition_point(|[x, _]| *x < seed).min(table.len() - 1);
        let is_sound = |at: usize| table[at][1].abs() < 1e150;
        if !is_sound(middle) {
            return Err(undefined);
        }
        let [first, last] = run_around(middle, table.len(), is_sound);
        let (table, curvature) = (table[first..=last].to_vec(), Evaluator::new(&theta.graph, [x], [curvature]));

        let mut survey = Self {
            tex: theta.tex(),
            domain: Domain::between(edges[0], edges[1]),
            steep_edges: [f64::NEG_INFINITY, f64::INFINITY],
            dual_ends: [f64::NEG_INFINITY, f64::INFINITY],
            start: 0.0,
            usual_curvature: 1.0,
            concave: Vec::new(),
            straight: Vec::new(),
            pieces: Vec::new(),
            table,
            value,
            slopes,
            curvature,
        };
        if !survey.judge(seed, &kinks) {
            return Err(
                theta.mistake("θ is nowhere strictly convex, so it has no mirror map. Add a term such as x^2/2.")
            );
        }
        survey.cut_at(&kinks, seed);
        survey.examine_edges();
        survey.choose_start(seed);
        Ok(survey)
    }

    fn slope(&mut self, x: f64) -> f64 {
        self.slopes.at_point([x])[0]
    }

    /// Finds where θ is concave or straight, and returns whether it is strictly convex anywhere.
    fn judge(&mut self, seed: f64, kinks: &[f64]) -> bool {
        let [first, last] = [self.table[0][0], self.table[self.table.len() - 1][0]];
        let mut points = grid([self.domain.lower, self.domain.upper], [-4, 3]);
        points.retain(|&x| (x - seed).abs() <= JUDGED && first <= x && x <= last && x != 0.0 && !kinks.contains(&x));
        let (values, [slopes, curvatures]) = (self.value.at([&points])[0].clone(), self.slopes.at([&points]).clone());
        let sign = |at: usize| match 1e-12 * slopes[at].abs() / points[at].abs().max(1.0) {
            noise if curvatures[at] > noise => 1,
            noise if curvatures[at] < -noise => -1,
            _ => 0,
        };
        let edges = [self.domain.lower, self.domain.upper];
        let reach = |at: usize, side: usize| if at == side * (points.len() - 1) { edges[side] } else { points[at] };
        for at in 1..points.len() {
            // A kink that bends the wrong way, or a jump, shows in the chord.
            let chord = (values[at] - values[at - 1]) / (points[at] - points[at - 1]);
            let slack = 1e-6 * chord.abs() + 1e-14 * values[at].abs().max(1.0) / (points[at] - points[at - 1]);
            let is_bent = chord < slopes[at - 1] - slack || chord > slopes[at] + slack;
            let flaws = match (sign(at - 1), sign(at)) {
                (0, 0) if !is_bent => &mut self.straight,
                (-1, -1) => &mut self.concave,
                _ if is_bent => &mut self.concave,
                _ => continue,
            };
            match flaws.last_mut() {
                Some([_, end]) if *end == points[at - 1] => *end = reach(at, 1),
                _ => flaws.push([reach(at - 1, 0), reach(at, 1)]),
            }
        }
        (0..points.len()).any(|at| sign(at) == 1)
    }

    /// Makes the table rise outwards from `seed`, and divides it into pieces.
    fn cut_at(&mut self, kinks: &[f64], seed: f64) {
        let [first, last] = [self.table[0][0], self.table[self.table.len() - 1][0]];
        let kinks = Vec::from_iter(kinks.iter().copied().filter(|&kink| first < kink && kink < last));
        for &kink in &kinks {
            let (sides, at) = (
                [-1.0, 1.0].map(|sign| [kink, self.slope(beside(kink, sign))]),
                self.table.partition_point(|[x, _]| *x < kink),
            );
            self.table.splice(at..at, sides);
        }
        let middle = self.table.partition_point(|[x, _]| *x < seed).min(self.table.len() - 1);
        (middle + 1..self.table.len()).for_each(|at| self.table[at][1] = self.table[at][1].max(self.table[at - 1][1]));
        (0..middle).rev().for_each(|at| self.table[at][1] = self.table[at][1].min(self.table[at + 1][1]));

        for rows in self.table.chunk_by(|a, b| a[0] != b[0]) {
            let (first, last) = (rows[0], rows[rows.len() - 1]);
            let inner = Vec::from_iter(rows.iter().map(|[x, _]| *x).filter(|&x| first[0] < x && x < last[0]));
            let curvatures = &self.curvature.at([&inner])[0];
            let line = curvatures
                .first()
                .filter(|&&own| own > 0.0 && curvatures.iter().all(|&other| other == own))
                .and_then(|&curvature| {
                    let [x, slope] = rows.iter().copied().min_by(|a, b| a[0].abs().total_cmp(&b[0].abs()))?;
                    let intercept = Some(slope - curvature * x).filter(|own| own.abs() > 1e-90).unwrap_or(0.0);
                    let is_on_it = |[x, slope]: &[f64; 2]| {
                        (intercept + curvature * x - slope).abs() <= 1e-13 * (slope.abs() + intercept.abs()) + 1e-90
                    };
                    rows.iter().all(is_on_it).then_some([intercept, curvature])
                });
            self.pieces.push(Piece { ends: [first[0], last[0]], slopes: [first[1], last[1]], line });
        }
    }

    fn examine_edges(&mut self) {
        let width = (self.domain.upper - self.domain.lower).min(1.0);
        for (side, edge, inwards) in [(0, self.domain.lower, width), (1, self.domain.upper, -width)] {
            let [nearest, near, far] =
                [1e-12, 1e-6, 1e-3].map(|share| self.slope(edge + inwards * share * edge.abs().clamp(1.0, 100.0)));
            let is_reached = edge.is_finite() && (nearest - near).abs() <= 0.5 * (near - far).abs();
            let piece =
                if side == 0 { self.pieces.first_mut() } else { self.pieces.last_mut() }.expect("the table has a row");
            if is_reached {
                piece.ends[side] = edge;
            } else {
                (self.steep_edges[side], self.dual_ends[side]) = (edge, piece.slopes[side]);
            }
        }
    }

    /// θ's minimiser or, where it falls for ever, 1 if that is in the domain.
    fn choose_start(&mut self, seed: f64) {
        let Domain { lower, upper, .. } = self.domain;
        let inside = match (lower.is_finite(), upper.is_finite()) {
            _ if lower < 1.0 && 1.0 < upper => 1.0,
            (true, true) => 0.5 * (lower + upper),
            (true, false) => lower + 1.0,
            _ => upper - 1.0,
        };
        let has_minimiser = self.dual_ends[0] < -1e-300 && self.dual_ends[1] > 1e-300;
        self.start = if has_minimiser { 0.0 } else { self.slope(inside) };

        let reach = 0.5 * (seed - lower).min(upper - seed).min(1.0);
        let secant = (self.slope(seed + reach) - self.slope(seed - reach)) / (2.0 * reach);
        self.usual_curvature = if secant > 0.0 && secant.is_finite() { secant } else { 1.0 };
    }

    /// Says where θ is not strictly convex.
    pub fn remarks(&self) -> Vec<String> {
        let words = |&[from, to]: &[f64; 2]| {
            let [low, high] =
                [from, to].map(|end| brief(if end.abs() < 2e-4 { 0.0 } else { rounded(end, 2) }).replace('-', "−"));
            match (from.is_finite(), to.is_finite()) {
                (true, true) if low == high => format!("at about x = {low}"),
                (true, true) => format!("from about x = {low} to {high}"),
                (true, false) => format!("above about x = {low}"),
                _ => format!("below about x = {high}"),
            }
        };
        let remark = |(flaws, what, effect): (&Vec<[f64; 2]>, &str, &str)| {
            let more = if flaws.len() > 2 { ", and elsewhere" } else { "" };
            let places = Vec::from_iter(flaws.iter().take(2).map(words)).join(" and ");
            (!flaws.is_empty()).then(|| format!("θ is {what} {places}{more}. {effect}"))
        };
        let flaws = [
            (&self.concave, "not convex", "The mirror map jumps over that, and no theory holds."),
            (&self.straight, "straight, so not strictly convex,", "The mirror map jumps there."),
        ];
        flaws.into_iter().filter_map(remark).collect()
    }

    /// The rough number of operations in a mirror step with its norm.
    pub fn cost(&self, dimension: usize) -> f64 {
        5.0 * self.slopes.cost(dimension) + (40 * dimension + 4 * dimension * self.pieces.len()) as f64
    }
}

/// The points at which θ's formula changes from one branch to another.
fn kinks(theta: &mut Compiled, x: Id, points: &[f64]) -> Result<Vec<f64>, Mistake> {
    let mut kinks = Vec::new();
    for switch in theta.graph.switches(theta.result) {
        let mut switch = Evaluator::new(&theta.graph, [x], [switch]);
        let is_negative = Vec::from_iter(switch.at([points])[0].iter().map(|&value| value < 0.0));
        for at in (1..points.len()).filter(|&at| is_negative[at] != is_negative[at - 1]) {
            let (negative, other) = if is_negative[at] { (at, at - 1) } else { (at - 1, at) };
            let [_, kink] = border(points[negative], points[other], |x| switch.at_point([x])[0] < 0.0);
            if kinks.iter().all(|other: &f64| (other - kink).abs() > 1e-13 * kink.abs()) {
                kinks.push(kink);
            }
            if kinks.len() > MOST_KINKS {
                return Err(theta.mistake(format!("θ may have {MOST_KINKS} kinks at most.")));
            }
        }
    }
    Ok(kinks)
}
