//! One swept setting, and the values that it takes.

use std::sync::Mutex;

use serde_json::Value;

use crate::formula::{key_of, symbol};
use crate::lab::{Kind, Scenario};
use crate::settings::{Data, Domain, Param, Settings, Table, describe};
use crate::{Error, Result};

const MAX_VALUES: usize = 32;

/// What the path of a formula's constant begins with.
const CONSTANTS: &str = "methods.*.constants.";

/// One side of a sweep.
#[derive(Debug, Clone)]
pub struct Range {
    /// The setting's path, such as `problem.rows` or `methods.*.c`.
    pub setting: String,
    /// Its row of the parameter table.
    pub param: &'static Param,
    /// At least two, in increasing order.
    pub values: Vec<f64>,
    /// Whether it is spaced and drawn logarithmically.
    pub log: bool,
}

const VALUES: &str = "a list of 2 to 32 numbers";

crate::settings! {
    struct RangeSettings {
        setting: String = Param::text("", 80);
        values: Data = Param::data("", VALUES, Value::Null);
        from: Data = Param::data("", "", Value::Null);
        to: Data = Param::data("", "", Value::Null);
        count: usize = Param::count("", [2, MAX_VALUES as u64], 9);
        log: bool = Param::flag("", false);
    }
}

impl Range {
    pub(super) fn read(kind: &'static Kind, given: &Value) -> Result<Self> {
        let range = RangeSettings::parse(given.clone())?;
        let setting = range.setting.clone();
        let numeric = numeric_settings(kind);
        let listed = numeric.iter().find(|(path, _)| *path == setting).map(|&(_, param)| param);
        let found =
            listed.or_else(|| setting.strip_prefix(CONSTANTS).map(constant_param)).map(|param| (param, &param.domain));
        let Some((param, &Domain::Number { whole, log, .. })) = found else {
            let paths: Vec<&str> = numeric.iter().map(|(path, _)| path.as_str()).collect();
            let message = format!("must be one of {}; found {}", paths.join(", "), describe(&setting.into()));
            return Err(Error::at("setting", message));
        };

        let number = |field: &str, value: &Value| match param.accept(value.clone()) {
            Ok(value) => value.as_f64().ok_or_else(|| Error::at(field, "must be a number; τ* is added by itself")),
            Err(error) => Err(Error::at(field, error.message)),
        };
        let spaced = ["from", "to", "count"].into_iter().find(|field| given.get(field).is_some());
        let mut values = match (&*range.values, spaced) {
            (Value::Null, None) => return Err(Error::new("needs either \"values\", or \"from\" and \"to\"")),
            (Value::Null, _) => vec![number("from", &range.from)?, number("to", &range.to)?],
            (_, Some(field)) => return Err(Error::at(field, "cannot stand beside \"values\"")),
            (Value::Array(list), _) if list.len() <= MAX_VALUES => {
                list.iter().map(|value| number("values", value)).collect::<Result<_>>()?
            }
            _ => return Err(range.values.refuse(VALUES)),
        };
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        if values.len() < 2 {
            return Err(Error::new("needs at least two different values"));
        }
        let log = given["log"].as_bool().unwrap_or(log && values[0] > 0.0);
        if log && values[0] <= 0.0 {
            return Err(Error::at("log", "needs values above zero"));
        }
        if spaced.is_some() {
            values = spread(values[0], values[1], range.count, log, whole);
        }
        Ok(Self { setting, param, values, log })
    }

    /// The least and the greatest value.
    pub fn ends(&self) -> [f64; 2] {
        [self.values[0], self.values[self.values.len() - 1]]
    }

    /// Whether this is a block size that can be τ*.
    pub(super) fn has_optimum(&self) -> bool {
        matches!(self.param.domain, Domain::Number { word: Some(word), .. } if word.name == "optimal")
    }

    /// The setting's value in `scenario`, for one of its methods.
    pub(super) fn current<'a>(&self, scenario: &'a Scenario, method: &'a Settings) -> &'a Value {
        match self.setting.strip_prefix(CONSTANTS) {
            Some(name) => &method.get("constants")[key_of(method.get("constants"), name)],
            None => self.owner(scenario, method).get(self.param.name),
        }
    }

    /// Whether the setting has any effect on `method`.
    pub(super) fn affects(&self, scenario: &Scenario, method: &Settings) -> bool {
        if let Some(name) = self.setting.strip_prefix(CONSTANTS) {
            return scenario.constants_of(method).iter().any(|own| own.symbol == symbol(name));
        }
        let own = scenario.method_kind(method).params.iter().find(|param| param.name == self.param.name);
        let param = if self.setting.starts_with("methods.") { own } else { Some(self.param) };
        param.is_some_and(|param| param.applies(self.owner(scenario, method), &scenario.problem))
    }

    fn owner<'a>(&self, scenario: &'a Scenario, method: &'a Settings) -> &'a Settings {
        match self.setting.split('.').next() {
            Some("methods") => method,
            Some("problem") => &scenario.problem,
            _ => &scenario.run,
        }
    }
}

/// The row that stands for a formula's constant. Rows last for ever, so each is made once.
fn constant_param(name: &str) -> &'static Param {
    static MADE: Mutex<Vec<&'static Param>> = Mutex::new(Vec::new());
    let (mut made, label) = (MADE.lock().expect("no panic holds the lock"), symbol(name));
    made.iter().copied().find(|param| param.label == label).unwrap_or_else(|| {
        let param =
            Box::leak(Box::new(Param::real("constants", label.leak(), [-1e12, 1e12], 1.0).log_slider(0.01, 100.0)));
        made.push(param);
        param
    })
}

/// Every numeric setting of a kind of problem, by its path.
fn numeric_settings(kind: &'static Kind) -> Vec<(String, &'static Param)> {
    let methods = kind.methods.iter().map(|method| ("methods.*.", &method.params));
    let mut found: Vec<(String, &Param)> = Vec::new();
    for (prefix, table) in [("", &kind.run), ("problem.", &kind.params)].into_iter().chain(methods) {
        for param in table.iter().filter(|param| matches!(param.domain, Domain::Number { .. })) {
            let path = format!("{prefix}{}", param.name);
            if found.iter().all(|(other, _)| *other != path) {
                found.push((path, param));
            }
        }
    }
    found
}

/// Evenly spaced values, each rounded to what one would type. Whole ones may be fewer than `count`.
fn spread(from: f64, to: f64, count: usize, log: bool, whole: bool) -> Vec<f64> {
    let exact = |index: usize| {
        let share = index as f64 / (count - 1) as f64;
        if log { libm::pow(from, 1.0 - share) * libm::pow(to, share) } else { from + share * (to - from) }
    };
    let rounded = |index: usize| {
        let (value, gap) = (exact(index), exact(index) - exact(index - 1));
        let unit = libm::pow(10.0, libm::log10(gap / if log { 4.0 } else { 200.0 }).floor());
        let unit = if whole { unit.max(1.0) } else { unit };
        crate::settings::rounded((value / unit).round() * unit, 14)
    };
    let inner = (1..count - 1).map(rounded).filter(|value| from < *value && *value < to);
    let mut values: Vec<f64> = [from].into_iter().chain(inner).chain([to]).collect();
    values.dedup();
    values
}
