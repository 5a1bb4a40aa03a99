//! Variance reduction. With gᵢ the gradient that set i had when it was last drawn (at first 0),
//!
//! ```text
//! α = mean over J of (∇fᵢ(x) − gᵢ) + mean over all sets of gᵢ        t = μ/(L + L_max/τ)
//! ```
//!
//! α estimates ∇F without bias if the blocks are uniform, and its variance vanishes at a minimiser
//! even when the sets do not intersect. That the mirror form converges is observed, not proved.
//!
//! Defazio, Bach and Lacoste-Julien, *SAGA: A Fast Incremental Gradient Method With Support for
//! Non-Strongly Convex Composite Objectives*, NIPS 2014.

use super::lipschitz::{is_local, over};
use super::{Entry, Lipschitz, Step, Stepsize};
use crate::kernel::Point;
use crate::linalg::{axpy, norm_sq};
use crate::problem::{Cut, Feasibility, Workspace};
use crate::solvers::sbbp::Position;
use crate::solvers::sbbp::sampling::Sampling;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &[],
    why: "Each set's last gradient is remembered and only its change is sampled, so the noise dies out as x settles.",
    tex: |method, _| over(r"L + L_{\max}/\tau", method),
    caveat: |method, _| {
        Some(match method.sampling {
            Sampling::Uniform | Sampling::Partition | Sampling::All => {
                "That it converges is observed, not proved. If x has many nonzeros, it may need ω = ½."
            }
            _ => "SAGA's estimate is unbiased only for uniform blocks. With these it can diverge; a smaller ω helps.",
        })
    },
    formula: super::lipschitz::ENTRY.formula,
    build: |method| Box::new(Saga::new(is_local(method))),
};

/// The SAGA estimate of ∇F, with a constant step.
#[derive(Debug, Clone)]
pub struct Saga {
    step: Lipschitz,
    /// The gᵢ, in the problem's own short form.
    stored: Vec<f64>,
    mean: Vec<f64>,
    change: Vec<f64>,
}

impl Saga {
    /// The rule for a kernel whose modulus depends on x if `local`, and otherwise for one of modulus 1.
    pub fn new(local: bool) -> Self {
        Self { step: Lipschitz { local }, stored: Vec::new(), mean: Vec::new(), change: Vec::new() }
    }
}

impl Stepsize for Saga {
    fn choose(&mut self, step: &Step) -> f64 {
        self.step.step_for(step.problem.mean_lipschitz() + step.problem.max_lipschitz() / step.block.len() as f64, step)
    }

    fn cut(&mut self, here: &Position, block: &[usize], work: &mut Workspace) -> Cut {
        let Position { problem, point, .. } = here;
        problem.refresh(block, &point.x, Some(&point.support), work, &mut self.stored, &mut self.change);
        work.direction.copy_from_slice(&self.mean);
        axpy(1.0, &self.change, &mut work.direction);
        axpy(block.len() as f64 / problem.sets() as f64, &self.change, &mut self.mean);
        Cut { direction_sq: norm_sq(&work.direction), ..Cut::default() }
    }

    fn prepare(&mut self, problem: &dyn Feasibility, start: &Point) {
        self.step.prepare(problem, start);
        self.stored = vec![0.0; problem.sets() * problem.stored_per_set()];
        self.mean = vec![0.0; problem.dimension()];
        self.change = self.mean.clone();
    }

    fn stored(&self) -> usize {
        self.stored.len() + 2 * self.mean.len()
    }
}
