//! A kind of problem as a chapter writes it: on typed settings, with defaults for all that it does not need.

use std::marker::PhantomData;
use std::sync::Arc;

use serde_json::Value;

use super::algorithms::algorithm;
use super::{Family, Files, Instance, MethodKind, Outcome, Scenario, Statement};
use crate::Result;
use crate::random::Random;
use crate::settings::{Choice, Param, Settings, Table};
use crate::solvers::{Load, Metric, Outline};

/// The parts of a [`Family`] that do not depend on the settings.
pub(crate) struct About {
    pub name: &'static str,
    pub label: &'static str,
    /// For its own `name`, and that of each method of its own, a sentence that says what that is.
    pub hints: &'static [(&'static str, &'static str)],
    /// The chapter, which is also the page's view.
    pub view: &'static str,
    pub metrics: &'static [&'static [Metric]],
    pub plots: &'static [&'static str],
    pub panels: &'static [(&'static str, &'static str)],
    /// [`Family::defaults`] as JSON text, which takes far less wasm than building the object would.
    pub defaults: &'static str,
}

/// A problem's settings. [`Family`] documents each function.
pub(crate) trait ProblemKind: Table<Variant = ()> + 'static {
    const ABOUT: About;
    const SHARES_METHODS: bool = true;
    const FAMILY: &'static dyn Family = &Typed::<Self>(PhantomData);

    fn methods() -> Vec<MethodKind>;

    fn statement(&self) -> Statement;

    fn method_hint(_name: &str) -> &'static str {
        ""
    }

    fn build(&self, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>>;

    fn outline(&self) -> Option<Outline> {
        None
    }

    fn load(&self, method: &Settings) -> Load {
        algorithm(method).load(&self.outline().expect("a problem with methods of its own states their load"))
    }

    fn preparation(&self) -> f64 {
        0.0
    }

    fn plots(&self) -> &'static [&'static str] {
        Self::ABOUT.plots
    }

    fn check(&self, _scenario: &Scenario) -> Result<()> {
        Ok(())
    }

    fn error_can_vanish(&self) -> bool {
        true
    }

    fn varies_by_trial(&self) -> bool {
        true
    }

    fn files(&self) -> Option<&'static str> {
        None
    }

    fn reconcile(&self, _scenario: &mut Scenario, _path: &str) -> Vec<String> {
        Vec::new()
    }

    fn remarks(&self, _scenario: &Scenario, _method: &Settings, _outcome: &Outcome) -> Vec<String> {
        Vec::new()
    }
}

/// The one place where a problem's checked values become its typed settings.
struct Typed<P>(PhantomData<fn() -> P>);

impl<P: ProblemKind> Family for Typed<P> {
    fn name(&self) -> Choice {
        Choice { name: P::ABOUT.name, label: P::ABOUT.label }
    }
    fn view(&self) -> &'static str {
        P::ABOUT.view
    }
    fn hint(&self, name: &str) -> &'static str {
        P::ABOUT.hints.iter().find(|(own, _)| *own == name).map_or_else(|| P::method_hint(name), |(_, hint)| hint)
    }
    fn statement(&self, problem: &Settings) -> Option<Statement> {
        Some(P::read(problem).statement())
    }
    fn params(&self) -> Vec<Param> {
        P::params(())
    }
    fn methods(&self) -> Vec<MethodKind> {
        P::methods()
    }
    fn metrics(&self) -> Vec<Metric> {
        P::ABOUT.metrics.concat()
    }
    fn panels(&self) -> Vec<Choice> {
        P::ABOUT.panels.iter().map(|&(name, label)| Choice { name, label }).collect()
    }
    fn defaults(&self) -> Value {
        serde_json::from_str(P::ABOUT.defaults).expect("the defaults are JSON")
    }
    fn plots(&self, problem: &Settings) -> Vec<&'static str> {
        P::read(problem).plots().into()
    }
    fn outline(&self, problem: &Settings) -> Option<Outline> {
        P::read(problem).outline()
    }
    fn check(&self, scenario: &Scenario) -> Result<()> {
        P::read(&scenario.problem).check(scenario)
    }
    fn load(&self, problem: &Settings, method: &Settings) -> Load {
        P::read(problem).load(method)
    }
    fn preparation(&self, problem: &Settings) -> f64 {
        P::read(problem).preparation()
    }
    fn build(&self, problem: &Settings, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>> {
        P::read(problem).build(random, files)
    }
    fn error_can_vanish(&self, problem: &Settings) -> bool {
        P::read(problem).error_can_vanish()
    }
    fn varies_by_trial(&self, problem: &Settings) -> bool {
        P::read(problem).varies_by_trial()
    }
    fn shares_methods(&self) -> bool {
        P::SHARES_METHODS
    }
    fn files(&self, problem: &Settings) -> Vec<&'static str> {
        Vec::from_iter(P::read(problem).files())
    }
    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        P::read(&scenario.problem).reconcile(scenario, path)
    }
    fn remarks(&self, scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        P::read(&scenario.problem).remarks(scenario, method, outcome)
    }
}
