//! A run as the lab sees it, whatever its problem: something that steps, and can be measured and drawn.

use serde::Serialize;

use super::{Frame, Iterate};

/// Whether a run should go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It should.
    Continue,
    /// It has met its tolerance.
    Converged,
    /// Its iterates have blown up.
    Diverged,
}

/// An iterative method in the middle of a run. Trials, traces, playback and export need no more.
pub trait Method {
    /// Takes one step.
    fn step(&mut self);

    /// The last iterate.
    fn x(&self) -> &[f64];

    /// The current value of one of the chapter's metrics, or `None` where it is unknown.
    fn measure(&mut self, metric: &str) -> Option<f64>;

    /// Asked before the first step and after each one. It may cost a pass over the data only when
    /// `thorough`, which is at the plotted points. A `tolerance` of zero is never met.
    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress;

    /// Why it has ended as diverged, if that was no blow-up.
    fn failure(&self) -> Option<&str> {
        None
    }

    /// How many steps make one pass over the data.
    fn steps_per_pass(&self) -> f64;

    /// The most steps that its problem allows it. The scenario's own limit holds as well.
    fn step_limit(&self) -> usize {
        usize::MAX
    }

    /// What the chapter's panels draw at this step.
    fn frame(&mut self) -> Frame {
        Iterate { x: self.x().to_vec() }.into()
    }

    /// A copy to replay from when the user scrubs. A method whose steps are too slow to replay
    /// returns `None`, and its frames are stored instead.
    fn checkpoint(&self) -> Option<Box<dyn Method>>;

    /// About how many bytes a checkpoint or a stored frame takes, which bounds how many are kept.
    fn footprint(&self) -> usize {
        64 * self.x().len()
    }
}

/// Something to plot against the steps.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Metric {
    /// The name in a scenario, and for [`Method::measure`].
    pub name: &'static str,
    /// The plot's title.
    pub label: &'static str,
    /// Its definition, in a line.
    pub help: &'static str,
    /// Whether its axis is logarithmic.
    pub log: bool,
    /// Whether it costs a pass over the data, and so is measured at fewer steps.
    pub costly: bool,
    /// Whether it is measured only while it is plotted.
    pub on_demand: bool,
}

impl Metric {
    /// A cheap metric on a logarithmic axis.
    pub const fn new(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self { name, label, help, log: true, costly: false, on_demand: false }
    }

    /// Puts it on a linear axis.
    #[must_use]
    pub const fn linear(self) -> Self {
        Self { log: false, ..self }
    }

    /// Marks it as costing a pass over the data.
    #[must_use]
    pub const fn costly(self) -> Self {
        Self { costly: true, ..self }
    }

    /// Measures it only while it is plotted.
    #[must_use]
    pub const fn on_demand(self) -> Self {
        Self { on_demand: true, ..self }
    }
}

/// A rough cost, for deciding whether a link may start by itself.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    /// The numbers that an instance stores.
    pub entries: f64,
    /// The arithmetic operations in one step.
    pub step: f64,
}
