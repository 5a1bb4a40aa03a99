//! Properties of the readers, on seeded random input.

use std::fs;

use bregman_lab::experiment::chapter::race::data::LARGEST;
use bregman_lab::formats::{FileStore, matrix};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use crate::{archives, common, fixtures, notation, read, rows};

const PIECES: &[&str] = &[
    "0",
    "1",
    "2",
    "7",
    "000",
    "1,234",
    "1.5",
    "99999999999999999999",
    "e",
    "D",
    "-",
    "−",
    "+",
    ".",
    ",",
    ";",
    "\t",
    " ",
    "|",
    "\n",
    "\n",
    "\r",
    "\"",
    "'",
    "[",
    "]",
    "(",
    ")",
    "#",
    "%",
    "*",
    "x",
    "b",
    "i",
    "nan",
    "<=",
    "é",
    "\u{a0}",
    "４",
    "\u{feff}",
    "sep=",
    " ...",
    "/",
    "{",
    "}",
    "&",
    "=",
    "^",
    "_",
    "½",
    "₁",
    r"\\",
    r"\frac",
    r"\begin{array}",
    r"\end{array}",
    "[1,] ",
    "[,1]",
    "[1] ",
    "%%MatrixMarket matrix coordinate real symmetric\n",
];

fn samples() -> Vec<Vec<u8>> {
    let folders = [fixtures(), fixtures().join("archives")];
    let mut paths: Vec<_> =
        folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "json"));
    paths.sort();
    paths.iter().map(|path| fs::read(path).unwrap()).chain(notation::MATRICES.map(Vec::from)).collect()
}

fn references() -> impl Strategy<Value = Value> {
    let options = select(vec![
        json!({ "delimiter": "space" }),
        json!({ "delimiter": ",", "decimal": "," }),
        json!({ "skip": 1 }),
        json!({ "ignore": [1, 9] }),
        json!({ "transpose": true }),
        json!({ "layout": "triplets" }),
        json!({ "part": "b" }),
    ]);
    prop_oneof![Just(json!({})), options].prop_map(|mut reference| {
        reference["file"] = "f".into();
        reference
    })
}

fn zipped() -> Vec<Vec<(String, Vec<u8>)>> {
    let names = ["system.npz", "sparse-csr.npz", "sparse-coo.npz", "sparse-dia.npz", "sparse-bsr.npz", "sheets.xlsx"];
    names.map(archives::members).into()
}

/// A place, a kind of edit, and a byte or a piece to put there.
type Edit = (Index, usize, u8, &'static str);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    vec((any::<Index>(), 0..5_usize, any::<u8>(), select(PIECES)), 1..5)
}

fn mangle(bytes: &mut Vec<u8>, edits: Vec<Edit>) {
    for (place, edit, byte, piece) in edits {
        let at = place.index(bytes.len() + 1);
        let end = (at + usize::from(byte % 8)).min(bytes.len());
        match edit {
            0 => bytes.truncate(at),
            1 => drop(bytes.splice(at..end.min(at + 1), [byte])),
            2 => drop(bytes.drain(at..end)),
            _ => drop(bytes.splice(at..at, piece.bytes())),
        }
    }
}

/// Whatever is accepted must be a usable matrix, and the page's preview must agree.
fn assert_sound(bytes: Vec<u8>, reference: &Value) {
    let outcome = matrix::read(&bytes, reference);
    if let Ok(table) = &outcome {
        let (rows, cols) = table.shape();
        assert!(rows > 0 && cols > 0 && (table.names.is_empty() || table.names.len() == cols));
        assert!(table.relations.as_ref().is_none_or(|relations| relations.len() == rows));
        assert!((0..rows.min(50)).flat_map(|row| table.row(row)).all(|value| value.abs() <= LARGEST));
    }
    let mut files = FileStore::default();
    files.insert("f", bytes);
    let preview = matrix::preview(&json!({ "kind": "data", "a": reference }), &files);
    assert_eq!(preview["system"].is_object(), outcome.is_ok(), "{preview}");
}

proptest! {
    #![proptest_config(common::cases(4000))]

    #[test]
    fn mangled_files_never_panic(mut bytes in select(samples()), edits in edits(), reference in references()) {
        mangle(&mut bytes, edits);
        assert_sound(bytes, &reference);
    }

    #[test]
    fn mangled_notation_never_panics(text in select(&notation::MATRICES[..]), edits in edits()) {
        let mut bytes = text.into();
        mangle(&mut bytes, edits);
        assert_sound(bytes, &json!({ "file": "f" }));
    }

    /// A checksum would stop most damage to the archive itself from reaching its members' readers.
    #[test]
    fn mangled_members_never_panic(mut members in select(zipped()), which in any::<Index>(), edits in edits()) {
        mangle(&mut which.get_mut(&mut members).1, edits);
        assert_sound(common::zip(members), &json!({ "file": "f" }));
    }

    /// Sizes and indices are words of four bytes.
    #[test]
    fn mat_files_with_a_wrong_word_never_panic(
        name in select(&["v4", "v6", "sparse-v4", "sparse-struct", "sparse-logical", "int16"][..]),
        place in any::<Index>(),
        word in prop_oneof![0..20_u32, Just(u32::MAX), Just(i32::MAX as u32), any::<u32>()],
    ) {
        let mut bytes = fs::read(fixtures().join(format!("archives/{name}.mat"))).unwrap();
        *place.get_mut(bytes.as_chunks_mut().0) = word.to_le_bytes();
        assert_sound(bytes, &json!({ "file": "f" }));
    }

    #[test]
    fn any_matrix_in_any_notation_reads_back_exactly(
        fractions in (2..5_usize).prop_flat_map(|cols| vec(vec((-99..99, 1..9), cols), 1..5)),
    ) {
        let join = |cell: &dyn Fn(usize, i32, i32) -> String, within: &str, between: &str| {
            let row = |row: &Vec<(i32, i32)>| row.iter().enumerate().map(|(col, &(p, q))| cell(col, p, q)).collect::<Vec<_>>();
            fractions.iter().map(|cells| row(cells).join(within)).collect::<Vec<_>>().join(between)
        };
        let last = fractions[0].len() - 1;
        let term = |col, p, q| if col == last { format!("= {p}/{q}") } else { format!("+ {p}x{col}/{q}") };
        let value = |&(p, q): &(i32, i32)| f64::from(p) / f64::from(q);
        let values: Vec<Vec<f64>> = fractions.iter().map(|row| row.iter().map(value).collect()).collect();
        for text in [
            format!("[{}]", join(&|_, p, q| format!("{p}/{q}"), " ", "; ")),
            format!("{{{{{}}}}}", join(&|_, p, q| format!("{p}/{q}"), ", ", "},\n{")),
            format!(r"\begin{{matrix}}{}\end{{matrix}}", join(&|_, p, q| format!(r"\frac{{{p}}}{{{q}}}"), "&", r"\\")),
            join(&term, " ", "\n"),
        ] {
            prop_assert_eq!(&rows(&read(&text)), &values, "{}", text);
        }
    }

    #[test]
    fn jumbles_never_panic(pieces in vec(select(PIECES), 0..30), reference in references()) {
        assert_sound(pieces.concat().into_bytes(), &reference);
    }

    #[test]
    fn any_table_in_any_dialect_reads_back_exactly(
        values in (2..5_usize).prop_flat_map(|cols| vec(vec(prop_oneof![-1e4..1e4, (-999..9999).prop_map(f64::from)], cols), 1..6)),
        (delimiter, decimal) in select(vec![(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), ("  ", "."), (" ", ",")]),
        end in select(vec!["\n", "\r\n", "\r", "\n\n"]),
        title in select(vec!["", "Measurements", "# 3 rows, 4 columns"]),
        (has_names, has_exponents) in any::<(bool, bool)>(),
    ) {
        let cell = |value: &f64| if has_exponents { format!("{value:e}") } else { value.to_string() }.replace('.', decimal);
        let mut lines = vec![title.to_owned()];
        lines.extend(has_names.then(|| (0..values[0].len()).map(|col| format!("x{col}")).collect::<Vec<_>>().join(delimiter)));
        lines.extend(values.iter().map(|row| row.iter().map(cell).collect::<Vec<_>>().join(delimiter)));
        let text = lines.join(end);
        // A short decimal such as 1,234 may be refused as ambiguous, but never misread.
        match matrix::read(text.as_bytes(), &json!({})) {
            Err(error) => prop_assert!(error.message.contains("could be"), "{error}: {text:?}"),
            Ok(table) => prop_assert_eq!(rows(&table), values, "{:?}", text),
        }
    }
}
