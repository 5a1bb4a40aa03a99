//! The `bregman` command, run as a user runs it.

use std::io::Write;
use std::path::Path;
use std::process::{Output, Stdio};

use serde_json::Value;

const SMALL: &str =
    r#"{ "version": 1, "trials": 4, "problem": { "kind": "linear", "rows": 200, "cols": 20, "sparsity": 3 } }"#;

fn bregman(arguments: &[&str], input: &[u8]) -> Output {
    let mut command = crate::common::command(arguments);
    command.current_dir(env!("CARGO_TARGET_TMPDIR"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that takes no input may have gone already.
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

fn printed(arguments: &[&str], input: &[u8]) -> String {
    let output = bregman(arguments, input);
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The output without its times.
fn run(arguments: &[&str], input: &[u8]) -> Value {
    let mut results: Value = serde_json::from_str(&printed(&[&["run"], arguments].concat(), input)).unwrap();
    for method in results["methods"].as_array_mut().unwrap() {
        assert!(method["solve_seconds"].take().is_number());
    }
    results
}

#[test]
fn run_prints_the_contracts_fields() {
    let exact = &run(&["-"], SMALL.as_bytes())["methods"][2];
    assert_eq!((exact["status"].as_str(), exact["x"].as_array().unwrap().len()), (Some("converged"), 20));
    assert!(exact["label"].is_string() && exact["median_iterations"].is_number() && exact["total_iterations"].is_u64());
    assert!(exact["median_error"].as_f64().unwrap() <= 1e-10 && exact["median_residual"].as_f64().unwrap() < 1e-8);
    let unknown = run(&["-"], br#"{ "version": 1, "problem": { "kind": "data", "a": [[1]], "b": [1] } }"#);
    assert_eq!(unknown["methods"][0].get("median_error"), Some(&Value::Null));
}

#[test]
fn files_links_encodings_and_thread_counts_agree() {
    let expected = run(&["-", "--threads", "1"], SMALL.as_bytes());
    let utf16: Vec<u8> = format!("\u{feff}{SMALL}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join("utf16.json"), utf16).unwrap();
    let link = format!("https://example.org/lab/{}", printed(&["link", "-"], SMALL.as_bytes()).trim());
    assert_eq!(run(&["utf16.json", "--threads", "3"], b""), expected);
    assert_eq!(run(&[&link], b""), expected);
    assert_eq!(run(&["-"], printed(&["show", "-"], SMALL.as_bytes()).as_bytes()), expected);
}

#[test]
fn a_lesson_and_a_course_are_checked_through_a_pipe() {
    let lesson = crate::common::lesson("kaczmarz-in-the-plane").to_value();
    let by_name = printed(&["check", "kaczmarz-in-the-plane"], b"");
    assert!(by_name.starts_with("task 1"), "{by_name}");
    for source in ["-", "/dev/stdin"].into_iter().take(if cfg!(unix) { 2 } else { 1 }) {
        assert_eq!(printed(&["check", source], lesson.to_string().as_bytes()), by_name);
        let course = serde_json::json!({ "course": { "lessons": [lesson] } });
        assert_eq!(printed(&["check", source], course.to_string().as_bytes()), by_name);
    }
}

#[test]
fn a_lesson_runs_by_name_and_writes_its_plot_and_table() {
    assert!(printed(&["lessons"], b"").contains("three-stepsizes"));
    run(
        &["three-stepsizes", "--set", "trials=2", "--svg", "plot.svg", "--metric", "bregman", "--csv", "curves.csv"],
        b"",
    );
    let read = |name: &str| std::fs::read_to_string(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)).unwrap();
    assert!(read("plot.svg").contains("Bregman distance") && read("plot.svg").contains("DecmSPS"));
    assert!(read("curves.csv").contains(",residual,"));
}

#[test]
fn sweep_prints_its_cells_and_writes_its_figure() {
    let sweep = r#"view.sweep={ "x": { "setting": "methods.*.block", "values": [5, 20, 80] } }"#;
    let cells: Value =
        serde_json::from_str(&printed(&["sweep", "-", "--set", sweep, "--svg", "sweep.svg"], SMALL.as_bytes()))
            .unwrap();
    let blocks = cells["cells"].as_array().unwrap().iter().map(|cell| &cell["set"]["methods.*.block"]);
    assert_eq!(blocks.filter_map(Value::as_u64).collect::<Vec<_>>(), [5, 20, 80]);
    assert!(
        std::fs::read_to_string(Path::new(env!("CARGO_TARGET_TMPDIR")).join("sweep.svg"))
            .unwrap()
            .contains("Steps to tolerance")
    );
    assert_eq!(bregman(&["sweep", "-"], SMALL.as_bytes()).status.code(), Some(2));
}

#[test]
fn bad_input_exits_with_2_and_one_line() {
    let faults: [(&[&str], &str, &str); 7] = [
        (&["run", "-"], "", "not valid JSON"),
        (&["run", "-"], r#"{ "version": 1, "seed": -1 }"#, "seed: must be a whole number"),
        (&["run", "absent.json"], "", "no such file"),
        (&["run", "absent"], "", "the lessons are"),
        (&["run", "#v1.eJyr"], "", "cut off"),
        (&["run", "-", "--csv", "absent/a.csv"], SMALL, "cannot write"),
        (&["run", "-", "--svg", "a.svg", "--metric", "eror"], SMALL, "--metric: must be one of error"),
    ];
    for (arguments, input, expected) in faults {
        let output = bregman(arguments, input.as_bytes());
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), output.stdout.len(), message.lines().count()), (Some(2), 0, 1), "{message}");
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_settings_page_is_current() {
    let stale = printed(&["reference"], b"") != include_str!("../../docs/settings.md");
    assert!(!stale, "run: cargo run -- reference > docs/settings.md");
}
