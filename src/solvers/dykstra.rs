//! Dykstra's method under any kernel. It takes the sets in turn, and before projecting onto set i gives back, in the
//! dual, the correction qᵢ that the last projection onto it took:
//!
//! ```text
//! w ← z + qᵢ        x ← the Bregman projection of ∇ψ*(w) onto set i        qᵢ ← w − z
//! ```
//!
//! It converges to the common point at the least Bregman distance from the start, which plain projections miss on
//! inequalities. A row's correction is a multiple of the row, so one number is stored for it.
//!
//! Boyle and Dykstra, *A method for finding projections onto the intersection of convex sets in Hilbert spaces*, 1986;
//! Bregman, *The relaxation method of finding the common point of convex sets*, 1967.

use std::sync::Arc;

use super::units::{Units, lambda_param};
use super::{Algorithm, Description, Form, Outline, Setup, Solver, Start, applicable};
use crate::Result;
use crate::kernel::{ChosenKernel, Halfspace, Kernel, KernelKind, Point, chosen_kernel};
use crate::linalg::{axpy, distance_sq, max_abs, norm};
use crate::problem::{Linear, Projections, Relation};
use crate::settings::{Choice, Param};

/// The state of Dykstra's method.
#[derive(Clone)]
pub struct Dykstra {
    sets: Arc<dyn Projections>,
    rows: Option<Arc<Linear>>,
    kernel: Arc<dyn Kernel>,
    is_euclidean: bool,
    point: Point,
    /// For each row its multiplier, or for each other set its qᵢ.
    corrections: Vec<f64>,
    /// How much each set's correction changed on the last visit.
    changes: Vec<f64>,
    next: usize,
    /// The row that is being visited, or the dual point w.
    buffer: Vec<f64>,
}

impl Dykstra {
    /// Changes a row's multiplier by what projects x onto the row's hyperplane, but keeps that of an inequality at zero or above.
    fn visit_row(&mut self, rows: &Linear, row: usize) -> f64 {
        let residual = rows.matrix().dot_row(row, &self.point.x) - rows.rhs(row);
        let least = if rows.relation(row) == Relation::Equal { f64::NEG_INFINITY } else { -self.corrections[row] };
        if residual == 0.0 || (residual < 0.0 && least == 0.0) || rows.row_norms()[row] == 0.0 {
            return 0.0;
        }
        if self.is_euclidean {
            let change = residual.max(least);
            [&mut self.point.x, &mut self.point.z].into_iter().for_each(|own| rows.matrix().add_row(row, -change, own));
            return change;
        }
        self.buffer.fill(0.0);
        rows.matrix().add_row(row, residual.signum(), &mut self.buffer);
        let dual_norm_sq = self.kernel.dual_norm_sq(&self.point.x, &self.buffer, 1.0);
        let cut = Halfspace { normal: &self.buffer, dual_norm_sq, gap: residual.abs() };
        let t = if dual_norm_sq > 0.0 { self.kernel.exact_step(&self.point, cut) } else { 0.0 };
        let change = t.copysign(residual).max(least);
        self.kernel.mirror_step(change.abs(), &self.buffer, &mut self.point);
        change
    }

    /// The point with set number `set`'s correction given back, and the share of it that is. Under a kernel such as
    /// Burg's the whole may have no primal point. Giving back a part leaves the limit as it is.
    fn given_back(&self, set: usize) -> (Point, f64) {
        let (correction, mut share) = (self.correction(set), 1.0);
        loop {
            let mut w = self.point.z.clone();
            axpy(share, correction, &mut w);
            let point = Point::from_dual(&*self.kernel, w.clone());
            let is_sound = (point.z == w || self.kernel.domain().sums_to_one)
                && max_abs(&point.x) < 1e4 * (1.0 + max_abs(&self.point.x));
            if self.is_euclidean || is_sound || share < 1e-9 {
                return (point, share);
            }
            share *= 0.5;
        }
    }

    fn correction(&self, set: usize) -> &[f64] {
        &self.corrections[set * self.buffer.len()..][..self.buffer.len()]
    }

    fn visit_set(&mut self, set: usize) -> f64 {
        let (mut point, _) = self.given_back(set);
        match self.is_euclidean {
            true => {
                self.sets.project(set, &mut point.x);
                point.z.clone_from(&point.x);
            }
            false => self.sets.project_under(&*self.kernel, set, &mut point),
        }
        // z and the corrections always add up to the first z.
        let old = std::mem::replace(&mut self.point, point);
        let correction = &mut self.corrections[set * old.z.len()..][..old.z.len()];
        correction.iter_mut().zip(old.z.iter().zip(&self.point.z)).for_each(|(q, (old, new))| *q += old - new);
        distance_sq(&old.z, &self.point.z).sqrt()
    }
}

impl Solver for Dykstra {
    fn step(&mut self) {
        let set = self.next;
        self.changes[set] = match self.rows.clone() {
            Some(rows) => {
                let change = self.visit_row(&rows, set);
                self.corrections[set] += change;
                change
            }
            None => self.visit_set(set),
        };
        self.next = (set + 1) % self.changes.len();
    }

    fn x(&self) -> &[f64] {
        &self.point.x
    }

    fn last_stepsize(&self) -> f64 {
        Some(self.changes[(self.next + self.changes.len() - 1) % self.changes.len()].abs())
            .filter(|t| t.is_finite())
            .unwrap_or(0.0)
    }

    fn sets_per_step(&self) -> Option<usize> {
        Some(1)
    }

    fn mirror(&self) -> Option<(&dyn Kernel, &Point)> {
        Some((&*self.kernel, &self.point))
    }

    /// x can lie in every set, and even stand still, while the corrections are still moving.
    fn is_settled(&self, tolerance: f64) -> bool {
        max_abs(&self.changes) <= tolerance * norm(&self.point.z).max(max_abs(&self.corrections))
    }

    fn footprint(&self) -> usize {
        48 * self.buffer.len() + 8 * (self.corrections.len() + 2 * self.changes.len())
    }
}

crate::settings! {
    /// The settings of Dykstra's method. Start from [`Table::defaults`](crate::settings::Table::defaults).
    #[non_exhaustive]
    pub struct DykstraSettings {
        /// The geometry ψ. The method finds the common point at the least Bregman distance from its start.
        kernel: KernelKind = Param::one_of("Kernel", KernelKind::Energy).featuring(4).primary();
        /// The weight of ‖x‖₁; `None` fits it to the problem's units.
        lambda: Option<f64> = lambda_param().primary();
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

impl Algorithm for DykstraSettings {
    const NAME: Choice = Choice { name: "dykstra", label: "Dykstra" };
    const HINT: &'static str =
        "Projects onto the sets in turn, and remembers a correction for each. It finds the nearest common point.";

    type Needs = dyn Projections;
    type Solver = Dykstra;

    fn start(&self, sets: Arc<dyn Projections>, start: Start) -> Dykstra {
        let (units, [count, dimension]) =
            (Units::of(sets.clone(), self.kernel, self.lambda), [sets.sets(), sets.dimension()]);
        let (kernel, rows) = (chosen_kernel!(self).build(units.lambda), sets.clone().unit_rows());

        Dykstra {
            point: units.first_point(&*kernel, start.point, dimension),
            corrections: vec![0.0; if rows.is_some() { count } else { count * dimension }],
            changes: vec![f64::INFINITY; count],
            is_euclidean: self.kernel == KernelKind::Energy,
            buffer: vec![0.0; dimension],
            next: 0,
            sets,
            rows,
            kernel,
        }
    }

    fn validate(&self, _form: Form) -> Result<()> {
        chosen_kernel!(self).check()
    }

    fn setup(&self) -> Setup {
        Setup::under(chosen_kernel!(self))
    }

    fn step_cost(&self, problem: &Outline) -> f64 {
        // A Bregman projection onto a curved set is a search within a search.
        let evaluations = if problem.form == Form::Rows { 5.0 } else { 1000.0 };
        let search = evaluations * (30.0 * problem.dimension as f64 + chosen_kernel!(self).cost(problem.dimension));
        4.0 * problem.entries / problem.sets.max(1) as f64
            + if self.kernel == KernelKind::Energy { 0.0 } else { search }
    }

    fn describe(&self, problem: &Outline, curves: &[Self]) -> Description {
        let (kernel, is_euclidean) = (chosen_kernel!(self), self.kernel == KernelKind::Energy);
        let rule = match is_euclidean {
            true => [r"w = x_k + q_i", r"x_{k+1} = P_i(w)", r"q_i \leftarrow w - x_{k+1}"],
            false => [r"w = z_k + q_i", r"x_{k+1} = P^\psi_i(\nabla\psi^*(w))", r"q_i \leftarrow w - z_{k+1}"],
        };
        let caveats = [
            (
                problem.inconsistent || problem.corrupted,
                "With no common point the corrections grow without end, and x keeps hopping between the sets.",
            ),
            (!problem.convex, "Its theory needs convex sets."),
        ];
        let is_named = !is_euclidean || curves.iter().any(|other| other.kernel != self.kernel);
        Description {
            label: if is_named { format!("Dykstra, {}", kernel.label()) } else { "Dykstra".into() },
            classical: (problem.form == Form::Rows).then_some(if is_euclidean {
                "Hildreth's method"
            } else {
                "Bregman's method"
            }),
            rule: [r"i = 1 + k \bmod m"].into_iter().chain(rule).map(String::from).chain(kernel.theta_tex()).collect(),
            why: "Giving back what a set took lets the point leave it again, so the limit is the nearest common point, and not just any.",
            caveats: [applicable(caveats), kernel.caveats()].concat(),
            extension: false,
        }
    }

    #[cfg(feature = "chapters")]
    fn stages(&self, before: &Dykstra, after: &Dykstra) -> Vec<super::Stage> {
        use super::stage::{Mark, Stage};
        use crate::linalg::Vector;

        let (set, (given, _)) = (before.next, before.given_back(before.next));
        let [x, w, next] = [&before.point.x, &given.x, &after.point.x].map(|point| Vector::from(&point[..]));
        let others = (0..before.changes.len())
            .filter(|&other| other != set)
            .map(|other| Vector::from(&before.given_back(other).0.x[..]));
        let mut remembered =
            Vec::from_iter(others.map(|to| Mark::Arrow { name: "correction", from: x, to, faint: true }));
        remembered.push(Mark::Sets { sets: vec![set] });
        let turn = format!(
            "It is the turn of set {}. Each faint arrow is the correction that another set remembers.",
            set + 1
        );
        let (give, give_marks) = match (w - x).norm() > 1e-12 {
            true => (
                "The correction $q_i$ that this set took last time is given back, which leads to $w$.",
                vec![Mark::arrow("given", x, w), Mark::label("w", w)],
            ),
            false => ("This set has no correction to give back, so $w = x$.", Vec::new()),
        };
        let (project, remember, marks) = match (w - next).norm() > 1e-12 {
            true => (
                "The kernel’s ball about $w$ grows until it touches the set.",
                "The way back to $w$ is remembered as the set’s new correction $q_i$.",
                [
                    vec![
                        Mark::Ball { kernel: after.kernel.clone(), centre: given, through: next },
                        Mark::ring("touch", next),
                    ],
                    vec![Mark::arrow("remembered", next, w)],
                ],
            ),
            false => (
                "$w$ already lies in the set, so it stays where it is.",
                "The set took nothing, so its correction is now zero.",
                Default::default(),
            ),
        };
        let [project_marks, remember_marks] = marks;
        vec![
            Stage::new("Corrections", turn, remembered),
            Stage::new("Give back", give, give_marks),
            Stage::new("Project", project, project_marks),
            Stage::new("Remember", remember, remember_marks),
        ]
    }
}
