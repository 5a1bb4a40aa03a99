//! Rules for drawing the block J. To add one, implement [`Sampler`] in a file of its own and list
//! its `ENTRY` in [`Sampling`]. Every rule takes a block larger than m to mean all the sets it may draw.

mod ahead;
mod all;
mod cyclic;
mod greedy;
mod partition;
mod quantile;
mod row_norm;
mod shuffled;
mod survey;
mod uniform;
mod varying;

pub(super) use ahead::Ahead;
pub use cyclic::Cyclic;
use dyn_clone::DynClone;
pub use greedy::Greedy;
pub use partition::Partition;
pub use quantile::Quantile;
pub use row_norm::RowNorm;
pub use shuffled::Shuffled;
pub use uniform::Uniform;
pub use varying::Schedule;
pub(super) use varying::Varying;

use super::{Position, SbbpSettings};
use crate::problem::{Feasibility, Workspace};
use crate::random::Random;

crate::choices! {
    /// A sampling rule, by name.
    pub enum Sampling: Entry {
        Uniform("uniform", "Uniform", "τ different sets, drawn afresh in each step.") = uniform::ENTRY,
        Partition("partition", "Partition",
            "The sets are split into blocks once, and each step draws one.") = partition::ENTRY,
        Cyclic("cyclic", "Cyclic", "The sets in their order, round and round.") = cyclic::ENTRY,
        Shuffled("shuffled", "Shuffled", "Every set once in each pass, in a new random order.") = shuffled::ENTRY,
        RowNorm("row_norm", "By row norm", "Long rows are drawn more often.") = row_norm::ENTRY,
        Greedy("greedy", "Greedy", "The most violated sets of a random sample.") = greedy::ENTRY,
        Quantile("quantile", "Quantile",
            "Leaves out the most violated sets, which may be corrupted.") = quantile::ENTRY,
        All("all", "All sets", "Every set in every step.") = all::ENTRY,
    }
}

/// How a sampling rule is explained and built.
pub(crate) struct Entry {
    /// Whether the rule goes beyond the paper.
    pub extension: bool,
    /// The method's settings that this rule reads.
    pub uses: &'static [&'static str],
    /// How J is drawn, in TeX, where the name does not say it all.
    pub tex: Option<&'static str>,
    /// Why the theory does not cover this rule.
    pub caveat: Option<&'static str>,
    /// Builds the rule for a problem, a block size and a method's settings.
    pub build: Build,
}

type Build = fn(&dyn Feasibility, usize, &SbbpSettings, &mut Random) -> Box<dyn Sampler>;

/// A rule for drawing blocks. Derive `Clone`, so that a run can be replayed.
pub trait Sampler: DynClone + Send {
    /// The next block.
    fn draw(&mut self, random: &mut Random) -> &[usize];

    /// The next block, for a rule that looks at the current point. It may overwrite `work`.
    fn draw_at(&mut self, _here: &Position, random: &mut Random, _work: &mut Workspace) -> &[usize] {
        self.draw(random)
    }

    /// The block drawn last.
    fn last(&self) -> &[usize];

    /// τ.
    fn block_size(&self) -> usize;

    /// m, the number of sets that it was made for, if it says. A solver refuses a problem with another.
    fn sets(&self) -> Option<usize> {
        None
    }

    /// How many sets a step looks at, those in its block included.
    fn sets_per_step(&self) -> usize {
        self.block_size()
    }

    /// The mean of that over the steps so far, for a rule whose blocks vary in size.
    fn mean_sets_per_step(&self) -> f64 {
        self.sets_per_step() as f64
    }
}

dyn_clone::clone_trait_object!(Sampler);
