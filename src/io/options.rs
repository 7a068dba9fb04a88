//! What a caller can say about a file that the file does not say itself.

use super::Format;
use super::error::{ReadError, Result, quote};

/// How to read a file. The default detects everything, and refuses what is ambiguous.
///
/// Messages name each field by the flag that sets it on the command line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--input-format`: the format, in place of detection.
    pub format: Option<Format>,
    /// The file's name. Its extension is a hint where the content leaves a doubt.
    pub file_name: Option<String>,
    /// `--vertices`: an edge list's vertex count, isolated vertices included. A format that
    /// states its own count must agree.
    pub vertices: Option<usize>,
    /// `--header yes|no`: whether a table's first row holds column names or counts, not an edge.
    pub header: Option<bool>,
    /// `--columns A,B`: the two columns that hold an edge's ends, by name or by number from 1.
    pub columns: Option<(String, String)>,
    /// `--delimiter`: the ASCII character between a table's fields. A space means any blanks.
    pub delimiter: Option<char>,
    /// `--skip-lines`: how many lines at the top to pass over.
    pub skip_lines: u64,
    /// `--encoding`: the text's encoding, such as `windows-1251`. A byte-order mark overrules it.
    pub encoding: Option<String>,
    /// `--names id|label`: what names a vertex in a format that has both.
    pub names: Option<Naming>,
    /// `--ignore-counts`: read a file that has fewer edges than its header declares.
    pub ignore_counts: bool,
    /// `--two-mode`: the two columns of an edge list, or the rows and the columns of a matrix, are
    /// different kinds of vertex even where their names coincide.
    pub two_mode: bool,
    /// `--cost-attribute`: the vertex attribute that holds [`costs`](super::Network::costs).
    pub cost_attribute: Option<String>,
    /// `--cost-columns NAME,COST`: those two columns of a table of costs, by heading or number.
    pub cost_columns: Option<(String, String)>,
    /// `--default-cost`: the cost of a vertex that has none, as a decimal number.
    pub default_cost: Option<String>,
    /// The text of the file that `--sites` names; see [`with_sites`](super::Network::with_sites).
    pub sites: Option<String>,
    /// `--length`: the edge attribute or the column that holds each edge's length.
    pub length: Option<String>,
    /// `--points`: the input is a table or GeoJSON of points, and distances are straight lines.
    pub points: bool,
}

/// What names a vertex in a format that gives it both an id and a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Naming {
    /// The id, by which edges refer to it. The default for GraphML, DOT and JSON.
    Id,
    /// The label, if every vertex has one of its own. The default for GML, GEXF, Pajek and TGF.
    Label,
}

impl ReadOptions {
    /// Sets a field by its flag, for a front end whose user follows a message's advice. A flag that
    /// takes no value takes an empty one, `yes` or `no`.
    ///
    /// ```
    /// let mut options = secdom::io::ReadOptions::default();
    /// options.set("--header", "no")?;
    /// assert_eq!(options.header, Some(false));
    /// # Ok::<(), secdom::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When there is no such flag, or it does not take this value.
    pub fn set(&mut self, flag: &str, value: &str) -> std::result::Result<(), ReadError> {
        let invalid = |cause| ReadError::new(format!("{flag} {}: {cause}", quote(value)));
        let count = |_| invalid("expected a count");
        let is_on = || match value {
            "" | "yes" => Ok(true),
            "no" => Ok(false),
            _ => Err(invalid("expected yes or no")),
        };
        match (flag, value) {
            ("--input-format", _) => self.format = Some(value.parse().map_err(ReadError::new)?),
            ("--vertices", _) => self.vertices = Some(value.parse().map_err(count)?),
            ("--skip-lines", _) => self.skip_lines = value.parse().map_err(count)?,
            ("--header", _) => self.header = Some(is_on()?),
            ("--ignore-counts", _) => self.ignore_counts = is_on()?,
            ("--two-mode", _) => self.two_mode = is_on()?,
            ("--encoding", _) => self.encoding = Some(value.into()),
            ("--cost-attribute", _) => self.cost_attribute = Some(value.into()),
            ("--cost-columns", _) => {
                self.cost_columns = Some(Self::columns(value).map_err(invalid)?)
            }
            ("--default-cost", _) => self.default_cost = Some(value.into()),
            ("--length", _) => self.length = Some(value.into()),
            ("--points", _) => self.points = is_on()?,
            ("--names", "id") => self.names = Some(Naming::Id),
            ("--names", "label") => self.names = Some(Naming::Label),
            ("--names", _) => return Err(invalid("expected id or label")),
            ("--delimiter", _) => self.delimiter = Some(Self::delimiter(value).map_err(invalid)?),
            ("--columns", _) => self.columns = Some(Self::columns(value).map_err(invalid)?),
            _ => return Err(ReadError::new(format!("{} is no option for reading", quote(flag)))),
        }
        Ok(())
    }

    /// Parses the value of `--columns`.
    pub(crate) fn columns(text: &str) -> std::result::Result<(String, String), &'static str> {
        let (first, second) = text.split_once(',').ok_or("expected two columns, such as 1,2")?;
        Ok((first.trim().into(), second.trim().into()))
    }

    /// Parses the value of `--delimiter`.
    pub(crate) fn delimiter(text: &str) -> std::result::Result<char, &'static str> {
        match text {
            "tab" | "\\t" => Ok('\t'),
            _ => text.parse().map_err(|_| "expected one character, or \"tab\""),
        }
    }

    /// The file's extension in lower case, looking through `.gz`.
    pub(super) fn extension(&self) -> Option<String> {
        let name = self.file_name.as_ref()?.to_ascii_lowercase();
        let (_, extension) = name.trim_end_matches(".gz").rsplit_once('.')?;
        Some(extension.to_owned())
    }

    /// Whether an option was given that only a table takes.
    pub(super) fn describes_table(&self) -> bool {
        self.header.is_some() || self.columns.is_some() || self.delimiter.is_some()
    }

    /// The delimiter that was given, or that the format implies.
    pub(super) fn given_delimiter(&self) -> Result<Option<u8>> {
        match self.delimiter {
            Some(mark) if mark.is_ascii() && !"\"\r\n".contains(mark) => Ok(Some(mark as u8)),
            Some(_) => {
                Err(ReadError::new("--delimiter takes an ASCII character other than a quote"))
            }
            None => Ok((self.format == Some(Format::Tsv)).then_some(b'\t')),
        }
    }

    /// The format that the extension stands for.
    pub(super) fn hint(&self) -> Option<Format> {
        self.extension()?.parse().ok()
    }
}
