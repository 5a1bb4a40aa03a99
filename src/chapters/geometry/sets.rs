//! The setting `sets`: the drawn shapes as a scenario spells them.

use serde_json::{Value, json};

use super::curve::Curve;
use super::set::Kind;
use super::{PlaneSet, PlaneSets};
use crate::formula::{Memo, Role, constants_param};
use crate::linalg::Vector;
use crate::set::Shape;
use crate::settings::{Data, Param, Settings, Table};
use crate::{Error, Result};

/// The most sets in a drawing.
pub const MAX_SETS: usize = 16;

/// The range of a coordinate.
pub(super) const RANGE: [f64; 2] = [-1e3, 1e3];

/// The most typed sets in a drawing, and the most points in a polygon or a finite set.
const MAX_TYPED: usize = 4;
pub(super) const MAX_POINTS: usize = 12;

crate::choices! {
    enum ShapeKind {
        HalfPlane("halfplane", "Half-plane"),
        Line("line", "Line"),
        Disc("disc", "Disc"),
        Box("box", "Box"),
        Polygon("polygon", "Polygon"),
        Circle("circle", "Circle"),
        Points("points", "Points"),
        Formula("formula", "Formula"),
    }
}

fn is_points(given: &Value) -> bool {
    let is_coordinate = |value: &Value| value.as_f64().is_some_and(|value| (RANGE[0]..=RANGE[1]).contains(&value));
    let is_point =
        |point: &Value| point.as_array().is_some_and(|pair| pair.len() == 2 && pair.iter().all(is_coordinate));
    given.as_array().is_some_and(|points| (1..=MAX_POINTS).contains(&points.len()) && points.iter().all(is_point))
}

crate::settings! {
    /// The fields of all shapes together.
    struct DrawnSet {
        shape: ShapeKind = Param::one_of("", ShapeKind::HalfPlane);
        x: f64 = Param::real("", RANGE, 0.0);
        y: f64 = Param::real("", RANGE, 0.0);
        radius: f64 = Param::real("", [0.0, RANGE[1]], 1.0).when("shape", ["disc", "circle"]);
        width: f64 = Param::real("", [0.0, RANGE[1]], 2.0).when("shape", ["box"]);
        height: f64 = Param::real("", [0.0, RANGE[1]], 2.0).when("shape", ["box"]);
        angle: f64 = Param::real("", [-360.0, 360.0], 0.0).when("shape", ["halfplane", "line", "box"]);
        points: Data = Param::data("", "a list of 1 to 12 points [x, y], each within ±1000", json!([[-1, -0.6], [1, -0.6], [0, 1.1]]))
            .shaped(is_points).when("shape", ["polygon", "points"]);
        formula: String = Param::formula("", Role::Set, "x^2 + 4y^2 <= 1").when("shape", ["formula"]);
        constants: Vec<(String, f64)> = constants_param().when("shape", ["formula"]);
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

impl DrawnSet {
    fn build(&self) -> Result<PlaneSet> {
        let (at, along, radius) = (Vector(self.x, self.y), Vector::at_degrees(self.angle), self.radius);
        let point =
            |pair: &Value| at + Vector(pair[0].as_f64().unwrap_or_default(), pair[1].as_f64().unwrap_or_default());
        let points = self.points.as_array().into_iter().flatten().map(point);
        Ok(match self.shape {
            ShapeKind::HalfPlane => Shape::HalfPlane { at, along }.into(),
            ShapeKind::Line => Shape::Line { at, along }.into(),
            ShapeKind::Disc => Shape::Disc { at, radius }.into(),
            ShapeKind::Box => Shape::Box { at, along, half: Vector(self.width, self.height) * 0.5 }.into(),
            ShapeKind::Polygon => PlaneSet::hull(points.collect()),
            ShapeKind::Circle => PlaneSet(Kind::Circle { at, radius }),
            ShapeKind::Points => PlaneSet(Kind::Points(points.collect())),
            ShapeKind::Formula => {
                let curve = Curve::of(&self.formula, &self.constants)
                    .map_err(|mistake| mistake.in_field("formula", &self.formula))?;
                PlaneSet(Kind::Typed { at, curve })
            }
        })
    }
}

/// The sets in the list.
pub(super) fn build(sets: &Data) -> Result<PlaneSets> {
    let drawn = Vec::from_iter(read(sets)?.iter().map(DrawnSet::read));
    if drawn.iter().filter(|set| set.shape == ShapeKind::Formula).count() > MAX_TYPED {
        return Err(Error::at("sets", format!("may hold {MAX_TYPED} typed sets at most")));
    }
    let built = |(index, set): (usize, &DrawnSet)| set.build().map_err(|error| error.within(&format!("sets[{index}]")));
    Ok(PlaneSets { sets: drawn.iter().enumerate().map(built).collect::<Result<_>>()? })
}

/// Whether the sets have a common point. Defaults ask before the list is checked, and get yes for a bad one.
pub(super) fn meet(sets: &Data) -> bool {
    static KNOWN: Memo<bool> = Memo::new();
    // Each curve's defaults ask, and so does each of its descriptions.
    let known = KNOWN.get(sets.to_string(), || Ok(!build(sets).is_ok_and(|sets| sets.feasible().is_empty())));
    known.is_ok_and(|meet| *meet)
}
