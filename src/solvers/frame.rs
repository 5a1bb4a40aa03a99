use serde_json::{Map, Value};

/// Named arrays and small facts for the page to draw: a method's state, or its problem's.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Frame {
    /// Each reaches the page as a `Float64Array`.
    pub arrays: Vec<(&'static str, Vec<f64>)>,
    /// Reaches the page as a plain object.
    pub facts: Map<String, Value>,
}

impl Frame {
    /// Adds an array.
    #[must_use]
    pub fn with(mut self, name: &'static str, values: impl Into<Vec<f64>>) -> Self {
        self.arrays.push((name, values.into()));
        self
    }

    /// Adds a fact.
    #[must_use]
    pub fn fact(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.facts.insert(name.to_owned(), value.into());
        self
    }

    /// Adds the arrays and facts of `part`.
    #[must_use]
    pub(crate) fn and(mut self, part: impl Into<Self>) -> Self {
        let part = part.into();
        self.arrays.extend(part.arrays);
        self.facts.extend(part.facts);
        self
    }

    /// The array called `name`.
    pub fn array(&self, name: &str) -> Option<&[f64]> {
        self.arrays.iter().find(|(own, _)| *own == name).map(|(_, values)| values.as_slice())
    }
}

/// Declares a part of a [`Frame`] that the page reads, so that its TypeScript type is generated.
/// A field without a type is an array; those after `;` are facts.
macro_rules! frame {
    ($(
        $(#[$meta:meta])* $name:ident {
            $($(#[$array_meta:meta])* $array:ident),* $(; $($(#[$fact_meta:meta])* $fact:ident: $type:ty),*)?
        }
    )*) => {$(
        $(#[$meta])*
        #[cfg_attr(test, derive(ts_rs::TS), ts(export, export_to = "rust.ts"))]
        pub(crate) struct $name {
            $($(#[$array_meta])* #[cfg_attr(test, ts(type = "Float64Array"))] pub $array: Vec<f64>,)*
            $($($(#[$fact_meta])* pub $fact: $type,)*)?
        }

        impl From<$name> for $crate::solvers::Frame {
            fn from(part: $name) -> Self {
                Self::default()
                    $(.with(stringify!($array).trim_start_matches("r#"), part.$array))*
                    $($(.fact(stringify!($fact), serde_json::json!(part.$fact)))*)?
            }
        }
    )*};
}
pub(crate) use frame;

frame! {
    /// The point that a method's metrics describe.
    Iterate { x }
    /// The signal that errors are measured against.
    Planted { truth }
}
