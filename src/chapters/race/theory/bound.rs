//! Bounds for SBBP on m equations with unit rows and independent columns, with uniform blocks of τ.
//!
//! With μ = σ²_min/m and L = σ²_max/m, the Bregman distance D to the solution x̂ obeys
//!
//! ```text
//! E Dₖ ≤ ρᵏ D₀        ρ = 1 − Gμ/κ
//! ```
//!
//! where κ = 1 + 4λ/|x̂|_min belongs to the kernel, and the gain G to the stepsize. For randomized
//! Kaczmarz G = κ = 1, which is the rate of Strohmer and Vershynin. `docs/sweeps.md` has the proof.

use serde_json::Value;

use crate::kernel::KernelKind;
use crate::lab::algorithms::settings_of;
use crate::lab::{Results, Scenario, is_hidden};
use crate::settings::{Choices, Param, Settings};
use crate::solvers::Form;
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::sbbp::stepsize::StepRule;

pub(super) const HOFFMAN: &str = "With inequalities the rate rests on a Hoffman constant, which cannot be computed.";

/// The settings that the proof accounts for. Any other must stand at its default, which is plain SBBP.
const ACCOUNTED: [&str; 12] =
    ["kind", "label", "hidden", "kernel", "lambda", "step", "block", "t", "c", "gamma_b", "decay", "cut"];
const POINTS: u32 = 160;

/// E Dₖ ≤ ρᵏ·start + (1 − ρᵏ)·horizon.
struct Contraction {
    /// 1 − ρ.
    gap: f64,
    start: f64,
    horizon: f64,
}

/// The method, unless the settings alone rule out a bound for it.
fn covered(scenario: &Scenario, method: &Settings) -> Result<SbbpSettings, &'static str> {
    let problem = &scenario.problem;
    let outline = scenario.kind.family.outline(problem);
    let outline = outline.filter(|outline| scenario.kind.view == "race" && outline.form == Form::Rows);
    let outline = outline.ok_or("Its constants can be computed only for linear equations.")?;
    if problem.get("relation").as_str().is_some_and(|relation| relation != "=") {
        return Err(HOFFMAN);
    } else if outline.sets < outline.dimension {
        return Err("With fewer rows than columns the solution is not unique.");
    }
    let at_default = |param: &Param| {
        ACCOUNTED.contains(&param.name)
            || !param.applies(method, problem)
            || *method.get(param.name) == param.default_for(method, problem)
    };
    let is_plain =
        |sbbp: &SbbpSettings| !sbbp.is_extended() && scenario.method_kind(method).params.iter().all(at_default);
    let sbbp = settings_of(method).filter(is_plain);
    let sbbp = sbbp.ok_or("The proof covers the last iterate of plain SBBP with uniform sampling.")?;
    match sbbp.step {
        _ if sbbp.chosen_kernel().is_local() => Err("The proof needs the Energy or the ℓ1+ℓ2 kernel."),
        _ if sbbp.kernel == KernelKind::Sparse && sbbp.lambda.is_none() => Err("The bound needs a number for λ."),
        StepRule::Decmsps if sbbp.decay => Err("A decaying step has no linear rate."),
        StepRule::Msps | StepRule::Decmsps if sbbp.c <= 0.5 => Err("The theorem for Polyak steps needs c > ½."),
        _ => Ok(sbbp),
    }
}

/// Whether the settings leave room for a bound on some curve. The instance may still rule it out.
pub fn may_have_bound(scenario: &Scenario) -> bool {
    scenario.methods.iter().any(|method| covered(scenario, method).is_ok())
}

fn constant(results: &Results, name: &str) -> f64 {
    results.facts().get("theory").and_then(|theory| theory[name].as_f64()).unwrap_or(f64::NAN)
}

/// The error is empty while the constants have not arrived.
fn contraction(results: &Results, method: usize) -> Result<Contraction, &str> {
    let method = covered(results.scenario(), &results.scenario().methods[method])?;
    match results.facts().get("theory") {
        Some(Value::Object(_)) => {}
        other => return Err(other.and_then(Value::as_str).unwrap_or_default()),
    }
    let [m, least, greatest, noise, size, sum, smallest] =
        ["rows", "least", "greatest", "noise", "size", "sum", "smallest"].map(|name| constant(results, name));
    let optimal = || results.facts().get("optimal_block")?.as_f64();
    let block = method.block_size.map(|size| size as f64).or_else(optimal).ok_or("")?.min(m);
    let lambda = if method.kernel == KernelKind::Sparse { method.lambda.unwrap_or_default() } else { 0.0 };

    // E‖α‖² is at most this times the mean squared residual.
    let single = if block < m { (m - block) / (block * (m - 1.0)) } else { 0.0 };
    let smoothness = single + (1.0 - single) * greatest;
    let gain = match method.step {
        StepRule::Adaptive | StepRule::Exact => 1.0 / smoothness,
        StepRule::Constant => method.t * (2.0 - method.t * smoothness),
        _ => (1.0 - 0.5 / method.c) * method.cap(block as usize, m as usize, 1.0).min(0.5 / method.c),
    };
    let is_kaczmarz = block == 1.0 && lambda == 0.0 && method.is_projective();
    // Rounding in b leaves a misfit even where x̂ is a solution.
    let is_noisy = noise > 1e-28 * size;
    if is_noisy && !is_kaczmarz {
        return Err("Where the true x is no solution, only randomized Kaczmarz (Energy, τ = 1) has one.");
    } else if gain <= 0.0 {
        return Err("This constant step is too long for the proof.");
    }
    Ok(Contraction {
        gap: (gain * least / (1.0 + 4.0 * lambda / smallest)).min(1.0),
        start: lambda * sum + 0.5 * size,
        horizon: if is_noisy { 0.5 * noise / least } else { 0.0 },
    })
}

/// The theory's bound on one method's `metric`, as pairs of a step and a value. It bounds the mean
/// of the Bregman distance and of F, and the root mean square of the error and of the residual.
pub fn bound(results: &Results, method: usize, metric: &str) -> Option<Vec<(f64, f64)>> {
    let Contraction { gap, start, horizon } = contraction(results, method).ok()?;
    let [m, greatest, size] = ["rows", "greatest", "size"].map(|name| constant(results, name));
    let (factor, power) = match metric {
        "error" => (2.0 / if size > 0.0 { size } else { 1.0 }, 0.5),
        "bregman" => (1.0, 1.0),
        "residual" if horizon == 0.0 => (2.0 * m * greatest, 0.5),
        "objective" if horizon == 0.0 => (greatest, 1.0),
        _ => return None,
    };
    // It runs on past the end of the longest curve, and so to the edge of the plot.
    let view = results.scenario().shown();
    let length = |method: usize| results.step_length(method, view.x_axis.name());
    let ends = (0..results.scenario().methods.len()).map(|other| results.end(other) * length(other));
    let end = (10.0 * ends.fold(0.0, f64::max) / length(method)).max(10.0);
    let steps = (0..=POINTS).map(|index| libm::pow(end, f64::from(index) / f64::from(POINTS)));
    let at = |step: f64| {
        let left = libm::pow(1.0 - gap, step);
        (step, libm::pow(factor * (left * start + (1.0 - left) * horizon), power))
    };
    let points = (!view.x_log).then_some(0.0).into_iter().chain(steps).map(at);
    Some(points.take_while(|&(_, value)| value > 0.0).collect())
}

/// What the dashed lines mean, and why a curve has none. It is empty until that is known.
pub fn bound_note(results: &Results) -> String {
    let scenario = results.scenario();
    let (mut drawn, mut missing) = (false, Vec::<(&str, Vec<String>)>::new());
    for (method, description) in scenario.descriptions().into_iter().enumerate() {
        let reason = match contraction(results, method) {
            _ if is_hidden(&scenario.methods[method]) => continue,
            Err("") => return String::new(),
            Err(reason) => reason,
            Ok(_) if scenario.plots().any(|metric| bound(results, method, metric).is_some()) => {
                drawn = true;
                continue;
            }
            Ok(_) => "It is not a bound on these quantities: plot the relative error.",
        };
        match missing.iter_mut().find(|(other, _)| *other == reason) {
            Some((_, labels)) => labels.push(description.label),
            None => missing.push((reason, vec![description.label])),
        }
    }
    let mut sentences = Vec::new();
    if drawn {
        let varies = scenario.trials() > 1 && scenario.kind.family.varies_by_trial(&scenario.problem);
        sentences.push(format!(
            "Thin dashes: the proved bound{}. It bounds the mean squared error, so a median or a single run may cross it.",
            if varies { " for the first trial’s instance" } else { "" }
        ));
    }
    for (reason, labels) in &missing {
        let all = !drawn && missing.len() == 1;
        let who = if all { "No curve has a bound".into() } else { format!("No bound for {}", labels.join("; ")) };
        sentences.push(format!("{who}. {reason}"));
    }
    sentences.join(" ")
}
