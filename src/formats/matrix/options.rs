//! The options in a file reference, which settle what a file leaves open.

use serde_json::{Value, json};

use crate::linalg::MAX_SIDE;
use crate::settings::{Choices, Data, Param, Table};
use crate::{Error, Result};

crate::choices! {
    enum Delimiter {
        Detect("auto", "Detect"),
        Comma(",", "Comma"),
        Semicolon(";", "Semicolon"),
        Tab("tab", "Tab"),
        Spaces("space", "Spaces"),
        Bar("|", "Bar"),
    }
}

crate::choices! {
    enum Decimal { Detect("auto", "Detect"), Point(".", "Point"), Comma(",", "Comma") }
}

crate::choices! {
    /// What the lines of a table stand for.
    pub enum Meaning { Detect("auto", "Detect"), Table("table", "Table"), Triplets("triplets", "Triplets") }
}

crate::settings! {
    struct Reference {
        file: Data = Param::data("", "", Value::Null);
        /// What stands between the cells.
        delimiter: Delimiter = Param::one_of("Delimiter", Delimiter::Detect);
        /// The other mark may then part thousands.
        decimal: Decimal = Param::one_of("Decimal mark", Decimal::Detect);
        /// The lines to pass over at the top.
        skip: Option<usize> = Param::count("Skip lines", [0, 1_000_000], 0).or_word("auto", "Detect").with_default("auto");
        /// The file's columns to leave out.
        ignore: Data = Param::data("Ignore columns", COLUMNS, json!([]));
        /// Reads the file's rows as columns.
        transpose: bool = Param::flag("Transpose", false);
        /// Whether a line is a row of the matrix, or a triplet: a row, a column and a value.
        layout: Meaning = Param::one_of("Layout", Meaning::Detect);
        /// The name of the array or sheet to read, if the file has several.
        part: String = Param::text("Array or sheet", 200);
    }
}

const COLUMNS: &str = "a list of column numbers, from 1";

/// The table of a file reference's options, without `file`.
pub fn reading_params() -> Vec<Param> {
    Reference::params(()).split_off(1)
}

/// Checked options. `None` is to be detected.
#[derive(Clone)]
pub struct Options {
    /// A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    pub decimal: Option<u8>,
    pub skip: Option<usize>,
    /// Counted from 0.
    pub ignore: Vec<usize>,
    pub transpose: bool,
    pub meaning: Meaning,
    pub part: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        let (ignore, meaning) = (Vec::new(), Meaning::Detect);
        Self { delimiter: None, decimal: None, skip: None, ignore, transpose: false, meaning, part: None }
    }
}

impl Options {
    pub fn new(reference: &Value) -> Result<Self> {
        let given = Reference::parse(reference.clone())?;
        let mark = |name: &str| match name {
            "auto" => None,
            "tab" => Some(b'\t'),
            "space" => Some(b' '),
            other => other.bytes().next(),
        };
        let column = |item: &Value| Some(item.as_u64().filter(|n| (1..=MAX_SIDE as u64).contains(n))? as usize - 1);
        let ignore = given.ignore.as_array().and_then(|list| list.iter().map(column).collect());
        Ok(Self {
            delimiter: mark(given.delimiter.name()),
            decimal: mark(given.decimal.name()),
            skip: given.skip,
            ignore: ignore.ok_or_else(|| Error::at("ignore", format!("must be {COLUMNS}")))?,
            transpose: given.transpose,
            meaning: given.layout,
            part: Some(given.part).filter(|name| !name.is_empty()),
        })
    }

    /// Refuses `part` for a file that holds only `what`.
    pub fn refuse_part(&self, what: &str) -> Result<()> {
        let refusal =
            || Error::at("part", format!("is for files with several arrays or sheets, and this holds {what}"));
        self.part.as_ref().map_or(Ok(()), |_| Err(refusal()))
    }

    /// An option that cannot apply is refused, not passed over.
    pub fn refuse_text_options(&self, format: &str) -> Result<()> {
        let given = [
            ("delimiter", self.delimiter.is_some()),
            ("decimal", self.decimal.is_some()),
            ("skip", self.skip.is_some()),
            ("ignore", !self.ignore.is_empty()),
            ("layout", self.meaning != Meaning::Detect),
        ];
        match given.iter().find(|option| option.1) {
            Some((name, _)) => Err(Error::at(name, format!("is for delimited text, and this is a {format} file"))),
            None => Ok(()),
        }
    }
}
