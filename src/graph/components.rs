//! Connected components, distances and induced subgraphs.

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

    /// The vertices that `root` reaches, nearest first, and each vertex's distance from it.
    pub(crate) fn breadth_first(&self, root: Vertex) -> (Vec<Vertex>, Vec<u32>) {
        let (mut order, mut distances) = (vec![root], vec![u32::MAX; self.vertex_count()]);
        distances[root as usize] = 0;
        let mut next = 0;
        while let Some(&u) = order.get(next) {
            next += 1;
            for &v in self.neighbours(u) {
                if distances[v as usize] == u32::MAX {
                    distances[v as usize] = distances[u as usize] + 1;
                    order.push(v);
                }
            }
        }
        (order, distances)
    }

    /// The subgraph on the increasing list `members`; its vertex `i` is `members[i]`.
    pub(crate) fn induced(&self, members: &[Vertex]) -> Self {
        self.induced_by(members, |v| members.binary_search(&v).ok().map(|at| at as Vertex))
    }

    /// The same on a list in any order, in which `inside` finds a vertex.
    pub(crate) fn induced_by(
        &self,
        members: &[Vertex],
        inside: impl Fn(Vertex) -> Option<Vertex>,
    ) -> Self {
        let mut starts = Vec::with_capacity(members.len() + 1);
        let mut neighbours = Vec::new();
        for &vertex in members {
            let start = neighbours.len();
            starts.push(start as u32);
            neighbours.extend(self.neighbours(vertex).iter().filter_map(|&v| inside(v)));
            neighbours[start..].sort_unstable();
        }
        starts.push(neighbours.len() as u32);
        Self { starts, neighbours }
    }
}
