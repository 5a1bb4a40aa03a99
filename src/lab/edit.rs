//! Changing a scenario by path, as prompts, sweeps and `--set` do. A conflict is settled for good.

use serde_json::{Map, Value, json};

use super::{Scenario, catalogue, view};
use crate::formula::key_of;
use crate::settings::{Param, Settings};
use crate::{Error, IS_FIRST_MODULE, Result};

/// A changed scenario, with a sentence for everything that changed besides what was asked.
#[derive(Debug, Clone)]
pub struct Edited {
    /// The result.
    pub scenario: Scenario,
    /// What else changed, and why.
    pub notes: Vec<String>,
}

impl Scenario {
    /// Applies `changes`, an object from paths to values, in order.
    ///
    /// A path is a field of the scenario (`seed`, `methods`), of a part (`problem.rows`,
    /// `view.x_axis`), of one method (`methods.0.c`) or of every method that has it
    /// (`methods.*.c`), or a formula's constant (`methods.*.constants.c`). A setting that stood at a default which depends on others follows them.
    pub fn edit(&self, changes: &Value) -> Result<Edited> {
        let changes = paths(changes)?;
        let (mut scenario, mut notes) = (self.clone(), Vec::new());
        for (path, value) in changes {
            let mut document = scenario.without_derived();
            set(&scenario, &mut document, path, value)?;
            scenario = Self::resolve(document)?;
            notes.extend(scenario.kind.family.reconcile(&mut scenario, path));
        }
        // A later change may have disturbed an earlier one that spelled out a derived default.
        let mut document = scenario.to_value();
        for (path, value) in changes.iter().filter(|(path, _)| changes.len() > 1 && scenario.is_derived(path)) {
            set(&scenario, &mut document, path, value)?;
        }
        Ok(Edited { scenario: Self::from_value(document)?, notes })
    }

    /// Sets `name` in each method for which `applies` holds, and lets derived defaults follow.
    /// It is for [`Family::reconcile`](super::Family::reconcile). Returns whether any method changed.
    pub fn set_methods(&mut self, applies: impl Fn(&Settings) -> bool, name: &str, value: &Value) -> bool {
        let mut document = self.without_derived();
        let chosen: Vec<usize> = (0..self.methods.len()).filter(|&index| applies(&self.methods[index])).collect();
        chosen.iter().for_each(|&index| document["methods"][index][name] = value.clone());
        Self::resolve(document).is_ok_and(|changed| {
            *self = changed;
            !chosen.is_empty()
        })
    }

    fn is_derived(&self, path: &str) -> bool {
        let (part, name) = (path.split('.').next(), path.rsplit('.').next());
        let derived = |table: &[Param]| table.iter().any(|param| Some(param.name) == name && param.is_derived());
        match part {
            Some("problem") => derived(&self.kind.params),
            Some("methods") => self.kind.methods.iter().any(|method| derived(&method.params)),
            _ => false,
        }
    }

    /// The document without the values that stand at a derived default, so that they are derived afresh.
    pub(super) fn without_derived(&self) -> Value {
        let strip = |object: &mut Value, table: &[Param], own: &Settings| {
            if let Value::Object(fields) = object {
                for param in table.iter().filter(|param| param.is_derived()) {
                    if *own.get(param.name) == param.default_for(own, &self.problem) {
                        fields.remove(param.name);
                    }
                }
            }
        };
        let mut document = self.to_value();
        strip(&mut document["problem"], &self.kind.params, &self.problem);
        for (index, method) in self.methods.iter().enumerate() {
            strip(&mut document["methods"][index], &self.method_kind(method).params, method);
        }
        if self.plots().eq(self.kind.family.plots(&self.problem)) {
            document["view"]["plots"] = Value::Null;
        }
        document
    }
}

pub(super) fn paths(changes: &Value) -> Result<&Map<String, Value>> {
    changes.as_object().ok_or_else(|| Error::new("the changes must be an object of paths and values"))
}

pub(super) fn set(scenario: &Scenario, document: &mut Value, path: &str, value: &Value) -> Result<()> {
    let unknown = || Error::at(path, "is not the path of a setting, such as seed, problem.rows or methods.0.block");
    match path.split('.').collect::<Vec<_>>()[..] {
        ["problem", "kind"] => replace_problem(scenario, document, json!({ "kind": value })),
        ["problem"] => replace_problem(scenario, document, value.clone()),
        [field] => document[field] = value.clone(),
        [part @ ("problem" | "view" | "lesson"), field] => document[part][field] = value.clone(),
        ["methods", which, field] => {
            let has =
                |index: &usize| scenario.method_kind(&scenario.methods[*index]).params.iter().any(|p| p.name == field);
            let all = 0..scenario.methods.len();
            let chosen: Vec<usize> = match which {
                "*" => all.filter(has).collect(),
                _ => which.parse().into_iter().filter(|index| all.contains(index)).collect(),
            };
            if chosen.is_empty() {
                return Err(unknown());
            }
            for index in chosen {
                let method = &mut document["methods"][index];
                if field == "kind" && method["kind"] != *value {
                    let target = value.as_str().and_then(|name| scenario.kind.method(name));
                    let old = &scenario.method_kind(&scenario.methods[index]).params;
                    *method = carry_over(method, old, target.map_or(&[], |kind| &kind.params)).into();
                }
                method[field] = value.clone();
            }
        }
        ["methods", which, "constants", name] if !IS_FIRST_MODULE => {
            let chosen = scenario.methods_with_constant(which, name);
            if chosen.is_empty() {
                return Err(unknown());
            }
            for index in chosen {
                let constants = &mut document["methods"][index]["constants"];
                let key = key_of(constants, name).to_owned();
                constants[key] = value.clone();
            }
        }
        _ => return Err(unknown()),
    }
    Ok(())
}

/// The values in `object` that the user chose, and that mean the same in the `new` table.
fn carry_over(object: &Value, old: &[Param], new: &[Param]) -> Map<String, Value> {
    let chosen = old.iter().filter(|param| !["kind", "label"].contains(&param.name)).filter_map(|param| {
        let value = object.get(param.name).filter(|value| **value != param.default)?;
        let same = new.iter().find(|other| other.name == param.name && other.default == param.default)?;
        Some((param.name.to_owned(), same.accept(value.clone()).ok()?))
    });
    chosen.collect()
}

/// Puts in another problem, and keeps as much of the rest as still applies.
fn replace_problem(scenario: &Scenario, document: &mut Value, mut problem: Value) {
    let (old, new) = (scenario.kind, catalogue().iter().find(|kind| problem["kind"] == kind.name));
    if let Some(new) = new {
        if problem.as_object().is_some_and(|fields| fields.len() == 1) {
            let mut kept = carry_over(&document["problem"], &old.params, &new.params);
            kept.insert("kind".into(), new.name.into());
            problem = kept.into();
        }
        let same_methods = new.view == old.view
            && (new.name == old.name || new.family.shares_methods())
            && scenario.methods.iter().all(|method| new.method(scenario.method_kind(method).name).is_some());
        if let (false, Value::Object(fields)) = (same_methods, &mut *document) {
            fields.retain(|name, _| !["methods", "trials", "max_iterations", "tolerance"].contains(&name.as_str()));
        }
        if new.name != old.name {
            document["view"]["sweep"] = Value::Null;
        }
        for field in ["plots", "panels", "controls"] {
            let names = view::names(new, field);
            if let Value::Array(list) = &mut document["view"][field] {
                list.retain(|item| names.iter().any(|name| item == name));
                if field == "plots" && (list.is_empty() || !same_methods) {
                    document["view"][field] = Value::Null;
                }
            }
        }
    }
    document["problem"] = problem;
}
