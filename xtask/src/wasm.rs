//! Building the wasm modules and their bindings.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

use crate::shell::{command, on_path, output, run, when_changed};
use crate::tools::apt_install;

const TARGET: &str = "wasm32-unknown-unknown";

/// Apart from the native builds, or two compilers would keep rebuilding each other's work.
const TARGET_DIR: &str = "target/web";

/// Each module's name and features. The page starts with `core`, and loads `full` for the other chapters.
const MODULES: [(&str, &str); 2] = [("core", "page"), ("full", "page,chapters")];

pub enum Toolchain {
    /// The user's own, with the wasm target.
    Own,
    /// Debian's `rustc-web`, which builds the standard library from source, for machines where
    /// rustup cannot add the target. It ships no linker, so one of its LLVM's version is named.
    Debian { linker: String },
}

impl Toolchain {
    pub fn find() -> Result<Self> {
        let libraries = output(&mut command("rustc", ["--print", "target-libdir", "--target", TARGET]));
        if libraries.is_some_and(|folder| Path::new(&folder).is_dir()) {
            return Ok(Self::Own);
        }
        let packages = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];
        let states = output(command("dpkg-query", ["--show", "--showformat=${db:Status-Status} "]).args(packages));
        if !states.is_some_and(|states| states.split(' ').all(|state| state == "installed")) {
            if run(&mut command("rustup", ["target", "add", TARGET])).is_ok() {
                return Ok(Self::Own);
            }
            eprintln!("rustup cannot add {TARGET} here, so Debian's compiler will build the wasm.");
            apt_install(&packages)?;
        }
        let about = output(&mut command("/usr/bin/rustc", ["-Vv"])).context("Debian's rustc does not run")?;
        let llvm = about.split_once("LLVM version: ").and_then(|(_, version)| version.split('.').next());
        let llvm = llvm.context("Debian's rustc names no LLVM version")?;
        let linker = format!("wasm-ld-{llvm}");
        if !on_path(&linker) {
            apt_install(&[&format!("lld-{llvm}")])?;
        }
        Ok(Self::Debian { linker })
    }

    fn cargo(&self, task: &[&str], features: &str) -> Result<Command> {
        let mut cargo = match self {
            Self::Own => command("cargo", task.iter().copied()),
            Self::Debian { linker } => {
                // Cargo would find rustup's clippy first, so Debian's is called by its own name.
                let program = if task[0] == "clippy" { "/usr/bin/cargo-clippy" } else { "/usr/bin/cargo" };
                let mut cargo = command(program, task.iter().copied());
                cargo.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1");
                cargo.env("CARGO", "/usr/bin/cargo").env("RUSTC", "/usr/bin/rustc").env_remove("LD_LIBRARY_PATH");
                cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
                cargo
            }
        };
        cargo.args(["--lib", "--locked", "--target", TARGET, "--target-dir", TARGET_DIR]);
        cargo.args(["--no-default-features", "--features", features]);
        // Panic messages name source files, and the builder's home folder has no place in a published page.
        let home = std::env::home_dir().context("there is no home folder")?;
        let flags =
            format!("-Ctarget-feature=+simd128\x1f--cfg=without_compat\x1f--remap-path-prefix={}=~", home.display());
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags);
        Ok(cargo)
    }

    pub fn clippy(&self) -> Result<()> {
        MODULES.iter().try_for_each(|(_, features)| {
            run(self.cargo(&["clippy", "--profile", "wasm-quick"], features)?.args(["--", "-D", "warnings"]))
        })
    }

    /// Leaves each module and its bindings in `www/generated/NAME`. A quick build makes `full` alone.
    pub fn build(&self, quick: bool) -> Result<()> {
        for (name, features) in &MODULES[usize::from(quick)..] {
            let profile = &format!("wasm-{}", if quick { "quick" } else { name });
            run(&mut self.cargo(&["rustc", "--crate-type", "cdylib", "--profile", profile], features)?)?;
            let built = format!("{TARGET_DIR}/{TARGET}/{profile}/bregman_lab.wasm");
            let folder = Path::new("www/generated").join(name);
            when_changed(&built, folder.join(".packed"), || bind(&built, &folder, quick))?;
        }
        Ok(())
    }
}

fn bind(built: &str, folder: &Path, quick: bool) -> Result<()> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(built).out_name("engine").web(true)?.typescript(true).omit_default_module_path(true);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(folder)?;
    let module = folder.join("engine_bg.wasm");
    if !quick {
        let mut optimiser = command("node", ["node_modules/binaryen/bin/wasm-opt", "-O2"]);
        if folder.ends_with("core") {
            // A second round, for the size of the first load.
            optimiser.args(["-Os", "--reorder-locals", "--reorder-globals"]);
        }
        run(optimiser.arg(&module).arg("-o").arg(&module))?;
    }
    // xz is a fifth smaller than what browsers can unpack themselves. The page's decoder knows only this checksum.
    let mut options = XzOptions::with_preset(if quick { 0 } else { 6 });
    options.set_check_sum_type(CheckType::Crc32);
    // Wasm's instructions are not aligned, so a byte's position says nothing about it.
    options.lzma_options.pb = 0;
    let mut packer = XzWriter::new(File::create(folder.join("engine.wasm.xz"))?, options)?;
    std::io::copy(&mut File::open(module)?, &mut packer)?;
    packer.finish()?;
    Ok(())
}
