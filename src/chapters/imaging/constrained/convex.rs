//! Convex functions of two variables: minimising them to full precision, and tracing their level sets.

use std::f64::consts::TAU;

/// A point in the plane.
pub(super) type Pair = [f64; 2];

/// The point within `radius` of the origin that the cuts close in on, by the ellipsoid method.
/// `cut` gives a direction in which the solution does not lie, such as a subgradient.
pub(super) fn locate(radius: f64, cut: impl Fn(Pair) -> Pair) -> Pair {
    // The area shrinks by 23% in each step.
    const STEPS: usize = 400;
    let (long, short) = (2.0 / 3f64.sqrt(), 2.0 / 3.0);
    // The ellipse is the unit disc's image under `map`, which rounding cannot make indefinite.
    let (mut centre, mut map) = ([0.0; 2], [[radius, 0.0], [0.0, radius]]);
    for _ in 0..STEPS {
        let normal = cut(centre);
        let pulled = [0, 1].map(|col| map[0][col] * normal[0] + map[1][col] * normal[1]);
        let length = libm::hypot(pulled[0], pulled[1]);
        // Once the ellipse is thinner than rounding, further cuts would only let the centre drift.
        if length <= 1e-15 * libm::hypot(normal[0], normal[1]) {
            break;
        }
        let unit = pulled.map(|part| part / length);
        for (centre, row) in centre.iter_mut().zip(&mut map) {
            let reach = row[0] * unit[0] + row[1] * unit[1];
            *centre -= reach / 3.0;
            *row = [0, 1].map(|col| long * row[col] + (short - long) * reach * unit[col]);
        }
    }
    centre
}

/// The boundary of a convex set around `centre`, as x₁, x₂ of each point in turn, cut off at `reach`.
pub(super) fn outline(centre: Pair, reach: f64, contains: impl Fn(Pair) -> bool) -> Vec<f64> {
    const POINTS: usize = 360;
    let edge = |index: usize| {
        let (sin, cos) = libm::sincos(TAU * index as f64 / POINTS as f64);
        let at = |distance: f64| [centre[0] + distance * cos, centre[1] + distance * sin];
        let (mut inside, mut outside) = (0.0, reach);
        for _ in 0..24 {
            let middle = 0.5 * (inside + outside);
            if contains(at(middle)) { inside = middle } else { outside = middle }
        }
        at(inside)
    };
    (0..POINTS).flat_map(edge).collect()
}
