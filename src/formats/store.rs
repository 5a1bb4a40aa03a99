use std::borrow::Cow;
use std::path::PathBuf;

use crate::lab::Files;
use crate::{Error, Result};

/// The largest file that is read.
const MAX_BYTES: u64 = 1 << 30;

/// The files in `data/`, which a scenario names as `builtin:NAME`. The page loads them on demand instead.
#[cfg(not(target_arch = "wasm32"))]
const BUILT_IN: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/data.rs"));
#[cfg(target_arch = "wasm32")]
const BUILT_IN: &[(&str, &[u8])] = &[];

/// The files that scenarios may name: those put in, the built-in ones, and those in a folder.
#[derive(Debug, Clone, Default)]
pub struct FileStore {
    held: Vec<(String, Vec<u8>)>,
    folder: Option<PathBuf>,
}

impl FileStore {
    /// A store that looks for other files on disk, relative to `folder`.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..Self::default() }
    }

    /// Holds `bytes` as the file `name`.
    pub fn insert(&mut self, name: &str, bytes: Vec<u8>) {
        self.remove(name);
        self.held.push((name.to_owned(), bytes));
    }

    /// Lets go of the file `name`.
    pub fn remove(&mut self, name: &str) {
        self.held.retain(|(own, _)| own != name);
    }

    /// The contents of the file `name`.
    pub fn bytes(&self, name: &str) -> Result<Cow<'_, [u8]>> {
        let built_in =
            || BUILT_IN.iter().find(|(own, _)| Some(*own) == name.strip_prefix("builtin:")).map(|file| file.1);
        if let Some(bytes) =
            self.held.iter().find(|(own, _)| own == name).map(|file| file.1.as_slice()).or_else(built_in)
        {
            return Ok(bytes.into());
        }
        let folder =
            self.folder.as_ref().ok_or_else(|| Error::new(format!("the file \"{name}\" has not been loaded")))?;
        let unreadable = |cause: &dyn std::fmt::Display| Error::new(format!("cannot read \"{name}\": {cause}"));
        let path = folder.join(name);
        match std::fs::metadata(&path).map_err(|error| unreadable(&error))? {
            found if !found.is_file() => Err(unreadable(&"it is not a regular file")),
            found if found.len() > MAX_BYTES => Err(unreadable(&"it is larger than 1 GiB")),
            _ => std::fs::read(path).map(Cow::from).map_err(|error| unreadable(&error)),
        }
    }

    #[cfg(feature = "chapters")]
    fn decode<T>(&self, name: &str, read: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        read(&self.bytes(name)?).map_err(|error| match error.field.as_str() {
            "" => Error::new(format!("{name}: {}", error.message)),
            _ => error,
        })
    }
}

#[cfg(not(feature = "chapters"))]
impl Files for FileStore {}

#[cfg(feature = "chapters")]
impl Files for FileStore {
    fn matrix(&self, reference: &serde_json::Value) -> Result<crate::lab::Sheet> {
        self.decode(reference["file"].as_str().unwrap_or_default(), |bytes| super::matrix::read(bytes, reference))
    }

    fn picture(&self, name: &str) -> Result<crate::linalg::Dense> {
        self.decode(name, super::picture::read)
    }

    fn gallery(&self, name: &str) -> Result<crate::lab::Gallery> {
        self.decode(name, super::gallery::read)
    }
}
