//! The methods for feasibility problems. Each is offered wherever its needs are met.

use std::sync::Mutex;

use super::{MethodKind, Scenario, catalogue};
use crate::settings::Settings;
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::{
    Algorithm, AnyAlgorithm, CgSettings, Description, DualLbfgsSettings, ExtendedKaczmarzSettings, Form, Need, Setup,
};
use crate::{Error, Result};

/// To add a method to the crate, add its line here.
const BUILT_IN: &[Entry] = &[
    Entry::of::<SbbpSettings>(),
    Entry::of::<CgSettings>(),
    Entry::of::<DualLbfgsSettings>(),
    Entry::of::<ExtendedKaczmarzSettings>(),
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

#[derive(Clone, Copy)]
struct Entry {
    name: &'static str,
    hint: &'static str,
    forms: &'static [Form],
    kind: fn() -> MethodKind,
    read: fn(&Settings) -> Box<dyn AnyAlgorithm>,
}

impl Entry {
    const fn of<A: Algorithm>() -> Self {
        Self {
            name: A::NAME.name,
            hint: A::HINT,
            forms: A::Needs::FORMS,
            kind: kind::<A>,
            read: |method| Box::new(A::read(method)),
        }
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
    let preset = |&(caption, fields): &(_, &str)| (caption, serde_json::from_str(fields).expect("a preset is JSON"));
    let presets = A::PRESETS.iter().map(preset).collect();
    MethodKind { name: A::NAME.name, label: A::NAME.label, params: A::params(()), presets, describe: describe::<A> }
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
    find(method.get("kind").as_str()?).map(|entry| (entry.read)(method))
}

/// The settings of `method`, if it is an `A`.
pub(crate) fn settings_of<A: Algorithm>(method: &Settings) -> Option<A> {
    A::of_kind(A::NAME.name, method)
}
