use std::sync::Arc;

use crate::kernel::KernelKind;
use crate::kernel::separable::Separable;
pub use crate::kernel::separable::SeparableKernel as Boxed;

pub struct SeparableEntry {
    pub name: &'static str,
    pub label: &'static str,
    pub tex: &'static str,
    pub why: &'static str,
    pub build: fn(f64) -> Arc<dyn Separable>,
}

macro_rules! entries {
    ($($kind:ident $name:literal $label:literal),*) => {&[$(
        SeparableEntry {
            name: $name,
            label: $label,
            tex: KernelKind::$kind.entry().theta.unwrap().tex,
            why: KernelKind::$kind.entry().theta.unwrap().why,
            build: |exponent| Arc::new((KernelKind::$kind.entry().theta.unwrap(), exponent)),
        }
    ),*]};
}

pub const SEPARABLES: &[SeparableEntry] = entries!(
    Energy "energy" "Energy",
    BoltzmannShannon "boltzmann_shannon" "Boltzmann-Shannon",
    Burg "burg" "Burg",
    FermiDirac "fermi_dirac" "Fermi-Dirac",
    Hellinger "hellinger" "Hellinger",
    Lp "lp" "ℓp",
    FractionalPower "fractional_power" "Fractional power"
);

impl SeparableEntry {
    pub fn named(name: &str) -> Option<&'static Self> {
        SEPARABLES.iter().find(|entry| entry.name == name)
    }
}

#[doc(hidden)]
impl Boxed {
    pub fn ball(&self, centre: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
        crate::chapters::quasi::trail::ball(self, centre, radius)
    }
}
