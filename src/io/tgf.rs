//! The Trivial Graph Format: a line for each vertex, a line `#`, then a line for each edge.

use super::draft::{Draft, LONE_END};
use super::error::{Result, refuse};
use super::names::Texts;
use super::roster::Roster;
use super::text::{content_lines, first_word};
use super::{Format, Naming, ReadOptions};

/// Whether a lone `#` stands between distinct ids and an edge that joins two of them. In an edge
/// list it would be an empty comment.
pub(super) fn is_tgf(text: &str) -> bool {
    if memchr::memchr(b'#', text.as_bytes()).is_none() {
        return false;
    }
    let (mut ids, mut lines) = (Texts::default(), content_lines(text, &[]));
    for (line, content) in lines.by_ref().take_while(|&(_, content)| content != "#") {
        let (id, count) = (first_word(content).0, ids.len());
        if id.starts_with('#') || ids.add(id, line).is_ok() && ids.len() == count {
            return false;
        }
    }
    lines.next().is_some_and(|(_, edge)| {
        let (u, rest) = first_word(edge);
        ids.find(u).and(ids.find(first_word(rest).0)).is_some()
    })
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let (mut lines, mut roster) = (content_lines(text, &[]), Roster::new(Format::Tgf, options));
    if !lines.clone().any(|(_, line)| line.starts_with('#')) {
        refuse!("TGF has a line `#` above its edges; is the file cut short?");
    }
    for (line, content) in lines.by_ref().take_while(|(_, content)| !content.starts_with('#')) {
        let (id, label) = first_word(content);
        let vertex = roster.declare(id, line)?;
        roster.draft.attributes.set(vertex, "label", label.trim_matches('"'), line);
    }
    for (line, content) in lines {
        let (u, rest) = first_word(content);
        let (v, label) = first_word(rest);
        if v.is_empty() {
            refuse!(line, "{LONE_END}");
        }
        roster.link(u, v, line)?;
        if !label.is_empty() {
            roster.draft.describe_edge("label", label, line);
        }
    }
    roster.finish(options.names.unwrap_or(Naming::Label))
}
