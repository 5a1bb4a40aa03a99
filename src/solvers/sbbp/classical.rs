//! The names that SBBP's special cases have in the literature.

use super::SbbpSettings;
use super::sampling::Sampling::{All, Cyclic, Greedy, Quantile, RowNorm, Shuffled};
use super::sampling::Schedule;
use super::stepsize::Depth;
use super::stepsize::StepRule::{Adaptive, Adasps, Constant, Decmsps, Exact, Lipschitz, Saga};
use crate::kernel::KernelKind::{Energy, Sparse};
use crate::problem::{Sketch, sketched};
use crate::solvers::{Form, Scaling};

/// The name of `method` on a problem of this `form`, where `takes_all` says whether every block is all the sets.
pub(super) fn name(method: &SbbpSettings, form: Form, takes_all: bool) -> Option<&'static str> {
    let single = method.block_size == Some(1) && method.sampling != All && method.schedule != Schedule::Growing;
    let projects = single && method.is_projective();
    if method.momentum > 0.0 {
        return Some(if takes_all { "Polyak's heavy ball" } else { "the stochastic heavy ball" });
    }
    if method.sketch && !single {
        let is_projection = method.kernel == Energy && method.is_projective() && method.earlier_cuts() == 0;
        let is_whole = method.sketch_size == sketched::MOST_ROWS
            || method.block_size.is_some_and(|size| size <= method.sketch_size);
        return Some(match method.sketch_matrix {
            Sketch::Rows if is_projection && is_whole => "block Kaczmarz",
            Sketch::Gaussian if is_projection => "block Gaussian Kaczmarz",
            _ => "a sketched Bregman projection method",
        });
    }
    if method.earlier_cuts() > 0 {
        return Some(if method.memory == 1 { "minimal-error momentum" } else { "a bundle method" });
    }
    Some(match (method.kernel, method.step, method.sampling) {
        (Energy, Saga, _) => "minibatch SAGA",
        (_, Saga, _) => "SAGA, as mirror descent",
        (Energy, Adasps, _) => "SGD with AdaSPS",
        (Energy, Constant | Lipschitz, _) if takes_all => simultaneous(method, form)?.1,
        (Energy, _, Greedy) if projects && method.sample.is_none() => "Motzkin's method (greedy Kaczmarz)",
        (Energy, _, Greedy) if projects => "sampling Kaczmarz-Motzkin",
        (Energy, _, Quantile) if projects => "quantile randomized Kaczmarz",
        (Energy, _, RowNorm) if projects => "Strohmer and Vershynin's randomized Kaczmarz",
        (Energy, _, Shuffled) if projects => "Kaczmarz with random reshuffling",
        (Energy, _, Cyclic) if projects => "Kaczmarz's method (cyclic projections)",
        (Energy, _, _) if projects => "randomized Kaczmarz",
        (Sparse, _, Greedy) if projects => "sparse Kaczmarz-Motzkin",
        (Sparse, _, Quantile) if projects => "quantile sparse Kaczmarz",
        (Energy | Sparse, _, Greedy) if !takes_all => "a greedy block Kaczmarz method",
        (Energy | Sparse, _, Quantile) => "a quantile block Kaczmarz method",
        (_, _, Greedy | Quantile) => return None,
        (_, Exact, _) if single && method.cut == Depth::Tight => "randomized Bregman projections (RBP)",
        (Sparse, Exact, _) if single => "exact-step sparse Kaczmarz",
        (Sparse, Adaptive, _) if single => "sparse Kaczmarz",
        (Sparse, Adaptive | Exact | Constant | Lipschitz, _) if takes_all => "linearized Bregman",
        (Energy, Adaptive, _) => "stochastic block projection (SBP)",
        (Sparse, Adaptive | Constant | Lipschitz, _) => "randomized sparse Kaczmarz with averaging (RaSKA)",
        (Energy, Decmsps, _) => "SGD with the decreasing Polyak step (DecSPS)",
        _ => return None,
    })
}

/// The short and the full name of a Euclidean method that takes all the sets with a fixed step.
pub(super) fn simultaneous(method: &SbbpSettings, form: Form) -> Option<(&'static str, &'static str)> {
    if method.kernel != Energy || !matches!(method.step, Constant | Lipschitz) {
        return None;
    }
    // A split problem's rows are never scaled, and sets drawn in the plane have no rows to scale.
    Some(match (form, method.scaling, method.ends().is_some()) {
        (Form::Split, ..) => ("Landweber", "Landweber's method for split problems (CQ)"),
        (Form::Rows, Scaling::Given, false) => ("Landweber", "Landweber's method"),
        (Form::Rows, Scaling::Given, true) => ("Landweber", "the projected Landweber method"),
        (.., false) => ("Cimmino", "Cimmino's method (simultaneous projections)"),
        (.., true) => ("Cimmino", "the projected Cimmino method"),
    })
}

pub(super) fn is_block_kaczmarz(method: &SbbpSettings) -> bool {
    method.step == Exact && name(method, Form::Rows, false) == Some("block Kaczmarz")
}
