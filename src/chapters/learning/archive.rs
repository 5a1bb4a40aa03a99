//! Where few-shot learning gets its characters, and which alphabets it holds out.

use super::few_shot::FewShotSettings;
use super::problem::{Characters, generate_glyphs};
use crate::lab::Files;
use crate::random::Random;
use crate::settings::Data;
use crate::{Error, Result};

/// The most classes in a task. At least as many characters are held out, so the split never depends on the ways.
pub(super) const MAX_WAYS: usize = 20;

pub(super) const SHAPE: &str = "null, or {\"file\": the name of a zip archive}";

/// The characters to train on, and those to test on. They share no alphabet.
pub(super) fn split(problem: &FewShotSettings, random: &mut Random, files: &dyn Files) -> Result<[Characters; 2]> {
    let shape = problem.shape();
    let read = |field: &str, archive: &Data| {
        let characters = |name: &str| {
            let characters = Characters::new(&files.gallery(name)?);
            let (has, needs) = (characters.drawings(), shape.drawings());
            let few = || format!("{name} has a character with only {has} of the {needs} drawings that a task needs");
            if has < needs { Err(Error::new(few())) } else { Ok(characters) }
        };
        archive.file().map(characters).transpose().map_err(|error| error.within(field))
    };
    let mut training = read("archive", &problem.archive)?.unwrap_or_else(|| Characters::new(&generate_glyphs(random)));
    let (held_out, field) = match read("held_out", &problem.held_out)? {
        Some(other) => (other.without(&training), "held_out"),
        None => (training.split_off(training.count().div_ceil(6).max(MAX_WAYS)), "archive"),
    };
    for (characters, field, purpose) in [(&training, "archive", "train"), (&held_out, field, "test")] {
        let (count, ways) = (characters.count(), shape.ways);
        if count < ways {
            let fault = format!("it leaves {count} characters to {purpose} on, and a task needs {ways}");
            return Err(Error::at(field, format!("{fault}. No alphabet is used for both training and testing.")));
        }
    }
    Ok([training, held_out])
}
