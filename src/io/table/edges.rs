//! Edge lists. A sample of rows decides the layout. Then every row must fit that, or the file is
//! refused.

use super::headings::Pair;
use super::layout::Layout;
use super::sample::Sample;
use super::{counts, delimiter, header, matrix};
use crate::io::draft::Draft;
use crate::io::ends::Ends;
use crate::io::error::{ReadError, Result, plural, quote, refuse};
use crate::io::rows::{BLANKS, Row, Rows};
use crate::io::text::{is_value, number};
use crate::io::{Format, ReadOptions, preamble};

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
        let (rows, title) =
            (plural(titles.len() as u64, "row"), quote(last.fields.join(" ").trim()));
        let note = format!("{rows} above the table gave no edge, down to line {}", last.line);
        draft.notes.push(format!("{note}: {title}"));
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
        refuse!(
            first.line,
            "an edge needs two vertices, and nothing here separates two fields: \
                     put blanks between them, or give --delimiter"
        );
    }
    let mut draft = Draft::new(match rows.delimiter {
        BLANKS => Format::EdgeList,
        b'\t' => Format::Tsv,
        _ => Format::Csv,
    })
    .with_attributes(options);
    draft.edge_attributes.doubts_points = rows.delimiter == b';';
    let kind = preamble::konect_kind(text);
    let header = header::find(text, top, rows.delimiter, options).unwrap_or_default();
    let has_header = header.line > 0;
    // Only the rest of the file tells whether the first row is an edge.
    let first =
        top.first().filter(|_| !has_header && options.header != Some(false) && kind.is_none());
    let pair = first.filter(|row| counts::pair(row).is_some());
    let below = &top[top.partition_point(|row| row.line <= header.line)..];
    // The very first row may be counts.
    let width = below.get(1).or(below.first()).map_or(0, |row| row.fields.len());
    let width = width.max(header.fields.len());
    let unfit = pair.filter(|row| row.fields.len() != width || options.header == Some(true));
    let (above, is_declared) = (pair.unwrap_or(&header).line, kind.is_some());
    let mut body =
        if width > 2 && options.columns.is_none() { rows.large_sample() } else { top.into() };
    body.retain(|row| row.line > unfit.unwrap_or(&header).line);
    let mut layout = Layout::new(Sample::new(header, body, width, rows.delimiter), options)?;
    if !is_declared {
        layout.settle(rows.delimiter, &mut draft, options)?;
    }
    if !layout.table.rows.is_empty() {
        layout.find_length(options)?;
    }

    let ((u, v), table) = (layout.ends, &layout.table);
    let is_numbered = table.cells(u).chain(table.cells(v)).all(|name| number(name).is_some());
    let mut ends = Ends::new(options.two_mode || kind == Some("bip"));
    let (mut row, mut width) = (Row::default(), 0);
    while rows.next_or_comment(&mut row)? {
        if row.line <= above
            || row.fields == table.header.fields
            || row.is_comment && (is_numbered || !layout.is_edge_after_all(&row, &mut draft)?)
        {
            continue;
        }
        if row.field(u) == "-1"
            && row.field(v) == "-1"
            && rows.clone().next_into(&mut Row::default()) == Ok(false)
        {
            draft.notes.push(format!("line {} was read as the end of the list", row.line));
            break;
        }
        layout.check(&row)?;
        width = width.max(row.fields.len());
        draft.weighted |= row.attributes.len() > "{}".len();
        layout.add(&row, &mut ends, &mut draft)?;
    }
    draft.notes.extend(table.dropped(width, &[u, v, layout.length.unwrap_or(u)]));
    draft.directed = kind == Some("asym");

    let mut stated = None;
    if let Some(pair) = pair {
        stated = counts::in_first_row(pair, unfit.is_none(), &ends, &mut draft, options)?;
        if stated.is_none() && unfit.is_none() {
            layout.add(pair, &mut ends, &mut draft)?;
            ends.edges.rotate_right(1);
            draft.edge_attributes.rotate();
        }
    }
    if stated.is_none() && !has_header {
        if let Some(first) = first.filter(|_| !is_numbered) {
            refuse_unlinked(first, layout.ends, &ends)?;
        }
        stated = counts::in_titles(titles, &ends, options)?;
    }
    if let Some(stated) = stated.as_ref().filter(|_| options.header.is_none()) {
        let remedy = if pair.is_some() { "if it is an edge, give --header no" } else { "" };
        draft.assume(format!("line {} was read as the size of the graph", stated.line), remedy);
    }
    let has_pairs = width <= 2 && top.iter().all(|row| counts::pair(row).is_some());
    let is_bare = table.has_blanks && titles.is_empty() && has_pairs;
    let stated =
        stated.or_else(|| preamble::counts(text, ends.edges.len() as u64)).unwrap_or_default();
    ends.finish(&mut draft, &stated, is_bare, options)?;
    Ok(draft)
}

/// Two names that never come again are a header as often as not, unless a number is by them.
fn refuse_unlinked(first: &Row<'_>, (u, v): Pair, ends: &Ends) -> Result<()> {
    let (u, v) = (first.field(u), first.field(v));

    let has_weight =
        !first.attributes.is_empty() || first.has_value() && !(is_value(u) && is_value(v));
    if has_weight || ends.edges.len() < 2 || ends.degree(u).max(ends.degree(v)) > 1 {
        return Ok(());
    }
    let cause = "may be column names or vertices; give --header yes or --header no";
    Err(ReadError::at(first.line, format!("{} and {} {cause}", quote(u), quote(v))))
}
