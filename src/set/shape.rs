use super::ConvexSet;
use crate::linalg::Vector;

/// A set in the plane. Each has a point `at` that places it, and `along` is a unit vector.
#[derive(Debug, Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub enum Shape {
    /// The line through `at`, with everything to the left of it when facing `along`.
    HalfPlane { at: Vector, along: Vector },
    /// The line through `at`.
    Line { at: Vector, along: Vector },
    /// The disc about `at`.
    Disc { at: Vector, radius: f64 },
    /// The rectangle about `at` that reaches `half.0` each way `along`, and `half.1` across.
    Box { at: Vector, along: Vector, half: Vector },
}

impl Shape {
    /// x − P(x), for the nearest point P(x) of the set. It is exactly zero inside.
    pub fn excess(&self, x: Vector) -> Vector {
        match *self {
            Self::HalfPlane { at, along } => along.left() * along.left().dot(x - at).min(0.0),
            Self::Line { at, along } => along.left() * along.left().dot(x - at),
            Self::Disc { at, radius } => (x - at).unit() * ((x - at).norm() - radius).max(0.0),
            Self::Box { at, along, half } => {
                let beyond = |axis: Vector, reach: f64| {
                    let offset = axis.dot(x - at);
                    axis * (offset - offset.max(-reach).min(reach))
                };
                beyond(along, half.0) + beyond(along.left(), half.1)
            }
        }
    }

    /// The direction of a line, or of a half-plane's edge.
    pub fn direction(&self) -> Option<Vector> {
        match *self {
            Self::HalfPlane { along, .. } | Self::Line { along, .. } => Some(along),
            _ => None,
        }
    }

    /// The same set, moved by `shift`.
    pub(crate) fn shifted(mut self, shift: Vector) -> Self {
        let (Self::HalfPlane { at, .. } | Self::Line { at, .. } | Self::Disc { at, .. } | Self::Box { at, .. }) =
            &mut self;
        *at = *at + shift;
        self
    }
}

impl ConvexSet for Shape {
    fn keep_excess(&self, x: &mut [f64]) {
        x.copy_from_slice(&self.excess(Vector::from(&*x)).array());
    }
}
