//! Random drawings, and slow answers about them that share no geometry with the crate.

use bregman_lab::linalg::Vector;
use proptest::prelude::*;
use serde_json::{Value, json};

/// Up to `most` sets. Their numbers are coarse, so that parallel edges, tangents and flat boxes turn up.
pub fn drawings(most: usize) -> impl Strategy<Value = Vec<Value>> {
    let set = (0..6, -8..12, -8..12, 0..24, 0..14, 0..14).prop_map(|(shape, x, y, angle, first, second)| {
        let (x, y, angle) = (f64::from(x) / 4.0, f64::from(y) / 4.0, 15 * angle);
        let (first, second) = (f64::from(first), f64::from(second));
        match shape {
            0 => json!({ "shape": "line", "x": x, "y": y, "angle": angle }),
            1 | 2 => json!({ "shape": "halfplane", "x": x, "y": y, "angle": angle }),
            3 | 4 => json!({ "shape": "disc", "x": x, "y": y, "radius": first / 4.0 }),
            _ => {
                json!({ "shape": "box", "x": x, "y": y, "width": first / 2.0, "height": second / 2.0, "angle": angle })
            }
        }
    });
    prop::collection::vec(set, 1..=most)
}

fn field(set: &Value, name: &str) -> f64 {
    set[name].as_f64().unwrap_or(0.0)
}

pub fn distance(set: &Value, Vector(x, y): Vector) -> f64 {
    let (sin, cos) = field(set, "angle").to_radians().sin_cos();
    let (x, y) = (x - field(set, "x"), y - field(set, "y"));
    let (u, v) = (cos * x + sin * y, cos * y - sin * x);
    match set["shape"].as_str().unwrap() {
        "line" => v.abs(),
        "halfplane" => (-v).max(0.0),
        "disc" => (x.hypot(y) - field(set, "radius")).max(0.0),
        _ => (u.abs() - field(set, "width") / 2.0).max(0.0).hypot((v.abs() - field(set, "height") / 2.0).max(0.0)),
    }
}

pub fn objective(sets: &[Value], x: Vector) -> f64 {
    sets.iter().map(|set| 0.5 * distance(set, x).powi(2)).sum::<f64>() / sets.len() as f64
}

/// The least value of a convex function on `-100..100`, by golden-section search.
fn least(cost: impl Fn(f64) -> f64) -> f64 {
    let share = (5f64.sqrt() - 1.0) / 2.0;
    let (mut outer, mut other) = (-100.0, 100.0);
    let mut inner = outer + share * (other - outer);
    let mut lowest = cost(inner);
    for _ in 0..55 {
        let probe = other + share * (outer - other);
        let value = cost(probe);
        if value < lowest {
            (other, inner, lowest) = (inner, probe, value);
        } else {
            (outer, other) = (other, probe);
        }
    }
    lowest
}

pub fn least_objective(sets: &[Value]) -> f64 {
    least(|x| least(|y| objective(sets, Vector(x, y))))
}

/// Points along a set's boundary, at most 0.01 apart; for a line, within 15 of its place.
pub fn boundary(set: &Value) -> Vec<Vector> {
    const COUNT: i32 = 1500;
    let (sin, cos) = field(set, "angle").to_radians().sin_cos();
    let (half_width, half_height) = (field(set, "width") / 2.0, field(set, "height") / 2.0);
    let own = |share: f64| match set["shape"].as_str().unwrap() {
        "disc" => {
            let (sin, cos) = (share * std::f64::consts::PI).sin_cos();
            vec![(field(set, "radius") * cos, field(set, "radius") * sin)]
        }
        "box" => [-1.0, 1.0]
            .iter()
            .flat_map(|side| [(share * half_width, side * half_height), (side * half_width, share * half_height)])
            .collect(),
        _ => vec![(15.0 * share, 0.0)],
    };
    let placed = |(u, v)| Vector(field(set, "x") + cos * u - sin * v, field(set, "y") + sin * u + cos * v);
    (-COUNT..=COUNT).flat_map(|index| own(f64::from(index) / f64::from(COUNT))).map(placed).collect()
}

/// D(y, x) from its definition, for λ = 1 and the smallest subgradient at x.
pub fn bregman(kernel: &str, y: Vector, x: Vector) -> f64 {
    let term = |y: f64, x: f64| match kernel {
        "energy" => 0.5 * (y - x).powi(2),
        "sparse" => 0.5 * (y - x).powi(2) + y.abs() - if x == 0.0 { 0.0 } else { x.signum() * y },
        _ if y < 0.0 => f64::INFINITY,
        _ if y == 0.0 => x,
        _ => y * (y / x).ln() - y + x,
    };
    if kernel == "simplex" && (y.0 + y.1 - 1.0).abs() > 1e-9 { f64::INFINITY } else { term(y.0, x.0) + term(y.1, x.1) }
}
