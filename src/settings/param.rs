use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::words::{brief, figure, shorten};
use super::{Choices, Settings, describe};
use crate::{Error, Result};

/// One option of a [`Domain::Choice`].
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Choice {
    /// The name in a scenario.
    pub name: &'static str,
    /// The name on the page.
    pub label: &'static str,
}

/// The values that a setting may take.
#[derive(Debug, Clone, Serialize)]
#[serde(tag = "type", rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub enum Domain {
    /// A number in `min..=max`.
    Number {
        /// The least value allowed.
        min: f64,
        /// The greatest value allowed.
        max: f64,
        /// Whether fractions are refused.
        whole: bool,
        /// The part of the range that the slider covers; the rest can be typed.
        slider: [f64; 2],
        /// Whether the slider is logarithmic.
        log: bool,
        /// A word accepted in place of a number.
        word: Option<Choice>,
    },
    /// True or false; with `labels` (for true, then false) it is shown as two buttons.
    Flag {
        /// The buttons' captions.
        labels: Option<[&'static str; 2]>,
    },
    /// One of a list of names.
    Choice {
        /// The options.
        choices: Vec<Choice>,
    },
    /// Plain text.
    Text {
        /// The most characters allowed.
        max: usize,
    },
    /// Structured data, which its owner checks and which has no generic control.
    Data {
        /// What is allowed, in words.
        shape: &'static str,
    },
}

/// The most characters in a formula.
pub(crate) const MAX_FORMULA: usize = 2000;

/// What a formula stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
#[non_exhaustive]
pub enum Role {
    /// SBBP's t.
    Stepsize,
    /// θ(x), for the kernel Σ θ(xⱼ).
    Kernel,
    /// A set in the plane.
    Set,
    /// A whole step.
    Method,
    /// A number or a comparison, about a run's results.
    Check,
}

/// Computes a default from the settings before it in its table, and from the problem's.
type Derive = fn(own: &Settings, problem: &Settings) -> Value;

/// A row of the parameter table.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
pub struct Param {
    /// The field's name in a scenario.
    pub name: &'static str,
    /// The control's caption.
    pub label: &'static str,
    /// A sentence or two for the tooltip and the reference page.
    pub help: &'static str,
    /// The values allowed.
    pub domain: Domain,
    /// The default; for a derived one, the rule in words.
    #[cfg_attr(test, ts(type = "Json"))]
    pub default: Value,
    #[serde(skip)]
    derive: Option<Derive>,
    /// Whether the control is in view without unfolding anything.
    pub primary: bool,
    /// The setting has an effect only while each named setting has one of the listed values.
    /// A method's table names its problem's settings as `problem.NAME`.
    #[cfg_attr(test, ts(type = "[string, Json[]][]"))]
    pub when: Vec<(&'static str, Vec<Value>)>,
    /// How many of a choice's options are in view, if the rest are to be kept in a list.
    featured: Option<usize>,
    /// A sentence on each of the options, in their order. Any may be empty.
    hints: Vec<&'static str>,
    /// The control is also in view while this setting has one of these values.
    primary_when: Option<(&'static str, &'static [&'static str])>,
    /// At its word it also has an effect while this setting has this value.
    word_applies_when: Option<(&'static str, &'static str)>,
    /// It also has an effect while this setting has this value.
    also_when: Option<(&'static str, &'static str)>,
    /// For a text that is a formula, what that stands for.
    pub(crate) formula: Option<Role>,
    #[serde(skip)]
    suit: Option<Derive>,
    /// Whether structured data has the right shape, if the table itself checks that.
    #[serde(skip)]
    has_shape: Option<fn(&Value) -> bool>,
}

impl Param {
    fn new(name: &'static str, label: &'static str, domain: Domain, default: Value) -> Self {
        Self {
            name,
            label,
            help: "",
            domain,
            default,
            derive: None,
            primary: false,
            when: Vec::new(),
            featured: None,
            hints: Vec::new(),
            primary_when: None,
            word_applies_when: None,
            also_when: None,
            formula: None,
            suit: None,
            has_shape: None,
        }
    }

    /// A real number in `min..=max`.
    pub fn real(name: &'static str, label: &'static str, [min, max]: [f64; 2], default: f64) -> Self {
        let domain = Domain::Number { min, max, whole: false, slider: [min, max], log: false, word: None };
        Self::new(name, label, domain, number(default))
    }

    /// A whole number in `min..=max`.
    pub fn count(name: &'static str, label: &'static str, range: [u64; 2], default: u64) -> Self {
        let [min, max] = range.map(|bound| bound as f64);
        let domain = Domain::Number { min, max, whole: true, slider: [min, max], log: false, word: None };
        Self::new(name, label, domain, default.into())
    }

    /// True or false.
    pub fn flag(name: &'static str, label: &'static str, default: bool) -> Self {
        Self::new(name, label, Domain::Flag { labels: None }, default.into())
    }

    /// True or false, shown as two buttons with these captions.
    pub fn either(name: &'static str, label: &'static str, labels: [&'static str; 2], default: bool) -> Self {
        Self::new(name, label, Domain::Flag { labels: Some(labels) }, default.into())
    }

    /// One of `choices`, each a name and its caption.
    pub fn choice(
        name: &'static str,
        label: &'static str,
        choices: impl IntoIterator<Item = (&'static str, &'static str)>,
        default: &'static str,
    ) -> Self {
        let choices = choices.into_iter().map(|(name, label)| Choice { name, label }).collect();
        Self::new(name, label, Domain::Choice { choices }, default.into())
    }

    /// One of an enum's variants.
    pub fn one_of<T: Choices>(name: &'static str, label: &'static str, default: T) -> Self {
        Self::choice(name, label, T::ALL.iter().map(|variant| (variant.name(), variant.label())), default.name())
            .hints(T::ALL.iter().map(|variant| variant.hint()))
    }

    /// Up to `max` characters of plain text, empty by default.
    pub fn text(name: &'static str, label: &'static str, max: usize) -> Self {
        Self::new(name, label, Domain::Text { max }, "".into())
    }

    /// Structured data of the described `shape`.
    pub fn data(name: &'static str, label: &'static str, shape: &'static str, default: Value) -> Self {
        Self::new(name, label, Domain::Data { shape }, default)
    }

    /// A formula, which is in view while it has an effect.
    pub(crate) fn formula(name: &'static str, label: &'static str, role: Role, default: &'static str) -> Self {
        Self { formula: Some(role), ..Self::text(name, label, MAX_FORMULA).with_default(default).primary() }
    }

    /// Refuses structured data unless it `has_shape`.
    #[must_use]
    pub(crate) fn shaped(self, has_shape: fn(&Value) -> bool) -> Self {
        Self { has_shape: Some(has_shape), ..self }
    }

    /// Says that it has an effect also while `setting` has `value`.
    #[must_use]
    pub(crate) fn also_when(self, setting: &'static str, value: &'static str) -> Self {
        Self { also_when: Some((setting, value)), ..self }
    }

    /// Adds the help text.
    #[must_use]
    pub fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Adds a doc comment as the help text, unless it is empty.
    #[doc(hidden)]
    #[must_use]
    pub fn documented(self, comment: &'static str) -> Self {
        if comment.is_empty() { self } else { self.help(comment.trim_ascii_start()) }
    }

    /// Replaces the default, as by the word that a number also accepts.
    #[must_use]
    pub fn with_default(self, default: impl Into<Value>) -> Self {
        Self { default: default.into(), suit: None, ..self }
    }

    /// Shows only the first `count` options, and keeps the rest in a list.
    #[must_use]
    pub(crate) fn featuring(self, count: usize) -> Self {
        Self { featured: Some(count), ..self }
    }

    /// Explains each option.
    #[must_use]
    pub(crate) fn hints(self, hints: impl IntoIterator<Item = &'static str>) -> Self {
        Self { hints: hints.into_iter().collect(), ..self }
    }

    /// Says that the word has an effect also while `setting` has `value`, where a number has none.
    #[must_use]
    pub(crate) fn word_applies_when(self, setting: &'static str, value: &'static str) -> Self {
        Self { word_applies_when: Some((setting, value)), ..self }
    }

    /// Takes only numbers.
    #[cfg(feature = "chapters")]
    #[must_use]
    pub(crate) fn without_word(mut self) -> Self {
        if let Domain::Number { word, .. } = &mut self.domain {
            *word = None;
        }
        self
    }

    /// Keeps the control in view while `setting` has one of `values`.
    #[must_use]
    pub(crate) fn primary_when(self, setting: &'static str, values: &'static [&'static str]) -> Self {
        Self { primary_when: Some((setting, values)), ..self }
    }

    /// Gives the value that the controls move a method's setting to while it is untouched. Unlike a
    /// default, this is written into the scenario, so it may be improved.
    #[must_use]
    pub(crate) fn suited(self, suit: Derive) -> Self {
        Self { suit: Some(suit), ..self }
    }

    pub(crate) fn is_suited(&self) -> bool {
        self.suit.is_some()
    }

    /// The value that it follows to beside these other settings.
    pub(crate) fn suitable(&self, own: &Settings, problem: &Settings) -> Value {
        let suited = self.suit.map(|suit| canonical(suit(own, problem))).filter(|value| !value.is_null());
        suited.unwrap_or_else(|| self.default_for(own, problem))
    }

    /// Its caption or, if that ends in a symbol as "Block size τ" does, the symbol.
    pub(crate) fn symbol(&self) -> &'static str {
        self.label.rsplit(' ').next().filter(|last| last.chars().count() <= 3).unwrap_or(self.label)
    }

    /// Keeps the control in view.
    #[must_use]
    pub fn primary(self) -> Self {
        Self { primary: true, ..self }
    }

    /// Narrows the slider to `from..=to`.
    #[must_use]
    pub fn slider(mut self, from: f64, to: f64) -> Self {
        if let Domain::Number { slider, .. } = &mut self.domain {
            *slider = [from, to];
        }
        self
    }

    /// Narrows the slider to `from..=to` and makes it logarithmic.
    #[must_use]
    pub fn log_slider(mut self, from: f64, to: f64) -> Self {
        if let Domain::Number { log, .. } = &mut self.domain {
            *log = true;
        }
        self.slider(from, to)
    }

    /// Also accepts the word `name` in place of a number.
    #[must_use]
    pub fn or_word(mut self, name: &'static str, label: &'static str) -> Self {
        if let Domain::Number { word, .. } = &mut self.domain {
            *word = Some(Choice { name, label });
        }
        self
    }

    /// Shows the control only while `setting` has one of `values`.
    #[must_use]
    pub fn when<V: Into<Value>>(mut self, setting: &'static str, values: impl IntoIterator<Item = V>) -> Self {
        self.when.push((setting, values.into_iter().map(Into::into).collect()));
        self
    }

    /// Makes the default depend on other settings; `rule` says how, for the reference page.
    #[must_use]
    pub fn derived(self, rule: &'static str, derive: Derive) -> Self {
        Self { default: rule.into(), derive: Some(derive), ..self }
    }

    /// Whether the default depends on other settings.
    pub fn is_derived(&self) -> bool {
        self.derive.is_some()
    }

    /// The default beside these other settings.
    pub fn default_for(&self, own: &Settings, problem: &Settings) -> Value {
        self.derive.map_or_else(|| self.default.clone(), |derive| canonical(derive(own, problem)))
    }

    /// Whether the setting has any effect beside these other settings.
    pub fn applies(&self, own: &Settings, problem: &Settings) -> bool {
        let by_word = self
            .word_applies_when
            .is_some_and(|(name, value)| own.get(name) == value && own.get(self.name).is_string());
        by_word
            || self.also_when.is_some_and(|(name, value)| own.get(name) == value)
            || self.when.iter().all(|(name, values)| {
                values.contains(name.strip_prefix("problem.").map_or_else(|| own.get(name), |name| problem.get(name)))
            })
    }

    /// What is allowed, in words.
    pub fn allowed(&self) -> String {
        match &self.domain {
            Domain::Number { min, max, whole, word, .. } => {
                let kind = if *whole { "a whole number" } else { "a number" };
                let or = word.map(|word| format!(", or \"{}\"", word.name)).unwrap_or_default();
                format!("{kind} from {} to {}{or}", figure(*min, *whole), figure(*max, *whole))
            }
            Domain::Flag { .. } => "true or false".into(),
            Domain::Choice { choices } => {
                let names: Vec<String> = choices.iter().map(|choice| format!("\"{}\"", choice.name)).collect();
                format!("one of {}", names.join(", "))
            }
            Domain::Text { max } => format!("plain text of up to {max} characters"),
            Domain::Data { shape } => (*shape).into(),
        }
    }

    /// This setting with `value`, in a few characters for a legend: "τ = 20", or a choice's caption.
    pub fn caption(&self, value: &Value) -> String {
        let name = self.symbol();
        match (&self.domain, value) {
            (Domain::Number { whole, .. }, Value::Number(given)) => {
                format!("{name} = {}", figure(given.as_f64().unwrap_or_default(), *whole))
            }
            (Domain::Number { word: Some(word), .. }, _) => format!("{name} = {}", word.label),
            (Domain::Choice { choices }, _) => {
                choices.iter().find(|choice| value == choice.name).map_or("", |choice| choice.label).to_owned()
            }
            (Domain::Flag { labels: Some(labels) }, _) => labels[usize::from(value == false)].to_owned(),
            (Domain::Flag { .. }, _) => {
                format!("{} {}", self.label.to_ascii_lowercase(), if value == true { "on" } else { "off" })
            }
            (_, Value::String(text)) if self.formula.is_some() => {
                shorten(text.trim().lines().last().unwrap_or_default())
            }
            (_, Value::Object(constants)) if self.has_shape.is_some() => {
                let one = |(name, value): (&String, &Value)| {
                    format!("{name} = {}", brief(value.as_f64().unwrap_or_default()))
                };
                Vec::from_iter(constants.iter().take(3).map(one)).join(", ")
            }
            _ => format!("{name} = {}", describe(value)),
        }
    }

    /// The error for a `value` that this setting does not take.
    pub fn refuse(&self, value: &Value) -> Error {
        Error::at(self.name, format!("must be {}, not {}", self.allowed(), describe(value)))
    }

    /// Checks `value`, and returns it in the one spelling that saved scenarios use.
    pub fn accept(&self, mut value: Value) -> Result<Value> {
        let fits = match (&self.domain, &value) {
            (Domain::Number { min, max, whole, .. }, Value::Number(given)) => {
                given.as_f64().is_some_and(|v| (*min..=*max).contains(&v) && (!whole || v.fract() == 0.0))
            }
            (Domain::Number { word: Some(word), .. }, Value::String(given)) => word.name == given,
            (Domain::Choice { choices }, Value::String(given)) => choices.iter().any(|choice| choice.name == given),
            (Domain::Text { max }, Value::String(given)) => {
                given.chars().count() <= *max && !given.chars().any(is_unprintable)
            }
            (Domain::Flag { .. }, Value::Bool(_)) => true,
            (Domain::Data { .. }, _) => self.has_shape.is_none_or(|has_shape| has_shape(&value)),
            _ => false,
        };
        match &mut value {
            Value::Object(fields) if self.has_shape.is_some() => {
                fields.values_mut().for_each(|own| *own = canonical(own.take()))
            }
            Value::Array(items) if self.has_shape.is_some() => {
                items.iter_mut().for_each(|own| *own = canonical(own.take()))
            }
            _ => {}
        }
        if fits { Ok(canonical(value)) } else { Err(self.refuse(&value)) }
    }
}

/// Characters that XML, and so an exported SVG, cannot hold.
fn is_unprintable(c: char) -> bool {
    (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// Writes 100.0 as 100, as JavaScript does, so that equal settings compare equal.
fn canonical(value: Value) -> Value {
    value.as_f64().map_or(value, number)
}

fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value.abs() < 9e15 { (value as i64).into() } else { value.into() }
}
