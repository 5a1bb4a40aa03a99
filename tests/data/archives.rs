//! `.gz`, `.npz`, `.mat` and `.xlsx`, against what was saved in them (`scripts/data_fixtures.py`).

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Write};

use bregman_lab::chapters::race::data::DataSystem;
use bregman_lab::formats::{FileStore, matrix};
use bregman_lab::lab::Scenario;
use bregman_lab::random::Random;
use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use serde_json::{Value, json};

use crate::common::zip;
use crate::{assert_refused, assert_refused_with, fixtures, read, read_with, rows};

const B: [f64; 6] = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5];

fn file(name: &str) -> Vec<u8> {
    fs::read(fixtures().join("archives").join(name)).unwrap()
}

fn files() -> FileStore {
    FileStore::in_folder(fixtures().join("archives"))
}

fn expected() -> BTreeMap<String, Vec<Vec<f64>>> {
    serde_json::from_str(include_str!("../fixtures/data/archives.json")).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn members(name: &str) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(file(name))).unwrap();
    let member = |index| {
        let (mut member, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        std::io::copy(&mut member, &mut bytes).unwrap();
        (String::from_utf8_lossy(member.name_raw()).into_owned(), bytes)
    };
    (0..zip::ZipArchive::new(Cursor::new(file(name))).unwrap().len()).map(member).collect()
}

fn system(mut problem: Value) -> DataSystem {
    problem["kind"] = "data".into();
    let scenario = Scenario::from_value(json!({ "version": 1, "problem": problem })).unwrap();
    DataSystem::read(&scenario.problem, &mut Random::new(0), &files()).unwrap()
}

#[test]
fn every_archive_is_read_exactly() {
    assert_eq!(expected().len(), 19);
    for (name, values) in expected() {
        let table = read(file(&name));
        assert_eq!(rows(&table), values, "{name}");
        assert_eq!(table.sparse_entries().is_some(), name.starts_with("sparse") || name.contains(".mtx"), "{name}");
    }
}

#[test]
fn a_new_experiment_uses_the_b_in_the_file() {
    for (name, values) in expected() {
        let problem = matrix::experiment(&name, &files()).unwrap().scenario.problem;
        let system = DataSystem::read(&problem, &mut Random::new(0), &files()).unwrap();
        let has_b = values[0].len() == 5;
        assert_eq!((system.b.column(0) == B, system.truth.is_some()), (has_b, !has_b), "{name}");
        assert_eq!(system.a.shape().1, 4, "{name}");
    }
}

#[test]
fn the_b_in_a_file_is_never_a_column_of_a() {
    let a = json!({ "file": "system.npz" });
    for (b, values) in [
        (Value::Null, B),
        (a.clone(), B),
        (json!({ "file": "v4.mat", "part": "b" }), B),
        (json!([1, 1, 1, 1, 1, 1]), [1.0; 6]),
    ] {
        let system = system(json!({ "a": a, "b": b, "truth": { "file": "system.npz", "part": "x" } }));
        assert_eq!((system.a.shape(), system.b.column(0)), ((6, 4), values.to_vec()), "{b}");
        assert_eq!(system.truth.unwrap().column(0), [1.0; 4]);
    }
    let preview = matrix::preview(&json!({ "kind": "data", "a": a, "b": "planted" }), &files());
    assert_eq!(preview["inline"]["a"][0], json!([1.234, 0, -2, 0]));
}

#[test]
fn several_matrices_are_asked_about_and_what_is_left_out_is_said() {
    assert_refused(file("two.npz"), "\"K\" (6 × 4), \"M\" (6 × 4), \"rhs\" (6); set \"part\"");
    let table = read_with(file("two.npz"), &json!({ "part": "M" }));
    assert_eq!(table.row(0), [2.468, 0.0, -4.0, 0.0, -2.5]);
    assert_eq!(table.notes, ["\"rhs\" was taken as b", "\"M\" was read, and not \"K\" (6 × 4)"]);
    assert_refused_with(file("two.npz"), &json!({ "part": "N" }), "part: must be one of \"K\"");
    assert_refused_with("1 2", &json!({ "part": "A" }), "part: is for files with several");

    assert_refused(file("short-b.npz"), "\"b\" is 4 × 1, but the matrix has 6 rows; set \"part\": \"A\"");
    assert_eq!(read_with(file("short-b.npz"), &json!({ "part": "A" })).shape(), (6, 4));
    assert_eq!(read_with(file("short-b.npz"), &json!({ "transpose": true })).column(6), [1.0; 4]);
}

#[test]
fn a_big_endian_mat_file_with_narrowed_doubles_is_read() {
    let words = [14, 48, 6, 8, 6, 0, 5, 8, 2, 2, 0x0001_0001, 0x4100_0000, 0x0004_0002, 0x0102_0304_u32];
    let header = format!("{:124}\x01\0MI", "MATLAB 5.0 MAT-file");
    let bytes: Vec<u8> = header.bytes().chain(words.iter().flat_map(|word| word.to_be_bytes())).collect();
    assert_eq!(rows(&read(bytes)), [[1.0, 3.0], [2.0, 4.0]]);
}

#[test]
fn faulty_archives_are_refused_with_the_cause() {
    assert_refused(file("complex.mat"), "in \"A\", its entries are complex");
    assert_refused(file("pickled.npz"), "save_npz");
    assert_refused(file("gap.xlsx"), "in \"A\", line 5, column 4: the cell is empty");
    assert_refused(format!("{:128}", "MATLAB 7.3 MAT-file"), "'-v7'");
    assert_refused(zip([("a.csv".into(), b"1,2".into())]), "unpack it");
    assert_refused(gzip(&gzip(b"1,2")), "twice");
    assert_refused(gzip(format!("{:\0<257}ustar", "a.mtx").as_bytes()), "tar archive");
    assert_refused_with(file("v7.mat"), &json!({ "skip": 1 }), "skip: is for delimited text");
    for name in ["v4.mat", "v6.mat", "v7.mat", "system.npz", "pandas.xlsx", "float32.npy.gz"] {
        let bytes = file(name);
        assert_refused(&bytes[..bytes.len() - 30], "cut off or damaged");
    }
    let mut workbook = members("pandas.xlsx");
    workbook.retain(|(name, _)| name != "xl/sharedStrings.xml");
    workbook.push(("xl/sharedStrings.xml".into(), br#"<sst uniqueCount="4000000000"></sst>"#.into()));
    assert_refused(zip(workbook), "claims more strings");
}

#[test]
fn input_that_unpacks_past_the_limit_is_refused_before_allocating() {
    let mebibyte = vec![b'0'; 1 << 20];
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    (0..513).for_each(|_| encoder.write_all(&mebibyte).unwrap());
    let packed = encoder.finish().unwrap();
    let mat = [&file("v7.mat")[..128], &15_u32.to_le_bytes(), &(packed.len() as u32).to_le_bytes(), &packed].concat();

    // The size after unpacking stands 24 bytes into a member's entry in the directory.
    let claiming = |size: u32| {
        let mut npz = zip([("A.npy".into(), vec![0; 1000])]);
        let entry = npz.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        npz[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        npz
    };
    assert_refused(claiming(10), "cannot be unpacked");

    for bytes in [gzip(&mebibyte).repeat(513), mat, claiming(1 << 30)] {
        let refuse = || assert!(matrix::read(&bytes, &json!({})).unwrap_err().message.contains("limit of 512 MiB"));
        assert!(allocation_counter::measure(refuse).bytes_max < 500_000);
    }
}
