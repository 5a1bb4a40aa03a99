use std::sync::Arc;

use crate::kernel::{Bounds, Domain, Kernel, KernelKind};
use crate::settings::{Choices, Field, Settings};

pub struct KernelEntry {
    pub name: &'static str,
    pub label: &'static str,
    pub mirror_tex: &'static str,
    pub norm_tex: &'static str,
    pub reach: Reach,
    pub build: fn(&Settings) -> Arc<dyn Kernel>,
}

macro_rules! entry {
    ($kind:ident, $name:literal, $label:literal, $reach:ident) => {
        KernelEntry {
            name: $name,
            label: $label,
            mirror_tex: KernelKind::$kind.entry().mirror_tex,
            norm_tex: KernelKind::$kind.entry().norm_tex,
            reach: Reach::$reach,
            build: |method| KernelKind::$kind.build(f64::read(method, "lambda"), f64::read(method, "p")),
        }
    };
}

pub const KERNELS: &[KernelEntry] = &[
    entry!(Sparse, "sparse", "ℓ1+ℓ2", Everywhere),
    entry!(Entropy, "entropy", "KL", Orthant),
    entry!(Energy, "energy", "Energy", Everywhere),
    entry!(Simplex, "simplex", "Simplex", Simplex),
];

/// SBBP's later kernels, which a scenario given to an old program may name. `Reach` is the least that holds each domain.
const LATER: &[KernelEntry] = &[
    entry!(BoltzmannShannon, "boltzmann_shannon", "Boltzmann-Shannon", Orthant),
    entry!(Burg, "burg", "Burg", Orthant),
    entry!(FermiDirac, "fermi_dirac", "Fermi-Dirac", Orthant),
    entry!(Hellinger, "hellinger", "Hellinger", Everywhere),
    entry!(Lp, "lp", "ℓp", Orthant),
    entry!(FractionalPower, "fractional_power", "Fractional power", Orthant),
];

impl KernelEntry {
    pub fn of(method: &Settings) -> &'static Self {
        let name = KernelKind::named(method.get("kernel")).unwrap_or(KernelKind::Energy).name();
        KERNELS.iter().chain(LATER).find(|entry| entry.name == name).expect("every kernel is listed")
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Everywhere,
    Orthant,
    Simplex,
}

#[doc(hidden)]
impl Bounds {
    pub fn new(ends: [f64; 2], reach: Reach, dimension: usize) -> Self {
        Self::in_domain(ends, [Domain::EVERYWHERE, Domain::ORTHANT, Domain::SIMPLEX][reach as usize], dimension)
    }
}
