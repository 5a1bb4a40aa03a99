//! The planted signal's settings, and keeping it within every kernel's domain.

use serde_json::json;

use crate::kernel::{Domain, KernelKind};
use crate::lab::Scenario;
use crate::lab::algorithms::setup_of;
use crate::linalg::{MAX_SIDE, scale};
use crate::problem::generate::Signal;
use crate::random::Random;
use crate::settings::{Choices, Param, Settings};

crate::choices! {
    pub(crate) enum SignalKind {
        Sparse("sparse", "Sparse", "A few Gaussian entries, and zeros elsewhere."),
        Nonnegative("nonnegative", "Sparse, ≥ 0", "A few positive entries, and zeros elsewhere."),
        Positive("positive", "Positive", "Every entry between 0.5 and 1.5."),
        Simplex("simplex", "Simplex", "Positive entries that sum to 1."),
        Unit("unit", "In (0, 1)", "Every entry between 0.25 and 0.75."),
    }
}

impl SignalKind {
    pub fn param(name: &'static str) -> Param {
        Param::one_of(name, "Signal", Self::Sparse).help(
            "The planted x̂: sparse Gaussian, its absolute value, uniform in [0.5, 1.5], that scaled to sum to 1, or \
             uniform in [0.25, 0.75].",
        )
    }

    /// The row for the number of nonzeros.
    pub fn sparsity_param(name: &'static str, default: u64) -> Param {
        Param::count(name, "Nonzeros s", [0, MAX_SIDE as u64], default)
            .slider(0.0, 200.0)
            .help("The signal's nonzero entries; more than it has entries means all.")
            .when("signal", ["sparse", "nonnegative"])
    }

    pub fn generator(self, nonzeros: usize) -> Signal {
        match self {
            Self::Sparse => Signal::Sparse(nonzeros),
            Self::Nonnegative => Signal::Nonnegative(nonzeros),
            Self::Positive | Self::Unit => Signal::Positive,
            Self::Simplex => Signal::Simplex,
        }
    }

    /// Draws it from a stream of its own, so that changing the signal leaves the rest of the instance as it was.
    pub fn draw(self, nonzeros: usize, length: usize, random: &mut Random) -> Vec<f64> {
        let mut signal = self.generator(nonzeros).draw(length, &mut random.fork());
        scale(if self == Self::Unit { 0.5 } else { 1.0 }, &mut signal);
        signal
    }

    fn suits(self, kernel: KernelKind) -> bool {
        kernel.domain().includes(match self {
            Self::Sparse => Domain::EVERYWHERE,
            Self::Nonnegative | Self::Positive => Domain::ORTHANT,
            Self::Simplex => Domain::SIMPLEX,
            Self::Unit => Domain::between(0.0, 1.0),
        })
    }

    /// Says so when `method`'s kernel cannot represent it.
    pub(super) fn remark(self, method: &Settings) -> Option<String> {
        let kernel = Some(setup_of(method).kernel).filter(|&kernel| !self.suits(kernel))?.label();
        Some(format!("The planted signal is outside the {kernel} kernel's domain, so the error cannot vanish."))
    }

    /// After a change at `path`, a new signal changes the kernels that cannot represent it, and a new
    /// kernel changes the signal.
    pub fn reconcile(self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        let unsuited = |method: &Settings| !self.suits(setup_of(method).kernel);
        let kernels: Vec<KernelKind> = scenario.methods.iter().map(|method| setup_of(method).kernel).collect();
        let conflicts = kernels.iter().filter(|&&kernel| !self.suits(kernel));
        let Some(&narrowest) = conflicts.reduce(|a, b| if a.domain().includes(b.domain()) { b } else { a }) else {
            return Vec::new();
        };
        let name = narrowest.label();
        let note = if path == "problem.signal" {
            let fallback = if self.suits(KernelKind::Entropy) { KernelKind::Entropy } else { KernelKind::Sparse };
            scenario.set_methods(unsuited, "kernel", &json!(fallback.name()));
            match (narrowest, fallback) {
                (KernelKind::Simplex, KernelKind::Entropy) => {
                    "This signal does not sum to 1, so the Simplex curves now use KL.".into()
                }
                (KernelKind::Simplex | KernelKind::Entropy, _) => {
                    "KL cannot represent negative entries, so its curves now use ℓ1+ℓ2.".into()
                }
                _ => format!(
                    "This signal is outside the {name} kernel's domain, so its curves now use {}.",
                    fallback.label()
                ),
            }
        } else if path.ends_with(".kernel") || ["methods", "problem", "problem.kind"].contains(&path) {
            let suits_all = |signal: &Self| kernels.iter().all(|&kernel| signal.suits(kernel));
            let signal = [Self::Positive, Self::Unit].into_iter().find(suits_all).unwrap_or(Self::Simplex);
            scenario.problem.set("signal", signal.name());
            match signal {
                Self::Positive => {
                    format!("{name} cannot represent negative entries, so the signal is now positive for all curves.")
                }
                Self::Unit => {
                    format!("{name} cannot represent entries above 1, so the signal now lies in (0, 1) for all curves.")
                }
                _ => "The Simplex kernel needs entries that sum to 1, so the signal is now such a one for all curves."
                    .into(),
            }
        } else {
            return Vec::new();
        };
        vec![note]
    }
}
