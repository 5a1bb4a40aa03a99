use std::ops::{Add, Mul, Neg, Sub};

/// A point or a direction in the plane.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Vector(pub f64, pub f64);

impl Vector {
    /// The origin.
    pub const ZERO: Self = Self(0.0, 0.0);

    /// The unit vector at `degrees` anticlockwise from the first axis. Right angles are exact, so
    /// that lines which are meant to be parallel are parallel.
    pub fn at_degrees(degrees: f64) -> Self {
        let quarters = libm::floor(degrees / 90.0);
        let within = Self::at_radians((degrees - 90.0 * quarters).to_radians());
        (0..quarters as i64 & 3).fold(within, |turned, _| turned.left())
    }

    pub(crate) fn at_radians(angle: f64) -> Self {
        Self(libm::cos(angle), libm::sin(angle))
    }

    /// Turned a quarter anticlockwise.
    #[must_use]
    pub fn left(self) -> Self {
        Self(-self.1, self.0)
    }

    /// The inner product.
    pub fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    /// The squared length.
    pub fn norm_sq(self) -> f64 {
        self.dot(self)
    }

    /// The length.
    pub fn norm(self) -> f64 {
        self.norm_sq().sqrt()
    }

    /// The same direction with length 1; the first axis for a zero vector.
    #[must_use]
    pub fn unit(self) -> Self {
        let length = self.norm();
        if length > 0.0 { Self(self.0 / length, self.1 / length) } else { Self(1.0, 0.0) }
    }

    /// The two coordinates.
    pub fn array(self) -> [f64; 2] {
        [self.0, self.1]
    }
}

impl From<&[f64]> for Vector {
    fn from(x: &[f64]) -> Self {
        Self(x[0], x[1])
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Neg for Vector {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}
