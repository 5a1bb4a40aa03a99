//! The linearized Bregman iteration (equation 5.7 of Dai, Deng and Zhang). With c = Ax − P_Q(Ax),
//!
//! ```text
//! z ← z − t·Aᵀc        x ← shrink(z, λ)
//! ```
//!
//! This is SBBP on a single set. It needs a closed convex Q. It reaches a point with Ax ∈ Q, but
//! that point is sure to minimise ψ only when Q is a point.

use std::sync::Arc;

use super::Reference;
use crate::random::Random;
use crate::solvers::monitor::Monitor;
use crate::solvers::sbbp::Sbbp;
use crate::solvers::sbbp::sampling::Cyclic;
use crate::solvers::sbbp::stepsize::{Constant, Exact, Msps, Stepsize};
use crate::solvers::{Findings, Method, Progress, Setup};

/// The paper's three stepsizes.
#[derive(Debug, Clone, Copy)]
pub enum Rule {
    /// t = 1/L.
    Constant,
    /// t = ‖c‖²/‖Aᵀc‖².
    Dynamic,
    /// The Bregman projection onto the cut. It is at least 1/L, and is never clamped.
    Exact(Exact),
}

/// A run of the iteration. It stops once ‖Aᵀc‖ has fallen to the tolerance times its first value.
#[derive(Clone)]
pub struct Linearized {
    sbbp: Monitor<Sbbp>,
    reference: Arc<Reference>,
}

impl Linearized {
    /// The method at x = 0.
    pub fn new(reference: Arc<Reference>, rule: Rule) -> Self {
        let problem = reference.problem();
        let stepsize: Box<dyn Stepsize> = match rule {
            Rule::Constant => Box::new(Constant(1.0 / problem.lipschitz())),
            // Polyak's ratio is ½‖c‖²/‖Aᵀc‖².
            Rule::Dynamic => Box::new(Msps { c: 0.5, gamma_b: f64::INFINITY }),
            Rule::Exact(exact) => Box::new(exact),
        };
        let (kernel, only_set) = (Arc::new(problem.kernel()), Box::new(Cyclic::new(1, 1)));
        let solver = Sbbp::new(problem.split().clone(), kernel, stepsize, only_set, Random::new(0));
        // The planted signal is not the limit under noise, so the stop rule must not look at it.
        Self { sbbp: Monitor::new(solver, problem.split().clone(), None, &Setup::default()), reference }
    }
}

impl Method for Linearized {
    fn step(&mut self) {
        self.sbbp.step();
    }

    fn x(&self) -> &[f64] {
        self.sbbp.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        let problem = self.reference.problem();
        match metric {
            "residual" => self.sbbp.measure(metric).map(|distance| distance / problem.scale()),
            "absolute_residual" => self.sbbp.measure("residual"),
            "stepsize" => self.sbbp.measure(metric).map(|t| t * problem.lipschitz()),
            _ if Findings::NAMES.contains(&metric) => self.sbbp.measure(metric),
            _ => self.reference.measure(metric, self.x()),
        }
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        self.sbbp.verdict(tolerance, thorough)
    }

    fn steps_per_pass(&self) -> f64 {
        1.0
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        self.reference.footprint()
    }
}
