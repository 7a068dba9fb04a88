//! The vertices of formats that declare each by an id.

use super::Naming;
use super::draft::Draft;
use super::error::{Result, plural, quote, refuse};
use super::names::{Names, Texts};
use crate::graph::Vertex;

/// Vertices in the order of their first mention. An edge may come before its ends are declared.
#[derive(Default)]
pub(super) struct Roster {
    pub(super) ids: Texts,
    /// The line of each vertex's first mention, or `DECLARED`.
    mentions: Vec<u32>,
    /// Nodes that are boxes drawn round other nodes.
    pub(super) groups: Vec<Vertex>,
}

const DECLARED: u32 = u32::MAX;

impl Roster {
    pub(super) fn mention(&mut self, id: &str, line: u64) -> Result<Vertex> {
        let vertex = self.ids.add(id, line)?;
        self.mentions.resize(self.ids.len(), line as u32);
        Ok(vertex)
    }

    pub(super) fn declare(&mut self, id: &str, line: u64) -> Result<Vertex> {
        let vertex = self.mention(id, line)?;
        if std::mem::replace(&mut self.mentions[vertex as usize], DECLARED) == DECLARED {
            refuse!(line, "two nodes have the id {}", quote(id));
        }
        Ok(vertex)
    }

    /// Gives `draft` its names.
    pub(super) fn finish(self, draft: &mut Draft, naming: Naming) -> Result<()> {
        if let Some((id, &line)) =
            self.ids.iter().zip(&self.mentions).find(|(_, line)| **line != DECLARED)
        {
            refuse!(line.into(), "an edge ends at {}, and no node has that id", quote(id));
        }
        draft.names = Names::Texts(without_groups(self.ids, &self.groups, draft)?);
        draft.name_by(naming);
        Ok(())
    }
}

/// A box is no vertex, unless an edge ends at it.
pub(super) fn without_groups(ids: Texts, groups: &[Vertex], draft: &mut Draft) -> Result<Texts> {
    if groups.is_empty() {
        return Ok(ids);
    }
    let mut is_kept = vec![true; ids.len()];
    groups.iter().for_each(|&group| is_kept[group as usize] = false);
    draft.edges.iter().flat_map(|&(u, v)| [u, v]).for_each(|end| is_kept[end as usize] = true);
    let kept: Vec<Vertex> =
        (0..).zip(&is_kept).filter(|(_, kept)| **kept).map(|(v, _)| v).collect();
    let place = |vertex| kept.partition_point(|&other| other < vertex) as Vertex;
    draft.edges.iter_mut().for_each(|edge| *edge = (place(edge.0), place(edge.1)));
    draft.attributes.retain(&is_kept);
    let dropped = ids.len() - kept.len();
    if dropped > 0 {
        let count = plural(dropped as u64, "group");
        draft.notes.push(format!("ignored {count}: a box round other nodes is no vertex"));
    }
    if dropped < groups.len() {
        draft.notes.push("a group at which an edge ends was read as a vertex".into());
    }
    Texts::of(kept.iter().map(|&vertex| ids.get(vertex)), 0)
}
