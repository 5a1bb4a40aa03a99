//! Why a run used up its steps. The first explanation that the evidence supports is taken.

use super::trend::Trend;
use super::{Cause, Diagnosis, GOALS, count_steps, error_in_words, other_solution, outside_domain, remedy};
use crate::lab::algorithms::setup_of;
use crate::lab::{Law, Outcome, Results, Scenario};
use crate::settings::{brief, rounded};

/// A curve that has fallen by this factor is down to rounding.
const ROUNDING: f64 = 1e-13;

/// An error below this, at a residual that is down to rounding, is put down to the conditioning.
const MAGNIFIED_ROUNDING: f64 = 1e-6;

struct Evidence<'a> {
    results: &'a Results,
    method: usize,
    outcome: &'a Outcome,
    /// The metric that the run is judged by, and its trend.
    name: &'static str,
    goal: Trend,
    residual: Option<Trend>,
    /// See [`Findings::floor`](crate::solvers::Findings::floor).
    floor: Option<f64>,
}

impl Results {
    pub(super) fn diagnose_unconverged(&self, method: usize, outcome: &Outcome) -> Diagnosis {
        let mut goals = GOALS.into_iter().filter(|&name| has_target(self.scenario()) || name != "error");
        let goal = goals.find_map(|name| Some((name, self.trend(method, name)?)));
        let Some((name, goal)) = goal.filter(|_| outcome.median_iterations.0 > 0.0) else {
            return Diagnosis::new(Cause::Unknown, "no steps to judge by", "");
        };
        let (residual, floor) = (self.trend(method, "residual"), self.found(method, |own| own.floor));
        let evidence = Evidence { results: self, method, outcome, name, goal, residual, floor };
        let explanations = [
            Evidence::down_to_rounding,
            Evidence::run_off_to_the_edge,
            Evidence::trapped,
            Evidence::further_away,
            Evidence::outside,
            Evidence::at_another_solution,
            Evidence::in_the_dead_zone,
            Evidence::no_common_point,
            Evidence::still_falling,
            Evidence::jumping_past,
        ];
        let found = explanations.into_iter().find_map(|explain| explain(&evidence));
        let ending = if goal.fall > 0.1 { "slowed down, cause unknown" } else { "not falling, cause unknown" };
        found.unwrap_or_else(|| Diagnosis::new(Cause::Unknown, ending, ""))
    }
}

fn has_target(scenario: &Scenario) -> bool {
    scenario.kind.family.error_can_vanish(&scenario.problem)
}

/// What has been seen.
impl Evidence<'_> {
    fn has_truth(&self) -> bool {
        self.outcome.median_error.is_some()
    }

    fn is_inconsistent(&self) -> bool {
        self.floor.is_some_and(|share| share > 0.0)
    }

    /// Whether one more digit would take over a hundred times the steps so far.
    fn creeps(&self) -> bool {
        self.goal.law.is_none() || self.goal.fall < 0.01
    }

    fn falls_linearly(&self) -> bool {
        !self.creeps()
            && matches!(self.goal.law, Some(Law::Linear { .. }))
            && (self.goal.fall > 2.0 || !self.goal.jumps)
    }

    /// Whether one of its next moves is longer than the way to a solution.
    fn strides_past(&self) -> bool {
        self.results.found(self.method, |own| own.stride).is_some_and(|share| share > 1.0)
    }

    fn overshooting(&self, seen: &str) -> Diagnosis {
        let scenario = self.results.scenario();
        let advice = remedy::shortening(scenario, &scenario.methods[self.method]);
        Diagnosis::new(Cause::Overshoot, "overshooting", format!("{seen}{advice}"))
    }
}

/// The explanations.
impl Evidence<'_> {
    fn down_to_rounding(&self) -> Option<Diagnosis> {
        let has_vanished = |trend: Trend| trend.last <= ROUNDING * trend.first;
        let ending = format!("down to rounding in {}", count_steps(self.outcome.median_iterations.0));
        match (has_vanished(self.goal), self.outcome.median_error) {
            (true, Some(1e-3..)) => Some(other_solution(self.outcome, "another solution found".into())),
            (true, _) => Some(Diagnosis::new(None, ending, "")),
            (false, Some(..MAGNIFIED_ROUNDING)) if self.residual.is_some_and(has_vanished) && self.creeps() => {
                let error = error_in_words(self.outcome);
                let explanation =
                    format!("The residual is down to rounding, which on this system leaves an error of {error}.");
                Some(Diagnosis::new(None, ending, explanation))
            }
            _ => None,
        }
    }

    /// A method that needs a common point in its domain runs off without one, which is no overshooting.
    fn run_off_to_the_edge(&self) -> Option<Diagnosis> {
        self.outside().filter(|_| setup_of(&self.results.scenario().methods[self.method]).needs_common_point)
    }

    fn trapped(&self) -> Option<Diagnosis> {
        let Scenario { kind, problem, .. } = self.results.scenario();
        let is_convex = kind.family.outline(problem).is_none_or(|outline| outline.convex);
        let explanation = "The sets have a common point, but one is not convex, and this run is caught away from it.";
        (!is_convex && self.creeps() && !self.is_inconsistent() && !self.results.is_outside(self.method))
            .then(|| Diagnosis::new(Cause::Unknown, "trapped by a set that is not convex", explanation))
    }

    fn further_away(&self) -> Option<Diagnosis> {
        let has_risen = |trend: Trend| trend.level > 2.0 * trend.first && trend.first > 0.0;
        (has_risen(self.goal) && self.residual.is_none_or(has_risen) && !self.falls_linearly())
            .then(|| self.overshooting("It has ended further away than it began: the steps are too long."))
    }

    fn outside(&self) -> Option<Diagnosis> {
        (self.results.is_outside(self.method) && (self.has_truth() || self.creeps())).then(outside_domain)
    }

    fn at_another_solution(&self) -> Option<Diagnosis> {
        let is_feasible = self.residual.is_some_and(|residual| residual.last <= 1e-7 * residual.first);
        (self.has_truth() && is_feasible && self.creeps())
            .then(|| other_solution(self.outcome, "another solution found".into()))
    }

    fn in_the_dead_zone(&self) -> Option<Diagnosis> {
        let is_asleep = self.results.found(self.method, |own| own.asleep).is_some_and(|share| share > 0.5);
        let explanation =
            "Most of what is missing lies in entries that stay at zero while their dual is within λ of it.";
        (is_asleep && self.creeps() && !self.is_inconsistent() && !self.strides_past())
            .then(|| Diagnosis::new(Cause::DeadZone, "stuck in the dead zone", explanation))
    }

    fn no_common_point(&self) -> Option<Diagnosis> {
        if !self.is_inconsistent() || (self.falls_linearly() && self.name != "residual") {
            return None;
        }
        let stepsize = self.results.trend(self.method, "stepsize");
        let steps_shrink = stepsize.is_some_and(|own| own.law.is_some() && own.fall > 0.25);
        let behaviour = match (self.creeps(), self.goal.jumps) {
            (false, _) => "This curve creeps towards the best compromise.",
            (true, true) if steps_shrink => "This curve jumps between the sets, by less as its stepsize shrinks.",
            (true, true) => "This curve keeps jumping between the sets, and more steps will not help.",
            (true, false) => "This curve has settled, and more steps will not help.",
        };
        let least = brief(rounded(self.floor? * self.outcome.median_residual.unwrap_or_default(), 3));
        let explanation = format!("No point lies in every set: the residual cannot fall below {least}. {behaviour}");
        Some(Diagnosis::new(Cause::Inconsistent, "no common point", explanation))
    }

    fn still_falling(&self) -> Option<Diagnosis> {
        if self.goal.law.is_none() || (self.creeps() && self.strides_past()) {
            return self
                .residual
                .is_some_and(|residual| residual.law.is_some() && residual.fall > 0.1)
                .then(|| slow(None));
        }
        let scenario = self.results.scenario();
        let target = scenario.tolerance() * if self.has_truth() { 1.0 } else { self.goal.first };
        let can_arrive = has_target(scenario) && !["loss", "regret"].contains(&self.name);
        let slow = slow(self.goal.steps_to(target).filter(|_| can_arrive));
        let is_barely_moving = self.creeps() && slow.more_steps.is_none();
        Some(if is_barely_moving { Diagnosis { ending: "barely moving".into(), ..slow } } else { slow })
    }

    fn jumping_past(&self) -> Option<Diagnosis> {
        let is_long = self.outcome.median_iterations.0 >= 20.0 * self.results.traces(self.method)[0].steps_per_pass;
        (self.floor == Some(0.0) && (self.strides_past() || (self.goal.jumps && is_long)))
            .then(|| self.overshooting("There is a solution, but the steps keep jumping past it and never settle."))
    }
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
