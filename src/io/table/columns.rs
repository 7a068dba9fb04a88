//! What a column of a sample of rows holds.

use std::hash::{DefaultHasher, Hasher};

use super::headings::Role;
use crate::io::rows::Row;
use crate::io::text::{is_missing, is_value, number, real_number, whole_number};

/// Marks the hash of a cell that is no whole number.
const HASHED: u64 = 1 << 63;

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
    pub role: Role,
    /// Each row's whole number, or else a hash of its text.
    pub cells: Vec<u64>,
    /// The different cells, in order.
    pub names: Vec<u64>,
}

impl Column {
    pub fn of(rows: &[Row<'_>], at: usize) -> Self {
        let key = |cell: &str| {
            let whole = number(cell).map(u64::from).or_else(|| whole_number(cell));
            whole.filter(|&whole| whole < HASHED).unwrap_or_else(|| {
                let mut hasher = DefaultHasher::new();
                hasher.write(cell.as_bytes());
                hasher.finish() | HASHED
            })
        };
        let cells: Vec<_> = rows.iter().map(|row| key(row.field(at))).collect();
        let names = distinct(cells.iter().copied());
        let filled = || filled(rows, at).filter(|cell| !is_missing(cell));
        let most = |is: fn(&str) -> bool| 2 * filled().filter(|c| is(c)).count() > filled().count();
        let kind = match () {
            () if filled().next().is_none() => Kind::Empty,
            () if most(is_time) => Kind::Times,
            () if !most(is_value) => Kind::Words,
            () if filled().any(is_fraction) => Kind::Fractions,
            () => Kind::Whole,
        };
        Self { kind, role: Role::Unknown, cells, names }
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

    /// Whether it holds dates, times of day or years.
    pub fn has_times(&self) -> bool {
        self.kind == Kind::Times || self.names.iter().all(|name| (1850..2100).contains(name))
    }

    /// Whether its heading says that it describes something, and does not name it.
    pub fn is_attribute(&self) -> bool {
        matches!(self.role, Role::Coordinate | Role::Measure | Role::Quantity)
    }
}

fn is_fraction(cell: &str) -> bool {
    real_number(cell).is_some_and(|value| value.fract() != 0.0 || value < -1.0)
}

fn is_time(cell: &str) -> bool {
    let is_date = cell.len() >= 8 && "-/.".chars().any(|mark| cell.matches(mark).count() == 2);
    cell.bytes().all(|b| b"0123456789-/.:+ TZ".contains(&b))
        && (is_date || cell.find(':') == Some(2))
}

/// The fields of a column that are not empty.
pub fn filled<'a>(rows: &'a [Row<'_>], at: usize) -> impl Iterator<Item = &'a str> + Clone {
    rows.iter().map(move |row| row.field(at)).filter(|field| !field.is_empty())
}

/// The different `items`, in order.
pub fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
