//! The settings that say which picture a problem is made from.

use serde_json::Value;

use crate::Result;
use crate::lab::Files;
use crate::linalg::Dense;
use crate::settings::{Data, Param};

const CAMERA: &str = "builtin:camera.png";

const SHAPE: &str = "null, or {\"file\": name} for a PNG or PGM file";

pub(super) fn picture_param(name: &'static str) -> Param {
    Param::data(name, "Picture", SHAPE, Value::Null)
        .help("The true picture, turned to grey. Null is the camera photograph (Lav Varshney, CC0).")
        .primary()
}

pub(super) fn size_param(name: &'static str) -> Param {
    Param::count(name, "Size in pixels", [4, 512], 128).log_slider(16.0, 256.0)
}

pub(super) fn check(picture: &Data) -> Result<()> {
    picture.check_optional_file(SHAPE).map_err(|error| error.within("problem"))
}

/// The built-in file that [`read`] needs, if any.
pub(super) fn file(picture: &Data) -> Option<&'static str> {
    picture.is_null().then_some(CAMERA)
}

pub(super) fn read(picture: &Data, files: &dyn Files) -> Result<Dense> {
    files.picture(picture.file().unwrap_or(CAMERA)).map_err(|error| error.within("picture"))
}
