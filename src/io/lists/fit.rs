//! Whether lists of neighbours fit together as a graph's do.
//!
//! Many tables look like such lists. What tells them apart is that every neighbour heads a list of
//! its own, and that the edges are listed either all from both ends or all from one.

use fixedbitset::FixedBitSet;

use crate::graph::Vertex;
use crate::io::draft::Draft;
use crate::io::error::{ReadError, Result, plural, quote, refuse};
use crate::io::names::Texts;
use crate::io::text::whole_number;
use crate::io::{Format, ReadOptions};

/// Why the lines are taken for lists.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::io) enum Evidence {
    /// A colon follows each vertex.
    Colons,
    /// Brackets close each list and the whole, so nothing was cut off.
    Brackets,
    /// The file's extension.
    Extension,
    /// NetworkX wrote the file, and gave each vertex a line.
    Stamp,
    /// Nothing but how the rows fit together.
    Shape { is_ragged: bool },
    /// They were refused as a table, and are tried so that the option can be advised.
    Trial,
}

#[derive(Default)]
pub(in crate::io) struct Lists {
    /// The format was given, so there are no doubts.
    is_told: bool,
    pub(in crate::io) draft: Draft,
    names: Texts,
    /// The neighbours, if they are vertices of another kind.
    second_mode: Option<Texts>,
    pub(super) heads: Vec<Vertex>,
    /// Each line is one edge, so a vertex may begin several.
    pub(super) may_repeat: bool,
    is_head: FixedBitSet,
    /// The line on which each vertex is first named.
    lines: Vec<u32>,
}

impl Lists {
    pub(in crate::io) fn new(options: &ReadOptions) -> Self {
        let is_told = options.format == Some(Format::AdjacencyList);
        let second_mode = options.two_mode.then(Texts::default);
        Self {
            is_told,
            second_mode,
            draft: Draft::new(Format::AdjacencyList).with_attributes(options),
            ..Self::default()
        }
    }

    pub(in crate::io) fn add(
        &mut self,
        head: &str,
        neighbours: impl Iterator<Item = impl AsRef<str>>,
        line: u64,
    ) -> Result<()> {
        let u = self.names.add(head, line)?;
        self.is_head.grow(self.names.len().next_power_of_two());
        if !self.is_head.put(u as usize) {
            self.heads.push(u);
        } else if !self.may_repeat {
            let advice = "split a file of several graphs, and quote names with blanks";
            refuse!(line, "{} begins a second list: {advice}", quote(head));
        }
        let side = self.second_mode.as_mut().unwrap_or(&mut self.names);
        for neighbour in neighbours {
            self.draft.add_edge(u, side.add(neighbour.as_ref(), line)?, line)?;
        }
        self.lines.resize(self.names.len(), line as u32);
        Ok(())
    }

    pub(in crate::io) fn finish(mut self, evidence: Evidence) -> Result<Draft> {
        if self.heads.is_empty() {
            refuse!("there are no vertices");
        }
        if let Some(second) = self.second_mode {
            self.draft.join_sides([("left", self.names), ("right", second)], 0)?;
            return Ok(self.draft);
        }
        let is_listless = |&vertex: &Vertex| !self.is_head.contains(vertex as usize);
        let listless: Vec<_> = (0..self.names.len() as Vertex).filter(is_listless).collect();
        let mut arcs = self.draft.edges.clone();
        arcs.sort_unstable();
        let is_mirrored = |&(u, v): &(_, _)| u != v && arcs.binary_search(&(v, u)).is_ok();
        let mirrored = arcs.iter().filter(|arc| is_mirrored(arc)).count();
        let one_sided = arcs.iter().find(|arc| mirrored > 0 && arc.0 != arc.1 && !is_mirrored(arc));
        let is_simple = arcs.is_sorted_by(|a, b| a < b) && arcs.iter().all(|(u, v)| u != v);
        let name = |vertex| quote(self.names.get(vertex));
        if let Evidence::Shape { is_ragged } = evidence {
            let is_even = mirrored == arcs.len() || mirrored == 0 && is_ragged;
            if !(listless.is_empty() && is_simple && is_even) {
                refuse!("the rows are no lists of neighbours");
            }
            let guess = "each row was read as a vertex and its neighbours";
            self.draft.assume(guess, "if not, give --columns");
        } else if evidence == Evidence::Trial {
            let is_linked = arcs.iter().any(|(_, v)| !is_listless(v));
            if !(is_simple && is_linked && one_sided.is_none()) {
                refuse!("the rows are no lists of neighbours");
            }
        } else if !self.is_told {
            // If all the rest is listed from both ends, the lists that are missing were cut off.
            let is_cut = arcs.iter().all(|arc| is_listless(&arc.1) || is_mirrored(arc));
            self.refuse_doubts(&listless, (mirrored > 0).then_some(is_cut), evidence)?;
            if let Some(&(u, v)) = one_sided.filter(|_| !is_simple && evidence != Evidence::Stamp) {
                let cause = "which does not list it, and some vertex lists itself or another \
                             twice: remove any degrees and weights from the lists";
                return Err(self.fault(u, &format!("lists {}, {cause}", name(v))));
            }
        }
        if let Some(&first) = listless.first() {
            let (count, name) = (plural(listless.len() as u64, "name"), name(first));
            let guess = format!("{count} with no list, such as {name}, counted as vertices too");
            self.draft.assume(guess, "");
        }
        if let Some(&(u, v)) = one_sided {
            let (u, v) = (name(u), name(v));
            let note = format!("an edge that only one end lists counts too, as from {u} to {v}");
            self.draft.note(note);
        }
        // Lengths go by the places of their edges.
        let has_lengths = self.draft.edge_attributes.length_key.is_some();
        self.draft.edges.retain(|arc| has_lengths || arc.0 < arc.1 || !is_mirrored(arc));
        self.heads.extend(listless);
        self.draft.arrange(&self.names, &self.heads)?;
        Ok(self.draft)
    }

    /// A neighbour without a list is a vertex, unless it can be a weight or a part of a name.
    /// `is_cut` is `None` if no edge is listed from both ends.
    fn refuse_doubts(
        &self,
        listless: &[Vertex],
        is_cut: Option<bool>,
        evidence: Evidence,
    ) -> Result<()> {
        const IF_WHOLE: &str =
            "if the lists are whole and hold only vertices, give --input-format adjacency-list";
        let is_number = |vertex: &Vertex| whole_number(self.names.get(*vertex)).is_some();
        // House of Graphs can append invariants, such as `Girth: 3`.
        if let Some(&word) = self.heads.iter().find(|head| !is_number(head))
            && is_number(&self.heads[0])
            && evidence == Evidence::Colons
            && self.draft.edges.iter().all(|&(_, v)| v != word)
        {
            let cause = "is in no list, and is no number: delete the lines that are not a vertex's";
            return Err(self.fault(word, cause));
        }
        let Some(&first) = listless.first() else { return Ok(()) };
        let has_numbered_heads = self.heads.iter().all(is_number);
        let odd = listless.iter().find(|vertex| {
            let name = self.names.get(**vertex);
            let mut starts = name.match_indices(' ').take(8).map(|(at, _)| &name[..at]);
            has_numbered_heads != is_number(vertex)
                || name.contains(['(', '{', ':'])
                || starts.any(|start| self.names.find(start).is_some())
        });
        let is_apart = self.draft.edges.iter().all(|&(_, v)| !self.is_head.contains(v as usize));
        let may_be_cut = is_cut.is_some() && evidence != Evidence::Brackets;
        let odd = odd.filter(|_| evidence != Evidence::Stamp);
        let cause = if evidence == Evidence::Stamp {
            "is the file cut short? This form cannot hold names with blanks, and GraphML can"
        } else if odd.is_some() {
            "it may be a weight or several names; a list has vertices with commas between"
        } else if may_be_cut && is_cut == Some(true) {
            "is the file cut short?"
        } else if may_be_cut {
            &format!("is the file cut short? Or {IF_WHOLE}")
        } else if !has_numbered_heads && evidence == Evidence::Extension {
            "quote names with blanks, and give each vertex a line"
        } else if !has_numbered_heads && is_apart {
            IF_WHOLE
        } else {
            return Ok(());
        };
        Err(self.fault(*odd.unwrap_or(&first), &format!("begins no list: {cause}")))
    }

    /// An error that begins with the vertex's name, on the line that first has it.
    fn fault(&self, vertex: Vertex, cause: &str) -> ReadError {
        let cause = format!("{} {cause}", quote(self.names.get(vertex)));
        ReadError { line: Some(self.lines[vertex as usize].into()).filter(|&line| line > 0), cause }
    }
}
