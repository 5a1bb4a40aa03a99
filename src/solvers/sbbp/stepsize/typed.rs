//! A stepsize that is typed as a formula.
//!
//! A rule that reads N or μ relies on the kernel's norm at x, so it is kept short enough for that to hold, as the built-in ones are.

use std::sync::Arc;

use super::{Constant, Entry, Exact, Step, Stepsize};
use crate::IS_FIRST_MODULE;
use crate::formula::{Id, NoHost, Program, Role, compile};
use crate::kernel::Point;
use crate::problem::Feasibility;
use crate::settings::{brief, rounded};
use crate::solvers::sbbp::SbbpSettings;

pub(super) const ENTRY: Entry = Entry {
    extension: true,
    uses: &["step_formula"],
    why: "Your own rule. Here f and G are the block's means of fᵢ and ‖∇fᵢ‖², and N is the kernel's squared norm of α.",
    tex: |method, norm| {
        let compiled =
            (!IS_FIRST_MODULE).then(|| compile(Role::Stepsize, &method.step_formula, &method.constants, &[]).ok());
        let Some(compiled) = compiled.flatten() else { return String::new() };
        let lines = compiled.tex().into_iter().chain(compiled.input("N").map(|_| format!("N = {norm}")));
        Vec::from_iter(lines).join(r",\quad ")
    },
    caveat: |_, _| None,
    formula: |_| "",
    build: |method| match IS_FIRST_MODULE {
        true => Box::new(Constant(0.0)),
        false => Box::new(Typed { settings: method.clone().into(), running: None, failure: None }),
    },
};

/// How a built-in name gets its value.
type Reading = fn(&Step) -> f64;

const READINGS: [(&str, Reading); 9] = [
    ("k", |step| step.index as f64),
    ("f", |step| step.cut.value),
    ("G", |step| step.cut.gradient_sq),
    ("N", |step| step.dual_norm_sq),
    ("tau", |step| step.block.len() as f64),
    ("L", |step| step.problem.mean_lipschitz()),
    ("mu", |step| if step.kernel.has_unit_modulus() { 1.0 } else { 1.0 / step.kernel.inverse_modulus(&step.point.x) }),
    ("exact", |step| Exact::Smooth.choose(step)),
    ("tight", |step| Exact::Tight.choose(step)),
];

#[derive(Clone)]
struct Typed {
    settings: Arc<SbbpSettings>,
    /// It is compiled once the problem's size is known.
    running: Option<Running>,
    failure: Option<String>,
}

#[derive(Clone)]
struct Running {
    program: Program,
    readings: Vec<(Id, Reading)>,
    uses_norm: bool,
    has_started: bool,
}

impl Running {
    fn new(mut program: Program) -> Self {
        let compiled = program.compiled();
        let readings = READINGS.iter().filter_map(|&(name, read)| Some((compiled.input(name)?, read))).collect();
        let uses_norm = compiled.input("N").or(compiled.input("mu")).is_some();
        if let Some(last) = compiled.input("t") {
            program.registers.numbers[last] = 1.0;
        }
        Self { program, readings, uses_norm, has_started: false }
    }

    /// Why `t` is no stepsize.
    #[cold]
    fn blame(&self, t: f64, k: usize) -> String {
        let (is_bad, what): (fn(f64) -> bool, _) = match t {
            _ if t.is_nan() => (f64::is_nan, "is not a number".into()),
            _ if t < 0.0 => {
                (|value| value < 0.0, format!("is negative, so t = {}", brief(rounded(t, 3)).replace('-', "−")))
            }
            _ => (f64::is_infinite, "is infinite".into()),
        };
        format!(
            "At step k = {k}, {} {what}. A stepsize must be a finite number, and at least 0.",
            self.program.culprit(is_bad)
        )
    }
}

impl Stepsize for Typed {
    fn prepare(&mut self, problem: &dyn Feasibility, _start: &Point) {
        let known =
            [("m", problem.sets() as f64), ("n", problem.dimension() as f64), ("L_max", problem.max_lipschitz())];
        match Program::new(Role::Stepsize, &self.settings.step_formula, &self.settings.constants, &known) {
            Ok(program) => self.running = Some(Running::new(program)),
            Err(mistake) => self.failure = Some(mistake.message),
        }
    }

    fn choose(&mut self, step: &Step) -> f64 {
        let Some(running) = &mut self.running else { return f64::NAN };
        let program = &mut running.program;
        running.readings.iter().for_each(|(id, read)| program.registers.numbers[*id] = read(step));
        if !std::mem::replace(&mut running.has_started, true) {
            program.start(1, &mut NoHost).expect("a stepsize has no primitives");
        }
        program.step(&mut NoHost).expect("a stepsize has no primitives");
        let t = program.registers.numbers[program.compiled().result];
        if !(0.0..f64::INFINITY).contains(&t) {
            self.failure = Some(running.blame(t, step.index));
            return f64::NAN;
        }
        program.remember(1);
        if running.uses_norm { step.trusted(t) } else { t }
    }

    fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    fn stored(&self) -> usize {
        self.running.as_ref().map_or(0, |running| 7 * running.program.registers.numbers.len())
    }
}
