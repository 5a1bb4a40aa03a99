//! Remembering what has been worked out from a formula, which every check of a scenario would otherwise do again.

use std::sync::{Arc, Mutex, PoisonError};

use super::Mistake;

/// More than a scenario can use, so that none pushes out its own.
const MOST: usize = 80;

type Outcome<T> = Result<Arc<T>, Mistake>;

pub(crate) struct Memo<T>(Mutex<Vec<(String, Outcome<T>)>>);

impl<T> Memo<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// What `work` gives. `key` must spell out all that this depends on.
    pub fn get(&self, key: String, work: impl FnOnce() -> Result<T, Mistake>) -> Outcome<T> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = match known.iter().rposition(|(own, _)| *own == key) {
            Some(place) => known.remove(place),
            None => (key, work().map(Arc::new)),
        };
        if known.len() == MOST {
            known.drain(..1);
        }
        let outcome = entry.1.clone();
        known.push(entry);
        outcome
    }
}
