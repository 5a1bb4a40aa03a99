//! Matrix Market and `.npy`, against what SciPy and NumPy read (`scripts/data_fixtures.py`).

use std::collections::BTreeMap;
use std::fs;

use bregman_lab::linalg::{Operator, dot};
use serde_json::{Value, json};

use crate::{assert_refused, assert_refused_with, common, fixtures, read, read_with, rows};

#[test]
fn files_from_numpy_scipy_and_pandas_are_read_exactly() {
    let expected: BTreeMap<String, Vec<Vec<f64>>> =
        serde_json::from_str(include_str!("../fixtures/data/expected.json")).unwrap();
    assert_eq!(expected.len(), 34);
    for (name, values) in expected {
        let bytes = fs::read(fixtures().join(&name)).unwrap();
        let table = read(&bytes);
        assert_eq!(rows(&table), values, "{name}");
        assert_eq!(table.sparse_entries().is_some(), name.ends_with(".mtx") && !name.starts_with("array"), "{name}");
        assert_eq!(read_with(&bytes, &json!({ "transpose": true })).column(0), values[0], "{name}");
    }
}

#[test]
#[ignore = "needs the files in ../shared/data"]
fn published_matrices_are_read_as_scipy_reads_them() {
    let folder = common::outside_data("matrices");
    let expected: BTreeMap<String, Value> =
        serde_json::from_str(include_str!("../fixtures/data/outside.json")).unwrap();
    assert_eq!(expected.len(), 6);
    for (name, facts) in expected {
        let bytes = fs::read(folder.join(&name)).unwrap();
        if facts.is_null() {
            assert_refused(bytes, "line 1, column 4: the entries are complex");
            continue;
        }
        let table = read(bytes);
        assert_eq!(json!([table.shape(), table.sparse_entries()]), json!([facts["shape"], facts["stored"]]), "{name}");
        for k in 1..=3 {
            let wave = |length: usize, f: fn(f64) -> f64| (1..=length).map(|i| f((k * i) as f64)).collect::<Vec<_>>();
            let (rows, cols) = table.shape();
            let product = dot(&wave(rows, libm::sin), &table.matrix.times(&wave(cols, libm::cos)));
            assert!((product - facts["products"][k - 1].as_f64().unwrap()).abs() < 1e-11, "{name}");
        }
    }
}

fn market(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n{body}")
}

#[test]
fn matrix_market_is_read_as_people_save_it() {
    let text = "\u{feff}\r\n%MatrixMarket\u{a0}MATRIX Coordinate Real Hermitian\r\n% note\r\n\r\n2 2 2\r\n1 2 −1.5D+00\r\n2\t2\t0,25";
    assert_eq!(rows(&read(text)), [[0.0, -1.5], [-1.5, 0.25]]);
    assert_eq!(read("%%MatrixMarket vector coordinate real general\n3 1\n2 7").column(0), [0.0, 7.0, 0.0]);
}

#[test]
fn faulty_matrix_market_is_refused() {
    for (kind, body, words) in [
        ("coordinate complex general", "1 1 1\n1 1 1 0", "line 1, column 4: the entries are complex"),
        ("coordinate real lopsided", "1 1 1\n1 1 1", "line 1, column 5"),
        ("array pattern general", "1 1\n1", "line 1, column 4"),
        ("coordinate real general", "", "ends before the line that gives its size"),
        ("coordinate real general", "2 -2 1\n1 1 1", "line 2, column 2"),
        ("coordinate real general", "2 2 1\n0 1 1", "line 3, column 1: \"0\" is not a row from 1 to 2"),
        ("coordinate real general", "2 2 1\n1 3 1", "line 3, column 2"),
        ("coordinate real general", "2 2 1\n1 1 nan", "line 3, column 3"),
        ("coordinate real general", "2 2 1\n1 1 1 0", "line 3, column 4"),
        ("coordinate real general", "2 2 1\n1 1", "line 3, column 3"),
        ("coordinate real general", "2 2 2\n1 1 1", "ends after 1 entries, but line 2 gives 2"),
        ("coordinate real general", "2 2 1\n1 1 1\n2 2 1", "line 4, column 1: there are more entries"),
        ("coordinate real general", "2 2 2\n1 1 9e49\n1 1 9e49", "add up to more than 1e50"),
        ("coordinate real symmetric", "2 3 1\n1 1 1", "must be square"),
        ("coordinate real symmetric", "2 2 2\n2 1 5\n1 2 5", "both (2, 1) and (1, 2)"),
        ("coordinate real skew-symmetric", "2 2 1\n1 1 5", "zeros on its diagonal"),
        ("array real general", "2 1\n1\ninf", "line 4, column 1"),
    ] {
        assert_refused(market(kind, body), words);
    }
    assert_refused_with(market("array real general", "1 1\n1"), &json!({ "skip": 1 }), "skip: is for delimited text");
}

fn npy(dtype: &str, shape: &str, values: &[f64]) -> Vec<u8> {
    let header = format!("{{'descr': {dtype}, 'fortran_order': False, 'shape': {shape}, }}\n");
    let entries: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &entries].concat()
}

#[test]
fn faulty_npy_is_refused() {
    assert_eq!(rows(&read(npy("'<f8'", "(1L, 2L, 1L)", &[1.0, 2.0]))), [[1.0], [2.0]]);
    assert_refused(npy("'<f8'", "(2, 2)", &[1.0, 2.0, f64::NAN, 4.0]), "row 2, column 1: NaN is not a finite number");
    assert_refused(npy("'<f8'", "(1,)", &[1e60]), "limit of 1e50");
    assert_refused(npy("'<c16'", "(1,)", &[1.0, 0.0]), "complex");
    assert_refused(npy("'|O'", "()", &[]), "Python objects");
    assert_refused(npy("[('x', '<f8')]", "(1,)", &[1.0]), "records");
    assert_refused(npy("'<f8'", "(2, 2, 2)", &[0.0; 8]), "3 dimensions");
    assert_refused(npy("'<f8'", "(0, 3)", &[]), "no room");
    assert_refused(&npy("'<f8'", "(1,)", &[1.0])[..20], "header is cut off");
}

fn peak_bytes(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).bytes_max
}

#[test]
fn memory_is_in_proportion_to_the_file() {
    let value = |index: usize| libm::sin(index as f64);
    for count in [50_000, 200_000] {
        let table: String =
            (0..count).map(|at| format!("{}{}", value(at), if at % 50 == 49 { '\n' } else { ';' })).collect();
        let entries: String =
            (0..count).map(|at| format!("{} {} {}\n", at % 1000 + 1, at / 1000 + 1, value(at))).collect();
        let files = [
            table.replace('.', ",").into_bytes(),
            table.replace(';', " ").into_bytes(),
            market("coordinate real general", &format!("1000 1000 {count}\n{entries}")).into_bytes(),
            npy("'<f8'", &format!("({count},)"), &(0..count).map(value).collect::<Vec<_>>()),
        ];
        for file in files {
            let peak = peak_bytes(|| assert_eq!(read(&file).matrix.entries(), count));
            assert!(peak < 3 * file.len() as u64, "{peak} bytes for a file of {}", file.len());
        }
    }
}

#[test]
fn a_huge_claim_is_refused_before_allocating() {
    assert!(peak_bytes(refuse_huge_claims) < 100_000);
}

fn refuse_huge_claims() {
    let huge = "18446744073709551615";
    assert_refused(market("array real general", "2000000 2000000\n1"), "line 2: 2000000 rows × 2000000 cols");
    assert_refused(market("array real symmetric", &format!("{huge} {huge}\n1")), "past the limit");
    assert_refused(market("array real general", "5000 5000\n1"), "ends after 1 entries");
    assert_refused(market("coordinate real general", &format!("9 9 {huge}\n1 1 1")), "past the limit");
    assert_refused(market("coordinate real general", "2000000 2000000 1\n1 1 1"), "too large for 1 entries");
    assert_refused(market("coordinate real general", "2000000 2000000 25000000\n1 1 1"), "ends after 1 entries");
    assert_refused(npy("'<f8'", &format!("({huge}, {huge})"), &[1.0]), "past the limit");
    assert_refused(npy("'<f8'", "(5000, 5000)", &[1.0]), "it is cut off");
}
