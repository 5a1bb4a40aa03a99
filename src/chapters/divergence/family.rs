//! The kind `divergence`.

use std::sync::Arc;

use super::picture::Picture;
use crate::Result;
use crate::kernel::{ChosenKernel, Kernel, KernelKind, chosen_kernel};
use crate::lab::{About, Files, Instance, MethodKind, Outcome, ProblemKind, Scenario, Statement};
use crate::random::Random;
use crate::settings::{Param, Settings, Table};
use crate::solvers::{Description, Frame, Load, Method, Metric, Progress};

crate::choices! {
    pub(super) enum Subject {
        Gap("gap", "The gap", "In one dimension: how far ψ lies above its tangent."),
        ThreePoints("three_points", "Three points", "In the plane: how a divergence splits at a third point."),
        Projection("projection", "Projection", "Pythagoras' inequality at a Bregman projection."),
        MirrorStep("mirror_step", "Mirror step", "A step taken in the dual space, and mapped back."),
    }
}

crate::choices! {
    pub(super) enum Onto {
        Disc("disc", "Disc", "A curved set."),
        HalfPlane("halfplane", "Half-plane", "A set with a straight edge."),
        Line("line", "Line", "An affine set, on which the inequality is an equation."),
    }
}

fn coordinate(name: &'static str, label: &'static str, default: f64) -> Param {
    Param::real(name, label, [-100.0, 100.0], default)
        .slider(-1.0, 2.0)
        .help("A coordinate of one of the points, which can also be dragged.")
}

const IN_PLANE: [&str; 3] = ["three_points", "projection", "mirror_step"];

crate::settings! {
    pub(super) struct DivergenceSettings {
        /// What is drawn. In one dimension the points' first coordinates are used.
        picture: Subject = Param::one_of("Picture", Subject::Gap).primary();
        /// The set that x is projected onto.
        set: Onto = Param::one_of("Set", Onto::Disc).when("picture", ["projection"]).primary();
        /// The direction of the set's edge, in degrees. A half-plane lies to the left of it.
        angle: f64 = Param::real("Angle", [-360.0, 360.0], -60.0).slider(-180.0, 180.0)
            .when("picture", ["projection"]).when("set", ["halfplane", "line"]).primary();
        /// The size of the disc.
        radius: f64 = Param::real("Radius", [0.0, 100.0], 0.3).slider(0.05, 1.0).when("picture", ["projection"]).when("set", ["disc"]).primary();
        /// How far the dual point moves along −g.
        t: f64 = Param::real("Stepsize t", [0.0, 1e3], 2.0).slider(0.0, 6.0).when("picture", ["mirror_step"]).primary();
        from_x: f64 = coordinate("x₁", 0.2);
        from_y: f64 = coordinate("x₂", 0.3).when("picture", IN_PLANE);
        to_x: f64 = coordinate("y₁", 0.9).when("picture", ["gap", "three_points", "projection"]);
        to_y: f64 = coordinate("y₂", 0.55).when("picture", ["three_points", "projection"]);
        via_x: f64 = coordinate("p₁", 0.45).when("picture", ["three_points"]);
        via_y: f64 = coordinate("p₂", 0.85).when("picture", ["three_points"]);
        set_x: f64 = coordinate("The set at x₁", 0.7).when("picture", ["projection"]);
        set_y: f64 = coordinate("The set at x₂", 0.7).when("picture", ["projection"]);
        pull_x: f64 = coordinate("−g₁", 0.6).when("picture", ["mirror_step"]);
        pull_y: f64 = coordinate("−g₂", -0.25).when("picture", ["mirror_step"]);
    }
}

crate::settings! {
    pub(super) struct KernelSettings {
        /// The function ψ, whose divergence is drawn.
        kernel: KernelKind = Param::one_of("Kernel", KernelKind::Entropy).featuring(4).primary();
        /// The weight of ‖x‖₁. It shows once the points lie on different sides of an axis.
        lambda: f64 = Param::real("ℓ1 weight λ", [0.0, 1e3], 0.3).slider(0.0, 2.0).when("kernel", ["sparse"]).primary();
        exponent as "p": f64 = KernelKind::exponent_param().primary();
        kernel_formula: String = ChosenKernel::formula_param();
        domain: Option<[f64; 2]> = ChosenKernel::domain_param();
        constants: Vec<(String, f64)> = ChosenKernel::constants_param();
    }
}

impl KernelSettings {
    pub fn build(&self) -> Arc<dyn Kernel> {
        chosen_kernel!(self).build(self.lambda)
    }
}

fn describe(method: &Settings, _scenario: &Scenario) -> Description {
    let settings = KernelSettings::read(method);
    let kernel = chosen_kernel!(settings);
    let (psi, divergence, classical) = match kernel.kind {
        KernelKind::Energy => (r"\tfrac12\|x\|^2", r"\tfrac12\|y - x\|^2", Some("half the squared distance")),
        KernelKind::Sparse => {
            (r"\lambda\|x\|_1 + \tfrac12\|x\|^2", r"\psi(y) - \psi(x) - \langle z,\, y - x\rangle", None)
        }
        KernelKind::Entropy => (
            r"\sum_j x_j\log x_j - x_j",
            r"\sum_j y_j\log\frac{y_j}{x_j} - y_j + x_j",
            Some("the Kullback-Leibler divergence"),
        ),
        KernelKind::Simplex => {
            (r"\sum_j x_j\log x_j - x_j", r"\sum_j y_j\log\frac{y_j}{x_j}", Some("the relative entropy"))
        }
        KernelKind::Burg => (
            r"\sum_j \theta(x_j)",
            r"\sum_j \frac{y_j}{x_j} - \log\frac{y_j}{x_j} - 1",
            Some("the Itakura-Saito divergence"),
        ),
        _ => (r"\sum_j \theta(x_j)", r"\psi(y) - \psi(x) - \langle\nabla\psi(x),\, y - x\rangle", None),
    };
    Description {
        label: if kernel.kind == KernelKind::Formula { "Custom kernel" } else { kernel.label() }.into(),
        classical,
        rule: [vec![format!(r"\psi(x) = {psi}")], kernel.theta_tex(), vec![format!("D(y, x) = {divergence}")]].concat(),
        why: "A convex function lies above its tangents, so D is never negative. It grows quickly where ψ is sharply curved.",
        caveats: kernel.caveats(),
        extension: false,
    }
}

impl ProblemKind for DivergenceSettings {
    const ABOUT: About = About {
        name: "divergence",
        label: "Divergence",
        hints: &[],
        view: "divergence",
        metrics: &[&[
            Metric::new("divergence", "D(y, x)", "The gap at y between ψ and its tangent at x.").linear(),
            Metric::new("reverse", "D(x, y)", "The same with the points swapped.").linear(),
            Metric::new("first", "D(y, p)", "From the third point to y.").linear(),
            Metric::new("second", "D(p, x)", "From x to the third point.").linear(),
            Metric::new("cross", "Cross term", "⟨∇ψ(p) − ∇ψ(x), y − p⟩.").linear(),
        ]],
        plots: &["divergence"],
        panels: &[("picture", "Picture"), ("terms", "Its numbers")],
        defaults: r#"{ "max_iterations": 0, "methods": [{ "kind": "kernel" }] }"#,
    };

    fn methods() -> Vec<MethodKind> {
        vec![MethodKind {
            name: "kernel",
            label: "Kernel",
            params: KernelSettings::params(()),
            presets: Vec::new(),
            describe,
        }]
    }

    fn statement(&self) -> Statement {
        match self.picture {
            Subject::Gap => Statement::new(
                r"The divergence is the gap at $y$ between a convex function $\psi$ and its tangent at $x$. Drag both points.",
                r"D(y, x) = \psi(y) - \psi(x) - \psi'(x)(y - x)",
            ),
            Subject::ThreePoints => Statement::new(
                "Like the law of cosines, this holds for any three points. Drag them.",
                r"D(y, x) = D(y, p) + D(p, x) + \langle\nabla\psi(p) - \nabla\psi(x),\, y - p\rangle",
            ),
            Subject::Projection => Statement::new(
                "$p$ is the point of the set with the least $D(p, x)$. Going there brings $x$ nearer to every $y$ of the set.",
                r"D(y, x) \ge D(y, p) + D(p, x)",
            ),
            Subject::MirrorStep => Statement::new(
                "Go to the dual space, take a plain step against the gradient $g$ there, and come back.",
                r"y = \nabla\psi^*\bigl(\nabla\psi(x) - t\,g\bigr)",
            ),
        }
    }

    fn check(&self, scenario: &Scenario) -> Result<()> {
        let check = |(index, method)| {
            let settings = KernelSettings::read(method);
            chosen_kernel!(settings).check().map_err(|error| error.within(&format!("methods[{index}]")))
        };
        scenario.methods.iter().enumerate().try_for_each(check)
    }

    fn load(&self, _method: &Settings) -> Load {
        Load { entries: 0.0, step: 0.0 }
    }

    fn build(&self, _random: &mut Random, _files: &dyn Files) -> Result<Arc<dyn Instance>> {
        Ok(Arc::new(self.clone()))
    }

    fn varies_by_trial(&self) -> bool {
        false
    }

    fn remarks(&self, _scenario: &Scenario, method: &Settings, _outcome: &Outcome) -> Vec<String> {
        Picture::new(self, &*KernelSettings::read(method).build()).notes
    }
}

impl Instance for DivergenceSettings {
    fn start(self: Arc<Self>, method: &Settings, _random: Random) -> Result<Box<dyn Method>> {
        Ok(Box::new(Picture::new(&self, &*KernelSettings::read(method).build())))
    }

    fn scene(&self, _scenario: &Scenario) -> Frame {
        Frame::default()
    }
}

impl Method for Picture {
    fn step(&mut self) {}

    /// The third point if there is one, and else y.
    fn x(&self) -> &[f64] {
        &self.p.as_ref().unwrap_or(&self.y).x
    }

    fn measure(&mut self, metric: &str) -> Option<f64> {
        let place = ["divergence", "reverse", "first", "second", "cross"].iter().position(|name| *name == metric)?;
        self.terms.get(place).copied()
    }

    fn verdict(&mut self, _tolerance: f64, _thorough: bool) -> Progress {
        Progress::Converged
    }

    fn steps_per_pass(&self) -> f64 {
        1.0
    }

    fn checkpoint(&self) -> Option<Box<dyn Method>> {
        None
    }
}
