//! Where a typed θ is defined, and the points at which it is examined.

use crate::formula::Evaluator;
use crate::settings::rounded;

/// Points of the interval `ends`, in order. They crowd towards zero and towards each end, from a distance of
/// 10^`decades[1]` down to 10^`decades[0]`.
pub(super) fn grid([lower, upper]: [f64; 2], decades: [i32; 2]) -> Vec<f64> {
    let mut points = Vec::new();
    for decade in decades[0]..=decades[1] {
        let count = if (-4..3).contains(&decade) && decade < decades[1] { 32 } else { 1 };
        for part in 0..count {
            let offset = libm::pow(10.0, f64::from(decade) + f64::from(part) / f64::from(count));
            points.extend([-offset, offset, lower + offset, upper - offset]);
        }
    }
    points.extend((1..64).map(|part| lower + (upper - lower) * f64::from(part) / 64.0).chain([0.0]));
    points.retain(|&x| lower < x && x < upper);
    points.sort_unstable_by(f64::total_cmp);
    points.dedup();
    points
}

/// The last point from `holding` towards `failing` at which the predicate `holds`, and the first at which it does not.
pub(super) fn border(mut holding: f64, mut failing: f64, mut holds: impl FnMut(f64) -> bool) -> [f64; 2] {
    for _ in 0..100 {
        let middle = 0.5 * (holding + failing);
        if middle == holding || middle == failing {
            break;
        }
        if holds(middle) { holding = middle } else { failing = middle }
    }
    [holding, failing]
}

/// The places in `points` of the run around `seed` that `holds`.
pub(super) fn run_around(seed: usize, count: usize, holds: impl Fn(usize) -> bool) -> [usize; 2] {
    [
        (0..seed).rfind(|&at| !holds(at)).map_or(0, |at| at + 1),
        (seed..count).find(|&at| !holds(at)).map_or(count - 1, |at| at - 1),
    ]
}

/// The part of the interval `given` on which θ is defined, and a point well inside it. Of several parts, it is the one nearest to ½.
pub(super) fn where_defined(theta: &mut Evaluator<1, 1>, given: [f64; 2]) -> Option<([f64; 2], f64)> {
    let points = grid(given, [-4, 3]);
    let values = theta.at([&points])[0].clone();
    let is_defined = |at: usize| values[at].is_finite();
    let inner = (1..points.len().checked_sub(1)?).filter(|&at| (at - 1..=at + 1).all(is_defined));
    let seed = inner.min_by(|&a, &b| (points[a] - 0.5).abs().total_cmp(&(points[b] - 0.5).abs()))?;
    let run = run_around(seed, points.len(), is_defined);
    let end = |side: usize| {
        let last = run[side];
        let Some(next) = last.checked_add_signed(2 * side as isize - 1).filter(|&next| next < points.len()) else {
            return given[side];
        };
        let size = points[next].abs();
        let overflows = (size > 3.0 && values[last].abs() > 1e100) || (size > 300.0 && values[next].is_infinite());
        if overflows {
            return given[side];
        }
        let [edge, _] = border(points[last], points[next], |x| theta.at_point([x])[0].is_finite());
        if edge.abs() < 1e-20 { 0.0 } else { rounded(edge, 14) }
    };
    Some(([0, 1].map(end), points[seed]))
}
