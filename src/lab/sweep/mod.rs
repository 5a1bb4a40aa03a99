//! Sweeps and tables: one scenario run again and again, with a few settings changed each time.
//!
//! A scenario's `view.sweep` and a lesson's `table` each describe a [`Study`], whose cells are
//! ordinary scenarios. Run them all with [`Study::run`], or in any order and anywhere with
//! [`Study::scenario`] and [`Study::record`]. [`Study::summary`] gives the numbers, and
//! [`plot::sweep`](crate::plot::sweep) the figures, of the cells that are done.
//!
//! ```
//! use bregman_lab::lab::sweep::Study;
//! use bregman_lab::lab::{self, NoFiles, Scenario};
//! use bregman_lab::plot::{self, Style};
//!
//! let scenario = Scenario::from_json(r#"{
//!     "version": 1,
//!     "methods": [{ "kind": "sbbp", "step": "decmsps" }],
//!     "view": { "sweep": { "x": { "setting": "methods.*.c", "values": [0.2, 1] } } }
//! }"#)?;
//! let mut study = Study::sweep(&scenario).expect("the scenario has a sweep");
//! study.run(|cell| lab::run(cell, &NoFiles));
//!
//! assert!(study.value(0, 0) < study.value(1, 0));
//! assert_eq!(study.summary()["cells"][1]["set"]["methods.*.c"], 1);
//! let svg = plot::svg(&plot::sweep::figure(&study, None), &Style::default())?;
//! # assert!(svg.contains("Steps to tolerance"));
//! # Ok::<(), bregman_lab::Error>(())
//! ```

mod plan;
mod range;
mod reading;
mod study;
mod summary;

pub use range::Range;
pub use reading::Reading;
use serde_json::Value;
pub use study::{Cell, Study};

use super::Scenario;
use crate::{IS_FIRST_MODULE, Result};

/// Checks the scenario's `view.sweep`. A cell that its chapter refuses is no fault of the sweep's:
/// the cell says so itself, and no other setting is barred by it.
pub(super) fn check(scenario: &Scenario) -> Result<()> {
    match scenario.view.get("sweep") {
        Value::Null => Ok(()),
        _ if IS_FIRST_MODULE => Ok(()),
        sweep => plan::sweep(scenario, sweep).map(drop).map_err(|error| error.within("view.sweep")),
    }
}

/// Checks a lesson's `table`.
pub(super) fn check_table(table: &Value) -> Result<()> {
    if table.is_null() || IS_FIRST_MODULE { Ok(()) } else { plan::table(table).map(drop) }
}

/// The work of the sweep and of the lesson's table, in runs of the scenario itself.
pub(super) fn runs(scenario: &Scenario) -> usize {
    const TOO_MANY: f64 = 1e9;
    if IS_FIRST_MODULE {
        return 0;
    }
    let weigh = |study: Study| {
        // The dearest cell of a sweep lies in a corner, unless a corner cannot run.
        let is_corner = |cell: &Cell| study.ranges.iter().zip(cell.at).all(|(range, at)| range.ends().contains(&at));
        let all = 0..study.cells.len();
        let corners = all.clone().filter(|&index| is_corner(&study.cells[index])).map(|index| study.scenario(index));
        let dearest = corners.collect::<Result<Vec<_>>>();
        let weights = dearest
            .unwrap_or_else(|_| all.filter_map(|index| study.scenario(index).ok()).collect())
            .into_iter()
            .map(|cell| if cell.is_heavy() { TOO_MANY } else { cell.operations() / scenario.operations() });
        study.cells.len() as f64 * weights.fold(0.0, f64::max)
    };
    let studies = Study::sweep(scenario).into_iter().chain(Study::table(scenario));
    studies.map(weigh).sum::<f64>().min(TOO_MANY).ceil() as usize
}
