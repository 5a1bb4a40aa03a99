//! A scenario's document without the values that merely follow others.

use serde_json::Value;

use super::{Memo, Reason};
use crate::Result;
use crate::lab::Scenario;
use crate::settings::{Param, Settings};

/// A path, and the value to put there.
type Change = (String, Value);

#[derive(Clone)]
pub(super) struct Draft {
    pub document: Value,
    /// Whether absent values become the suitable ones, and not the defaults.
    follow: bool,
}

/// Each setting that can follow others, with its path and its owner.
fn followers(scenario: &Scenario, follow: bool) -> Vec<(String, &'static Param, &Settings)> {
    let methods = scenario.methods.iter().enumerate();
    let methods = methods.map(|(index, own)| (format!("methods.{index}"), &scenario.method_kind(own).params, own));
    let mut found = Vec::new();
    for (owner, table, own) in [("problem".into(), &scenario.kind.params, &scenario.problem)].into_iter().chain(methods)
    {
        let params = table.iter().filter(|param| param.is_derived() || (follow && param.is_suited()));
        found.extend(params.map(|param| (format!("{owner}.{}", param.name), param, own)));
    }
    found
}

/// The paths of the settings that stand at the value they would follow to.
fn following(scenario: &Scenario, follow: bool) -> Vec<String> {
    let agrees =
        |(_, param, own): &(_, &Param, &Settings)| *own.get(param.name) == param.suitable(own, &scenario.problem);
    followers(scenario, follow).into_iter().filter(agrees).map(|(path, ..)| path).collect()
}

fn pointer(path: &str) -> String {
    format!("/{path}").replace('.', "/")
}

impl Draft {
    pub fn of(scenario: &Scenario, follow: bool) -> Self {
        let (mut draft, memos) = (Self { document: scenario.to_value(), follow }, scenario.memos());
        let is_chosen = |path: &String| memos.iter().any(|memo| memo.reason == Reason::Chosen && memo.path == *path);
        for path in following(scenario, follow).into_iter().filter(|path| !is_chosen(path)) {
            draft.put(&path, &Value::Null);
        }
        if scenario.plots().eq(scenario.kind.family.plots(&scenario.problem)) {
            draft.put("view.plots", &Value::Null);
        }
        draft.put("view.remembered", &Value::Null);
        draft
    }

    fn get(&self, path: &str) -> &Value {
        self.document.pointer(&pointer(path)).unwrap_or(&Value::Null)
    }

    /// Sets a value. Null removes it, so that it follows again.
    pub fn put(&mut self, path: &str, value: &Value) {
        let path = pointer(path);
        let (owner, name) = path.rsplit_once('/').unwrap_or_default();
        if let Some(Value::Object(fields)) = self.document.pointer_mut(owner) {
            match value {
                Value::Null => fields.remove(name),
                _ => fields.insert(name.into(), value.clone()),
            };
        }
    }

    pub fn scenario(&self) -> Result<Scenario> {
        let mut scenario = Scenario::resolve(self.document.clone())?;
        let (problem, kind) = (scenario.problem.clone(), scenario.kind);
        for (index, method) in scenario.methods.iter_mut().enumerate().filter(|_| self.follow) {
            let table = method.get("kind").as_str().and_then(|name| kind.method(name));
            for param in table.iter().flat_map(|table| &table.params).filter(|param| param.is_suited()) {
                if self.document["methods"][index][param.name].is_null() {
                    method.set(param.name, param.suitable(method, &problem));
                }
            }
        }
        Ok(scenario)
    }

    /// This draft with its plain defaults written out, as one made from a scenario has them.
    pub fn filled(&self) -> Result<Self> {
        Ok(Self::of(&self.scenario()?, self.follow))
    }

    /// The settings that were chosen, and happen to stand where they would follow to.
    pub fn coincidences(&self, scenario: &Scenario) -> Vec<String> {
        following(scenario, self.follow).into_iter().filter(|path| !self.get(path).is_null()).collect()
    }

    /// After the list of methods has been replaced, finds the `earlier` curves in it. They keep
    /// following as they did in `original`, and their `memos` move with them.
    pub fn keep_curves(&mut self, earlier: &Scenario, original: &Self, memos: &mut Vec<Memo>) {
        let (of_curves, others) = memos.drain(..).partition::<Vec<_>, _>(|memo| memo.path.starts_with("methods."));
        *memos = others;
        for (index, method) in self.document["methods"].as_array_mut().into_iter().flatten().enumerate() {
            let agrees = |old: &usize, looks: &[&str]| {
                earlier.methods[*old].iter().all(|(name, value)| looks.contains(&name) || method[name] == *value)
            };
            let order = || (index..earlier.methods.len()).chain(0..index.min(earlier.methods.len()));
            let same = order().find(|old| agrees(old, &[]));
            let Some(old) = same.or_else(|| order().find(|old| agrees(old, &["label", "hidden"]))) else { continue };
            if let Value::Object(fields) = method {
                fields.retain(|name, _| original.document["methods"][old].get(name).is_some());
            }
            memos.extend(of_curves.iter().filter_map(|memo| memo.moved(old, index)));
        }
    }

    /// What the chapter changes after a change at `path`, and its sentences about that.
    fn reconciled(&self, path: &str) -> Result<(Vec<Change>, Vec<String>)> {
        let before = self.scenario()?;
        let mut after = before.clone();
        let notes = before.kind.family.reconcile(&mut after, path);
        Ok((differences(&before.without_derived(), &after.without_derived(), ""), notes))
    }

    /// Takes over what the chapter changes without a word, which is no conflict but part of the change.
    pub fn accept_silent_changes(&mut self, path: &str) -> Result<()> {
        let (changes, notes) = self.reconciled(path)?;
        for (path, value) in changes.iter().filter(|_| notes.is_empty()) {
            self.put(path, value);
            if path == "methods" {
                // Nobody has chosen the new curves' settings, so they must follow.
                self.document["methods"] = self.filled()?.document["methods"].take();
            }
        }
        Ok(())
    }

    fn give_way(&mut self, (path, instead): Change, cause: &str) -> Memo {
        let memo = Memo::new(self.get(&path), path, Reason::Conflict(cause.into()));
        self.put(&memo.path, &instead);
        memo
    }

    /// Lets the settings of the `earlier` conflicts give way again, as far as those still stand.
    pub fn settle_again(&mut self, earlier: &[Memo]) -> Result<(Vec<Memo>, Vec<String>)> {
        let (mut memos, mut notes) = (Vec::new(), Vec::new());
        // A suspended conflict is older than the one that suspended it.
        let (suspended, others) = earlier.iter().partition::<Vec<_>, _>(|memo| memo.is_suspended());
        for cause in suspended.iter().chain(&others).filter_map(|memo| memo.cause()) {
            let (mut changes, said) = self.reconciled(cause)?;
            changes.retain(|(path, _)| !said.is_empty() && earlier.iter().any(|memo| memo.path == *path));
            notes.extend(said.into_iter().filter(|_| !changes.is_empty()).map(|note| (cause, note)));
            memos.extend(changes.into_iter().map(|change| self.give_way(change, cause)));
        }
        for (memo, cause) in suspended.into_iter().filter_map(|memo| Some((memo, memo.cause()?))) {
            let mut returned = self.clone();
            returned.put(&memo.path, &memo.value);
            if returned.reconciled(cause)?.0.iter().all(|(path, _)| *path != memo.path) {
                *self = returned;
                notes.retain(|(own, _)| *own != cause);
            }
        }
        Ok((memos, notes.into_iter().map(|(_, note)| note).collect()))
    }

    /// Settles the `earlier` conflicts, and those that the change at `path` has brought.
    pub fn settle(&mut self, path: &str, earlier: &[Memo]) -> Result<Vec<Memo>> {
        let mut settled = self.clone();
        let (standing, _) = settled.settle_again(earlier)?;
        let (changes, notes) = settled.reconciled(path)?;
        if notes.is_empty() {
            *self = settled;
            // A change of kind has had its silent changes, and what was set aside has returned since.
            changes.iter().filter(|_| !path.ends_with(".kind")).for_each(|(path, value)| self.put(path, value));
            return Ok(standing);
        }
        // Giving way to the new conflict may suspend an earlier one, which stands again when the new one ends.
        let mut memos: Vec<Memo> = changes.into_iter().map(|change| self.give_way(change, path)).collect();
        memos.retain(|memo| !memo.path.starts_with("view."));
        let rest: Vec<Memo> =
            earlier.iter().filter(|old| memos.iter().all(|new| new.path != old.path)).cloned().collect();
        memos.extend(self.settle_again(&rest)?.0);
        let is_suspended = |old: &Memo| !old.value.is_null() && memos.iter().all(|new| new.path != old.path);
        memos.extend(Vec::from_iter(standing.into_iter().filter(is_suspended)));
        Ok(memos)
    }
}

/// The paths at which `to` differs from `from`, with its values there. If `within` is a curve's
/// path, only those of that curve.
pub(super) fn differences(from: &Value, to: &Value, within: &str) -> Vec<Change> {
    fn compare(from: &Value, to: &Value, prefix: &str, found: &mut Vec<Change>) {
        let names =
            |value: &Value| Vec::from_iter(value.as_object().into_iter().flat_map(|fields| fields.keys().cloned()));
        for name in names(to).into_iter().chain(names(from).into_iter().filter(|name| to.get(name).is_none())) {
            let (from, to, path) = (&from[&name], &to[&name], format!("{prefix}{name}"));
            let kinds =
                |list: &Value| Vec::from_iter(list.as_array().into_iter().flatten().map(|own| own["kind"].clone()));
            match path.as_str() {
                "problem" | "view" => compare(from, to, &format!("{path}."), found),
                "methods" if kinds(from) == kinds(to) => (0..kinds(to).len())
                    .for_each(|index| compare(&from[index], &to[index], &format!("methods.{index}."), found)),
                _ if from != to => found.push((path, to.clone())),
                _ => {}
            }
        }
    }
    let (mut found, curve) = (Vec::new(), pointer(within));
    match from.pointer(&curve).zip(to.pointer(&curve)).filter(|_| within.starts_with("methods.")) {
        Some((from, to)) => compare(from, to, &format!("{within}."), &mut found),
        None => compare(from, to, "", &mut found),
    }
    found
}
