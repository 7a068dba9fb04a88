//! The fragments that the guards fall into when one of them leaves.
//!
//! Searching the graph again after every move would be quadratic. In a depth-first tree of the
//! guards, a child's subtree becomes a fragment of its own exactly when no edge climbs from it to
//! above its parent; everything else stays in one fragment with the root.

use smallvec::SmallVec;

use super::Violation;
use crate::graph::{Graph, Vertex};

const UNSEEN: u32 = u32::MAX;

pub(super) struct Fragments {
    root: Vertex,
    /// The subtree of `v` is the guards entered in `entered[v]..left[v]`.
    entered: Vec<u32>,
    left: Vec<u32>,
    /// The children whose subtrees come loose without this guard, in order of entry.
    loose: Vec<SmallVec<[Vertex; 2]>>,
}

impl Fragments {
    /// Fails when the guards are not connected to begin with.
    pub(super) fn new(graph: &Graph, is_guard: &[bool]) -> Result<Self, Violation> {
        let first = graph.vertices().find(|&v| is_guard[v as usize]);
        Self::rooted_at(graph, is_guard, first.unwrap_or(0))
    }

    /// Fails with a guard that has no path to the guard at `root`.
    pub(super) fn rooted_at(
        graph: &Graph,
        is_guard: &[bool],
        root: Vertex,
    ) -> Result<Self, Violation> {
        let n = graph.vertex_count();
        let mut guards = graph.vertices().filter(|&v| is_guard[v as usize]);
        let (mut entered, mut left) = (vec![UNSEEN; n], vec![0; n]);
        let mut loose = vec![SmallVec::new(); n];
        let mut clock = 1;
        // Each frame: a guard, its neighbours still to try, the earliest entry that it reaches.
        let mut path = Vec::new();
        if n > 0 {
            entered[root as usize] = 0;
            path.push((root, graph.neighbours(root).iter(), 0));
        }
        while let Some((guard, rest, earliest)) = path.last_mut() {
            match rest.find(|&&v| is_guard[v as usize]) {
                Some(&next) if entered[next as usize] == UNSEEN => {
                    entered[next as usize] = clock;
                    path.push((next, graph.neighbours(next).iter(), clock));
                    clock += 1;
                }
                Some(&seen) => *earliest = entered[seen as usize].min(*earliest),
                None => {
                    let (child, reached) = (*guard, *earliest);
                    left[child as usize] = clock;
                    path.pop();
                    if let Some((parent, _, earliest)) = path.last_mut() {
                        *earliest = reached.min(*earliest);
                        if reached >= entered[*parent as usize] {
                            loose[*parent as usize].push(child);
                        }
                    }
                }
            }
        }
        match guards.find(|&v| entered[v as usize] == UNSEEN) {
            Some(other) => Err(Violation::Disconnected { guard: root, other }),
            None => Ok(Self { root, entered, left, loose }),
        }
    }

    /// A guard left without a path to `guard` once that stands next to `touched` instead.
    pub(super) fn cut_off(
        &self,
        guard: Vertex,
        touched: impl Iterator<Item = Vertex> + Clone,
    ) -> Option<Vertex> {
        let holds = |child: Vertex, v: Vertex| {
            (self.entered[child as usize]..self.left[child as usize])
                .contains(&self.entered[v as usize])
        };
        let loose = &self.loose[guard as usize];
        let mut touched = touched.filter(|&v| v != guard);
        if let Some(&child) = loose.iter().find(|&&c| !touched.clone().any(|v| holds(c, v))) {
            return Some(child);
        }
        let reaches_root = touched.any(|v| !loose.iter().any(|&child| holds(child, v)));
        (guard != self.root && !reaches_root).then_some(self.root)
    }
}
