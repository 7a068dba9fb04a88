//! What stands above the edges: titles, and a header that names the columns.

use super::columns::{Column, Kind, filled};
use super::counts;
use super::headings::{Pair, Proposal, Role, named_ends, role};
use crate::io::ReadOptions;
use crate::io::error::{ReadError, Result};
use crate::io::rows::{BLANKS, Row, Rows};
use crate::io::text::{COMMENT, is_value, lines, real_number, whole_number};

/// Whether the first of `rows` has well-known names, or one that `--columns` gives.
pub fn has_header(rows: &[Row<'_>], options: &ReadOptions) -> bool {
    let Some((row, below)) = rows.split_first().filter(|_| options.header != Some(false)) else {
        return false;
    };
    let mut given = options.columns.iter().flat_map(|(u, v)| [u, v]);
    // `node1 node2` is an edge above `node2 node3`.
    let is_series = |(u, v): Pair| {
        let stem = row
            .field(u)
            .trim_end_matches(':')
            .strip_suffix(['0', '1', 'a', 'A'])
            .filter(|stem| row.field(v).starts_with(stem));
        let others = below.iter().filter(|other| other.fields != row.fields);
        let mut names = others.flat_map(|other| other.fields.iter().take(v + 1));
        stem.is_some_and(|stem| below.is_empty() || names.any(|name| name.starts_with(stem)))
    };
    given.any(|name| whole_number(name).is_none() && row.find(name).is_some())
        || named_ends(row).is_some_and(|(ends, proposal)| {
            !is_series(ends) && (proposal == Proposal::Firm || !recurs(row, below))
        })
}

/// Whether one of the first rows has headings of coordinates.
pub fn has_axes(rows: &[Row<'_>]) -> bool {
    let mut headings = rows.iter().take(3).flat_map(|row| row.fields.iter().take(100));
    headings.any(|heading| role(heading) == Role::Coordinate)
}

/// Whether a word of `row` is in another of the `rows` too, other than in a copy of it.
pub(super) fn recurs(row: &Row<'_>, rows: &[Row<'_>]) -> bool {
    let words = || row.fields.iter().take(8).filter(|field| !is_value(field));
    let mut others = rows.iter().filter(|other| other.fields != row.fields);
    others.any(|other| words().any(|word| other.fields.contains(word)))
}

/// Whether `row` begins with words, and none of them comes again `below`.
pub(super) fn is_wordy(row: &Row<'_>, below: &[Row<'_>]) -> bool {
    !is_value(row.field(0)) && !is_value(row.field(1)) && !recurs(row, below)
}

/// How many rows at the `top` are a title: any above a well-known header, those with one field,
/// and words above numbers that are not as wide as those.
pub(super) fn count_titles(top: &[Row<'_>], delimiter: u8, options: &ReadOptions) -> Result<usize> {
    const TITLE_ROWS: usize = 20;
    let is_lone = |row: &&Row<'_>| row.fields.iter().filter(|field| !field.is_empty()).count() < 2;
    let is_number = |row: &Row<'_>, at| real_number(row.field(at)).is_some();
    let prose =
        top.iter().take(TITLE_ROWS).take_while(|row| is_lone(row) || !is_number(row, 0)).count();
    let is_header =
        |&at: &usize| has_header(&top[at..], options) && (at == 0 || !recurs(&top[at], top));
    if let Some(at) = (0..prose).find(is_header) {
        let is_edge =
            |row: &Row<'_>| row.fields.len() == top[at].fields.len() && recurs(row, &top[at..]);
        let cause =
            "column names stand below edges: move them up, or give --skip-lines for a title";
        let misplaced = ReadError::at(top[at].line, cause);
        return if top[..at].iter().any(is_edge) { Err(misplaced) } else { Ok(at) };
    }
    let (lone, body) = (top[..prose].iter().take_while(is_lone).count(), &top[prose..]);
    if prose == lone
        || body.is_empty()
        || !body.iter().all(|row| is_number(row, 0) && is_number(row, 1))
    {
        return Ok(if lone == top.len() { 0 } else { lone });
    }
    let unlike = top[lone..prose].iter().take_while(|row| row.fields.len() != body[0].fields.len());
    // Between blanks, a title's words pass for fields.
    let is_header =
        delimiter != BLANKS || options.header.is_some() || has_row_names(&top[prose - 1], body);
    Ok((lone + unlike.count()).min(prose - usize::from(is_header)))
}

/// R names the rows, and gives that column no heading.
fn has_row_names(header: &Row<'_>, body: &[Row<'_>]) -> bool {
    let is_quoted = body.iter().chain([header]).all(|row| row.begins_with_quote);
    let is_wider = body.iter().all(|row| row.fields.len() == header.fields.len() + 1);
    let [first, second, last] = [0, 1, header.fields.len()].map(|at| Column::of(body, at));
    // Along a path, the first column counts up too.
    let is_count =
        first.is_counter() && first.cells[0] < 2 && !second.cells.starts_with(&first.cells[1..]);
    !body.is_empty()
        && is_wider
        && first.is_key()
        && (is_quoted || is_count || last.kind == Kind::Words && named_ends(header).is_some())
}

/// The header of the table that begins with `top`: its first row, or the comment above that.
pub(super) fn find<'a>(
    text: &'a str,
    top: &[Row<'a>],
    delimiter: u8,
    options: &ReadOptions,
) -> Option<Row<'a>> {
    let (first, body) = top.split_first().filter(|_| options.header != Some(false))?;
    let is_wordy = is_wordy(first, body);
    let is_filled = |at| filled(body, at).next().is_some();
    let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
    let is_plain = body.len() > 7 && !first.fields.iter().any(|field| has_digit(field));
    // A heading is a word above numbers, above names such as `n7`, or above a few categories.
    let is_heading = |at| {
        let is_unlike =
            || filled(body, at).all(has_digit) || at > 1 && Column::of(body, at).is_category();
        let is_word = !is_value(first.field(at)) && is_filled(at);
        is_word && (filled(body, at).all(is_value) || is_plain && is_unlike())
    };
    // Below the `0,1,2` of pandas stand words, fractions, or numbers far from those.
    let is_far = |cell: &str| whole_number(cell).is_none_or(|number| number > 20);
    let has_no_whole =
        |at| is_filled(at) && filled(body, at).all(|cell| whole_number(cell).is_none());
    let is_unlike = || {
        (0..first.fields.len()).any(has_no_whole)
            || (0..2).all(|at| is_filled(at) && filled(body, at).all(is_far))
    };
    let is_unnamed = delimiter != BLANKS
        && first.counts_columns()
        && (first.fields.len() > 3 || body.len() > 1 && is_unlike());
    // `New York Boston 9` has a word above the weight of `Salem Lynn 5`.
    let last = first.fields.len() - 1;
    let is_spaced_edge = is_value(first.field(last)) && !is_filled(last);
    if is_wordy && has_row_names(first, body) {
        return Some(Row { fields: [&["".into()], &first.fields[..]].concat(), ..first.clone() });
    } else if has_header(top, options)
        || options.header == Some(true) && counts::pair(first).is_none_or(|[count, _]| count == 0)
        || first.field(0).is_empty() && is_filled(0)
        || is_wordy && !is_spaced_edge && (0..first.fields.len().min(100)).any(is_heading)
        || is_unnamed
    {
        return Some(first.clone());
    }
    let above = lines(text).take(first.line as usize - 1).filter(|(_, line)| !line.is_empty());
    let (line, comment) = above.last()?;
    let header =
        Row { line, ..Rows::new(comment.strip_prefix(COMMENT)?, delimiter).sample().pop()? };
    let rows = [header.clone(), first.clone()];
    (header.fields.len() == first.fields.len() && has_header(&rows, options)).then_some(header)
}
