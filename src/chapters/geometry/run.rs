//! A method on a drawing, measured against solutions that are known exactly.

use std::sync::Arc;

use super::PlaneInstance;
use crate::linalg::{Vector, distance_sq};
use crate::random::Random;
use crate::settings::Settings;
use crate::solvers::monitor::Monitored;
use crate::solvers::{Frame, Method, Progress, Truth, frame};

/// A run that stops within the tolerance of any solution, while its error is the distance to the
/// one that the kernel selects. An error that stays behind shows that the two differ.
#[derive(Clone)]
pub(super) struct PlaneRun {
    drawing: Arc<PlaneInstance>,
    pub run: Box<dyn Monitored>,
    pub selected: Option<Vector>,
    target: Vector,
    /// The length of the last move.
    moved: Option<f64>,
}

frame! {
    /// The iterate, and its dual point.
    PlaneFrame { x, z }
}

impl PlaneRun {
    pub fn new(drawing: Arc<PlaneInstance>, method: &Settings, random: Random) -> Self {
        let selected = drawing.selected(method);
        let nearest = || drawing.nearest_solution(drawing.run(method, random.clone(), None).x().into());
        let target = selected.unwrap_or_else(nearest);
        Self {
            run: drawing.run(method, random, Some(Truth::new(&target.array()))),
            drawing,
            selected,
            target,
            moved: None,
        }
    }

    /// The iterate, and its dual point. A Euclidean method's are the same.
    pub fn points(&self) -> [&[f64]; 2] {
        [self.x(), self.run.solver().mirror().map_or(self.x(), |(_, point)| &point.z)]
    }

    /// x, or the points that it is read off.
    pub fn iterated(&self) -> &[f64] {
        self.run.solver().governing().unwrap_or(self.x())
    }

    fn distance(&self) -> f64 {
        self.distance_to(self.drawing.nearest_solution(self.run.output().into()))
    }

    /// A step often lands exactly, and its last bit of rounding would stretch the plot by ten decades.
    fn distance_to(&self, point: Vector) -> f64 {
        let distance = (point - self.run.output().into()).norm();
        if distance < 1e-14 * (1.0 + point.norm()) { 0.0 } else { distance }
    }
}

impl Method for PlaneRun {
    fn step(&mut self) {
        let before = self.iterated().to_vec();
        self.run.step();
        self.moved = Some((2.0 * distance_sq(&before, self.iterated()) / before.len() as f64).sqrt());
    }

    fn x(&self) -> &[f64] {
        self.run.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        match metric {
            "error" => Some(self.distance_to(self.target)),
            "distance" => Some(self.distance()),
            "move" => self.moved,
            _ => self.run.measure(metric),
        }
    }

    fn verdict(&mut self, tolerance: f64, _thorough: bool) -> Progress {
        match self.run.verdict(0.0, true) {
            Progress::Continue
                if tolerance > 0.0 && self.distance() <= tolerance && self.run.solver().is_settled(tolerance) =>
            {
                Progress::Converged
            }
            verdict => verdict,
        }
    }

    fn failure(&self) -> Option<&str> {
        self.run.failure()
    }

    fn steps_per_pass(&self) -> f64 {
        self.run.steps_per_pass()
    }

    fn frame(&mut self) -> Frame {
        let [x, z] = self.points().map(Vec::from);
        PlaneFrame { x, z }.into()
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }
}
