//! The project's tasks. Each installs what it needs.

mod python;
mod shell;
mod tools;
mod types;
mod wasm;

use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Result, bail};
use shell::{command, run};
use wasm::Toolchain;

const USAGE: &str = "usage: cargo xtask TASK

  serve [--port N] [--release]   build the site quickly, and serve it on this machine
  dist [--quick]                 build the site into dist/
  wheel                          build the Python package into target/wheel/
  test [--quick]                 check formatting, lints and types, and run every test
  lint                           the checks alone
  types                          generate the page's TypeScript types from the crate's
  bench [NAME…]                  time the solver and the page, beside their peers

A quick build has one larger, less optimised wasm module; --release serves what dist builds.
test --quick runs the page's checks, the unit tests and the main view's browser tests.";

const QUICK_BROWSER_TESTS: [&str; 2] = ["tests/browser/race.test.js", "tests/browser/share.test.js"];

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
            dist(!options.contains(&"--release"))?;
            let options = options.iter().filter(|&&option| option != "--release");
            run(command("node", ["dist/bin/bregman-lab.js", "serve"]).args(options))
        }
        ["dist"] => dist(quick),
        ["lint"] => dist(true).and_then(|()| lint()),
        ["types"] => types::write(),
        ["wheel"] => dist(false).and_then(|()| python::wheel()),
        ["test"] if quick => quick_test(),
        ["test"] => test(),
        ["bench", ref names @ ..] => bench(names),
        _ => bail!("{USAGE}"),
    }
}

fn dist(quick: bool) -> Result<()> {
    eprintln!("[1/4] Checking the npm packages");
    tools::node_packages()?;
    eprintln!("[2/4] Checking the wasm toolchain");
    let toolchain = Toolchain::find()?;
    let modules = if quick { "one quick wasm module" } else { "two optimised wasm modules" };
    eprintln!("[3/4] Compiling the solver to {modules}, which takes minutes the first time");
    toolchain.build(quick)?;
    eprintln!("[4/4] Bundling the page");
    run(command("node", ["--import", "tsx", "www/build.ts"]).args(quick.then_some("--quick")))
}

/// Needs the wasm module's generated types, so it comes after a build.
fn lint() -> Result<()> {
    tools::rust_components()?;
    run(&mut command("cargo", ["clippy", "--workspace", "--all-targets", "--locked", "--", "-D", "warnings"]))?;
    Toolchain::find()?.clippy()?;
    python::lint()?;
    quick_lint()
}

fn quick_lint() -> Result<()> {
    tools::rust_components()?;
    run(&mut command("cargo", ["fmt", "--all", "--check"]))?;
    run(&mut command("node", ["node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings"]))?;
    run(&mut command("node", ["node_modules/typescript/bin/tsc"]))
}

fn test() -> Result<()> {
    tools::browsers(&[tools::CHROMIUM, tools::FIREFOX])?;
    tools::webkit()?;
    tools::pgfplots()?;
    dist(false)?;
    python::wheel()?;
    lint()?;
    // Without other people's files, the tests on them are listed as ignored.
    let on_outside_data = Path::new("../shared/data").is_dir().then_some("--include-ignored");
    run(command("cargo", ["test", "--locked", "--"]).args(on_outside_data))?;
    types::check()?;
    for example in shell::files_in("examples")? {
        run(command("cargo", ["run", "--locked", "--quiet", "--example"]).args(example.file_stem()))?;
    }
    // Packing rebuilds dist/, so it cannot run beside the tests that read it.
    run(&mut command("node", ["--import", "tsx", "--test", "--test-reporter=spec", "tests/packages.test.js"]))?;
    let mut files = shell::files_in("tests/browser")?;
    files.retain(|path| path.to_string_lossy().ends_with(".test.js"));
    run(browser_tests().args(files).env("TEST_PYTHON", python::tools()?))
}

fn quick_test() -> Result<()> {
    tools::browsers(&[tools::CHROMIUM, tools::FIREFOX])?;
    dist(true)?;
    quick_lint()?;
    // Any integration test makes Cargo build the command too, which the browser tests compare against.
    run(&mut command("cargo", ["test", "--locked", "--lib", "--test", "reference"]))?;
    run(browser_tests().args(QUICK_BROWSER_TESTS))
}

fn browser_tests() -> Command {
    command("node", ["--import", "tsx", "--test", "--test-concurrency=2", "--test-reporter=spec"])
}

fn bench(names: &[&str]) -> Result<()> {
    tools::browsers(&[tools::CHROMIUM])?;
    let python = tools::python_environment("benches/requirements.txt", "target/python")?;
    dist(false)?;
    run(&mut command("cargo", ["build", "--release", "--locked"]))?;
    run(command("node", ["--import", "tsx", "benches/run.ts"]).args(names).env("BENCH_PYTHON", python))
}
