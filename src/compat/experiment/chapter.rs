pub use crate::lab::files::check_entries;

#[cfg(feature = "chapters")]
pub mod cut_project {}
#[cfg(feature = "chapters")]
pub mod imaging {}
#[cfg(feature = "chapters")]
pub mod learning {}
#[cfg(feature = "chapters")]
pub mod quasi {}

#[cfg(feature = "chapters")]
pub mod geometry {
    use crate::chapters::geometry::sketch::{ball, draws, flat};
    pub use crate::chapters::geometry::{Drawing, MAX_SETS, PATH_STEPS, Sketch};
    use crate::chapters::geometry::{Region, Window};
    use crate::linalg::Vector;
    use crate::solvers::Frame;
    use crate::solvers::sbbp::Sbbp;
    pub use crate::solvers::sbbp::stages::{Landing, StepParts as Stage};

    fn step(sketch: &Sketch, method: usize, k: usize) -> (Stage, Sbbp) {
        let mut solver = sketch.drawing.sbbp(&sketch.scenario.methods[method], draws(&sketch.scenario));
        (0..k.min(PATH_STEPS)).for_each(|_| solver.step());
        let from = solver.point().clone();
        solver.step();
        (Stage::new(from, &solver), solver)
    }

    #[doc(hidden)]
    impl Sketch {
        pub fn stage(&self, method: usize, k: usize) -> Stage {
            step(self, method, k).0
        }

        pub fn staged(&self, method: usize, k: usize, window: Window, growth: f64) -> Frame {
            let (stage, solver) = step(self, method, k);
            let ball = stage.touch.map(|(_, touch)| ball(solver.kernel(), &stage.from, touch, growth, window));
            let landing = ["still", "projection", "short", "beyond", "bounded", "aside"][stage.landing as usize];
            Frame::default()
                .with("feet", flat(&stage.feet))
                .with("mean", (Vector::from(&stage.from.x[..]) - stage.mean).array())
                .with("cut", flat(&stage.cut.map_or(Vec::new(), |cut| Region::inside(&[cut]).outline(window))))
                .with("touch", flat(stage.touch.map(|(_, touch)| touch).as_slice()))
                .with("ball", flat(&ball.unwrap_or_default()))
                .fact("block", stage.block)
                .fact("has_cut", stage.cut.is_some())
                .fact("stepsize", stage.stepsize)
                .fact("exact", stage.touch.map(|(t, _)| t))
                .fact("landing", landing)
        }
    }
}

pub mod race {
    use crate::chapters::race::signal::SignalKind;
    use crate::lab::Scenario;
    use crate::problem::generate::Signal;
    use crate::settings::{Choice, Field, Param, Settings};

    pub const SIGNAL_PANEL: Choice = Choice { name: "signal", label: "Signal" };

    pub fn signal_params(nonzeros: u64) -> [Param; 2] {
        [SignalKind::param("signal"), SignalKind::sparsity_param("sparsity", nonzeros)]
    }

    pub fn planted_signal(problem: &Settings) -> Signal {
        SignalKind::read(problem, "signal").generator(usize::read(problem, "sparsity"))
    }

    pub fn reconcile_signal(scenario: &mut Scenario, path: &str) -> Vec<String> {
        SignalKind::read(&scenario.problem, "signal").reconcile(scenario, path)
    }

    pub mod data {
        pub use crate::chapters::race::data::{DataSystem as System, headed_b};
        pub use crate::lab::files::{Comparison, LARGEST, Sheet as Table, check_shape, sparse};
    }
}

pub mod sbbp {
    use std::sync::Arc;

    use crate::compat::method::sbbp::Observed;
    use crate::lab::{MethodKind, Scenario, algorithms};
    use crate::problem::Feasibility;
    use crate::random::Random;
    use crate::settings::{Settings, Table};
    pub use crate::solvers::monitor::METRICS;
    use crate::solvers::sbbp::{Sbbp, SbbpSettings};
    use crate::solvers::{Algorithm, AnyAlgorithm, Description, Form, Load, Outline, Truth};

    pub fn kind() -> MethodKind {
        MethodKind { describe, ..algorithms::kind::<SbbpSettings>() }
    }

    /// A family of the user's own gives no outline.
    fn describe(method: &Settings, scenario: &Scenario) -> Description {
        let inconsistent = scenario.problem.get("consistent") == false;
        let unknown = Outline { size_is_guessed: true, inconsistent, ..Outline::new(Form::Rows, 0, 0, 0.0) };
        let curves: Vec<SbbpSettings> = scenario.methods.iter().filter_map(algorithms::settings_of).collect();
        SbbpSettings::read(method)
            .describe(&scenario.kind.family.outline(&scenario.problem).unwrap_or(unknown), &curves)
    }

    pub fn is_extended(method: &Settings) -> bool {
        SbbpSettings::read(method).is_extended()
    }

    pub fn solver(problem: Arc<dyn Feasibility>, method: &Settings, random: Random) -> Sbbp {
        let sbbp = SbbpSettings::read(method);
        sbbp.launch(problem, random).solver(&sbbp).expect("SBBP runs on any problem").0
    }

    pub fn observe(solver: Sbbp, truth: Option<Truth>, method: &Settings) -> Observed {
        let setup = SbbpSettings::read(method).setup();
        let stopping = |run: Observed, (level, safety)| run.stopping_at_noise(level, safety);
        setup.discrepancy.into_iter().fold(Observed::new(solver, truth, setup.average), stopping)
    }

    pub fn load(method: &Settings, sets: f64, entries: f64, dimension: f64) -> Load {
        SbbpSettings::read(method).load(&Outline::new(Form::Rows, sets as usize, dimension as usize, entries))
    }
}
