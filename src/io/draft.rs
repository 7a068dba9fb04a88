//! What a reader has gathered, and the checks that all formats share.

use std::fmt::Display;

use super::attributes::Attributes;
use super::coordinates::Coordinates;
use super::error::{ReadError, Result, plural, quote, refuse};
use super::lengths::{EdgeAttributes, WEIGHT};
use super::limits::within_limits;
use super::names::{Names, Texts};
use super::text::whole_number;
use super::{Format, Naming, ReadOptions};
use crate::graph::{Graph, MAX_EDGES, Vertex};

pub(super) const LONE_END: &str = "an edge needs two vertices; is the file cut short?";

/// A network in the making. Its reader sees to it that every edge's ends have names.
pub(super) struct Draft {
    pub(super) format: Format,
    pub(super) names: Names,
    pub(super) edges: Vec<(Vertex, Vertex)>,
    pub(super) attributes: Attributes,
    pub(super) edge_attributes: EdgeAttributes,
    /// The edges with the lengths of their geometry.
    pub(super) measured_lengths: Option<Vec<(Vertex, Vertex, f64)>>,
    /// Those of a format that has them other than as attributes.
    pub(super) coordinates: Option<Coordinates>,
    pub(super) is_points: bool,
    pub(super) title: Option<String>,
    pub(super) notes: Vec<String>,
    /// Each guess, and what to do if it is wrong.
    guesses: Vec<(String, &'static str)>,
    pub(super) directed: bool,
    pub(super) weighted: bool,
    two_mode: bool,
}

impl Default for Draft {
    fn default() -> Self {
        Self::new(Format::EdgeList)
    }
}

impl Draft {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            names: Names::Range { first: 1, count: 0 },
            edges: Vec::new(),
            attributes: Attributes::default(),
            edge_attributes: EdgeAttributes::default(),
            measured_lengths: None,
            coordinates: None,
            is_points: false,
            title: None,
            notes: Vec::new(),
            guesses: Vec::new(),
            directed: false,
            weighted: false,
            two_mode: false,
        }
    }

    /// The draft of a format that has attributes, among which the costs and lengths may be.
    pub(super) fn with_attributes(mut self, options: &ReadOptions) -> Self {
        self.attributes.cost_key = options.cost_attribute.clone();
        self.edge_attributes.length_key = options.length.clone();
        self
    }

    /// A draft on the vertices named 1 to `count`, declared on `line` with so many `edges`.
    pub(super) fn numbered(format: Format, count: u64, edges: u64, line: u64) -> Result<Self> {
        within_limits(count, edges, line)?;
        Ok(Self { names: Names::Range { first: 1, count: count as usize }, ..Self::new(format) })
    }

    /// The vertex that `word` stands for, where vertices are numbered from 1.
    #[inline]
    pub(super) fn vertex(&self, word: Option<&str>, line: u64) -> Result<Vertex> {
        let count = self.names.len() as u64;
        let Some(word) = word else { refuse!(line, "{LONE_END}") };
        match whole_number(word) {
            Some(n @ 1..) if n <= count => Ok(n as Vertex - 1),
            Some(n) => {
                let range = format!("the header declares {count}, numbered from 1");
                refuse!(line, "there is no vertex {n}: {range}")
            }
            None => refuse!(line, "{} is not a vertex number", quote(word)),
        }
    }

    #[inline]
    pub(super) fn add_edge(&mut self, u: Vertex, v: Vertex, line: u64) -> Result<()> {
        if self.edges.len() == MAX_EDGES {
            within_limits(0, MAX_EDGES as u64 + 1, line)?;
        }
        if self.edge_attributes.length_key.is_some() {
            self.edge_attributes.set_length(self.edges.len(), None, line);
        }
        self.edges.push((u, v));
        Ok(())
    }

    /// Gives the last edge an attribute.
    pub(super) fn describe_edge(&mut self, key: &str, value: &str, line: u64) {
        self.edge_attributes.set(self.edges.len().saturating_sub(1), key, value, line);
    }

    /// Gives the last edge the value that its format does not name.
    #[inline]
    pub(super) fn weigh_edge(&mut self, value: impl Display, line: u64) {
        if self.edge_attributes.length_key.is_some() {
            self.describe_edge(WEIGHT, &value.to_string(), line);
        }
    }

    /// Each edge with its lower end first, in order.
    pub(super) fn sorted_edges(&self) -> Vec<(Vertex, Vertex)> {
        let mut edges: Vec<_> = self.edges.iter().map(|&(u, v)| (u.min(v), u.max(v))).collect();
        edges.sort_unstable();
        edges
    }

    /// Compares the header's count on `line` with what followed. Too few is a file cut short.
    pub(super) fn check_count(
        &mut self,
        (declared, found): (u64, u64),
        noun: &str,
        line: u64,
        options: &ReadOptions,
    ) -> Result<()> {
        let mismatch =
            format!("the header declares {}, and the file has {found}", plural(declared, noun));
        if found < declared && !options.ignore_counts {
            let advice = "it looks cut short; if the header is wrong, give --ignore-counts";
            refuse!(line, "{mismatch}: {advice}");
        }
        if found != declared {
            self.note(mismatch);
        }
        Ok(())
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Records a guess. Its note shows the first edge, by which a reader can judge it.
    pub(super) fn assume(&mut self, guess: impl Into<String>, remedy: &'static str) {
        self.guesses.push((guess.into(), remedy));
    }

    /// Names the vertices by their labels, if `naming` asks for it and each has one of its own.
    pub(super) fn name_by(&mut self, naming: Naming) {
        match (naming == Naming::Label).then(|| self.attributes.labels(self.names.len())) {
            Some(Ok(Some(labels))) => self.names = Names::Texts(labels),
            Some(Err(why)) => self.note(format!("vertices are named by their ids, because {why}")),
            _ => {}
        }
    }

    /// Keeps the vertices in `order`, among which all edges end, and names them by their `ids`.
    pub(super) fn arrange(&mut self, ids: &Texts, order: &[Vertex]) -> Result<()> {
        let mut places = vec![0; ids.len()];
        (0..).zip(order).for_each(|(place, &vertex)| places[vertex as usize] = place);
        renumber_ends(&mut self.edges, |vertex| places[vertex as usize]);
        self.names = Names::Texts(Texts::of(order.iter().map(|&vertex| ids.get(vertex)), 0)?);
        Ok(())
    }

    /// Makes one list of two kinds of vertex, where each edge runs from a place among the first
    /// to a place among the second. If the kinds share a name, all names get their side's word.
    pub(super) fn join_sides(&mut self, sides: [(&str, Texts); 2], line: u64) -> Result<()> {
        let [(first_word, first), (second_word, second)] = &sides;
        let is_shared = first.iter().any(|name| second.find(name).is_some());
        let marked =
            |word, name: &str| if is_shared { format!("{word}-{name}") } else { name.into() };
        let names =
            sides.iter().flat_map(|(word, side)| side.iter().map(move |name| marked(word, name)));
        self.names = Names::Texts(Texts::of(names, line)?);
        self.edges.iter_mut().for_each(|(_, v)| *v += first.len() as Vertex);
        self.two_mode = true;
        let sizes = format!("{} {first_word} and {} {second_word}", first.len(), second.len());
        self.assume(format!("read as a two-mode network of {sizes} vertices"), "");
        Ok(())
    }

    /// The graph, and the notes with all that was guessed and ignored.
    pub(super) fn finish(&mut self, options: &ReadOptions) -> Result<(Graph, Vec<String>)> {
        let count = self.names.len();
        if let Some(given) = options.vertices.filter(|&given| given != count) {
            refuse!("--vertices says {given}, but the file declares {count}");
        }
        let graph = Graph::from_valid_edges(count, &self.edges);
        if options.two_mode && !self.two_mode {
            self.note("--two-mode changed nothing: the file declares its vertices");
        }
        let guesses = std::mem::take(&mut self.guesses).into_iter();
        let mut notes: Vec<_> = guesses.map(|guess| self.with_first_edge(guess)).collect();
        notes.append(&mut self.notes);
        notes.extend(self.ignored(&graph).into_iter().chain(self.attributes.note()));
        Ok((graph, notes))
    }

    fn with_first_edge(&self, (guess, remedy): (String, &str)) -> String {
        let name = |vertex| quote(&self.names.name(vertex).to_string());
        let first = self.edges.first();
        let edge = first.map(|&(u, v)| format!("the first edge joins {} and {}", name(u), name(v)));
        let parts = [Some(guess), edge, (!remedy.is_empty()).then(|| remedy.into())];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    fn ignored(&self, graph: &Graph) -> Option<String> {
        let loops = self.edges.iter().filter(|(u, v)| u == v).count();
        let repeats = self.edges.len() - loops - graph.edge_count();
        let has_lengths =
            self.edge_attributes.length_key.is_some() || self.measured_lengths.is_some();
        let shortest =
            if has_lengths { " (an edge runs both ways, at its least length)" } else { "" };
        let ignored = [
            (loops > 0).then(|| plural(loops as u64, "loop")),
            (repeats > 0).then(|| plural(repeats as u64, "repeated or reversed edge") + shortest),
            self.directed.then(|| "edge directions".into()),
            (self.weighted && !has_lengths).then(|| "edge weights".into()),
            self.edge_attributes.ignored.listed("edge attribute"),
        ];
        let ignored: Vec<_> = ignored.into_iter().flatten().collect();
        (!ignored.is_empty()).then(|| format!("ignored {}", ignored.join(", ")))
    }
}

pub(super) fn renumber_ends(edges: &mut [(u32, u32)], vertex: impl Fn(u32) -> Vertex) {
    edges.iter_mut().for_each(|edge| *edge = (vertex(edge.0), vertex(edge.1)));
}

/// A count in a header; `what` is what it counts.
pub(super) fn declared_count(word: Option<&str>, what: &str, line: u64) -> Result<u64> {
    let Some(word) = word else { refuse!(line, "the number of {what} is missing") };
    let is_digits = word.bytes().all(|b| b.is_ascii_digit());
    let fault = if is_digits { "far past the limit on" } else { "not a number of" };
    whole_number(word)
        .ok_or_else(|| ReadError::at(line, format!("{} is {fault} {what}", quote(word))))
}
