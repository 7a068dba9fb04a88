//! A graph with what its file says about it.

use std::io::Read;
use std::sync::Arc;

use super::coordinates::{Coordinates, is_coordinate};
use super::draft::Draft;
use super::error::{quote, refuse};
use super::names::{Name, Names, Texts};
use super::source::Source;
use super::{Format, ReadError, ReadOptions, costs, decode, table};
use crate::graph::{Family, Graph, Vertex};
use crate::problem::Costs;

/// A graph, the names of its vertices, and what else the input told.
#[derive(Clone, Debug)]
pub struct Network {
    graph: Graph,
    names: Names,
    positions: Option<Vec<(f64, f64)>>,
    coordinates: Option<Coordinates>,
    pub(crate) measure: Measure,
    /// The radius that made the graph, and the input's own edges.
    pub(crate) reach: Option<(f64, Arc<Graph>)>,
    costs: Option<Costs>,
    sites: Option<Vec<Vertex>>,
    title: Option<String>,
    format: Option<Format>,
    pub(super) line: Option<u64>,
    notes: Vec<String>,
}

/// How far apart two vertices are.
#[derive(Clone, Debug, Default)]
pub(crate) enum Measure {
    #[default]
    Steps,
    /// Along edges with these lengths, which an option asked for or the geometry gave.
    Lengths { edges: Arc<[(Vertex, Vertex, f64)]>, is_asked: bool },
    /// In a straight line between the coordinates.
    Straight,
}

fn are_coordinates(points: &[(f64, f64)]) -> bool {
    points.iter().all(|&(x, y)| is_coordinate(x) && is_coordinate(y))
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

    /// Empties the `draft`, but for its edges.
    pub(super) fn finish(draft: &mut Draft, options: &ReadOptions) -> Result<Self, ReadError> {
        let (graph, notes) = draft.finish(options)?;
        let names = std::mem::replace(&mut draft.names, Names::Range { first: 1, count: 0 });
        let has_geometry = draft.coordinates.is_some();
        let coordinates =
            draft.coordinates.take().or_else(|| draft.attributes.take_coordinates(names.len()));
        // A drawing's y grows downwards, and a map's northwards.
        let is_map = has_geometry || draft.attributes.is_y_up || options.length.is_some();
        let positions = coordinates.as_ref().map(|all| all.positions(is_map));
        let measure = match draft.measured_lengths.take() {
            _ if draft.is_points && options.length.is_some() => {
                refuse!("points have no edges for --length")
            }
            _ if draft.is_points => Measure::Straight,
            _ if options.points => refuse!("--points takes a table or GeoJSON of points"),
            Some(edges) => Measure::Lengths { edges: edges.into(), is_asked: false },
            None if options.length.is_none() => Measure::Steps,
            None => {
                draft.edge_attributes.length_key.clone_from(&options.length);
                let edges = draft.edge_attributes.lengths(&draft.edges, &names)?.into();
                Measure::Lengths { edges, is_asked: true }
            }
        };
        let (title, format) = (draft.title.take(), Some(draft.format));
        let mut network = Self {
            positions,
            coordinates,
            measure,
            title,
            format,
            notes,
            ..Self::plain(graph, names)
        };
        if let Some(text) = &options.sites {
            network =
                network.with_sites(text).map_err(|e| ReadError::new(format!("--sites: {e}")))?;
        }
        if let Some(key) = &options.cost_attribute {
            let Self { names, sites, notes, .. } = &mut network;
            let (stated, default) = (draft.attributes.costs(key)?, options.default_cost.as_deref());
            network.costs = Some(stated.finish(names, sites.as_deref(), default, notes)?);
        }
        Ok(network)
    }

    fn plain(graph: Graph, names: Names) -> Self {
        let (positions, coordinates, measure, reach) = Default::default();
        let (costs, sites, title, format, line, notes) = Default::default();
        Self {
            graph,
            names,
            positions,
            coordinates,
            measure,
            reach,
            costs,
            sites,
            title,
            format,
            line,
            notes,
        }
    }

    pub(crate) fn with_reach(&self, graph: Graph, reach: (f64, Arc<Graph>)) -> Self {
        Self { graph, reach: Some(reach), ..self.clone() }
    }

    /// Sets its [`coordinates`](Self::coordinates), with `y` growing northwards, and its positions.
    /// They are degrees if the `crs` is `EPSG:4326` or the like or, without one, if they look so.
    ///
    /// # Errors
    ///
    /// Unless there is one for each vertex, and all are finite and within 10⁹ of 0.
    pub fn with_coordinates(
        mut self,
        points: Vec<(f64, f64)>,
        crs: Option<&str>,
    ) -> Result<Self, ReadError> {
        if points.len() != self.names.len() || !are_coordinates(&points) {
            return Err(ReadError::new("each vertex needs two coordinates, within 1e9 of 0"));
        }
        let all = Coordinates::new(points, crs.map(Into::into), false);
        (self.positions, self.coordinates) = (Some(all.positions(true)), Some(all));
        Ok(self)
    }

    /// Measures distances in straight lines between the coordinates, and drops the edges.
    ///
    /// # Errors
    ///
    /// When there are no coordinates, or they are past 10⁹.
    pub fn into_points(self) -> Result<Self, ReadError> {
        if !self.coordinates.as_ref().is_some_and(|all| are_coordinates(&all.points)) {
            return Err(ReadError::new("each point needs two coordinates, within 1e9 of 0"));
        }
        let graph = Graph::from_valid_edges(self.names.len(), &[]);
        Ok(Self { graph, measure: Measure::Straight, reach: None, ..self })
    }

    /// Replaces the edges by these, each with its length. Of parallel edges the shortest counts.
    ///
    /// # Errors
    ///
    /// When an end is no vertex, or a length is negative or not finite.
    pub fn with_lengths(self, edges: Vec<(Vertex, Vertex, f64)>) -> Result<Self, ReadError> {
        let ends = edges.iter().map(|&(u, v, _)| (u, v));
        let graph = Graph::from_edges(self.names.len(), ends).map_err(ReadError::new)?;
        if let Some(&(u, v, length)) = edges.iter().find(|it| !(it.2 >= 0.0 && it.2.is_finite())) {
            let [u, v] = [u, v].map(|end| quote(&self.name(end).to_string()));
            return Err(ReadError::new(format!(
                "the edge from {u} to {v} has the length {length}"
            )));
        }
        let measure = Measure::Lengths { edges: edges.into(), is_asked: true };
        Ok(Self { graph, measure, reach: None, ..self })
    }

    /// The input's edges with their lengths, repeats included, if it was read with any.
    pub fn lengths(&self) -> Option<&[(Vertex, Vertex, f64)]> {
        if let Measure::Lengths { edges, .. } = &self.measure { Some(edges) } else { None }
    }

    /// Where each vertex lies, as the input says it.
    pub fn coordinates(&self) -> Option<&Coordinates> {
        self.coordinates.as_ref()
    }

    /// Sets its [`positions`](Self::positions), if these are finite and one for each vertex.
    #[must_use]
    pub fn with_positions(self, points: Vec<(f64, f64)>) -> Self {
        let fits = points.len() == self.graph.vertex_count()
            && points.iter().all(|(x, y)| x.is_finite() && y.is_finite());
        Self { positions: fits.then_some(points).or(self.positions), ..self }
    }

    /// Reads its [`sites`](Self::sites): a list of names, or a table with a column of them. Other
    /// vertices then need no cost.
    ///
    /// # Errors
    ///
    /// When a name is no vertex's, or there is none.
    pub fn with_sites(mut self, text: &str) -> Result<Self, ReadError> {
        self.sites = Some(table::sites::read(text, &self.names, &mut self.notes)?);
        Ok(self)
    }

    /// The only vertices that may hold a guard, in order, if a list of them was given. Put the
    /// others in [`Options::forbid`](crate::Options::forbid).
    pub fn sites(&self) -> Option<&[Vertex]> {
        self.sites.as_deref()
    }

    pub(crate) fn is_site(&self, vertex: Vertex) -> bool {
        self.sites().is_none_or(|all| all.binary_search(&vertex).is_ok())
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
    /// `skip_lines`, `encoding`, `default_cost`, and `cost_columns` or else `columns`.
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
    /// When the columns are in doubt; when a cost is negative, missing, repeated or no number; and
    /// past the limit on the total of [`Costs`]. Decimal places that do not fit are rounded.
    pub fn read_costs(
        &self,
        source: impl Read + Send,
        options: &ReadOptions,
    ) -> Result<(Costs, Vec<String>), ReadError> {
        let (text, note) = decode::decode(Source::past_titles(source, options)?.into_rest()?)?;
        let mut notes = Vec::from_iter(note);
        let (stated, default) =
            (table::costs::read(&text, &self.names, options)?, &options.default_cost);
        Ok((stated.finish(&self.names, self.sites(), default.as_deref(), &mut notes)?, notes))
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
        Ok((stated.finish(&self.names, self.sites(), None, &mut notes)?, notes))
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
