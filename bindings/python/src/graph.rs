//! A network, made from edges, a family or a file.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use secdom::io::{Network, ReadOptions};
use secdom::{Costs, Family, Vertex};

use crate::refusal;

/// The units of each vertex, and their decimal places.
pub type Units = (Vec<u64>, u32);

fn units(costs: &Costs) -> Units {
    (costs.units().to_vec(), costs.decimals())
}

#[pyclass(frozen, module = "secdom._native")]
pub struct Graph(pub Arc<Network>);

#[pymethods]
impl Graph {
    #[new]
    fn new(py: Python, vertices: usize, tails: Vec<Vertex>, heads: Vec<Vertex>) -> PyResult<Self> {
        let graph = py.detach(|| secdom::Graph::from_edges(vertices, tails.into_iter().zip(heads)));
        Ok(Self(Arc::new(graph.map_err(refusal)?.into())))
    }

    #[staticmethod]
    fn family(py: Python, text: &str) -> PyResult<Self> {
        let family: Family = text.parse().map_err(refusal)?;
        Ok(Self(Arc::new(py.detach(|| Network::from(&family)))))
    }

    /// The graphs of a file, up to `most`.
    #[staticmethod]
    fn read(
        py: Python,
        path: PathBuf,
        flags: Vec<(String, String)>,
        most: usize,
    ) -> PyResult<Vec<Self>> {
        let (mut options, name) = (ReadOptions::default(), path.display().to_string());
        flags.iter().try_for_each(|(flag, value)| options.set(flag, value)).map_err(refusal)?;
        options.file_name = Some(name.clone());
        let networks =
            py.detach(|| -> Result<Vec<Network>, Box<dyn std::error::Error + Send + Sync>> {
                Ok(secdom::io::read(File::open(&path)?, &options)
                    .take(most)
                    .collect::<Result<_, _>>()?)
            });
        let networks = networks.map_err(|cause| refusal(format!("{name}: {cause}")))?;
        Ok(networks.into_iter().map(|network| Self(Arc::new(network))).collect())
    }

    /// The same graph with these names, for messages and pictures.
    fn named(&self, names: Vec<String>, positions: Vec<(f64, f64)>) -> PyResult<Self> {
        let network = Network::new(self.0.graph().clone(), &names).map_err(refusal)?;
        Ok(Self(Arc::new(network.with_positions(positions))))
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

    fn positions(&self) -> Vec<(f64, f64)> {
        self.0.positions().unwrap_or_default().to_vec()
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
}
