//! The Python package: its checks and its wheel.

use std::path::PathBuf;

use anyhow::Result;

use crate::shell::{command, run};
use crate::tools::python_environment;

/// The interpreter that has the linter, the type checker and JupyterLab.
pub fn tools() -> Result<PathBuf> {
    python_environment("python/requirements.txt", "target/python-tools")
}

pub fn lint() -> Result<()> {
    let python = tools()?;
    run(&mut command(&python, ["-m", "ruff", "format", "--check", "python"]))?;
    run(&mut command(&python, ["-m", "ruff", "check", "python"]))?;
    run(&mut command(&python, ["-m", "mypy"]))
}

/// Packs the site that is in `dist/`, and leaves the one wheel in `target/wheel`.
pub fn wheel() -> Result<()> {
    let arguments = ["-m", "hatchling", "build", "--target", "wheel", "--clean", "--directory", "target/wheel"];
    run(command(tools()?, arguments).env("BREGMAN_LAB_DIST", "dist"))
}
