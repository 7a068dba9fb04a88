//! DIMACS (`p edge N M`, then `e U V`) and its descendant PACE (`p ds N M`, then `U V`).

use super::draft::{Draft, declared_count};
use super::error::{ReadError, Result, quote, refuse};
use super::text::{Line, content_lines, whole_number};
use super::{Format, ReadOptions};

const COMMENT: &[char] = &['c', 'C', '#', '%'];

/// Whether `line` is `p PROBLEM N M`, or a damaged line that can only have been meant as one.
pub(super) fn is_problem_line(line: &str) -> bool {
    let mut words = line.split_ascii_whitespace();
    let (Some("p" | "P"), Some(problem)) = (words.next(), words.next()) else { return false };
    ["ds", "edge", "edges", "col", "tw"].iter().any(|known| problem.eq_ignore_ascii_case(known))
        || words.take(2).filter_map(whole_number).count() == 2
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let mut lines = content_lines(text, COMMENT);
    let (draft, declared, header_line) = read_header(&mut lines)?;
    let mut draft = draft.with_attributes(options);
    for (line, content) in lines {
        let mut words = content.split_ascii_whitespace();
        let first = match words.next() {
            Some("e" | "E") => words.next(),
            Some("a" | "A") => {
                draft.directed = true;
                words.next()
            }
            Some("n" | "N") => {
                // In a flow problem the value is a letter, which marks the source or the sink.
                match (draft.vertex(words.next(), line), words.next().unwrap_or_default()) {
                    (Ok(vertex), value) => draft.attributes.set(vertex, "weight", value, line),
                    (Err(error), _) if draft.attributes.is_cost("weight") => return Err(error),
                    _ => {}
                }
                continue;
            }
            // The generator's parameters and coordinates, and a known solution or bound.
            Some("d" | "v" | "x" | "s" | "b" | "l") => continue,
            Some("p" | "P") => refuse!(line, "a second `p` line; a file holds one graph"),
            first => first,
        };
        let (u, v) = (draft.vertex(first, line)?, draft.vertex(words.next(), line)?);
        draft.add_edge(u, v, line)?;
        if let Some(extra) = words.next().filter(|word| !word.starts_with(COMMENT)) {
            if content.starts_with(|c: char| c.is_ascii_digit()) {
                refuse!(line, "an edge has two vertices, but {} follows them", quote(extra));
            }
            draft.weighted = true;
            draft.weigh_edge(extra, line);
        }
    }
    // The format's own default, for a vertex without a line `n`.
    if !draft.attributes.costs.is_empty() && options.default_cost.is_none() {
        draft.attributes.costs.replace(None, "1", header_line);
    }
    let found = draft.edges.len() as u64;
    // A file that lists some edge from both ends does not count it twice as well.
    let has_repeats = || draft.sorted_edges().windows(2).any(|pair| pair[0] == pair[1]);
    if draft.format == Format::Dimacs && found > 0 && declared == 2 * found && !has_repeats() {
        draft.note(format!(
            "the header declares {declared} edges, and the file has {found}: \
             either it counts each from both ends, or the file is cut in half"
        ));
    } else {
        draft.check_count((declared, found), "edge", header_line, options)?;
    }
    Ok(draft)
}

/// A draft with the declared vertices, the declared number of edges, and the header's line.
fn read_header<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<(Draft, u64, u64)> {
    const MISSING: &str = "expected a header such as `p ds 10 15` or `p edge 10 15`";
    let mut title_line = None;
    for (line, content) in lines {
        let mut words = content.split_ascii_whitespace();
        match words.next() {
            Some("p" | "P") => {}
            Some(word) if word == "e" || whole_number(word).is_some() => {
                refuse!(line, "{MISSING} before the first edge");
            }
            _ => {
                title_line = Some(line);
                continue;
            }
        }
        let format = match words.next().map(str::to_ascii_lowercase).as_deref() {
            Some("ds" | "tw" | "td" | "cep") => Format::Pace,
            Some(problem @ ("hs" | "cnf" | "wcnf" | "ocr")) => {
                refuse!(line, "`p {problem}` is not a plain graph");
            }
            Some(problem) if whole_number(problem).is_none() => Format::Dimacs,
            _ => refuse!(line, "{MISSING}"),
        };
        let vertices = declared_count(words.next(), "vertices", line)?;
        let edges = declared_count(words.next(), "edges", line)?;
        let mut draft = Draft::numbered(format, vertices, edges, line)?;
        draft.notes.extend(title_line.map(|line| format!("skipped the title on line {line}")));
        return Ok((draft, edges, line));
    }
    Err(ReadError { line: title_line, cause: MISSING.into() })
}
