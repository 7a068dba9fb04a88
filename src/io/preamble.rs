//! What SNAP, KONECT and the Network Repository state in the comments above an edge list.

use super::ends::Counts;
use super::text::{COMMENT, first_word, lines, whole_number};

fn comments(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let top = lines(text).take_while(|(_, line)| line.is_empty() || line.starts_with(COMMENT));
    top.map(|(line, comment)| (line, comment.trim_start_matches(COMMENT).trim_start()))
}

/// KONECT's kind of network, as in `% bip unweighted`: `sym`, `asym` or `bip`.
pub(super) fn konect_kind(text: &str) -> Option<&str> {
    let is_kind = |(kind, weights): &(&str, &str)| {
        ["sym", "asym", "bip"].contains(kind) && !weights.contains(' ')
    };
    comments(text).map(|(_, comment)| first_word(comment)).find(is_kind).map(|(kind, _)| kind)
}

/// SNAP's `# Nodes: N Edges: M`, KONECT's `% M N1 N2`, or Matrix Market's size as `% N N M`.
/// Bare numbers count only under KONECT's kind, or if they state the edges that were `found`.
pub(super) fn counts(text: &str, found: u64) -> Option<Counts> {
    let kind = konect_kind(text);
    comments(text).find_map(|(line, comment)| {
        let words: Vec<_> = comment.split_whitespace().take(4).collect();
        let after = |at: usize, label: &str| {
            words.get(at).filter(|word| word.eq_ignore_ascii_case(label))?;
            whole_number(words.get(at + 1)?)
        };
        let numbers: Option<Vec<_>> = words.iter().copied().map(whole_number).collect();
        Some(match numbers.unwrap_or_default()[..] {
            [edges, left, right] if kind == Some("bip") => Counts {
                sides: [left, right],
                ..Counts::new(line, left.saturating_add(right), Some(edges))
            },
            [edges, vertices] if kind.is_some() => Counts::new(line, vertices, Some(edges)),
            [edges, left, right] if kind.is_some() || left == right && edges == found => {
                Counts::new(line, left.max(right), Some(edges))
            }
            [rows, columns, edges] if rows == columns && edges == found => {
                Counts::new(line, rows, Some(edges))
            }
            _ => Counts::new(line, after(0, "nodes:")?, after(2, "edges:")),
        })
    })
}
