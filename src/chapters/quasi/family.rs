//! The kind `quasi`.

use std::sync::Arc;

use serde_json::json;

use super::method::{self, SubgradientSettings};
use super::problem::{BOX, Continuum, Efficiency, Ellipsoid, Finite, Holder, Powers, Sensors, angles, plant};
use crate::Result;
use crate::chapters::race::SIGNAL_PANEL;
use crate::lab::{About, Files, Instance, Law, MethodKind, Outcome, ProblemKind, Scenario, Statement, Status};
use crate::random::Random;
use crate::settings::{Param, Settings, Table, grouped};
use crate::solvers::{Frame, Load, Method, Metric, frame};

/// The points on a drawn curve, and on one with corners.
const OUTLINE: usize = 120;
const CORNERED_OUTLINE: usize = 1440;

crate::choices! {
    pub(super) enum Constraints {
        Ellipsoid("ellipsoid", "Ellipsoid", "Every half-space that touches an ellipsoid."),
        Sensors("sensors", "Sensors", "Stay within reach of every sensor along a curve."),
        Efficiency("efficiency", "Efficiency", "Keep income over cost high enough in every market."),
        Powers("powers", "Powers", "The ellipsoid's half-spaces, each measured by a power of its own."),
    }
}

impl Constraints {
    /// The constraint, and its Hölder constants, in TeX.
    pub fn tex(self) -> &'static str {
        match self {
            Constraints::Sensors => r"f_\omega(x) = \sqrt{\|x - s_\omega\|} - \sqrt{r_\omega},\ \ \beta = \tfrac12",
            Constraints::Efficiency => {
                r"f_\omega(x) = e_\omega - \frac{n + \langle p_\omega, x\rangle}{n + \langle c_\omega, x\rangle},\ \ \beta = 1"
            }
            Constraints::Powers => {
                r"f_\omega(x) = L_\omega \bigl((\langle\omega, x - \hat x\rangle - h(\omega))^+\bigr)^{\beta_\omega}"
            }
            Constraints::Ellipsoid => r"f_\omega(x) = \langle\omega, x - \hat x\rangle - h(\omega),\ \ \beta = 1",
        }
    }
}

crate::settings! {
    pub(super) struct QuasiSettings {
        /// An ellipsoid's tangent half-spaces; square-root distances to sensors along a curve; ratios of income
        /// to cost in every market; or powers of the distances to those half-spaces.
        family: Constraints = Param::one_of("Family", Constraints::Ellipsoid).primary();
        /// The unknowns. In two dimensions the run is drawn in the plane.
        dimension: usize = Param::count("Dimension n", [2, 500], 2).log_slider(2.0, 100.0).primary();
        /// The ellipsoid's longest semi-axis, or the other families' slack. At 0 only the planted point is feasible.
        size: f64 = Param::real("Size of the set", [0.0, 0.4], 0.0).primary()
            .derived("0.15 in the plane, and 0 in more dimensions", |own, _| json!(if own.get("dimension") == 2 { 0.15 } else { 0.0 }));
        /// Each coordinate of the planted point x̂ is drawn near this value.
        centre: f64 = Param::real("Centre", [0.02, 0.98], 0.45);
        /// The ellipsoid's longest axis over its shortest.
        aspect: f64 = Param::real("Aspect ratio", [1.0, 1e3], 2.0).log_slider(1.0, 20.0).when("family", ["ellipsoid", "powers"]);
        /// The start's first coordinate, and its third, fifth and so on.
        start_x: f64 = Param::real("Start x₁", BOX, 0.92);
        /// The start's second coordinate, and its fourth, sixth and so on.
        start_y: f64 = Param::real("Start x₂", BOX, 0.12);
        /// A finite family keeps this many random constraints, and its feasible set is larger.
        count: Option<usize> = Param::count("Constraints m", [1, 2000], 20).log_slider(1.0, 1000.0)
            .or_word("infinite", "∞").with_default("infinite");
        /// Each constraint's Hölder order is drawn between this and 1.
        order: f64 = Param::real("Least order β", [0.1, 1.0], 0.5).when("family", ["powers"]);
    }
}

impl ProblemKind for QuasiSettings {
    const ABOUT: About = About {
        name: "quasi",
        label: "Quasi-convex",
        hints: &[],
        view: "quasi",
        metrics: &[&[
            Metric::new(
                "error",
                "Worst violation",
                "The distance from x to the furthest of all the constraints' sets.",
            )
            .costly(),
            Metric::new(
                "bregman",
                "Bregman distance",
                "D(x̂, x) for the planted feasible point x̂. While v < σ it never rises.",
            ),
            Metric::new(
                "violated",
                "Share of draws violated",
                "Of all constraints drawn so far, those that moved the point.",
            )
            .linear(),
            Metric::new("relaxation", "Stepsize v/σ", "The last step's v, over the kernel's least curvature σ.")
                .linear()
                .on_demand(),
        ]],
        plots: &["error", "bregman"],
        panels: &[("plane", "Plane"), SIGNAL_PANEL],
        defaults: r#"{ "max_iterations": 5000, "methods": [
            { "kind": "quasi_subgradient", "kernel": "energy" },
            { "kind": "quasi_subgradient", "kernel": "burg" },
            { "kind": "quasi_subgradient", "kernel": "boltzmann_shannon" }
        ] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        vec![method::kind()]
    }

    fn statement(&self) -> Statement {
        let constraints = match self.count {
            None => "infinitely many constraints".into(),
            Some(1) => "one constraint".into(),
            Some(count) => format!("{} constraints", grouped(count as u64)),
        };
        let text = format!(
            r"Find $x$ in {} dimensions that meets {constraints}, seeing only a few random ones $\omega$ in each step.",
            self.dimension
        );
        Statement::new(text, r"f_\omega(x) \le 0 \text{ for every } \omega")
    }

    fn load(&self, method: &Settings) -> Load {
        let (dimension, batch) = (self.dimension as f64, SubgradientSettings::read(method).batch as f64);
        Load {
            entries: (3 + 2 * self.count.unwrap_or(0)) as f64 * dimension,
            step: (40.0 * dimension + 300.0) * (batch + 2.0),
        }
    }

    fn build(&self, random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        let planted = plant(self.dimension, self.centre, random);
        let mut continuum: Arc<dyn Continuum> = match self.family {
            Constraints::Ellipsoid => Arc::new(Ellipsoid::new(planted, self.size, self.aspect, random)),
            Constraints::Sensors => Arc::new(Sensors::new(planted, self.size, random)),
            Constraints::Efficiency => Arc::new(Efficiency::new(planted, self.size)),
            Constraints::Powers => {
                Arc::new(Powers::new(Ellipsoid::new(planted, self.size, self.aspect, random), self.order))
            }
        };
        if let Some(count) = self.count {
            continuum = Arc::new(Finite::new(continuum, count, random));
        }
        let start = [self.start_x, self.start_y].into_iter().cycle().take(self.dimension).collect();
        Ok(Arc::new(QuasiInstance { continuum, start }))
    }

    /// A limit that suits watching the plane would end a race before it had begun.
    fn reconcile(&self, scenario: &mut Scenario, path: &str) -> Vec<String> {
        const STEPS: usize = 5000;
        if path != "problem.dimension" || self.dimension == 2 || scenario.max_iterations() >= STEPS / 10 {
            return Vec::new();
        }
        scenario.run.set("max_iterations", STEPS);
        vec![format!("More dimensions need more steps, so the step limit is now {STEPS}.")]
    }

    fn remarks(&self, _scenario: &Scenario, method: &Settings, outcome: &Outcome) -> Vec<String> {
        let looks_linear = outcome.rate.as_ref().is_some_and(|rate| matches!(rate.law, Law::Linear { .. }));
        let (method, is_round) = (SubgradientSettings::read(method), self.size > 0.0 && self.count.is_none());
        let remark = match outcome.status {
            Status::Converged if outcome.total_iterations == 0 => "The start already meets every constraint.",
            Status::MaxIterations if method.relaxation >= 2.0 => return Vec::new(),
            Status::MaxIterations if looks_linear && (self.family == Constraints::Sensors || is_round) => {
                "So far the fall looks linear, but on this family it slows down as the run goes on."
            }
            Status::MaxIterations if self.family == Constraints::Sensors => {
                "With β = ½ a step is about the square of the violation, so the rate is sublinear."
            }
            Status::MaxIterations if is_round => {
                "Near a round set ever fewer constraints are violated, so the rate is sublinear. Try size 0."
            }
            _ => return Vec::new(),
        };
        vec![remark.into()]
    }
}

struct QuasiInstance {
    continuum: Arc<dyn Continuum>,
    start: Vec<f64>,
}

frame! {
    /// The planted point, the ends of the box, and the Hölder constants.
    QuasiScene { truth, r#box; order: f64, modulus: f64 }
    /// In the plane, the feasible set's edge and any curve of sensors.
    QuasiOutlines { feasible, stations }
}

impl Instance for QuasiInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        Ok(Box::new(SubgradientSettings::read(method).start(self.continuum.clone(), self.start.clone(), random)))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        let (continuum, Holder { order, modulus }) = (&self.continuum, self.continuum.holder());
        let scene = Frame::from(QuasiScene { truth: continuum.planted().into(), r#box: BOX.into(), order, modulus });
        if self.start.len() > 2 {
            return scene;
        }
        let points = if continuum.count().is_some() { CORNERED_OUTLINE } else { OUTLINE };
        scene.and(QuasiOutlines {
            feasible: angles(points).flat_map(|angle| continuum.edge(angle)).collect(),
            stations: angles(OUTLINE).filter_map(|angle| continuum.station(angle)).flatten().collect(),
        })
    }
}
