//! Box bounds: every step ends with the Bregman projection onto {x : lower ≤ xⱼ ≤ upper}.
//!
//! For a separable kernel that clips x, and a clipped coordinate's dual starts again from the
//! bound. On the simplex, x is first scaled so that it sums to 1 once it is clipped.

use super::{Domain, Kernel, Point, increasing_root};

/// The same lower and upper bound on every coordinate.
#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    lower: f64,
    upper: f64,
    on_simplex: bool,
}

impl Bounds {
    /// The box between two `ends`, which may be infinite, for a kernel with this `domain` in
    /// `dimension` unknowns. A box that misses the domain is moved to touch it.
    pub fn in_domain(ends: [f64; 2], domain: Domain, dimension: usize) -> Self {
        let [lower, upper] =
            [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|end| end.clamp(domain.lower, domain.upper));
        let even = 1.0 / dimension as f64;
        let (lower, upper) = if domain.sums_to_one { (lower.min(even), upper.max(even)) } else { (lower, upper) };
        Self { lower, upper, on_simplex: domain.sums_to_one }
    }

    pub(crate) fn ends(self) -> [f64; 2] {
        [self.lower, self.upper]
    }

    /// Projects `point` onto the box.
    pub fn project(&self, kernel: &dyn Kernel, point: &mut Point) {
        if !point.x.iter().any(|&x| x < self.lower || x > self.upper) {
            return;
        }
        let mut factor = 1.0;
        if self.on_simplex {
            // An entry that has underflowed could not be scaled up to make room under the upper bound.
            point.x.iter_mut().for_each(|x| *x = x.max(1e-30));
            factor = self.normalising_factor(&point.x);
        }
        for (x, z) in point.x.iter_mut().zip(&mut point.z) {
            let clipped = (factor * *x).clamp(self.lower, self.upper);
            if clipped != *x {
                (*x, *z) = (clipped, kernel.dual(clipped));
            }
        }
        point.support.forget();
    }

    /// The c with Σ clip(c·xⱼ) = 1.
    fn normalising_factor(&self, x: &[f64]) -> f64 {
        let spare = 1.0 - self.lower * x.len() as f64;
        let above_lower = |factor: f64| {
            x.iter().fold((0.0, 0.0), |(sum, slope), &x| {
                let clipped = (factor * x).clamp(self.lower, self.upper);
                (sum + (clipped - self.lower), if clipped == factor * x { slope + x } else { slope })
            })
        };
        if spare > 0.0 { increasing_root(spare, 1.0, above_lower).unwrap_or(f64::MAX) } else { 0.0 }
    }

    /// The squared length of the part of `gradient` that a step from `x` can follow without leaving the box.
    pub fn free_norm_sq(&self, x: &[f64], gradient: &[f64]) -> f64 {
        let is_free = |(x, slope): &(&f64, &f64)| if **slope > 0.0 { **x > self.lower } else { **x < self.upper };
        x.iter().zip(gradient).filter(is_free).map(|(_, slope)| slope * slope).sum()
    }
}
