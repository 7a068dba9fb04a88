//! A graph with what its file says about it.

use std::io::Read;

use super::names::{Name, Names, Texts};
use super::source::Source;
use super::{Format, ReadError, ReadOptions, costs, text};
use crate::graph::{Family, Graph, Vertex};
use crate::problem::Costs;

/// A graph, the names of its vertices, and what else the input told.
#[derive(Clone, Debug)]
pub struct Network {
    pub(super) graph: Graph,
    pub(super) names: Names,
    pub(super) positions: Option<Vec<(f64, f64)>>,
    pub(super) costs: Option<Costs>,
    pub(super) title: Option<String>,
    pub(super) format: Option<Format>,
    pub(super) line: Option<u64>,
    pub(super) notes: Vec<String>,
}

impl Network {
    /// A graph with the caller's own names, one for each vertex in turn.
    ///
    /// # Errors
    ///
    /// Unless there are as many different names as vertices.
    pub fn new(graph: Graph, names: &[impl AsRef<str>]) -> Result<Self, ReadError> {
        let (texts, vertices) = (Texts::of(names, 1)?, graph.vertex_count());
        if [texts.len(), names.len()] != [vertices; 2] {
            return Err(ReadError::new(format!(
                "{vertices} vertices need as many names, all different"
            )));
        }
        Ok(Self::plain(graph, Names::Texts(texts)))
    }

    fn plain(graph: Graph, names: Names) -> Self {
        let (positions, costs, title, format, line, notes) = Default::default();
        Self { graph, names, positions, costs, title, format, line, notes }
    }

    /// Sets its [`positions`](Self::positions), if these are finite and one for each vertex.
    #[must_use]
    pub fn with_positions(self, points: Vec<(f64, f64)>) -> Self {
        let fits = points.len() == self.graph.vertex_count()
            && points.iter().all(|(x, y)| x.is_finite() && y.is_finite());
        Self { positions: fits.then_some(points).or(self.positions), ..self }
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The input's name for `vertex`; empty if there is no such vertex. No two names are alike.
    pub fn name(&self, vertex: Vertex) -> Name<'_> {
        self.names.name(vertex)
    }

    /// The vertex that has this name.
    pub fn vertex(&self, name: &str) -> Option<Vertex> {
        self.names.vertex(name)
    }

    /// Where each vertex lies, as finite `(x, y)` with `y` growing downwards, if the input says.
    pub fn positions(&self) -> Option<&[(f64, f64)]> {
        self.positions.as_deref()
    }

    /// The costs in the attribute that [`ReadOptions::cost_attribute`] names, if it names one.
    pub fn costs(&self) -> Option<&Costs> {
        self.costs.as_ref()
    }

    /// Reads a table with a row for each vertex: its name and its cost. The result has notes like
    /// those of [`notes`](Self::notes). The `options` describe the table: `delimiter`, `header`,
    /// `skip_lines`, `encoding`, and `columns` for those of the name and the cost.
    ///
    /// ```
    /// use secdom::io::{Network, ReadOptions};
    ///
    /// let path = Network::from(&"path:2".parse::<secdom::Family>()?);
    /// let table = "vertex;cost\n2;0,25\n1;3\n";
    /// let (costs, _notes) = path.read_costs(table.as_bytes(), &ReadOptions::default())?;
    /// assert_eq!((costs.units(), costs.decimals()), (&[300, 25][..], 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When a name is no vertex's; when a cost is negative, missing, repeated or no number; and
    /// past the limits of [`Costs`].
    pub fn read_costs(
        &self,
        source: impl Read + Send,
        options: &ReadOptions,
    ) -> Result<(Costs, Vec<String>), ReadError> {
        let (text, note) = text::decode(Source::past_titles(source, options)?.into_rest()?)?;
        let mut notes = Vec::from_iter(note);
        Ok((costs::table::read(&text, &self.names, options, &mut notes)?, notes))
    }

    /// Reads a decimal number for each vertex in turn, as [`read_costs`](Self::read_costs) does.
    ///
    /// # Errors
    ///
    /// When a cost is negative, missing or no number, and past the limits of [`Costs`].
    pub fn parse_costs(
        &self,
        texts: &[impl AsRef<str>],
    ) -> Result<(Costs, Vec<String>), ReadError> {
        if texts.len() > self.names.len() {
            return Err(ReadError::new("there are more costs than vertices"));
        }
        let (mut stated, mut notes) = (costs::StatedCosts::default(), Vec::new());
        (0..).zip(texts).for_each(|(vertex, text)| stated.set(vertex, text.as_ref(), 0));
        Ok((stated.finish(&self.names, &mut notes)?, notes))
    }

    /// The name that the input gives the graph, its graph6 or sparse6 string, or its family.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The format that was read; `None` for a network that is not from a file.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The graph's line, from 1, in a format that has a graph a line.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What was ignored or assumed while reading, a sentence each. Show them to the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// The family's graph, in its usual picture, with vertices named from 1.
impl From<&Family> for Network {
    fn from(family: &Family) -> Self {
        let (positions, title) = (family.positions(), Some(family.to_string()));
        Self { positions, title, ..family.graph().into() }
    }
}

/// The graph, with vertices named from 1.
impl From<Graph> for Network {
    fn from(graph: Graph) -> Self {
        let names = Names::Range { first: 1, count: graph.vertex_count() };
        Self::plain(graph, names)
    }
}
