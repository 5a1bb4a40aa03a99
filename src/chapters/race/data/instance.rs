//! The user's system as a feasibility problem, with what they should be told about it.

use std::sync::Arc;

use super::relations::at_most;
use super::{DataSettings, DataSystem, relation_beside_sets};
use crate::chapters::race::RaceInstance;
use crate::lab::algorithms::setup_of;
use crate::lab::{Comparison, Instance, Scenario};
use crate::linalg::Matrix;
use crate::problem::{Feasibility, Linear, Split};
use crate::random::Random;
use crate::settings::{Choices, Settings};
use crate::solvers::{Frame, Method, Truth, frame};
use crate::{Error, Result};

pub(super) struct DataInstance {
    race: Arc<RaceInstance>,
    matrix: DataScene,
    /// What the truth is called, unless it is a drawn signal.
    own_truth: Option<&'static str>,
}

frame! {
    /// What the page says of A. A sparse one has `entries`.
    #[derive(Clone)]
    DataScene { ; rows: usize, cols: usize, entries: Option<usize>, has_relations: bool }
}

impl DataInstance {
    pub fn build(
        DataSystem { a, b, truth, relations }: DataSystem,
        settings: &DataSettings,
    ) -> Result<Arc<dyn Instance>> {
        #[cfg(feature = "chapters")]
        let start = web_time::Instant::now();
        let mut notes = Vec::new();
        for (given, sheet) in [(&settings.a, Some(&a)), (&settings.b, Some(&b)), (&settings.truth, truth.as_ref())] {
            let file = given.file().unwrap_or_default();
            notes.extend(sheet.iter().flat_map(|sheet| &sheet.notes).map(|note| format!("{file}: {note}.")));
        }
        if settings.is_planted() && !settings.consistent && !settings.is_solved_first() {
            notes.push("The noise moves the minimiser of F off the planted signal, so the error has a floor.".into());
        }
        let (rows, cols) = a.shape();
        let matrix = DataScene { rows, cols, entries: a.sparse_entries(), has_relations: a.relations.is_some() };
        let (a, b, truth) = (a.matrix, b.column(0), truth.map(|truth| Truth::new(&truth.column(0))));
        let problem: Arc<dyn Feasibility> = match settings.balls()? {
            Some(_) if relations.iter().any(|&each| each != Comparison::Equal) => return Err(relation_beside_sets()),
            Some(balls) => Arc::new(Split::new(a, b.clone(), balls.rows_per_set, balls.norm.ball(balls.radius))),
            None => Arc::new(linear(a, b.clone(), &relations, &mut notes)?),
        };
        #[cfg(feature = "chapters")]
        if let Some(rows) = problem.clone().rows().filter(|_| settings.is_solved_first()) {
            let (answer, account) = super::reference::solve(&rows, &b, settings.reference, start)?;
            let race = Arc::new(RaceInstance { problem, truth: answer.as_deref().map(Truth::new), notes });
            let instance =
                super::reference::WithAccount(Arc::new(Self { race, matrix, own_truth: Some("reference") }), account);
            return Ok(crate::chapters::race::spectrum::WithSpectrum::around(Arc::new(instance), rows, true));
        }
        let own_truth = (!settings.draws_signal()).then_some("true x");
        Ok(Arc::new(Self { race: Arc::new(RaceInstance { problem, truth, notes }), matrix, own_truth }))
    }
}

fn linear(mut a: Matrix, mut b: Vec<f64>, comparisons: &[Comparison], notes: &mut Vec<String>) -> Result<Linear> {
    let relations = at_most(&mut a, &mut b, comparisons);
    let linear = Linear::new(a, &b, &relations);
    if let Some(row) = (0..b.len()).find(|&row| linear.rhs(row).abs() > 1e100) {
        return Err(Error::at(&format!("a[{row}]"), "is too small beside its b: their ratio must be below 1e100"));
    }
    if let [first, others @ ..] = linear.impossible_rows() {
        let more = if others.is_empty() { String::new() } else { format!(" (and {} more)", others.len()) };
        notes.push(format!(
            "Row {}{more} of A is all zeros while its b is not, so no x satisfies it. It is left out.",
            first + 1
        ));
    }
    Ok(linear)
}

impl Instance for DataInstance {
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>> {
        self.race.clone().start(method, random)
    }

    fn scene(&self, scenario: &Scenario) -> Frame {
        let objection = |method: &Settings| {
            let (setup, truth, name) = (setup_of(method), self.race.truth.as_ref()?, self.own_truth?);
            let fault = setup.domain().objection(truth.x())?;
            Some(format!("The {name} {fault}, so under the {} kernel the error cannot vanish.", setup.kernel.label()))
        };
        let notes: Vec<String> =
            self.race.notes.iter().cloned().chain(scenario.methods.iter().find_map(objection)).collect();
        self.race.scene(scenario).fact("notes", notes).and(self.matrix.clone())
    }
}
