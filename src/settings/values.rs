use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use super::Param;
use super::words::{describe, shorten};
use crate::{Error, Result};

/// Checked values for every row of a parameter table, defaults filled in. Cheap to clone.
///
/// This is the form in which a scenario is edited and saved. Code that acts on the values reads them
/// into a [`Table`](super::Table). The getters by name panic on a name that is not in the table.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Settings(Arc<Map<String, Value>>);

impl Settings {
    /// Checks the object `given` against `table`. Derived defaults may look at `problem`.
    pub fn resolve(table: &[Param], given: Value, problem: &Settings) -> Result<Self> {
        let Value::Object(mut given) = given else {
            return Err(Error::new(format!("must be an object, not {}", describe(&given))));
        };
        if let Some(unknown) = given.keys().find(|key| table.iter().all(|param| param.name != *key)) {
            let names: Vec<&str> = table.iter().map(|param| param.name).collect();
            return Err(Error::at(&shorten(unknown), format!("unknown field; the fields are {}", names.join(", "))));
        }
        let mut settings = Self::default();
        for param in table {
            let value = match given.remove(param.name) {
                Some(value) => param.accept(value)?,
                None => param.default_for(&settings, problem),
            };
            settings.set(param.name, value);
        }
        Ok(settings)
    }

    /// The value of `name`, or null.
    pub fn get(&self, name: &str) -> &Value {
        self.0.get(name).unwrap_or(&Value::Null)
    }

    /// Replaces a value without checking it.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        Arc::make_mut(&mut self.0).insert(name.to_owned(), value.into());
    }

    /// A number.
    pub fn real(&self, name: &str) -> f64 {
        self.get(name).as_f64().unwrap_or_else(|| missing(name))
    }

    /// A whole number.
    pub fn count(&self, name: &str) -> usize {
        self.real(name) as usize
    }

    /// A flag.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name).as_bool().unwrap_or_else(|| missing(name))
    }

    /// A choice's name, or a text.
    pub fn text(&self, name: &str) -> &str {
        self.get(name).as_str().unwrap_or_else(|| missing(name))
    }

    /// Every name and value, in the table's order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The settings as a JSON object.
    pub fn to_value(&self) -> Value {
        Value::Object((*self.0).clone())
    }
}

impl Serialize for Settings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

fn missing(name: &str) -> ! {
    panic!("the parameter table has no setting `{name}` of this type")
}
