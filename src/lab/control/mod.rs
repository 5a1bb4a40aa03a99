//! Changing a scenario as the page's controls do, so that every change can be taken back.
//!
//! Beyond [`Scenario::edit`], untouched settings follow to suitable values,
//! and whatever a change pushes aside is written down in `view.remembered`, from where it returns.

mod draft;
mod kinds;
mod memory;

use draft::Draft;
pub(super) use memory::{Memo, Reason, check};
use serde_json::{Map, Value, json};

use super::edit::{self, Edited};
use super::{Scenario, is_hidden};
use crate::Result;

impl Scenario {
    /// Applies `changes` as the page's controls do. The paths are those of [`Scenario::edit`].
    ///
    /// A setting that conflicts with another gives way only while the conflict lasts, and
    /// [`Scenario::concessions`] says so for as long. The notes say what else the change has done.
    pub fn control(&self, changes: &Value) -> Result<Edited> {
        let scenario = self.controlled(changes, true)?;
        scenario.check()?;
        let merged = scenario.twins() > self.twins() && scenario.methods.len() == self.methods.len();
        let note = match scenario.twins() + 1 {
            same if same == scenario.methods.len() => {
                "All the curves are now the same, so there is nothing to compare."
            }
            _ => "Some curves are now the same, so they lie on top of each other.",
        };
        Ok(Edited { notes: Vec::from_iter(merged.then(|| note.into())), scenario })
    }

    /// [`Scenario::edit`], but what gives way is remembered, so that a control can bring it back.
    pub fn edit_reversibly(&self, changes: &Value) -> Result<Scenario> {
        let mut scenario = self.edit(changes)?.scenario;
        let memos = self.controlled(changes, false).map(|twin| twin.conflicts()).unwrap_or_default();
        scenario.remember(&memos);
        Ok(scenario)
    }

    /// A sentence for each conflict in which a setting has given way.
    pub fn concessions(&self) -> Vec<String> {
        let memos = self.conflicts();
        if memos.is_empty() {
            return Vec::new();
        }
        let mut draft = Draft::of(self, true);
        memos.iter().for_each(|memo| draft.put(&memo.path, &memo.value));
        draft.settle_again(&memos).map(|(_, notes)| notes).unwrap_or_default()
    }

    /// The changes with which [`Scenario::edit`] leads to `other`'s experiment and plots. The lesson, and the panels
    /// and controls that are on offer, are left out.
    pub fn changes_to(&self, other: &Self) -> Map<String, Value> {
        let (from, to) = (self.to_value(), other.to_value());
        let mut changes = Map::from_iter(draft::differences(&from, &to, ""));
        if self.kind.name != other.kind.name {
            let whole = ["problem", "methods", "trials", "max_iterations", "tolerance"]
                .map(|path| (path.into(), to[path].clone()));
            changes.retain(|path, _| !path.starts_with("problem.") && !path.starts_with("methods."));
            changes =
                whole.into_iter().chain(changes).chain([("view.plots".into(), to["view"]["plots"].clone())]).collect();
        }
        let frame = ["lesson", "view.panels", "view.controls", "view.presenter", "view.remembered"];
        changes.retain(|path, _| !frame.contains(&path.as_str()));
        changes
    }

    fn controlled(&self, changes: &Value, follow: bool) -> Result<Self> {
        let apply = |scenario: Self, (path, value): (&String, &Value)| scenario.control_one(path, value, follow);
        edit::paths(changes)?.iter().try_fold(self.clone(), apply)
    }

    fn control_one(&self, path: &str, value: &Value, follow: bool) -> Result<Self> {
        if !value.is_null() && self.value_at(path) == value {
            return Ok(self.clone());
        }
        let (mut draft, mut memos) = (Draft::of(self, follow), self.memos());
        let original = draft.clone();
        edit::set(self, &mut draft.document, path, value)?;
        if path == "methods" {
            draft.keep_curves(self, &original, &mut memos);
        }
        if draft.document["methods"].is_null() {
            draft = draft.filled()?;
        }
        let changed = draft.scenario()?;
        memos.retain(|memo| memo.holds_in(&changed) && !memo.is_overruled_by(path));
        let was_chosen: Vec<Memo> = memos.extract_if(.., |memo| memo.reason == Reason::Chosen).collect();

        let mut conflicts: Vec<Memo> = memos.extract_if(.., |memo| memo.cause().is_some()).collect();
        conflicts.iter().for_each(|memo| draft.put(&memo.path, &memo.value));
        if path == "problem" {
            // A problem that is given whole takes nothing from an earlier one of its kind.
            memos.retain(|memo| !memo.waits_for("problem.kind", changed.problem.get("kind")));
        }
        if path == "problem" || path.ends_with(".kind") {
            let owner = if path == "problem" { "problem.kind" } else { path };
            let revived = self.switch_kind(owner, &original, &conflicts, &mut draft, &mut memos)?;
            conflicts.extend(revived);
        }
        // A curve of another kind is a new curve.
        let cause = if path.starts_with("methods.") && path.ends_with(".kind") { "methods" } else { path };
        memos.extend(draft.settle(cause, &conflicts)?);

        let mut scenario = draft.scenario()?;
        let is_chosen = |own: &String| !memory::covers(path, own) || was_chosen.iter().any(|memo| memo.path == *own);
        let chosen = draft.coincidences(&scenario).into_iter().filter(is_chosen);
        memos.extend(chosen.map(|own| Memo::new(&scenario.value_at(&own).clone(), own, Reason::Chosen)));
        self.note_departures(&scenario, path, &mut memos);
        memos.sort_by(|a, b| a.path.cmp(&b.path));
        scenario.remember(&memos);
        Ok(scenario)
    }

    fn conflicts(&self) -> Vec<Memo> {
        self.memos().into_iter().filter(|memo| memo.cause().is_some()).collect()
    }

    /// A curve that its author has named, such as "Kaczmarz", must show that it is no longer that.
    fn note_departures(&self, changed: &Self, path: &str, memos: &mut Vec<Memo>) {
        let setting = path.find(".constants.").map_or(path, |at| &path[..at + ".constants".len()]);
        for own in self.paths_under(setting).into_iter().filter(|own| own.starts_with("methods.")) {
            let Some((curve, name)) = own.rsplit_once('.') else { continue };
            let label = format!("{curve}.label");
            let is_named = changed.value_at(&label).as_str().is_some_and(|label| !label.is_empty());
            let is_noted = |memo: &Memo| memo.reason == Reason::Label && (memo.path == own || memo.path == label);
            if name == "label" {
                // A name that the user has typed is theirs to keep true.
                memos.retain(|memo| memo.reason != Reason::Label || !memory::covers(curve, &memo.path));
                memos.extend(is_named.then(|| Memo::new(&json!(""), label, Reason::Label)));
            } else if is_named && !["hidden", "kind"].contains(&name) && !self.memos().iter().any(is_noted) {
                memos.push(Memo::new(&self.value_at(&own).clone(), own, Reason::Label));
            }
        }
        memos.retain(|memo| memo.holds_in(changed));
    }

    /// `path`, or with a `*` in it, that of each curve.
    fn paths_under(&self, path: &str) -> Vec<String> {
        let count = if path.contains('*') { self.methods.len() } else { 1 };
        (0..count).map(|index| path.replace('*', &index.to_string())).collect()
    }

    /// How many shown curves have the same effective settings as an earlier one.
    fn twins(&self) -> usize {
        let shown: Vec<_> = self.methods.iter().filter(|method| !is_hidden(method)).collect();
        let has_twin =
            |&later: &usize| shown[..later].iter().any(|own| self.distinctions(own, shown[later]).is_empty());
        (0..shown.len()).filter(has_twin).count()
    }
}
