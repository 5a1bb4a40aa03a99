//! Lets the Simplex kernel, whose points sum to 1, form a picture of any total brightness.

use crate::linalg::scale;
use crate::solvers::monitor::Monitored;
use crate::solvers::{Frame, Method, Progress, Setup};

/// Brings the levels in `setup` into the units of the problem divided by `mass`.
pub(super) fn divide(setup: &mut Setup, mass: f64) {
    setup.bounds = setup.bounds.map(|ends| ends.map(|end| end / mass));
    setup.discrepancy = setup.discrepancy.map(|(level, safety)| (level.map(|level| level / mass), safety));
}

/// A run on the problem divided by `mass`, reported in the picture's own units.
#[derive(Clone)]
pub(super) struct Rescaled {
    method: Box<dyn Monitored>,
    mass: f64,
    x: Vec<f64>,
}

impl Rescaled {
    pub fn new(method: Box<dyn Monitored>, mass: f64) -> Self {
        Self { x: method.x().iter().map(|share| mass * share).collect(), method, mass }
    }
}

impl Method for Rescaled {
    fn step(&mut self) {
        self.method.step();
        self.x.copy_from_slice(self.method.x());
        scale(self.mass, &mut self.x);
    }

    fn x(&self) -> &[f64] {
        &self.x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        let factor = match metric {
            "residual" | "gradient" | "bregman" => self.mass,
            "objective" => self.mass * self.mass,
            _ => 1.0,
        };
        Some(factor * self.method.measure(metric)?)
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        self.method.verdict(tolerance, thorough)
    }

    fn failure(&self) -> Option<&str> {
        self.method.failure()
    }

    fn steps_per_pass(&self) -> f64 {
        self.method.steps_per_pass()
    }

    fn frame(&mut self) -> Frame {
        let mut frame = self.method.frame();
        frame.arrays.iter_mut().filter(|(name, _)| *name == "x").for_each(|(_, x)| scale(self.mass, x));
        frame
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        self.method.footprint() + 8 * self.x.len()
    }
}
