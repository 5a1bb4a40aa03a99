//! The scenario: the one document behind files, links, embeds and lessons.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::algorithms::{algorithm, check_present};
use super::view::ViewSettings;
use super::{Kind, MethodKind, catalogue, lesson, view};
use crate::settings::{Param, Settings, Table, describe};
use crate::solvers::Metric;
use crate::{Error, Result};

/// The scenario format that this release writes. Within a version no default ever changes, and a
/// new field's default keeps the old behaviour.
pub const FORMAT_VERSION: u64 = 1;

/// The most methods in one scenario.
pub const MAX_METHODS: usize = 64;

crate::settings! {
    pub(crate) struct RunSettings {
        /// Fixes every random choice.
        seed: u64 = Param::count("Seed", [0, (1 << 53) - 1], 1).slider(0.0, 100.0);
        /// Independent repeats, each on an instance of its own. Plots show their median and quartiles.
        trials: usize = Param::count("Trials", [1, 1000], 1).log_slider(1.0, 100.0);
        /// A run that has not converged stops after this many steps.
        max_iterations: usize = Param::count("Step limit", [0, 100_000_000], 20_000).log_slider(10.0, 1e6);
        /// A run stops at this relative error or, with no known solution, once ‖∇F‖ has fallen by this factor.
        /// Zero never stops early.
        tolerance: f64 = Param::real("Tolerance", [0.0, 1.0], 1e-10).log_slider(1e-15, 0.1);
    }
}

/// The table of a scenario's own settings.
pub fn run_params() -> Vec<Param> {
    RunSettings::params(())
}

crate::settings! {
    /// What every method has, whatever its kind.
    pub(super) struct CurveSettings {
        /// The curve's name. Empty means a name made from its settings.
        label: String = Param::text("Label", 80);
        /// Leaves the curve out of the plots. It is still run.
        hidden: bool = Param::flag("Hidden", false);
    }
}

pub(crate) fn is_hidden(method: &Settings) -> bool {
    CurveSettings::read(method).hidden
}

/// A checked scenario, with every default filled in.
#[derive(Clone)]
pub struct Scenario {
    /// The kind of problem, with its tables.
    pub kind: &'static Kind,
    /// `seed`, `trials`, `max_iterations` and `tolerance`.
    pub run: Settings,
    /// The problem's settings.
    pub problem: Settings,
    /// Each curve's settings.
    pub methods: Vec<Settings>,
    /// What the page shows.
    pub view: Settings,
    /// The text that makes this scenario a lesson.
    pub lesson: Option<Settings>,
}

impl Scenario {
    /// Reads a scenario from JSON text.
    pub fn from_json(text: &str) -> Result<Self> {
        let value = serde_json::from_str(text.trim_start_matches('\u{feff}'));
        Self::from_value(value.map_err(|error| Error::new(format!("the scenario is not valid JSON: {error}")))?)
    }

    /// Checks a scenario and fills in its defaults.
    pub fn from_value(value: Value) -> Result<Self> {
        let scenario = Self::resolve(value)?;
        scenario.check()?;
        Ok(scenario)
    }

    /// Checks each field by itself.
    pub(super) fn resolve(value: Value) -> Result<Self> {
        let Value::Object(mut fields) = value else {
            return Err(Error::new(format!("a scenario must be a JSON object, not {}", describe(&value))));
        };
        check_version(fields.remove("version"))?;
        let none = Settings::default();

        let problem = fields.remove("problem").unwrap_or_else(|| json!({ "kind": "linear" }));
        let kind = find_kind(&problem, catalogue(), |kind| kind.name).map_err(|error| error.within("problem"))?;
        let problem = Settings::resolve(&kind.params, problem, &none).map_err(|error| error.within("problem"))?;

        let methods = fields.remove("methods").unwrap_or_else(|| kind.default_methods.clone());
        let methods = resolve_methods(kind, methods, &problem).map_err(|error| error.within("methods"))?;

        let view = fields.remove("view").unwrap_or_else(|| json!({}));
        let view = view::resolve(kind, view, &problem).map_err(|error| error.within("view"))?;

        let lesson = fields.remove("lesson").filter(|lesson| !lesson.is_null());
        let lesson = lesson.map(lesson::resolve).transpose().map_err(|error| error.within("lesson"))?;

        let run = Settings::resolve(&kind.run, fields.into(), &none).map_err(|mut error| {
            if error.message.starts_with("unknown field") {
                error.message += ", version, problem, methods, view, lesson";
            }
            error
        })?;
        Ok(Self { kind, run, problem, methods, view, lesson })
    }

    /// Checks the fields against each other, and against the limits.
    pub(super) fn check(&self) -> Result<()> {
        self.kind.family.check(self)?;
        if let Some(outline) = self.kind.family.outline(&self.problem) {
            for (index, method) in self.methods.iter().enumerate() {
                algorithm(method).check(&outline).map_err(|error| error.within(&format!("methods[{index}]")))?;
            }
        }
        super::sweep::check(self)
    }

    /// The scenario with every field written out, so that it depends on no default.
    pub fn to_value(&self) -> Value {
        let mut fields = Map::new();
        fields.insert("version".into(), FORMAT_VERSION.into());
        fields.extend(self.run.iter().map(|(name, value)| (name.to_owned(), value.clone())));
        fields.insert("problem".into(), self.problem.to_value());
        fields.insert("methods".into(), self.methods.iter().map(Settings::to_value).collect());
        fields.insert("view".into(), self.view.to_value());
        fields.extend(self.lesson.as_ref().map(|lesson| ("lesson".into(), lesson.to_value())));
        fields.into()
    }

    /// The number of trials.
    pub fn trials(&self) -> usize {
        RunSettings::read(&self.run).trials
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        RunSettings::read(&self.run).seed
    }

    /// The step limit.
    pub fn max_iterations(&self) -> usize {
        RunSettings::read(&self.run).max_iterations
    }

    /// The tolerance.
    pub fn tolerance(&self) -> f64 {
        RunSettings::read(&self.run).tolerance
    }

    /// [`Scenario::view`], typed.
    pub(crate) fn shown(&self) -> ViewSettings {
        ViewSettings::read(&self.view)
    }

    /// The names of the plotted metrics.
    pub fn plots(&self) -> impl Iterator<Item = &str> {
        self.view.get("plots").as_array().into_iter().flatten().filter_map(Value::as_str)
    }

    /// The kind of one of this scenario's methods.
    pub fn method_kind(&self, method: &Settings) -> &'static MethodKind {
        self.kind
            .methods
            .iter()
            .find(|kind| method.get("kind") == kind.name)
            .expect("a checked method has a known kind")
    }

    /// Whether this scenario's results hold everything that `other` shows, so that it needs no new run.
    pub fn covers(&self, other: &Self) -> bool {
        self.methods.len() == other.methods.len()
            && (0..self.methods.len()).all(|index| self.has_run(index, other, index))
            && (self.shown().bound || !other.shown().bound)
    }

    /// Whether the traces of method number `index` will do for method number `wanted` of `other`.
    pub(super) fn has_run(&self, index: usize, other: &Self, wanted: usize) -> bool {
        let agrees = |(name, value)| ["label", "hidden"].contains(&name) || other.methods[wanted].get(name) == value;
        self.methods[index].iter().all(agrees)
            && (&self.run, &self.problem) == (&other.run, &other.problem)
            && self.kind.metrics.iter().all(|metric| self.measures(metric) || !other.measures(metric))
    }

    /// Whether a run of this scenario records `metric`.
    pub fn measures(&self, metric: &Metric) -> bool {
        !metric.on_demand || self.plots().any(|name| name == metric.name)
    }

    /// The files that running this scenario needs.
    pub fn files(&self) -> Vec<String> {
        let named = self.problem.iter().filter_map(|(_, value)| value.get("file")?.as_str());
        let mut names: Vec<String> = named.chain(self.kind.family.files(&self.problem)).map(str::to_owned).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Whether this could take a minute or much memory, so that a link should not start it unasked.
    pub fn is_heavy(&self) -> bool {
        const OPERATIONS: f64 = 5e10;
        const ENTRIES: f64 = 8e6;
        let entries =
            self.methods.iter().map(|method| self.kind.family.load(&self.problem, method).entries).fold(0.0, f64::max);
        entries > ENTRIES || self.operations() * (1 + super::sweep::runs(self)) as f64 > OPERATIONS
    }

    /// The arithmetic in all trials if no run stops early, without any sweep.
    pub(super) fn operations(&self) -> f64 {
        let loads: Vec<_> = self.methods.iter().map(|method| self.kind.family.load(&self.problem, method)).collect();
        let solving: f64 = loads.iter().map(|load| (load.step + 100.0) * self.max_iterations() as f64).sum();
        self.trials() as f64 * (solving + 50.0 * loads[0].entries + self.kind.family.preparation(&self.problem))
    }
}

impl Serialize for Scenario {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}

impl std::fmt::Debug for Scenario {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.to_value().fmt(formatter)
    }
}

fn check_version(version: Option<Value>) -> Result<()> {
    let message = match version.as_ref().map(|version| (version, version.as_f64())) {
        Some((_, Some(number))) if number == FORMAT_VERSION as f64 => return Ok(()),
        Some((given, Some(number))) if number > FORMAT_VERSION as f64 && number.fract() == 0.0 => {
            format!("{given} is from a newer Bregman Lab; this one reads version {FORMAT_VERSION}")
        }
        Some((given, _)) => format!("must be {FORMAT_VERSION}, not {}", describe(given)),
        None => format!("is missing; write \"version\": {FORMAT_VERSION}"),
    };
    Err(Error::at("version", message))
}

/// The item of `kinds` that the object `given` names in its `kind`.
fn find_kind<'a, K>(given: &Value, kinds: &'a [K], name: fn(&K) -> &'static str) -> Result<&'a K> {
    if !given.is_object() {
        return Err(Error::new(format!("must be an object, not {}", describe(given))));
    }
    kinds.iter().find(|kind| given["kind"] == name(kind)).ok_or_else(|| {
        let param = Param::choice("kind", "", kinds.iter().map(|kind| (name(kind), "")), "");
        match given.get("kind") {
            Some(unknown) => param.refuse(unknown),
            None => Error::at("kind", format!("is missing; it must be {}", param.allowed())),
        }
    })
}

fn resolve_methods(kind: &Kind, given: Value, problem: &Settings) -> Result<Vec<Settings>> {
    let resolve = |(index, method): (usize, Value)| {
        check_present(&method)
            .and_then(|()| find_kind(&method, &kind.methods, |method| method.name))
            .and_then(|found| Settings::resolve(&found.params, method, problem))
            .map_err(|error| error.within(&format!("[{index}]")))
    };
    match given {
        Value::Array(list) if (1..=MAX_METHODS).contains(&list.len()) => {
            list.into_iter().enumerate().map(resolve).collect()
        }
        other => Err(Error::new(format!("must be a list of 1 to {MAX_METHODS} methods, not {}", describe(&other)))),
    }
}
