//! The vertices of formats that declare each by an id.

use super::draft::Draft;
use super::error::{ReadError, Result, plural, quote, refuse};
use super::names::{Names, Texts};
use super::{Format, Naming, ReadOptions};
use crate::graph::Vertex;

/// Vertices in the order of their first mention. An edge may come before its ends are declared.
pub(super) struct Roster {
    pub(super) draft: Draft,
    pub(super) ids: Texts,
    /// The line of each vertex's first mention, or `DECLARED`.
    mentions: Vec<u32>,
    /// Nodes that are boxes drawn round other nodes.
    pub(super) groups: Vec<Vertex>,
}

const DECLARED: u32 = u32::MAX;

impl Roster {
    pub(super) fn new(format: Format, options: &ReadOptions) -> Self {
        let draft = Draft::new(format).with_attributes(options);
        Self { draft, ids: Texts::default(), mentions: Vec::new(), groups: Vec::new() }
    }

    fn mention(&mut self, id: &str, line: u64) -> Result<Vertex> {
        let vertex = self.ids.add(id, line)?;
        self.mentions.resize(self.ids.len(), line as u32);
        Ok(vertex)
    }

    pub(super) fn declare(&mut self, id: &str, line: u64) -> Result<Vertex> {
        let vertex = self.mention(id, line)?;
        if std::mem::replace(&mut self.mentions[vertex as usize], DECLARED) == DECLARED {
            refuse!(line, "two nodes have the id {}", quote(id));
        }
        self.draft.attributes.place(vertex, line);
        Ok(vertex)
    }

    pub(super) fn link(&mut self, source: &str, target: &str, line: u64) -> Result<()> {
        let (u, v) = (self.mention(source, line)?, self.mention(target, line)?);
        self.draft.add_edge(u, v, line)
    }

    pub(super) fn finish(mut self, naming: Naming) -> Result<Draft> {
        if let Some(at) = self.mentions.iter().position(|&line| line != DECLARED) {
            return Err(no_node(self.ids.get(at as Vertex), self.mentions[at].into()));
        }
        name_without_groups(self.ids, &self.groups, &mut self.draft)?;
        self.draft.name_by(naming);
        Ok(self.draft)
    }
}

pub(super) fn no_node(id: &str, line: u64) -> ReadError {
    ReadError::at(line, format!("an edge ends at {}, and no node has that id", quote(id)))
}

/// A box is no vertex, unless an edge ends at it.
pub(super) fn name_without_groups(ids: Texts, groups: &[Vertex], draft: &mut Draft) -> Result<()> {
    if groups.is_empty() {
        draft.names = Names::Texts(ids);
        return Ok(());
    }
    let mut is_kept = vec![true; ids.len()];
    groups.iter().for_each(|&group| is_kept[group as usize] = false);
    draft.edges.iter().flat_map(|&(u, v)| [u, v]).for_each(|end| is_kept[end as usize] = true);
    let kept: Vec<_> = (0..ids.len() as Vertex).filter(|&v| is_kept[v as usize]).collect();
    draft.attributes.retain(&is_kept);
    let dropped = ids.len() - kept.len();
    if dropped > 0 {
        let count = plural(dropped as u64, "group");
        draft.note(format!("ignored {count}: a box round other nodes is no vertex"));
    }
    if dropped < groups.len() {
        draft.note("a group at which an edge ends was read as a vertex");
    }
    draft.arrange(&ids, &kept)
}
