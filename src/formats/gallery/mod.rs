//! Labelled pictures from files: MNIST's IDX arrays, and Omniglot's zip archives.

mod idx;
mod omniglot;

use crate::lab::Gallery;
use crate::{Error, Result};

/// Reads a collection of labelled pictures.
pub fn read(bytes: &[u8]) -> Result<Gallery> {
    match bytes {
        [b'P', b'K', ..] => omniglot::read(bytes),
        [0, 0, 8, 3, ..] => idx::read(bytes),
        [] => Err(Error::new("the file is empty")),
        _ => Err(Error::new(format!("it is not a zip archive. {}", omniglot::EXPECTED))),
    }
}
