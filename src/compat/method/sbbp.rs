use super::{Frame, Method, Verdict};
pub use crate::kernel::Bounds;
use crate::solvers::Solver;
pub use crate::solvers::Truth;
use crate::solvers::monitor::{Monitor, Monitored};
pub use crate::solvers::sbbp::{Position, Sbbp};

#[doc(hidden)]
impl Sbbp {
    pub fn last_stepsize(&self) -> f64 {
        Solver::last_stepsize(self)
    }

    pub fn last_move_sq(&self) -> f64 {
        Solver::last_move_sq(self)
    }

    pub fn sets_per_step(&self) -> usize {
        Solver::sets_per_step(self).unwrap_or_default()
    }

    pub fn footprint(&self) -> usize {
        Solver::footprint(self)
    }
}

#[derive(Clone)]
pub struct Observed(Monitor<Sbbp>);

impl Observed {
    pub fn new(solver: Sbbp, truth: Option<Truth>, average: bool) -> Self {
        let (bounds, problem, steps) = (solver.bounds().copied(), solver.problem.clone(), solver.steps());
        let mut monitor = Monitor::within(bounds, solver, problem, truth, average);
        monitor.steps = steps;
        Self(monitor)
    }

    #[must_use]
    pub fn stopping_at_noise(mut self, noise_level: Option<f64>, safety: f64) -> Self {
        self.0.stop_at_noise(noise_level, safety);
        self
    }

    pub fn solver(&self) -> &Sbbp {
        &self.0.solver
    }

    pub fn output(&self) -> &[f64] {
        self.0.output()
    }
}

impl Method for Observed {
    fn step(&mut self) {
        self.0.step();
    }
    fn x(&self) -> &[f64] {
        self.0.x()
    }
    fn measure(&mut self, metric: &str) -> Option<f64> {
        self.0.measure(metric)
    }
    fn verdict(&mut self, tolerance: f64, thorough: bool) -> Verdict {
        self.0.verdict(tolerance, thorough)
    }
    fn steps_per_pass(&self) -> f64 {
        self.0.steps_per_pass()
    }
    fn frame(&mut self) -> Frame {
        self.0.frame()
    }
    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        self.0.checkpoint()
    }
    fn footprint(&self) -> usize {
        self.0.footprint()
    }
}

pub mod sampling {
    use crate::problem::Feasibility;
    use crate::random::Random;
    use crate::settings::{Settings, Table};
    use crate::solvers::sbbp::SbbpSettings;
    use crate::solvers::sbbp::sampling::Sampling;
    pub use crate::solvers::sbbp::sampling::{
        Cyclic, Greedy, Partition, Quantile, RowNorm, Sampler, Shuffled, Uniform,
    };

    pub struct SamplingEntry {
        pub name: &'static str,
        pub label: &'static str,
        pub extension: bool,
        pub uses: &'static [&'static str],
        pub tex: Option<&'static str>,
        pub caveat: Option<&'static str>,
        pub build: Build,
    }

    type Build = fn(&dyn Feasibility, usize, &Settings, &mut Random) -> Box<dyn Sampler>;

    macro_rules! entries {
        ($($rule:ident $name:literal $label:literal),*) => {&[$(
            SamplingEntry {
                name: $name,
                label: $label,
                extension: Sampling::$rule.entry().extension,
                uses: Sampling::$rule.entry().uses,
                tex: Sampling::$rule.entry().tex,
                caveat: Sampling::$rule.entry().caveat,
                build: |problem, block_size, method, random| {
                    (Sampling::$rule.entry().build)(problem, block_size, &SbbpSettings::read(method), random)
                },
            }
        ),*]};
    }

    pub const SAMPLINGS: &[SamplingEntry] = entries!(
        Uniform "uniform" "Uniform",
        Partition "partition" "Partition",
        Cyclic "cyclic" "Cyclic",
        Shuffled "shuffled" "Shuffled",
        RowNorm "row_norm" "By row norm",
        Greedy "greedy" "Greedy",
        Quantile "quantile" "Quantile",
        All "all" "All sets"
    );

    impl SamplingEntry {
        pub fn of(method: &Settings) -> &'static Self {
            SAMPLINGS.iter().find(|entry| method.get("sampling") == entry.name).expect("it is a rule of release 0.1")
        }
    }
}

pub mod stepsize {
    use crate::settings::{Settings, Table};
    use crate::solvers::sbbp::SbbpSettings;
    use crate::solvers::sbbp::stepsize::StepRule;
    pub use crate::solvers::sbbp::stepsize::{
        Adaptive, Adasps, Bundle, Constant, Decmsps, Exact, Lipschitz, Msps, Saga, Step, Stepsize,
    };

    pub struct StepsizeEntry {
        pub name: &'static str,
        pub label: &'static str,
        pub extension: bool,
        pub uses: &'static [&'static str],
        pub why: &'static str,
        pub tex: fn(&Settings, &str) -> String,
        pub caveat: fn(&Settings, bool) -> Option<&'static str>,
        pub build: fn(&Settings) -> Box<dyn Stepsize>,
    }

    macro_rules! entries {
        ($($rule:ident $name:literal $label:literal),*) => {&[$(
            StepsizeEntry {
                name: $name,
                label: $label,
                extension: StepRule::$rule.entry().extension,
                uses: StepRule::$rule.entry().uses,
                why: StepRule::$rule.entry().why,
                tex: |method, norm| (StepRule::$rule.entry().tex)(&SbbpSettings::read(method), norm),
                caveat: |method, inconsistent| (StepRule::$rule.entry().caveat)(&SbbpSettings::read(method), inconsistent),
                build: |method| (StepRule::$rule.entry().build)(&SbbpSettings::read(method)),
            }
        ),*]};
    }

    pub const STEPSIZES: &[StepsizeEntry] = entries!(
        Adaptive "adaptive" "Adaptive",
        Exact "exact" "Exact",
        Decmsps "decmsps" "DecmSPS",
        Msps "msps" "mSPS",
        Constant "constant" "Constant",
        Lipschitz "lipschitz" "1/L",
        Adasps "adasps" "AdaSPS",
        Saga "saga" "SAGA"
    );

    impl StepsizeEntry {
        pub fn of(method: &Settings) -> &'static Self {
            STEPSIZES.iter().find(|entry| method.get("step") == entry.name).expect("it is a stepsize of release 0.1")
        }
    }
}
