//! A network, made from edges, a family or a file.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use secdom::io::{Network, ReadOptions, read_text};
use secdom::{Costs, Family, Vertex};

use crate::refusal;

/// The units of each vertex, and their decimal places.
pub type Units = (Vec<u64>, u32);

fn units(costs: &Costs) -> Units {
    (costs.units().to_vec(), costs.decimals())
}

type Point = (f64, f64);

/// Each flag for reading, with its value.
type Flags = Vec<(String, String)>;

fn options(flags: &Flags) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default();
    flags.iter().try_for_each(|(flag, value)| options.set(flag, value)).map_err(refusal)?;
    Ok(options)
}

fn graphs(source: impl Read + Send, options: &ReadOptions, most: usize) -> PyResult<Vec<Graph>> {
    let networks = secdom::io::read(source, options).take(most);
    networks.map(Graph::of).collect()
}

#[derive(Clone)]
#[pyclass(frozen, module = "secdom._native")]
pub struct Graph(pub Arc<Network>);

impl Graph {
    fn of(network: Result<Network, impl ToString>) -> PyResult<Self> {
        Ok(Self(Arc::new(network.map_err(refusal)?)))
    }
}

#[pymethods]
impl Graph {
    #[new]
    fn new(py: Python, vertices: usize, tails: Vec<Vertex>, heads: Vec<Vertex>) -> PyResult<Self> {
        let graph = py.detach(|| secdom::Graph::from_edges(vertices, tails.into_iter().zip(heads)));
        Self::of(graph.map(Network::from))
    }

    #[staticmethod]
    fn family(py: Python, text: &str) -> PyResult<Self> {
        let family: Family = text.parse().map_err(refusal)?;
        Ok(Self(Arc::new(py.detach(|| Network::from(&family)))))
    }

    /// The graphs of a file, up to `most`. Only `sites`, a JSON array of names, need a cost.
    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        flags: Flags,
        sites: Option<String>,
        most: usize,
    ) -> PyResult<Vec<Self>> {
        let mut options = options(&flags)?;
        (options.file_name, options.sites) = (Some(path.display().to_string()), sites);
        py.detach(|| graphs(File::open(&path).map_err(refusal)?, &options, most))
    }

    /// The graphs of a text, up to `most`.
    #[staticmethod]
    fn parse(py: Python, text: &[u8], flags: Flags, most: usize) -> PyResult<Vec<Self>> {
        let options = options(&flags)?;
        py.detach(|| graphs(text, &options, most))
    }

    /// Its bare edges with these names, for messages and pictures.
    fn named(&self, names: Vec<String>) -> PyResult<Self> {
        Self::of(Network::new(self.0.graph().clone(), &names))
    }

    fn with_positions(&self, positions: Vec<Point>) -> Self {
        Self(Arc::new(Network::clone(&self.0).with_positions(positions)))
    }

    fn with_coordinates(&self, points: Vec<Point>, crs: Option<&str>) -> PyResult<Self> {
        Self::of(Network::clone(&self.0).with_coordinates(points, crs))
    }

    fn with_lengths(&self, edges: Vec<(Vertex, Vertex, f64)>) -> PyResult<Self> {
        Self::of(Network::clone(&self.0).with_lengths(edges))
    }

    fn as_points(&self) -> PyResult<Self> {
        Self::of(Network::clone(&self.0).into_points())
    }

    fn within(&self, py: Python, radius: f64) -> PyResult<Self> {
        Self::of(py.detach(|| self.0.within(radius)))
    }

    fn needs_radius(&self) -> bool {
        self.0.needs_radius()
    }

    fn radius(&self) -> Option<f64> {
        self.0.radius()
    }

    fn lengths(&self) -> Option<Vec<(Vertex, Vertex, f64)>> {
        self.0.lengths().map(Vec::from)
    }

    /// The points, their reference system, and whether they are degrees.
    fn coordinates(&self) -> Option<(Vec<Point>, Option<&str>, bool)> {
        self.0.coordinates().map(|all| (all.points.clone(), all.crs.as_deref(), all.is_geographic))
    }

    fn edge_count(&self) -> usize {
        self.0.graph().edge_count()
    }

    fn edges(&self) -> (Vec<Vertex>, Vec<Vertex>) {
        self.0.graph().edges().unzip()
    }

    fn names(&self) -> Vec<String> {
        self.0.graph().vertices().map(|vertex| self.0.name(vertex).to_string()).collect()
    }

    fn positions(&self) -> Vec<Point> {
        self.0.positions().unwrap_or_default().to_vec()
    }

    /// Its graph6 or sparse6 string, if it was read from one.
    fn code(&self) -> Option<&str> {
        self.0.line().and(self.0.title())
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn costs(&self) -> Option<Units> {
        self.0.costs().map(units)
    }

    fn parse_costs(&self, texts: Vec<String>) -> PyResult<(Units, Vec<String>)> {
        let (costs, notes) = self.0.parse_costs(&texts).map_err(refusal)?;
        Ok((units(&costs), notes))
    }

    /// The costs in a table, and its notes. Only `sites`, a JSON array of names, need one.
    fn read_costs(
        &self,
        py: Python,
        table: &[u8],
        flags: Flags,
        sites: Option<&str>,
    ) -> PyResult<(Units, Vec<String>)> {
        let options = options(&flags)?;
        let read = py.detach(|| match sites {
            Some(sites) => Network::clone(&self.0).with_sites(sites)?.read_costs(table, &options),
            None => self.0.read_costs(table, &options),
        });
        read.map(|(costs, notes)| (units(&costs), notes)).map_err(refusal)
    }

    /// The vertices in a list or table of sites, and its notes.
    fn read_sites(&self, py: Python, file: &[u8]) -> PyResult<(Vec<Vertex>, Vec<String>)> {
        let read = || Network::clone(&self.0).with_sites(&read_text(file, None)?);
        let network = py.detach(read).map_err(refusal)?;
        let notes = network.notes().iter().skip(self.0.notes().len()).cloned().collect();
        Ok((network.sites().unwrap_or_default().to_vec(), notes))
    }
}
