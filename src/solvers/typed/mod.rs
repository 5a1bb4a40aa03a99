//! A whole method that is typed as a formula, in a few lines over vectors. `docs/formulas.md` has the language.

mod primitives;
mod solver;

use std::sync::Arc;

use primitives::Primitives;
pub use solver::TypedMethod;

use super::units::{Units, lambda_param};
use super::{Algorithm, Description, Form, Outline, Setup, Start};
use crate::Result;
use crate::formula::{Id, Mistake, Op, Primitive, Program, Role, Sort, constants_param};
use crate::kernel::{ChosenKernel, KernelKind, chosen_kernel};
use crate::problem::Feasibility;
use crate::settings::{Choice, Param};

crate::settings! {
    /// The settings of a typed method. Start from [`Table::defaults`](crate::settings::Table::defaults).
    #[non_exhaustive]
    pub struct TypedMethodSettings {
        /// One step, in lines that end by setting x. A line that begins with “start” gives a remembered variable its first value.
        formula: String = Param::formula("One step", Role::Method, "i = random(m)\nx = x - grad(i, x) / L_max");
        /// The geometry of mirror and dual. The method starts at its minimiser.
        kernel: KernelKind = Param::one_of("Kernel", KernelKind::Energy).featuring(4).primary();
        /// The weight of ‖x‖₁; `None` fits it to the problem's units.
        lambda: Option<f64> = lambda_param();
        /// The power in the kernel.
        exponent as "p": f64 = KernelKind::exponent_param();
        /// A convex function of one entry x. The typed kernel is its sum over the entries.
        kernel_formula: String = ChosenKernel::formula_param();
        /// The interval that a typed kernel keeps each entry in. It is narrowed to where θ is defined.
        domain: Option<[f64; 2]> = ChosenKernel::domain_param();
        /// A value for each name in the formulas that is not built in. On the page, each is a slider.
        constants: Vec<(String, f64)> = constants_param();
    }
}

/// Each call of a primitive in a step, with its first operand.
fn calls(program: &Program) -> impl Iterator<Item = (Primitive, Id)> {
    program.machines()[1].steps().iter().filter_map(|(_, op, _)| match *op {
        Op::Call(primitive, first, _) => Some((primitive, first)),
        _ => None,
    })
}

/// How many sets each call looks at, out of `sets`.
fn sets_read(program: &Program, sets: usize) -> impl Iterator<Item = usize> {
    let graph = &program.compiled().graph;
    calls(program).map(move |(primitive, first)| match (primitive, graph.nodes[first].op) {
        (Primitive::FullGradient | Primitive::Objective, _) => sets,
        (Primitive::Gradient | Primitive::Deviation, Op::Call(Primitive::Sample(_), size, _)) => {
            (graph.value(size).unwrap_or(f64::INFINITY).round() as usize).clamp(1, sets.max(1))
        }
        (Primitive::Gradient | Primitive::Deviation | Primitive::Project | Primitive::Row, _) => 1,
        _ => 0,
    })
}

impl TypedMethodSettings {
    /// For a problem with this many sets and unknowns, and this L_max.
    fn program(&self, [sets, dimension]: [usize; 2], curvature: f64) -> Result<Program, Mistake> {
        Program::new(
            Role::Method,
            &self.formula,
            &self.constants,
            &[("m", sets as f64), ("n", dimension as f64), ("L_max", curvature)],
        )
    }

    fn outlined(&self, problem: &Outline) -> Option<Program> {
        self.program([problem.sets, problem.dimension], 1.0).ok()
    }

    /// Refuses a primitive that a problem of this `form` does not have.
    fn check(&self, form: Form) -> Result<(), Mistake> {
        let program = self.program([2, 2], 2.0)?;
        for &(id, op, _) in program.machines().iter().flat_map(|machine| machine.steps()) {
            let message = match op {
                Op::Call(Primitive::Project, ..) if form == Form::Split => {
                    "A split problem's sets have no cheap projection. Use grad(i, x)."
                }
                Op::Call(Primitive::Row | Primitive::Rhs, ..) if form != Form::Rows => {
                    "Only a linear system has rows. Use P(i, x) or grad(i, x)."
                }
                _ => continue,
            };
            return Err(Mistake::new(program.compiled().graph.nodes[id].span, message));
        }
        Ok(())
    }
}

impl Algorithm for TypedMethodSettings {
    const NAME: Choice = Choice { name: "formula", label: "Custom" };
    const HINT: &'static str = "Type a whole method, in a few lines over vectors.";
    const PRESETS: &'static [(&'static str, &'static str)] = &[
        ("Typed Kaczmarz", r#"{"formula":"i = random(m)\nx = P(i, x)"}"#),
        ("Typed Cimmino", r#"{"formula":"x = x - ω grad(x) / L","constants":{"omega":1.9}}"#),
        (
            "Typed heavy ball",
            r#"{"formula":"start v = 0x\nv = β v - γ grad(x) / L\nx = x + v","constants":{"beta":0.7,"gamma":1}}"#,
        ),
        (
            "Typed Douglas-Rachford",
            r#"{"formula":"start y = x\ni = mod(2k, m) + 1\nj = mod(2k + 1, m) + 1\ny = (y + R(j, R(i, y))) / 2\nx = P(i, y)"}"#,
        ),
        (
            "Typed sparse Kaczmarz",
            r#"{"kernel":"sparse","formula":"start z = dual(x)\nz = z - grad(random(m), x) / L_max\nx = mirror(z)"}"#,
        ),
    ];

    type Needs = dyn Feasibility;
    type Solver = TypedMethod;

    fn start(&self, problem: Arc<dyn Feasibility>, Start { point, random, .. }: Start) -> TypedMethod {
        let (units, dimension) = (Units::of(problem.clone(), self.kernel, self.lambda), problem.dimension());
        let kernel = chosen_kernel!(self).build(units.lambda);
        let first = units.first_point(&*kernel, point, dimension);
        let program =
            self.program([problem.sets(), dimension], problem.max_lipschitz()).expect("the formula has been validated");
        let sets = sets_read(&program, problem.sets()).sum::<usize>().max(1);
        TypedMethod::new(
            program,
            Primitives::new(problem, kernel, first, random),
            self.kernel == KernelKind::Energy,
            Some(sets),
        )
    }

    fn validate(&self, form: Form) -> Result<()> {
        self.check(form).map_err(|mistake| mistake.in_field("formula", &self.formula)).and(chosen_kernel!(self).check())
    }

    fn setup(&self) -> Setup {
        Setup::under(chosen_kernel!(self))
    }

    fn step_cost(&self, problem: &Outline) -> f64 {
        let Some(program) = self.outlined(problem) else { return 0.0 };
        let sets = sets_read(&program, problem.sets).sum::<usize>() as f64;
        let maps = 1 + calls(&program)
            .filter(|(primitive, _)| matches!(primitive, Primitive::Mirror | Primitive::Dual))
            .count();
        let map = if self.kernel == KernelKind::Energy { 2.0 } else { 60.0 } * problem.dimension as f64;
        program.machines()[1].cost(problem.dimension)
            + 4.0 * problem.entries * sets / problem.sets.max(1) as f64
            + maps as f64 * (map + chosen_kernel!(self).cost(problem.dimension))
    }

    fn storage(&self, problem: &Outline) -> f64 {
        let length = |sort: Sort| [0, problem.dimension, 2 * problem.sets][sort as usize] as f64;
        self.outlined(problem)
            .map_or(0.0, |program| program.compiled().graph.nodes.iter().map(|node| length(node.sort)).sum())
    }

    fn describe(&self, problem: &Outline, _curves: &[Self]) -> Description {
        let (lines, kernel) = (self.outlined(problem).map(|program| program.compiled().tex()), chosen_kernel!(self));
        let is_it = |fields: &str| {
            serde_json::from_str(fields).is_ok_and(|fields: serde_json::Value| fields["formula"] == self.formula)
        };
        Description {
            label: Self::PRESETS
                .iter()
                .find(|(_, fields)| is_it(fields))
                .map_or("Custom method", |(caption, _)| caption)
                .into(),
            classical: None,
            rule: [lines.unwrap_or_default(), kernel.theta_tex()].concat(),
            why: "Your own method. Each step runs these lines from first to last.",
            caveats: kernel.caveats(),
            extension: true,
        }
    }
}
