//! `bregman solve`, by its contract.

use std::path::Path;

use serde_json::Value;

use crate::common::{command, outside_data};

/// The exit code, standard output and standard error.
fn solve(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    let output = command(&["solve"]).current_dir(folder).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn it_prints_x_and_one_line_of_verdict_with_the_right_exit_code() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("solve");
    std::fs::create_dir_all(&folder).unwrap();
    let matrix = "%%MatrixMarket matrix array real general\n2 2\n2\n1\n1\n3\n";
    let files = [
        ("table.csv", "2,1,4\n1,3,7\n"),
        ("line.csv", "1,0,1\n1,1,2\n1,2,2\n"),
        ("list.m", "{{2, 1, 4}, {1/2, 3/2, 7/2}}"),
        ("entries.txt", "1 1 2\n1 2 1\n2 1 1\n2 2 3\n"),
        ("saved.json", r#"{"version": 1, "problem": {"kind": "data", "a": [[1, 0], [1, 1], [1, 2]], "b": [1, 2, 2]}}"#),
        ("a.mtx", matrix),
        ("b.txt", "1\n-2\n"),
        ("rows.txt", "\u{feff}≥\r\n>=\r\n"),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let answered = [
        (&["table.csv"][..], "solved", [1.0, 2.0]),
        (&["list.m"], "solved", [1.0, 2.0]),
        (&["entries.txt", "b.txt", "--read", "layout=triplets"], "solved", [1.0, -1.0]),
        (&["line.csv"], "least_squares", [7.0 / 6.0, 0.5]),
        (&["saved.json"], "least_squares", [7.0 / 6.0, 0.5]),
        (&["a.mtx", "b.txt", "--kernel", "sparse"], "solved", [1.0, -1.0]),
        (&["a.mtx", "b.txt", "--relation", "rows.txt"], "solved", [0.4, 0.2]),
        (&["a.mtx", "b.txt", "--relation", "<="], "solved", [-0.2, -0.6]),
    ];
    for (arguments, verdict, x) in answered {
        let (code, out, said) = solve(&folder, arguments);
        assert!(code == 0 && said.starts_with(verdict) && said.lines().count() == 1, "{arguments:?}: {said}");
        assert!(
            crate::error(&Vec::from_iter(out.lines().map(|line| line.parse().unwrap())), &x) < 1e-9,
            "{arguments:?}: {out}"
        );
    }

    let race = command(&["run", "list.m"]).current_dir(&folder).output();
    assert!(race.unwrap().status.success(), "a list in braces is no scenario");

    let (code, out, _) = solve(&folder, &["a.mtx", "b.txt", "--kernel", "entropy", "--json"]);
    let printed: Value = serde_json::from_str(&out).unwrap();
    let fields = Vec::from_iter(printed.as_object().unwrap().keys().map(String::as_str));
    assert_eq!(fields, ["verdict", "x", "method", "iterations", "residual", "solve_seconds", "notes"]);
    assert_eq!((code, printed["verdict"].as_str()), (1, Some("not_reached")));

    let refused = [
        (&["a.mtx"][..], "holds only a matrix"),
        (&["a.mtx", "line.csv"], "b"),
        (&["a.mtx", "b.txt", "--relation", "<"], "--relation"),
    ];
    for (arguments, words) in refused {
        let (code, out, said) = solve(&folder, arguments);
        assert!(code == 2 && out.is_empty() && said.contains(words), "{arguments:?}: {said}");
    }
}

#[test]
#[ignore = "needs the files in ../shared/data"]
fn the_netlib_systems_are_solved_to_a_hundred_millionth_of_their_first_violation() {
    for name in ["afiro", "scsd1", "scagr7"] {
        let folder = outside_data(&format!("netlib/{name}"));
        let lines = |file: &str| std::fs::read_to_string(folder.join(file)).unwrap();
        let violation = |(b, relation): (&str, &str)| {
            let b: f64 = b.parse().unwrap();
            [(relation != "<=", b.max(0.0)), (relation != ">=", b.min(0.0))]
                .iter()
                .map(|&(counts, part)| if counts { part * part } else { 0.0 })
                .sum::<f64>()
        };
        let first = lines("b.txt").lines().zip(lines("relation.txt").lines()).map(violation).sum::<f64>().sqrt();
        let (code, out, _) = solve(&folder, &["a.mtx", "b.txt", "--relation", "relation.txt", "--json"]);
        let printed: Value = serde_json::from_str(&out).unwrap();
        assert!(
            code == 0 && printed["verdict"] == "solved" && printed["residual"].as_f64().unwrap() <= 1e-8 * first,
            "{name}"
        );
    }
}
