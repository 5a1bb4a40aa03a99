//! Why each run ended as it did, from its curves and from what was measured at its last point.
//!
//! `docs/exploring.md` states the rules.

mod remedy;
mod trend;
mod unconverged;

pub use remedy::Remedy;
pub(crate) use remedy::advice;
use serde::Serialize;
use trend::Trend;

use super::algorithms::setup_of;
use super::{Outcome, Results, Status, median};
use crate::settings::{brief, grouped, rounded};
use crate::solvers::Findings;

/// Why a run did not reach what was sought.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub enum Cause {
    /// It was still falling when the steps ran out.
    Slow,
    /// Coordinates that it needs are held at zero by the ℓ1 weight.
    DeadZone,
    /// Its steps are too long.
    Overshoot,
    /// The sets have no common point.
    Inconsistent,
    /// The solution lies outside the kernel's domain, or the bounds.
    OutsideDomain,
    /// It found a solution, but not the one that the error is measured to.
    OtherSolution,
    /// The measurements point to none of the others.
    Unknown,
}

/// How a run ended, and why.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Diagnosis {
    /// `None` if it reached what was sought, or has not ended.
    pub cause: Option<Cause>,
    /// The ending in a few words.
    pub ending: String,
    /// What was measured, in a sentence or two. Empty where the ending or the result's notes say it all.
    pub explanation: String,
    /// For a slow run, about how many more steps would reach the tolerance.
    pub more_steps: Option<f64>,
}

/// How a scenario came out, with each ending explained: what `bregman run` prints.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Report {
    /// One entry for each method.
    pub methods: Vec<Diagnosed>,
    /// What a reader should know about the problem.
    pub notes: Vec<String>,
}

/// An [`Outcome`] with its [`Diagnosis`].
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Diagnosed {
    /// How the method came out.
    #[serde(flatten)]
    pub outcome: Outcome,
    /// Why.
    #[serde(flatten)]
    pub diagnosis: Diagnosis,
}

/// What a stop rule watches: the first of these that a run has measured.
const GOALS: [&str; 7] = ["distance", "error", "gradient", "residual", "inner", "regret", "loss"];

impl Diagnosis {
    fn new(cause: impl Into<Option<Cause>>, ending: impl Into<String>, explanation: impl Into<String>) -> Self {
        Self { cause: cause.into(), ending: ending.into(), explanation: explanation.into(), more_steps: None }
    }
}

impl Results {
    /// [`Results::summary`] with each ending explained.
    pub fn report(&self) -> Report {
        self.explained(self.summary())
    }

    pub(crate) fn explained(&self, summary: super::Summary) -> Report {
        let diagnosed = |(method, outcome)| Diagnosed { diagnosis: self.diagnose(method, &outcome), outcome };
        Report { methods: summary.methods.into_iter().enumerate().map(diagnosed).collect(), notes: summary.notes }
    }

    /// The least residual of any point, if the runs have shown that it is not zero.
    pub(crate) fn floor(&self) -> Option<f64> {
        let residual = self.scenario().kind.metric("residual")?;
        let of_method = |method: usize| {
            let trials = self.traces(method).iter().zip(self.findings(method));
            median(
                trials
                    .filter_map(|(trace, findings)| Some(findings.floor? * trace.last(residual)?))
                    .filter(|floor| floor.is_finite()),
            )
        };
        (0..self.scenario().methods.len()).filter_map(of_method).reduce(f64::min).filter(|&floor| floor > 0.0)
    }

    /// The median over the trials of one of the findings.
    fn found(&self, method: usize, part: fn(&Findings) -> Option<f64>) -> Option<f64> {
        median(self.findings(method).filter_map(part))
    }

    fn is_outside(&self, method: usize) -> bool {
        self.found(method, |own| own.outside).is_some_and(|share| share > 0.5)
    }

    fn trend(&self, method: usize, metric: &str) -> Option<Trend> {
        Trend::of(self.curve(method, self.scenario().kind.metric(metric)?))
    }

    fn diagnose(&self, method: usize, outcome: &Outcome) -> Diagnosis {
        let steps = count_steps(outcome.median_iterations.0);
        let is_bound_to_fail =
            setup_of(&self.scenario().methods[method]).needs_common_point && outcome.status != Status::Converged;
        let mut diagnosis = match outcome.status {
            Status::Running => Diagnosis::new(None, "running", ""),
            Status::Diverged if self.failure(method).is_some() => Diagnosis::new(
                Cause::Unknown,
                format!("its formula failed at k = {}", grouped((outcome.median_iterations.0 - 1.0) as u64)),
                "",
            ),
            _ if is_bound_to_fail && self.found(method, |own| own.floor).is_some_and(|share| share > 0.0) => {
                Diagnosis::new(
                    Cause::Inconsistent,
                    "no common point",
                    "No point lies in every set, and this method needs one.",
                )
            }
            Status::Diverged if is_bound_to_fail && self.is_outside(method) => outside_domain(),
            Status::Diverged => Diagnosis::new(Cause::Overshoot, format!("overshot: diverged after {steps}"), ""),
            Status::Converged => self.diagnose_converged(method, outcome, &steps),
            Status::MaxIterations => self.diagnose_unconverged(method, outcome),
        };
        if diagnosis.cause == Some(Cause::OtherSolution) && !outcome.notes.is_empty() {
            diagnosis.explanation.clear();
        }
        diagnosis
    }

    fn diagnose_converged(&self, method: usize, outcome: &Outcome, steps: &str) -> Diagnosis {
        let (scenario, residual) = (self.scenario(), self.trend(method, "residual"));
        let slack = 1e-3 + 100.0 * scenario.tolerance();
        let has_residual = residual.is_some_and(|residual| residual.last > slack * residual.first);
        let is_off = outcome.median_error.is_some_and(|error| error > slack);
        if setup_of(&scenario.methods[method]).discrepancy.is_some() && (is_off || has_residual) {
            Diagnosis::new(None, format!("down to the noise in {steps}"), "")
        } else if is_off {
            let error = error_in_words(outcome);
            let has_many = outcome.metric("distance").is_some();
            other_solution(
                outcome,
                if has_many {
                    format!("another solution, in {steps}")
                } else {
                    format!("solved in {steps}, with error {error}")
                },
            )
        } else if outcome.median_error.is_none() && has_residual {
            if self.found(method, |own| own.floor).is_some_and(|share| share > 0.999) {
                Diagnosis::new(
                    None,
                    format!("best fit in {steps}"),
                    "No point meets every constraint, and this one misses them least.",
                )
            } else if self.is_outside(method) {
                outside_domain()
            } else {
                let explanation = "‖∇F‖ has met the tolerance, but the residual that remains has not been shown to be the least. \
                                   The system may be ill-conditioned, or its columns in very different units.";
                Diagnosis::new(Cause::Unknown, format!("stopped short after {steps}"), explanation)
            }
        } else {
            Diagnosis::new(None, format!("converged in {steps}"), "")
        }
    }
}

fn outside_domain() -> Diagnosis {
    let explanation =
        "The solution has entries that this kernel or these bounds cannot reach, so more steps will not help.";
    Diagnosis::new(Cause::OutsideDomain, "solution outside the domain", explanation)
}

fn other_solution(outcome: &Outcome, ending: String) -> Diagnosis {
    let error = error_in_words(outcome);
    let explanation = format!("It has solved the problem as posed, at a point whose error is still {error}.");
    Diagnosis::new(Cause::OtherSolution, ending, explanation)
}

fn error_in_words(outcome: &Outcome) -> String {
    brief(rounded(outcome.median_error.unwrap_or_default(), 2))
}

fn count_steps(count: f64) -> String {
    format!("{} {}", grouped(count.round() as u64), if count.round() == 1.0 { "step" } else { "steps" })
}
