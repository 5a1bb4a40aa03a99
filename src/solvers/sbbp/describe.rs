//! An SBBP method in words and formulas.

use super::classical::is_block_kaczmarz;
use super::sampling::Sampling;
use super::stepsize::StepRule;
use super::variants::variants;
use super::{SbbpSettings, Stop, classical};
use crate::kernel::KernelKind;
use crate::settings::Choices;
use crate::solvers::{Description, Outline, Scaling};

pub(super) fn describe(method: &SbbpSettings, problem: &Outline, curves: &[SbbpSettings]) -> Description {
    let method = &method.in_effect(problem.form);
    let curves = &Vec::from_iter(curves.iter().map(|own| own.in_effect(problem.form)));
    let (stepsize, sampling) = (method.step.entry(), method.sampling);
    // The quantile rule is there to leave the corrupted sets out.
    let inconsistent = problem.inconsistent || (problem.corrupted && sampling != Sampling::Quantile);
    let block = method
        .block_size
        .filter(|_| !problem.size_is_guessed && !matches!(sampling, Sampling::All | Sampling::Quantile));
    let is_local = method.chosen_kernel().is_local();

    let mut caveats: Vec<String> = Vec::new();
    caveats.extend((stepsize.caveat)(method, inconsistent).map(str::to_owned));
    caveats.extend(method.low_cap_warning(problem));
    caveats.extend(sampling.entry().caveat.map(str::to_owned));
    caveats.extend(method.chosen_kernel().caveats());
    if is_local {
        let kernel = match method.kernel {
            KernelKind::Simplex => "KL",
            KernelKind::Formula => "a typed one",
            kernel => kernel.label(),
        };
        caveats.push(format!(
            "The paper's theory needs a strongly convex kernel with a fixed modulus. For {kernel}, steps use its \
             local norm and are kept short enough for that norm to hold."
        ));
    }
    caveats.extend(modifier_caveats(method, inconsistent).map(str::to_owned));
    caveats.extend(variants(method, inconsistent).iter().map(|variant| variant.caveat.to_owned()));
    if let Some(block) = block.filter(|&block| block > problem.sets) {
        caveats.push(format!("There are only {} sets, so a block of {block} takes them all.", problem.sets));
    }

    let takes_all = sampling == Sampling::All || block.is_some_and(|block| block >= problem.sets);
    let remembering = "Old cuts still hold every solution, so the step projects onto a mixture H̄ of them and the new one, with normal ᾱ.";
    Description {
        label: label(method, problem, curves),
        classical: classical::name(method, problem.form, takes_all),
        rule: rule(method),
        why: if method.earlier_cuts() > 0 { remembering } else { stepsize.why },
        caveats,
        extension: is_local || method.is_extended() || method.stop == Stop::Discrepancy,
    }
}

impl SbbpSettings {
    /// Whether its steps differ from the paper's by more than their kernel.
    pub(crate) fn is_extended(&self) -> bool {
        self.step.entry().extension || self.sampling.entry().extension || !modifiers(self).is_empty()
    }
}

/// The stepsize, and whatever of the kernel and the extensions the `curves` do not all share.
fn label(method: &SbbpSettings, problem: &Outline, curves: &[SbbpSettings]) -> String {
    let simultaneous = classical::simultaneous(method, problem.form).filter(|_| method.sampling == Sampling::All);
    let step = match method.step {
        StepRule::Formula => "Custom step",
        _ if is_block_kaczmarz(method) => "Block Kaczmarz",
        step => step.label(),
    };
    let mut label = simultaneous.map_or(step, |(short, _)| short).to_owned();
    if simultaneous.is_none() && !is_block_kaczmarz(method) && curves.iter().any(|other| other.kernel != method.kernel)
    {
        // Beside Bregman methods this is the paper's Euclidean baseline, which has a name of its own.
        let is_sbp =
            (method.kernel, method.step) == (KernelKind::Energy, StepRule::Adaptive) && method.block_size != Some(1);
        label = format!("{}, {}", if is_sbp { "SBP" } else { &label }, method.chosen_kernel().label());
    }
    let all_tags: Vec<Vec<String>> = curves.iter().map(tags).collect();
    for tag in tags(method) {
        let is_shared = all_tags.len() > 1 && all_tags.iter().all(|others| others.contains(&tag));
        let is_implied = simultaneous.is_some() && ["All sets", "rows as given", "ω = 1.9"].contains(&tag.as_str());
        if !is_shared && !is_implied {
            label = format!("{label}, {tag}");
        }
    }
    label
}

fn tags(method: &SbbpSettings) -> Vec<String> {
    let sampling = method.sampling.entry().tex.map(|_| method.sampling.label().to_owned());
    let stop = (method.stop == Stop::Discrepancy).then(|| "stopped at noise".to_owned());
    let variants = variants(method, false).into_iter().filter_map(|variant| variant.tag.map(str::to_owned));
    sampling.into_iter().chain(variants).chain(modifiers(method)).chain(stop).collect()
}

fn rule(method: &SbbpSettings) -> Vec<String> {
    let kernel = method.kernel.entry();
    let mut rule: Vec<String> = method.sampling.entry().tex.into_iter().map(str::to_owned).collect();
    if method.scaling == Scaling::Given {
        rule.push(r"f_i = \tfrac12\|a_i\|^2\operatorname{dist}^2(x, C_i)".into());
    }
    rule.extend(variants(method, false).iter().flat_map(|variant| variant.tex).map(|&line| line.to_owned()));
    if method.step == StepRule::Saga {
        rule.push(
            r"\alpha_k = \operatorname{mean}_{i \in J_k} (\nabla f_i(x_k) - g_i) + \operatorname{mean}_i g_i".into(),
        );
        rule.push(r"g_i \leftarrow \nabla f_i(x_k) \text{ for } i \in J_k".into());
    } else {
        rule.push(r"\alpha_k = \operatorname{mean}_{i \in J_k} \nabla f_i(x_k)".into());
    }
    let omega = unless(1.0, method.relaxation).map_or("", |_| r"\omega\,");
    let step = if method.earlier_cuts() > 0 { r"t_k\bar\alpha_k" } else { r"t_k\alpha_k" };
    let momentum = unless(0.0, method.momentum).map_or("", |_| r" + \beta(z_k - z_{k-1})");
    rule.push(format!("z_{{k+1}} = z_k - {omega}{step}{momentum}"));
    rule.push(format!("x_{{k+1}} = {}", kernel.mirror_tex));
    rule.extend(method.chosen_kernel().theta_tex());
    // Separate formulas can wrap on a narrow screen.
    rule.extend((method.step.entry().tex)(method, kernel.norm_tex).split(r",\quad ").map(str::to_owned));
    rule.extend(method.ends().map(|_| r"x_{k+1} \leftarrow \Pi^\psi_{\text{box}}(x_{k+1})".into()));
    rule.extend((method.stop == Stop::Discrepancy).then(|| r"\text{stop once } \sqrt{2mF(x_k)} \le \eta\delta".into()));
    rule
}

/// `value`, unless it is the `neutral` one.
fn unless(neutral: f64, value: f64) -> Option<f64> {
    (value != neutral).then_some(value)
}

/// A few characters for each setting that modifies the step, for the curve's name.
fn modifiers(method: &SbbpSettings) -> Vec<String> {
    let mut tags = Vec::new();
    tags.extend(match method.earlier_cuts() {
        0 => None,
        1 => Some("last cut".into()),
        cuts => Some(format!("{cuts} earlier cuts")),
    });
    tags.extend(unless(0.0, method.momentum).map(|beta| format!("β = {beta}")));
    tags.extend(unless(1.0, method.relaxation).map(|omega| format!("ω = {omega}")));
    tags.extend((method.scaling == Scaling::Given).then(|| "rows as given".into()));
    tags.extend(method.ends().map(|[lower, upper]| match (lower.is_finite(), upper.is_finite()) {
        (true, false) => format!("x ≥ {lower}"),
        (false, true) => format!("x ≤ {upper}"),
        _ => format!("{} ≤ x ≤ {}", lower.min(upper), lower.max(upper)),
    }));
    tags
}

/// What the theory does not say of the modifiers and the stop rule.
fn modifier_caveats(method: &SbbpSettings, inconsistent: bool) -> impl Iterator<Item = &'static str> {
    let (remembers, ends) = (method.earlier_cuts() > 0, method.ends());
    let stops_early = method.stop == Stop::Discrepancy;
    let caveats = [
        (remembers && !inconsistent, "Every earlier cut makes a step dearer, so compare by time as well."),
        (remembers && inconsistent, "With no common point the cuts contradict each other, and the run can diverge."),
        (
            method.momentum > 0.0,
            "The heavy ball has no guarantee here. It amplifies a small block's noise, and can diverge.",
        ),
        (method.relaxation > 1.0, "The paper's rates do not cover steps lengthened by ω > 1."),
        (
            method.scaling == Scaling::Given,
            "Long rows count for more, so with no common point this seeks another minimiser than that of the plotted F.",
        ),
        (
            ends.is_some(),
            "With bounds, the limit need not be the solution with the least ψ, and x̂ may lie outside them.",
        ),
        (ends.is_some_and(|[lower, upper]| lower > upper), "The lower bound is above the upper, so they swap places."),
        (
            ends.is_some() && method.chosen_kernel().domain().is_restricted(),
            "Bounds that miss the kernel's domain are moved to touch it.",
        ),
        (
            stops_early,
            "“Converged” can mean down to the noise, which is checked about once a pass. Jumpy steps may never get there.",
        ),
        (
            stops_early && method.noise_level.is_none(),
            "δ is the true signal's residual, or 0 if there is none. With real data, enter an estimate.",
        ),
    ];
    caveats.into_iter().filter_map(|(applies, caveat)| applies.then_some(caveat))
}
