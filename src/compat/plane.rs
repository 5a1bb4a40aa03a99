//! The drawing and its problem as they were when every set was one of four shapes.

use std::sync::Arc;

use crate::chapters::geometry::{PlaneInstance, PlaneSet, PlaneSets, Region};
use crate::lab::{Instance, Scenario};
use crate::linalg::{Support, Vector};
use crate::problem::{Cut, Feasibility, Preimage, Projections, Workspace};
use crate::random::Random;
use crate::set::Shape;
use crate::settings::{Settings, Table};
use crate::solvers::sbbp::{Sbbp, SbbpSettings};
use crate::solvers::{Frame, Method};
use crate::{Error, Result};

#[derive(Debug, Clone)]
pub struct Plane {
    pub shapes: Vec<Shape>,
}

impl Plane {
    fn inner(&self) -> PlaneSets {
        PlaneSets { sets: self.shapes.iter().map(|&shape| shape.into()).collect() }
    }

    pub fn excess(&self, set: usize, x: Vector) -> Vector {
        self.inner().excess(set, x)
    }

    pub fn objective(&self, x: Vector) -> f64 {
        self.inner().objective(x)
    }

    pub fn feasible(&self) -> Region {
        self.inner().feasible()
    }

    pub fn solutions(&self) -> Region {
        self.inner().solutions()
    }
}

impl Feasibility for Plane {
    fn dimension(&self) -> usize {
        2
    }
    fn sets(&self) -> usize {
        self.inner().sets()
    }
    fn max_lipschitz(&self) -> f64 {
        self.inner().max_lipschitz()
    }
    fn mean_lipschitz(&self) -> f64 {
        self.inner().mean_lipschitz()
    }
    fn cut(&self, block: &[usize], x: &[f64], support: Option<&Support>, work: &mut Workspace) -> Cut {
        self.inner().cut(block, x, support, work)
    }
    fn as_preimage(self: Arc<Self>) -> Option<Preimage> {
        Arc::new(self.inner()).as_preimage()
    }
    fn as_projections(self: Arc<Self>) -> Option<Arc<dyn Projections>> {
        Some(Arc::new(self.inner()))
    }
}

impl Projections for Plane {
    fn project(&self, set: usize, x: &mut [f64]) {
        self.inner().project(set, x);
    }
}

pub struct Drawing {
    pub plane: Arc<Plane>,
    pub start: Vector,
    pub consistent: bool,
    pub solutions: Region,
}

impl PlaneInstance {
    pub(crate) fn sbbp(&self, method: &Settings, random: Random) -> Sbbp {
        let sbbp = SbbpSettings::read(method);
        self.launch(&sbbp, random).solver(&sbbp).expect("SBBP runs on any problem").0
    }
}

impl Drawing {
    pub fn new(problem: &Settings) -> Result<Self> {
        let PlaneInstance { plane, start, consistent, solutions } = PlaneInstance::new(problem)?;
        let shapes = plane.sets.iter().map(PlaneSet::shape).collect::<Option<_>>();
        let shapes = shapes
            .ok_or_else(|| Error::at("sets", "must be half-planes, lines, discs and boxes here; a Sketch takes any"))?;
        Ok(Self { plane: Arc::new(Plane { shapes }), start, consistent, solutions })
    }

    fn inner(&self) -> PlaneInstance {
        let Self { plane, start, consistent, solutions } = self;
        PlaneInstance {
            plane: Arc::new(plane.inner()),
            start: *start,
            consistent: *consistent,
            solutions: solutions.clone(),
        }
    }

    pub fn solver(&self, method: &Settings, random: Random) -> Sbbp {
        self.inner().sbbp(method, random)
    }

    pub fn selected(&self, method: &Settings) -> Option<Vector> {
        self.inner().selected(method)
    }

    pub fn nearest_solution(&self, x: Vector) -> Vector {
        self.inner().nearest_solution(x)
    }
}

impl Instance for Drawing {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        Arc::new(self.inner()).start(method, random)
    }

    fn scene(&self, scenario: &Scenario) -> Frame {
        self.inner().scene(scenario)
    }
}
