//! Axis ranges and ticks. Zero and infinity are routine here, and never reach plotters.

use serde::Serialize;

/// A horizontal or vertical scale.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Axis {
    /// Its caption; may be empty.
    pub label: String,
    /// Its ends. Positive on a logarithmic axis, and never equal.
    pub range: [f64; 2],
    /// Whether it is logarithmic.
    pub log: bool,
    /// Whether the low end of a logarithmic axis stands for an exact zero.
    pub zero_floor: bool,
}

/// A tick's value and label, with the exponent apart so that it can be raised.
pub(super) struct Tick {
    pub value: f64,
    pub text: String,
    pub exponent: Option<String>,
}

impl Axis {
    /// A linear axis over exactly `range`.
    pub fn exact(label: &str, [low, high]: [f64; 2]) -> Self {
        let range = if high > low { [low, high] } else { [low, low + low.abs().max(1.0)] };
        Self { label: label.into(), range, log: false, zero_floor: false }
    }

    /// A linear axis with round ends that holds the finite `values`.
    pub fn linear(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = bounds(values.into_iter().filter(|value| value.abs() < 1e300)).unwrap_or([0.0, 1.0]);
        let [low, high] = if high - low > 1e-9 * high.abs() { [low, high] } else { [low.min(0.0), high.max(0.0)] };
        let step = round_step((high - low).max(f64::MIN_POSITIVE) / 12.0);
        Self::exact(label, [(low / step + 1e-9).floor() * step, (high / step - 1e-9).ceil() * step])
    }

    /// A logarithmic axis between powers of ten that holds the finite `values`, with a floor for zeros.
    pub fn logarithmic(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let mut zero_floor = false;
        let positive = values.into_iter().inspect(|&value| zero_floor |= value <= 0.0);
        let [low, high] = bounds(positive.filter(|value| (1e-300..1e300).contains(value))).unwrap_or([1.0, 1.0]);
        // The slack keeps a run that ends just under its tolerance from costing a whole decade.
        let slack = 0.02 * (libm::log10(high) - libm::log10(low)) + 1e-9;
        let top = (libm::log10(high) - slack).ceil();
        let bottom = ((libm::log10(low) + slack).floor() - f64::from(u8::from(zero_floor))).min(top - 1.0);
        let range = [power(bottom).min(low), power(top).max(high)];
        Self { label: label.into(), range, log: true, zero_floor }
    }

    /// Widens the axis to include `range`.
    pub fn include(&mut self, [low, high]: [f64; 2]) {
        if low.is_finite() && high.is_finite() && (!self.log || low > 0.0) {
            self.range = [self.range[0].min(low), self.range[1].max(high)];
        }
    }

    /// Shows exactly `range`, if it can.
    pub(super) fn zoom(&mut self, [low, high]: [f64; 2]) {
        if (high - low).is_finite() && high > low && (!self.log || low > 0.0) {
            self.zero_floor &= low == self.range[0];
            self.range = [low, high];
        }
    }

    /// Where `value` lies, from 0 at the low end to 1 at the high end. Always finite.
    pub fn share(&self, value: f64) -> f64 {
        let [low, high] = self.range;
        let share = match value {
            _ if !self.log => (value - low) / (high - low),
            ..=0.0 => 0.0,
            _ => (libm::log(value) - libm::log(low)) / (libm::log(high) - libm::log(low)),
        };
        // A line to a point far outside must keep its direction, also under a strong zoom.
        if share.is_finite() {
            share.clamp(-1e5, 1e5)
        } else if share < 0.0 {
            -10.0
        } else {
            10.0
        }
    }

    /// At most about `count` ticks.
    pub(super) fn ticks(&self, count: f64) -> Vec<Tick> {
        let [low, high] = self.range;
        let plain = |value: f64| Tick { value, text: format_number(value), exponent: None };
        if !self.log || high < 4.0 * low {
            let step = round_step((high - low) / count.max(3.0));
            let multiples = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
            return multiples.take(50).map(|multiple| plain(multiple as f64 * step)).collect();
        }
        let (first, last) = ((libm::log10(low) - 1e-9).ceil() as i32, (libm::log10(high) + 1e-9).floor() as i32);
        if (last - first < 2 && !self.zero_floor && (1e-3..1e5).contains(&low)) || last <= first {
            let values =
                (first - 1..=last).flat_map(|exponent| [1.0, 2.0, 5.0].map(|digit| digit * power(exponent.into())));
            return values.filter(|&value| (-1e-9..=1.0 + 1e-9).contains(&self.share(value))).map(plain).collect();
        }
        let stride =
            [1, 2, 3, 4, 5, 10, 20, 50, 100].into_iter().find(|&stride| f64::from((last - first) / stride) <= count);
        let decade = |exponent: i32| Tick {
            value: power(exponent.into()),
            text: "10".into(),
            exponent: Some(exponent.to_string().replace('-', "−")),
        };
        let mut ticks: Vec<Tick> =
            (first..=last).filter(|exponent| exponent % stride.unwrap_or(200) == 0).map(decade).collect();
        if self.zero_floor {
            ticks.retain(|tick| self.share(tick.value) > 0.5 / count);
            ticks.push(plain(0.0));
        }
        ticks
    }
}

fn power(exponent: f64) -> f64 {
    libm::pow(10.0, exponent)
}

fn bounds(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The least of 1, 2 or 5 times a power of ten that is at least `step`.
fn round_step(step: f64) -> f64 {
    let unit = power(libm::log10(step).floor());
    unit * [1.0, 2.0, 5.0].into_iter().find(|digit| digit * unit >= step * (1.0 - 1e-9)).unwrap_or(10.0)
}

/// A number to six digits at most, with commas between thousands and a true minus sign.
pub fn format_number(value: f64) -> String {
    let size = crate::settings::rounded(value.abs(), 6);
    let mut text = if size == 0.0 || (1e-3..1e7).contains(&size) { size.to_string() } else { format!("{size:e}") };
    if (1e3..1e7).contains(&size) {
        let whole = text.find('.').unwrap_or(text.len());
        (1..whole).rev().filter(|at| (whole - at).is_multiple_of(3)).for_each(|at| text.insert(at, ','));
    }
    format!("{}{text}", if value < 0.0 { "-" } else { "" }).replace('-', "−")
}
