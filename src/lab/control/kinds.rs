//! Switching a problem or a method to another kind, without losing the settings of the old one.

use super::draft::{Draft, differences};
use super::{Memo, Reason, memory};
use crate::Result;
use crate::lab::{Scenario, edit};

/// A value longer than this, such as a matrix, is not remembered. It would crowd a link.
const LONGEST_VALUE: usize = 4000;

impl Scenario {
    /// After the kind at `path` has changed, puts back what was set aside for the new kind, and sets
    /// aside what going straight back to the old one would not restore. Of the conflicts, only
    /// the `lasting` ones go on. Returns those that come back.
    pub(super) fn switch_kind(
        &self,
        path: &str,
        original: &Draft,
        lasting: &[Memo],
        draft: &mut Draft,
        memos: &mut Vec<Memo>,
    ) -> Result<Vec<Memo>> {
        let (switched, standing, mut revived) = (draft.scenario()?, self.conflicts(), Vec::new());
        let mut wanted = original.clone();
        standing.iter().for_each(|memo| wanted.put(&memo.path, &memo.value));
        draft.accept_silent_changes(path)?;
        for owner in self.paths_under(path).into_iter().filter(|own| self.value_at(own) != switched.value_at(own)) {
            let kind = switched.value_at(&owner);
            let returning: Vec<Memo> = memos.extract_if(.., |memo| memo.waits_for(&owner, kind)).collect();
            let mut restored = draft.clone();
            returning.iter().for_each(|memo| restored.put(&memo.path, &memo.value));
            // What was set aside may not go with what has been changed since.
            match restored.scenario() {
                Ok(_) => {
                    *draft = restored;
                    revived.extend(returning.iter().filter_map(Memo::revived));
                }
                Err(error) if error.is_for_chapters() => return Err(error),
                Err(_) => {}
            }

            let mut back = draft.clone();
            edit::set(&draft.scenario()?, &mut back.document, &owner, self.value_at(&owner))?;
            back.accept_silent_changes(&owner)?;
            let mut lost = differences(&back.filled()?.document, &wanted.document, owner.trim_end_matches(".kind"));
            for memo in standing.iter().filter(|memo| lasting.iter().all(|other| other.path != memo.path)) {
                if lost.iter().all(|(own, _)| *own != memo.path)
                    && (owner == "problem.kind" || memory::covers(owner.trim_end_matches(".kind"), &memo.path))
                {
                    lost.push((memo.path.clone(), memo.value.clone()));
                }
            }
            // The user's own matrix is not kept, or it would travel unseen in their links.
            let needs_no_data = back.scenario()?.check().is_ok();
            if needs_no_data && lost.iter().all(|(_, value)| value.to_string().len() <= LONGEST_VALUE) {
                memos.extend(lost.into_iter().map(|(own, value)| {
                    let conflict =
                        standing.iter().find(|memo| memo.path == own).and_then(Memo::cause).map(str::to_owned);
                    let reason = Reason::Kind { owner: owner.clone(), kind: self.value_at(&owner).clone(), conflict };
                    Memo::new(&value, own, reason)
                }));
            }
        }
        Ok(revived)
    }
}
