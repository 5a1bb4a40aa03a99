//! A new method, from outside the crate: relaxed projections onto the sets in turn.
//! `docs/architecture.md` walks through this file.

use std::sync::Arc;

use bregman_lab::lab::{self, NoFiles, Scenario, Status};
use bregman_lab::linalg::Vector;
use bregman_lab::problem::Projections;
use bregman_lab::settings::{Choice, Param};
use bregman_lab::solvers::{Algorithm, Description, Mark, Outline, Solver, Stage, Start};
use bregman_lab::{Result, System, Verdict};
use serde_json::json;

#[derive(Clone)]
struct InTurn {
    sets: Arc<dyn Projections>,
    relaxation: f64,
    next: usize,
    x: Vec<f64>,
    projection: Vec<f64>,
}

impl Solver for InTurn {
    fn step(&mut self) {
        self.projection.clone_from(&self.x);
        self.sets.project(self.next, &mut self.projection);
        self.x.iter_mut().zip(&self.projection).for_each(|(x, p)| *x += self.relaxation * (p - *x));
        self.next = (self.next + 1) % self.sets.sets();
    }

    fn x(&self) -> &[f64] {
        &self.x
    }

    fn sets_per_step(&self) -> Option<usize> {
        Some(1)
    }
}

bregman_lab::settings! {
    struct InTurnSettings {
        /// Below 1 a step stops short of the set, and at 2 it reflects.
        relaxation: f64 = Param::real("Relaxation ω", [0.01, 2.0], 1.0).primary();
    }
}

impl Algorithm for InTurnSettings {
    const NAME: Choice = Choice { name: "in_turn", label: "Projections in turn" };

    type Needs = dyn Projections;
    type Solver = InTurn;

    fn start(&self, sets: Arc<dyn Projections>, start: Start) -> InTurn {
        let x = start.point.unwrap_or_else(|| vec![0.0; sets.dimension()]);
        InTurn { sets, relaxation: self.relaxation, next: 0, projection: x.clone(), x }
    }

    fn describe(&self, _problem: &Outline, _curves: &[Self]) -> Description {
        Description {
            label: Self::NAME.label.into(),
            rule: vec![r"x_{k+1} = x_k + \omega\,(P_{k \bmod m}(x_k) - x_k)".into()],
            why: "Each projection brings the point nearer to every solution.",
            ..Description::default()
        }
    }

    fn stages(&self, before: &InTurn, after: &InTurn) -> Vec<Stage> {
        let arrow = Mark::arrow("projection", Vector::from(before.x()), Vector::from(&after.projection[..]));
        vec![
            Stage::new(
                "Projection",
                "The next set's nearest point.",
                vec![Mark::Sets { sets: vec![before.next] }, arrow],
            ),
            Stage::new("New point", r"The step is $\omega$ times that arrow.", vec![]),
        ]
    }
}

fn main() -> Result<()> {
    lab::register::<InTurnSettings>()?;

    let race = |problem| {
        let methods = json!([{ "kind": "sbbp" }, { "kind": "in_turn", "relaxation": 1.2 }]);
        let scenario = Scenario::from_value(json!({ "version": 1, "problem": problem, "methods": methods }))?;
        Ok(lab::run(&scenario, &NoFiles)?.summary().methods.remove(1))
    };
    let outcome: Result<lab::Outcome> = race(json!({ "kind": "linear", "relation": "=" }));
    assert_eq!(outcome?.status, Status::Converged);
    assert_eq!(race(json!({ "kind": "plane" }))?.status, Status::Converged);
    assert!(race(json!({ "kind": "tomography", "size": 16 }))?.median_error < Some(0.3));

    // A split problem's sets have no cheap projection, so the method is not offered there.
    println!("{}", race(json!({ "kind": "split" })).unwrap_err());
    let refusal = race(json!({ "kind": "data", "a": [[1, 2]], "sets": { "radius": 1 } })).unwrap_err();
    assert!(refusal.to_string().contains("needs the projection onto each set"));

    let system = System::new(&[[2.0, 1.0], [1.0, 3.0]], &[4.0, 7.0])?;
    assert_eq!(system.solve_with(&InTurnSettings { relaxation: 1.0 })?.verdict, Verdict::Solved);
    Ok(())
}
