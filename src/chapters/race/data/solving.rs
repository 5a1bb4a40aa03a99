//! Handing the user's system to [`System::solve`].

use super::DataSystem;
use super::relations::at_most;
use crate::kernel::KernelKind;
use crate::{Result, Solution, System};

impl DataSystem {
    /// The system for [`System::solve`], in which a row a·x ≥ b is −a·x ≤ −b.
    pub fn into_system(self) -> Result<System> {
        let (mut a, mut b) = (self.a.matrix, self.b.column(0));
        let relations = at_most(&mut a, &mut b, &self.relations);
        System::with_relations(a, &b, &relations)
    }

    /// The same as solving [`DataSystem::into_system`] under `kernel` after `set_up`, but quicker for a very tall system.
    pub fn solve(self, kernel: KernelKind, set_up: impl FnOnce(System) -> System) -> Result<Solution> {
        let (mut a, mut b) = (self.a.matrix, self.b.column(0));
        let relations = at_most(&mut a, &mut b, &self.relations);
        crate::solve::solve_rows(a, &b, &relations, kernel, set_up)
    }
}
