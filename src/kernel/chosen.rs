//! The kernel that a method's settings choose: one by name, or a typed one.

use std::sync::Arc;

use serde_json::Value;

use super::typed::{Survey, TypedKernel};
use super::{Domain, Kernel, KernelKind};
use crate::formula::{Constants, Mistake, constants_param};
use crate::settings::{Choices, Param, Role};
use crate::{IS_FIRST_MODULE, Result};

#[derive(Clone, Copy)]
pub(crate) struct ChosenKernel<'a> {
    pub kind: KernelKind,
    pub exponent: f64,
    pub formula: &'a str,
    /// The ends of a typed kernel's domain, if they are given.
    pub ends: Option<[f64; 2]>,
    pub constants: &'a Constants,
}

/// The [`ChosenKernel`] of some settings that have its five rows.
macro_rules! chosen_kernel {
    ($settings:expr) => {
        $crate::kernel::ChosenKernel {
            kind: $settings.kernel,
            exponent: $settings.exponent,
            formula: &$settings.kernel_formula,
            ends: $settings.domain,
            constants: &$settings.constants,
        }
    };
}
pub(crate) use chosen_kernel;

fn is_interval(given: &Value) -> bool {
    let end =
        |end: &Value, far: f64| if end.is_null() { Some(far) } else { end.as_f64().filter(|end| end.abs() <= 1e12) };
    match given.as_array().map(Vec::as_slice) {
        Some([lower, upper]) => end(lower, -1e13).zip(end(upper, 1e13)).is_some_and(|(lower, upper)| lower < upper),
        _ => given.is_null(),
    }
}

impl ChosenKernel<'_> {
    pub fn formula_param(name: &'static str) -> Param {
        Param::formula(name, "θ(x)", Role::Kernel, KernelKind::Formula.entry().formula)
            .help("A convex function of one entry x. The typed kernel is its sum over the entries.")
            .when("kernel", ["formula"])
    }

    pub fn domain_param(name: &'static str) -> Param {
        Param::data(name, "Domain", "null, or [lower, upper] with lower < upper, where null is no end", Value::Null)
            .shaped(is_interval)
            .help("The interval that a typed kernel keeps each entry in. It is narrowed to where θ is defined.")
            .when("kernel", ["formula"])
    }

    pub fn constants_param(name: &'static str) -> Param {
        constants_param(name).when("kernel", ["formula"])
    }

    /// What is known of θ, if it is typed.
    pub fn survey(self) -> Option<Result<Arc<Survey>, Mistake>> {
        (self.kind == KernelKind::Formula && !IS_FIRST_MODULE)
            .then(|| Survey::of(self.formula, self.ends, self.constants))
    }

    /// A formula with a mistake counts as the default one, until [`ChosenKernel::check`] refuses it.
    fn typed(self) -> Option<Arc<Survey>> {
        self.survey()?.ok()
    }

    pub fn check(self) -> Result<()> {
        self.survey().transpose().map(drop).map_err(|mistake| mistake.in_field("kernel_formula", self.formula))
    }

    /// `lambda` is the weight in ℓ1+ℓ2.
    pub fn build(self, lambda: f64) -> Arc<dyn Kernel> {
        match self.typed() {
            Some(survey) => Arc::new(TypedKernel::new(survey)),
            None => self.kind.build(lambda, self.exponent),
        }
    }

    pub fn domain(self) -> Domain {
        self.typed().map_or_else(|| self.kind.domain(), |survey| survey.domain)
    }

    /// Whether it has no fixed modulus, so that steps use its norm at x.
    pub fn is_local(self) -> bool {
        self.kind == KernelKind::Formula || self.domain().is_restricted()
    }

    /// Its name within a curve's label.
    pub fn label(self) -> &'static str {
        if self.kind == KernelKind::Formula { "custom kernel" } else { self.kind.label() }
    }

    /// θ in TeX, where the mirror map's formula mentions it.
    pub fn theta_tex(self) -> Vec<String> {
        let entry = self.kind.entry();
        let named = entry.theta.filter(|_| entry.build.is_none()).map(|theta| format!(r"\theta(t) = {}", theta.tex));
        self.typed().map_or(Vec::from_iter(named), |survey| survey.tex.clone())
    }

    /// Where a typed θ is not strictly convex.
    pub fn caveats(self) -> Vec<String> {
        self.typed().map(|survey| survey.remarks()).unwrap_or_default()
    }

    /// The operations that a typed kernel adds to one mirror step in `dimension` unknowns.
    pub fn cost(self, dimension: usize) -> f64 {
        self.typed().map_or(0.0, |survey| survey.cost(dimension))
    }
}
