//! The vertices of an edge list, which only its edges name. They stay plain numbers, which need no
//! look-up, until one is not.

mod numbering;
mod slips;

use super::ReadOptions;
use super::draft::Draft;
use super::error::{ReadError, Result, quote, refuse};
use super::limits::within_limits;
use super::names::{Names, Texts};
use super::text::{is_failed_formula, number, plain_name};

/// What the file states on `line` about its size.
#[derive(Default)]
pub(super) struct Counts {
    pub(super) line: u64,
    pub(super) vertices: Option<u64>,
    pub(super) edges: Option<u64>,
    /// The vertices on each side of a two-mode network.
    pub(super) sides: [u64; 2],
}

impl Counts {
    pub(super) fn new(line: u64, vertices: u64, edges: Option<u64>) -> Self {
        Self { line, vertices: Some(vertices), edges, sides: [0; 2] }
    }
}

#[derive(Default)]
pub(super) struct Ends {
    /// The file's own numbers while `names` is empty, and vertices from then on.
    pub(super) edges: Vec<(u32, u32)>,
    names: Texts,
    /// The second ends, if they are vertices of another kind.
    second_mode: Option<Texts>,
}

impl Ends {
    pub(super) fn new(is_two_mode: bool) -> Self {
        Self { second_mode: is_two_mode.then(Texts::default), ..Self::default() }
    }

    pub(super) fn is_numbered(&self) -> bool {
        self.names.len() == 0 && self.second_mode.is_none()
    }

    /// The largest number among numbered vertices, and how many there are among named ones.
    pub(super) fn extent(&self) -> u64 {
        if self.is_numbered() {
            return self.edges.iter().map(|&(u, v)| u.max(v)).max().unwrap_or(0).into();
        }
        (self.names.len() + self.second_mode.as_ref().map_or(0, Texts::len)) as u64
    }

    /// How many vertices there are.
    pub(super) fn count(&self) -> u64 {
        let numbers = || numbering::distinct_numbers(&self.edges, self.extent() as usize).len();
        if self.is_numbered() { numbers() as u64 } else { self.extent() }
    }

    /// How many edges end at `name`.
    pub(super) fn degree(&self, name: &str) -> usize {
        let u = if self.is_numbered() { number(name) } else { self.names.find(&plain_name(name)) };
        let v = self.second_mode.as_ref().map_or(u, |names| names.find(&plain_name(name)));
        self.edges.iter().filter(|edge| Some(edge.0) == u || Some(edge.1) == v).count()
    }

    /// Adds a vertex, before any edge.
    pub(super) fn declare(&mut self, name: &str) -> Result<()> {
        self.names.add(&plain_name(name), 1).map(drop)
    }

    #[inline]
    pub(super) fn add(&mut self, u: &str, v: &str, line: u64) -> Result<()> {
        within_limits(0, self.edges.len() as u64 + 1, line)?;
        if self.is_numbered() {
            if let (Some(u), Some(v)) = (number(u), number(v)) {
                self.edges.push((u, v));
                return Ok(());
            }
            for end in self.edges.iter_mut().flat_map(|(u, v)| [u, v]) {
                *end = self.names.add(&end.to_string(), line)?;
            }
        }
        if u.is_empty() || v.is_empty() {
            let cause = "an edge needs two vertices; is the file cut short? \
                         For isolated vertices, delete their rows and give --vertices";
            return Err(ReadError::at(line, cause));
        }
        if let Some(name) = [u, v].into_iter().find(|name| is_failed_formula(name)) {
            refuse!(line, "{} is a spreadsheet's error, not a vertex", quote(name));
        }
        let u = self.names.add(&plain_name(u), line)?;
        let v = self.second_mode.as_mut().unwrap_or(&mut self.names).add(&plain_name(v), line)?;
        self.edges.push((u, v));
        Ok(())
    }

    /// Moves the edges to `draft`. A file `is_bare` if it has pairs and nothing else.
    pub(super) fn finish(
        mut self,
        draft: &mut Draft,
        stated: &Counts,
        is_bare: bool,
        options: &ReadOptions,
    ) -> Result<()> {
        if let Some(edges) = stated.edges {
            draft.check_count((edges, self.edges.len() as u64), "edge", stated.line, options)?;
        }
        let count = options.vertices.map(|count| count as u64).or(stated.vertices);
        let line = stated.vertices.filter(|_| options.vertices.is_none()).map(|_| stated.line);
        let placed = |error: ReadError| ReadError { line, ..error };
        within_limits(count.unwrap_or(0), 0, 0).map_err(placed)?;
        if self.edges.is_empty() && count.is_none() {
            refuse!("there are no edges; for a graph without any, give --vertices");
        }
        let (count, noted) = (count.map(|count| count as usize), draft.notes.len());
        draft.edges = std::mem::take(&mut self.edges);
        if self.is_numbered() {
            draft.names = numbering::renumber(&mut draft.edges, count, &mut draft.notes);
        } else {
            self.name(draft, stated.sides, count.unwrap_or(0)).map_err(placed)?;
        }
        let found = draft.names.len();
        within_limits(found as u64, 0, 0).map_err(placed)?;
        // Bare pairs from 1 to N are what `write` sends down a pipe when no vertex is isolated.
        let is_from_one = matches!(draft.names, Names::Range { first: 1, .. });
        let is_own = is_bare && options.file_name.is_none() && is_from_one;
        let has_gaps = draft.notes[noted..].iter().any(|note| note.contains("--vertices"));
        if count.is_none() && !is_own && !has_gaps {
            draft.note(format!(
                "an edge list cannot show isolated vertices: if there are more vertices than \
                 these {found}, give --vertices"
            ));
        }
        if let Some(count) = count.filter(|&count| count < found) {
            let source = if line.is_some() { "the header declares" } else { "--vertices says" };
            let cause = format!("{source} {count} vertices, but the edges have {found}");
            if line.is_none() || !options.ignore_counts {
                return Err(ReadError { line, cause });
            }
            draft.note(cause);
        }
        Ok(())
    }

    /// Vertices in the order of their first edges, then made-up ones up to the stated numbers.
    fn name(mut self, draft: &mut Draft, sides: [u64; 2], count: usize) -> Result<()> {
        draft.notes.extend(slips::about_names(&self.names));
        let Some(mut second) = self.second_mode else {
            fill(&mut self.names, count, "isolated-")?;
            draft.names = Names::Texts(self.names);
            return Ok(());
        };
        fill(&mut second, sides[1] as usize, "")?;
        fill(&mut self.names, sides[0] as usize, "")?;
        fill(&mut self.names, count.saturating_sub(second.len()), "isolated-")?;
        draft.join_sides([("left", self.names), ("right", second)], 0)
    }
}

/// Adds unused names, `prefix` and a number, until there are `count`.
fn fill(names: &mut Texts, count: usize, prefix: &str) -> Result<()> {
    within_limits(count as u64, 0, 0)?;
    let mut number = 0;
    while names.len() < count {
        number += 1;
        names.add(&format!("{prefix}{number}"), 0)?;
    }
    Ok(())
}
