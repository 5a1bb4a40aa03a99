//! A step that costs only its rows' nonzeros: the part of the point that they touch is moved as a point of its own.
//!
//! It needs a kernel that treats each coordinate by itself, and a direction that is zero elsewhere.

use crate::kernel::Point;
use crate::linalg::{Patch, Support, distance_sq};

#[derive(Clone)]
pub(super) struct Local {
    part: Point,
    before: Vec<f64>,
    /// The nonzero entries of the whole x, if the kernel lists them.
    nonzeros: Option<usize>,
    /// How far the last step moved x.
    pub moved: f64,
}

fn nonzeros(x: &[f64]) -> usize {
    x.iter().filter(|&&entry| entry != 0.0).count()
}

impl Local {
    pub fn new(whole: &mut Point, lists_nonzeros: bool) -> Self {
        whole.support.forget();
        let part = Point { z: Vec::new(), x: Vec::new(), support: Support::new(0) };
        Self { part, before: Vec::new(), nonzeros: lists_nonzeros.then(|| nonzeros(&whole.x)), moved: 0.0 }
    }

    /// The `patch` of `whole`.
    pub fn take(&mut self, patch: &Patch, whole: &Point) -> &mut Point {
        patch.gather(&whole.z, &mut self.part.z);
        patch.gather(&whole.x, &mut self.part.x);
        self.before.clone_from(&self.part.x);
        if let Some(count) = self.nonzeros {
            self.part.support.describe_part(&self.part.x, count, whole.x.len());
        }
        &mut self.part
    }

    /// Puts it back.
    pub fn give_back(&mut self, patch: &Patch, whole: &mut Point) {
        self.nonzeros = self.nonzeros.map(|count| count + nonzeros(&self.part.x) - nonzeros(&self.before));
        self.moved = distance_sq(&self.before, &self.part.x).sqrt();
        patch.scatter(&self.part.z, &mut whole.z);
        patch.scatter(&self.part.x, &mut whole.x);
    }
}
