//! Naming the curves, so that no two share a name.

use super::Scenario;
use super::control::Reason;
use super::scenario::CurveSettings;
use crate::settings::{Param, Settings, Table};
use crate::solvers::Description;

impl Scenario {
    /// Each method in words. Curves that would share a name get the settings that tell them apart, or else a number.
    pub fn descriptions(&self) -> Vec<Description> {
        let mut all: Vec<_> =
            self.methods.iter().map(|method| (self.method_kind(method).describe)(method, self)).collect();
        let own: Vec<String> = self.methods.iter().map(|method| CurveSettings::read(method).label).collect();
        let name = |index: usize, most: usize| {
            if !own[index].is_empty() {
                return own[index].clone() + &self.departures(index);
            }
            let twins = (0..all.len()).filter(|&other| own[other].is_empty() && all[other].label == all[index].label);
            let twins: Vec<_> = twins.map(|other| &self.methods[other]).collect();
            all[index].label.clone() + &self.differences(&self.methods[index], &twins, most)
        };
        let short: Vec<String> = (0..all.len()).map(|index| name(index, 2)).collect();
        let is_shared = |index: usize| short.iter().filter(|other| **other == short[index]).count() > 1;
        let mut labels: Vec<String> =
            (0..all.len()).map(|index| if is_shared(index) { name(index, 4) } else { short[index].clone() }).collect();
        for index in 0..labels.len() {
            if labels[..index].contains(&labels[index]) {
                let mut numbered = (2..).map(|copy| format!("{} ({copy})", labels[index]));
                labels[index] = numbered.find(|label| !labels.contains(label)).unwrap_or_default();
            }
        }
        all.iter_mut().zip(labels).for_each(|(description, label)| description.label = label);
        all
    }

    /// The settings that have an effect on `method`, and in which `other` differs from it.
    pub(super) fn distinctions(&self, method: &Settings, other: &Settings) -> Vec<&'static Param> {
        let differs = |param: &&Param| {
            !["label", "hidden"].contains(&param.name)
                && param.applies(method, &self.problem)
                && other.get(param.name) != method.get(param.name)
        };
        self.method_kind(method).params.iter().filter(differs).collect()
    }

    fn differences(&self, method: &Settings, twins: &[&Settings], most: usize) -> String {
        let distinct: Vec<&str> =
            twins.iter().flat_map(|twin| self.distinctions(method, twin)).map(|own| own.name).collect();
        let tells = |param: &&Param| {
            let follows_others =
                param.is_derived() && *method.get(param.name) == param.default_for(method, &self.problem);
            !follows_others && distinct.contains(&param.name)
        };
        let params = self.method_kind(method).params.iter().filter(tells).take(most);
        let caption = |param: &Param| {
            let mut value = method.get(param.name).clone();
            if let Some(constants) = value.as_object_mut() {
                constants.retain(|name, own| {
                    twins.iter().any(|twin| twin.get(param.name).get(name).is_some_and(|other| other != own))
                });
            }
            Some(param.caption(&value)).filter(|caption| !caption.is_empty())
        };
        params.filter_map(caption).map(|caption| format!(", {caption}")).collect()
    }

    /// What the controls have changed in curve number `index` since it was given its name.
    fn departures(&self, index: usize) -> String {
        let (method, memos) = (&self.methods[index], self.memos());
        let has_changed = |param: &&Param| {
            let path = format!("methods.{index}.{}", param.name);
            let is_noted = memos.iter().any(|memo| memo.reason == Reason::Label && memo.path == path);
            is_noted && param.name != "label" && param.applies(method, &self.problem)
        };
        let changed = self.method_kind(method).params.iter().filter(has_changed).take(3);
        let captions: Vec<String> = changed.map(|param| param.caption(method.get(param.name))).collect();
        if captions.is_empty() { String::new() } else { format!(", now {}", captions.join(", ")) }
    }
}
