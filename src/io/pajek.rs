//! Pajek: `*Vertices N`, then sections of edges, arcs, lists or a matrix.

use fixedbitset::FixedBitSet;

use super::draft::{Draft, declared_count};
use super::error::{ReadError, Result, plural, quote, refuse};
use super::text::{self, COMMENT, Line, first_word, real_number, unescape, whole_number};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;

/// The keyword of a line such as `*Vertices 10`, in lower case, and what follows it.
fn section(line: &str) -> Option<(String, &str)> {
    let line = line.strip_prefix('*')?.trim_start();
    let end = line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len());
    Some((line[..end].to_ascii_lowercase(), line[end..].trim()))
}

/// Whether `line` can only be the start of a network or of a project.
pub(super) fn is_mark(line: &str) -> bool {
    section(line).is_some_and(|(keyword, _)| keyword == "vertices" || keyword == "network")
}

/// A project's sections that hold no network, each under a `*Vertices` of its own.
fn is_data(keyword: &str) -> bool {
    ["partition", "vector", "permutation", "cluster", "hierarchy"].contains(&keyword)
}

fn is_body((_, content): &Line<'_>) -> bool {
    !content.starts_with('*')
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut lines = text::content_lines(text, COMMENT).peekable();
    let (draft, first_mode, header_line) = read_header(&mut lines)?;
    let mut draft = draft.with_attributes(options);
    read_vertices(std::iter::from_fn(|| lines.next_if(is_body)), &mut draft)?;
    let is_vector_wanted = is_vector_wanted(lines.clone(), &draft);
    let (mut has_edges, mut has_data) = (false, false);
    while let Some((line, content)) = lines.next() {
        let (keyword, name) = section(content).unwrap_or_default();
        if is_data(&keyword) {
            lines.next_if(|(_, next)| section(next).is_some_and(|(word, _)| word == "vertices"));
        }
        let mut body = std::iter::from_fn(|| lines.next_if(is_body));
        let before = draft.edges.len();
        match &*keyword {
            "edges" | "arcs" | "links" => body.try_for_each(|edge| read_edge(edge, &mut draft))?,
            "edgeslist" | "arcslist" => body.try_for_each(|list| read_list(list, &mut draft))?,
            "matrix" => read_matrix(body, first_mode, line, &mut draft)?,
            "description" => {
                body.for_each(drop);
                continue;
            }
            _ if is_data(&keyword) => {
                let key = if name.is_empty() { &keyword } else { name.trim_matches('"') };
                let key = if keyword == "vector" && is_vector_wanted { "weight" } else { key };
                read_data(lines.clone().take_while(is_body), key, &mut draft);
                while lines.next_if(is_body).is_some() {}
                has_data = true;
                continue;
            }
            "network" if has_data => {
                draft.note(format!("ignored the project's further networks, from line {line} on"));
                break;
            }
            "network" | "vertices" => refuse!(line, "a second network; a file holds one"),
            _ => refuse!(line, "{} is not a section", quote(content)),
        }
        has_edges = true;
        draft.directed |= keyword.starts_with("arcs") && draft.edges.len() > before;
    }
    if !has_edges && !has_data && draft.names.len() > 1 && !options.ignore_counts {
        let cause = "no `*Edges` or `*Arcs` follows: the file looks cut short; \
                     if the graph has no edges, give --ignore-counts";
        return Err(ReadError::at(header_line, cause));
    }
    draft.name_by(options.names.unwrap_or(Naming::Label));
    Ok(draft)
}

/// Whether `weight` is asked for, and can only mean the one vector among the `rest` of the lines.
fn is_vector_wanted<'a>(rest: impl Iterator<Item = Line<'a>>, draft: &Draft) -> bool {
    let sections = rest.filter_map(|(_, content)| section(content));
    draft.attributes.is_cost("weight")
        && draft.attributes.costs.is_empty()
        && sections.filter(|(keyword, _)| keyword == "vector").count() == 1
}

/// A value for each vertex. A longer list belongs to another network of the project.
fn read_data<'a>(body: impl Iterator<Item = Line<'a>> + Clone, key: &str, draft: &mut Draft) {
    if body.clone().nth(draft.names.len()).is_none() {
        (0..).zip(body).for_each(|(v, (line, value))| draft.attributes.set(v, key, value, line));
    }
}

/// Reads up to the network's `*Vertices`: a draft, the size of its first mode, and the line.
fn read_header<'a>(
    lines: &mut impl Iterator<Item = Line<'a>>,
) -> Result<(Draft, Option<u64>, u64)> {
    let (mut title, mut is_in_data) = (None, false);
    for (line, content) in lines {
        let Some((keyword, rest)) = section(content) else { continue };
        match &*keyword {
            "vertices" if is_in_data => is_in_data = false,
            "vertices" => {
                let mut counts = rest.split_whitespace();
                let count = declared_count(counts.next(), "vertices", line)?;
                let first_mode = counts.next().and_then(whole_number);
                let mut draft = Draft::numbered(Format::Pajek, count, 0, line)?;
                draft.title = title;
                return Ok((draft, first_mode.filter(|first| (1..count).contains(first)), line));
            }
            "network" => {
                title = Some(rest.trim_matches('"').to_owned()).filter(|title| !title.is_empty());
                is_in_data = false;
            }
            "edges" | "arcs" | "edgeslist" | "arcslist" | "matrix" => {
                refuse!(line, "expected `*Vertices` first");
            }
            _ => is_in_data = is_data(&keyword),
        }
    }
    refuse!("there is no `*Vertices` line")
}

/// Each line has a number, and may have a label, coordinates, a shape, and keys with values.
fn read_vertices<'a>(body: impl Iterator<Item = Line<'a>>, draft: &mut Draft) -> Result<()> {
    let mut listed = FixedBitSet::with_capacity(draft.names.len());
    for (line, content) in body {
        let (number, rest) = first_word(content);
        let vertex = draft.vertex(Some(number), line)?;
        if listed.put(vertex as usize) {
            refuse!(line, "vertex {number} is listed twice");
        }
        let Some((label, rest)) = split_label(rest) else { refuse!(line, "a quote is not closed") };
        draft.attributes.set(vertex, "label", &unescape(&label.replace("\\\"", "\"")), line);
        let words = rest.split_whitespace();
        let is_number = |word: &&str| real_number(word).is_some();
        let numbers = words.clone().take_while(is_number);
        // Infomap writes a weight where the coordinates would be.
        let keys: &[&str] = if numbers.clone().count() == 1 { &["weight"] } else { &["x", "y"] };
        let pairs = words.clone().zip(words.skip(1));
        let pairs = pairs.filter(|(key, value)| !is_number(key) && is_number(value));
        for (key, value) in keys.iter().copied().zip(numbers).chain(pairs) {
            draft.attributes.set(vertex, key, value, line);
        }
    }
    Ok(())
}

/// A label and what follows it. Not every program escapes the quotes within a quoted label.
fn split_label(text: &str) -> Option<(&str, &str)> {
    let Some(quoted) = text.strip_prefix('"') else { return Some(first_word(text)) };
    let quotes = || quoted.match_indices('"').map(|(at, _)| at);
    // Within the label and after it, quotes come in pairs, or else the last one closes it.
    let is_paired = quotes().count() % 2 == 1;
    let closes = |&at: &usize| quoted[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let end = quotes().step_by(2).find(closes).filter(|_| is_paired).or(quotes().next_back())?;
    Some((&quoted[..end], &quoted[end + 1..]))
}

fn read_edge((line, content): Line<'_>, draft: &mut Draft) -> Result<()> {
    // A relation's number, as in `2: 5 6`, may come first.
    let mut words = content.split_whitespace().skip_while(|word| word.ends_with(':'));
    let (u, v) = (draft.vertex(words.next(), line)?, draft.vertex(words.next(), line)?);
    draft.add_edge(u, v, line)?;
    if let Some(weight) = words.next() {
        draft.weighted = true;
        draft.weigh_edge(weight, line);
    }
    Ok(())
}

fn read_list((line, content): Line<'_>, draft: &mut Draft) -> Result<()> {
    // A minus sign gives the line a negative value.
    let mut words = content.split_whitespace().map(|word| word.strip_prefix('-').unwrap_or(word));
    draft.weighted |= content.contains('-');
    let u = draft.vertex(words.next(), line)?;
    words.try_for_each(|word| draft.add_edge(u, draft.vertex(Some(word), line)?, line))
}

/// In a two-mode network, rows are the first `first_mode` vertices and columns are the rest.
fn read_matrix<'a>(
    body: impl Iterator<Item = Line<'a>>,
    first_mode: Option<u64>,
    header_line: u64,
    draft: &mut Draft,
) -> Result<()> {
    let count = draft.names.len() as u64;
    let (rows, first_column) = (first_mode.unwrap_or(count), first_mode.unwrap_or(0));
    let columns = count - first_column;
    let shape = format!("the matrix must have {} of {columns} numbers", plural(rows, "row"));
    let mut words = text::words(body);
    for at in 0..rows * columns {
        let Some((line, word)) = words.next() else { refuse!(header_line, "{shape}") };
        let Some(value) = real_number(word) else { refuse!(line, "{shape}") };
        if value != 0.0 {
            let (u, v) = (at / columns, first_column + at % columns);
            draft.add_edge(u as Vertex, v as Vertex, line)?;
            draft.weighted |= value != 1.0;
            draft.weigh_edge(value, line);
        }
    }
    words.next().map_or(Ok(()), |(line, _)| refuse!(line, "{shape}"))
}
