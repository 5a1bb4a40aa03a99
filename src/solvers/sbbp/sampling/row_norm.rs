use super::{Cyclic, Entry, Sampler};
use crate::problem::Feasibility;
use crate::random::Random;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &["block"],
    tex: Some(r"\Pr(i) \propto \|a_i\|^2"),
    caveat: Some(
        "Long rows are drawn more often. That is no faster in general, and with no common point it favours them.",
    ),
    build: |problem, block_size, _, _| match problem.sets() {
        sets if sets <= block_size => Box::new(Cyclic::new(sets, sets)),
        _ => Box::new(RowNorm::new(problem, block_size)),
    },
};

/// Strohmer and Vershynin's rule: independent draws, in proportion to the squared
/// [`Feasibility::set_norm`]. A block may hold a set twice.
#[derive(Debug, Clone)]
pub struct RowNorm {
    /// The running sums of the weights.
    cumulative: Vec<f64>,
    block: Vec<usize>,
}

impl RowNorm {
    /// Draws `block_size` of `problem`'s sets.
    pub fn new(problem: &dyn Feasibility, block_size: usize) -> Self {
        let norms = (0..problem.sets()).map(|set| problem.set_norm(set));
        // Dividing by the longest keeps the squares from overflowing.
        let (longest, mut sum) = (norms.clone().fold(f64::MIN_POSITIVE, f64::max), 0.0);
        let add = |norm: f64| {
            sum += (norm / longest) * (norm / longest);
            sum
        };
        Self { cumulative: norms.map(add).collect(), block: vec![0; block_size.clamp(1, problem.sets())] }
    }
}

impl Sampler for RowNorm {
    fn draw(&mut self, random: &mut Random) -> &[usize] {
        let last = self.cumulative.len() - 1;
        for slot in &mut self.block {
            let target = random.uniform(0.0, self.cumulative[last]);
            *slot = self.cumulative[..last].partition_point(|&sum| sum <= target);
        }
        &self.block
    }

    fn last(&self) -> &[usize] {
        &self.block
    }

    fn sets(&self) -> Option<usize> {
        Some(self.cumulative.len())
    }

    fn block_size(&self) -> usize {
        self.block.len()
    }
}
