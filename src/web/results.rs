//! The page's side: gathering the workers' traces, and making figures of them.

use wasm_bindgen::prelude::*;

use super::canvas::Drawing;
use super::{from_js, from_json, to_js};
use crate::chapters::race::theory;
use crate::formats::traces_csv;
use crate::lab::{Results, Scenario};
use crate::plot::Stroke;
use crate::settings::Choices;
use crate::{Error, Result, plot};

/// A scenario's [`Results`], with those of the run before it.
#[wasm_bindgen]
pub struct Traces {
    pub(super) results: Results,
    /// The run before, which is drawn faintly.
    ghost: Option<Results>,
}

#[wasm_bindgen]
impl Traces {
    /// No traces yet.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Self> {
        Ok(Self { results: Results::new(Scenario::from_json(scenario)?), ghost: None })
    }

    /// Consumes `earlier`, keeping as the ghost its curves or, if `older`, its own ghost.
    pub fn succeed(&mut self, earlier: Traces, older: bool) {
        self.ghost = if older || !earlier.results.is_finished() { earlier.ghost } else { Some(earlier.results) };
    }

    /// See [`Results::adopt`].
    pub fn adopt(&mut self, scenario: &str) -> Result<bool> {
        Ok(self.results.adopt(Scenario::from_json(scenario)?))
    }

    /// See [`Results::absorb`].
    pub fn absorb(&mut self, trial: usize, packet: &[f64]) -> Result<()> {
        self.results.absorb(trial, packet).ok_or_else(|| Error::new("a worker sent a malformed packet"))
    }

    /// See [`Results::set_facts`].
    #[wasm_bindgen(js_name = setFacts)]
    pub fn set_facts(&mut self, facts: &str) -> Result<()> {
        if let serde_json::Value::Object(facts) = from_json(facts)? {
            self.results.set_facts(facts);
        }
        Ok(())
    }

    /// Whether every run has ended.
    #[wasm_bindgen(getter)]
    pub fn finished(&self) -> bool {
        self.results.is_finished()
    }

    /// See [`plot::extent`].
    #[wasm_bindgen(getter)]
    pub fn extent(&self) -> f64 {
        plot::extent(&self.results)
    }

    /// The step at which a method's curves end.
    pub fn end(&self, method: usize) -> f64 {
        self.results.end(method)
    }

    /// The length of a method's step on the horizontal axis.
    #[wasm_bindgen(js_name = stepLength)]
    pub fn step_length(&self, method: usize) -> f64 {
        self.results.step_length(method, self.results.scenario().shown().x_axis.name())
    }

    /// A method's place in the palette.
    pub fn look(&self, method: usize) -> usize {
        Stroke::look(method, self.results.scenario().methods.len())
    }

    /// The command's JSON, with the iterates only if `complete`.
    pub fn summary(&self, complete: bool) -> Result<String> {
        serde_json::to_string(&if complete { self.results.summary() } else { self.results.standings() })
            .map_err(Error::new)
    }

    /// See [`Scenario::descriptions`].
    #[wasm_bindgen(unchecked_return_type = "Rust.Description[]")]
    pub fn descriptions(&self) -> Result<JsValue> {
        to_js(&self.results.scenario().descriptions())
    }

    /// See [`plot::readings`].
    #[wasm_bindgen(unchecked_return_type = "([step: number, value: number] | null)[]")]
    pub fn readings(&self, metric: &str, position: f64) -> Result<JsValue> {
        to_js(&plot::readings(&self.results, metric, position))
    }

    /// See [`theory::bound_note`].
    #[wasm_bindgen(js_name = boundNote)]
    pub fn bound_note(&self) -> String {
        theory::bound_note(&self.results)
    }

    /// See [`theory::may_have_bound`].
    #[wasm_bindgen(js_name = mayHaveBound)]
    pub fn may_have_bound(&self) -> bool {
        theory::may_have_bound(self.results.scenario())
    }

    /// See [`traces_csv`].
    pub fn csv(&self) -> String {
        traces_csv(&self.results)
    }

    /// See [`plot::curves`].
    pub fn curves(&self, options: JsValue, with_ghost: bool) -> Result<Drawing> {
        plot::curves(&self.results, self.ghost.as_ref().filter(|_| with_ghost), &from_js(options)?).map(Drawing::from)
    }

    /// See [`plot::signal`].
    pub fn signal(&self, method: usize, x: &[f64], truth: Option<Vec<f64>>) -> Drawing {
        let names = self.results.scenario().descriptions();
        plot::signal(x, truth.as_deref(), &names[method].label, Stroke::curve(method, names.len())).into()
    }
}
