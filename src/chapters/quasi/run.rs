//! A run of the method: its metrics, its stop rule and, in the plane, its trail.

use super::QuasiSubgradient;
use super::schedule::Schedule;
use super::trail::Trail;
use crate::solvers::{Frame, Method, Progress, frame};

/// A [`QuasiSubgradient`] run that reports the chapter's metrics. It stops once no
/// constraint's set is further away than the tolerance. The box keeps it from diverging.
#[derive(Clone)]
pub struct QuasiRun {
    solver: QuasiSubgradient,
    /// With none, the solver keeps its own stepsize.
    schedule: Option<Schedule>,
    /// The v/σ that the schedule gave last.
    relaxation: Option<f64>,
    trail: Option<Trail>,
    drawn: u64,
    violated: u64,
    /// Kept until x moves, since it may cost a search along a curve.
    error: Option<f64>,
}

frame! {
    /// The iterate with its worst violation, and the constraints drawn and violated so far.
    QuasiFrame { x; error: f64, drawn: u64, violated: u64 }
}

impl QuasiRun {
    /// The run of a solver that has taken no step.
    pub fn new(solver: QuasiSubgradient) -> Self {
        let trail = solver.x().try_into().ok().map(Trail::new);
        Self { solver, schedule: None, relaxation: None, trail, drawn: 0, violated: 0, error: None }
    }

    pub(super) fn with_schedule(self, schedule: Schedule) -> Self {
        Self { schedule: Some(schedule), ..self }
    }

    fn error(&mut self) -> f64 {
        *self.error.get_or_insert_with(|| self.solver.problem().violation(self.solver.x()))
    }

    fn bregman(&self) -> f64 {
        self.solver.kernel().distance(self.solver.problem().planted(), self.solver.x())
    }
}

impl Method for QuasiRun {
    fn step(&mut self) {
        self.relaxation = self.schedule.as_mut().map(Schedule::advance);
        match self.relaxation {
            Some(relaxation) => self.solver.step_with(relaxation),
            None => self.solver.step(),
        }
        let violated = self.solver.last_batch().iter().filter(|draw| draw.value > 0.0).count();
        self.drawn += self.solver.batch_size() as u64;
        self.violated += violated as u64;
        if violated > 0 {
            self.error = None;
        }
        if let Some(trail) = &mut self.trail {
            trail.record(&self.solver);
        }
    }

    fn x(&self) -> &[f64] {
        self.solver.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        match metric {
            "error" => Some(self.error()),
            "bregman" => Some(self.bregman()),
            "violated" => (self.drawn > 0).then(|| self.violated as f64 / self.drawn as f64),
            "relaxation" => self.relaxation,
            _ => None,
        }
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        if thorough && tolerance > 0.0 && self.error() <= tolerance { Progress::Converged } else { Progress::Continue }
    }

    /// A continuum cannot be passed over, so there n constraints, the fewest that can fix a point, stand for a pass.
    fn steps_per_pass(&self) -> f64 {
        self.solver.problem().count().unwrap_or(self.x().len()) as f64 / self.solver.batch_size() as f64
    }

    fn frame(&mut self) -> Frame {
        let (error, bregman) = (self.error(), self.bregman());
        let frame = Frame::from(QuasiFrame { x: self.x().into(), error, drawn: self.drawn, violated: self.violated });
        self.trail.iter().fold(frame, |frame, trail| frame.and(trail.frame(&self.solver, bregman)))
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        (8 * self.x().len() + 48) * (self.solver.batch_size() + 3) + self.trail.as_ref().map_or(0, |_| Trail::BYTES)
    }
}
