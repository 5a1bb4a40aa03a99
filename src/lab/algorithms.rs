//! The methods for feasibility problems. Each is offered wherever its needs are met.

use std::sync::Mutex;

use serde_json::Value;

use super::{MethodKind, Scenario, catalogue};
use crate::settings::{Choice, Settings};
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::{
    Algorithm, AnyAlgorithm, CgSettings, Description, DouglasRachfordSettings, DualLbfgsSettings, DykstraSettings,
    ExtendedKaczmarzSettings, Form, Need, Setup, TypedMethodSettings,
};
use crate::{Error, IS_FIRST_MODULE, Result};

/// To add a method to the crate, add its line here.
const BUILT_IN: &[Entry] = &[
    Entry::of::<SbbpSettings>(),
    Entry::of::<CgSettings>(),
    Entry::of::<DualLbfgsSettings>(),
    Entry::of::<ExtendedKaczmarzSettings>(),
    Entry::on_demand::<DykstraSettings>(),
    Entry::on_demand::<DouglasRachfordSettings>(),
    Entry::on_demand::<TypedMethodSettings>(),
];

static REGISTERED: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

/// Lets the scenarios that are read from now on name the method `A`, on every problem that meets its needs.
pub fn register<A: Algorithm>() -> Result<()> {
    if find(A::NAME.name).is_some() {
        return Err(Error::new(format!("there already is a method \"{}\"", A::NAME.name)));
    }
    REGISTERED.lock().expect("no panic holds the lock").push(Entry::of::<A>());
    catalogue::forget();
    Ok(())
}

type Read = fn(&Settings) -> Box<dyn AnyAlgorithm>;

#[derive(Clone, Copy)]
struct Entry {
    name: &'static str,
    hint: &'static str,
    forms: &'static [Form],
    kind: fn() -> MethodKind,
    /// `None` where this build has only its name.
    read: Option<Read>,
}

impl Entry {
    const fn of<A: Algorithm>() -> Self {
        Self {
            name: A::NAME.name,
            hint: A::HINT,
            forms: A::Needs::FORMS,
            kind: kind::<A>,
            read: Some(|method| Box::new(A::read(method))),
        }
    }

    /// One that the page's first module only lists. Choosing it loads the second.
    const fn on_demand<A: Algorithm>() -> Self {
        if IS_FIRST_MODULE { Self { kind: listed::<A>, read: None, ..Self::of::<A>() } } else { Self::of::<A>() }
    }
}

fn entries() -> Vec<Entry> {
    [BUILT_IN, &REGISTERED.lock().expect("no panic holds the lock")].concat()
}

fn find(name: &str) -> Option<Entry> {
    entries().into_iter().find(|entry| entry.name == name)
}

pub(super) fn hint(name: &str) -> Option<&'static str> {
    find(name).map(|entry| entry.hint)
}

pub(crate) fn kind<A: Algorithm>() -> MethodKind {
    MethodKind { params: A::params(()), describe: describe::<A>, ..listed::<A>() }
}

/// What the page's lists need of it.
fn listed<A: Algorithm>() -> MethodKind {
    let (Choice { name, label }, presets) = (A::NAME, presets(A::PRESETS));
    MethodKind { name, label, params: Vec::new(), presets, describe: |_, _| Description::default() }
}

fn presets(listed: &[(&'static str, &str)]) -> Vec<(&'static str, Value)> {
    listed.iter().map(|&(caption, fields)| (caption, serde_json::from_str(fields).expect("a preset is JSON"))).collect()
}

/// Refuses the settings of a `method` whose code is not in this build.
pub(super) fn check_present(method: &Value) -> Result<()> {
    let is_typed = ["step", "kernel"].iter().any(|name| method[name] == "formula");
    let is_absent = || is_typed || method["kind"].as_str().and_then(find).is_some_and(|entry| entry.read.is_none());
    if IS_FIRST_MODULE && is_absent() { Err(Error::needs_chapters("")) } else { Ok(()) }
}

fn describe<A: Algorithm>(method: &Settings, scenario: &Scenario) -> Description {
    let outline = scenario.kind.family.outline(&scenario.problem).expect("it is a feasibility problem");
    let curves: Vec<A> = scenario.methods.iter().filter_map(settings_of).collect();
    A::read(method).describe(&outline, &curves)
}

/// The methods whose needs are met by one of these `forms` of problem.
pub(crate) fn offered_on(forms: &[Form]) -> Vec<MethodKind> {
    let is_offered = |entry: &Entry| forms.iter().any(|form| entry.forms.contains(form));
    entries().into_iter().filter(is_offered).map(|entry| (entry.kind)()).collect()
}

/// A checked method of a feasibility problem.
pub(crate) fn algorithm(method: &Settings) -> Box<dyn AnyAlgorithm> {
    try_algorithm(method).expect("a checked method has a known kind")
}

/// Any method's setup. One of another chapter's own has the default.
pub(crate) fn setup_of(method: &Settings) -> Setup {
    try_algorithm(method).map(|algorithm| algorithm.lab_setup()).unwrap_or_default()
}

fn try_algorithm(method: &Settings) -> Option<Box<dyn AnyAlgorithm>> {
    find(method.get("kind").as_str()?).and_then(|entry| Some(entry.read?(method)))
}

/// The settings of `method`, if it is an `A`.
pub(crate) fn settings_of<A: Algorithm>(method: &Settings) -> Option<A> {
    A::of_kind(A::NAME.name, method)
}
