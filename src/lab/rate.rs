//! Fitting a linear or a sublinear rate to the end of a curve.

use std::f64::consts::{LN_2, LN_10};

use serde::Serialize;

use super::{Results, Status};

/// Below this share of its peak a curve may be rounding error, and is left out.
const FLOOR: f64 = 1e-12;
/// A curve that falls more slowly than this power of k has stalled.
const STALLED: f64 = 0.1;
/// No sublinear rate in the lab is steeper than this power of k.
const STEEP: f64 = 4.0;
const FEWEST_POINTS: usize = 5;

/// How a curve falls.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub enum Law {
    /// Like `factor` to the power k.
    Linear {
        /// What each step multiplies it by.
        factor: f64,
        /// The steps in which it falls tenfold.
        steps_per_digit: f64,
    },
    /// Like k to the power −`exponent`.
    Sublinear {
        /// Positive.
        exponent: f64,
    },
}

/// A rate fitted to a curve.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Rate {
    /// The rate in words, for the legend.
    pub text: String,
    /// The rate in numbers.
    #[serde(flatten)]
    pub law: Law,
}

/// The rate of one method's curve in the first plot.
pub(super) fn fitted_rate(results: &Results, method: usize) -> Option<Rate> {
    let scenario = results.scenario();
    let metric = scenario.kind.metric(scenario.plots().next()?)?;
    let diverged = results.traces(method).iter().filter(|trace| trace.status == Status::Diverged).count();
    if !scenario.kind.metrics[metric].log || 2 * diverged >= scenario.trials() {
        return None;
    }
    let curve = results.curve(method, metric);
    Rate::fit(&curve.steps, &curve.median)
}

impl Rate {
    /// The rate of `values` at increasing `steps`, or `None` if they stall, rise, are too few or follow neither law.
    ///
    /// The last half of the steps gives a linear rate. It is too short to tell that from a power
    /// law, so the two compete on the last seven eighths.
    pub fn fit(steps: &[f64], values: &[f64]) -> Option<Self> {
        let peak = values.iter().copied().filter(|value| value.is_finite()).fold(0.0, f64::max);
        let usable = steps.iter().zip(values).filter(|&(&step, value)| step > 0.0 && value.is_finite());
        let points: Vec<(f64, f64)> = usable
            .skip_while(|&(_, &value)| value <= FLOOR * peak)
            .take_while(|&(_, &value)| value > FLOOR * peak)
            .map(|(&step, &value)| (step, libm::log(value)))
            .collect();
        let end = points.last()?.0;
        let from = |share: f64| {
            let start = points.partition_point(|point| point.0 < share * end);
            Some(&points[start.min(points.len().checked_sub(FEWEST_POINTS)?)..])
        };
        let (half, most) = (from(0.5)?, from(0.125)?);
        let (recent, scatter) = regress(half, libm::log);
        if -recent < STALLED || -recent * LN_2 < scatter {
            return None;
        }
        let (power, misfit) = regress(most, libm::log);
        let linear_misfit = regress(most, |step| step).1;
        if -recent > STEEP || linear_misfit < misfit {
            let slope = regress(half, |step| step).0;
            let steps_per_digit = -LN_10 / slope;
            // A curve that has just met a floor still looks steep over its last half.
            let goes_on = regress(from(0.75)?, |step| step).0 < slope / 3.0;
            // Over less than a digit, noise can tip the choice between the two laws.
            let is_clear = steps_per_digit < 0.875 * end || linear_misfit < 0.5 * misfit;
            let text = format!("linear, {} steps/digit", two_digits(steps_per_digit));
            (slope < 0.0 && goes_on && is_clear)
                .then(|| Self { text, law: Law::Linear { factor: libm::exp(slope), steps_per_digit } })
        } else {
            let text = format!("sublinear, like 1/k^{}", two_digits(-power));
            let is_steady = -power >= STALLED && (0.5..2.0).contains(&(power / recent));
            is_steady.then_some(Self { text, law: Law::Sublinear { exponent: -power } })
        }
    }
}

/// The least-squares slope of y against `scale(x)`, and the root mean square of what is left.
fn regress(points: &[(f64, f64)], scale: fn(f64) -> f64) -> (f64, f64) {
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&(x, y)| term(scale(x), y)).sum::<f64>() / points.len() as f64
    };
    let (centre, level) = (mean(&|x, _| x), mean(&|_, y| y));
    let slope = mean(&|x, y| (x - centre) * (y - level)) / mean(&|x, _| (x - centre) * (x - centre));
    (slope, mean(&|x, y| (y - level - slope * (x - centre)).powi(2)).sqrt())
}

/// A fit deserves no more.
fn two_digits(value: f64) -> String {
    let rounded = crate::settings::rounded(value, 2);
    match rounded as u64 {
        whole @ 1000..1_000_000 => crate::settings::grouped(whole),
        1_000_000.. => format!("{rounded:e}"),
        _ => rounded.to_string(),
    }
}
