//! The bound behind Theorem 2's rate (the paper's Lemma 6). For any z in X, with sums over t ≤ k,
//!
//! ```text
//! E f(x̄ₖ) ≤ f(z) + [2M_g Σ γₜʳηₜ + 2M²(γ₀ʳ⁻¹ + γₖʳ⁻¹)/p_min + (C_f² + η₀²C_g²) Σ γₜʳ⁺¹] / Σ γₜʳ
//! ```
//!
//! The first term falls most slowly, like 1/k^(0.5−δ). The paper prints p_max in place of 1/p_min,
//! through an inequality that its Corollary 1 has reversed, and the bound is then false.

use serde::{Deserialize, Serialize};

use super::Schedule;
use super::settings::RbirgSettings;
use crate::lab::{Results, Scenario, is_hidden};
use crate::settings::{Choices, Settings};
use crate::solvers::Frame;

/// The metric that it bounds.
const METRIC: &str = "inner";
const FACT: &str = "rbirg_bound";
const POINTS: u32 = 160;

/// What the bound needs to know of a problem. All but the first two hold throughout X.
#[derive(Serialize, Deserialize)]
pub(in crate::chapters::imaging) struct Constants {
    /// The most blocks that x can be cut into.
    pub groups: usize,
    /// f(z), for a z in X that fits well.
    pub inner: f64,
    /// M² ≥ ‖x‖².
    pub size_sq: f64,
    /// M_g ≥ g(x) ≥ 0.
    pub outer: f64,
    /// C_f², at least the squared length of f's subgradients.
    pub inner_slope_sq: f64,
    /// C_g², likewise for g.
    pub outer_slope_sq: f64,
}

impl Constants {
    /// For constraints that can be met, with g = ½‖x − `target`‖² + `weight`·‖x‖₁ and X = [−`reach`, `reach`]ⁿ.
    pub fn of_constraints(target: &[f64], weight: f64, reach: f64, inner_slope_sq: f64) -> Self {
        let farthest = || target.iter().map(|part| reach + part.abs());
        Self {
            groups: target.len(),
            inner: 0.0,
            size_sq: target.len() as f64 * reach * reach,
            outer: farthest().map(|far| 0.5 * far * far + weight * reach).sum(),
            inner_slope_sq,
            outer_slope_sq: farthest().map(|far| (far + weight) * (far + weight)).sum(),
        }
    }

    /// The bound after `step` steps, if no block's probability is below `rarest`.
    fn at(&self, schedule: &Schedule, rarest: f64, step: f64) -> f64 {
        let (&Schedule { gamma0, eta0, r, .. }, count) = (schedule, step + 1.0);
        let (a, b) = (schedule.stepsize_decay(), schedule.regularisation_decay());
        let bias = 2.0 * self.outer * eta0 * power_sum(a * r + b, count);
        let distance = 2.0 * self.size_sq / (rarest * gamma0) * (1.0 + libm::pow(count, a * (1.0 - r)));
        let jitter = (self.inner_slope_sq + eta0 * eta0 * self.outer_slope_sq) * gamma0 * power_sum(a * r + a, count);
        self.inner + (bias + distance + jitter) / power_sum(a * r, count)
    }
}

/// They reach [`bound`] as a fact of the scene.
impl From<Constants> for Frame {
    fn from(constants: Constants) -> Self {
        Self::default().fact(FACT, serde_json::json!(constants))
    }
}

/// Σ t^(−`power`) for t from 1 to `count`. Past the first terms it is an integral, which is right to three digits.
fn power_sum(power: f64, count: f64) -> f64 {
    let head = count.min(64.0);
    let first: f64 = (1..=head as u32).map(|t| libm::pow(f64::from(t), -power)).sum();
    let (from, rise, span) = (head + 0.5, 1.0 - power, libm::log((count + 0.5) / (head + 0.5)));
    first + libm::pow(from, rise) * if rise == 0.0 { span } else { libm::expm1(rise * span) / rise }
}

/// Whether the scenario's problem is one for RB-IRG.
pub(crate) fn applies_to(scenario: &Scenario) -> bool {
    scenario.kind.methods.iter().any(|kind| kind.name == RbirgSettings::KIND)
}

/// The method, unless the settings rule out a bound for it.
fn covered(scenario: &Scenario, method: &Settings) -> Result<RbirgSettings, &'static str> {
    match RbirgSettings::of(method) {
        None => Err("The theorem is about RB-IRG."),
        Some(_) if scenario.problem.get("bounded") == false => Err("The theorem needs a bounded X."),
        Some(rbirg) if !rbirg.averages() => Err("The theorem is about the weighted average."),
        Some(rbirg) => Ok(rbirg),
    }
}

/// Whether some curve has a bound.
pub(crate) fn may_have_bound(scenario: &Scenario) -> bool {
    scenario.methods.iter().any(|method| covered(scenario, method).is_ok())
}

/// The bound on the mean of one method's `metric`, as pairs of a step and a value.
pub(crate) fn bound(results: &Results, method: usize, metric: &str) -> Option<Vec<(f64, f64)>> {
    let scenario = results.scenario();
    let rbirg = covered(scenario, &scenario.methods[method]).ok().filter(|_| metric == METRIC)?;
    let constants = Constants::deserialize(results.facts().get(FACT)?).ok()?;
    let (schedule, rarest) = (rbirg.schedule(), rbirg.rarest(constants.groups));
    // It runs on past the end of the longest curve, and so to the edge of the plot.
    let view = scenario.shown();
    let length = |method: usize| results.step_length(method, view.x_axis.name());
    let longest = (0..scenario.methods.len()).map(|other| results.end(other) * length(other)).fold(0.0, f64::max);
    let end = (10.0 * longest / length(method)).max(10.0);
    let steps = (0..=POINTS).map(|index| libm::pow(end, f64::from(index) / f64::from(POINTS)).round());
    let mut steps = Vec::from_iter((!view.x_log).then_some(0.0).into_iter().chain(steps));
    steps.dedup();
    Some(steps.into_iter().map(|step| (step, constants.at(&schedule, rarest, step))).collect())
}

/// What the dashed lines mean, and why a curve has none.
pub(crate) fn bound_note(results: &Results) -> String {
    let scenario = results.scenario();
    let shown = scenario.methods.iter().zip(scenario.descriptions()).filter(|(method, _)| !is_hidden(method));
    let verdicts = Vec::from_iter(shown.map(|(method, about)| (about.label, covered(scenario, method).err())));
    let mut sentences = Vec::new();
    if verdicts.iter().any(|(_, reason)| reason.is_none()) {
        sentences.push(if scenario.plots().any(|metric| metric == METRIC) {
            "Thin dashes: the proved bound on the mean of f, for the first trial’s instance. In the end it falls like 1/k^(0.5−δ).".into()
        } else {
            "No bound is in view. It is a bound on f, so plot that.".to_owned()
        });
    }
    for group in verdicts.chunk_by(|a, b| a.1 == b.1) {
        let labels = Vec::from_iter(group.iter().map(|(label, _)| label.as_str()));
        sentences.extend(group[0].1.map(|reason| format!("No bound for {}. {reason}", labels.join("; "))));
    }
    sentences.join(" ")
}
