//! All that the plan may know of a piece. Nothing here names a family or a file.

use crate::api::Method;
use crate::engine::Observed;
use crate::instance::{Domain, Task};
use crate::problem::Cost;
use crate::structure::{is_lattice_like, is_near_regular};

#[derive(Clone, Copy, Debug)]
pub(super) struct Features {
    pub(super) method: Method,
    pub(super) is_connected_problem: bool,
    pub(super) has_attacks: bool,
    pub(super) has_costs: bool,
    pub(super) typical_cost: f64,
    /// Of the instance's shape, so that an encoding does not change them.
    pub(super) vertices: usize,
    pub(super) edges: usize,
    pub(super) free_vertices: usize,
    /// The guards that the first set has on free vertices.
    pub(super) guards_to_place: usize,
    pub(super) is_near_regular: bool,
    pub(super) is_lattice_like: bool,
    /// How many typical guards lie between the best set and the bound.
    pub(super) gap: usize,
    /// The same for the bound of the LP, once that is known: what a search would have to close.
    pub(super) root_gap: Option<usize>,
    pub(super) observed: Observed,
}

impl Features {
    /// The task must have its first set.
    pub(super) fn measure(task: &Task) -> Self {
        let (instance, (graph, _)) = (task.instance, task.instance.shape());
        let mut features = Self {
            has_attacks: instance.problem.is_secure(),
            has_costs: instance.has_costs(),
            typical_cost: task.scale().typical().0 as f64,
            method: task.control.options.method,
            is_connected_problem: instance.problem.is_connected(),
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            free_vertices: instance.having(Domain::Free).count().min(graph.vertex_count()),
            guards_to_place: task.best().len() - instance.having(Domain::Guard).count(),
            is_near_regular: is_near_regular(&graph),
            is_lattice_like: is_lattice_like(&graph),
            gap: 0,
            root_gap: None,
            observed: Observed::default(),
        };
        features.measure_gap(task);
        features
    }

    pub(super) fn measure_gap(&mut self, task: &Task) {
        let gap = |bound: Cost| {
            (task.best_cost().0.saturating_sub(bound.0) as f64 / self.typical_cost) as usize
        };
        (self.gap, self.root_gap) = (gap(task.lower_bound()), self.observed.root_bound.map(gap));
    }

    /// Vertices and edges together: the cost of one pass over the graph.
    pub(super) fn graph_size(&self) -> usize {
        self.vertices + self.edges
    }
}
