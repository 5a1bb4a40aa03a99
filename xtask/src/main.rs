//! The project's tasks. Each installs what it needs.

mod shell;
mod tools;
mod types;
mod wasm;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, bail};
use shell::{command, run};
use wasm::Toolchain;

const USAGE: &str = "usage: cargo xtask TASK

  serve [--port N] [--quick]   build the site and serve it on this machine
  dist [--quick]               build the site into dist/
  test                         check formatting, lints and types, and run every test
  lint                         the checks alone
  types                        generate the page's TypeScript types from the crate's
  bench [NAME…]                time the solver and the page, beside their peers

--quick builds one unoptimised wasm module, in seconds.";

fn main() -> ExitCode {
    let Err(error) = task() else { return ExitCode::SUCCESS };
    eprintln!("xtask: {error:#}");
    ExitCode::FAILURE
}

fn task() -> Result<()> {
    std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (quick, rest): (Vec<&str>, Vec<&str>) =
        arguments.iter().map(String::as_str).partition(|&word| word == "--quick");
    let quick = !quick.is_empty();
    match rest[..] {
        ["serve", ref options @ ..] => {
            dist(quick).and_then(|()| run(command("node", ["dist/bin/bregman-lab.js", "serve"]).args(options)))
        }
        ["dist"] => dist(quick),
        ["lint"] => dist(true).and_then(|()| lint()),
        ["types"] => types::write(),
        ["test"] => test(),
        ["bench", ref names @ ..] => bench(names),
        _ => bail!("{USAGE}"),
    }
}

fn dist(quick: bool) -> Result<()> {
    tools::node_packages()?;
    Toolchain::find()?.build(quick)?;
    run(command("node", ["--import", "tsx", "www/build.ts"]).args(quick.then_some("--quick")))
}

/// Needs the wasm module's generated types, so it comes after a build.
fn lint() -> Result<()> {
    tools::rust_components()?;
    run(&mut command("cargo", ["fmt", "--all", "--check"]))?;
    run(&mut command("cargo", ["clippy", "--workspace", "--all-targets", "--locked", "--", "-D", "warnings"]))?;
    Toolchain::find()?.clippy()?;
    run(&mut command("node", ["node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings"]))?;
    run(&mut command("node", ["node_modules/typescript/bin/tsc"]))
}

fn test() -> Result<()> {
    tools::browsers(&[tools::CHROMIUM, tools::FIREFOX])?;
    dist(false)?;
    lint()?;
    run(&mut command("cargo", ["test", "--locked"]))?;
    types::check()?;
    for example in shell::files_in("examples")? {
        run(command("cargo", ["run", "--locked", "--quiet", "--example"]).args(example.file_stem()))?;
    }
    // Packing rebuilds dist/, so it cannot run beside the tests that read it.
    run(&mut command("node", ["--import", "tsx", "--test", "--test-reporter=spec", "tests/packages.test.js"]))?;
    let mut files = shell::files_in("tests/browser")?;
    files.retain(|path| path.to_string_lossy().ends_with(".test.js"));
    run(command("node", ["--import", "tsx", "--test", "--test-concurrency=2", "--test-reporter=spec"]).args(files))
}

fn bench(names: &[&str]) -> Result<()> {
    tools::browsers(&[tools::CHROMIUM])?;
    let python = tools::python_environment("benches/requirements.txt")?;
    dist(false)?;
    run(&mut command("cargo", ["build", "--release", "--locked"]))?;
    run(command("node", ["--import", "tsx", "benches/run.ts"]).args(names).env("BENCH_PYTHON", python))
}
