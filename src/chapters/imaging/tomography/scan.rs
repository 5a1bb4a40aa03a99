//! Parallel-beam tomography in the line model.

use crate::linalg::Sparse;

/// A scan of a square picture: at each angle, one ray for each pixel of its width, a pixel apart.
///
/// The rays cover the disc that fits in the picture. So none misses it or only clips a corner,
/// where scaling its row to unit length would magnify the noise without bound.
#[derive(Debug, Clone, Copy)]
pub struct Scan {
    /// The picture's side, in pixels.
    pub side: usize,
    /// The number of directions.
    pub angles: usize,
    /// The directions are k · `arc` / `angles` degrees anticlockwise from the vertical, for k = 0, 1, ….
    pub arc: f64,
}

impl Scan {
    /// The number of rays.
    pub fn rays(&self) -> usize {
        self.side * self.angles
    }

    /// A bound on the matrix's entries. The diagonal directions have the most, about 1.29 for each pixel.
    pub fn entries(&self) -> u64 {
        self.rays() as u64 * (13 * self.side as u64 / 10 + 2)
    }

    /// The length of each ray inside each pixel, with the rays listed angle by angle.
    pub fn matrix(&self) -> Sparse {
        let mut matrix = Sparse::with_capacity(self.side * self.side, self.entries() as usize);
        let mut row = Vec::new();
        for angle in 0..self.angles {
            let normal = libm::sincos((self.arc * angle as f64 / self.angles as f64).to_radians());
            for ray in 0..self.side {
                self.trace(normal, ray as f64 + 0.5 - 0.5 * self.side as f64, &mut row);
                matrix.push_row(row.drain(..));
            }
        }
        matrix
    }

    /// Lists the pixels that the line x cos θ + y sin θ = `offset` crosses, with its length in each.
    ///
    /// It walks along the axis that the line is closer to. In each lane of pixels across that axis the
    /// line has the same length, and shares it between at most two pixels.
    fn trace(&self, (sin, cos): (f64, f64), offset: f64, out: &mut Vec<(usize, f64)>) {
        const NEGLIGIBLE: f64 = 1e-9;
        let (side, half) = (self.side, 0.5 * self.side as f64);
        // With rows counted downwards, the line is cos·(col − half) − sin·(row − half) = offset.
        let (major, minor, strides) =
            if cos.abs() >= sin.abs() { (cos, -sin, [side, 1]) } else { (-sin, cos, [1, side]) };
        let (length, drift) = (1.0 / major.abs(), (minor / major).abs());
        for lane in 0..side {
            let low = half + (offset - minor * (lane as f64 + 0.5 - half)) / major - 0.5 * drift;
            let first = low.floor();
            let share = if low + drift <= first + 1.0 { 1.0 } else { (first + 1.0 - low) / drift };
            for (pixel, share) in [(first, share), (first + 1.0, 1.0 - share)] {
                if share > NEGLIGIBLE && (0.0..side as f64).contains(&pixel) {
                    out.push((lane * strides[0] + pixel as usize * strides[1], share * length));
                }
            }
        }
    }
}
