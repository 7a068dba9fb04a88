//! Edge lists. A sample of rows decides the layout. Then every row must fit that, or the file is
//! refused.

use super::choice::Table;
use super::columns::{self, filled, title};
use super::headings::{Pair, named_ends};
use super::{counts, delimiter, header, matrix};
use crate::io::draft::Draft;
use crate::io::ends::Ends;
use crate::io::error::{ReadError, Result, plural, quote};
use crate::io::rows::{BLANKS, Row, Rows, comment_or_edge};
use crate::io::text::{is_value, number};
use crate::io::{Format, ReadOptions, preamble};

const IF_SPLIT: &str = "put quotes round names that hold the delimiter, write a list of neighbours \
    as `VERTEX: NEIGHBOURS`, or give --columns if two columns hold all the vertices";

/// An edge list or a matrix.
pub fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut rows = delimiter::rows(text, options)?;
    rows.clone().next_into(&mut Row::default())?;
    let sample = rows.sample();
    let (titles, top) = sample.split_at(header::count_titles(&sample, rows.delimiter, options)?);
    titles.iter().try_for_each(|_| rows.next_into(&mut Row::default()).map(drop))?;
    let is_list = options.columns.is_some()
        || header::has_header(top, options)
        || preamble::konect_kind(text).is_some();
    let may_be_matrix = options.format.map_or(!is_list, |format| format == Format::AdjacencyMatrix);
    let matrix = may_be_matrix.then(|| matrix::read(&rows, titles, top, options).transpose());
    let draft = matrix.flatten().unwrap_or_else(|| read_edges(text, rows, titles, top, options));
    let mut draft = draft.map_err(|error| sections(top).unwrap_or(error))?;
    if let Some(last) = titles.last() {
        let (rows, line) = (plural(titles.len() as u64, "row"), last.line);
        let title = quote(last.fields.join(" ").trim());
        draft
            .notes
            .push(format!("{rows} above the table gave no edge, down to line {line}: {title}"));
    }
    Ok(draft)
}

/// The fault of rows of numbers with a heading among them.
fn sections(top: &[Row<'_>]) -> Option<ReadError> {
    let (numbers, words): (Vec<_>, Vec<_>) = top.iter().partition(|row| is_value(row.field(0)));
    let heading = words.iter().find(|row| row.line > top[0].line && row.fields.len() == 1)?;
    let cause = "divides the file into sections: keep only the edges, or only the matrix";
    (numbers.len() > 2 * words.len())
        .then(|| ReadError::at(heading.line, format!("{} {cause}", quote(heading.field(0)))))
}

fn read_edges<'a>(
    text: &'a str,
    mut rows: Rows<'a>,
    titles: &[Row<'a>],
    top: &'a [Row<'a>],
    options: &ReadOptions,
) -> Result<Draft> {
    if let Some(first) = top.first().filter(|_| top.iter().all(|row| row.fields.len() < 2)) {
        let cause = "an edge needs two vertices, and nothing here separates two fields: \
                     put blanks between them, or give --delimiter";
        return Err(ReadError::at(first.line, cause));
    }
    let mut draft = Draft::new(match rows.delimiter {
        BLANKS => Format::EdgeList,
        b'\t' => Format::Tsv,
        _ => Format::Csv,
    });
    let kind = preamble::konect_kind(text);
    let header = header::find(text, top, rows.delimiter, options).unwrap_or_default();
    let has_header = header.line > 0;
    // Only the rest of the file tells whether the first row is an edge.
    let first =
        top.first().filter(|_| !has_header && options.header != Some(false) && kind.is_none());
    let pair = first.filter(|row| counts::pair(row).is_some());
    let mut layout = Layout::new(header, top, rows.delimiter);
    let has_choice = layout.width > 2 && kind.is_none() && options.columns.is_none();
    let large = if has_choice { rows.large_sample() } else { Vec::new() };
    let sample = if has_choice { &large[..] } else { top };
    let unfit = pair.filter(|row| row.fields.len() != layout.width || options.header == Some(true));
    layout.body =
        &sample[sample.partition_point(|row| row.line <= unfit.unwrap_or(&layout.header).line)..];
    layout.settle(kind.is_some(), &mut draft, options)?;

    let ((u, v), above) = (layout.ends, pair.unwrap_or(&layout.header).line);
    let is_numbered =
        layout.body.iter().all(|row| number(row.field(u)).and(number(row.field(v))).is_some());
    let mut ends = Ends::new(options.two_mode || kind == Some("bip"));
    let (mut row, mut width) = (Row::default(), 0);
    while rows.next_or_comment(&mut row)? {
        if row.line <= above
            || row.fields == layout.header.fields
            || row.is_comment && (is_numbered || !layout.is_edge_after_all(&row, &mut draft)?)
        {
            continue;
        }
        layout.check(&row)?;
        width = width.max(row.fields.len());
        draft.weighted |= row.attributes.len() > "{}".len();
        ends.add(row.field(u), row.field(v), row.line)?;
    }
    draft.notes.extend(columns::dropped(&layout.header, width, layout.ends));
    draft.directed = kind == Some("asym");

    let mut stated = None;
    if let Some(pair) = pair {
        stated = counts::in_first_row(pair, unfit.is_none(), &ends, &mut draft, options)?;
        if stated.is_none() && unfit.is_none() {
            ends.add(pair.field(u), pair.field(v), pair.line)?;
            ends.edges.rotate_right(1);
        }
    }
    if stated.is_none() && !has_header {
        first
            .filter(|_| !is_numbered)
            .map_or(Ok(()), |first| layout.refuse_unlinked(first, &ends))?;
        stated = counts::in_titles(titles, &ends, options)?;
    }
    if let Some(stated) = stated.as_ref().filter(|_| options.header.is_none()) {
        let remedy = if pair.is_some() { "if it is an edge, give --header no" } else { "" };
        draft.assume(format!("line {} was read as the size of the graph", stated.line), remedy);
    }
    let is_bare = rows.delimiter == BLANKS
        && titles.is_empty()
        && width <= 2
        && top.iter().all(|row| counts::pair(row).is_some());
    let stated =
        stated.or_else(|| preamble::counts(text, ends.edges.len() as u64)).unwrap_or_default();
    ends.finish(&mut draft, &stated, is_bare, options)?;
    Ok(draft)
}

struct Layout<'a> {
    /// A table without one has an empty one, on line 0.
    header: Row<'a>,
    /// A sample of the rows below the header.
    body: &'a [Row<'a>],
    ends: Pair,
    width: usize,
    delimiter: u8,
    /// Which columns may hold words; `None` if `--columns` accounts for all.
    has_words: Option<Vec<bool>>,
}

impl<'a> Layout<'a> {
    fn new(header: Row<'a>, top: &'a [Row<'a>], delimiter: u8) -> Self {
        let body = &top[top.partition_point(|row| row.line <= header.line)..];
        // The very first row may be counts.
        let width = body.get(1).or(body.first()).map_or(0, |row| row.fields.len());
        let width = width.max(header.fields.len());
        Self { header, body, ends: (0, 1), width, delimiter, has_words: None }
    }

    /// Finds the ends, and says what was made of the columns and the first row.
    fn settle(
        &mut self,
        is_declared: bool,
        draft: &mut Draft,
        options: &ReadOptions,
    ) -> Result<()> {
        if let Some(given) = &options.columns {
            self.ends = columns::given(&self.header, given, "--columns")?;
            return Ok(());
        }
        self.has_words = Some(Vec::new());
        let Some(first) = self.body.first().filter(|_| !is_declared) else { return Ok(()) };
        let (header, has_blanks) = (&self.header, self.delimiter == BLANKS);
        let table = Table::new(header, self.body, self.width, has_blanks);
        let reading = table.choose().map_err(|doubt| self.refusal(first, &doubt))?;
        let ((u, v), is_guess) = (reading.ends, options.header.is_none());
        let is_unlike = table.has_words(u) != table.has_words(v);
        if self.width > 2 || is_unlike && !reading.is_named {
            let (u, v) = (title(header, u), title(header, v));
            let row = if header.line > 0 { ", below a header" } else { ", with no header" };
            draft.assume(
                format!("the ends were read from the columns {u} and {v}{row}"),
                "if not, give --columns",
            );
        } else if is_guess
            && header.line > 0
            && (!reading.is_named || header::recurs(header, self.body))
        {
            let remedy = match reading.pool.shared > 0 && !table.has_words(u) {
                true => "if its two columns number different kinds of vertex, give --two-mode",
                false => "if not, give --header no",
            };
            draft.assume(format!("line {} was read as a header", header.line), remedy);
        }
        if is_guess && self.delimiter == b',' && first.line == 1 && first.counts_columns() {
            let guess = format!("`{}` was read as an edge", first.fields.join(","));
            draft.assume(guess, "if it is pandas' header, give --header yes");
        }
        let has_words = (0..self.width).map(|at| !has_blanks || table.has_words(at)).collect();
        (self.ends, self.has_words) = (reading.ends, Some(has_words));
        Ok(())
    }

    /// An option is spelt out only if the table, read with it, is borne out.
    fn refusal(&self, first: &Row<'_>, doubt: &str) -> ReadError {
        if let Some(error) = self.body.iter().find_map(|row| self.check_width(row).err()) {
            return error;
        }
        let (below, has_blanks) = (&self.body[1..], self.delimiter == BLANKS);
        let may_be_header =
            self.header.line == 0 && header::is_wordy(first, below) && !below.is_empty();
        let advice = match may_be_header
            && Table::new(first, below, self.width, has_blanks).choose().is_ok()
        {
            true => "give --header yes if this row names the columns",
            false
                if has_blanks
                    && self.header.line == 0
                    && !first.fields.iter().all(|it| is_value(it)) =>
            {
                IF_SPLIT
            }
            false => "give --columns if two of them are the ends",
        };
        let listed = columns::listed(&self.header, self.body, self.width);
        ReadError::at(first.line, format!("{doubt}: {listed}; {advice}"))
    }

    #[inline]
    fn check_width(&self, row: &Row<'_>) -> Result<()> {
        let (found, named, (u, v)) = (row.fields.len(), self.header.fields.len(), self.ends);
        // Between blanks, an empty cell shifts those after it.
        let may_end_early = || self.delimiter != BLANKS && (named > 0 || !is_value(row.field(u)));
        if found > self.width
            || (2..self.width).contains(&found)
                && !may_end_early()
                && (named, u, v) != (self.width, 0, 1)
        {
            let cause =
                format!("this row has {found} fields, and others have {}; {IF_SPLIT}", self.width);
            return Err(ReadError::at(row.line, cause));
        }
        Ok(())
    }

    /// Refuses a row that is unlike the sample.
    #[inline]
    fn check(&self, row: &Row<'_>) -> Result<()> {
        let (Some(has_words), (u, v)) = (&self.has_words, self.ends) else { return Ok(()) };
        self.check_width(row)?;
        // Before NetworkX's attributes stand two names, so `Room 1` is one of them.
        let fits = |at| match row.attributes.is_empty() {
            true => has_words.get(at) == Some(&true) || is_value(row.field(at)),
            false => is_value(row.field(at)) && is_value(row.field(v)),
        };
        let mut unnamed = self.header.fields.len()..row.fields.len();
        let Some(at) = unnamed.find(|&at| at != u && at != v && !fits(at)) else { return Ok(()) };
        let cause = "is neither an end nor a weight, and no header names it";
        Err(ReadError::at(row.line, format!("{} {cause}; {IF_SPLIT}", quote(row.field(at)))))
    }

    /// Among named vertices, a `comment` that fits the table may be an edge from `#rust` or `%fat`.
    fn is_edge_after_all(&self, comment: &Row<'_>, draft: &mut Draft) -> Result<bool> {
        let fits = comment.fields.len() == self.width && self.check(comment).is_ok();
        if !fits || named_ends(comment).is_some() {
            return Ok(false);
        }
        let (mark, name) = comment.field(0).split_at(1);
        let is_tight = name.starts_with(char::is_alphanumeric);
        let has_such_names =
            |at| filled(self.body, at).take(200).any(|name| name.starts_with(mark));
        // RFC 4180 has no comments, and people who add some do not use `%`.
        let is_cell = mark == "%" && self.delimiter != BLANKS && self.header.line > 0;
        let is_edge = is_cell || is_tight && has_such_names(self.ends.1);
        if is_tight && !is_edge {
            return Err(comment_or_edge(comment.line));
        }
        let role = if is_edge { "were read as edges" } else { "were read as comments" };
        if !draft.notes.iter().any(|note| note.ends_with(role)) {
            let line = comment.line;
            draft.notes.push(format!("line {line} begins with `{mark}`; it and its like {role}"));
        }
        Ok(is_edge)
    }

    /// Two names that never come again are a header as often as not, unless a number is by them.
    fn refuse_unlinked(&self, first: &Row<'_>, ends: &Ends) -> Result<()> {
        let [u, v] = [self.ends.0, self.ends.1].map(|at| first.field(at));
        let has_weight = !first.attributes.is_empty()
            || is_value(u) != is_value(v)
            || !is_value(u)
                && first.fields.iter().any(|field| !field.is_empty() && is_value(field));
        if has_weight || ends.edges.len() < 2 || ends.degree(u).max(ends.degree(v)) > 1 {
            return Ok(());
        }
        let cause = "may be column names or vertices; give --header yes or --header no";
        Err(ReadError::at(first.line, format!("{} and {} {cause}", quote(u), quote(v))))
    }
}
