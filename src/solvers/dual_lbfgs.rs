//! L-BFGS on the dual of "least ψ(x) with Ax = b", whose multipliers y give z = z₀ − Aᵀy and x = ∇ψ*(z):
//!
//! ```text
//! d ← H·(Ax − b)        y ← y + t·d, for the t that projects x onto the one equation ⟨d, Ax − b⟩ = 0
//! ```
//!
//! H is built from the last few steps. With H = I this is linearized Bregman with the exact step. An
//! inequality's multiplier is kept at zero or above, by bending d. The rows must have a common
//! point in the kernel's domain.
//!
//! Liu and Nocedal, *On the limited memory BFGS method for large scale optimization*, 1989; Yin,
//! *Analysis and generalizations of the linearized Bregman method*, 2010.

use std::collections::VecDeque;
use std::sync::Arc;

use serde_json::json;

use super::units::{Units, lambda_param};
use super::{Algorithm, Description, Form, Outline, Setup, Solver, Start};
use crate::Result;
use crate::kernel::{ChosenKernel, Halfspace, Kernel, KernelKind, Point, chosen_kernel};
use crate::linalg::{axpy, dot, norm, norm_sq, scale};
use crate::problem::{Feasibility, Linear, Relation};
use crate::settings::{Choice, Param};

const MEMORY: usize = 5;

/// An earlier step: its move in y, the fall in Ax − b that it brought, and their product.
#[derive(Clone)]
struct Pair {
    moved: Vec<f64>,
    fall: Vec<f64>,
    curvature: f64,
}

/// The state of dual L-BFGS. A step takes one product with A and one with Aᵀ.
#[derive(Clone)]
pub struct DualLbfgs {
    rows: Arc<Linear>,
    all: Arc<[usize]>,
    kernel: Arc<dyn Kernel>,
    point: Point,
    multipliers: Vec<f64>,
    /// Ax − b, which is the dual's gradient.
    residual: Vec<f64>,
    pairs: VecDeque<Pair>,
    /// d, and Aᵀd.
    direction: Vec<f64>,
    normal: Vec<f64>,
    stepsize: f64,
}

impl DualLbfgs {
    fn measure(&mut self) {
        self.rows.matrix().dot_rows(&self.all, &self.point.x, Some(&self.point.support), &mut self.residual);
        self.residual.iter_mut().enumerate().for_each(|(row, value)| *value -= self.rows.rhs(row));
    }

    /// Zeroes the entries of d for the inequalities that hold and exert no force.
    fn leave_out_idle(&mut self) {
        for (row, entry) in self.direction.iter_mut().enumerate() {
            if self.rows.relation(row) == Relation::AtMost && self.multipliers[row] == 0.0 && self.residual[row] <= 0.0
            {
                *entry = 0.0;
            }
        }
    }

    fn take_gradient(&mut self) {
        self.direction.copy_from_slice(&self.residual);
        self.leave_out_idle();
    }

    /// Whether the gradient in d is down to rounding. With dependent rows, following that would throw x far off.
    fn has_settled(&self) -> bool {
        let Point { x, z, .. } = &self.point;
        // An entry of x that is z less λ has the rounding of z.
        let is_shifted = !self.kernel.domain().is_restricted();
        let size = |j: usize| if is_shifted && x[j] != 0.0 { z[j] } else { x[j] };
        let mean_sq = (0..x.len()).map(|j| size(j) * size(j)).sum::<f64>() / x.len() as f64;
        let busy = (0..self.all.len()).filter(|&row| self.direction[row] != 0.0);
        let rounding_sq: f64 = busy.map(|row| mean_sq + self.rows.rhs(row) * self.rows.rhs(row)).sum();
        norm(&self.direction) <= 16.0 * f64::EPSILON * rounding_sq.sqrt()
    }

    /// d ← H·d, by the two-loop recursion.
    fn turn(&mut self) {
        let mut weights = [0.0; MEMORY];
        for (pair, weight) in self.pairs.iter().zip(&mut weights).rev() {
            *weight = dot(&pair.moved, &self.direction) / pair.curvature;
            axpy(-*weight, &pair.fall, &mut self.direction);
        }
        if let Some(last) = self.pairs.back() {
            scale(last.curvature / norm_sq(&last.fall), &mut self.direction);
        }
        for (pair, weight) in self.pairs.iter().zip(weights) {
            axpy(weight - dot(&pair.fall, &self.direction) / pair.curvature, &pair.moved, &mut self.direction);
        }
        self.leave_out_idle();
    }

    /// The best step along d, if the dual rises that way.
    fn line_search(&mut self) -> Option<f64> {
        let normal_sq = self.rows.matrix().combine_rows(&self.all, &self.direction, &mut self.normal);
        let dual_norm_sq = self.kernel.dual_norm_sq(&self.point.x, &self.normal, normal_sq);
        let cut = Halfspace { normal: &self.normal, dual_norm_sq, gap: dot(&self.direction, &self.residual) };
        (cut.gap > 0.0 && dual_norm_sq > 0.0)
            .then(|| self.kernel.exact_step(&self.point, cut))
            .filter(|t| t.is_finite())
    }

    /// The same, after bending d so that no inequality's multiplier falls below zero.
    fn bounded_search(&mut self) -> Option<f64> {
        let (t, mut is_bent) = (self.line_search()?, false);
        for (row, (entry, y)) in self.direction.iter_mut().zip(&self.multipliers).enumerate() {
            if self.rows.relation(row) == Relation::AtMost && y + t * *entry < 0.0 {
                (*entry, is_bent) = (-y / t, true);
            }
        }
        if is_bent { Some(self.line_search()?.min(t)) } else { Some(t) }
    }
}

impl Solver for DualLbfgs {
    fn step(&mut self) {
        self.stepsize = 0.0;
        self.take_gradient();
        if self.has_settled() {
            return;
        }
        self.turn();
        let Some(t) = self.bounded_search().or_else(|| {
            self.pairs.clear();
            self.take_gradient();
            self.bounded_search()
        }) else {
            return;
        };
        self.stepsize = t;
        self.kernel.mirror_step(t, &self.normal, &mut self.point);
        for (y, entry) in self.multipliers.iter_mut().zip(&self.direction) {
            // A multiplier that the bend has brought to zero must be exactly that.
            *y = Some(*y + t * entry).filter(|new| new.abs() > 4.0 * f64::EPSILON * y.abs()).unwrap_or(0.0);
        }

        let oldest = (self.pairs.len() == MEMORY).then(|| self.pairs.pop_front()).flatten();
        let Pair { mut moved, mut fall, .. } =
            oldest.unwrap_or(Pair { moved: Vec::new(), fall: Vec::new(), curvature: 0.0 });
        moved.clone_from(&self.direction);
        scale(t, &mut moved);
        fall.clone_from(&self.residual);
        self.measure();
        axpy(-1.0, &self.residual, &mut fall);
        // What the idle rows do says nothing about the curvature among the others.
        let idle = (0..fall.len()).filter(|&row| moved[row] == 0.0 && self.rows.relation(row) == Relation::AtMost);
        idle.for_each(|row| fall[row] = 0.0);
        let curvature = dot(&moved, &fall);
        if curvature > 0.0 {
            self.pairs.push_back(Pair { moved, fall, curvature });
        }
    }

    fn x(&self) -> &[f64] {
        &self.point.x
    }

    fn last_stepsize(&self) -> f64 {
        self.stepsize
    }

    fn mirror(&self) -> Option<(&dyn Kernel, &Point)> {
        Some((&*self.kernel, &self.point))
    }

    fn footprint(&self) -> usize {
        40 * self.point.x.len() + 8 * (2 * MEMORY + 3) * self.all.len()
    }
}

crate::settings! {
    /// The settings of dual L-BFGS. Start from [`Table::defaults`](crate::settings::Table::defaults).
    #[non_exhaustive]
    pub struct DualLbfgsSettings {
        /// The geometry ψ. Of all the solutions, the method finds the one with the least ψ.
        kernel: KernelKind = Param::one_of("Kernel", KernelKind::Sparse).featuring(4).primary();
        /// The weight of ‖x‖₁; `None` fits it to the problem's units.
        lambda: Option<f64> = lambda_param().suited(|_, _| json!("auto")).primary();
        /// The power in the kernel.
        exponent as "p": f64 = KernelKind::exponent_param();
        /// A convex function of one entry x. The typed kernel is its sum over the entries.
        kernel_formula: String = ChosenKernel::formula_param();
        /// The interval that a typed kernel keeps each entry in. It is narrowed to where θ is defined.
        domain: Option<[f64; 2]> = ChosenKernel::domain_param();
        /// A value for each name in the formula that is not built in. On the page, each is a slider.
        constants: Vec<(String, f64)> = ChosenKernel::constants_param();
    }
}

impl Algorithm for DualLbfgsSettings {
    const NAME: Choice = Choice { name: "dual_lbfgs", label: "Dual L-BFGS" };
    const HINT: &'static str =
        "Looks at all the rows in each step, and finds the very solution that the kernel selects.";

    type Needs = Linear;
    type Solver = DualLbfgs;

    fn start(&self, rows: Arc<Linear>, start: Start) -> DualLbfgs {
        let units = Units::of(rows.clone(), self.kernel, self.lambda);
        let (kernel, [sets, dimension]) = (chosen_kernel!(self).build(units.lambda), [rows.sets(), rows.dimension()]);

        let mut solver = DualLbfgs {
            point: units.first_point(&*kernel, start.point, dimension),
            all: (0..sets).collect(),
            multipliers: vec![0.0; sets],
            residual: vec![0.0; sets],
            pairs: VecDeque::with_capacity(MEMORY),
            direction: vec![0.0; sets],
            normal: vec![0.0; dimension],
            stepsize: 0.0,
            kernel,
            rows,
        };
        solver.measure();
        solver
    }

    fn setup(&self) -> Setup {
        Setup { needs_common_point: true, ..Setup::under(chosen_kernel!(self)) }
    }

    fn validate(&self, _form: Form) -> Result<()> {
        chosen_kernel!(self).check()
    }

    /// A quarter of a pass, because a run ends long before any usual step limit.
    fn step_cost(&self, problem: &Outline) -> f64 {
        problem.entries
            + 20.0 * (problem.dimension + problem.sets) as f64
            + chosen_kernel!(self).cost(problem.dimension)
    }

    fn describe(&self, problem: &Outline, _curves: &[Self]) -> Description {
        let rule = [
            r"d_k = B_k(Ax_k - b)".into(),
            r"z_{k+1} = z_k - t_k A^\top d_k".into(),
            format!("x_{{k+1}} = {}", self.kernel.entry().mirror_tex),
            r"t_k:\ \langle d_k,\,Ax_{k+1} - b\rangle = 0".into(),
        ];
        let caveat = match problem.inconsistent || problem.corrupted {
            true => {
                "With no common point the dual has no maximum, so this method runs off. Conjugate gradients does not."
            }
            false => "Each step is a whole pass over the data, so compare by passes as well.",
        };
        Description {
            label: format!("{}, {}", Self::NAME.label, chosen_kernel!(self).label()),
            classical: None,
            rule: [rule.into(), chosen_kernel!(self).theta_tex()].concat(),
            why: "Linearized Bregman is a gradient method on the dual problem. This learns that problem's curvature from its last steps.",
            caveats: [vec![caveat.into()], chosen_kernel!(self).caveats()].concat(),
            extension: true,
        }
    }
}
