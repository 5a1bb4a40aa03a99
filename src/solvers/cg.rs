//! Conjugate gradients on F, with Polak and Ribière's directions and an exact line search:
//!
//! ```text
//! d ← −∇F(x) + β·d        x ← the lowest point of F on the ray from x along d
//! ```
//!
//! On equations this is CGLS. It needs the problem as Ax − b ∈ Q, and no common point. From 0 on
//! equations it reaches the shortest least-squares solution.
//!
//! Hestenes and Stiefel, *Methods of conjugate gradients for solving linear systems*, 1952; Polak
//! and Ribière, *Note sur la convergence de méthodes de directions conjuguées*, 1969.

use std::sync::Arc;

use super::{Algorithm, Description, Form, Outline, Scaling, Setup, Solver, Start, applicable};
use crate::kernel::root_within;
use crate::linalg::{axpy, dot, norm, norm_sq, scale};
use crate::problem::Preimage;
use crate::settings::Choice;

/// The state of conjugate gradients. A step takes one product with A and one with Aᵀ.
#[derive(Clone)]
pub struct Cg {
    problem: Arc<Preimage>,
    x: Vec<f64>,
    /// r = Ax − b, and the part of it outside Q.
    residual: Vec<f64>,
    excess: Vec<f64>,
    /// m·∇F, and its value one step earlier.
    gradient: Vec<f64>,
    earlier_gradient: Vec<f64>,
    /// m·d, and the β in it.
    direction: Vec<f64>,
    beta: f64,
    /// Ad/‖d‖.
    image: Vec<f64>,
    stepsize: f64,
    /// The longest image so far, which is a lower bound on ‖A‖.
    gain: f64,
    /// An excess below this is far under the rounding in b.
    negligible: f64,
    /// Of the excess and the gradient, before the last step.
    lengths: [f64; 2],
}

impl Cg {
    fn new(problem: Arc<Preimage>, x: Vec<f64>) -> Self {
        let (residual, zeros) = (problem.residual(&x), vec![0.0; x.len()]);
        let mut solver = Self {
            excess: residual.clone(),
            image: residual.clone(),
            gradient: zeros.clone(),
            earlier_gradient: zeros.clone(),
            direction: zeros,
            beta: 0.0,
            stepsize: 0.0,
            gain: 0.0,
            negligible: 0.0,
            lengths: [0.0; 2],
            residual,
            problem,
            x,
        };
        solver.turn();
        solver.negligible = f64::EPSILON * f64::EPSILON * norm(&solver.excess);
        solver
    }

    /// The last stepsize, and the β that followed it.
    pub(crate) fn coefficients(&self) -> (f64, f64) {
        (self.stepsize, self.beta)
    }

    /// Whether the excess had fallen to this `share` of the first, or ∇F to that of its own terms, before the last step.
    pub(crate) fn has_fallen_by(&self, share: f64) -> bool {
        let [excess, gradient] = self.lengths;
        excess * f64::EPSILON * f64::EPSILON <= share * self.negligible || gradient <= share * self.gain * excess
    }

    /// Leaves the excess of r + `distance`·Ad/‖d‖ in `excess`.
    fn excess_at(&mut self, distance: f64) {
        self.excess.copy_from_slice(&self.residual);
        if distance != 0.0 {
            axpy(distance, &self.image, &mut self.excess);
        }
        self.problem.target.keep_excess(&mut self.excess);
    }

    /// Takes the gradient at x, and from it the next direction.
    fn turn(&mut self) {
        self.excess_at(0.0);
        std::mem::swap(&mut self.gradient, &mut self.earlier_gradient);
        self.problem.a.apply_adjoint(&self.excess, &mut self.gradient);
        let (gradient, earlier) = (&self.gradient, &self.earlier_gradient);
        let gradient_sq = norm_sq(gradient);
        let beta = (gradient_sq - dot(gradient, earlier)) / norm_sq(earlier);
        // It starts afresh when β is negative, or would turn d uphill.
        let descends = beta * dot(gradient, &self.direction) < gradient_sq;
        self.beta = if beta > 0.0 && descends { beta } else { 0.0 };
        scale(self.beta, &mut self.direction);
        axpy(-1.0, gradient, &mut self.direction);
    }

    /// Whether ∇F is down to rounding. Further steps would fit that, and drift off along A's null space.
    fn has_settled(&self) -> bool {
        let [excess, gradient] = self.lengths;
        excess <= self.negligible || gradient <= 4.0 * f64::EPSILON * self.gain * excess
    }

    /// The distance along d at which F stops falling. Its slope there is ⟨excess, Ad⟩, so no product is needed.
    fn line_search(&mut self) -> f64 {
        let (fall, image_sq) = (-dot(&self.excess, &self.image), norm_sq(&self.image));
        if !(fall > 0.0 && image_sq > 0.0) {
            return 0.0;
        }
        let rounding = 4.0 * f64::EPSILON * norm(&self.residual) * image_sq.sqrt();
        // This is the answer for equations, and otherwise too short. Secants through the last two points go on from it.
        let (guess, mut last) = (fall / image_sq, (0.0, 0.0));
        let rise = |distance: f64| {
            self.excess_at(distance);
            let rise = fall + dot(&self.excess, &self.image);
            let (earlier_distance, earlier_rise) = std::mem::replace(&mut last, (distance, rise));
            (rise, (rise - earlier_rise) / (distance - earlier_distance))
        };
        root_within(rounding, fall, guess, rise).unwrap_or(guess)
    }
}

impl Solver for Cg {
    fn step(&mut self) {
        (self.stepsize, self.lengths) = (0.0, [norm(&self.excess), norm(&self.gradient)]);
        if self.has_settled() {
            return;
        }
        // A unit direction keeps the squares below in range, whatever the units of A and b.
        let length = norm(&self.direction);
        self.problem.a.apply(&self.direction, &mut self.image);
        scale(1.0 / length, &mut self.image);
        self.gain = self.gain.max(norm(&self.image));
        let distance = self.line_search();
        axpy(distance / length, &self.direction, &mut self.x);
        axpy(distance, &self.image, &mut self.residual);
        self.stepsize = self.problem.problem.sets() as f64 * distance / length;
        self.turn();
    }

    fn x(&self) -> &[f64] {
        &self.x
    }

    fn last_stepsize(&self) -> f64 {
        self.stepsize
    }

    fn footprint(&self) -> usize {
        40 * self.x.len() + 32 * self.residual.len()
    }
}

crate::settings! {
    /// The settings of conjugate gradients. Start from [`Table::defaults`](crate::settings::Table::defaults).
    #[non_exhaustive]
    pub struct CgSettings {
        /// Whether a linear system's rows count equally, or by their squared lengths as in ‖Ax − b‖².
        scaling: Scaling = Scaling::param().primary();
    }
}

impl Algorithm for CgSettings {
    const NAME: Choice = Choice { name: "cg", label: "Conjugate gradients" };
    const HINT: &'static str =
        "The classical yardstick: each step looks at all the sets, and there is nothing to tune.";

    type Needs = Preimage;
    type Solver = Cg;

    fn start(&self, problem: Arc<Preimage>, start: Start) -> Cg {
        let x = start.point.unwrap_or_else(|| vec![0.0; problem.a.cols()]);
        Cg::new(problem, x)
    }

    fn setup(&self) -> Setup {
        Setup { scaling: self.scaling, ..Setup::default() }
    }

    /// A quarter of a pass, because a run settles long before any usual step limit.
    fn step_cost(&self, problem: &Outline) -> f64 {
        problem.entries + 20.0 * problem.dimension as f64
    }

    fn describe(&self, problem: &Outline, _curves: &[Self]) -> Description {
        let as_given = self.scaling == Scaling::Given && problem.form == Form::Rows;
        let rule = [
            r"g_k = \nabla F(x_k)",
            r"\beta_k = \max\Bigl\{0,\ \frac{\langle g_k,\,g_k - g_{k-1}\rangle}{\|g_{k-1}\|^2}\Bigr\}",
            r"d_k = -g_k + \beta_k d_{k-1}",
            r"t_k = \operatorname{argmin}_t F(x_k + t\,d_k)",
            r"x_{k+1} = x_k + t_k d_k",
        ];
        let caveats = [
            (problem.form != Form::Sets, "Each step is a whole pass over the data, so compare by passes as well."),
            (as_given, "Long rows count for more, as in least squares, while the plotted F has unit rows."),
        ];
        Description {
            label: if as_given { "Conjugate gradients, rows as given" } else { Self::NAME.label }.into(),
            classical: Some("the Polak-Ribière method (CGLS, on equations)"),
            rule: rule.map(str::to_owned).into(),
            why: "Each direction keeps a share of the last, so that it does not undo what earlier searches have gained.",
            caveats: applicable(caveats),
            extension: true,
        }
    }

    #[cfg(feature = "chapters")]
    fn stages(&self, before: &Cg, after: &Cg) -> Vec<super::Stage> {
        use super::stage::{Mark, Stage, gradients, three_digits};
        use crate::linalg::Vector;
        use crate::set::Shape;

        let problem = &*before.problem.problem;
        let (sets, share) = (Vec::from_iter(0..problem.sets()), 1.0 / problem.sets() as f64);
        let [x, next, gradient, direction] =
            [&before.x, &after.x, &before.gradient, &before.direction].map(|vector| Vector::from(&vector[..]));
        let feet: Vec<Vector> = gradients(problem, &sets, x).into_iter().map(|gradient| x - gradient).collect();
        let (downhill, ahead, moves) = (x - gradient * share, x + direction * share, after.stepsize > 0.0);

        let descent = match moves {
            true => r"Their mean over all the sets is $-\nabla F(x)$, the steepest way down $F$.",
            false => r"Their mean is $\nabla F(x) = 0$, so $x$ minimises $F$.",
        };
        let (turn, turn_marks) = match before.beta {
            0.0 => (
                r"With $\beta = 0$ the method starts afresh: the direction $d$ is the steepest one.".into(),
                vec![Mark::label("d", x + direction * (0.5 * share))],
            ),
            beta => (
                format!(r"Adding $\beta$ = {} times the last direction turns it into $d$.", three_digits(beta)),
                vec![
                    Mark::Arrow { name: "memory", from: downhill, to: ahead, faint: true },
                    Mark::arrow("direction", x, ahead),
                    Mark::label("d", x + direction * (0.5 * share)),
                ],
            ),
        };
        let line = Mark::Shape(Shape::Line { at: x, along: direction.unit() });
        let (search, search_marks, landing) = match moves {
            true => (
                "Along the line through $d$, $F$ is least where the line touches a contour, or reaches a solution.",
                vec![Mark::Contour(next), line, Mark::ring("lowest", next)],
                format!("The step t = {} goes to that lowest point.", three_digits(after.stepsize)),
            ),
            false => ("No direction leads further down.", Vec::new(), "Nothing moves.".into()),
        };
        vec![
            Stage::gradients(x, &feet, "every set"),
            Stage::new("Descent", descent, vec![Mark::arrow("mean", x, downhill), Mark::label("−∇F", downhill)]),
            Stage::new("Direction", turn, turn_marks),
            Stage::new("Line search", search, search_marks),
            Stage::new("New point", landing, Vec::new()),
        ]
    }
}
