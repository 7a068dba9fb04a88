//! What the columns of a sample of rows hold, and how to name them in a message.

use std::hash::{DefaultHasher, Hasher};

use super::headings::Pair;
use crate::io::attributes::Keys;
use crate::io::error::{ReadError, Result, quote};
use crate::io::rows::Row;
use crate::io::text::{is_missing, is_value, number, real_number, whole_number};

/// Further columns are read only where a heading or an option asks for them.
pub const WEIGHED_COLUMNS: usize = 48;

/// What most cells of a column are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Empty,
    Whole,
    Fractions,
    /// Dates and times of day.
    Times,
    Words,
}

pub struct Column {
    pub kind: Kind,
    /// Each row's whole number or, from [`Column::HASHED`] up, a hash of its text.
    pub cells: Vec<u64>,
    /// The different cells, in order.
    pub names: Vec<u64>,
}

impl Column {
    pub const HASHED: u64 = 1 << 63;

    pub fn of(rows: &[Row<'_>], at: usize) -> Self {
        let key = |cell: &str| {
            let whole = number(cell).map(u64::from).or_else(|| whole_number(cell));
            whole.filter(|&whole| whole < Self::HASHED).unwrap_or_else(|| {
                let mut hasher = DefaultHasher::new();
                hasher.write(cell.as_bytes());
                hasher.finish() | Self::HASHED
            })
        };
        let cells: Vec<_> = rows.iter().map(|row| key(row.field(at))).collect();
        let mut names = cells.clone();
        names.sort_unstable();
        names.dedup();
        let filled = || filled(rows, at).filter(|cell| !is_missing(cell));
        let most = |is: fn(&str) -> bool| 2 * filled().filter(|c| is(c)).count() > filled().count();
        let kind = match () {
            () if filled().next().is_none() => Kind::Empty,
            () if most(is_time) => Kind::Times,
            () if !most(is_value) => Kind::Words,
            () if filled().any(is_fraction) => Kind::Fractions,
            () => Kind::Whole,
        };
        Self { kind, cells, names }
    }

    /// Whether each row has a name of its own.
    pub fn is_key(&self) -> bool {
        self.names.len() == self.cells.len()
    }

    /// Whether it counts or ranks the rows: each has a number of its own, and none is left out.
    pub fn is_rank(&self) -> bool {
        let count = self.names.len();
        self.is_key() && count > 2 && self.names[count - 1] - self.names[0] < count as u64
    }

    /// Whether it counts the rows in their order.
    pub fn is_counter(&self) -> bool {
        self.is_rank() && self.cells.is_sorted()
    }

    /// Whether it holds a few values, each many times.
    pub fn is_category(&self) -> bool {
        self.names.len().pow(2) <= self.cells.len().min(144)
    }

    pub fn has_times(&self) -> bool {
        let are_within = |range: std::ops::Range<u64>| self.names.iter().all(|n| range.contains(n));
        self.kind == Kind::Times || are_within(1850..2100)
    }
}

fn is_fraction(cell: &str) -> bool {
    real_number(cell).is_some_and(|value| value.fract() != 0.0 || value < -1.0)
}

fn is_time(cell: &str) -> bool {
    let marks = |mark| cell.matches(mark).count();
    cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.bytes().all(|b| b"0123456789-/.:+ TZ".contains(&b))
        && (cell.len() >= 8 && "-/.".chars().any(|mark| marks(mark) == 2)
            || cell.find(':') == Some(2))
}

/// The fields of a column that are not empty.
pub fn filled<'a>(rows: &'a [Row<'_>], at: usize) -> impl Iterator<Item = &'a str> + Clone {
    rows.iter().map(move |row| row.field(at)).filter(|field| !field.is_empty())
}

/// The columns that the option `flag` gives, by their numbers or their headings.
pub fn given(header: &Row<'_>, (u, v): &(String, String), flag: &str) -> Result<Pair> {
    let find = |name: &String| {
        let numbered = whole_number(name).and_then(|number| (number as usize).checked_sub(1));
        let missing = || ReadError::new(format!("there is no column {}", quote(name)));
        numbered.or_else(|| header.find(name)).ok_or_else(missing)
    };
    let (u, v) = (find(u)?, find(v)?);
    if u == v { Err(ReadError::new(format!("{flag} names one column twice"))) } else { Ok((u, v)) }
}

/// A column by its heading, or else by its number.
pub fn title(header: &Row<'_>, at: usize) -> String {
    Some(header.field(at)).filter(|name| !name.is_empty()).map_or((at + 1).to_string(), quote)
}

/// Each column with its number, its heading and its first cells.
pub fn listed(header: &Row<'_>, rows: &[Row<'_>], width: usize) -> String {
    const SHOWN: usize = 16;
    let show = |at: usize| {
        let heading = Some(header.field(at)).filter(|name| !name.is_empty());
        let heading = heading.map_or(String::new(), |name| format!(" {}", quote(name)));
        let cells: Vec<_> = filled(rows, at).take(2).map(quote).collect();
        format!("{}{heading} ({})", at + 1, cells.join(", "))
    };
    let all: Vec<_> = (0..width.min(SHOWN)).map(show).collect();
    format!("the columns are {}{}", all.join(", "), if width > SHOWN { " and more" } else { "" })
}

/// A note on the first `width` columns, other than the two that were read.
pub fn dropped(header: &Row<'_>, width: usize, (u, v): Pair) -> Option<String> {
    let mut dropped = Keys::default();
    for at in (0..width).filter(|&at| at != u && at != v) {
        let name = Some(header.field(at)).filter(|name| !name.is_empty());
        dropped.add(name.unwrap_or(&(at + 1).to_string()));
    }
    Some(format!("ignored {}", dropped.listed("column")?))
}

/// The readings that the `best` does not lead by the `margin`, itself first.
pub fn leaders<T>(mut readings: Vec<(f64, T)>, margin: f64) -> Vec<T> {
    readings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = readings.first().map_or(0.0, |first| first.0);
    readings.into_iter().take_while(|(weight, _)| best - weight < margin).map(|r| r.1).collect()
}
