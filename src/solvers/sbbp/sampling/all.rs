use super::{Cyclic, Entry};

/// Every step takes all m sets, whatever m is.
pub(super) const ENTRY: Entry = Entry {
    extension: false,
    uses: &[],
    tex: Some(r"J_k = \{1, \dots, m\}"),
    caveat: None,
    build: |problem, _, _, _| Box::new(Cyclic::new(problem.sets(), problem.sets())),
};
