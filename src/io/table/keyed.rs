//! A table with a row for each of some known vertices. Their names tell the delimiter, where the
//! header ends, and the column that holds them.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use super::columns::{self, Column, WEIGHED_COLUMNS, filled};
use super::headings::{is_measure, is_quantity, names_vertices, numbers_rows};
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::brackets::{self, OPENERS};
use crate::io::error::{ReadError, Result, quote};
use crate::io::names::Names;
use crate::io::rows::{BLANKS, Row, Rows};
use crate::io::text::{is_value, number};

pub struct Keyed<'a> {
    names: &'a Names,
    pub rows: Rows<'a>,
    /// A table without one has an empty one, on line 0.
    pub header: Row<'a>,
    /// The header and the titles.
    pub above: Vec<Row<'a>>,
    pub body: Vec<Row<'a>>,
    pub width: usize,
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
            None if name.is_ascii() => Vec::new(),
            None => vec![name.nfc().collect(), name.nfd().collect()],
        };
        spellings.iter().find_map(|spelling| names.vertex(spelling))
    })
}

/// How many cells of a column are vertices, and how many different ones.
fn count_vertices(rows: &[Row<'_>], at: usize, names: &Names) -> (usize, usize) {
    let found: Vec<_> = filled(rows, at).filter_map(|cell| find(names, cell)).collect();
    (found.len(), HashSet::<Vertex>::from_iter(found).len())
}

impl<'a> Keyed<'a> {
    pub fn new(text: &'a str, names: &'a Names, options: &ReadOptions) -> Result<Self> {
        let score = |mark: &u8| {
            let mut sample = Rows::new(text, *mark).sample();
            sample.retain(|row| row.fields.len() > 1);
            let most = (0..WEIGHED_COLUMNS).map(|at| count_vertices(&sample, at, names).1).max();
            (most, sample.len() * usize::from(*mark != BLANKS && *mark != b','))
        };
        // The last of equals wins, and a comma or a blank may be part of a cost.
        let widths = |mark: &u8| {
            HashSet::<usize>::from_iter(
                Rows::new(text, *mark).sample().iter().map(|r| r.fields.len()),
            )
        };
        let rank = |mark: &u8| (score(mark), usize::MAX - widths(mark).len());
        let found = || [b'|', b',', BLANKS, b';', b'\t'].into_iter().max_by_key(rank);
        let rows = Rows::new(text, options.given_delimiter()?.or_else(found).unwrap_or(BLANKS));
        let mut above = rows.large_sample();
        let body = above.split_off(first_data_row(&above, names, options));
        let mut header = above.last().cloned().unwrap_or_default();
        let width = body.first().map_or(0, |row| row.fields.len());
        // R gives the column of row names no heading.
        let has_blanks = rows.delimiter == BLANKS;
        if header.fields.len() + 1 == width && width > 2 && (has_blanks || rows.delimiter == b'\t')
        {
            header.fields.insert(0, "".into());
        }
        if header.fields.len() < 2 || has_blanks && header.fields.len() > width {
            header = Row::default();
        }
        let width = if header.line > 0 { header.fields.len() } else { width }.max(2);
        Ok(Self { names, rows, header, above, body, width })
    }

    /// Each column that may hold the vertices, with the weight of the evidence for that. A name
    /// that is no vertex must not make another column win, so holding half of them is enough.
    pub fn name_columns(&self) -> Vec<(f64, usize)> {
        let all = 0..self.width.min(WEIGHED_COLUMNS);
        let counts: Vec<_> = all.map(|at| count_vertices(&self.body, at, self.names)).collect();
        let most = counts.iter().map(|count| count.1).max().unwrap_or(0).max(1);
        let is_index =
            |at| self.width > 2 && self.header.line > 0 && self.header.field(at).is_empty();
        let mut found: Vec<(f64, usize, Column)> = Vec::new();
        for (at, &(cells, distinct)) in counts.iter().enumerate().filter(|(_, c)| 2 * c.1 >= most) {
            let (heading, column) = (self.header.field(at), Column::of(&self.body, at));
            let signs = [
                (names_vertices(heading), 6.0),
                (is_index(at) || numbers_rows(heading), -4.0),
                (is_measure(heading) || is_quantity(heading), -8.0),
                (at + 2 == self.width && (0..at).all(is_index), 4.0),
                (self.width > 2 && column.is_counter(), -1.0),
                (distinct < most, -2.0),
                (4 * distinct <= 3 * cells, -4.0),
            ];
            let weight = signs.iter().filter(|sign| sign.0).map(|sign| sign.1).sum();
            // Two columns that agree in every row are one reading.
            match found.iter_mut().find(|other| other.2.cells == column.cells && self.width > 2) {
                Some(same) if same.0 < weight => *same = (weight, at, column),
                Some(_) => {}
                None => found.push((weight, at, column)),
            }
        }
        found.into_iter().map(|(weight, at, _)| (weight, at)).collect()
    }

    /// Gives each row below the header with its vertex, if its name is one.
    pub fn each(
        &self,
        name_at: usize,
        mut visit: impl FnMut(&Row<'_>, Option<Vertex>) -> Result<()>,
    ) -> Result<()> {
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        while rows.next_or_comment(&mut row)? {
            let vertex = find(self.names, row.field(name_at));
            if self.above.last().is_none_or(|last| row.line > last.line)
                && row.fields != self.header.fields
                && !(row.is_comment && (name_at > 0 || vertex.is_none()))
            {
                visit(&row, vertex)?;
            }
        }
        Ok(())
    }

    /// A refusal that lists the columns.
    pub fn doubt(&self, doubt: &str, advice: &str) -> ReadError {
        let line = self.body.first().map_or(0, |row| row.line);
        let listed = columns::listed(&self.header, &self.body, self.width);
        let line = if self.header.line > 0 { self.header.line } else { line };
        ReadError::at(line, format!("{doubt}: {listed}; {advice}"))
    }
}

pub fn no_vertex(names: &Names, name: &str, line: u64) -> ReadError {
    let (name, first) = (quote(name), quote(&names.name(0).to_string()));
    ReadError::at(line, format!("the graph has no vertex {name}; its first is {first}"))
}

/// The first row that has a vertex, or that has a number and is as wide as the last.
fn first_data_row(sample: &[Row<'_>], names: &Names, options: &ReadOptions) -> usize {
    let Some(last) = sample.last().filter(|_| options.header != Some(false)) else { return 0 };
    let is_data = |row: &Row<'_>| {
        let mut filled = row.fields.iter().filter(|field| !field.is_empty());
        let has_margin = row.field(0).is_empty() && !last.field(0).is_empty();
        let is_header = row.says(0, "vertex,node,id,name,label")
            && !filled.clone().any(|field| is_value(field));
        let is_as_wide = row.fields.len() == last.fields.len();
        filled.clone().count() > 1
            && !(has_margin || is_header || row.counts_columns() && row.fields.len() > 2)
            && filled.any(|field| find(names, field).is_some() || is_as_wide && is_value(field))
    };
    // Below a header, a vertex alone lacks its cost. At the very top it may be a count.
    let is_lone = |row: &Row<'_>| row.fields.len() == 1 && find(names, row.field(0)).is_some();
    let first =
        (0..sample.len()).find(|&at| is_data(&sample[at]) || at > 0 && is_lone(&sample[at]));
    first.unwrap_or(sample.len()).max(usize::from(options.header == Some(true)))
}
