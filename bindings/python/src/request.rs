//! A graph with its options, and what can be said of a set at once.

use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use secdom::io::Network;
use secdom::picture::{Format, Picture};
use secdom::{Costs, Options, Status, Vertex};

use crate::graph::{Graph, Units};
use crate::refusal;

#[derive(Clone)]
#[pyclass(frozen, from_py_object, module = "secdom._native")]
pub struct Request {
    pub network: Arc<Network>,
    pub options: Options,
}

#[pymethods]
impl Request {
    #[new]
    fn new(
        graph: &Graph,
        problem: &str,
        costs: Option<Units>,
        require: Vec<Vertex>,
        forbid: Vec<Vertex>,
    ) -> PyResult<Self> {
        let mut options = Options::default();
        options.problem = problem.parse().map_err(refusal)?;
        let costs = costs.map(|(units, decimals)| Costs::new(units, decimals));
        (options.costs, options.require, options.forbid) =
            (costs.transpose().map_err(refusal)?, require, forbid);
        Ok(Self { network: graph.0.clone(), options })
    }

    /// The same request, with what steers a search. Memory is in bytes.
    fn searching(
        &self,
        start: Option<Vec<Vertex>>,
        time_limit: Option<f64>,
        node_limit: Option<u64>,
        memory_limit: Option<usize>,
        threads: usize,
        seed: u64,
    ) -> PyResult<Self> {
        let Self { network, mut options } = self.clone();
        let time_limit = time_limit.filter(|&seconds| seconds != f64::INFINITY);
        let time_limit = time_limit.map(Duration::try_from_secs_f64).transpose();
        options.time_limit =
            time_limit.map_err(|_| refusal("time_limit is a number of seconds"))?;
        (options.start, options.node_limit, options.memory_limit) =
            (start, node_limit, memory_limit);
        (options.threads, options.seed) = (threads, seed);
        Ok(Self { network, options })
    }

    /// Why the guards are no solution, if they are none.
    fn violation(&self, py: Python, guards: Vec<Vertex>) -> Option<String> {
        let verdict =
            py.detach(|| secdom::verify_with(self.network.graph(), &self.options, &guards));
        verdict.err().map(|violation| violation.describe(|vertex| self.network.name(vertex)))
    }

    /// Each attacked vertex, the guard that moves there, and how far; empty for no solution.
    fn plan(&self, py: Python, guards: Vec<Vertex>) -> Vec<(Vertex, Vertex, Option<f64>)> {
        let plan = py.detach(|| self.network.assignments(self.options.problem, &guards));
        let lines = plan.iter().flatten();
        lines.map(|line| (line.defence.attacked, line.defence.guard, line.distance)).collect()
    }

    fn svg(
        &self,
        py: Python,
        guards: Vec<Vertex>,
        status: &str,
        plan: bool,
        has_budget: bool,
    ) -> PyResult<String> {
        let picture = Picture::new(&self.network, &self.options, &guards, Status::named(status));
        let picture = if has_budget { picture.with_budget() } else { picture };
        let (picture, mut text) = (if plan { picture.with_plan() } else { picture }, Vec::new());
        py.detach(|| picture.write(Format::Svg, &mut text))?;
        String::from_utf8(text).map_err(refusal)
    }
}
