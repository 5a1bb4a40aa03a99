//! The setting `sets`: the drawn shapes as a scenario spells them.

use serde_json::Value;

use super::Region;
use crate::Result;
use crate::linalg::Vector;
use crate::set::Shape;
use crate::settings::{Data, Param, Settings, Table};

/// The most sets in a drawing.
pub const MAX_SETS: usize = 16;

/// The range of a coordinate.
pub(super) const RANGE: [f64; 2] = [-1e3, 1e3];

crate::choices! {
    enum ShapeKind { HalfPlane("halfplane", "Half-plane"), Line("line", "Line"), Disc("disc", "Disc"), Box("box", "Box") }
}

crate::settings! {
    /// The fields of all shapes together.
    struct DrawnSet {
        shape: ShapeKind = Param::one_of("", ShapeKind::HalfPlane);
        x: f64 = Param::real("", RANGE, 0.0);
        y: f64 = Param::real("", RANGE, 0.0);
        radius: f64 = Param::real("", [0.0, RANGE[1]], 1.0).when("shape", ["disc"]);
        width: f64 = Param::real("", [0.0, RANGE[1]], 2.0).when("shape", ["box"]);
        height: f64 = Param::real("", [0.0, RANGE[1]], 2.0).when("shape", ["box"]);
        angle: f64 = Param::real("", [-360.0, 360.0], 0.0).when("shape", ["halfplane", "line", "box"]);
    }
}

/// One set's fields, checked and with their defaults. Those of another shape are refused.
fn resolve(given: &Value) -> Result<Settings> {
    let mut table = DrawnSet::params(());
    if given.is_object() {
        let shape = table[0].accept(given["shape"].clone())?;
        table.retain(|param| param.when.iter().all(|(_, shapes)| shapes.contains(&shape)));
    }
    Settings::resolve(&table, given.clone(), &Settings::default())
}

/// Each set's fields.
pub(super) fn read(sets: &Data) -> Result<Vec<Settings>> {
    let list = sets.as_array().filter(|list| list.len() <= MAX_SETS);
    let list = list.ok_or_else(|| sets.refuse(&format!("a list of up to {MAX_SETS} sets")))?;
    let resolved = |(index, set)| resolve(set).map_err(|error| error.within(&format!("sets[{index}]")));
    list.iter().enumerate().map(resolved).collect()
}

/// The shapes in the list.
pub(super) fn shapes(sets: &Data) -> Result<Vec<Shape>> {
    let shape = |set: DrawnSet| {
        let (at, along) = (Vector(set.x, set.y), Vector::at_degrees(set.angle));
        match set.shape {
            ShapeKind::HalfPlane => Shape::HalfPlane { at, along },
            ShapeKind::Line => Shape::Line { at, along },
            ShapeKind::Disc => Shape::Disc { at, radius: set.radius },
            ShapeKind::Box => Shape::Box { at, along, half: Vector(set.width, set.height) * 0.5 },
        }
    };
    Ok(read(sets)?.iter().map(DrawnSet::read).map(shape).collect())
}

/// Whether the sets have a common point. Defaults ask before the list is checked, and get yes for a bad one.
pub(super) fn meet(sets: &Data) -> bool {
    !shapes(sets).is_ok_and(|shapes| Region::inside(&shapes).is_empty())
}
