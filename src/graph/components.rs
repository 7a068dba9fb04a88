//! Connected components and induced subgraphs.

use super::{Graph, Vertex};

impl Graph {
    /// The components, each in increasing order, by their first vertex.
    pub(crate) fn components(&self) -> Vec<Vec<Vertex>> {
        self.components_by(|_, _| true)
    }

    /// The same, of the edges that `joins` keeps.
    pub(crate) fn components_by(&self, joins: impl Fn(Vertex, Vertex) -> bool) -> Vec<Vec<Vertex>> {
        let mut seen = vec![false; self.vertex_count()];
        let mut components = Vec::new();
        for root in self.vertices() {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            let mut members = vec![root];
            let mut next = 0;
            while let Some(&vertex) = members.get(next) {
                next += 1;
                let fresh = |&&v: &&Vertex| {
                    joins(vertex, v) && !std::mem::replace(&mut seen[v as usize], true)
                };
                members.extend(self.neighbours(vertex).iter().filter(fresh));
            }
            members.sort_unstable();
            components.push(members);
        }
        components
    }

    /// The subgraph on the increasing list `members`; its vertex `i` is `members[i]`.
    pub(crate) fn induced(&self, members: &[Vertex]) -> Self {
        let mut starts = Vec::with_capacity(members.len() + 1);
        let mut neighbours = Vec::new();
        for &vertex in members {
            starts.push(neighbours.len() as u32);
            let inside = |v: &Vertex| members.binary_search(v).ok().map(|at| at as Vertex);
            neighbours.extend(self.neighbours(vertex).iter().filter_map(inside));
        }
        starts.push(neighbours.len() as u32);
        Self { starts, neighbours }
    }
}
