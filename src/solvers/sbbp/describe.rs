//! An SBBP method in words and formulas.

use super::sampling::{Sampling, Schedule};
use super::stepsize::StepRule;
use super::{SbbpSettings, Stop, classical};
use crate::IS_FIRST_MODULE;
use crate::kernel::KernelKind;
use crate::problem::{Sketch, Weights};
use crate::settings::Choices;
use crate::solvers::{Description, Form, Outline, Scaling};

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

fn is_block_kaczmarz(method: &SbbpSettings) -> bool {
    method.step == StepRule::Exact && classical::name(method, Form::Rows, false) == Some("block Kaczmarz")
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

/// What the page says of a way to take a block, other than as the plain mean of τ sets.
struct Variant {
    /// For the curve's name.
    tag: Option<&'static str>,
    tex: &'static [&'static str],
    caveat: &'static str,
}

fn variants(method: &SbbpSettings, inconsistent: bool) -> Vec<Variant> {
    if IS_FIRST_MODULE {
        return Vec::new();
    }
    let variant = |tag, tex, caveat| Some(Variant { tag, tex, caveat });
    let schedule = match method.schedule {
        Schedule::Fixed => None,
        Schedule::Growing => variant(
            Some("growing blocks"),
            &[r"|J_k| = \min\{m,\ \lfloor 2^{k/K}\tau \rfloor\}"],
            "The paper's rates assume a fixed τ. Against passes or time, only the end of this curve is placed exactly, \
             since those axes give each step the mean cost.",
        ),
        Schedule::Random => variant(
            Some("random sizes"),
            &[r"|J_k| \text{ is drawn evenly about } \tau"],
            "The paper's rates assume a fixed τ.",
        ),
    };
    const DEVIATION: &str = r"f_i = \tfrac12\operatorname{dist}^2(x, \{y : S_i^\top Ay = S_i^\top b\})";
    let sketch = match method.sketch_matrix {
        _ if !method.sketch => None,
        Sketch::Rows => variant(
            (!is_block_kaczmarz(method)).then_some("rows at once"),
            &[r"S_i \text{ picks up to } q \text{ of the block's rows}", DEVIATION],
            "Meeting q rows at once costs about q times as much as averaging them, so compare by time as well.",
        ),
        Sketch::Gaussian => variant(
            Some("Gaussian sketch"),
            &[r"S_i \text{ mixes the block into } q \text{ rows}", DEVIATION],
            "Each mixture reads the whole block, so compare by time as well. Inequalities give just one, whatever q is.",
        ),
    };
    let caveat = match inconsistent {
        true => "With no common point, unequal weights seek another minimiser than that of the plotted F.",
        false => "The paper's rates assume equal weights. Its descent lemma for projective steps holds for any.",
    };
    let weights = match method.weights {
        Weights::Equal => None,
        Weights::Violation => {
            variant(Some("weighted by violation"), &[r"\text{means have weights} \propto \sqrt{f_i(x_k)}"], caveat)
        }
        Weights::RowNorm => {
            variant(Some("weighted by row norm"), &[r"\text{means have weights} \propto \|a_i\|^2"], caveat)
        }
    };
    [schedule, sketch, weights].into_iter().flatten().collect()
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
