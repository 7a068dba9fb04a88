//! Choosing windows that cannot disturb each other.

use super::window::Window;
use crate::base::rng::Rng;
use crate::graph::Vertex;
use crate::instance::Instance;

/// Of this many random vertices, a window grows around the one that has waited longest.
const CENTRES: usize = 8;

/// The last window that each vertex was part of.
pub(super) struct Claims {
    owners: Vec<u64>,
    window: u64,
    /// Windows from this one on are being solved together.
    first_open: u64,
}

impl Claims {
    pub(super) fn new(vertices: usize) -> Self {
        Self { owners: vec![0; vertices], window: 0, first_open: 1 }
    }

    pub(super) fn release_all(&mut self) {
        self.first_open = self.window + 1;
    }

    /// A window of about `size` free vertices around a random one, unless it meets an open window.
    pub(super) fn open(
        &mut self,
        instance: &Instance,
        is_guard: &[bool],
        size: usize,
        rng: &mut Rng,
    ) -> Option<Window> {
        self.window += 1;
        let mut names = Vec::new();
        let free = self.gather(instance, is_guard, size, rng, &mut names);
        if free.is_none() {
            names.iter().for_each(|&v| self.owners[v as usize] = 0);
        }
        rng.shuffle(&mut names[..free?]);
        Some(Window { names, free: free?, seed: rng.word() })
    }

    fn claim(&mut self, vertex: Vertex, names: &mut Vec<Vertex>) -> Option<()> {
        let owner = &mut self.owners[vertex as usize];
        if *owner < self.first_open {
            *owner = self.window;
            names.push(vertex);
        }
        (*owner == self.window).then_some(())
    }

    /// Fills `names`, and returns how many are free.
    fn gather(
        &mut self,
        instance: &Instance,
        is_guard: &[bool],
        size: usize,
        rng: &mut Rng,
        names: &mut Vec<Vertex>,
    ) -> Option<usize> {
        let graph = &instance.graph;
        let centres = (0..CENTRES).map(|_| rng.below(graph.vertex_count()));
        self.claim(centres.min_by_key(|&v| self.owners[v])? as Vertex, names)?;
        let mut grown = 0;
        while grown < names.len() && names.len() < size {
            let pick = grown + rng.below(names.len() - grown);
            names.swap(grown, pick);
            graph.neighbours(names[grown]).iter().try_for_each(|&v| self.claim(v, names))?;
            grown += 1;
        }
        let free = names.len();
        let holds = |v: Vertex| is_guard[v as usize];
        let is_private = |v: Vertex| {
            !holds(v) && graph.neighbours(v).iter().filter(|&&k| holds(k)).nth(1).is_none()
        };
        // Their neighbours, the guards of those, their wards, their other guards, and their privates.
        let rings: [&dyn Fn(Vertex, Vertex) -> bool; 5] = [
            &|_, _| true,
            &|u, v| !holds(u) && holds(v),
            &|u, v| holds(u) && !holds(v),
            &|u, v| !holds(u) && holds(v),
            &|u, v| holds(u) && is_private(v),
        ];
        for joins in &rings[..if instance.problem.is_secure() { 5 } else { 2 }] {
            for at in grown..names.len() {
                let u = names[at];
                graph
                    .neighbours(u)
                    .iter()
                    .filter(|&&v| joins(u, v))
                    .try_for_each(|&v| self.claim(v, names))?;
            }
        }
        Some(free)
    }
}
