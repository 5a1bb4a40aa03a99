//! The user's own data: the readers, the `data` kind and its lesson.

mod archives;
#[path = "../common/mod.rs"]
mod common;
mod formats;
mod lesson;
mod mangled;
mod notation;
mod problem;
mod text;

use std::path::PathBuf;

use bregman_lab::formats::matrix;
use bregman_lab::lab::Sheet;
use serde_json::{Value, json};

fn fixtures() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/data")
}

fn read_with(bytes: impl AsRef<[u8]>, options: &Value) -> Sheet {
    let bytes = bytes.as_ref();
    matrix::read(bytes, options).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes)))
}

fn read(bytes: impl AsRef<[u8]>) -> Sheet {
    read_with(bytes, &json!({}))
}

fn rows(table: &Sheet) -> Vec<Vec<f64>> {
    (0..table.shape().0).map(|row| table.row(row)).collect()
}

#[track_caller]
fn assert_refused_with(bytes: impl AsRef<[u8]>, options: &Value, words: &str) {
    let text = String::from_utf8_lossy(bytes.as_ref());
    match matrix::read(bytes.as_ref(), options) {
        Ok(table) => panic!("{text:?} was read as {:?}", rows(&table)),
        Err(error) => assert!(error.to_string().contains(words), "{text:?}: \"{error}\" lacks \"{words}\""),
    }
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    assert_refused_with(bytes, &json!({}), words);
}
