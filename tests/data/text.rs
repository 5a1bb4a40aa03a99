//! Tables of text, as people save them.

use bregman_lab::lab::Comparison;
use serde_json::json;

use crate::{assert_refused, assert_refused_with, read, read_with, rows};

const CLEAN: &str = "1250.5,-2,0.125\n3,4.75,-6000\n";
const VALUES: [[f64; 3]; 2] = [[1250.5, -2.0, 0.125], [3.0, 4.75, -6000.0]];

#[test]
fn every_ordinary_spelling_gives_the_clean_result() {
    let spellings = [
        CLEAN.to_owned(),
        CLEAN.trim_end().into(),
        format!("\u{feff}{CLEAN}"),
        format!("{CLEAN}\u{1a}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n  \n,,\n"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', ";\n"),
        CLEAN.replace('\n', ",fine\n"),
        CLEAN.replace('\n', ",\"two\nlines, quoted\"\n"),
        CLEAN.replace(',', ", "),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " \t "),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', "\u{a0}\u{a0}"),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace(',', " ").replace('.', ","),
        CLEAN.replace('-', "−"),
        format!("x1,x2,b\n{CLEAN}"),
format!("Run seven, in March, at noon, by the lab\n{CLEAN}"),
format!("Run 7 of 9, March 2024\n\nx1,x2,b\nkg,kg,-\n{CLEAN}\nSource: the lab\n"),
        format!("Run 7, March\n{}", CLEAN.replace(',', " ")),
        format!("# made 2024-03-06, 10:15\n% 1,2,3\n{CLEAN}"),
        format!("```csv\n{CLEAN}```\n"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        "\"1250.5\",\"-2\",\"0.125\"\n\"3\", \"4.75\",\"-6000\"".into(),
        "\"1,250.5\",(2),0.125\n+3,４.75,\"6,000-\"".into(),
        "\"1250,5\",-2,\"0,125\"\n3,\"4,75\",-6000".into(),
        "1.250,5;-2;0,125\n3;4,75;-6.000".into(),
        "1 250,5;-2;0,125\n3;4,75;-6\u{202f}000".into(),
        "1'250.5;-2;.125\n3.;4.75;-6'000".into(),
        " 1.2505D+03 -2.0d0  1.25D-01\n 3.0D+00  4.75E+00 -6.0D+03 # last\n".into(),
        "   1.2505000e+03\t  -2.0000000e+00\t   1.2500000e-01\t\n   3.0000000e+00\t   4.7500000e+00\t  -6.0000000e+03\t\n".into(),
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1250.5,-2,0.125\n\"2\",3,4.75,-6000".into(),
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1250.5 -2 0.125\n\"2\" 3 4.75 -6000".into(),
        "#,x1,x2,b\n1,1250.5,-2,0.125\n2,3,4.75,-6000".into(),
        "row 1\t1250.5\t-2\t0.125\nrow 2\t3\t4.75\t-6000".into(),
        "day,x1,x2,b\n2024-03-06,1250.5,-2,0.125\n2024-03-07,3,4.75,-6000".into(),
        "| x1 | x2 | b |\n|---|--:|---|\n| 1250.5 | -2 | 0.125 |\n| 3 | 4.75 | -6000 |".into(),
        "A = [1250.5 -2 0.125; 3 4.75 -6000];".into(),
"1250.5 -2 0.125; 3 4.75 -6000".into(),
format!("2024 results\n{CLEAN}"),
"09:30,1250.5,-2,0.125\n10:45,3,4.75,-6000".into(),
        "A = [1250.5, -2, ...\n 0.125 % first\n 3 4.75 -6000\n];".into(),
        "np.array([[1250.5, -2, 0.125], [3, 4.75, -6000]], dtype=float32)".into(),
        "[\n [\n  1250.5,\n  -2,\n  0.125\n ],\n [3, 4.75, -6000]\n]".into(),
        "A =\n\n   1250.5   -2   0.125\n   3   4.75   -6000\n\n>> ".into(),
    ];
    for text in spellings {
        assert_eq!(rows(&read(&text)), VALUES, "{text:?}");
    }
}

#[test]
fn encodings_are_detected() {
    let text = format!("Größe,µ,b\r\n{}", CLEAN.replace('-', "–"));
    let units = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let encoded = [
        units(&marked, u16::to_le_bytes),
        units(&marked, u16::to_be_bytes),
        units(&text, u16::to_le_bytes),
        units(&text, u16::to_be_bytes),
        text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect(),
    ];
    for bytes in encoded {
        let table = read(bytes);
        assert_eq!(rows(&table), VALUES);
        assert_eq!(table.names, ["Größe", "µ", "b"]);
    }
}

#[test]
fn what_is_left_out_is_said() {
    let table = read("Trial\n,x,b,remark\n0,1,2,ok\n1,3,4,\nThe end\n");
    assert_eq!(
        (rows(&table), &table.names[..]),
        (vec![vec![1.0, 2.0], vec![3.0, 4.0]], &["x", "b"].map(String::from)[..])
    );
    let notes = table.notes.join("; ");
    for words in ["column 1 numbers the rows", "lines 1 to 2", "column 4 holds text", "from line 5 on"] {
        assert!(notes.contains(words), "{notes}");
    }
    assert!(read(format!("x1,x2,b\n{CLEAN}")).notes.is_empty());
}

#[test]
fn columns_that_only_look_like_row_numbers_are_kept() {
    assert_eq!(read("t,b\n0,5\n1,7\n2,9").shape(), (3, 2));
    assert_eq!(read("1,5\n2,7\n3,9").shape(), (3, 2));
    assert_eq!(read("0,1,2\n3,4,5").shape(), (2, 3));
}

#[test]
fn a_column_of_relations_is_read() {
    let table = read("1 2 <= 3\n4 5 = 6\n7 8 ≥ 9");
    assert_eq!(table.row(2), [7.0, 8.0, 9.0]);
    assert_eq!(table.relations.unwrap(), [Comparison::AtMost, Comparison::Equal, Comparison::AtLeast]);
}

#[test]
fn faults_are_refused_with_line_and_column() {
    for (text, words) in [
        ("1,2\n3\n", "line 2, column 2: this row has 1 cell, but line 1 has 2"),
        ("1,2,3\r\n\r\n4,5,6\r\n7,8\r\n", "line 4, column 3"),
        ("1,2\r3,4\r5,6,7\r", "line 3, column 3"),
        ("1 2\n3 4 5\n6 7\n", "line 2, column 3"),
        ("1,2\n3,4,5\n6,7,8\n", "line 1, column 3"),
        ("a,b\n1,NaN\n3,4", "line 2, column 2: \"NaN\" is not a finite number"),
        ("NaN,NaN\n3,4", "line 1, column 1"),
        ("1,nan\n3,nan", "line 1, column 2"),
        ("1,2,nan\n3,4,5\n6,7,nan", "line 1, column 3"),
        ("1 2\n-Inf 4", "line 2, column 1"),
        ("1,2\n3,1e999", "line 2, column 2"),
        ("1,2\n3,1e51", "limit of 1e50"),
        ("1,2\n3,4+2i", "line 2, column 2: \"4+2i\" is complex"),
        ("1,2i\n3,4i", "line 1, column 2: \"2i\" is complex"),
        (" (1.0e+00+0.0e+00j)  (2.0e+00+1.0e+00j)\n", "line 1, column 1: \"(1.0e+00+0.0e+00j)\" is complex"),
        ("1.0 + 2.0i   3.0 - 1.0i\n2.0 + 0.0i   1.0 + 1.0i", "line 1, column 3: \"2.0i\" is complex"),
        ("1,2,3\n4,,6", "line 2, column 2: the cell is empty"),
        ("1,2\n#N/A,4\n5,6", "line 2, column 1: \"#N/A\""),
        ("1,2\n####,4\n5,6", "line 2, column 1"),
        ("1,2\nx,y\n5,6", "line 2, column 1: \"x\" is not a number"),
        ("1,2\nsecond part\n5,6", "line 2, column 1: \"second part\" stands between"),
        (
            "about 1,2,3\n4,5,6",
            "line 1, column 1: \"about 1\" is not a number; if this line is a heading, set \"skip\": 1",
        ),
        ("1,2,3\n4;5;6", "line 1, column 1"),
        ("1 1:0.5 2:3\n-1 1:2 2:4", "line 1, column 2"),
        ("5%,2\n7%,4", "line 1, column 1"),
        ("x,y,b\n1,2,\n3,4,", "the column headed \"b\" is empty"),
        ("p,1,2\nq,3,4\nTotal,4,6", "line 3, column 1: \"Total\" marks a row of totals"),
        ("1,2,\"open\n3,4,ok\n5,6,ok", "line 1, column 3: a quote opens here"),
        ("1.5;2\n3;4,5", "line 2, column 2: \"4,5\" needs a decimal comma, but \"1.5\" on line 1"),
        ("A =\n\n   1.0e+03 *\n\n    1.2505   -0.0020\n    0.0030    0.0047", "line 3, column 1"),
        ("[[1 2 ... 9]\n [3 4 ... 7]]", "line 1, column 3"),
        ("[[1, 2], [3, 4]", "not closed"),
        ("A = [1 2]\nb = [3]", "line 2: a second matrix"),
        ("x,y\n", "no row of numbers"),
        (" \n", "it is empty"),
        ("PK\x03\x04", "cut off or damaged"),
        ("PK\x03\x04", "save the sheet as CSV"),
    ] {
        assert_refused(text, words);
    }
}

#[test]
fn an_ambiguous_file_names_the_option_that_settles_it() {
    let cases = [
        ("1,234;5\n6;7", "\"1,234\" could be 1.234 or 1234; set \"decimal\"", json!({ "decimal": "," }), 1.234),
        ("1,234\t5\n6\t7", "\"decimal\": \".\"", json!({ "decimal": "." }), 1234.0),
        ("1.234;5\n6;7", "line 1, column 1", json!({ "decimal": "," }), 1234.0),
        ("3,05\n4,5", "\"05\" looks like the end of a number", json!({ "decimal": "," }), 3.05),
        ("3,05\n4,5", "\"delimiter\": \",\"", json!({ "delimiter": "," }), 3.0),
        ("0,1,2\n0.5,1.5,2.5", "\"skip\": 1", json!({ "skip": 1 }), 0.5),
        ("0,1,2\n0.5,1.5,2.5", "\"skip\": 0", json!({ "skip": 0 }), 0.0),
        ("2 3\n7 8 9\n4 5 6", "\"skip\": 1", json!({ "skip": 1 }), 7.0),
        ("2 2 3\n1 1 .5\n2 1 7\n2 2 9", "without their banner", json!({ "skip": 0 }), 2.0),
        ("4,-,5\n6,-,7", "\"ignore\": [2]", json!({ "ignore": [2] }), 4.0),
        ("x,note\n8,\n9,", "\"ignore\": [2]", json!({ "ignore": [2] }), 8.0),
    ];
    for (text, words, options, first) in cases {
        assert_refused(text, words);
        assert_eq!(read_with(text, &options).entry(0, 0), first, "{text:?}");
    }
}

#[test]
fn options_are_checked_by_name() {
    assert_refused_with(CLEAN, &json!({ "header": true }), "header: unknown field; the fields are file, delimiter");
    assert_refused_with(CLEAN, &json!({ "decimal": "comma" }), "decimal: must be one of");
    assert_refused_with(CLEAN, &json!({ "ignore": [0] }), "ignore: must be a list of column numbers");
    assert_refused_with(CLEAN, &json!({ "decimal": "," }), "line 1, column 1");
    assert_refused_with(CLEAN, &json!({ "ignore": [1, 2, 3] }), "no room for a number");
    let table = read_with(CLEAN, &json!({ "ignore": [2], "transpose": true }));
    assert_eq!(rows(&table), [[1250.5, 3.0], [0.125, -6000.0]]);
}

#[test]
fn a_line_past_the_column_limit_is_refused() {
    assert_refused(",".repeat(5_000_000), "line 1 is past the limit");
}
