//! Installing what the tasks need.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use crate::shell::{command, on_path, output, run, when_changed};

/// Installs Debian packages as root; otherwise says how to.
pub fn apt_install(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    ensure!(on_path("apt-get"), "please install these, by the names that your system has for them: {list}");
    if output(&mut command("id", ["-u"])).as_deref() != Some("0") {
        bail!(
            "please run this, then try again:\n\n  sudo apt-get update && sudo apt-get install -y --no-install-recommends {list}"
        );
    }
    run(&mut command("apt-get", ["update", "-qq"]))?;
    run(command("apt-get", ["install", "-y", "-qq", "--no-install-recommends"])
        .args(packages)
        .env("DEBIAN_FRONTEND", "noninteractive"))
}

pub fn node_packages() -> Result<()> {
    if !on_path("node") {
        apt_install(&["nodejs", "npm"])?;
    }
    let version = output(&mut command("node", ["--version"])).unwrap_or_default();
    let major = version.trim_start_matches('v').split('.').next().and_then(|major| major.parse::<u32>().ok());
    ensure!(major >= Some(20), "Node.js 20 or later is needed, and this machine has {version}");
    // npm has installed the packages itself when it is the one asking for a build.
    if std::env::var("npm_lifecycle_event").is_ok_and(|event| event == "prepare")
        && Path::new("node_modules/esbuild").exists()
    {
        return Ok(());
    }
    let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
    when_changed("package-lock.json", "node_modules/.installed", || {
        run(&mut command(
            npm,
            ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--global=false", "--dry-run=false"],
        ))
    })
}

pub fn rust_components() -> Result<()> {
    for (task, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if output(&mut command("cargo", [task, "--version"])).is_none() {
            run(&mut command("rustup", ["component", "add", component]))?;
        }
    }
    Ok(())
}

/// The variable that may hold a browser's path, and its names on PATH, the first being Debian's package.
pub struct Browser(&'static str, &'static [&'static str]);

pub const CHROMIUM: Browser = Browser("CHROMIUM", &["chromium", "chromium-browser", "google-chrome"]);
pub const FIREFOX: Browser = Browser("FIREFOX", &["firefox-esr", "firefox"]);

pub fn browsers(wanted: &[Browser]) -> Result<()> {
    let absent = |Browser(variable, names): &&Browser| {
        std::env::var_os(variable).is_none() && !names.iter().any(|name| on_path(name))
    };
    let mut packages: Vec<&str> = wanted.iter().filter(absent).map(|browser| browser.1[0]).collect();
    if packages.is_empty() {
        return Ok(());
    }
    // A machine with no browser has no fonts either. The test of formulas hides the maths fonts among these.
    packages.extend(["fonts-dejavu-core", "fonts-noto-core", "fonts-lmodern"]);
    apt_install(&packages)
}

/// WebKit's driver, and the screen that it needs. They are WebKitGTK's, and so Linux's alone.
pub fn webkit() -> Result<()> {
    if ["WebKitWebDriver", "Xvfb"].into_iter().all(on_path) {
        return Ok(());
    }
    apt_install(&["webkit2gtk-driver", "xvfb"])
}

/// Enough of LaTeX to compile an exported plot.
pub fn pgfplots() -> Result<()> {
    if on_path("pdflatex") && output(&mut command("kpsewhich", ["pgfplots.sty"])).is_some() {
        return Ok(());
    }
    apt_install(&["texlive-latex-base", "texlive-latex-recommended", "texlive-pictures"])
}

/// The interpreter of a virtual environment in `folder` that holds `requirements`.
pub fn python_environment(requirements: &str, folder: &str) -> Result<PathBuf> {
    let python = Path::new(folder).join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    when_changed(requirements, Path::new(folder).join(".installed"), || {
        if output(&mut command("python3", ["-c", "import ensurepip"])).is_none() {
            apt_install(&["python3-venv"])?;
        }
        run(&mut command("python3", ["-m", "venv", folder]))?;
        run(&mut command(&python, ["-m", "pip", "install", "--quiet", "--requirement", requirements]))
    })?;
    Ok(std::path::absolute(python)?)
}
