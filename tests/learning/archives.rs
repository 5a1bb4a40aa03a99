//! Reading MNIST and Omniglot, splitting by alphabet, and refusing what is wrong or damaged.

use bregman_lab::formats::FileStore;
use bregman_lab::lab;
use bregman_lab::lab::{Files, Results, Scenario};
use serde_json::{Value, json};

use crate::common::{outside_data, refusal, scenario, zip};

/// White paper whose first `inked` columns are black.
fn png(width: u32, height: u32, inked: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let pixels: Vec<u8> = (0..width * height).map(|at| if at % width < inked { 0 } else { 255 }).collect();
    png::Encoder::new(&mut bytes, width, height).write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}

/// Alphabets of 12 characters.
fn alphabets(names: &[&str], drawings: u32) -> Vec<u8> {
    let drawing = |name, at: u32| (format!("images/{name}/character{}/{at}.png", at % 12), png(28, 28, 1 + at % 12));
    zip(names.iter().flat_map(|name| (0..12 * drawings).map(move |at| drawing(name, at))))
}

fn store(archives: &[Vec<u8>]) -> FileStore {
    let mut files = FileStore::default();
    ["a.zip", "b.zip"].iter().zip(archives).for_each(|(name, bytes)| files.insert(name, bytes.clone()));
    files
}

fn untrained(archives: &[Vec<u8>]) -> bregman_lab::Result<Results> {
    let held_out = (archives.len() > 1).then(|| json!({ "file": "b.zip" }));
    let problem = json!({ "kind": "few_shot", "archive": { "file": "a.zip" }, "held_out": held_out });
    let document = json!({ "version": 1, "max_iterations": 0, "problem": problem, "methods": [{ "kind": "frozen" }] });
    lab::run(&Scenario::from_value(document)?, &store(archives))
}

fn split_of(results: &Results) -> [Value; 2] {
    ["training", "held_out"].map(|part| results.facts()["split"][part]["alphabets"].clone())
}

#[test]
fn the_built_in_digits_are_500_of_each() {
    let gallery = FileStore::default().gallery("builtin:mnist.bin").unwrap();
    assert_eq!(gallery.pictures.len(), 5000);
    for digit in 0..10 {
        assert_eq!(gallery.labels.iter().filter(|label| **label == digit.to_string()).count(), 500);
    }
}

#[test]
fn a_drawing_is_reduced_by_area_and_stray_files_are_passed_over() {
    let strays = ["__MACOSX/Greek/alpha/._1.png", "README.txt", "logo.png"].map(|path| (path.into(), vec![1, 2, 3]));
    let archive = zip(strays.into_iter().chain([("Greek/alpha/1.PNG".into(), png(105, 105, 9))]));
    let gallery = store(&[archive]).gallery("a.zip").unwrap();
    assert_eq!(gallery.labels, ["Greek/alpha"]);
    // Nine columns of 105 are 2.4 of 28.
    assert!(gallery.pictures[0].chunks(28).all(|row| row[..4] == [255, 255, 102, 0]));
}

#[test]
fn no_alphabet_is_both_trained_and_tested_on() {
    let first = alphabets(&["A", "B", "C"], 4);
    assert_eq!(split_of(&untrained(std::slice::from_ref(&first)).unwrap()), [json!(["A"]), json!(["B", "C"])]);
    let both = untrained(&[first, alphabets(&["B", "D"], 4)]).unwrap();
    assert_eq!(split_of(&both), [json!(["A", "B", "C"]), json!(["D"])]);
}

#[test]
fn a_wrong_or_damaged_archive_is_refused_with_its_cause() {
    let good = alphabets(&["A", "B", "C"], 4);
    let only = |bytes: Vec<u8>| zip([("A/one/1.png".into(), bytes)]);
    let mut flipped = good.clone();
    flipped[100] ^= 1;
    let faults = [
        (vec![Vec::new()], "problem.archive: a.zip: the file is empty"),
        (vec![b"<html>Not found</html>".to_vec()], "it is not a zip archive"),
        (vec![good[..good.len() / 2].to_vec()], "damaged or incomplete"),
        (vec![flipped], "cannot read images/A/character0/0.png: it is damaged"),
        (vec![zip([("strokes/A/one/1.txt".into(), vec![])])], "it holds no drawings"),
        (vec![only(b"text".to_vec())], "A/one/1.png: it is not a sound PNG"),
        (vec![only(png(300, 40, 0))], "it is 300 × 40 pixels"),
        (vec![only(vec![0; 2 << 20])], "larger than 1 MiB"),
        (vec![alphabets(&["A", "B", "C"], 3)], "only 3 of the 4 drawings"),
        (vec![alphabets(&["A"], 4)], "problem.archive: it leaves 0 characters to train on"),
        (vec![good.clone(), good], "problem.held_out: it leaves 0 characters to test on"),
    ];
    for (archives, cause) in faults {
        let message = untrained(&archives).err().expect(cause).to_string();
        assert!(message.contains(cause), "{message}");
    }
    let named = refusal(json!({ "version": 1, "problem": { "kind": "few_shot", "archive": "a.zip" } }));
    assert!(named.starts_with("problem.archive: must be null, or {\"file\""), "{named}");
}

#[test]
#[ignore = "needs the files in ../shared/data"]
fn training_on_omniglot_carries_over_to_other_alphabets() {
    let folder = outside_data("omniglot");
    let [archive, held_out] = [1, 2].map(|part| json!({ "file": format!("images_background_small{part}.zip") }));
    let problem = json!({ "kind": "few_shot", "archive": archive, "held_out": held_out });
    let document = json!({ "version": 1, "max_iterations": 80, "problem": problem });
    let results = lab::run(&scenario(document), &FileStore::in_folder(folder)).unwrap();
    assert_eq!(split_of(&results)[1], json!(["Japanese_(katakana)", "Sanskrit", "Tagalog"]));
    let accuracy = |method: usize| results.summary().methods[method].metric("accuracy").unwrap();
    assert!(accuracy(1) >= 0.7 && accuracy(1) > accuracy(0) + 0.15, "{} against {}", accuracy(1), accuracy(0));
}
