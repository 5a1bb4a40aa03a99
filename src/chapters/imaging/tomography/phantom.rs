//! Test pictures for tomography, made of ellipses inside the unit disc.

use std::f64::consts::TAU;

use crate::linalg::Dense;
use crate::random::Random;

/// An ellipse adds its level to what lies under it. Its tilt is anticlockwise, in degrees.
type Ellipse = (f64, Centre, SemiAxes, f64);
type Centre = [f64; 2];
type SemiAxes = [f64; 2];

/// Shepp and Logan's head, with the raised contrast that is usual for display.
const HEAD: [Ellipse; 10] = [
    (1.0, [0.0, 0.0], [0.69, 0.92], 0.0),
    (-0.8, [0.0, -0.0184], [0.6624, 0.874], 0.0),
    (-0.2, [0.22, 0.0], [0.11, 0.31], -18.0),
    (-0.2, [-0.22, 0.0], [0.16, 0.41], 18.0),
    (0.1, [0.0, 0.35], [0.21, 0.25], 0.0),
    (0.1, [0.0, 0.1], [0.046, 0.046], 0.0),
    (0.1, [0.0, -0.1], [0.046, 0.046], 0.0),
    (0.1, [-0.08, -0.605], [0.046, 0.023], 0.0),
    (0.1, [0.0, -0.606], [0.023, 0.023], 0.0),
    (0.1, [0.06, -0.605], [0.023, 0.046], 0.0),
];

/// The Shepp-Logan phantom at `side` × `side`.
pub fn shepp_logan(side: usize) -> Dense {
    paint(side, &HEAD)
}

/// `count` small bright discs at random places on black. A greater count keeps the earlier discs.
pub fn spots(side: usize, count: usize, random: &mut Random) -> Dense {
    let spot = |_| {
        let (distance, (sin, cos)) = (0.88 * random.uniform(0.0, 1.0).sqrt(), libm::sincos(random.uniform(0.0, TAU)));
        (random.uniform(0.5, 1.0), [distance * cos, distance * sin], [random.uniform(0.02, 0.045); 2], 0.0)
    };
    paint(side, &(0..count).map(spot).collect::<Vec<_>>())
}

/// Each pixel is the mean of 3 × 3 points, which smooths the edges.
fn paint(side: usize, ellipses: &[Ellipse]) -> Dense {
    const POINTS: usize = 3;
    let fine = side * POINTS;
    let coordinate = |index: usize| (2 * index + 1) as f64 / fine as f64 - 1.0;
    let mut levels = vec![0.0; side * side];
    for &(level, [centre_x, centre_y], [a, b], tilt) in ellipses {
        let (sin, cos) = libm::sincos(tilt.to_radians());
        let near = |centre: f64| (0..fine).filter(move |&index| (coordinate(index) - centre).abs() <= a.max(b));
        for row in near(-centre_y) {
            for col in near(centre_x) {
                let (x, y) = (coordinate(col) - centre_x, -coordinate(row) - centre_y);
                let (along, across) = ((x * cos + y * sin) / a, (y * cos - x * sin) / b);
                if along * along + across * across <= 1.0 {
                    levels[row / POINTS * side + col / POINTS] += level / (POINTS * POINTS) as f64;
                }
            }
        }
    }
    // Levels that cancel must give a true zero, and discs that overlap no more than white.
    Dense::new(side, side, levels.into_iter().map(|level| if level < 1e-9 { 0.0 } else { level.min(1.0) }).collect())
}
