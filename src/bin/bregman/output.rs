use std::path::{Path, PathBuf};

use bregman_lab::plot::{Figure, Style};
use bregman_lab::{Error, Result, plot};

/// Checks the paths beforehand, so that a long run is not lost to a mistyped folder.
pub fn check<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let lacks_folder = |path: &Path| path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir());
    match paths.into_iter().find(|path| path.is_dir() || lacks_folder(path)) {
        Some(path) => Err(unwritable(path, "it is not a file in an existing folder")),
        None => Ok(()),
    }
}

pub fn write(path: &Path, text: &str) -> Result<()> {
    std::fs::write(path, text).map_err(|error| unwritable(path, error))
}

pub fn write_figure(path: &Path, figure: &Figure) -> Result<()> {
    write(path, &plot::svg(figure, &Style::default())?)
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot write \"{}\": {cause}", path.display()))
}
