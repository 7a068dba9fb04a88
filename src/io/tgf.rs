//! The Trivial Graph Format: a line for each vertex, a line `#`, then a line for each edge.

use super::draft::Draft;
use super::error::{Result, refuse};
use super::names::Texts;
use super::roster::Roster;
use super::text::{first_word, lines};
use super::{Format, Naming, ReadOptions};

fn content(text: &str) -> impl Iterator<Item = (u64, &str)> + Clone {
    lines(text).filter(|(_, line)| !line.is_empty())
}

/// Whether a lone `#` stands between distinct ids and an edge that joins two of them. In an edge
/// list it would be an empty comment.
pub(super) fn is_tgf(text: &str) -> bool {
    if memchr::memchr(b'#', text.as_bytes()).is_none() {
        return false;
    }
    let (mut ids, mut lines) = (Texts::default(), content(text));
    for (line, content) in lines.by_ref().take_while(|&(_, content)| content != "#") {
        let count = ids.len();
        if content.starts_with('#')
            || ids.add(first_word(content).0, line).is_ok() && ids.len() == count
        {
            return false;
        }
    }
    lines.next().is_some_and(|(_, edge)| {
        let (u, rest) = first_word(edge);
        ids.find(u).and(ids.find(first_word(rest).0)).is_some()
    })
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Draft> {
    let (mut draft, mut roster) = (Draft::new(Format::Tgf).with_costs(options), Roster::default());
    if !content(text).any(|(_, line)| line.starts_with('#')) {
        refuse!("TGF has a line `#` above its edges; is the file cut short?");
    }
    let mut lines = content(text);
    for (line, content) in lines.by_ref().take_while(|(_, content)| !content.starts_with('#')) {
        let (id, label) = first_word(content);
        draft.attributes.set(roster.declare(id, line)?, "label", label.trim_matches('"'), line);
    }
    for (line, content) in lines {
        let (u, rest) = first_word(content);
        let (v, label) = first_word(rest);
        if v.is_empty() {
            refuse!(line, "an edge needs two vertices; is the file cut short?");
        }
        if !label.is_empty() {
            draft.edge_attributes.add("label");
        }
        draft.add_edge(roster.mention(u, line)?, roster.mention(v, line)?, line)?;
    }
    roster.finish(&mut draft, options.names.unwrap_or(Naming::Label))?;
    Ok(draft)
}
