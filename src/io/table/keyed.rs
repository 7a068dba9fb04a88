//! A table with a row for each of some known vertices. Their names tell the delimiter, where the
//! header ends, and the column that holds them.

use std::cmp::Reverse;

use unicode_normalization::UnicodeNormalization;

use super::columns::{distinct, filled};
use super::headings::Role;
use super::sample::{Sample, weigh};
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::brackets::{self, OPENERS};
use crate::io::error::{ReadError, Result, quote};
use crate::io::names::Names;
use crate::io::rows::{BLANKS, Row, Rows};
use crate::io::text::{is_value, number};

pub struct Keyed<'a> {
    pub table: Sample<'a>,
    pub rows: Rows<'a>,
    /// The titles and the header.
    pub above: Vec<Row<'a>>,
    names: &'a Names,
}

/// The vertex of a name, which another program may have respelt: `7.0` for `7`, a tuple with other
/// blanks, or an accent in its other Unicode form.
pub fn find(names: &Names, name: &str) -> Option<Vertex> {
    names.vertex(name).or_else(|| {
        let spellings = match number(name) {
            Some(number) => vec![number.to_string()],
            None if name.starts_with(OPENERS) => {
                vec![brackets::as_tuple(name), brackets::as_tuple(name).replace(", ", ",")]
            }
            None => vec![name.nfc().collect(), name.nfd().collect()],
        };
        spellings.iter().find_map(|spelling| names.vertex(spelling))
    })
}

pub fn no_vertex(names: &Names, name: &str, line: u64) -> ReadError {
    let (name, first) = (quote(name), quote(&names.name(0).to_string()));
    ReadError::at(line, format!("the graph has no vertex {name}; its first is {first}"))
}

/// How many cells of a column are vertices, and how many different ones.
fn count_vertices(rows: &[Row<'_>], at: usize, names: &Names) -> (usize, usize) {
    let found: Vec<_> = filled(rows, at).filter_map(|cell| find(names, cell)).collect();
    (found.len(), distinct(found.iter()).len())
}

impl<'a> Keyed<'a> {
    pub fn new(text: &'a str, names: &'a Names, options: &ReadOptions) -> Result<Self> {
        // The delimiter shows most vertices beside another field. A comma or a blank may be part of
        // a cost, so among equals they come last.
        let rank = |&mark: &u8| {
            let mut rows = Rows::new(text, mark).sample();
            let widths = distinct(rows.iter().map(|row| row.fields.len())).len();
            rows.retain(|row| row.fields.len() > 1);
            let most = (0..32).map(|at| count_vertices(&rows, at, names).1).max();
            (most, rows.len() * usize::from(!b", ".contains(&mark)), Reverse(widths))
        };
        let found = || [b'|', b',', BLANKS, b';', b'\t'].into_iter().max_by_key(rank);
        let delimiter = options.given_delimiter()?.or_else(found).unwrap_or(BLANKS);
        let rows = Rows::new(text, delimiter);
        let mut above = rows.large_sample();
        let body = above.split_off(first_data_row(&above, names, options));
        let mut header = above.last().cloned().unwrap_or_default();
        let width = body.first().map_or(0, |row| row.fields.len());
        // R gives the column of row names no heading.
        if header.fields.len() + 1 == width && width > 2 && b" \t".contains(&delimiter) {
            header.fields.insert(0, "".into());
        } else if header.fields.len() < 2 || delimiter == BLANKS && header.fields.len() > width {
            header = Row::default();
        }
        let width = if header.line > 0 { header.fields.len() } else { width.max(2) };
        Ok(Self { table: Sample::new(header, body, width, delimiter), rows, above, names })
    }

    /// Each column that may hold the vertices, with its weight. A name that is no vertex must not
    /// make another column win, so it is enough to hold half as many as the best.
    pub fn name_columns(&self) -> Vec<(f64, usize)> {
        let Sample { rows, columns, width, .. } = &self.table;
        let counts: Vec<_> =
            (0..columns.len()).map(|at| count_vertices(rows, at, self.names)).collect();
        let most = counts.iter().map(|count| count.1).max().unwrap_or(0).max(1);
        let margin = columns.iter().take_while(|it| it.role == Role::RowNumber).count();
        let weight = |at: usize| {
            let (column, (cells, vertices)) = (&columns[at], counts[at]);
            weigh(&[
                (column.role == Role::Vertex, 6.0),
                (column.role == Role::RowNumber, -4.0),
                (column.is_attribute(), -8.0),
                (at == margin && at + 2 == *width, 4.0),
                (*width > 2 && column.is_counter(), -1.0),
                (vertices < most, -2.0),
                (4 * vertices <= 3 * cells, -4.0),
            ])
        };
        // Two columns that agree in every row are one reading.
        let is_copy = |at: usize, of: usize| {
            *width > 2
                && columns[at].cells == columns[of].cells
                && (weight(of), at) > (weight(at), of)
        };
        let fits =
            |&at: &usize| 2 * counts[at].1 >= most && !(0..columns.len()).any(|of| is_copy(at, of));
        (0..columns.len()).filter(fits).map(|at| (weight(at), at)).collect()
    }

    /// Fills `row` with the next one below the header, and gives the vertex in the column `at`.
    pub fn next_into(&mut self, row: &mut Row<'a>, at: usize) -> Result<Option<Option<Vertex>>> {
        while self.rows.next_or_comment(row)? {
            let vertex = find(self.names, row.field(at));
            let is_below = self.above.last().is_none_or(|last| row.line > last.line);
            let is_comment = row.is_comment && (at > 0 || vertex.is_none());
            if is_below && !is_comment && row.fields != self.table.header.fields {
                return Ok(Some(vertex));
            }
        }
        Ok(None)
    }
}

/// The first row that has a vertex, or that has a number and is as wide as the last.
fn first_data_row(sample: &[Row<'_>], names: &Names, options: &ReadOptions) -> usize {
    let Some(last) = sample.last().filter(|_| options.header != Some(false)) else { return 0 };
    let is_data = |row: &Row<'_>| {
        let mut filled = row.fields.iter().filter(|field| !field.is_empty());
        let is_header = row.field(0).is_empty() && !last.field(0).is_empty()
            || row.says(0, "vertex,node,id,name,label") && !filled.clone().any(|it| is_value(it))
            || row.counts_columns() && row.fields.len() > 3;
        let is_as_wide = row.fields.len() == last.fields.len();
        filled.clone().count() > 1
            && !is_header
            && filled.any(|field| find(names, field).is_some() || is_as_wide && is_value(field))
    };
    // Below a header, a vertex alone lacks its cost. At the very top it may be a count.
    let is_lone = |row: &Row<'_>| row.fields.len() == 1 && find(names, row.field(0)).is_some();
    let first =
        (0..sample.len()).find(|&at| is_data(&sample[at]) || at > 0 && is_lone(&sample[at]));
    first.unwrap_or(sample.len()).max(usize::from(options.header == Some(true)))
}
