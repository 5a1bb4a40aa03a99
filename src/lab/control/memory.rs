//! `view.remembered`: the values that the controls have put aside. None of them changes a result.

use serde_json::{Value, json};

use crate::Result;
use crate::lab::Scenario;
use crate::settings::{Data, Settings};

const MOST_MEMOS: usize = 400;

/// Why a value is remembered.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::lab) enum Reason {
    /// It gave way after a change at this path, and returns when that conflict ends.
    Conflict(String),
    /// It returns when the setting at `owner` is this `kind` again, with the `conflict` that it was in.
    Kind { owner: String, kind: Value, conflict: Option<String> },
    /// It was chosen, so it must not follow, though it stands where it would follow to.
    Chosen,
    /// It is what the setting was when its curve was named.
    Label,
}

#[derive(Debug, Clone)]
pub(in crate::lab) struct Memo {
    pub path: String,
    /// Null stands for the value that follows from the others.
    pub value: Value,
    pub reason: Reason,
    /// What stands in its place. If something else comes to stand there, the memo lapses.
    instead: Option<Value>,
}

impl Memo {
    pub(super) fn new(value: &Value, path: String, reason: Reason) -> Self {
        Self { path, value: value.clone(), reason, instead: None }
    }

    fn read(given: &Value) -> Option<Self> {
        let reason = match (given["why"].as_str()?, given["after"].as_str()) {
            ("conflict", Some(path)) => Reason::Conflict(path.into()),
            ("kind", Some(path)) => Reason::Kind {
                owner: path.into(),
                kind: given["kind"].clone(),
                conflict: given["conflict"].as_str().map(str::to_owned),
            },
            ("chosen", _) => Reason::Chosen,
            ("label", _) => Reason::Label,
            _ => return None,
        };
        let (path, value) = (given["path"].as_str()?, &given["value"]);
        // It may come from a link, and must not take away a whole part of the scenario.
        let is_sound = !["problem", "view", "lesson"].contains(&path) && (path != "methods" || value.is_array());
        is_sound.then(|| Self {
            path: path.into(),
            value: value.clone(),
            reason,
            instead: given.get("instead").cloned(),
        })
    }

    fn written(&self, scenario: &Scenario) -> Value {
        let (path, value) = (&self.path, &self.value);
        match &self.reason {
            Reason::Conflict(after) => {
                json!({ "why": "conflict", "path": path, "value": value, "after": after, "instead": scenario.value_at(path) })
            }
            Reason::Kind { owner, kind, conflict } => {
                json!({ "why": "kind", "path": path, "value": value, "after": owner, "kind": kind, "conflict": conflict })
            }
            Reason::Chosen => json!({ "why": "chosen", "path": path, "value": value }),
            Reason::Label => json!({ "why": "label", "path": path, "value": value }),
        }
    }

    pub(super) fn cause(&self) -> Option<&str> {
        if let Reason::Conflict(path) = &self.reason { Some(path) } else { None }
    }

    /// Whether its value is back for now, because what it gave way to has itself given way.
    pub(super) fn is_suspended(&self) -> bool {
        self.instead.as_ref() == Some(&self.value)
    }

    pub(super) fn waits_for(&self, path: &str, value: &Value) -> bool {
        matches!(&self.reason, Reason::Kind { owner, kind, .. } if owner == path && kind == value)
    }

    /// The conflict that it was in when it was set aside.
    pub(super) fn revived(&self) -> Option<Self> {
        let Reason::Kind { conflict: Some(cause), .. } = &self.reason else { return None };
        Some(Self::new(&self.value, self.path.clone(), Reason::Conflict(cause.clone())))
    }

    pub(super) fn holds_in(&self, scenario: &Scenario) -> bool {
        let now = scenario.value_at(&self.path);
        match &self.reason {
            Reason::Conflict(_) => self.instead.as_ref().is_none_or(|instead| instead == now),
            Reason::Chosen => self.value == *now,
            Reason::Label => !now.is_null() && self.value != *now,
            Reason::Kind { .. } => true,
        }
    }

    /// Whether a change at `path` sets this very setting.
    pub(super) fn is_overruled_by(&self, path: &str) -> bool {
        let is_same = covers(path, &self.path) && path.split('.').count() == self.path.split('.').count();
        is_same && matches!(self.reason, Reason::Conflict(_) | Reason::Chosen)
    }

    /// This memo for curve number `to`, if it is one of curve number `from`.
    pub(super) fn moved(&self, from: usize, to: usize) -> Option<Self> {
        let moved = |path: &str| Some(format!("methods.{to}.{}", path.strip_prefix(&format!("methods.{from}."))?));
        let reason = match &self.reason {
            Reason::Kind { owner, kind, conflict } => Reason::Kind {
                owner: moved(owner).unwrap_or_else(|| owner.clone()),
                kind: kind.clone(),
                conflict: conflict.clone(),
            },
            other => other.clone(),
        };
        Some(Self { path: moved(&self.path)?, reason, ..self.clone() })
    }
}

/// Whether the setting at `path` is `whole` or a part of it. A `*` in `whole` stands for any curve.
pub(super) fn covers(whole: &str, path: &str) -> bool {
    let mut parts = path.split('.');
    whole.split('.').all(|part| parts.next().is_some_and(|own| part == own || part == "*"))
}

pub(in crate::lab) fn check(given: &Data) -> Result<()> {
    let is_sound = |list: &Vec<Value>| list.len() <= MOST_MEMOS && list.iter().all(|memo| Memo::read(memo).is_some());
    if given.as_array().is_some_and(is_sound) { Ok(()) } else { Err(given.refuse("a list as the page writes it")) }
}

impl Scenario {
    /// The memos that still hold.
    pub(in crate::lab) fn memos(&self) -> Vec<Memo> {
        let list = self.view.get("remembered").as_array().into_iter().flatten();
        list.filter_map(Memo::read).filter(|memo| memo.holds_in(self)).collect()
    }

    pub(super) fn remember(&mut self, memos: &[Memo]) {
        let list: Vec<Value> = memos.iter().take(MOST_MEMOS).map(|memo| memo.written(self)).collect();
        self.view.set("remembered", list);
    }

    /// The value of the one setting at `path`, or null.
    pub(in crate::lab) fn value_at(&self, path: &str) -> &Value {
        let (owner, name) = path.rsplit_once('.').unwrap_or(("", path));
        let settings: Option<&Settings> = match owner {
            "" => Some(&self.run),
            "problem" => Some(&self.problem),
            "view" => Some(&self.view),
            _ => owner.strip_prefix("methods.").and_then(|index| self.methods.get(index.parse::<usize>().ok()?)),
        };
        settings.map_or(&Value::Null, |settings| settings.get(name))
    }
}
