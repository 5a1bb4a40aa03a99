//! What a curve is doing at its end.

use crate::lab::{Curve, Law, Rate};

#[derive(Debug, Clone, Copy)]
pub(super) struct Trend {
    pub first: f64,
    pub last: f64,
    /// The geometric mean over the last quarter of the steps.
    pub level: f64,
    /// By how much its logarithm fell from the second quarter to the last.
    pub fall: f64,
    /// Whether it goes up and down by far more than it gets anywhere.
    pub jumps: bool,
    /// How it is still falling, if it is.
    pub law: Option<Law>,
    end: f64,
}

impl Trend {
    pub fn of(curve: &Curve) -> Option<Self> {
        let (&end, &first, &last) = (curve.steps.last()?, curve.median.first()?, curve.median.last()?);
        let logs: Vec<f64> = curve.median.iter().map(|value| libm::log(value.clamp(1e-300, 1e300))).collect();
        let place = |share: f64| curve.steps.partition_point(|&step| step <= share * end).max(1);
        // In a short run a quarter may hold no point, and the one before it stands in.
        let quarter =
            |number: f64| &logs[place(0.25 * (number - 1.0)).min(place(0.25 * number) - 1)..place(0.25 * number)];
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let [second, third, fourth] = [2.0, 3.0, 4.0].map(|number| mean(quarter(number)));

        let half = &logs[place(0.5) - 1..];
        let travel: f64 = half.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let is_smooth = travel <= 2.0 * (half[0] - half[half.len() - 1]);
        let scatter = quarter(4.0).iter().map(|value| (value - fourth).abs()).fold(0.0, f64::max);
        let (fall, has_levelled) = (second - fourth, end >= 16.0 && third - fourth < 0.15 * (second - third));
        let falls = fall > 1e-12 && !has_levelled && (is_smooth || fall > 0.1 + 0.5 * scatter);

        let steady = || {
            let slope = fall / (0.5 * end).max(1.0);
            Law::Linear { factor: libm::exp(-slope), steps_per_digit: std::f64::consts::LN_10 / slope }
        };
        let law = falls.then(|| Rate::fit(&curve.steps, &curve.median).map_or_else(steady, |rate| rate.law));
        let jumps = !is_smooth && travel > 1e-3 * half.len() as f64;
        Some(Self { first, last, level: libm::exp(fourth), fall, jumps, law, end })
    }

    /// How many more steps it takes to reach `target`, if it goes on as it is.
    pub fn steps_to(&self, target: f64) -> Option<f64> {
        let digits = libm::log10(self.last / target);
        let steps = match self.law? {
            Law::Linear { steps_per_digit, .. } => digits * steps_per_digit,
            Law::Sublinear { exponent } => self.end * (libm::pow(10.0, digits / exponent) - 1.0),
        };
        (target > 0.0 && steps > 0.0).then_some(steps.max(1.0))
    }
}
