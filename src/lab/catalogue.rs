//! Every family with its tables, built once.

use std::sync::Mutex;

use serde::Serialize;
use serde_json::Value;

use super::scenario::CurveSettings;
use super::{Family, MethodKind, algorithms, run_params, view};
use crate::chapters;
use crate::settings::{Choice, Param, Table};
use crate::solvers::Metric;

/// A [`Family`] with its complete parameter tables. The page builds its controls from this.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Kind {
    /// The problem's `kind`.
    pub name: &'static str,
    /// Its caption.
    pub label: &'static str,
    /// The view that shows it.
    pub view: &'static str,
    /// The scenario's own table, with this family's defaults.
    pub run: Vec<Param>,
    /// The problem's table, `kind` first.
    pub params: Vec<Param>,
    /// The methods, each with `kind` first in its table, and `label` and `hidden` last.
    pub methods: Vec<MethodKind>,
    /// What can be plotted.
    pub metrics: Vec<Metric>,
    /// Every panel that an author may hide.
    pub panels: Vec<Choice>,
    /// The methods of a scenario that lists none.
    #[cfg_attr(test, ts(type = "Json"))]
    pub default_methods: Value,
    /// The behaviour behind the tables.
    #[serde(skip)]
    pub family: &'static dyn Family,
}

static KINDS: Mutex<Option<&'static [Kind]>> = Mutex::new(None);

/// Every kind of problem in this build.
pub fn catalogue() -> &'static [Kind] {
    KINDS.lock().expect("the tables are sound").get_or_insert_with(|| {
        let families = chapters::families();
        families.iter().map(|&family| Kind::new(family, &families)).collect::<Vec<_>>().leak()
    })
}

/// Has the catalogue built again. The old one is kept, for the scenarios that refer to it.
pub(super) fn forget() {
    *KINDS.lock().expect("the tables are sound") = None;
}

impl Kind {
    fn new(family: &'static dyn Family, all: &[&dyn Family]) -> Self {
        let Choice { name, label } = family.name();
        let siblings = all.iter().filter(|other| other.view() == family.view());
        let mut params = family.params();
        params.insert(
            0,
            kind_param("Problem", siblings.map(|other| (other.name(), other.hint(other.name().name))), name),
        );

        let mut methods = family.methods();
        let method_names: Vec<_> = methods
            .iter()
            .map(|&MethodKind { name, label, .. }| {
                (Choice { name, label }, algorithms::hint(name).unwrap_or(family.hint(name)))
            })
            .collect();
        for method in &mut methods {
            method.params.insert(0, kind_param("Method", method_names.iter().copied(), method.name));
            method.params.extend(CurveSettings::params(()));
        }

        let mut defaults = family.defaults();
        let mut run = run_params();
        for param in &mut run {
            if let Some(default) = defaults.get(param.name) {
                param.default = param.accept(default.clone()).expect("a family's defaults are in range");
            }
        }
        let panels = family.panels().into_iter().chain([view::STATEMENT_PANEL]).chain(view::COMMON_PANELS).collect();
        let default_methods = defaults["methods"].take();
        Self {
            name,
            label,
            view: family.view(),
            run,
            params,
            methods,
            metrics: family.metrics(),
            panels,
            default_methods,
            family,
        }
    }

    /// The method called `name`.
    pub fn method(&self, name: &str) -> Option<&MethodKind> {
        self.methods.iter().find(|method| method.name == name)
    }

    /// Where the metric called `name` stands in [`Kind::metrics`].
    pub fn metric(&self, name: &str) -> Option<usize> {
        self.metrics.iter().position(|metric| metric.name == name)
    }
}

fn kind_param(
    label: &'static str,
    kinds: impl Iterator<Item = (Choice, &'static str)> + Clone,
    own: &'static str,
) -> Param {
    Param::choice("kind", label, kinds.clone().map(|(kind, _)| (kind.name, kind.label)), own)
        .hints(kinds.map(|(_, hint)| hint))
        .help("Which kind this is. The other fields depend on it.")
        .primary()
}
