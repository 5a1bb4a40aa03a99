use crate::problem::Workspace;
use crate::random::Random;
use crate::solvers::sbbp::Position;

/// A uniform sample of sets, ranked by their deviations: what the greedy and quantile rules share.
#[derive(Debug, Clone)]
pub(super) struct Survey {
    pub order: Vec<usize>,
    deviations: Vec<f64>,
    ranked: Vec<u64>,
    /// The sets that the last [`Survey::keep`] chose.
    pub kept: Vec<usize>,
}

/// Which end of the ranking to keep.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Nearest,
    Farthest,
}

impl Survey {
    /// Looks at `size` of `sets` sets and keeps `kept` of them, for 1 ≤ `kept` ≤ `size` ≤ `sets`.
    pub fn new(sets: usize, size: usize, kept: usize) -> Self {
        let (order, kept) = ((0..sets).collect(), (0..kept).collect());
        Self { order, deviations: vec![0.0; size], ranked: vec![0; size], kept }
    }

    pub fn size(&self) -> usize {
        self.ranked.len()
    }

    /// Measures a new sample at the current point.
    pub fn measure(&mut self, here: &Position, random: &mut Random, work: &mut Workspace) {
        let size = self.size();
        if size < self.order.len() {
            random.shuffle_front(&mut self.order, size);
        }
        let point = here.point;
        here.problem.deviations(&self.order[..size], &point.x, Some(&point.support), work, &mut self.deviations);
    }

    /// Keeps the sets at one `end` of the last sample. They stay in the sample's order, which also
    /// settles ties, so the result does not depend on how the standard library selects.
    pub fn keep(&mut self, end: End) -> &mut [usize] {
        // The bits of nonnegative numbers are ordered as the numbers are.
        let rank = |deviation: &f64| if end == End::Nearest { deviation.to_bits() } else { !deviation.to_bits() };
        self.ranked.iter_mut().zip(&self.deviations).for_each(|(ranked, deviation)| *ranked = rank(deviation));
        let (before, &mut last, _) = self.ranked.select_nth_unstable(self.kept.len() - 1);
        let mut ties = 1 + before.iter().filter(|&&rank| rank == last).count();
        self.kept.clear();
        for (&set, rank) in self.order.iter().zip(self.deviations.iter().map(rank)) {
            if rank < last || (rank == last && ties > 0) {
                ties -= usize::from(rank == last);
                self.kept.push(set);
            }
        }
        &mut self.kept
    }
}
