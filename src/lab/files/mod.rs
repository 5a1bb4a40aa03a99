//! The files that a scenario names, and what they decode to.

#[cfg(feature = "chapters")]
mod gallery;
mod sheet;

#[cfg(feature = "chapters")]
pub use gallery::{Gallery, Picture, SIDE};
use serde_json::Value;
pub(crate) use sheet::AS_TABLE;
pub use sheet::{Comparison, LARGEST, Sheet, check_entries, check_shape, sparse};

use crate::{Error, Result};

/// Decodes the files that a scenario names. [`FileStore`](crate::formats::FileStore) is the real one.
pub trait Files: Sync {
    /// The matrix that `reference` names: an object with `file`, and options for reading it.
    fn matrix(&self, reference: &Value) -> Result<Sheet> {
        Err(unavailable(reference["file"].as_str().unwrap_or_default()))
    }

    /// A picture's grey levels, in [0, 1].
    #[cfg(feature = "chapters")]
    fn picture(&self, name: &str) -> Result<crate::linalg::Dense> {
        Err(unavailable(name))
    }

    /// A collection of labelled pictures.
    #[cfg(feature = "chapters")]
    fn gallery(&self, name: &str) -> Result<Gallery> {
        Err(unavailable(name))
    }
}

/// For scenarios that name no file.
#[derive(Debug, Clone, Copy)]
pub struct NoFiles;

impl Files for NoFiles {}

fn unavailable(name: &str) -> Error {
    Error::new(format!("the file \"{name}\" is not available"))
}
