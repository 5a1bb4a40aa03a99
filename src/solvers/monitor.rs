//! Measuring any [`Solver`] on a feasibility problem, and deciding when it stops.

use std::sync::Arc;

use dyn_clone::DynClone;

use super::findings::{asleep_share, leaves, minimiser, stride_share};
use super::fit::Fit;
use super::{Findings, Frame, Iterate, Method, Metric, Progress, Setup, Solver};
use crate::kernel::{Bounds, Energy, Kernel, Point};
use crate::linalg::{Support, axpy, distance_sq, norm, norm_sq, scale};
use crate::problem::{Feasibility, Workspace};

pub const ERROR: Metric =
    Metric::new("error", "Relative error", "‖x − x̂‖/‖x̂‖ for the planted signal x̂, or ‖x‖ when x̂ = 0.");
pub const RESIDUAL: Metric = Metric::new(
    "residual",
    "Residual",
    "√(2mF): the length of all violations together, with rows scaled to unit length.",
)
.costly();
pub const OBJECTIVE: Metric = Metric::new("objective", "Objective F", "The mean of the deviations fᵢ.").costly();
pub const GRADIENT: Metric =
    Metric::new("gradient", "Gradient ‖∇F‖", "Zero at every minimiser of F, consistent or not.").costly().on_demand();
const BREGMAN: Metric =
    Metric::new("bregman", "Bregman distance", "The kernel's distance from the iterate to the planted signal.")
        .on_demand();
pub const STEPSIZE: Metric =
    Metric::new("stepsize", "Stepsize", "The step t that led to each iterate. Steps of zero are left out.");

/// What a run on a feasibility problem measures.
pub const METRICS: [Metric; 6] = [ERROR, RESIDUAL, OBJECTIVE, GRADIENT, BREGMAN, STEPSIZE];

/// What it can also measure where the problem has a matrix.
pub(crate) const FIT_METRICS: [Metric; 2] = [
    Metric::new("relative_residual", "Relative residual", "‖Ax − b‖/‖b‖ for b = Ax̂, the measurements without noise.")
        .costly()
        .on_demand(),
    Metric::new("data_misfit", "Misfit to the data", "‖Ax − b‖/‖b‖ for b as it is given, with any noise.")
        .costly()
        .on_demand(),
];

/// A run has diverged once ‖x‖ is this many times the problem's scale.
const BLOW_UP: f64 = 1e20;

/// The signal that errors are measured against.
#[derive(Debug, Clone)]
pub struct Truth {
    x: Arc<[f64]>,
    /// ‖x̂‖², or 1 for a zero signal, whose error is absolute.
    scale_sq: f64,
}

impl Truth {
    /// Measures errors against `x`.
    pub fn new(x: &[f64]) -> Self {
        let size = norm_sq(x);
        Self { x: x.into(), scale_sq: if size > 0.0 { size } else { 1.0 } }
    }

    /// x̂.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// ‖x − x̂‖/‖x̂‖, or ‖x‖ when x̂ = 0.
    pub fn error(&self, x: &[f64]) -> f64 {
        (distance_sq(x, &self.x) / self.scale_sq).sqrt()
    }
}

/// What has been computed since the last step.
#[derive(Clone, Default)]
struct Evaluation {
    error: Option<f64>,
    objective: Option<f64>,
    gradient: Option<f64>,
    findings: Option<Findings>,
}

/// A solver's run, which reports the [`METRICS`], the [`FIT_METRICS`] and `psi`.
///
/// It stops on the relative error where there is a truth, and otherwise once ‖∇F‖ has fallen to
/// the tolerance times its first value. Under bounds, ‖∇F‖ leaves out the part that they block.
#[derive(Clone)]
pub(crate) struct Monitor<S> {
    pub solver: S,
    problem: Arc<dyn Feasibility>,
    pub steps: usize,
    bounds: Option<Bounds>,
    /// The residual at which the discrepancy principle stops the run.
    discrepancy: Option<f64>,
    truth: Option<Truth>,
    /// The mean of x₁, …, x_k, if that is what is measured.
    average: Option<Vec<f64>>,
    all_sets: Arc<[usize]>,
    work: Workspace,
    evaluation: Evaluation,
    /// Made when it is first needed.
    fit: Option<Arc<Fit>>,
    /// ‖∇F(x₀)‖, and the size of x that it suggests. Needed only without a truth.
    first_gradient: f64,
    scale: f64,
    /// The step and ‖∇F‖ at the last plotted point, and the step at which to look again.
    last_look: (usize, f64),
    next_look: usize,
    /// How far x can still move before its error or its size could end the run.
    leeway: f64,
}

/// A [`Monitor`] of any solver.
pub(crate) trait Monitored: Method + DynClone + Send {
    #[cfg(feature = "chapters")]
    fn solver(&self) -> &dyn Solver;

    /// The point that the metrics describe.
    fn output(&self) -> &[f64];
}

dyn_clone::clone_trait_object!(Monitored);

impl<S: Solver + Clone> Monitored for Monitor<S> {
    #[cfg(feature = "chapters")]
    fn solver(&self) -> &dyn Solver {
        &self.solver
    }

    fn output(&self) -> &[f64] {
        measured(&self.solver, &self.average).0
    }
}

/// The average or else the iterate, with its nonzero entries if they are known.
fn measured<'a>(solver: &'a impl Solver, average: &'a Option<Vec<f64>>) -> (&'a [f64], Option<&'a Support>) {
    match average {
        Some(average) => (average, None),
        None => (solver.x(), solver.mirror().map(|(_, point)| &point.support)),
    }
}

impl<S: Solver + Clone> Monitor<S> {
    pub fn new(solver: S, problem: Arc<dyn Feasibility>, truth: Option<Truth>, setup: &Setup) -> Self {
        let bounds = setup.bounds_in(problem.dimension());
        let mut monitor = Self::within(bounds, solver, problem, truth, setup.average);
        setup.discrepancy.into_iter().for_each(|(level, safety)| monitor.stop_at_noise(level, safety));
        monitor
    }

    pub fn within(
        bounds: Option<Bounds>,
        solver: S,
        problem: Arc<dyn Feasibility>,
        truth: Option<Truth>,
        average: bool,
    ) -> Self {
        let mut monitor = Self {
            average: average.then(|| solver.x().to_vec()),
            all_sets: (0..problem.sets()).collect(),
            work: Workspace::new(problem.dimension()),
            evaluation: Evaluation::default(),
            fit: None,
            first_gradient: 0.0,
            scale: 1.0,
            last_look: (0, 0.0),
            next_look: usize::MAX,
            leeway: 0.0,
            discrepancy: None,
            steps: 0,
            bounds,
            truth,
            problem,
            solver,
        };
        monitor.scale = match &monitor.truth {
            Some(truth) => truth.error(monitor.output()).max(1.0),
            None => {
                monitor.first_gradient = monitor.gradient();
                (monitor.first_gradient / monitor.problem.max_lipschitz()).max(1.0)
            }
        };
        monitor
    }

    /// Also stops once the residual is at most `safety` times the noise level δ. A `level` of
    /// `None` takes δ from the truth's residual, or as 0 without a truth.
    pub fn stop_at_noise(&mut self, level: Option<f64>, safety: f64) {
        let of_truth = || Some(residual(&*self.problem, &self.all_sets, self.truth.as_ref()?.x(), &mut self.work));
        self.discrepancy = Some(safety * level.or_else(of_truth).unwrap_or(0.0));
    }

    fn error(&mut self) -> Option<f64> {
        if self.evaluation.error.is_none() {
            self.evaluation.error = Some(self.truth.as_ref()?.error(self.output()));
        }
        self.evaluation.error
    }

    /// F with unit rows, whichever the solver has, so that curves can be compared.
    fn objective(&mut self) -> f64 {
        let ((x, support), problem) = (measured(&self.solver, &self.average), &*self.problem);
        let value = || problem.scaled().unwrap_or(problem).value(&self.all_sets, x, support, &mut self.work);
        *self.evaluation.objective.get_or_insert_with(value)
    }

    fn gradient(&mut self) -> f64 {
        let (x, support) = measured(&self.solver, &self.average);
        *self.evaluation.gradient.get_or_insert_with(|| {
            let cut = self.problem.cut(&self.all_sets, x, support, &mut self.work);
            self.bounds.map_or(cut.direction_sq, |bounds| bounds.free_norm_sq(x, &self.work.direction)).sqrt()
        })
    }

    /// Whether ‖∇F‖ has fallen by `tolerance`. Looking costs a pass, so between the plotted points it
    /// looks only half way to where the fall so far would get there, and so closes in on that step.
    fn has_small_gradient(&mut self, tolerance: f64, thorough: bool) -> bool {
        if !thorough && self.steps < self.next_look {
            return false;
        }
        let (gradient, target, (then, before)) = (self.gradient(), tolerance * self.first_gradient, self.last_look);
        let remaining = (self.steps - then) as f64 * libm::log(gradient / target) / libm::log(before / gradient);
        let is_nearing = remaining > 0.0 && self.steps_per_pass() > 1.0;
        let wait = if is_nearing { ((0.5 * remaining) as usize).max(1 + self.steps / 128) } else { usize::MAX };
        self.next_look = self.steps.saturating_add(wait);
        if thorough {
            self.last_look = (self.steps, gradient);
        }
        gradient <= target
    }

    fn findings(&mut self) -> Findings {
        if let Some(findings) = self.evaluation.findings {
            return findings;
        }
        let (x, truth) = (self.output().to_vec(), self.truth.clone());
        let found =
            minimiser(&self.problem, truth.as_ref().map(Truth::x), &x, self.steps as f64 / self.steps_per_pass());
        let (last, unit) = (self.objective(), self.problem.scaled().unwrap_or(&*self.problem));
        let floor = found.as_ref().map(|found| match found.is_feasible {
            true => 0.0,
            false => (unit.value(&self.all_sets, &found.x, None, &mut self.work) / last).sqrt(),
        });
        let solution = truth.as_ref().map(Truth::x).or(found.as_ref().map(|found| &found.x[..]));
        let domain = self.kernel().domain();
        let is_outside = |solution: &[f64]| {
            let misses_sum = domain.sums_to_one && (solution.iter().sum::<f64>() - 1.0).abs() > 1e-6;
            misses_sum || leaves(self.bounds.map_or([domain.lower, domain.upper], Bounds::ends), solution)
        };
        let asleep = self.solver.mirror().zip(solution).and_then(|((_, at), to)| asleep_share(&at.x, &at.z, to));
        let stride = solution.and_then(|solution| stride_share(self.solver.clone(), solution));
        let findings = Findings {
            floor,
            asleep,
            stride,
            outside: solution.map(|solution| f64::from(u8::from(is_outside(solution)))),
        };
        *self.evaluation.findings.insert(findings)
    }

    fn is_down_to_noise(&mut self, thorough: bool) -> bool {
        // Where a step costs a pass anyway, looking after each one finds the very first such step.
        let Some(level) = self.discrepancy.filter(|_| thorough || self.steps_per_pass() <= 1.0) else { return false };
        residual(&*self.problem, &self.all_sets, measured(&self.solver, &self.average).0, &mut self.work) <= level
    }

    fn relative_residual(&mut self, clean: bool) -> Option<f64> {
        if self.fit.is_none() {
            self.fit = Fit::new(&self.problem, self.truth.as_ref().map(Truth::x)).map(Arc::new);
        }
        self.fit.as_ref()?.relative_residual(self.output(), clean)
    }

    fn kernel(&self) -> &dyn Kernel {
        self.solver.mirror().map_or(&Energy, |(kernel, _)| kernel)
    }

    fn bregman(&self) -> Option<f64> {
        let truth = self.truth.as_ref()?.x();
        Some(match (self.solver.mirror(), &self.average) {
            (Some((kernel, point)), None) => kernel.distance(point, truth),
            _ => self.kernel().distance(&Point::from_primal(self.kernel(), self.output()), truth),
        })
    }
}

/// √(2mF).
fn residual(problem: &dyn Feasibility, all_sets: &[usize], x: &[f64], work: &mut Workspace) -> f64 {
    (2.0 * all_sets.len() as f64 * problem.value(all_sets, x, None, work)).sqrt()
}

impl<S: Solver + Clone> Method for Monitor<S> {
    fn step(&mut self) {
        self.solver.step();
        self.steps += 1;
        self.evaluation = Evaluation::default();
        self.leeway -= self.solver.longest_move();
        if let Some(average) = &mut self.average {
            let weight = 1.0 / self.steps as f64;
            scale(1.0 - weight, average);
            axpy(weight, self.solver.x(), average);
        }
    }

    fn x(&self) -> &[f64] {
        self.solver.x()
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        match metric {
            "error" => self.error(),
            "objective" => Some(self.objective()),
            "residual" => Some((2.0 * self.all_sets.len() as f64 * self.objective()).sqrt()),
            "gradient" => Some(self.gradient()),
            "relative_residual" => self.relative_residual(true),
            "data_misfit" => self.relative_residual(false),
            "bregman" => self.bregman(),
            "psi" => Some(self.kernel().value(self.output())),
            "stepsize" => Some(self.solver.last_stepsize()).filter(|&t| t > 0.0),
            _ if Findings::NAMES.contains(&metric) => self.findings().named(metric),
            _ => None,
        }
    }

    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Progress {
        // Looking at x costs a quarter of a Kaczmarz step, and a short step cannot have blown it up.
        let can_converge = tolerance > 0.0 && self.truth.is_some();
        let is_quiet = self.leeway > 0.0 || (!can_converge && self.solver.last_move_sq() < 1.0);
        let (size, met) = if is_quiet && !thorough && self.steps < self.next_look {
            (0.0, false)
        } else {
            let error = self.error();
            let size = error.unwrap_or_else(|| norm(self.x()));
            // Near rounding, x moves by more than the solver can tell.
            let room =
                (BLOW_UP * self.scale - size).min(if can_converge { size - tolerance - 1e-13 } else { f64::MAX });
            let unit = self.truth.as_ref().map_or(1.0, |truth| truth.scale_sq.sqrt());
            self.leeway = if self.average.is_none() { 0.9 * room * unit } else { 0.0 };
            match error {
                Some(error) => (size, can_converge && error <= tolerance),
                None => (
                    size,
                    tolerance > 0.0
                        && self.has_small_gradient(tolerance, thorough)
                        && self.solver.is_settled(tolerance),
                ),
            }
        };
        if size.is_nan() || size > BLOW_UP * self.scale || self.solver.failure().is_some() {
            Progress::Diverged
        } else if met || self.is_down_to_noise(thorough) {
            Progress::Converged
        } else {
            Progress::Continue
        }
    }

    fn failure(&self) -> Option<&str> {
        self.solver.failure()
    }

    fn steps_per_pass(&self) -> f64 {
        self.solver.mean_sets_per_step().map_or(1.0, |sets| self.all_sets.len() as f64 / sets)
    }

    fn frame(&mut self) -> Frame {
        Frame::from(Iterate { x: self.output().to_vec() }).and(self.solver.extras())
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        Some(Box::new(self.clone()))
    }

    fn footprint(&self) -> usize {
        self.solver.footprint()
    }
}
