//! The `view` of a scenario: what the page shows. It never changes a result.

use serde_json::{Value, json};

use super::Kind;
use crate::Result;
use crate::settings::{Choice, Data, Param, Settings, Table, describe};

/// The panels that every view has.
pub const COMMON_PANELS: [Choice; 7] = [
    Choice { name: "plots", label: "Plots" },
    Choice { name: "transport", label: "Playback" },
    Choice { name: "legend", label: "Legend" },
    Choice { name: "rule", label: "Update rule" },
    Choice { name: "sweep", label: "Sweep" },
    Choice { name: "lesson", label: "Lesson text" },
    Choice { name: "header", label: "Top bar" },
];

/// The panel that states the problem, which every view has as well.
pub(super) const STATEMENT_PANEL: Choice = Choice { name: "statement", label: "The problem in words" };

const MAX_PLOTS: usize = 4;
const Y_SCALES: &str = "an object from metrics' names to \"log\" or \"linear\"";

crate::choices! {
    pub(crate) enum XAxis {
        Iterations("iterations", "Steps", "Counts steps, whatever each one costs."),
        Passes("passes", "Passes", "Counts how often the data has been read, so large blocks pay for their size."),
        Time("time", "Time", "The solver's own time on this machine."),
    }
}

impl XAxis {
    /// What stands under the axis.
    pub fn caption(self) -> &'static str {
        ["steps", "passes over the data", "solver time (s)"][self as usize]
    }
}

crate::settings! {
    pub(crate) struct ViewSettings {
        /// The metrics to plot. The default depends on the problem.
        plots: Data = Param::data("Plots", "a list of 1 to 4 of the problem's metrics", Value::Null);
        /// Steps, passes over the data, or the solver's time (steps times the mean time of a step).
        x_axis: XAxis = Param::one_of("Horizontal axis", XAxis::Iterations);
        /// On it, a sublinear rate is a straight line.
        x_log: bool = Param::flag("Logarithmic x axis", false);
        /// For a metric's name, "log" or "linear" in place of its usual vertical axis.
        y_scales: Data = Param::data("Vertical axes", Y_SCALES, json!({}));
        /// Adds a dashed line for each curve whose bound has constants that can be computed.
        bound: bool = Param::flag("Show the theory's bound", false);
        /// Runs a family of settings.
        sweep: Data = Param::data("Sweep", "null, or a sweep", Value::Null);
        /// The panels to show.
        panels: Data = Param::data("Panels", "\"all\", or a list of panels", "all".into());
        /// The controls to offer, such as "problem.noise" or "methods.*.kernel". "methods" allows adding curves.
        controls: Data = Param::data("Controls", "\"all\", or a list of settings' paths", "all".into());
        /// Larger type and lines, for a projector.
        presenter: bool = Param::flag("Presenter mode", false);
        /// The values that the controls have put aside, and will bring back. Leave it out of a scenario that you write.
        remembered: Data = Param::data("Remembered", "a list as the page writes it", json!([]));
    }
}

/// The table of a scenario's `view`.
pub fn view_params() -> Vec<Param> {
    ViewSettings::params(())
}

pub(super) fn resolve(kind: &Kind, given: Value, problem: &Settings) -> Result<Settings> {
    let mut view = Settings::resolve(&view_params(), given, problem)?;
    if view.get("plots").is_null() {
        view.set("plots", kind.family.plots(problem));
    }
    for field in ["plots", "panels", "controls"] {
        let (value, names) = (view.get(field), names(kind, field));
        let (lengths, or_all) = if field == "plots" { (1..=MAX_PLOTS, false) } else { (0..=names.len(), true) };
        let fault = match value.as_array() {
            Some(list) if lengths.contains(&list.len()) => {
                list.iter().find(|item| !names.iter().any(|name| *item == name))
            }
            _ => (!(or_all && value == "all")).then_some(value),
        };
        if let Some(fault) = fault {
            let shape = if or_all { "\"all\" or a list".into() } else { format!("a list of 1 to {MAX_PLOTS}") };
            let message = format!("must be {shape} out of {}; found {}", names.join(", "), describe(fault));
            return Err(crate::Error::at(field, message));
        }
    }
    let ViewSettings { y_scales, remembered, .. } = ViewSettings::read(&view);
    if !y_scales.as_object().is_some_and(|scales| scales.values().all(|scale| scale == "log" || scale == "linear")) {
        return Err(y_scales.refuse(Y_SCALES));
    }
    super::control::check(&remembered).map(|()| view)
}

/// What the list `field` of a view may hold.
pub(super) fn names(kind: &Kind, field: &str) -> Vec<String> {
    let paths = |prefix: &str, table: &[Param]| table.iter().map(|param| format!("{prefix}{}", param.name)).collect();
    match field {
        "plots" => kind.metrics.iter().map(|metric| metric.name.to_owned()).collect(),
        "panels" => kind.panels.iter().map(|panel| panel.name.to_owned()).collect(),
        _ => {
            let mut groups: Vec<Vec<String>> = vec![paths("", &kind.run), paths("problem.", &kind.params)];
            groups.extend(kind.methods.iter().map(|method| paths("methods.*.", &method.params)));
            let mut names = groups.concat();
            names.push("methods".into());
            names.sort();
            names.dedup();
            names
        }
    }
}
