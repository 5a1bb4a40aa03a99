use super::{Ball, ConvexSet};
use crate::linalg::{axpy, dot};

/// A half-space or a Euclidean ball, in any dimension.
#[derive(Debug, Clone, PartialEq)]
pub enum Simple {
    /// ⟨normal, x⟩ ≤ offset, for a unit normal.
    Halfspace(Vec<f64>, f64),
    /// The ball with this centre and radius.
    Ball(Vec<f64>, f64),
}

impl ConvexSet for Simple {
    fn keep_excess(&self, x: &mut [f64]) {
        match self {
            Self::Halfspace(normal, offset) => {
                let distance = (dot(normal, x) - offset).max(0.0);
                x.iter_mut().zip(normal).for_each(|(x, normal)| *x = distance * normal);
            }
            Self::Ball(centre, radius) => {
                axpy(-1.0, centre, x);
                Ball::L2(*radius).keep_excess(x);
            }
        }
    }
}
