//! The page's TypeScript types, which ts-rs generates from the crate's.
//!
//! The file is committed, so that building the site needs no native build of the crate.

use anyhow::{Result, ensure};

use crate::shell::{command, run};

const COMMITTED: &str = "www/engine/rust.ts";

fn generate() -> Result<String> {
    run(&mut command("cargo", ["test", "--locked", "--lib", "--quiet", "export_bindings"]))?;
    let exported = std::fs::read_to_string("target/typescript/rust.ts")?;
    let types = exported.split_once('\n').map_or("", |(_, rest)| rest);
    let header = "// Generated from the Rust types of the same names by `cargo xtask types`. Do not edit.";
    Ok(format!("{header}\n\nimport type {{ Json }} from \"../types.ts\";\n{types}"))
}

pub fn write() -> Result<()> {
    Ok(std::fs::write(COMMITTED, generate()?)?)
}

pub fn check() -> Result<()> {
    ensure!(std::fs::read_to_string(COMMITTED)? == generate()?, "{COMMITTED} is out of date; run `cargo xtask types`");
    Ok(())
}
