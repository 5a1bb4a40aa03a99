//! Lists the chapters' lessons and presets, and the files in `data`, so that adding one needs no change to the code.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    // The page brings these with it, so editing a lesson must not rebuild the wasm.
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        return Ok(());
    }
    // A new chapter adds a line to this file, and may bring folders of lessons and presets.
    println!("cargo::rerun-if-changed=src/chapters/mod.rs");
    for kind in ["lessons", "presets"] {
        let chapters = fs::read_dir("www/chapters")?.map(|entry| Ok(entry?.path().join(kind)));
        let folders: Vec<PathBuf> = chapters.collect::<io::Result<_>>()?;
        // The number in front of a file's name orders the list, and is no part of the scenario's name.
        list(&folders, &format!("{kind}.rs"), "include_str", |file| {
            Some(file.strip_suffix(".json")?.split_once('-')?.1)
        })?;
    }
    list(&["data".into()], "data.rs", "include_bytes", |file| (!file.ends_with(".md")).then_some(file))
}

/// Writes a slice of `(name, include!(path))` for the files in `folders` that `name` accepts.
fn list(folders: &[PathBuf], output: &str, include: &str, name: fn(&str) -> Option<&str>) -> io::Result<()> {
    let mut paths = Vec::new();
    for folder in folders.iter().filter(|folder| folder.is_dir()) {
        println!("cargo::rerun-if-changed={}", folder.display());
        paths.extend(fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?);
    }
    paths.sort_by(|a, b| a.file_name().cmp(&b.file_name()));
    let mut source = String::from("&[\n");
    for path in paths {
        if let Some(name) = path.file_name().and_then(|file| name(file.to_str()?)) {
            source += &format!("({name:?}, {include}!({:?})),\n", fs::canonicalize(&path)?);
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR").map_err(io::Error::other)?).join(output), source + "]")
}
