//! The page's side: gathering the workers' traces, and making figures of them.

use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use super::canvas::Drawing;
use super::scenario::parsed;
use super::{from_js, from_json, to_js};
use crate::chapters::bounds;
use crate::formats::traces_csv;
use crate::lab::Results;
use crate::plot::Stroke;
use crate::settings::Choices;
use crate::{Error, Result, plot};

/// A scenario's [`Results`], with those of the run before it.
#[wasm_bindgen]
pub struct Traces {
    pub(super) results: Results,
    /// The run before, which is drawn faintly.
    ghost: Option<Results>,
    pinned: Option<Results>,
}

#[wasm_bindgen]
impl Traces {
    /// No traces yet.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str) -> Result<Self> {
        Ok(Self { results: Results::new(parsed(scenario)?), ghost: None, pinned: None })
    }

    /// Consumes `earlier`, and keeps those of its curves that need no new run. Returns each method's number there.
    /// On the same problem, its curves become the ghost or, if `older`, its own ghost stays.
    #[wasm_bindgen(unchecked_return_type = "(number | null)[]")]
    pub fn succeed(&mut self, earlier: Traces, older: bool) -> Result<JsValue> {
        let inherited = self.results.inherit(&earlier.results);
        let now = self.results.scenario();
        let is_comparable = |ghost: &Results| {
            let then = ghost.scenario();
            (&then.problem, then.seed(), then.methods.len()) == (&now.problem, now.seed(), now.methods.len())
        };
        let ghost = if older || !earlier.results.is_finished() { earlier.ghost } else { Some(earlier.results) };
        (self.ghost, self.pinned) = (ghost.filter(is_comparable), earlier.pinned);
        to_js(&inherited)
    }

    /// Whether a run is kept to compare against. Setting it keeps the present one.
    #[wasm_bindgen(getter)]
    pub fn pinned(&self) -> bool {
        self.pinned.is_some()
    }

    /// See [`Traces::pinned`].
    #[wasm_bindgen(setter)]
    pub fn set_pinned(&mut self, pinned: bool) {
        self.pinned = pinned.then(|| self.results.clone());
    }

    /// The curve that this one lies on top of.
    #[wasm_bindgen(js_name = twinOf)]
    pub fn twin_of(&self, method: usize) -> Option<usize> {
        plot::twin_of(&self.results, method)
    }

    /// [`Results::remedies`], each with the scenario that tries it, as JSON.
    pub fn remedies(&self, method: usize) -> String {
        let with_trial = |remedy| Some(json!({ "trial": self.results.trial_of(method, &remedy)?, "remedy": remedy }));
        Value::from_iter(self.results.remedies(method).into_iter().filter_map(with_trial)).to_string()
    }

    /// See [`Results::is_improved_by`].
    #[wasm_bindgen(js_name = isImprovedBy)]
    pub fn is_improved_by(&self, method: usize, other: &Traces) -> bool {
        self.results.is_improved_by(method, &other.results)
    }

    /// See [`Results::adopt`].
    pub fn adopt(&mut self, scenario: &str) -> Result<bool> {
        Ok(self.results.adopt(parsed(scenario)?))
    }

    /// See [`Results::absorb`].
    pub fn absorb(&mut self, trial: usize, packet: &[f64]) -> Result<()> {
        self.results.absorb(trial, packet).ok_or_else(|| Error::new("a worker sent a malformed packet"))
    }

    /// See [`Results::set_facts`].
    #[wasm_bindgen(js_name = setFacts)]
    pub fn set_facts(&mut self, facts: &str) -> Result<()> {
        if let Value::Object(facts) = from_json(facts)? {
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
        let summary = if complete { self.results.summary() } else { self.results.standings() };
        serde_json::to_string(&self.results.explained(summary)).map_err(Error::new)
    }

    /// See [`Scenario::descriptions`](crate::lab::Scenario::descriptions).
    #[wasm_bindgen(unchecked_return_type = "Rust.Description[]")]
    pub fn descriptions(&self) -> Result<JsValue> {
        to_js(&self.results.scenario().descriptions())
    }

    /// See [`plot::readings`].
    #[wasm_bindgen(unchecked_return_type = "([step: number, value: number] | null)[]")]
    pub fn readings(&self, metric: &str, position: f64) -> Result<JsValue> {
        to_js(&plot::readings(&self.results, metric, position))
    }

    /// See [`bounds::bound_note`].
    #[wasm_bindgen(js_name = boundNote)]
    pub fn bound_note(&self) -> String {
        bounds::bound_note(&self.results)
    }

    /// See [`bounds::may_have_bound`].
    #[wasm_bindgen(js_name = mayHaveBound)]
    pub fn may_have_bound(&self) -> bool {
        bounds::may_have_bound(self.results.scenario())
    }

    /// See [`traces_csv`].
    pub fn csv(&self) -> String {
        traces_csv(&self.results)
    }

    /// See [`plot::curves`]. A `window` holds the axes' ranges. On screen the ghost is drawn, and
    /// the floor is named; the other lines only if `named`.
    pub fn curves(&self, options: JsValue, window: JsValue, on_screen: bool, named: bool) -> Result<Drawing> {
        let examination = plot::Examination { pinned: self.pinned.as_ref(), window: from_js(window)? };
        let ghost = self.ghost.as_ref().filter(|_| on_screen);
        let (figure, mut labels) = plot::examine(&self.results, ghost, &from_js(options)?, &examination)?;
        labels.iter_mut().filter(|label| !named && label.ink != plot::Ink::Text).for_each(|label| label.text.clear());
        if !on_screen || labels.iter().all(|label| label.text.is_empty()) {
            labels.clear();
        }
        Ok(Drawing::labelled(figure, labels))
    }

    /// See [`plot::signal`].
    pub fn signal(&self, method: usize, x: &[f64], truth: Option<Vec<f64>>) -> Drawing {
        let names = self.results.scenario().descriptions();
        plot::signal(x, truth.as_deref(), &names[method].label, Stroke::curve(method, names.len())).into()
    }
}
