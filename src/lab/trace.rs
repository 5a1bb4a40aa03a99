//! What one run records, thinned so that its size grows with the logarithm of the step count.

use serde::Serialize;

/// How a run stands. The order is that of a better ending first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub enum Status {
    /// It met the tolerance.
    Converged,
    /// It ran out of steps.
    MaxIterations,
    /// It blew up.
    Diverged,
    /// It has not ended.
    #[default]
    Running,
}

/// One metric's values, at increasing steps.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Series {
    /// The steps at which it was measured.
    pub steps: Vec<f64>,
    /// Its values there. Never NaN.
    pub values: Vec<f64>,
}

/// One method's record in one trial.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Trace {
    /// How the run stands.
    pub status: Status,
    /// The steps taken.
    pub steps: usize,
    /// The time spent stepping, without the costly measurements.
    pub seconds: f64,
    /// The mean steps in one pass over the data; zero until the run has started.
    pub steps_per_pass: f64,
    /// One series for each of the family's metrics.
    pub series: Vec<Series>,
    /// The last iterate, once the first trial's run has ended; otherwise empty.
    pub x: Vec<f64>,
}

impl Trace {
    /// Whether the run has ended.
    pub fn is_finished(&self) -> bool {
        self.status != Status::Running
    }

    /// The last value of metric number `metric`.
    pub fn last(&self, metric: usize) -> Option<f64> {
        self.series.get(metric)?.values.last().copied()
    }

    /// Appends what is new since the last call to `packet`, for [`Trace::absorb`] on another
    /// thread. `sent` remembers how much of each series has gone.
    pub fn pack(&self, sent: &mut Vec<usize>, packet: &mut Vec<f64>) {
        sent.resize(self.series.len(), 0);
        packet.extend([self.status as u8 as f64, self.steps as f64, self.seconds, self.steps_per_pass]);
        packet.extend([self.x.len() as f64, self.series.len() as f64]);
        packet.extend(&self.x);
        for (series, sent) in self.series.iter().zip(sent) {
            packet.extend([*sent as f64, (series.steps.len() - *sent) as f64]);
            packet.extend(series.steps[*sent..].iter().chain(&series.values[*sent..]));
            *sent = series.steps.len();
        }
    }

    /// Takes one [`Trace::pack`] off the front of `packet`. A run that has restarted overwrites its old record.
    pub fn absorb(&mut self, packet: &mut &[f64]) -> Option<()> {
        let &[status, steps, seconds, steps_per_pass, x_len, series] = packet.split_off(..6)? else { return None };
        let statuses = [Status::Converged, Status::MaxIterations, Status::Diverged, Status::Running];
        self.status = *statuses.get(status as usize)?;
        (self.steps, self.seconds, self.steps_per_pass) = (steps as usize, seconds, steps_per_pass);
        self.x = packet.split_off(..x_len as usize)?.to_vec();
        self.series.resize_with(series as usize, Series::default);
        for series in &mut self.series {
            let &[offset, count] = packet.split_off(..2)? else { return None };
            for part in [&mut series.steps, &mut series.values] {
                part.truncate(offset as usize);
                part.extend(packet.split_off(..count as usize)?);
            }
        }
        Some(())
    }
}

/// The next step after `step` at which cheap metrics are recorded: 64 for each doubling. Every other
/// one is odd, or a run that hops between two points would look as if it stood still.
pub(super) fn next_cheap(step: usize) -> usize {
    let (next, spacing) = (next_multiple(step, step / 64), 1 << (step / 64).max(1).ilog2());
    if spacing > 1 && next % (2 * spacing) != 0 { next + 1 } else { next }
}

/// The same for metrics that cost a pass over the data: 8 for each doubling at first, and no
/// closer than about half a pass; then every few passes, until the cheap points are sparser still.
pub(super) fn next_costly(step: usize, steps_per_pass: f64) -> usize {
    let pass = steps_per_pass as usize;
    next_multiple(step, (step / 8).clamp(pass / 2, 4 * pass).max(step / 64).min(step))
}

/// Spacings are powers of two, so that runs with different spacings still share points.
fn next_multiple(step: usize, spacing: usize) -> usize {
    (step + 1).next_multiple_of(1 << spacing.max(1).ilog2())
}
