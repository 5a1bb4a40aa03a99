//! The kernels that a scenario can name. To add one, write its `ENTRY` or its θ, and list that here.

use std::sync::Arc;

use super::separable::{self, SeparableKernel, Theta};
use super::{Domain, Kernel, energy, entropy, simplex, sparse};
use crate::settings::{Choices, Param};

crate::choices! {
    /// A kernel, by name.
    pub enum KernelKind: Entry {
        Sparse("sparse", "ℓ1+ℓ2",
            "λ‖x‖₁ + ½‖x‖². Entries stay at zero until they are pushed past λ, which favours sparse points.") = sparse::ENTRY,
        Entropy("entropy", "KL", "The entropy. Steps multiply the entries, so they stay positive.") = entropy::ENTRY,
        Energy("energy", "Energy", "½‖x‖², the Euclidean geometry: steps go straight at the sets.") = energy::ENTRY,
        Simplex("simplex", "Simplex", "The entropy, with entries that also sum to 1.") = simplex::ENTRY,
        BoltzmannShannon("boltzmann_shannon", "Boltzmann-Shannon",
            "Σ x log x, for x > 0. It moves as KL does, from another start.") = Entry::sum_of(&separable::BOLTZMANN_SHANNON),
        Burg("burg", "Burg", "−Σ log x, for x > 0. Small entries hardly move.") = Entry::sum_of(&separable::BURG),
        FermiDirac("fermi_dirac", "Fermi-Dirac",
            "For entries between 0 and 1, which slow down near both ends.") = Entry::sum_of(&separable::FERMI_DIRAC),
        Hellinger("hellinger", "Hellinger",
            "For entries between −1 and 1, which slow down near both ends.") = Entry::sum_of(&separable::HELLINGER),
        Lp("lp", "ℓp", "−Σ xᵖ, for x > 0. It lies between Burg and Boltzmann-Shannon.") = Entry::sum_of(&separable::LP),
        FractionalPower("fractional_power", "Fractional power",
            "The ℓp kernel, scaled and tilted.") = Entry::sum_of(&separable::FRACTIONAL_POWER),
        Formula("formula", "Custom", "Type θ(x), for the kernel Σ θ(xⱼ). It opens on the present kernel's formula.") = TYPED,
    }
}

/// How a kernel is shown and built.
pub(crate) struct Entry {
    /// The mirror map x = ∇ψ*(z), in TeX.
    pub mirror_tex: &'static str,
    /// N(α), in TeX.
    pub norm_tex: &'static str,
    /// Its θ(x), as one would type it.
    pub formula: &'static str,
    /// Builds it from λ. Without this, it is built from `theta`.
    pub build: Option<Build>,
    /// Its form as Σ θ(xⱼ) for a smooth θ, if it is offered in that form.
    pub theta: Option<&'static Theta>,
}

type Build = fn(lambda: f64) -> Arc<dyn Kernel>;

/// A [`ChosenKernel`](super::ChosenKernel) builds it. By its name alone it has the default formula, which is Energy's.
const TYPED: Entry = Entry { build: energy::ENTRY.build, theta: None, ..Entry::sum_of(&separable::HALF_SQUARE) };

impl Entry {
    const fn sum_of(theta: &'static Theta) -> Self {
        let norm_tex = r"\sum_j \alpha_{k,j}^2/\theta''(x_{k,j})";
        Self {
            mirror_tex: r"(\theta')^{-1}(z_{k+1})",
            norm_tex,
            formula: theta.formula,
            build: None,
            theta: Some(theta),
        }
    }
}

impl KernelKind {
    /// The kernel. `lambda` is the weight in ℓ1+ℓ2, and `exponent` the p in (0, 1) of the two powers.
    pub(crate) fn build(self, lambda: f64, exponent: f64) -> Arc<dyn Kernel> {
        match self.entry() {
            Entry { build: Some(build), .. } => build(lambda),
            Entry { theta: Some(theta), .. } => Arc::new(SeparableKernel::on_domain(Arc::new((*theta, exponent)))),
            _ => unreachable!("an entry has a way to be built"),
        }
    }

    pub(crate) fn domain(self) -> Domain {
        self.build(1.0, 0.5).domain()
    }

    /// The row for the exponent of the two powers.
    pub(crate) fn exponent_param(name: &'static str) -> Param {
        Param::real(name, "Exponent p", [0.01, 0.99], 0.5)
            .help("The power in the kernel.")
            .when("kernel", [Self::Lp, Self::FractionalPower].map(Self::name))
    }
}
