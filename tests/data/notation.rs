//! Fractions, LaTeX, Mathematica, R, triplets and typed equations.

use bregman_lab::chapters::race::data::DataSystem;
use bregman_lab::formats::{FileStore, matrix};
use bregman_lab::lab::Comparison::{AtLeast, AtMost, Equal};
use bregman_lab::lab::Scenario;
use bregman_lab::random::Random;
use serde_json::{Value, json};

use crate::{assert_refused, assert_refused_with, read, read_with, rows};

pub const MATRICES: [&str; 16] = [
    "3/2 -1/8 0\n2000 1/4 7",
    "1.5/1, −1/8, 0/3\n2000, ¼, 14 / 2",
    "[3//2 -1//8 0; 2000 1//4 7]",
    r"\begin{pmatrix} \frac{3}{2} & -\tfrac18 & 0 \\ 2 \times 10^{3} & 0{,}25 & 7 \end{pmatrix}",
    "\\[\nA_1 = \\left[\\begin{array}{@{}rr|r}\n1.5 & \\dfrac{-1}{8} & 0 \\\\[2pt] % first\n\\hline\n2\\cdot10^3 &\n1/4 & 7 \\\\\n\\end{array}\\right].\n\\]",
    "\\begin{tabular}{lrrr}\n\\toprule\n & p & q & r \\\\\n\\midrule\none & 1.5 & $-0.125$ & 0 \\\\\ntwo & 2000 & 0.25 & 7 \\\\\n\\bottomrule\n\\end{tabular}",
    r"1.5 & -0.125 & 0 \\ 2000 & 0.25 & 7",
    "{{3/2, -(1/8), 0}, {2.*^3, 0.25`16., 7}}",
    "Out[4]= {\n {1.5, -1/8, 0},\n {2000,\n  1/4, 7}\n} // MatrixForm",
    "double a[2][3] = {{1.5, -0.125, 0}, {2e3, 0.25, 7}};",
    "> A\n       [,1]   [,2] [,3]\n[1,]    1.5 -0.125    0\n[2,] 2000.0  0.250    7\n> ",
    "       [,1]   [,2]\n[1,]    1.5 -0.125\n[2,] 2000.0  0.250\n     [,3]\n[1,]    0\n[2,]    7",
    "          p      q r\n[1,]    1.5 -0.125 0\n[2,] 2000.0  0.250 7",
    "      [,1]   [,2] [,3]\none    1.5 -0.125    0\ntwo 2000.0  0.250    7",
    "1.5x - y/8 = 0\n2000 x + 1/4 y = 7",
    "3*x_1/2 = x₂/8; 2e3(x[1] - 1) + 0.25·x2 + 1993 == 0  # moved over",
];

const TRIPLETS: &str = "1 1 4.5\n1 3 -1\n2 2 2\n3 1 6\n";

#[test]
fn every_notation_gives_the_same_matrix() {
    for text in MATRICES {
        for text in [text.to_owned(), format!("\u{feff}{}\r\n", text.replace('\n', "\r\n"))] {
            assert_eq!(rows(&read(&text)), [[1.5, -0.125, 0.0], [2000.0, 0.25, 7.0]], "{text}");
        }
    }
    assert_eq!(read("[1] 4.0 3.5\n[3] 2.0").column(0), [4.0, 3.5, 2.0]);
    assert_eq!(read("{4, 7/2, 2}").row(0), [4.0, 3.5, 2.0]);
}

#[test]
fn equations_keep_their_relations_and_order_their_unknowns() {
    let table = read("x10 + 2x2 >= 1\n0 ≤ x1 <= 3 - x2\nb = -(x1 - 4)");
    assert_eq!(table.names, ["b", "x1", "x2", "x10", "b"]);
    let expected = [[0, 0, 2, 1, 1], [0, -1, 0, 0, 0], [0, 1, 1, 0, 3], [1, 1, 0, 0, 4]];
    assert_eq!(rows(&table), expected.map(|row| row.map(f64::from)));
    assert_eq!(table.relations.unwrap(), [AtLeast, AtMost, AtMost, Equal]);
    assert_eq!(read_with("0,5x = 1,25", &json!({ "decimal": "," })).row(0), [0.5, 1.25]);
    let long: String = (1..=200).map(|k| format!("x{k} - x{} = 1\n", k + 1)).collect();
    assert_eq!((read(&long).shape(), read(&long).sparse_entries()), ((200, 202), Some(600)));
}

#[test]
fn tables_that_resemble_a_notation_stay_tables() {
    for (text, shape) in [
        ("n = 4\nm = 1\n1 2 3 4", (1, 4)),
        ("p 1 2 <= 3\nq 4 5 = 6", (2, 3)),
        ("k=1 -3 -4\nk=2 5 6\nk=3 7 8", (3, 2)),
        ("1e3 <= 3\n2e3 = 6", (2, 2)),
        ("2×2 Matrix{Float64}:\n 1.0 2.0\n 3.0 4.0", (2, 2)),
        ("1 1 3\n1 2 5\n2 1 4", (3, 3)),
        ("1 1 2.5\n1 2 3.1\n1 3 3.4\n1 4 4.2", (4, 3)),
        ("dose,day,b\n1,1,2.5\n1,2,3.1\n2,1,3.4\n2,2,4.2", (4, 3)),
    ] {
        assert_eq!(read(text).shape(), shape, "{text}");
    }
}

#[test]
fn faulty_notation_is_refused_with_the_cause() {
    for (text, words) in [
        ("1/0 2\n3 4", "line 1, column 1: \"1/0\" is not a finite number"),
        ("03/2024,2\n04/2024,4", "\"03/2024\" is not a number"),
        (r"\begin{bmatrix} \pi & e \\ 1 & 2 \end{bmatrix}", "line 1, column 1"),
        (r"\begin{bmatrix} 1 & 2 \\ 3 \end{bmatrix}", "row 2 has 1 entries, but row 1 has 2"),
        (r"\begin{bmatrix} 1 & 2", r"\end{bmatrix} is missing"),
        (r"\frac12 \begin{bmatrix} 1 & 2 \end{bmatrix}", "stands beside the matrix"),
        (r"\begin{bmatrix} 1 & 2 \end{bmatrix}^T", "stands beside the matrix"),
        ("\\begin{bmatrix} 1 \\end{bmatrix} x =\n\\begin{bmatrix} 2 \\end{bmatrix}", "line 2"),
        ("{{1, 2}, {3, Sqrt[2]}}", "\"Sqrt[2]\" is not a number"),
        ("{{1, 2}, {3, 4}}/2", "stands beside the matrix"),
        ("{{{1}}}", "three deep"),
        ("{{1, 2}, {3, 4}", "not closed"),
        ("     [,1] [,2]\n[1,]    1   NA", "line 2, column 3: \"NA\" stands for a missing value"),
        ("     [,1]\n[1,]    1\n [ reached getOption(\"max.print\") -- omitted 9 rows ]", "only part"),
        ("     [,1]\n[1,]    1\n     [,1]\n[1,]    2", "line 3"),
        ("x + y = 1\nx*y = 2", "line 2: \"x\" is multiplied by \"y\""),
        ("x + y = 1\n2xy = 2", "\"xy\" is a product"),
        ("x^2 + y = 1", "is a power"),
        ("x + sqrt(2) = 1", "\"sqrt\" is not an unknown"),
        ("x + y = 1\nx/0 = 2", "divides by zero"),
        ("x + y = 1\nx - y = 2\nx + 2y", "line 3: =, <= or >= is missing"),
        ("0,5x + y = 1", "set \"decimal\": \",\""),
        ("1e60x = 1", "limit of 1e50"),
    ] {
        assert_refused(text, words);
    }
    assert_refused(format!("x = 1\ny = 1\n{}x = 1", "(".repeat(100_000)), "deep");
    assert!(matrix::read("x = 1\n".repeat(6 << 20).as_bytes(), &json!({})).unwrap_err().message.contains("32 MiB"));
}

#[test]
fn triplets_are_asked_about() {
    let triplets = json!({ "layout": "triplets" });
    for text in [TRIPLETS, "i,j,v\n3,1,6\n1,1,4\n1,1,0.5\n2,2,2\n1,3,-1", "0 0 4.5\n0 2 -1\n1 1 2\n2 0 6"] {
        assert_refused(text, "set \"layout\": \"triplets\" or \"layout\": \"table\"");
        assert_eq!(rows(&read_with(text, &triplets)), [[4.5, 0.0, -1.0], [0.0, 2.0, 0.0], [6.0, 0.0, 0.0]]);
        assert_eq!(read_with(text, &json!({ "layout": "table" })).shape().1, 3);
    }
    assert_eq!(read_with(format!("{TRIPLETS}5 4 0"), &triplets).shape(), (5, 4));
    assert_refused_with("1 2\n3 4", &triplets, "needs three columns");
    assert_refused_with("1 2.5 3", &triplets, "(1, 2.5) is not a row and a column");
    assert_refused_with("1e30 1 3", &triplets, "past the limit");
}

#[test]
fn a_saved_scenario_whose_b_fits_a_table_keeps_its_meaning() {
    let mut files = FileStore::default();
    files.insert("a", TRIPLETS.into());
    let system = |b: Value| {
        let problem = json!({ "kind": "data", "a": { "file": "a" }, "b": b });
        let scenario = Scenario::from_value(json!({ "version": 1, "problem": problem })).unwrap();
        DataSystem::read(&scenario.problem, &mut Random::new(0), &files)
    };
    let table = system("last_column".into()).unwrap().a;
    assert!(table.shape() == (4, 2) && table.notes[0].contains("plain table"));
    assert_eq!(system(json!([1, 2, 3, 4])).unwrap().a.shape(), (4, 3));
    assert!(system(json!([1, 2, 3])).unwrap_err().message.contains("\"triplets\""));
}

#[test]
fn a_reader_asks_before_leaving_out_most_of_a_file() {
    for (text, words) in [
        ("1 and 2 then 3 and 4 then 5 and 6", "5 columns of text"),
        ("size 1\nsize 2\nsize 3\nsize 4\n1 2 3 4 5 6 7", "4 other lines with digits"),
    ] {
        assert_refused(text, words);
        assert_eq!(read_with(text, &json!({ "layout": "table" })).shape().0, 1);
    }
    assert_refused("[1 2]\n3 4\n5 6", "line 3: more numbers follow the brackets");
}
