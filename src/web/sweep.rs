//! Sweeps and tables.

use wasm_bindgen::prelude::*;

use super::canvas::Drawing;
use super::results::Traces;
use super::to_js;
use crate::lab::{Scenario, sweep};
use crate::plot::Figure;
use crate::{Error, Result, plot};

/// A [`sweep::Study`] held for the page, which runs its cells.
#[wasm_bindgen]
pub struct Study(sweep::Study);

#[wasm_bindgen]
impl Study {
    /// The scenario's sweep or, if `table`, its lesson's table.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, table: bool) -> Result<Self> {
        let scenario = Scenario::from_json(scenario)?;
        let study = if table { sweep::Study::table(&scenario) } else { sweep::Study::sweep(&scenario) };
        study.map(Self).ok_or_else(|| Error::new("the scenario has nothing to sweep"))
    }

    /// See [`sweep::Study::succeed`].
    pub fn succeed(&mut self, earlier: &Study) -> bool {
        self.0.succeed(&earlier.0)
    }

    /// A cell's scenario, as JSON.
    pub fn scenario(&self, cell: usize) -> Result<String> {
        Ok(self.0.scenario(cell)?.to_value().to_string())
    }

    /// Consumes the finished `traces` of a cell.
    pub fn record(&mut self, cell: usize, traces: Traces) {
        self.0.record(cell, Ok(traces.results));
    }

    /// Notes why a cell cannot run.
    pub fn refuse(&mut self, cell: usize, message: &str) {
        self.0.record(cell, Err(Error::new(message)));
    }

    /// See [`sweep::Study::summary`].
    pub fn summary(&self) -> String {
        self.0.summary().to_string()
    }

    /// The family of curves or the main figure, with `marked` singled out, or else the cell that is open.
    pub fn figure(&self, family: bool, marked: Option<usize>, plain: bool) -> Drawing {
        self.draw(family, marked.or_else(|| self.0.opened()).filter(|_| !plain)).into()
    }

    /// See [`plot::sweep::key`].
    #[wasm_bindgen(unchecked_return_type = "[label: string, rgb: number[] | null, width: number, dash: number[]][]")]
    pub fn key(&self, family: bool, dark: bool) -> Result<JsValue> {
        to_js(&plot::sweep::key(&self.draw(family, None), dark))
    }

    /// The cell nearest to a point of a figure.
    pub fn nearest(&self, family: bool, x: f64, y: f64) -> Option<usize> {
        if family { plot::sweep::nearest_curve(&self.0, [x, y]) } else { plot::sweep::nearest_cell(&self.0, [x, y]) }
    }

    fn draw(&self, family: bool, marked: Option<usize>) -> Figure {
        if family { plot::sweep::family(&self.0, marked) } else { plot::sweep::figure(&self.0, marked) }
    }
}
