//! A bilevel method in words and formulas.

use super::bilevel::Constraint;
use super::few_shot::FewShotSettings;
use super::methods::BilevelKind::{AidCg, AsbioBred, BioBred, Frozen, Itd, SbioBred, StocBio};
use super::methods::{BilevelKind, BilevelSettings, Map, STEP_PICTURES};
use super::outer::Outer;
use crate::lab::Scenario;
use crate::settings::{Settings, Table};
use crate::solvers::Description;

const DESCENT: &str = r"y \leftarrow y - \lambda\nabla_y g";
const REPEATED: &str = r"y \leftarrow y - \lambda\nabla_y g \;\; (K \text{ times})";
const IMPLICIT: &str = r"w = \nabla_x f - \nabla^2_{xy} g\, u";
const ONE_TERM: &str = r"u = Q\eta\,(I - \eta\nabla^2_{yy} g)^j\, \nabla_y f,\; j < Q \text{ at random}";

pub(super) fn describe(method: &Settings, scenario: &Scenario) -> Description {
    let (method, few_shot) = (BilevelSettings::read(method), FewShotSettings::of_kind("few_shot", &scenario.problem));
    let Outer { penalty, constraint, .. } = Outer::of(&scenario.problem);
    let (algorithm, tasks, penalised) = (method.kind, few_shot.is_some(), penalty > 0.0);
    let mut rule = estimate(algorithm, tasks);
    rule.extend(match (algorithm, method.mirror == Some(Map::Adaptive), penalised) {
        (Frozen, ..) => &[r"x = x_0"][..],
        (_, true, true) => &[r"x \leftarrow S_{\gamma\alpha/H}(x - \gamma w/H)", r"H = \sqrt{\text{average of } w^2}"],
        (_, true, false) => &[r"x \leftarrow x - \gamma w/H", r"H = \sqrt{\text{average of } w^2}"],
        (_, false, false) => &[r"x \leftarrow x - \gamma w"],
        _ if algorithm.is_bregman() => &[r"x \leftarrow S_{\gamma\alpha}(x - \gamma w)"],
        _ => &[r"x \leftarrow x - \gamma\,(w + \alpha \operatorname{sign} x)"],
    });
    rule.extend(match (constraint, method.mirror == Some(Map::Adaptive)) {
        _ if algorithm == Frozen => None,
        (Constraint::Free, _) => None,
        (Constraint::Box(_), _) => Some(r"x \leftarrow \operatorname{clip}(x, -R, R)"),
        (Constraint::Ball(_), true) => Some(r"x \leftarrow x/(1 + \nu/H),\; \|x\| \le R"),
        (Constraint::Ball(_), false) => Some(r"x \leftarrow x \min(1, R/\|x\|)"),
    });

    let capped = |(asked, taken): (Option<usize>, usize)| {
        let asked = asked.filter(|&asked| taken < asked)?;
        Some(format!("A step holds at most {STEP_PICTURES} pictures, so a batch of {asked} tasks is cut to {taken}."))
    };
    let batches = [method.batch, method.large_batch].into_iter().zip(method.batches(few_shot.map(|own| own.shape())));
    let euclidean = method.mirror == Some(Map::Euclidean);
    let variant = if method.sampled {
        ", sampled"
    } else if euclidean {
        ", Euclidean"
    } else {
        ""
    };
    Description {
        label: format!("{}{variant}", algorithm.caption(tasks)),
        classical: match algorithm {
            BioBred if euclidean && !penalised => Some("iterative differentiation (ITD)"),
            Itd => Some("reverse-mode differentiation"),
            _ => None,
        },
        rule: rule.into_iter().map(str::to_owned).collect(),
        why: why(algorithm, tasks),
        caveats: batches.filter_map(capped).collect(),
        extension: false,
    }
}

fn estimate(algorithm: BilevelKind, tasks: bool) -> Vec<&'static str> {
    let single = if tasks { REPEATED } else { DESCENT };
    match algorithm {
        BioBred | Itd => vec![REPEATED, r"w = \tfrac{d}{dx} f(x, y^K(x))"],
        SbioBred => vec![single, ONE_TERM, IMPLICIT],
        AsbioBred => vec![single, r"w_k = w_{k-1} + \hat w(x_k, y_k) - \hat w(x_{k-1}, y_{k-1})"],
        AidCg => vec![REPEATED, r"\nabla^2_{yy} g\, u \approx \nabla_y f", IMPLICIT],
        StocBio => vec![REPEATED, r"u = \eta \textstyle\sum_{j<Q} (I - \eta\nabla^2_{yy} g)^j\, \nabla_y f", IMPLICIT],
        Frozen => vec![REPEATED],
    }
}

fn why(algorithm: BilevelKind, tasks: bool) -> &'static str {
    match algorithm {
        BioBred => "Going back through the inner steps tells how x changes the validation loss; a mirror step follows.",
        SbioBred => "One random term stands for the whole series of the inverse Hessian, and a batch for all the data.",
        AsbioBred => {
            "Every q steps a large batch gives SBiO-BreD's estimate ŵ. In between, small batches measure only its change."
        }
        Itd => "BiO-BreD's hypergradient, with one stepsize for every coordinate.",
        AidCg => "At the inner solution ∇g stays zero as x moves, which gives a linear system for conjugate gradients.",
        StocBio => "The inverse Hessian is summed as a series, with a new batch in each factor.",
        Frozen if tasks => "The network keeps its random weights, and only each task's head is fitted.",
        Frozen => "Every digit keeps the weight ½, so the classifier learns the wrong labels with the right ones.",
    }
}
