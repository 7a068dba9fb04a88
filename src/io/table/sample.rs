//! A sample of a table, and the one rule by which its columns are chosen. Each reading is weighed
//! by the signs for and against it, and one is taken only if it clearly leads all others.

use super::columns::{Column, filled};
use super::headings::{Pair, Role, role};
use crate::io::attributes::Keys;
use crate::io::error::{ReadError, Result, quote};
use crate::io::rows::{BLANKS, Row};
use crate::io::text::whole_number;

/// The lead that a reading needs over the next.
const MARGIN: f64 = 3.0;

/// Further columns are read only if an option asks for them.
const WEIGHED_COLUMNS: usize = 100;

/// The sum of the weights of the signs that are present.
pub fn weigh(signs: &[(bool, f64)]) -> f64 {
    signs.iter().filter(|(is_present, _)| *is_present).map(|(_, weight)| weight).sum()
}

/// The best of the `readings`, and then those that it does not clearly lead.
pub fn leaders<T>(mut readings: Vec<(f64, T)>) -> Vec<T> {
    readings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = readings.first().map_or(0.0, |first| first.0);
    readings.into_iter().take_while(|(weight, _)| best - weight < MARGIN).map(|it| it.1).collect()
}

pub struct Sample<'a> {
    /// A table without one has an empty one, on line 0.
    pub header: Row<'a>,
    pub rows: Vec<Row<'a>>,
    /// Two at least.
    pub columns: Vec<Column>,
    pub width: usize,
    pub has_header: bool,
    pub has_blanks: bool,
}

impl<'a> Sample<'a> {
    pub fn new(header: Row<'a>, rows: Vec<Row<'a>>, width: usize, delimiter: u8) -> Self {
        let (has_header, has_blanks) = (header.line > 0, delimiter == BLANKS);
        let column = |at| {
            // pandas and R give their row numbers no heading.
            let is_index = has_header && width > 2 && ["", "#"].contains(&header.field(at));
            let role = if is_index { Role::RowNumber } else { role(header.field(at)) };
            Column { role, ..Column::of(&rows, at) }
        };
        let columns = (0..width.clamp(2, WEIGHED_COLUMNS)).map(column).collect();
        Self { header, rows, columns, width, has_header, has_blanks }
    }

    /// The fields of a column that are not empty.
    pub fn cells(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        filled(&self.rows, at)
    }

    /// The column that an option gives, by its number or its heading.
    pub fn find(&self, name: &str) -> Option<usize> {
        let numbered = whole_number(name).and_then(|number| (number as usize).checked_sub(1));
        numbered.or_else(|| self.header.find(name))
    }

    /// The two columns that the option `flag` gives.
    pub fn given(&self, (u, v): &(String, String), flag: &str) -> Result<Pair> {
        let missing = |name| ReadError::new(format!("there is no column {}", quote(name)));
        let find = |name| self.find(name).ok_or_else(|| missing(name));
        let twice = || ReadError::new(format!("{flag} names one column twice"));
        Some((find(u)?, find(v)?)).filter(|(u, v)| u != v).ok_or_else(twice)
    }

    /// A column's heading, or else its number.
    pub fn title(&self, at: usize) -> String {
        let heading = self.header.field(at);
        if heading.is_empty() { (at + 1).to_string() } else { heading.into() }
    }

    /// Says that `what` came from two columns, and what was made of the first row.
    pub fn used(&self, what: &str, (u, v): Pair) -> String {
        let [u, v] = [u, v].map(|at| quote(&self.title(at)));
        let first = if self.has_header { "below a header" } else { "with no header" };
        format!("{what} were read from the columns {u} and {v}, {first}")
    }

    /// A note on the first `width` columns, other than those that were `used`.
    pub fn dropped(&self, width: usize, used: &[usize]) -> Option<String> {
        let mut dropped = Keys::default();
        (0..width).filter(|at| !used.contains(at)).for_each(|at| dropped.add(&self.title(at)));
        Some(format!("ignored {}", dropped.listed("column")?))
    }

    /// A refusal that lists each column with its number, its heading and its first cells.
    pub fn refusal(&self, doubt: &str, advice: &str) -> ReadError {
        const SHOWN: usize = 16;
        let show = |at: usize| {
            let heading = self.header.fields.get(at).map(|name| format!(" {}", quote(name)));
            let cells: Vec<_> = self.cells(at).take(2).map(quote).collect();
            format!("{}{} ({})", at + 1, heading.unwrap_or_default(), cells.join(", "))
        };
        let columns = (0..self.width.min(SHOWN)).map(show).collect::<Vec<_>>().join(", ");
        let more = if self.width > SHOWN { " and more" } else { "" };
        let first = self.rows.first().filter(|_| !self.has_header).unwrap_or(&self.header);
        let cause = format!("{doubt}: the columns are {columns}{more}; {advice}");
        ReadError { line: (first.line > 0).then_some(first.line), cause }
    }
}
