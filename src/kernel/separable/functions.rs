//! The seven θ of Example 2.1 in Hu, Li, Yang and Yu, *Stochastic quasi-subgradient methods with
//! Bregman projection for stochastic quasi-convex feasibility problems*, 2026.

use libm::{exp, log, log1p, pow};

use super::Separable;
use crate::kernel::Domain;

/// A θ by its formulas. Each takes t, or a slope, and the exponent p of the two powers.
#[derive(Clone, Copy)]
pub(crate) struct Theta {
    /// θ(t), in TeX.
    pub tex: &'static str,
    /// θ(x), as one would type it.
    pub formula: &'static str,
    /// One line on how it moves.
    #[cfg_attr(not(feature = "chapters"), allow(dead_code))]
    pub why: &'static str,
    domain: Domain,
    flattest: f64,
    value: fn(f64, f64) -> f64,
    slope: fn(f64, f64) -> f64,
    with_slope: fn(f64, f64) -> f64,
    curvature: fn(f64, f64) -> f64,
}

/// It gives the Euclidean distance.
pub(crate) const HALF_SQUARE: Theta = Theta {
    tex: r"\tfrac12 t^2",
    formula: "x^2/2",
    why: "Equally curved everywhere, so it steps straight at the constraint, and as far in every place.",
    domain: Domain::EVERYWHERE,
    flattest: 0.0,
    value: |t, _| 0.5 * t * t,
    slope: |t, _| t,
    with_slope: |slope, _| slope,
    curvature: |_, _| 1.0,
};

/// It gives the same divergence as the KL kernel, but starts from its minimiser 1/e.
pub(crate) const BOLTZMANN_SHANNON: Theta = Theta {
    tex: r"t\log t",
    formula: "x log(x)",
    why: "Each coordinate moves in proportion to its size, so small ones move slowly.",
    domain: Domain::ORTHANT,
    flattest: f64::INFINITY,
    value: |t, _| t * log(t),
    slope: |t, _| 1.0 + log(t),
    with_slope: |slope, _| exp(slope - 1.0),
    curvature: |t, _| 1.0 / t,
};

/// It gives the Itakura-Saito divergence.
pub(crate) const BURG: Theta = Theta {
    tex: r"-\log t",
    formula: "-log(x)",
    why: "Each coordinate moves in proportion to its square, so small ones hardly move.",
    domain: Domain::ORTHANT,
    flattest: f64::INFINITY,
    value: |t, _| -log(t),
    slope: |t, _| -1.0 / t,
    with_slope: |slope, _| -1.0 / slope,
    curvature: |t, _| 1.0 / (t * t),
};

pub(crate) const FERMI_DIRAC: Theta = Theta {
    tex: r"t\log t + (1-t)\log(1-t)",
    formula: "x log(x) + (1 - x) log(1 - x)",
    why: "Each coordinate moves freely near ½, and slowly near both 0 and 1.",
    domain: Domain::between(0.0, 1.0),
    flattest: 0.5,
    value: |t, _| t * log(t) + (1.0 - t) * log1p(-t),
    slope: |t, _| log(t / (1.0 - t)),
    with_slope: |slope, _| 1.0 / (1.0 + exp(-slope)),
    curvature: |t, _| 1.0 / (t * (1.0 - t)),
};

pub(crate) const HELLINGER: Theta = Theta {
    tex: r"-\sqrt{1-t^2}",
    formula: "-sqrt(1 - x^2)",
    why: "Each coordinate moves freely near 0, and slowly near 1.",
    domain: Domain::between(-1.0, 1.0),
    flattest: 0.0,
    value: |t, _| -(1.0 - t * t).sqrt(),
    slope: |t, _| t / (1.0 - t * t).sqrt(),
    with_slope: |slope, _| slope / (1.0 + slope * slope).sqrt(),
    curvature: |t, _| 1.0 / ((1.0 - t * t) * (1.0 - t * t).sqrt()),
};

pub(crate) const LP: Theta = Theta {
    tex: "-t^p",
    formula: "-x^p",
    why: "It lies between Burg, which it nears as p falls to 0, and Boltzmann-Shannon, as p rises to 1.",
    domain: Domain::ORTHANT,
    flattest: f64::INFINITY,
    value: |t, p| -pow(t, p),
    slope: |t, p| -p * pow(t, p - 1.0),
    with_slope: |slope, p| pow(-slope / p, 1.0 / (p - 1.0)),
    curvature: |t, p| p * (1.0 - p) * pow(t, p - 2.0),
};

pub(crate) const FRACTIONAL_POWER: Theta = Theta {
    tex: r"\frac{pt - t^p}{1-p}",
    formula: "(p x - x^p) / (1 - p)",
    why: "A multiple of the ℓp kernel plus a linear term, so at the same p and v/σ it takes the same steps.",
    value: |t, p| weight(p) * (p * t - pow(t, p)),
    slope: |t, p| weight(p) * (p - p * pow(t, p - 1.0)),
    with_slope: |slope, p| pow((p - slope / weight(p)) / p, 1.0 / (p - 1.0)),
    curvature: |t, p| weight(p) * p * (1.0 - p) * pow(t, p - 2.0),
    ..LP
};

fn weight(p: f64) -> f64 {
    1.0 / (1.0 - p)
}

/// A θ with its exponent.
impl Separable for (&'static Theta, f64) {
    fn value(&self, t: f64) -> f64 {
        (self.0.value)(t, self.1)
    }

    fn slope(&self, t: f64) -> f64 {
        (self.0.slope)(t, self.1)
    }

    fn with_slope(&self, slope: f64) -> f64 {
        (self.0.with_slope)(slope, self.1)
    }

    fn curvature(&self, t: f64) -> f64 {
        (self.0.curvature)(t, self.1)
    }

    fn flattest(&self) -> f64 {
        self.0.flattest
    }

    fn domain(&self) -> Domain {
        self.0.domain
    }
}
