//! Kernels ψ: the geometry in which a method projects.
//!
//! A method keeps a dual point z and the primal point x = ∇ψ*(z). Implement [`Kernel`] for a kernel
//! of your own, or only [`Separable`](separable::Separable) if it is a sum Σ θ(xⱼ).

mod bounds;
mod chosen;
mod domain;
mod energy;
mod entropy;
mod kinds;
mod root;
pub mod separable;
mod simplex;
mod sparse;
pub(crate) mod typed;

pub use bounds::Bounds;
pub(crate) use chosen::{ChosenKernel, chosen_kernel};
pub use domain::Domain;
pub use energy::Energy;
pub use entropy::Entropy;
pub use kinds::KernelKind;
pub use root::increasing_root;
pub(crate) use root::root_within;
pub use simplex::Simplex;
pub use sparse::ElasticNet;

#[doc(hidden)]
#[cfg(not(without_compat))]
pub use crate::compat::kernel::*;
use crate::linalg::{Support, dot, max_abs};

/// A dual point with its primal image.
#[derive(Debug, Clone)]
pub struct Point {
    /// The dual point.
    pub z: Vec<f64>,
    /// ∇ψ*(z).
    pub x: Vec<f64>,
    /// The nonzero entries of x, if the kernel lists them. Whoever changes x must update or forget it.
    pub support: Support,
}

impl Point {
    /// The point whose dual is `z`.
    pub fn from_dual(kernel: &dyn Kernel, z: Vec<f64>) -> Self {
        let still = vec![0.0; z.len()];
        let mut point = Self { x: still.clone(), support: Support::new(z.len()), z };
        kernel.mirror_step(0.0, &still, &mut point);
        point
    }

    /// The point at `x`, which must be in the kernel's domain, with the smallest dual that maps to it.
    pub fn from_primal(kernel: &dyn Kernel, x: &[f64]) -> Self {
        Self::from_dual(kernel, x.iter().map(|&value| kernel.dual(value)).collect())
    }

    /// The minimiser of ψ, or where a method starts instead: 1/n for the entropies.
    pub fn start(kernel: &dyn Kernel, dimension: usize) -> Self {
        Self::from_dual(kernel, vec![kernel.start(dimension); dimension])
    }
}

/// The half-space {y : ⟨α, x − y⟩ ≥ gap} that a step projects x onto.
#[derive(Debug, Clone, Copy)]
pub struct Halfspace<'a> {
    /// α.
    pub normal: &'a [f64],
    /// N(α), from [`Kernel::dual_norm_sq`]; positive.
    pub dual_norm_sq: f64,
    /// g: how far outside x lies, measured along α.
    pub gap: f64,
}

/// A convex function ψ with a cheap mirror map.
pub trait Kernel: Send + Sync {
    /// ψ(x).
    fn value(&self, x: &[f64]) -> f64;

    /// One coordinate of the smallest subgradient of ψ.
    fn dual(&self, x: f64) -> f64;

    /// z ← z − t·direction, then x ← ∇ψ*(z).
    fn mirror_step(&self, t: f64, direction: &[f64], point: &mut Point);

    /// The t > 0 at which [`Kernel::mirror_step`] lands on the boundary of `cut`; a bounded step
    /// if the cut misses the kernel's domain.
    fn exact_step(&self, point: &Point, cut: Halfspace) -> f64;

    /// Each coordinate of the first dual point.
    fn start(&self, _dimension: usize) -> f64 {
        0.0
    }

    /// The points that it can represent. Unless it says, that is ℝⁿ or the orthant, by whether ψ(−1) is finite.
    fn domain(&self) -> Domain {
        if self.value(&[-1.0]).is_finite() { Domain::EVERYWHERE } else { Domain::ORTHANT }
    }

    /// Whether its modulus μ is 1 everywhere. Unless it says, that is so if its domain is ℝⁿ.
    fn has_unit_modulus(&self) -> bool {
        !self.domain().is_restricted()
    }

    /// For a kernel with no fixed modulus μ, the local 1/μ at `x`. The default is the entropy's.
    fn inverse_modulus(&self, x: &[f64]) -> f64 {
        max_abs(x)
    }

    /// N(α): ‖α‖²/μ for a μ-strongly convex kernel, or its local form at `x`. `norm_sq` is ‖α‖².
    fn dual_norm_sq(&self, _x: &[f64], _direction: &[f64], norm_sq: f64) -> f64 {
        norm_sq
    }

    /// Shortens `t` to where [`Kernel::dual_norm_sq`] still describes the kernel.
    fn trusted(&self, t: f64, _direction: &[f64]) -> f64 {
        t
    }

    /// [`Kernel::trusted`], for a kernel whose limit depends on the point.
    fn trusted_at(&self, _point: &Point, t: f64, direction: &[f64]) -> f64 {
        self.trusted(t, direction)
    }

    /// The Bregman distance ψ(y) − ψ(x) − ⟨z, y − x⟩ from `point` to `y`; infinite outside the domain.
    fn distance(&self, point: &Point, y: &[f64]) -> f64 {
        self.value(y) - self.value(&point.x) - dot(&point.z, y) + dot(&point.z, &point.x)
    }
}
