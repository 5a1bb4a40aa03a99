//! What has been released stays: the Rust API, and the results of saved scenarios.

#[rustfmt::skip]
mod api;
mod bits;
#[path = "../common/mod.rs"]
mod common;

use std::path::Path;

/// The page is built without `src/compat`. This covers the native code, which is built with it.
#[test]
fn nothing_inside_uses_the_old_paths() {
    fn check(folder: &Path, files: &mut usize) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() && !path.ends_with("compat") {
                check(&path, files);
            } else if path.is_file() {
                *files += 1;
                let text = std::fs::read_to_string(&path).unwrap();
                let is_old =
                    |line: &&str| ["compat::", "experiment::", "::method::"].iter().any(|old| line.contains(old));
                let mut uses = text
                    .lines()
                    .filter(is_old)
                    .filter(|line| !line.starts_with("pub use ") && !line.contains("super::"));
                assert_eq!(uses.next(), None, "{}", path.display());
            }
        }
    }
    let mut files = 0;
    for folder in ["src", "examples"] {
        check(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &mut files);
    }
    assert!(files > 100);
}
