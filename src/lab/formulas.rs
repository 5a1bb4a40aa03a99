//! What the lab does with formulas: their constants, and turning a rule or a kernel into one.

use serde_json::{Map, Value, json};

use super::Scenario;
use super::algorithms::settings_of;
use crate::formula::{Constant, Role, inspect, key_of};
use crate::kernel::KernelKind;
use crate::settings::{Choices, Field, Settings, Table, named_numbers};
use crate::solvers::sbbp::SbbpSettings;
use crate::solvers::sbbp::stepsize::{Depth, StepRule};

/// Whether `text` is a built-in rule's or kernel's formula, which nobody would miss.
fn is_untouched(text: &str) -> bool {
    let plain = SbbpSettings::defaults();
    let variants = [SbbpSettings { decay: true, cut: Depth::Tight, ..plain.clone() }, plain];
    let rules = StepRule::ALL.iter().flat_map(|rule| variants.iter().map(rule.entry().formula));
    rules.chain(KernelKind::ALL.iter().map(|kernel| kernel.entry().formula)).any(|own| own == text)
}

impl Scenario {
    /// The constants that the formulas in use in `method` have.
    pub(crate) fn constants_of(&self, method: &Settings) -> Vec<Constant> {
        let (given, mut all) = (named_numbers(method.get("constants")), Vec::<Constant>::new());
        for param in self.method_kind(method).params.iter().filter(|param| param.applies(method, &self.problem)) {
            let own = param.formula.map(|role| inspect(role, method.text(param.name), &given).constants);
            for constant in own.into_iter().flatten() {
                if all.iter().all(|other| other.name != constant.name) {
                    all.push(constant);
                }
            }
        }
        all
    }

    /// The numbers of the curves that a path with `which` and the constant `name` is about. `*` is those that have it.
    pub(super) fn methods_with_constant(&self, which: &str, name: &str) -> Vec<usize> {
        let is_meant = |index: &usize| match self.methods[*index].get("constants") {
            constants if which == "*" => constants.get(key_of(constants, name)).is_some(),
            constants => constants.is_object() && which.parse() == Ok(*index),
        };
        (0..self.methods.len()).filter(is_meant).collect()
    }

    /// The changes that make the `step` or the `kernel` of curve number `index` a formula. That is the present one's, with
    /// its settings as the constants, unless the user has typed one before.
    pub fn as_formula(&self, index: usize, setting: &str) -> Map<String, Value> {
        let Some(method) = self.methods.get(index).filter(|method| method.get(setting).is_string()) else {
            return Map::new();
        };
        let present = match setting {
            "step" => {
                settings_of(method).map(|sbbp: SbbpSettings| (Role::Stepsize, (sbbp.step.entry().formula)(&sbbp)))
            }
            _ => Some((Role::Kernel, KernelKind::read(method, "kernel").entry().formula)),
        };
        let (field, mut changes) = (format!("{setting}_formula"), Map::new());
        let is_wanted = method.get(setting) != "formula" && method.get(&field).as_str().is_some_and(is_untouched);
        if let Some((role, text)) = present.filter(|_| is_wanted) {
            let mut constants = method.get("constants").clone();
            for Constant { name, .. } in inspect(role, text, &[]).constants {
                let (key, value) =
                    (key_of(&constants, &name).to_owned(), method.get(if name == "gamma" { "t" } else { &name }));
                constants[key] = if value.is_number() { value.clone() } else { json!(1) };
            }
            changes.insert(format!("methods.{index}.constants"), constants);
            changes.insert(format!("methods.{index}.{field}"), text.into());
        }
        changes.insert(format!("methods.{index}.{setting}"), "formula".into());
        changes
    }
}
