//! The `data` kind: from files and settings to a solution.

use bregman_lab::formats::{FileStore, link, matrix};
use bregman_lab::lab;
use bregman_lab::lab::{Scenario, Status, Summary};
use bregman_lab::linalg::distance_sq;
use bregman_lab::random::Random;
use serde_json::{Value, json};

use crate::common;
use crate::common::command;

/// x = (1, 2) solves it.
const TABLE: &str = "1,2,5\n3,-1,1\n1,1,3\n";

fn store(files: &[(&str, &str)]) -> FileStore {
    let mut store = FileStore::default();
    files.iter().for_each(|(name, text)| store.insert(name, text.as_bytes().to_vec()));
    store
}

fn document(mut problem: Value) -> Value {
    problem["kind"] = "data".into();
    let method = json!({ "kind": "sbbp", "kernel": "energy", "step": "exact", "block": 1, "sampling": "cyclic" });
    json!({ "version": 1, "max_iterations": 3000, "problem": problem, "methods": [method] })
}

fn attempt(problem: Value, files: &[(&str, &str)]) -> Result<Summary, String> {
    let results = Scenario::from_value(document(problem)).and_then(|scenario| lab::run(&scenario, &store(files)));
    results.map(|results| results.summary()).map_err(|error| error.to_string())
}

fn solution(problem: Value, files: &[(&str, &str)]) -> Vec<f64> {
    attempt(problem, files).unwrap().methods.remove(0).x
}

#[track_caller]
fn assert_near(found: &[f64], wanted: &[f64]) {
    assert!(distance_sq(found, wanted) < 1e-16, "{found:?} is not {wanted:?}");
}

#[test]
fn every_way_to_give_a_system_has_the_same_iterates() {
    let a = json!([[1, 2], [3, -1], [1, 1]]);
    let plain = solution(json!({ "a": a, "b": [5, 1, 3] }), &[]);
    assert_near(&plain, &[1.0, 2.0]);
    let files = [
        ("table", TABLE),
        ("row", "5 1 3"),
        ("column", "b\n5\n1\n3"),
        ("first", "b,x,y\n5,1,2\n1,3,-1\n3,1,1"),
        ("sparse", "%%MatrixMarket matrix coordinate real general\n3 1 3\n3 1 3\n1 1 5\n2 1 1"),
    ];
    let entries =
        json!([[3, 1, 1], [1, 1, 1], [1, 2, 5], [1, 3, 2], [2, 1, 3], [2, 2, 1], [2, 3, -1], [3, 2, 3], [3, 3, 1]]);
    for problem in [
        json!({ "a": { "file": "table" }, "b": "last_column" }),
        json!({ "a": { "file": "table", "ignore": [3] }, "b": { "file": "table", "ignore": [1, 2] } }),
        json!({ "a": { "file": "first" }, "b": { "column": "b" } }),
        json!({ "a": { "rows": 3, "cols": 3, "entries": entries }, "b": { "column": 2 } }),
        json!({ "a": a, "b": { "file": "row" } }),
        json!({ "a": a, "b": { "file": "column" } }),
        json!({ "a": a, "b": { "file": "sparse" } }),
    ] {
        assert_eq!(solution(problem.clone(), &files), plain, "{problem}");
    }
}

#[test]
fn decimal_commas_in_b_follow_those_in_a() {
    let files = [("a", "0,5;0\n0;0,5"), ("b", "1,5\n2,25"), ("mixed", "1,5\n2")];
    assert_near(&solution(json!({ "a": { "file": "a" }, "b": { "file": "b" } }), &files), &[3.0, 4.5]);
    assert_near(&solution(json!({ "a": { "file": "a" }, "b": { "file": "mixed" } }), &files), &[3.0, 4.0]);
    let refusal = attempt(json!({ "a": [[1, 0], [0, 1]], "b": { "file": "b" } }), &files).unwrap_err();
    assert!(refusal.contains("\"1,5\" is two columns, or one number") && refusal.contains("\"decimal\": \",\""));
    assert_near(
        &solution(json!({ "a": [[1, 0], [0, 1]], "b": { "file": "b", "decimal": "," } }), &files),
        &[1.5, 2.25],
    );
}

#[test]
fn each_row_has_its_own_relation() {
    // Rows of the identity, so each coordinate goes from 0 to the nearest point that its row allows.
    let files = [("table", "1 0 0 >= 1\n0 1 0 <= 2\n0 0 1 = -3")];
    let with = |relation: Value| {
        solution(json!({ "a": { "file": "table" }, "b": "last_column", "relation": relation }), &files)
    };
    assert_near(&with(json!("=")), &[1.0, 0.0, -3.0]);
    assert_near(&with(json!([["=", 3]])), &[1.0, 2.0, -3.0]);
    assert_near(&with(json!(">=")), &[1.0, 2.0, 0.0]);
    assert_near(&with(json!([["<=", 2], ">="])), &[0.0, 0.0, 0.0]);
}

#[test]
fn mistakes_are_refused_by_field() {
    let files = [("table", TABLE), ("first", "b,x\n1,2"), ("short", "1\n2"), ("bad", "1\nnan\n3")];
    let table = json!({ "file": "table" });
    for (problem, words) in [
        (json!({ "a": table, "b": { "file": "short" } }), "problem.b: short has 2 entries, but a has 3 rows"),
        (json!({ "a": table, "b": { "file": "bad" } }), "problem.b: bad: line 2, column 1"),
        (json!({ "a": table, "b": table }), "must be one row or column, not 3 × 3"),
        (json!({ "a": table, "b": "last_column", "truth": [1, 2, 3] }), "problem.truth: has 3 entries, but a has 2"),
        (json!({ "a": table, "b": "last" }), "problem.b: must be a list of numbers"),
        (json!({ "a": table, "b": { "column": 4 } }), "problem.b.column: must be a number from 1 to 3"),
        (json!({ "a": { "file": "first" }, "b": "last_column" }), "column 1 is headed \"b\""),
        (json!({ "a": [[1], [2]], "b": "last_column" }), "which has only one"),
        (json!({ "a": { "file": "table", "sheet": 1 } }), "problem.a.sheet: unknown field"),
        (json!({ "a": table, "relation": [["=", 2]] }), "problem.relation: has 2 entries, but a has 3 rows"),
        (json!({ "a": table, "relation": ["=", "<", "="] }), "problem.relation[1]"),
        (
            json!({ "a": { "rows": 2, "cols": 2, "entries": [[0, 1, 1]] } }),
            "problem.a.entries[0]: must be a row from 1",
        ),
        (json!({ "a": { "rows": 2, "cols": 2, "entries": [[1, 1, 1e60]] } }), "problem.a.entries[0][2]"),
        (json!({ "a": { "rows": 2_000_000, "cols": 2_000_000, "entries": [] } }), "too large for 0 entries"),
    ] {
        let refusal = attempt(problem, &files).unwrap_err();
        assert!(refusal.contains(words), "{refusal}");
    }
}

fn gaussian(rows: usize, cols: usize) -> Vec<Vec<f64>> {
    Random::new(1).normals(rows * cols).chunks(cols).map(<[f64]>::to_vec).collect()
}

#[test]
fn a_planted_signal_is_recovered_and_noise_sets_a_floor() {
    let planted = common::scenario(document(json!({ "a": gaussian(60, 10), "b": "planted", "sparsity": 3 })));
    let outcome = common::outcomes(&planted).remove(0);
    assert_eq!(outcome.status, Status::Converged);
    assert_eq!(outcome.x.iter().filter(|x| x.abs() > 1e-6).count(), 3);
    assert_eq!(planted.plots().next(), Some("error"));

    let noisy = common::edited(&planted, json!({ "problem.consistent": false, "problem.noise": 0.01 }));
    assert!((1e-3..1e-1).contains(&common::outcomes(&noisy)[0].median_error.unwrap()));
    assert_near(&solution(json!({ "a": [[1, 2], [3, -1]], "b": "planted", "truth": [4, -5] }), &[]), &[4.0, -5.0]);

    let entropic = planted.edit(&json!({ "methods.0.kernel": "entropy" })).unwrap();
    assert_eq!(entropic.scenario.problem.text("signal"), "positive");
    assert_eq!(common::outcomes(&entropic.scenario)[0].status, Status::Converged);
}

#[test]
fn new_data_gets_plots_and_methods_that_suit_it() {
    let methods = json!([{ "kind": "sbbp", "kernel": "entropy", "step": "exact" }, { "kind": "sbbp" }]);
    let before = common::scenario(json!({ "version": 1, "methods": methods, "view": { "plots": ["error"] } }));
    let a = json!([[1, 2], [3, -1]]);
    let blind = common::edited(&before, json!({ "problem": { "kind": "data", "a": a, "b": [5, 1] } }));
    assert_eq!(blind.plots().collect::<Vec<_>>(), ["residual", "gradient"]);
    let signed =
        before.edit(&json!({ "problem": { "kind": "data", "a": a, "b": [-3, 5], "truth": [1, -2] } })).unwrap();
    assert_eq!(signed.notes.len(), 2);
    for outcome in [&blind, &signed.scenario].into_iter().flat_map(common::outcomes) {
        assert_eq!(outcome.status, Status::Converged, "{}", outcome.label);
    }

    let insisted =
        common::results(&common::edited(&signed.scenario, json!({ "methods.0.kernel": "entropy" }))).summary();
    assert!(insisted.notes[0].contains("negative entries"));
    assert!(insisted.methods[0].median_error.unwrap().is_finite());
}

#[test]
fn the_preview_writes_small_data_out_for_a_link() {
    let sparse = "%%MatrixMarket matrix coordinate real general\n3 2 2\n1 1 0.1\n3 2 -2";
    let large: String = gaussian(200, 20).iter().map(|row| format!("{row:?}\n").replace(['[', ']'], "")).collect();
    let files = store(&[("table", TABLE), ("sparse", sparse), ("large", &large), ("first", "b,x\n1,2")]);
    let preview = |name: &str| matrix::preview(&json!({ "kind": "data", "a": { "file": name } }), &files);
    assert_eq!(preview("table")["system"]["values"][1], json!([3.0, -1.0, 1.0]));
    assert_eq!(preview("first")["b"], json!({ "column": 1 }));
    let by_name = json!({ "kind": "data", "a": { "file": "first" }, "b": { "column": "x" } });
    assert_eq!(matrix::preview(&by_name, &files)["b"], json!({ "column": 2 }));
    assert!(preview("large")["system"].is_object() && preview("large")["inline"].is_null());
    for (name, b) in [("table", "last_column"), ("sparse", "planted")] {
        let shown = preview(name);
        assert_eq!(shown["b"], b);
        assert_eq!(shown["inline"]["a"].is_object(), name == "sparse");
        let inline = common::scenario(document(json!({ "a": shown["inline"]["a"], "b": b })));
        let linked = link::decode(&link::encode(&inline).unwrap()).unwrap();
        let filed = lab::run(&common::scenario(document(json!({ "a": { "file": name }, "b": b }))), &files).unwrap();
        assert_eq!(common::outcomes(&linked)[0].x, filed.summary().methods[0].x);
    }
}

#[test]
fn the_preview_tells_when_no_solution_exists() {
    let misfit = |a: Value, b: Value, relation: &str| {
        let problem = json!({ "kind": "data", "a": a, "b": b, "relation": relation });
        matrix::preview(&problem, &FileStore::default())["system"]["misfit"].as_f64()
    };
    // x = 1 and x = 3, once the rows have unit length: x = 2 misses by (1, 1), and b is (1, 3).
    assert!((misfit(json!([[1], [2]]), json!([1, 6]), "=").unwrap() - 0.2_f64.sqrt()).abs() < 1e-12);
    assert_eq!(misfit(json!([[1], [2]]), json!([1, 6]), "<="), None);
    assert_eq!(misfit(json!([[1], [2]]), json!([0, 0]), "="), None);
    let a = gaussian(80, 30);
    let sums: Vec<f64> = a.iter().map(|row| row.iter().sum()).collect();
    assert_eq!(misfit(json!(a), json!(sums), "="), None);
    assert!(misfit(json!(a), "last_column".into(), "=").unwrap() > 0.5);
    assert_eq!(misfit(json!(gaussian(30, 80)), "last_column".into(), "="), None);
}

#[test]
fn the_command_reads_files_beside_the_scenario() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("own data");
    std::fs::create_dir_all(&folder).unwrap();
    let scenario = document(json!({ "a": { "file": "table.csv" }, "b": "last_column" }));
    std::fs::write(folder.join("run.json"), scenario.to_string()).unwrap();
    let run = |table: &str| {
        std::fs::write(folder.join("table.csv"), table).unwrap();
        command(&["run"]).arg(folder.join("run.json")).output().unwrap()
    };
    let printed: Value = serde_json::from_slice(&run(&format!("My title\n{TABLE}")).stdout).unwrap();
    assert_near(&serde_json::from_value::<Vec<f64>>(printed["methods"][0]["x"].clone()).unwrap(), &[1.0, 2.0]);
    assert_eq!(printed["notes"], json!(["table.csv: line 1 (\"My title\") was taken as a heading."]));
    let refused = run("1,2,5\n3,1\n1,1,3");
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("problem.a: table.csv: line 2, column 3"));
}

#[test]
fn the_command_names_the_encoding_that_it_guessed() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("legacy.json");
    let run = |label: &[u8]| {
        let start = br#"{"version": 1, "max_iterations": 1, "methods": [{"kind": "sbbp", "label": ""#;
        std::fs::write(&path, [start, label, br#""}]}"#].concat()).unwrap();
        let output = command(&["run"]).arg(&path).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("Größe"));
        String::from_utf8_lossy(&output.stderr).contains("read as Windows-1252")
    };
    assert!(run(b"Gr\xf6\xdfe") && !run("Größe".as_bytes()));
}
