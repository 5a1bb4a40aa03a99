//! What a chapter supplies. Controls, links, trials, playback and export follow from it.
//!
//! [`Family`] is the form that hides the type of a problem's settings. Chapters write a `ProblemKind`.

use std::sync::Arc;

use serde::Serialize;
use serde_json::Value;

use super::{Files, Outcome, Scenario};
use crate::Result;
use crate::random::Random;
use crate::settings::{Choice, Param, Settings};
use crate::solvers::{Description, Frame, Load, Method, Metric, Outline};

/// A kind of problem, with the methods that solve it.
pub trait Family: Sync {
    /// The problem's `kind` in a scenario, and its caption.
    fn name(&self) -> Choice;

    /// The page's view that shows it.
    fn view(&self) -> &'static str;

    /// A sentence on the problem, or on the method of its own, whose `kind` is `name`; may be empty.
    fn hint(&self, _name: &str) -> &'static str {
        ""
    }

    /// What is being solved with these settings.
    fn statement(&self, _problem: &Settings) -> Option<Statement> {
        None
    }

    /// The problem's parameter table, without `kind`.
    fn params(&self) -> Vec<Param>;

    /// The methods that apply.
    fn methods(&self) -> Vec<MethodKind>;

    /// What [`Method::measure`] can report.
    fn metrics(&self) -> Vec<Metric>;

    /// The view's own panels, which an author may hide.
    fn panels(&self) -> Vec<Choice>;

    /// The default `methods`, and any defaults that differ from [`run_params`](super::run_params), as an object.
    fn defaults(&self) -> Value;

    /// The metrics plotted by default.
    fn plots(&self, problem: &Settings) -> Vec<&'static str>;

    /// What the settings tell of a feasibility problem; `None` for any other.
    fn outline(&self, _problem: &Settings) -> Option<Outline> {
        None
    }

    /// Refuses what the table cannot: structured data, and sizes past the limits. It must not
    /// allocate the problem. Fields are named from the scenario's root, as in `problem.rows`.
    fn check(&self, scenario: &Scenario) -> Result<()>;

    /// The rough cost of running `method` on `problem`.
    fn load(&self, problem: &Settings, method: &Settings) -> Load;

    /// The rough number of operations in building `problem`, beyond a few for each entry.
    fn preparation(&self, _problem: &Settings) -> f64 {
        0.0
    }

    /// Generates or reads the problem. Errors name fields from the problem, as in `a`.
    fn build(&self, problem: &Settings, random: &mut Random, files: &dyn Files) -> Result<Arc<dyn Instance>>;

    /// Whether a method can bring the error to zero. If not, a run is judged by how well it fits the data.
    fn error_can_vanish(&self, _problem: &Settings) -> bool {
        true
    }

    /// Whether each trial draws an instance of its own. If not, trials share the first one.
    fn varies_by_trial(&self, _problem: &Settings) -> bool {
        true
    }

    /// Whether the methods' settings keep their meaning when the user comes from another problem of the view.
    fn shares_methods(&self) -> bool {
        true
    }

    /// Files that the problem needs besides those it names as `{"file": …}`.
    fn files(&self, _problem: &Settings) -> Vec<&'static str> {
        Vec::new()
    }

    /// After the user has changed the setting at `path`, changes whatever now conflicts with it
    /// and says so, a sentence for each change.
    fn reconcile(&self, _scenario: &mut Scenario, _path: &str) -> Vec<String> {
        Vec::new()
    }

    /// What a reader should know about how a finished method came out.
    fn remarks(&self, _scenario: &Scenario, _method: &Settings, _outcome: &Outcome) -> Vec<String> {
        Vec::new()
    }
}

/// A problem in a line and a formula, for someone who meets it for the first time.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Statement {
    /// A sentence or two, with TeX between dollar signs.
    pub text: String,
    /// In TeX.
    pub formula: String,
}

impl Statement {
    /// Puts the two together.
    pub fn new(text: impl Into<String>, formula: impl Into<String>) -> Self {
        Self { text: text.into(), formula: formula.into() }
    }
}

/// One generated problem.
pub trait Instance: Send + Sync {
    /// A method with these settings, before its first step.
    fn start(self: Arc<Self>, method: &Settings, random: Random) -> Result<Box<dyn Method>>;

    /// What the panels draw of the problem itself. The fact `notes`, a list of sentences, is shown to the user.
    fn scene(&self, scenario: &Scenario) -> Frame;
}

/// A kind of method.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct MethodKind {
    /// The method's `kind` in a scenario.
    pub name: &'static str,
    /// Its caption.
    pub label: &'static str,
    /// Its parameter table, without `kind`, `label` and `hidden`.
    pub params: Vec<Param>,
    /// Named settings to start a curve from: a caption, and the fields to set.
    #[cfg_attr(test, ts(type = "[string, Record<string, Json>][]"))]
    pub presets: Vec<(&'static str, Value)>,
    /// Explains the method with these settings, in this scenario.
    #[serde(skip)]
    pub describe: fn(&Settings, &Scenario) -> Description,
}

impl MethodKind {
    /// The same method, with defaults and sliders that `adapt` fits to a problem.
    #[cfg(feature = "chapters")]
    pub(crate) fn adapted(self, adapt: fn(Param) -> Param) -> Self {
        Self { params: self.params.into_iter().map(adapt).collect(), ..self }
    }
}
