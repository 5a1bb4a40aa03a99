use std::sync::Arc;

use super::problem::Continuum;
use crate::kernel::separable::SeparableKernel;
use crate::linalg::axpy;
use crate::random::Random;

/// How the steps are made up.
#[derive(Debug, Clone, Copy)]
pub struct Steps {
    /// v/σ.
    pub relaxation: f64,
    /// M, the constraints drawn in each step.
    pub batch: usize,
    /// Whether the violated constraints share all the weight. Otherwise each has 1/M.
    pub violated_only: bool,
}

/// One constraint of a batch.
#[derive(Debug, Clone)]
pub struct Draw {
    /// ω.
    pub index: Vec<f64>,
    /// f_ω at the point that the step started from.
    pub value: f64,
}

/// The method's state.
#[derive(Clone)]
pub struct QuasiSubgradient {
    problem: Arc<dyn Continuum>,
    kernel: SeparableKernel,
    steps: Steps,
    /// σ.
    modulus: f64,
    has_own_constants: bool,
    random: Random,
    x: Vec<f64>,
    normal: Vec<f64>,
    direction: Vec<f64>,
    batch: Vec<Draw>,
}

impl QuasiSubgradient {
    /// The method at `start`, which must be in the kernel's box.
    pub fn new(
        problem: Arc<dyn Continuum>,
        kernel: SeparableKernel,
        steps: Steps,
        start: Vec<f64>,
        random: Random,
    ) -> Self {
        let (modulus, zeros) = (kernel.modulus(), vec![0.0; start.len()]);
        Self {
            problem,
            kernel,
            steps,
            modulus,
            has_own_constants: false,
            random,
            x: start,
            normal: zeros.clone(),
            direction: zeros,
            batch: Vec::new(),
        }
    }

    /// Uses each constraint's own β and L, as the paper does, in place of those that hold for all.
    #[must_use]
    pub fn with_own_constants(self) -> Self {
        Self { has_own_constants: true, ..self }
    }

    /// Takes one step.
    pub fn step(&mut self) {
        self.step_with(self.steps.relaxation);
    }

    /// Takes one step, with this v/σ in place of the usual one.
    pub fn step_with(&mut self, relaxation: f64) {
        self.batch.clear();
        self.direction.fill(0.0);
        let (shared, mut violated) = (self.problem.holder(), 0);
        for _ in 0..self.steps.batch {
            let index = self.problem.draw(&mut self.random);
            let value = self.problem.value(&index, &self.x, &mut self.normal);
            if value > 0.0 {
                let holder = if self.has_own_constants { self.problem.holder_of(&index) } else { shared };
                axpy(holder.safe_distance(value), &self.normal, &mut self.direction);
                violated += 1;
            }
            self.batch.push(Draw { index, value });
        }
        if violated > 0 {
            let sharers = if self.steps.violated_only { violated } else { self.steps.batch };
            self.kernel.project(relaxation * self.modulus / sharers as f64, &self.direction, &mut self.x);
        }
    }

    /// The iterate.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// The constraints of the last step.
    pub fn last_batch(&self) -> &[Draw] {
        &self.batch
    }

    /// M.
    pub fn batch_size(&self) -> usize {
        self.steps.batch
    }

    /// The problem being solved.
    pub fn problem(&self) -> &dyn Continuum {
        &*self.problem
    }

    /// The kernel, on its box.
    pub fn kernel(&self) -> &SeparableKernel {
        &self.kernel
    }
}
