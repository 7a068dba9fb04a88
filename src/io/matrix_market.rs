//! Matrix Market: a banner, the matrix's size, then its entries by coordinates or as an array.

use super::draft::{Draft, declared_count};
use super::error::{ReadError, Result, quote, refuse};
use super::limits::within_limits;
use super::names::Texts;
use super::text::{COMMENT, Line, content_lines, lines, real_number, whole_number, words};
use super::{Format, ReadOptions};
use crate::graph::Vertex;

/// Takes a banner with one percent sign too, as the Network Repository writes it.
pub(super) fn is_banner(line: &str) -> bool {
    const MARK: &str = "MatrixMarket";
    let start = line.trim_start_matches(['%', ' ']).get(..MARK.len());
    line.starts_with('%') && start.is_some_and(|start| start.eq_ignore_ascii_case(MARK))
}

/// Whether the first line is `N N ENTRIES`, and not a weighted loop or a row of a matrix.
pub(super) fn lacks_only_banner(text: &str, options: &ReadOptions) -> bool {
    let mut lines = content_lines(text, COMMENT).map(|(_, line)| line);
    let Some([rows, columns, entries]) = lines.next().and_then(three_numbers) else { return false };
    let lines = lines.map(str::split_whitespace);
    let is_index = |word| whole_number(word).is_some_and(|index| (1..=rows).contains(&index));
    let has_pairs = lines.clone().next().is_some_and(|words| words.count() == 2);
    let is_hinted = options.hint() == Some(Format::MatrixMarket);
    let fits = || lines.clone().all(|words| words.take(2).all(is_index));
    let is_counted = || entries >= lines.clone().count() as u64 && rows > 1;
    rows == columns && (has_pairs || (is_hinted || is_counted()) && fits())
        || is_hinted && has_pairs
}

fn three_numbers(line: &str) -> Option<[u64; 3]> {
    let numbers: Option<Vec<_>> = line.split_whitespace().take(4).map(whole_number).collect();
    numbers?.try_into().ok()
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let top = lines(text).take_while(|(_, line)| !line.starts_with(|c: char| c.is_ascii_digit()));
    let (banner_line, banner) = top.clone().find(|(_, line)| is_banner(line)).unwrap_or_default();
    let banner = banner.to_ascii_lowercase();
    let is_array = banner.contains("array");
    let mut lines = content_lines(text, COMMENT).skip_while(|&(line, _)| line < banner_line);
    let commented = commented_size(top, lines.clone()).filter(|_| !is_array);
    let missing = || ReadError::new("the matrix's size is missing");
    let (line, size) = commented.or_else(|| lines.next()).ok_or_else(missing)?;
    let mut size = size.split_whitespace();
    let rows = declared_count(size.next(), "rows", line)?;
    let columns = declared_count(size.next(), "columns", line)?;
    let declared = if is_array { 0 } else { declared_count(size.next(), "entries", line)? };
    let mut draft = Draft::numbered(Format::MatrixMarket, rows.max(columns), declared, line)?
        .with_attributes(options);
    let is_triangle = banner.contains("symmetric") || banner.contains("hermitian");
    if rows != columns && (is_triangle || !options.two_mode) {
        let advice = "; if rows and columns are different kinds of vertex, give --two-mode";
        let advice = if is_triangle { "" } else { advice };
        refuse!(line, "the matrix is {rows} by {columns}, and a graph's must be square{advice}");
    }
    if is_array {
        let skips_diagonal = Vertex::from(banner.contains("skew"));
        let first_row = |column| if is_triangle { column + skips_diagonal } else { 0 };
        let places = (0..columns as Vertex)
            .flat_map(|column| (first_row(column)..rows as Vertex).map(move |row| (row, column)));
        read_array(lines, places, banner.contains("complex"), line, &mut draft)?;
    } else {
        read_coordinates(lines, (rows, columns), &mut draft)?;
        draft.check_count((declared, draft.edges.len() as u64), "edge", line, options)?;
    }
    if options.two_mode {
        for at in 0..if is_triangle { draft.edges.len() } else { 0 } {
            let (u, v) = draft.edges[at];
            if u != v {
                draft.add_edge(v, u, line)?;
            }
        }
        within_limits(rows + columns, 0, line)?;
        let side = |count: u64| Texts::of((1..=count).map(|number| number.to_string()), line);
        draft.join_sides([("row", side(rows)?), ("column", side(columns)?)], line)?;
    }
    Ok(draft)
}

/// The Network Repository's `.edges` files have the size in the last comment above the entries.
fn commented_size<'a>(
    top: impl Iterator<Item = Line<'a>>,
    entries: impl Iterator<Item = Line<'a>> + Clone,
) -> Option<Line<'a>> {
    let comments = top.map(|(line, comment)| (line, comment.trim_start_matches(COMMENT)));
    let (line, size) = comments.filter(|(_, comment)| three_numbers(comment).is_some()).last()?;
    let [.., declared] = three_numbers(size)?;
    let could_be_size = entries.clone().next().and_then(|(_, first)| three_numbers(first));
    let count = entries.count() as u64;
    let is_size_below = could_be_size.is_some_and(|[rows, columns, stated]| {
        let signs = [rows == columns, stated == count - 1, declared != count];
        signs.into_iter().filter(|&sign| sign).count() > 1
    });
    (!is_size_below).then_some((line, size))
}

fn read_coordinates<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    (rows, columns): (u64, u64),
    draft: &mut Draft,
) -> Result<()> {
    let mut zeros = 0;
    for (line, content) in lines {
        let mut words = content.split_ascii_whitespace();
        let (u, v) = (draft.vertex(words.next(), line)?, draft.vertex(words.next(), line)?);
        if u64::from(u) >= rows || u64::from(v) >= columns {
            refuse!(line, "this lies outside the {rows} by {columns} matrix");
        }
        // A complex value has two numbers.
        let first = words.clone().next().map(|word| value(word, line)).transpose()?;
        let size = words.try_fold(None, |size: Option<f64>, word| {
            value(word, line).map(|value| Some(size.unwrap_or(0.0) + value.abs()))
        })?;
        draft.weighted |= size.is_some();
        zeros += u64::from(size == Some(0.0) && u != v);
        draft.add_edge(u, v, line)?;
        first.iter().for_each(|weight| draft.weigh_edge(weight, line));
    }
    if zeros > 0 {
        draft.note(format!("every stored entry is an edge, the {zeros} of value 0 too"));
    }
    Ok(())
}

/// Any number that C, Fortran or R writes: `inf`, `nan`, `NA`, `1.5D+03` and `1.5+103` too.
fn value(word: &str, line: u64) -> Result<f64> {
    let respelt = || {
        let signed = word.replace('+', "e+").replace('-', "e-");
        let spellings = [word.replace(['D', 'd'], "e"), signed, word.replace("NA", "nan")];
        spellings.iter().find_map(|spelling| spelling.trim_start_matches('e').parse().ok())
    };
    let value = word.parse().ok().or_else(|| real_number(word)).or_else(respelt);
    value.ok_or_else(|| ReadError::at(line, format!("{} is not a number", quote(word))))
}

/// A value for each of the `places`, which run column by column.
fn read_array<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    places: impl Iterator<Item = (Vertex, Vertex)>,
    is_complex: bool,
    size_line: u64,
    draft: &mut Draft,
) -> Result<()> {
    let mut words = words(lines);
    let too_few = || ReadError::at(size_line, "the array has too few entries; is it cut short?");
    let mut next = || words.next().ok_or_else(too_few).and_then(|(line, word)| value(word, line));
    let mut has_infinite = false;
    for (u, v) in places {
        let entry = (next()?, if is_complex { next()? } else { 0.0 });
        if entry != (0.0, 0.0) {
            draft.weighted |= entry != (1.0, 0.0);
            has_infinite |= !entry.0.is_finite();
            draft.add_edge(u, v, size_line)?;
            draft.weigh_edge(entry.0, 0);
        }
    }
    if has_infinite {
        draft.note("every entry but 0 is an edge, `inf` and `nan` too");
    }
    words.next().map_or(Ok(()), |(line, _)| refuse!(line, "the array has too many entries"))
}
