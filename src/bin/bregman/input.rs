//! Finding the scenario that an argument names.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bregman_lab::formats::{FileStore, link, matrix};
use bregman_lab::lab::{Edited, Scenario, lesson};
use bregman_lab::{Error, Result};
use serde_json::{Map, Value};

#[derive(clap::Args)]
pub struct Source {
    /// A scenario file, - for standard input, a share link, a lesson's or a preset's name, or a file with a matrix.
    #[arg(value_name = "FILE")]
    source: String,

    /// Change a setting, such as methods.*.block=50. May be repeated.
    #[arg(long = "set", value_name = "PATH=VALUE")]
    changes: Vec<String>,
}

impl Source {
    /// The scenario, and the files beside it.
    pub fn read(&self) -> Result<(Scenario, FileStore)> {
        Ok((self.scenario(self.bytes()?.as_deref())?, self.files()))
    }

    /// The lessons of a course file, or else the one scenario.
    pub fn read_all(&self) -> Result<(Vec<Scenario>, FileStore)> {
        let bytes = self.bytes()?;
        let file = bytes.as_ref().and_then(|bytes| serde_json::from_str::<Value>(&decoded(bytes).0).ok());
        let Some(lessons) = file.as_ref().and_then(|file| file["course"]["lessons"].as_array()) else {
            return Ok((vec![self.scenario(bytes.as_deref())?], self.files()));
        };
        let read = |(index, lesson): (usize, &Value)| {
            let scenario = Scenario::from_value(lesson.clone()).and_then(|scenario| self.changed(scenario));
            scenario.map_err(|error| error.within(&format!("course.lessons[{index}]")))
        };
        Ok((lessons.iter().enumerate().map(read).collect::<Result<_>>()?, self.files()))
    }

    /// What the file or the standard input holds; `None` for a name or a link. A pipe can be read only once.
    fn bytes(&self) -> Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        let read = match self.source.as_str() {
            "-" => std::io::stdin().read_to_end(&mut bytes),
            path if Path::new(path).exists() => File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
            _ => return Ok(None),
        };
        read.map_err(|error| Error::new(format!("cannot read \"{}\": {error}", self.source)))?;
        Ok(Some(bytes))
    }

    fn files(&self) -> FileStore {
        let path = Path::new(&self.source);
        FileStore::in_folder(path.parent().filter(|_| path.exists()).unwrap_or(Path::new("")))
    }

    fn scenario(&self, bytes: Option<&[u8]>) -> Result<Scenario> {
        let path = Path::new(&self.source);
        self.changed(match bytes {
            Some(bytes) if self.source == "-" || is_scenario(path, bytes) => parse(bytes)?,
            Some(_) => {
                noted(matrix::experiment(&path.file_name().unwrap_or_default().to_string_lossy(), &self.files())?)
            }
            None => named(&self.source)?,
        })
    }

    fn changed(&self, scenario: Scenario) -> Result<Scenario> {
        if self.changes.is_empty() {
            return Ok(scenario);
        }
        let mut changes = Map::new();
        for (path, value) in
            self.changes.iter().map(|text| assignment("--set", "PATH=VALUE", text)).collect::<Result<Vec<_>>>()?
        {
            // A path that is set again takes effect where it stands last.
            changes.shift_remove(&path);
            changes.insert(path, value);
        }
        scenario.edit(&changes.into()).map(noted)
    }
}

/// The lesson or the link that `source` is, since it is no file.
fn named(source: &str) -> Result<Scenario> {
    if let Some(name) = link::fragment(source).strip_prefix("lesson=") {
        lesson::built_in(name)
    } else if source.contains('#') || (source.starts_with("v1.") && !source.ends_with(".json")) {
        link::decode(source)
    } else if source.contains(['.', '/', '\\']) {
        Err(Error::new(format!("cannot read \"{source}\": there is no such file")))
    } else {
        lesson::built_in(source).map_err(|error| Error::new(format!("there is no such file, and {error}")))
    }
}

fn noted(edited: Edited) -> Scenario {
    edited.notes.iter().for_each(|note| eprintln!("bregman: {note}"));
    edited.scenario
}

/// A scenario opens with a brace, after any byte-order mark and space. So does a Mathematica list, but
/// then a list or a number follows. A faulty scenario may have only its name.
pub fn is_scenario(path: &Path, bytes: &[u8]) -> bool {
    let (mut marks, is_gzip) = (bytes.iter().filter(|byte| byte.is_ascii_graphic()), bytes.starts_with(b"\x1f\x8b"));
    let opens = marks.next() == Some(&b'{')
        && !marks.next().is_some_and(|byte| byte.is_ascii_digit() || b"{(-+.".contains(byte));
    (opens && !is_gzip) || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

/// The argument `NAME=VALUE` of `flag`. A value that is not JSON is text.
pub fn assignment(flag: &str, form: &str, text: &str) -> Result<(String, Value)> {
    let (name, value) =
        text.split_once('=').ok_or_else(|| Error::at(flag, format!("must be {form}, not \"{text}\"")))?;
    Ok((name.to_owned(), serde_json::from_str(value).unwrap_or_else(|_| Value::from(value))))
}

/// UTF-8, UTF-16 with a byte-order mark, or else Windows-1252, as editors save them; and whether that last was a guess.
fn decoded(bytes: &[u8]) -> (std::borrow::Cow<'_, str>, bool) {
    let encoding = if std::str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
    let (text, encoding, _) = encoding.decode(bytes);
    (text, encoding == encoding_rs::WINDOWS_1252)
}

pub fn parse(bytes: &[u8]) -> Result<Scenario> {
    let (text, is_guessed) = decoded(bytes);
    if is_guessed {
        eprintln!(
            "bregman: the scenario is not UTF-8, and was read as Windows-1252; if its text looks wrong, save it as UTF-8"
        );
    }
    Scenario::from_json(&text)
}
