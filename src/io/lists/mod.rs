//! Adjacency lists: a vertex and its neighbours on each line, with or without a colon between.

pub(super) mod fit;

use super::ReadOptions;
use super::brackets::{self, OPENERS};
use super::draft::Draft;
use super::error::{ReadError, Result, refuse};
use super::rows::{BLANKS, Row, Rows, are_lists, are_ragged};
use super::table::delimiter;
use super::text::{COMMENT, Line, content_lines, lines, real_number, whole_number};
use fit::{Evidence, Lists};

/// Whether the top has the comment `# GMT ...`, which NetworkX writes above adjacency lists alone.
pub(super) fn has_stamp(text: &str) -> bool {
    let mut comments = lines(text).take_while(|(_, line)| line.starts_with('#'));
    comments.any(|(_, line)| line.starts_with("# GMT "))
}

/// The lists, if the text says that it has some, or its rows can hardly be edges.
pub(super) fn detect(text: &str, top: &[Row<'_>], options: &ReadOptions) -> Option<Result<Draft>> {
    if has_stamp(text) || is_multiline(text, top) {
        return Some(read(text, options));
    } else if let Some(draft) = read_gal(text, options) {
        return Some(Ok(draft));
    } else if has_colons(text) {
        let lists = read_colons(text, options);
        return (lists.is_ok() || !has_colons_in_names(top)).then_some(lists);
    }
    let is_ragged = are_ragged(top);
    let is_weight = |field: &str| field.contains('.') && real_number(field).is_some();
    let has_weights =
        |row: &Row<'_>| row.fields.iter().skip(2).any(|it| it == row.field(0) || is_weight(it));
    let is_wide = top.iter().any(|row| row.fields.len() > 2);
    let may_be_lists = is_wide && !top.iter().any(has_weights) && !options.two_mode;
    may_be_lists.then(|| read_rows(text, Evidence::Shape { is_ragged }, options).ok().map(Ok))?
}

/// Whether rows that are no table are borne out as lists: they differ in length, no field counts the
/// others, no name may have blanks, and the lists fit together.
pub(super) fn may_be(text: &str, top: &[Row<'_>], delimiter: u8, options: &ReadOptions) -> bool {
    let full = || top.iter().filter(|row| row.fields.len() > 1);
    let has_degrees = |at| {
        full().all(|row| whole_number(row.field(at)) == Some((row.fields.len() - at - 1) as u64))
    };
    let is_numeric = top.iter().flat_map(|row| &row.fields).all(|f| whole_number(f).is_some());
    are_ragged(top)
        && top.iter().any(|row| row.fields.len() == 1 || row.fields.len() > 3)
        && (is_numeric || delimiter != BLANKS)
        && !(has_degrees(0) || has_degrees(1) || are_lists(top))
        && read_rows(text, Evidence::Trial, options).is_ok()
}

/// A name in a table may hold a colon, as `Star Trek: Nemesis` does. A vertex heads one list only.
fn has_colons_in_names(top: &[Row<'_>]) -> bool {
    let heads = top.iter().filter_map(|row| row.field(0).split_once(": "));
    let heads: Vec<_> = heads.filter(|(head, _)| whole_number(head).is_none()).collect();
    let is_name = |(at, (head, _)): (usize, &(&str, &str))| {
        head.contains(' ') || heads[..at].iter().any(|(earlier, _)| earlier == head)
    };
    top.iter().all(|row| row.fields.len() > 1) && heads.iter().enumerate().any(is_name)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    if is_multiline(text, &delimiter::rows(text, options)?.sample()) {
        read_multiline(text, options)
    } else if has_stamp(text) {
        read_rows(text, Evidence::Stamp, options)
    } else if let Some(draft) = read_gal(text, options) {
        Ok(draft)
    } else if has_colons(text) {
        read_colons(text, options)
    } else {
        read_rows(text, Evidence::Extension, options)
    }
}

fn read_rows(text: &str, evidence: Evidence, options: &ReadOptions) -> Result<Draft> {
    let (mut rows, mut row) = (delimiter::rows(text, options)?, Row::default());
    let mut lists = Lists::new(options);
    let count = count_above(rows.clone()).filter(|_| evidence != Evidence::Stamp);
    if let Some(line) = count {
        rows.next_into(&mut row)?;
        lists.draft.assume(format!("line {line} was read as the number of vertices"), "");
    }
    while rows.next_into(&mut row)? {
        if row.field(0).is_empty() || !row.attributes.is_empty() {
            refuse!(row.line, "this is not a vertex and its neighbours");
        }
        let neighbours = row.fields[1..].iter().filter(|field| !field.is_empty());
        lists.add(row.field(0), neighbours, row.line)?;
    }
    lists.finish(evidence)
}

/// The line of a lone number that counts the rows below it.
fn count_above(mut rows: Rows<'_>) -> Option<u64> {
    let mut row = Row::default();
    rows.next_into(&mut row).ok().filter(|_| row.fields.len() == 1)?;
    let (line, count, mut found) = (row.line, whole_number(row.field(0))?, 0);
    let (mut is_head, mut is_listed) = (false, false);
    while rows.next_into(&mut row).ok()? {
        let mut places = row.fields.iter().map(|field| whole_number(field) == Some(count));
        is_head |= places.next() == Some(true);
        is_listed |= places.any(|is_count| is_count);
        found += 1;
    }
    (found == count && (is_head || !is_listed)).then_some(line)
}

/// GeoDa's GAL has the number of vertices, then for each a line `VERTEX DEGREE` and a line of
/// neighbours. A few edges may have that form by chance, but not with a list for each vertex.
fn read_gal(text: &str, options: &ReadOptions) -> Option<Draft> {
    let (mut lines, mut lists) = (content_lines(text, &[]), Lists::new(options));
    let count = match lines.next()?.1.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        [count] | ["0", count, _, _] => whole_number(count).filter(|&count| count > 2)?,
        _ => return None,
    };
    while let Some((line, content)) = lines.next() {
        let (head, degree) = degree(content).filter(|(head, _)| !head.contains(' '))?;
        let list = if degree == 0 { "" } else { lines.next()?.1 }.split_whitespace();
        let fits = list.clone().count() as u64 == degree;
        lists.add(head, list, line).ok().filter(|()| fits)?;
    }
    lists.draft.assume("read as GAL, with two lines for each vertex", "");
    (lists.heads.len() as u64 == count).then(|| lists.finish(Evidence::Stamp).ok())?
}

/// The vertex before a colon and the list after it. `GO:001` is a name, and `1:2 3` a list.
fn split_colon(line: &str) -> Option<(&str, &str)> {
    let colons = brackets::outside(line).filter(|&(_, c)| c == ':');
    let mut splits = colons.map(|(at, _)| (line[..at].trim_end(), &line[at + 1..]));
    let is_apart =
        |list: &str| list.is_empty() || list.starts_with([' ', '\t']) || list.starts_with(OPENERS);
    let is_numeric = || line.bytes().all(|b| b"0123456789:,; \t".contains(&b));
    let apart = splits.clone().find(|(_, list)| is_apart(list));
    let (head, list) =
        apart.or_else(|| splits.next().filter(|_| is_numeric() && splits.next().is_none()))?;
    let is_name = !head.is_empty() && !brackets::outside(head).any(|(_, c)| ",;\t".contains(c));
    is_name.then(|| (head, list.trim().trim_end_matches([';', ','])))
}

/// Whether most lines at the top have a colon after a vertex.
fn has_colons(text: &str) -> bool {
    const SAMPLE_LINES: usize = 20;
    let lines = content_lines(text, COMMENT).take(SAMPLE_LINES);
    let top: Vec<_> = lines.map(|(_, line)| split_colon(line).is_some()).collect();
    3 * top.iter().filter(|&&has_colon| has_colon).count() >= 2 * top.len().max(1)
        && top.get(1) != Some(&false)
}

fn read_colons(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut lines = content_lines(text, COMMENT).peekable();
    let is_spaced = |head: &str| head.contains(' ') && !head.starts_with(['(', '"']);
    let parts = |line: (u64, _)| split_colon(line.1);
    let has_spaced_names = lines.clone().skip(1).filter_map(parts).any(|(head, _)| is_spaced(head));
    let is_title =
        |(head, list): (_, &str)| list.is_empty() && is_spaced(head) && !has_spaced_names;
    let title = lines.next_if(|&line| parts(line).is_none_or(is_title));
    let is_pair = |(_, list): (_, &str)| !list.is_empty() && !list.contains([' ', ',']);
    let mut lists = Lists::new(options);
    lists.may_repeat = lines.clone().all(|line| parts(line).is_some_and(is_pair));
    for (line, content) in lines {
        let cause = "expected a vertex, a colon and its neighbours; a file holds one graph";
        let (head, list) = split_colon(content).ok_or_else(|| ReadError::at(line, cause))?;
        let are_tuples = head.starts_with('(') && list.starts_with('(');
        let bracketed = brackets::group(list).filter(|(word, _)| word.is_empty() && !are_tuples);
        let list = bracketed.map_or(list, |(_, within)| within);
        let has_commas =
            has_spaced_names || is_spaced(head) || brackets::split_at(list, ',').is_some();
        let neighbours =
            brackets::pieces(list, if has_commas { &[',', ';', '\t'] } else { &[' ', ';', '\t'] });
        lists.add(brackets::name(head).as_ref(), neighbours.map(brackets::name), line)?;
    }
    let count = lists.heads.len() as u64;
    let mut draft = lists.finish(Evidence::Colons)?;
    if let Some((line, title)) = title {
        // nauty's `showg` writes `Graph 1, order 8.`
        let order =
            title.split_once(", order ").map_or(title, |(_, order)| order.trim_end_matches('.'));
        match whole_number(order) {
            Some(declared) => draft.check_count((declared, count), "list", line, options)?,
            None => draft.note(format!("skipped the title on line {line}")),
        }
    }
    Ok(draft)
}

/// NetworkX's other form has `VERTEX DEGREE`, then a line `NEIGHBOUR {...}` for each.
fn is_multiline(text: &str, top: &[Row<'_>]) -> bool {
    let mut lines = content_lines(text, &['#']).map(|(_, line)| line);
    let is_neighbour = |row: &Row<'_>| {
        row.field(1).starts_with('{') || has_stamp(text) && !row.attributes.is_empty()
    };
    let has_degree = !top.is_empty() && lines.clone().next().and_then(degree).is_some();
    let has_no_edges = has_degree && has_stamp(text) && lines.all(|line| line.ends_with(" 0"));
    has_no_edges || has_degree && top.iter().any(is_neighbour)
}

fn degree(line: &str) -> Option<(&str, u64)> {
    line.rsplit_once(' ').and_then(|(vertex, degree)| Some((vertex, whole_number(degree)?)))
}

fn read_multiline<'a>(text: &'a str, options: &ReadOptions) -> Result<Draft> {
    let (mut lines, mut lists) = (content_lines(text, &['#']), Lists::new(options));
    while let Some((line, content)) = lines.next() {
        let Some((head, degree)) = degree(content) else {
            refuse!(line, "expected a vertex and its degree")
        };
        let below = lines.by_ref().take(degree as usize);
        let split = |(line, content): Line<'a>| Some((line, content.split_at(content.find(" {")?)));
        let (found, first): (Vec<_>, _) =
            (below.map_while(split).collect(), lists.draft.edges.len());
        lists.add(head, found.iter().map(|(_, (neighbour, _))| neighbour), line)?;
        for ((line, (_, attributes)), edge) in found.iter().zip(first..) {
            lists.draft.weighted |= *attributes != " {}";
            lists.draft.edge_attributes.set_written(edge, attributes.trim(), *line);
        }
        if found.len() as u64 != degree {
            refuse!(line, "fewer neighbours follow than the degree says; is the file cut short?");
        }
    }
    lists.finish(Evidence::Stamp)
}
