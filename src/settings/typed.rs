//! From checked values to typed structs.

use std::ops::Deref;

use serde_json::{Value, json};

use super::{Choice, Param, Settings, describe};
use crate::{Error, Result};

/// A struct with a field for each row of a parameter table. [`settings!`](crate::settings!) implements it.
pub trait Table: Sized {
    /// What the rows' defaults and captions depend on; usually `()`.
    type Variant;

    /// The table.
    fn params(variant: Self::Variant) -> Vec<Param>;

    /// The struct for values that have been checked against the table.
    fn read(settings: &Settings) -> Self;

    /// [`Table::read`], if the `kind` of `settings` is this one.
    fn of_kind(kind: &str, settings: &Settings) -> Option<Self> {
        (settings.get("kind") == kind).then(|| Self::read(settings))
    }

    /// Checks the object `given` against one `variant` of the table, and fills in the defaults.
    fn parse_for(variant: Self::Variant, given: Value) -> Result<Self> {
        Settings::resolve(&Self::params(variant), given, &Settings::default()).map(|settings| Self::read(&settings))
    }

    /// Checks the object `given`, and fills in the defaults.
    fn parse(given: Value) -> Result<Self>
    where
        Self: Table<Variant = ()>,
    {
        Self::parse_for((), given)
    }

    /// Every setting at its default.
    fn defaults() -> Self
    where
        Self: Table<Variant = ()>,
    {
        Self::parse(json!({})).expect("defaults are not checked")
    }
}

/// Declares a struct and its parameter [`Table`](crate::settings::Table) at once.
///
/// Each row calls a constructor of [`Param`](crate::settings::Param), less its first argument: the
/// name is the field's, or the one after `as`. The doc comment is the help text. After the
/// struct's name, `(variant: Type)` names a value that the rows may use, and `where function` passes
/// each row through that function.
///
/// ```
/// use bregman_lab::settings::{Param, Table};
///
/// bregman_lab::settings! {
///     struct Damping {
///         /// The share of each step that is taken.
///         share: f64 = Param::real("Share ω", [0.0, 2.0], 1.0).primary();
///         /// A word in place of a number reads as `None`.
///         block_size as "block": Option<usize> = Param::count("Block", [1, 100], 1).or_word("all", "all");
///     }
/// }
///
/// let damping = Damping::parse(serde_json::json!({ "block": "all" }))?;
/// assert_eq!((damping.share, damping.block_size), (1.0, None));
/// # Ok::<(), bregman_lab::Error>(())
/// ```
#[macro_export]
macro_rules! settings {
    (
        $(#[$meta:meta])* $vis:vis struct $name:ident $(($variant:ident: $variant_type:ty))? $(where $each:path)? {$(
            $(#[doc = $help:literal])*
            $field:ident $(as $key:literal)?: $type:ty =
                $($make:ident)::+($($argument:expr),* $(,)?) $(.$with:ident($($value:expr),* $(,)?))*;
        )*}
    ) => {
        $(#[$meta])*
        #[derive(Clone)]
        // A row may be there for the page alone.
        #[allow(dead_code)]
        $vis struct $name {$($(#[doc = $help])* pub $field: $type,)*}

        #[allow(unused_parens)]
        impl $crate::settings::Table for $name {
            type Variant = ($($variant_type)?);

            fn params(($($variant)?): Self::Variant) -> Vec<$crate::settings::Param> {
                let rows = vec![$(
                    $($make)::+([$($key,)? stringify!($field)][0], $($argument),*)
                        .documented(concat!($($help),*))$(.$with($($value),*))*
                ),*];
                $(let rows = rows.into_iter().map($each).collect();)?
                rows
            }

            fn read(settings: &$crate::settings::Settings) -> Self {
                Self {$($field: $crate::settings::Field::read(settings, [$($key,)? stringify!($field)][0]),)*}
            }
        }
    };
}

/// A type that a setting is read as. Reading never fails, since the table has checked the value.
pub trait Field {
    /// The value of the row `name`. A word in place of a number, or a row that is absent, is `None`
    /// to an `Option`, and zero, false or the first choice to the other types.
    fn read(settings: &Settings, name: &'static str) -> Self;
}

macro_rules! fields {
    ($($type:ty = |$value:ident| $read:expr;)*) => {$(
        impl Field for $type {
            fn read(settings: &Settings, name: &'static str) -> Self {
                let $value = settings.get(name);
                $read
            }
        }
    )*};
}

fields! {
    f64 = |value| value.as_f64().unwrap_or_default();
    u64 = |value| value.as_f64().unwrap_or_default() as u64;
    usize = |value| value.as_f64().unwrap_or_default() as usize;
    bool = |value| value == true;
    String = |value| value.as_str().unwrap_or_default().to_owned();
    Option<f64> = |value| value.as_f64();
    Option<usize> = |value| value.as_f64().map(|count| count as usize);
    Option<[f64; 2]> = |value| {
        value.is_array().then(|| [value[0].as_f64().unwrap_or(f64::NEG_INFINITY), value[1].as_f64().unwrap_or(f64::INFINITY)])
    };
    Vec<(String, f64)> = |value| named_numbers(value);
}

/// The fields of an object that are numbers.
pub(crate) fn named_numbers(object: &Value) -> Vec<(String, f64)> {
    object.as_object().into_iter().flatten().filter_map(|(name, value)| Some((name.clone(), value.as_f64()?))).collect()
}

/// A setting of structured data, which its owner checks. It may be a whole matrix, so it is not copied.
#[derive(Debug, Clone)]
pub struct Data(Settings, &'static str);

impl Data {
    /// The error for a value that does not have the `shape` that its row asks for.
    pub(crate) fn refuse(&self, shape: &str) -> Error {
        Error::at(self.1, format!("must be {shape}, not {}", describe(self)))
    }

    /// The name in `{"file": name}`.
    pub(crate) fn file(&self) -> Option<&str> {
        self["file"].as_str()
    }

    /// Refuses all but null and `{"file": name}`.
    #[cfg(feature = "chapters")]
    pub(crate) fn check_optional_file(&self, shape: &str) -> Result<()> {
        let is_file = self.file().is_some() && self.as_object().is_some_and(|fields| fields.len() == 1);
        if self.is_null() || is_file { Ok(()) } else { Err(self.refuse(shape)) }
    }
}

impl Field for Data {
    fn read(settings: &Settings, name: &'static str) -> Self {
        Self(settings.clone(), name)
    }
}

impl Deref for Data {
    type Target = Value;
    fn deref(&self) -> &Value {
        self.0.get(self.1)
    }
}

/// An enum whose variants a scenario names. [`choices!`](crate::choices!) implements it.
pub trait Choices: Copy + 'static {
    /// Every variant, in the order of the control.
    const ALL: &'static [Self];

    /// The name in a scenario, and the caption.
    fn choice(self) -> Choice;

    /// The name in a scenario.
    fn name(self) -> &'static str {
        self.choice().name
    }

    /// The name on the page.
    fn label(self) -> &'static str {
        self.choice().label
    }

    /// A sentence that explains it; may be empty.
    fn hint(self) -> &'static str {
        ""
    }

    /// The variant that `value` names.
    fn named(value: &Value) -> Option<Self> {
        Self::ALL.iter().copied().find(|variant| value == variant.name())
    }
}

impl<T: Choices> Field for T {
    fn read(settings: &Settings, name: &'static str) -> Self {
        Self::named(settings.get(name)).unwrap_or(Self::ALL[0])
    }
}

impl<T: Choices> Field for Option<T> {
    fn read(settings: &Settings, name: &'static str) -> Self {
        T::named(settings.get(name))
    }
}

/// Declares an enum of [`Choices`](crate::settings::Choices), each with its name, its caption and perhaps a hint.
///
/// After `enum Name: Entry`, each variant also gives an `Entry`, which `entry()` returns. That
/// makes the enum a registry, with one line for each kernel or rule.
#[macro_export]
macro_rules! choices {
    ($(#[$meta:meta])* $vis:vis enum $name:ident {$($variant:ident($key:literal, $label:literal $(, $hint:literal)? $(,)?)),* $(,)?}) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        $vis enum $name {$(#[doc = concat!($label, ": `\"", $key, "\"` in a scenario.")] $variant),*}

        impl $crate::settings::Choices for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn choice(self) -> $crate::settings::Choice {
                match self {$(Self::$variant => $crate::settings::Choice { name: $key, label: $label }),*}
            }

            fn hint(self) -> &'static str {
                match self {$(Self::$variant => concat!($($hint)?)),*}
            }
        }
    };
    (
        $(#[$meta:meta])* $vis:vis enum $name:ident: $entry:ty
        {$($variant:ident($key:literal, $label:literal $(, $hint:literal)? $(,)?) = $value:expr),* $(,)?}
    ) => {
        $crate::choices! { $(#[$meta])* $vis enum $name {$($variant($key, $label $(, $hint)?)),*} }

        impl $name {
            pub(crate) const fn entry(self) -> &'static $entry {
                match self {$(Self::$variant => const { &$value }),*}
            }
        }
    };
}
