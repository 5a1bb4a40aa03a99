use std::ops::Range;

use crate::chapters::imaging::Selection;
use crate::chapters::imaging::rbirg::bound::Constants;
use crate::linalg::blur::Blur;
use crate::linalg::{Operator, distance_sq, norm_sq};

/// Deblurring as a selection problem: f = ‖Ax − b‖² and g = ‖x‖².
#[derive(Debug, Clone)]
pub struct Deblurring {
    blur: Blur,
    gram: Blur,
    data: Vec<f64>,
    /// Aᵀb.
    back_projection: Vec<f64>,
    width: usize,
    bounded: bool,
}

impl Deblurring {
    /// The problem of undoing `blur` on `data`, a picture `width` pixels wide. X is [0, 1]ⁿ if
    /// `bounded`, and otherwise ℝⁿ.
    pub fn new(blur: Blur, data: Vec<f64>, width: usize, bounded: bool) -> Self {
        let mut back_projection = vec![0.0; data.len()];
        blur.apply_adjoint(&data, &mut back_projection);
        Self { gram: blur.gram(), blur, data, back_projection, width, bounded }
    }

    /// b, the blurred and noisy picture.
    pub fn data(&self) -> &[f64] {
        &self.data
    }

    /// AᵀA.
    pub fn gram(&self) -> &Blur {
        &self.gram
    }

    /// Aᵀb.
    pub fn back_projection(&self) -> &[f64] {
        &self.back_projection
    }

    /// For X = [0, 1]ⁿ, which holds the `truth`.
    pub(super) fn constants(&self, truth: &[f64]) -> Constants {
        // A blur keeps the levels in [0, 1], and lengthens nothing.
        let misfit: f64 = self.data.iter().map(|level| level.max(1.0 - level)).map(|far| far * far).sum();
        let pixels = self.dimension() as f64;
        Constants {
            groups: self.dimension() / self.width,
            inner: self.inner(truth),
            size_sq: pixels,
            outer: pixels,
            inner_slope_sq: 4.0 * misfit,
            outer_slope_sq: 4.0 * pixels,
        }
    }
}

impl Selection for Deblurring {
    fn dimension(&self) -> usize {
        self.data.len()
    }

    fn group(&self) -> usize {
        self.width
    }

    fn bounds(&self) -> [f64; 2] {
        if self.bounded { [0.0, 1.0] } else { [f64::NEG_INFINITY, f64::INFINITY] }
    }

    fn inner(&self, x: &[f64]) -> f64 {
        distance_sq(&self.blur.times(x), &self.data)
    }

    fn outer(&self, x: &[f64]) -> f64 {
        norm_sq(x)
    }

    fn subgradient(&self, block: Range<usize>, x: &[f64], eta: f64, out: &mut [f64]) {
        self.gram.apply_rows(block.start / self.width..block.end / self.width, x, out);
        for ((out, back), x) in out.iter_mut().zip(&self.back_projection[block.clone()]).zip(&x[block]) {
            *out = 2.0 * (*out - back + eta * x);
        }
    }
}
