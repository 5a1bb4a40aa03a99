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

    fn suits(self, domain: Domain) -> bool {
        domain.includes(match self {
            Self::Sparse => Domain::EVERYWHERE,
            Self::Nonnegative => Domain::ORTHANT,
            Self::Positive => Domain::between(0.5, 1.5),
            Self::Simplex => Domain::SIMPLEX,
            Self::Unit => Domain::between(0.25, 0.75),
        })
    }

    /// Says so when `method`'s kernel cannot represent it.
    pub(super) fn remark(self, method: &Settings) -> Option<String> {
        let kernel = Some(setup_of(method)).filter(|setup| !self.suits(setup.domain()))?.kernel.label();
        Some(format!("The planted signal is outside the {kernel} kernel's domain, so the error cannot vanish."))
    }

    /// After a change at `path`, a new signal changes the kernels that cannot represent it, and a new
    /// kernel changes the signal.
    pub fn reconcile(self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        let unsuited = |method: &Settings| !self.suits(setup_of(method).domain());
        let setups = Vec::from_iter(scenario.methods.iter().map(setup_of));
        let conflicts = setups.iter().filter(|setup| !self.suits(setup.domain()));
        let Some(narrowest) = conflicts.reduce(|a, b| if a.domain().includes(b.domain()) { b } else { a }) else {
            return Vec::new();
        };
        let (narrowest, name) = (narrowest.kernel, narrowest.kernel.label());
        let is_about_kernel = [".kernel", ".kernel_formula", ".domain"].iter().any(|ending| path.ends_with(ending));
        let note = if path == "problem.signal" {
            let fallback = if self.suits(Domain::ORTHANT) { KernelKind::Entropy } else { KernelKind::Sparse };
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
        } else if is_about_kernel || ["methods", "problem", "problem.kind"].contains(&path) {
            let suits_all = |signal: &Self| setups.iter().all(|setup| signal.suits(setup.domain()));
            // A typed kernel's domain may hold no signal at all, and the run's ending then says so.
            let Some(signal) = [Self::Positive, Self::Unit, Self::Simplex].into_iter().find(suits_all) else {
                return Vec::new();
            };
            scenario.problem.set("signal", signal.name());
            match signal {
                _ if narrowest == KernelKind::Formula => {
                    format!(
                        "The signal was outside the typed kernel's domain, so it is now “{}” for all curves.",
                        signal.label()
                    )
                }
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
