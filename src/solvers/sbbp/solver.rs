use std::sync::Arc;

use super::Position;
use super::kaczmarz::Kaczmarz;
use super::local::Local;
use super::momentum::HeavyBall;
use super::sampling::Sampler;
use super::stepsize::{Step, Stepsize};
use crate::kernel::{Bounds, Kernel, Point};
use crate::linalg::{Matrix, Patch};
use crate::problem::{Feasibility, Workspace};
use crate::random::Random;
use crate::solvers::{Frame, Solver};

/// SBBP's state. `examples/own_stepsize.rs` builds one by hand.
#[derive(Clone)]
pub struct Sbbp {
    pub(crate) problem: Arc<dyn Feasibility>,
    pub(super) kernel: Arc<dyn Kernel>,
    stepsize: Box<dyn Stepsize>,
    sampler: Box<dyn Sampler>,
    random: Random,
    point: Point,
    work: Workspace,
    steps: usize,
    last_stepsize: f64,
    last_move_sq: f64,
    relaxation: f64,
    momentum: Option<HeavyBall>,
    bounds: Option<Bounds>,
    shortcut: Option<Kaczmarz>,
    local: Option<Local>,
    has_failed: bool,
}

impl Sbbp {
    /// The method at the minimiser of the kernel, before its first step. It panics if `sampler` was
    /// made for another number of sets than `problem` has.
    pub fn new(
        problem: Arc<dyn Feasibility>,
        kernel: Arc<dyn Kernel>,
        mut stepsize: Box<dyn Stepsize>,
        sampler: Box<dyn Sampler>,
        random: Random,
    ) -> Self {
        let sets = sampler.sets().unwrap_or(problem.sets());
        assert!(sets == problem.sets(), "the sampler draws from {sets} sets, but the problem has {}", problem.sets());
        let point = Point::start(&*kernel, problem.dimension());
        let mut work = Workspace::new(problem.dimension());
        // A fork of a copy leaves the blocks as they are for every other curve.
        work.random = Some(random.clone().fork());
        stepsize.prepare(&*problem, &point);
        Self {
            problem,
            kernel,
            stepsize,
            sampler,
            random,
            point,
            work,
            steps: 0,
            last_stepsize: 0.0,
            last_move_sq: 0.0,
            relaxation: 1.0,
            momentum: None,
            bounds: None,
            shortcut: None,
            local: None,
            has_failed: false,
        }
    }

    /// Starts from `x` instead, which must be in the kernel's domain.
    #[must_use]
    pub fn starting_at(mut self, x: &[f64]) -> Self {
        assert_eq!(x.len(), self.point.x.len(), "the start does not have the problem's dimension");
        self.point = Point::from_primal(&*self.kernel, x);
        self.leave_local();
        self.confine();
        self
    }

    /// Multiplies every stepsize by the relaxation factor ω.
    #[must_use]
    pub fn relaxed(self, relaxation: f64) -> Self {
        Self { relaxation, ..self }
    }

    /// Adds β times the last move of z to every step.
    #[must_use]
    pub fn with_momentum(mut self, beta: f64) -> Self {
        self.leave_local();
        let momentum = (beta > 0.0).then(|| HeavyBall::new(beta, self.point.z.len()));
        Self { shortcut: self.shortcut.filter(|_| momentum.is_none()), momentum, ..self }
    }

    /// Keeps x within `bounds`, from the start on.
    #[must_use]
    pub fn within(mut self, bounds: Bounds) -> Self {
        (self.bounds, self.shortcut) = (Some(bounds), None);
        self.leave_local();
        self.confine();
        self
    }

    /// Switches to the faster [`Kaczmarz`] step if each block is one unit row. The caller must have chosen
    /// the energy kernel, a projective stepsize, and a sampler that does not look at x.
    #[must_use]
    pub(crate) fn into_kaczmarz(self) -> Self {
        let plain = self.block_size() == 1 && self.momentum.is_none() && self.bounds.is_none();
        Self { shortcut: self.problem.clone().rows().filter(|_| plain).map(Kaczmarz::new), ..self }
    }

    /// Switches to [`Local`] steps if the rows are sparse enough. The caller must have chosen a separable kernel,
    /// and a stepsize that looks only at the block.
    #[must_use]
    pub(super) fn into_local(mut self, lists_nonzeros: bool) -> Self {
        let rows = self.problem.clone().unit_rows().filter(|_| self.momentum.is_none() && self.shortcut.is_none());
        if rows.is_some_and(|rows| matches!(rows.matrix(), Matrix::Sparse(a) if Patch::pays(a, self.block_size()))) {
            self.work.patch = Some(Patch::new(self.point.x.len()));
            self.local = Some(Local::new(&mut self.point, lists_nonzeros));
        }
        self
    }

    fn leave_local(&mut self) {
        (self.local, self.work.patch) = (None, None);
        self.work.direction.resize(self.point.x.len(), 0.0);
    }

    /// Takes one step.
    #[inline]
    pub fn step(&mut self) {
        match &mut self.shortcut {
            None => self.bregman_step(),
            Some(kaczmarz) => {
                let residual = kaczmarz.step(
                    &mut self.point,
                    self.relaxation,
                    &mut *self.sampler,
                    &mut self.random,
                    &mut self.work,
                );
                let t = if residual == 0.0 { 0.0 } else { self.relaxation };
                (self.last_stepsize, self.last_move_sq) = (t, t * t * residual * residual);
            }
        }
        self.steps += 1;
    }

    fn bregman_step(&mut self) {
        let (problem, kernel, point) = (&*self.problem, &*self.kernel, &mut self.point);
        let here = Position { problem, kernel, point };
        let block = self.sampler.draw_at(&here, &mut self.random, &mut self.work);
        let cut = self.stepsize.cut(&here, block, &mut self.work);
        let direction = &self.work.direction;
        let mut local = self.local.as_mut().zip(self.work.patch.as_ref());
        let point = match &mut local {
            Some((local, patch)) => local.take(patch, point),
            None => point,
        };
        let dual_norm_sq = kernel.dual_norm_sq(&point.x, direction, cut.direction_sq);
        // A block of satisfied inequalities gives α = 0. That is routine, and no reason to stop.
        let mut t = 0.0;
        if dual_norm_sq > 0.0 {
            let step = Step { index: self.steps, problem, kernel, point, block, direction, dual_norm_sq, cut };
            t = self.relaxation * self.stepsize.choose(&step);
            if t.is_nan() && self.stepsize.failure().is_some() {
                self.has_failed = true;
                return;
            }
        }
        if let Some(momentum) = &mut self.momentum {
            momentum.carry(&mut point.z);
        }
        if t != 0.0 || self.momentum.is_some() {
            kernel.mirror_step(t, direction, point);
        }
        if let Some(bounds) = &self.bounds {
            bounds.project(kernel, point);
        }
        if let Some((local, patch)) = local {
            local.give_back(patch, &mut self.point);
        }
        (self.last_stepsize, self.last_move_sq) = (t, t * t * cut.direction_sq);
    }

    fn confine(&mut self) {
        if let Some(bounds) = &self.bounds {
            bounds.project(&*self.kernel, &mut self.point);
        }
    }

    /// The current dual and primal point.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// k, the number of steps taken.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The last step's block J.
    pub fn last_block(&self) -> &[usize] {
        self.shortcut.as_ref().map_or_else(|| self.sampler.last(), Kaczmarz::last_block)
    }

    /// τ, the number of sets in a block.
    pub fn block_size(&self) -> usize {
        self.sampler.block_size()
    }

    /// The box that x is kept in.
    pub fn bounds(&self) -> Option<&Bounds> {
        self.bounds.as_ref()
    }

    /// The problem being solved.
    pub fn problem(&self) -> &dyn Feasibility {
        &*self.problem
    }

    /// The kernel ψ.
    pub fn kernel(&self) -> &dyn Kernel {
        &*self.kernel
    }
}

impl Solver for Sbbp {
    #[inline]
    fn step(&mut self) {
        self.step();
    }

    fn x(&self) -> &[f64] {
        &self.point.x
    }

    fn last_stepsize(&self) -> f64 {
        self.last_stepsize
    }

    fn sets_per_step(&self) -> Option<usize> {
        Some(self.sampler.sets_per_step())
    }

    fn mean_sets_per_step(&self) -> Option<f64> {
        Some(self.sampler.mean_sets_per_step())
    }

    fn mirror(&self) -> Option<(&dyn Kernel, &Point)> {
        Some((&*self.kernel, &self.point))
    }

    fn last_move_sq(&self) -> f64 {
        self.last_move_sq
    }

    fn longest_move(&self) -> f64 {
        match (&self.shortcut, &self.local) {
            (Some(_), _) => self.last_move_sq.sqrt(),
            (_, Some(local)) => local.moved,
            _ => f64::INFINITY,
        }
    }

    #[inline]
    fn failure(&self) -> Option<&str> {
        if self.has_failed { self.stepsize.failure() } else { None }
    }

    fn extras(&self) -> Frame {
        Frame::default().fact("block", self.block_size())
    }

    fn footprint(&self) -> usize {
        64 * self.point.x.len() + 32 * self.problem.sets() + 8 * self.stepsize.stored()
    }
}
