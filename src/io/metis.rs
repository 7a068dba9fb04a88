//! METIS: `N M [FMT [NCON]]`, then a line of neighbours for each vertex, blank if it has none.

use super::draft::{Draft, declared_count};
use super::error::{ReadError, Result, quote, refuse};
use super::limits::within_limits;
use super::text::{content_lines, lines, real_number, whole_number};
use super::{Format, ReadOptions};
use crate::graph::Vertex;

type Edge = (Vertex, Vertex);

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let lines = lines(text).filter(|(_, line)| !line.starts_with(['%', '#']));
    let mut lines = lines.skip_while(|(_, line)| line.is_empty());
    let Some((header_line, header)) = lines.next() else { refuse!("the header is missing") };
    let mut words = header.split_ascii_whitespace();
    let vertices = declared_count(words.next(), "vertices", header_line)?;
    let edges = declared_count(words.next(), "edges", header_line)?;
    let draft = Draft::numbered(Format::Metis, vertices, edges, header_line)?;
    let Some((has_size, vertex_weights, has_edge_weights)) = layout(words) else {
        refuse!(header_line, "{} is not a METIS header", quote(header))
    };
    let mut draft = draft.with_attributes(options);
    draft.weighted = has_edge_weights;
    // Each edge as its higher end lists it; `draft` has it from its lower end.
    let mut mirrored = Vec::new();
    let mut listed = 0;
    for (line, content) in lines {
        if listed == vertices && content.is_empty() {
            continue;
        } else if listed == vertices {
            refuse!(line, "more lines than the {vertices} vertices");
        }
        let u = listed as Vertex;
        listed += 1;
        let mut words = content.split_ascii_whitespace();
        if has_size {
            draft.attributes.set(u, "vsize", weight(words.next(), line)?, line);
        }
        for at in 1..=vertex_weights {
            let key = if at == 1 { "weight" } else { &format!("weight{at}") };
            draft.attributes.set(u, key, weight(words.next(), line)?, line);
        }
        while let Some(word) = words.next() {
            let v = draft.vertex(Some(word), line)?;
            let weight = has_edge_weights.then(|| weight(words.next(), line)).transpose()?;
            if v < u {
                mirrored.push((v, u));
                within_limits(0, mirrored.len() as u64, line)?;
            } else {
                draft.add_edge(u, v, line)?;
                weight.iter().for_each(|weight| draft.weigh_edge(weight, line));
            }
        }
    }
    // Editors drop the blank lines of isolated vertices at the end, so only the edges tell.
    let has_blank_lines = !has_size && vertex_weights == 0;
    if listed < vertices && (!has_blank_lines || (draft.edges.len() as u64) < edges) {
        draft.check_count((vertices, listed), "line", header_line, options)?;
    }
    check_mirrored(&draft.sorted_edges(), mirrored)?;
    draft.check_count((edges, draft.edges.len() as u64), "edge", header_line, options)?;
    Ok(draft)
}

/// Whether the header is followed by N lines that hold 2M words, whatever those are.
pub(super) fn has_shape(text: &str) -> bool {
    let mut lines = content_lines(text, &['%', '#']).map(|(_, line)| line.split_whitespace());
    let header: Vec<_> = lines.next().into_iter().flatten().take(3).map(whole_number).collect();
    let [Some(vertices), Some(edges)] = header[..] else { return false };
    let (count, words) = lines.fold((0, 0), |(count, sum), words| (count + 1, sum + words.count()));
    count == vertices && words as u64 == edges.saturating_mul(2)
}

/// From `FMT` and `NCON`: whether vertices have sizes, how many weights each has, and whether edges
/// have weights.
fn layout<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<(bool, u64, bool)> {
    let code = words.next().map_or(Some(0), whole_number)?;
    let weights = words.next().map_or(Some(1), whole_number)?.max(1);
    let (has_size, has_weights, has_edge_weights) = (code / 100, code / 10 % 10, code % 10);
    let is_valid = has_size.max(has_weights).max(has_edge_weights) <= 1 && words.next().is_none();
    is_valid.then(|| (has_size == 1, has_weights * weights, has_edge_weights == 1))
}

fn weight(word: Option<&str>, line: u64) -> Result<&str> {
    let missing = || ReadError::at(line, "a weight that the header announces is missing");
    word.filter(|word| real_number(word).is_some()).ok_or_else(missing)
}

fn check_mirrored(edges: &[Edge], mut mirrored: Vec<Edge>) -> Result<()> {
    mirrored.sort_unstable();
    if *edges == mirrored {
        return Ok(());
    }
    let lacks = |list: &[Edge], edge: &Edge| edge.0 != edge.1 && list.binary_search(edge).is_err();
    let lone = edges.iter().find(|edge| lacks(&mirrored, edge));
    let lone = lone.or_else(|| mirrored.iter().find(|edge| lacks(edges, edge)));
    let Some((u, v)) = lone.map(|(u, v)| (u + 1, v + 1)) else { return Ok(()) };
    refuse!("only one of the vertices {u} and {v} lists the other; is the file cut short?")
}
