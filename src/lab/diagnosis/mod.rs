//! Why each run ended as it did, from its curves and from what was measured at its last point.
//!
//! `docs/endings.md` states the rules.

mod remedy;
mod trend;

pub use remedy::Remedy;
pub(crate) use remedy::advice;
use serde::Serialize;
use trend::Trend;

use super::algorithms::setup_of;
use super::{Law, Outcome, Results, Status, median};
use crate::settings::{grouped, rounded};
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

/// A curve that has fallen by this factor is down to rounding.
const ROUNDING: f64 = 1e-13;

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
        median(self.findings(method).iter().filter_map(part))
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
            let error = rounded(outcome.median_error.unwrap_or_default(), 2);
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

    fn diagnose_unconverged(&self, method: usize, outcome: &Outcome) -> Diagnosis {
        let unknown = |words: &str| Diagnosis::new(Cause::Unknown, words, "");
        let overshooting = |seen: &str| {
            let advice = remedy::shortening(self.scenario(), &self.scenario().methods[method]);
            Diagnosis::new(Cause::Overshoot, "overshooting", format!("{seen}{advice}"))
        };
        let is_convex =
            self.scenario().kind.family.outline(&self.scenario().problem).is_none_or(|outline| outline.convex);
        let has_target = self.scenario().kind.family.error_can_vanish(&self.scenario().problem);
        let goal = GOALS
            .into_iter()
            .filter(|&name| has_target || name != "error")
            .find_map(|name| Some((name, self.trend(method, name)?)));
        let Some((name, goal)) = goal.filter(|_| outcome.median_iterations.0 > 0.0) else {
            return unknown("no steps to judge by");
        };
        let (floor, residual) = (self.found(method, |own| own.floor), self.trend(method, "residual"));
        let (is_consistent, is_inconsistent) = (floor == Some(0.0), floor.is_some_and(|share| share > 0.0));
        let has_truth = outcome.median_error.is_some();
        // A creeping curve would take more than a hundred times its steps for one more digit.
        let creeps = goal.law.is_none() || goal.fall < 0.01;
        let falls_linearly =
            !creeps && matches!(goal.law, Some(Law::Linear { .. })) && (goal.fall > 2.0 || !goal.jumps);
        let has_risen = |trend: Trend| trend.level > 2.0 * trend.first && trend.first > 0.0;
        let is_outside = self.is_outside(method);
        let jumps_past = self.found(method, |own| own.stride).is_some_and(|share| share > 1.0);
        let is_long = outcome.median_iterations.0 >= 20.0 * self.traces(method)[0].steps_per_pass;
        let is_feasible = residual.is_some_and(|residual| residual.last <= 1e-7 * residual.first);

        if goal.last <= ROUNDING * goal.first {
            let ending = format!("down to rounding in {}", count_steps(outcome.median_iterations.0));
            match outcome.median_error.is_some_and(|error| error > 1e-3) {
                true => other_solution(outcome, "another solution found".into()),
                false => Diagnosis::new(None, ending, ""),
            }
        } else if setup_of(&self.scenario().methods[method]).needs_common_point && is_outside && (has_truth || creeps) {
            outside_domain()
        } else if !is_convex && creeps && !is_inconsistent && !is_outside {
            let explanation =
                "The sets have a common point, but one is not convex, and this run is caught away from it.";
            Diagnosis::new(Cause::Unknown, "trapped by a set that is not convex", explanation)
        } else if has_risen(goal) && residual.is_none_or(has_risen) && !falls_linearly {
            overshooting("It has ended further away than it began: the steps are too long.")
        } else if is_outside && (has_truth || creeps) {
            outside_domain()
        } else if has_truth && is_feasible && creeps {
            other_solution(outcome, "another solution found".into())
        } else if creeps
            && !is_inconsistent
            && !jumps_past
            && self.found(method, |own| own.asleep).is_some_and(|share| share > 0.5)
        {
            let explanation =
                "Most of what is missing lies in entries that stay at zero while their dual is within λ of it.";
            Diagnosis::new(Cause::DeadZone, "stuck in the dead zone", explanation)
        } else if is_inconsistent && !(falls_linearly && name != "residual") {
            let steps_shrink = self.trend(method, "stepsize").is_some_and(|own| own.law.is_some() && own.fall > 0.25);
            let behaviour = match (goal.law.filter(|_| !creeps), goal.jumps) {
                (Some(_), _) => "This curve creeps towards the best compromise.",
                (None, true) if steps_shrink => "This curve jumps between the sets, by less as its stepsize shrinks.",
                (None, true) => "This curve keeps jumping between the sets, and more steps will not help.",
                (None, false) => "This curve has settled, and more steps will not help.",
            };
            let least = rounded(floor.unwrap_or_default() * outcome.median_residual.unwrap_or_default(), 3);
            let explanation =
                format!("No point lies in every set: the residual cannot fall below {least}. {behaviour}");
            Diagnosis::new(Cause::Inconsistent, "no common point", explanation)
        } else if goal.law.is_some() && !(creeps && jumps_past) {
            let tolerance = self.scenario().tolerance();
            let target = if has_truth { tolerance } else { tolerance * goal.first };
            let slow = slow(goal.steps_to(target).filter(|_| has_target && !["loss", "regret"].contains(&name)));
            if creeps && slow.more_steps.is_none() {
                Diagnosis { ending: "barely moving".into(), ..slow }
            } else {
                slow
            }
        } else if residual.is_some_and(|residual| residual.law.is_some() && residual.fall > 0.1) {
            slow(None)
        } else if is_consistent && (jumps_past || (goal.jumps && is_long)) {
            overshooting("There is a solution, but the steps keep jumping past it and never settle.")
        } else {
            unknown("not falling, cause unknown")
        }
    }
}

fn outside_domain() -> Diagnosis {
    let explanation =
        "The solution has entries that this kernel or these bounds cannot reach, so more steps will not help.";
    Diagnosis::new(Cause::OutsideDomain, "solution outside the domain", explanation)
}

fn other_solution(outcome: &Outcome, ending: String) -> Diagnosis {
    let error = rounded(outcome.median_error.unwrap_or_default(), 2);
    let explanation = format!("It has solved the problem as posed, at a point whose error is still {error}.");
    Diagnosis::new(Cause::OtherSolution, ending, explanation)
}

fn slow(more_steps: Option<f64>) -> Diagnosis {
    let more_steps = more_steps.map(|steps| rounded(steps.min(1e300), 2).round());
    let ending = match more_steps {
        Some(1e9..) => "still falling, too slowly to arrive".into(),
        Some(steps) => format!("still falling: about {}", count_steps(steps).replace(' ', " more ")),
        None => "still falling".into(),
    };
    Diagnosis { more_steps, ..Diagnosis::new(Cause::Slow, ending, "") }
}

fn count_steps(count: f64) -> String {
    format!("{} {}", grouped(count.round() as u64), if count.round() == 1.0 { "step" } else { "steps" })
}
