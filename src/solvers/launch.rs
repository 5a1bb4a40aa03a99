//! Starting an [`Algorithm`], also when its type is known only once a scenario has been read.

use std::sync::Arc;

#[cfg(feature = "chapters")]
use super::Stage;
use super::monitor::{Monitor, Monitored};
use super::{Algorithm, Form, Load, Need, Outline, Setup, Start, Truth};
use crate::problem::Feasibility;
use crate::random::Random;
use crate::{Error, Result};

/// A run to be started, for any algorithm.
pub(crate) struct Launch {
    pub problem: Arc<dyn Feasibility>,
    pub setup: Setup,
    pub point: Option<Vec<f64>>,
    pub random: Random,
}

impl Launch {
    /// The solver, and the problem as it has it.
    pub fn solver<A: Algorithm>(self, algorithm: &A) -> Result<(A::Solver, Arc<dyn Feasibility>)> {
        let problem = self.setup.scaling.apply(self.problem);
        let needed = A::Needs::of(problem.clone()).ok_or_else(unmet::<A>)?;
        algorithm.validate(Form::of(&problem))?;
        let start = Start { point: self.point, bounds: self.setup.bounds_in(problem.dimension()), random: self.random };
        Ok((algorithm.start(needed, start), problem))
    }
}

fn unmet<A: Algorithm>() -> Error {
    Error::at("kind", format!("\"{}\" needs {}, which this problem does not offer", A::NAME.name, A::Needs::WHAT))
}

/// Any [`Algorithm`].
pub(crate) trait AnyAlgorithm {
    /// A run on `problem` with its own setup, from its usual start.
    fn launch(&self, problem: Arc<dyn Feasibility>, random: Random) -> Launch;

    fn lab_setup(&self) -> Setup;

    /// Refuses a problem that does not offer what it needs.
    fn check(&self, problem: &Outline) -> Result<()>;

    fn load(&self, problem: &Outline) -> Load;

    fn run(&self, launch: Launch, truth: Option<Truth>) -> Result<Box<dyn Monitored>>;

    /// The stages of the step from x_k.
    #[cfg(feature = "chapters")]
    fn stages_at(&self, launch: Launch, k: usize) -> Result<Vec<Stage>>;
}

impl<A: Algorithm> AnyAlgorithm for A {
    fn launch(&self, problem: Arc<dyn Feasibility>, random: Random) -> Launch {
        Launch { problem, setup: self.setup(), point: None, random }
    }

    fn lab_setup(&self) -> Setup {
        self.setup()
    }

    fn check(&self, problem: &Outline) -> Result<()> {
        if A::Needs::FORMS.contains(&problem.form) { self.validate(problem.form) } else { Err(unmet::<A>()) }
    }

    fn load(&self, problem: &Outline) -> Load {
        Load { entries: problem.entries + self.storage(problem), step: self.step_cost(problem) }
    }

    fn run(&self, launch: Launch, truth: Option<Truth>) -> Result<Box<dyn Monitored>> {
        let setup = launch.setup;
        let (solver, problem) = launch.solver(self)?;
        Ok(Box::new(Monitor::new(solver, problem, truth, &setup)))
    }

    #[cfg(feature = "chapters")]
    fn stages_at(&self, launch: Launch, k: usize) -> Result<Vec<Stage>> {
        use super::Solver;
        let mut solver = launch.solver(self)?.0;
        (0..k).for_each(|_| solver.step());
        let before = solver.clone();
        solver.step();
        Ok(self.stages(&before, &solver))
    }
}
