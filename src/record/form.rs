//! The forms that a report is written in.

use super::table;

/// How [`Record::write`](super::Record::write) writes a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A few lines for people.
    Text,
    /// Those lines, and what each engine and technique did.
    TextWithStats,
    /// One object on one line. It alone holds everything, and later releases only add fields.
    Json,
    /// One row of a table, below the [`header`](Self::header).
    Csv,
    /// Such a row, with the cost and its bound at the end.
    CsvWithCosts,
    /// A PACE solution: comments, the size, and a guard a line.
    Pace,
    /// The guards alone, on one line between commas.
    List,
    /// A row of [`Csv`](Self::Csv), with the defence plan at the end.
    CsvWithPlan,
    /// A row of [`CsvWithCosts`](Self::CsvWithCosts), with the defence plan at the end.
    CsvWithCostsAndPlan,
}

impl Form {
    /// The line that stands once above all reports, if the form has one.
    pub fn header(self) -> Option<&'static str> {
        table::header(self)
    }
}
