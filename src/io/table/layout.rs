//! The ends of an edge list, and what else each of its rows may hold.

use super::choice::{LISTS, PLACES, choose};
use super::columns::Kind;
use super::header;
use super::headings::{Pair, Role, named_ends};
use super::sample::Sample;
use crate::io::ReadOptions;
use crate::io::draft::Draft;
use crate::io::ends::Ends;
use crate::io::error::{ReadError, Result, quote, refuse};
use crate::io::lengths::WEIGHT;
use crate::io::rows::{Row, are_lists, comment_or_edge};
use crate::io::text::is_value;

const IF_SPLIT: &str = "put quotes round names that hold the delimiter, write a list of neighbours \
    as `VERTEX: NEIGHBOURS`, or give --columns if two columns hold all the vertices";

const REWRITE: &str = "write a row with the two ends of each edge, or `VERTEX: NEIGHBOURS`";

pub struct Layout<'a> {
    pub table: Sample<'a>,
    pub ends: Pair,
    /// The column that `--length` names.
    pub length: Option<usize>,
    /// `--columns` accounts for all the rest.
    is_given: bool,
}

impl<'a> Layout<'a> {
    /// The ends are those that the options give, or else the first two columns.
    pub fn new(mut table: Sample<'a>, options: &ReadOptions) -> Result<Self> {
        let ends = options.columns.as_ref().map(|it| table.given(it, "--columns")).transpose()?;
        let length = options.length.as_ref().and_then(|name| table.find(name));
        if let Some(column) = length.and_then(|at| table.columns.get_mut(at)) {
            column.role = Role::Quantity;
        }
        Ok(Self { table, length, ends: ends.unwrap_or((0, 1)), is_given: ends.is_some() })
    }

    /// Chooses the ends, and says what was made of the columns and the first row.
    pub fn settle(
        &mut self,
        delimiter: u8,
        draft: &mut Draft,
        options: &ReadOptions,
    ) -> Result<()> {
        let Sample { header, rows, columns, has_header, .. } = &self.table;
        let Some(first) = rows.first().filter(|_| !self.is_given) else { return Ok(()) };
        let reading = choose(&self.table).map_err(|doubt| self.refusal(&doubt, delimiter))?;

        let (u, v) = reading.ends;
        let is_numbered = |row: &Row<'_>| is_value(row.field(u)) && is_value(row.field(v));
        if *has_header && rows.len() > 3 && !first.has_value() && rows[1..].iter().all(is_numbered)
        {
            refuse!(first.line, "this row has no numbers, and may hold units: if so, delete it");
        }
        let (kinds, is_guess) = ([columns[0].kind, columns[1].kind], options.header.is_none());
        if columns.len() > 2 || kinds[0] != kinds[1] && !reading.is_named {
            draft.assume(self.table.used("the ends", reading.ends), "if not, give --columns");
        } else if is_guess && *has_header && (!reading.is_named || header::recurs(header, rows)) {
            let remedy = match reading.pool.shared > 0 && kinds[0] == Kind::Whole {
                true => "if its two columns number different kinds of vertex, give --two-mode",
                false => "if not, give --header no",
            };
            draft.assume(format!("line {} was read as a header", header.line), remedy);
        }
        if is_guess && delimiter == b',' && first.line == 1 && first.counts_columns() {
            draft
                .assume("line 1 was read as an edge", "if it is pandas' header, give --header yes");
        }
        self.ends = reading.ends;
        Ok(())
    }

    /// Lengths are in a column or in NetworkX's attributes. With no header, `weight` is the third.
    pub fn find_length(&mut self, options: &ReadOptions) -> Result<()> {
        let (Some(name), table, (u, v)) = (&options.length, &self.table, self.ends) else {
            return Ok(());
        };
        let is_third = name == WEIGHT && table.width == 3 && !table.has_header;
        self.length = self.length.or((0..3).find(|&at| is_third && at != u && at != v));
        match self.length {
            Some(at) if at != u && at != v && at < table.width => Ok(()),
            None if table.rows.iter().any(|row| !row.attributes.is_empty()) => Ok(()),
            _ => {
                let doubt = format!("beside the ends there is no column {}", quote(name));
                Err(table.refusal(&doubt, "give --length a heading or a number"))
            }
        }
    }

    /// Adds the edge of a row, with its length.
    #[inline]
    pub fn add(&self, row: &Row<'_>, ends: &mut Ends, draft: &mut Draft) -> Result<()> {
        let (edge, all) = (ends.edges.len(), &mut draft.edge_attributes);
        if all.length_key.is_some() {
            all.set_length(edge, self.length.map(|at| row.field(at).into()), row.line);
            all.set_written(
                edge,
                if self.length.is_none() { row.attributes } else { "" },
                row.line,
            );
        }
        ends.add(row.field(self.ends.0), row.field(self.ends.1), row.line)
    }

    /// An option is spelt out only if the table, read with it, is borne out.
    fn refusal(&self, doubt: &str, delimiter: u8) -> ReadError {
        let Sample { rows, width, has_header, has_blanks, .. } = &self.table;
        let (first, below) = (&rows[0], &rows[1..]);
        let headed = || Sample::new(first.clone(), below.into(), *width, delimiter);
        let may_be_header = !has_header && !below.is_empty() && header::is_wordy(first, below);
        let advice = if [LISTS, PLACES].contains(&doubt) {
            REWRITE
        } else if may_be_header && choose(&headed()).is_ok() {
            "give --header yes if this row names the columns"
        } else if *has_blanks && !has_header && !first.fields.iter().all(|it| is_value(it)) {
            IF_SPLIT
        } else {
            "give --columns if two of them are the ends"
        };
        let ragged = rows.iter().find_map(|row| self.check_width(row).err());
        ragged.unwrap_or_else(|| self.table.refusal(doubt, advice))
    }

    #[inline]
    fn check_width(&self, row: &Row<'_>) -> Result<()> {
        let Sample { ref header, width, has_header, has_blanks, .. } = self.table;
        // Between blanks, an empty cell shifts those after it.
        let may_end_early = || {
            !has_blanks && (has_header || !is_value(row.field(self.ends.0)))
                || (header.fields.len(), self.ends) == (width, (0, 1))
        };
        let found = row.fields.len();
        if found > width || (2..width).contains(&found) && !may_end_early() {
            let cause = match are_lists(&self.table.rows) {
                true => format!("{LISTS}; {REWRITE}"),
                false => {
                    format!("this row has {found} fields, and others have {width}; {IF_SPLIT}")
                }
            };
            return Err(ReadError::at(row.line, cause));
        }
        Ok(())
    }

    /// Refuses a row that is unlike the sample.
    #[inline]
    pub fn check(&self, row: &Row<'_>) -> Result<()> {
        let (Sample { header, columns, has_blanks, .. }, (u, v)) = (&self.table, self.ends);
        if self.is_given {
            return Ok(());
        }
        self.check_width(row)?;
        let has_words = |at: usize| {
            columns.get(at).is_some_and(|it| matches!(it.kind, Kind::Words | Kind::Times))
        };
        // Before NetworkX's attributes stand two names, so `Room 1` is one of them.
        let fits = |at| match row.attributes.is_empty() {
            true => !has_blanks || has_words(at) || is_value(row.field(at)),
            false => is_value(row.field(at)) && is_value(row.field(v)),
        };
        let mut unnamed = header.fields.len()..row.fields.len();
        let Some(at) = unnamed.find(|&at| at != u && at != v && !fits(at)) else { return Ok(()) };
        let cause = "is neither an end nor a weight, and no header names it";
        Err(ReadError::at(row.line, format!("{} {cause}; {IF_SPLIT}", quote(row.field(at)))))
    }

    /// Among named vertices, a `comment` that fits the table may be an edge from `#rust` or `%fat`.
    pub fn is_edge_after_all(&self, comment: &Row<'_>, draft: &mut Draft) -> Result<bool> {
        let (table, line) = (&self.table, comment.line);
        let fits = comment.fields.len() == table.width && self.check(comment).is_ok();
        if !fits || named_ends(comment).is_some() {
            return Ok(false);
        }
        let (mark, name) = comment.field(0).split_at(1);
        let is_tight = name.starts_with(char::is_alphanumeric);
        let has_such_names = table.cells(self.ends.1).take(200).any(|name| name.starts_with(mark));
        // RFC 4180 has no comments, and people who add some do not use `%`.
        let is_cell = mark == "%" && !table.has_blanks && table.has_header;
        let is_edge = is_cell || is_tight && has_such_names;
        if is_tight && !is_edge {
            return Err(comment_or_edge(line));
        }
        let role = if is_edge { "were read as edges" } else { "were read as comments" };
        if !draft.notes.iter().any(|note| note.ends_with(role)) {
            draft.notes.push(format!("line {line} begins with `{mark}`; it and its like {role}"));
        }
        Ok(is_edge)
    }
}
