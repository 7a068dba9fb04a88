//! Guards that reach further than the next vertex.
//!
//! Two vertices are *within reach* if they are at most a radius apart: along the edges, or in a
//! straight line in a network of points. Each problem is then solved on the graph that joins them.
//!
//! ```
//! use secdom::Options;
//! use secdom::io::{ReadOptions, read};
//!
//! let mut reading = ReadOptions::default();
//! reading.length = Some("metres".into());
//! let file = "from,to,metres\nA,B,120\nB,C,80\nC,D,150\n";
//! let streets = read(file.as_bytes(), &reading).next().unwrap()?;
//!
//! let near = streets.within(200.0)?;
//! assert_eq!(secdom::solve(near.graph(), &Options::default())?.guards.len(), 2);
//!
//! let alone = streets.least_radius(1.0, &Options::default())?;
//! assert_eq!(alone.network.radius(), Some(350.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod distances;

pub use budget::LeastRadius;

use std::sync::Arc;

use crate::base::Error;
use crate::check::{Defence, Violation, defence_plan, defences};
use crate::graph::{Graph, Vertex};
use crate::io::{Measure, Network};
use crate::problem::Problem;
use distances::{Distance, Distances};

/// Who defends an unguarded vertex, and from how far.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// The unguarded vertex, and the nearest guard that can meet an attack on it.
    pub defence: Defence,
    /// Their distance, if the network has a [radius](Network::radius).
    pub distance: Option<f64>,
}

impl Network {
    /// The same vertices, joined where they are at most `radius` apart. Lengths and the radius are
    /// cut off after nine decimal places and then added exactly.
    ///
    /// # Errors
    ///
    /// When the radius is negative or past 9 × 10⁹, or would pass the limit on edges.
    pub fn within(&self, radius: f64) -> Result<Self, Error> {
        let (radius, mut edges) = (Distance::of_radius(radius)?, Vec::new());
        Distances::new(self).pairs(radius, |u, v, _| edges.push((u, v)))?;
        Ok(self.joined(&edges, radius))
    }

    fn joined(&self, edges: &[(Vertex, Vertex)], radius: Distance) -> Self {
        let graph = Graph::from_valid_edges(self.graph().vertex_count(), edges);
        let streets =
            self.reach.as_ref().map_or_else(|| Arc::new(self.graph().clone()), |it| it.1.clone());
        self.with_reach(graph, (radius.into(), streets))
    }

    /// The radius of a network that [`within`](Self::within) made.
    pub fn radius(&self) -> Option<f64> {
        self.reach.as_ref().map(|(radius, _)| *radius)
    }

    /// The input's own edges, whatever the radius.
    pub fn streets(&self) -> &Graph {
        self.reach.as_ref().map_or(self.graph(), |(_, streets)| streets)
    }

    /// Whether it was read as points, or with [`length`](crate::io::ReadOptions::length), and has
    /// no radius yet. Solving it as it stands would answer another question.
    pub fn needs_radius(&self) -> bool {
        let is_asked =
            matches!(self.measure, Measure::Straight | Measure::Lengths { is_asked: true, .. });
        is_asked && self.reach.is_none()
    }

    /// Like [`defence_plan`]. With a radius, each vertex gets the nearest of
    /// the guards that can defend it.
    ///
    /// # Errors
    ///
    /// When the guards are no solution.
    pub fn assignments(
        &self,
        problem: Problem,
        guards: &[Vertex],
    ) -> Result<Vec<Assignment>, Violation> {
        let Some(radius) = self.radius().map(Distance::of) else {
            let plan = defence_plan(self.graph(), problem, guards)?.into_iter();
            return Ok(plan.map(|defence| Assignment { defence, distance: None }).collect());
        };
        let mut able = vec![Vec::new(); self.graph().vertex_count()];
        defences(self.graph(), problem, guards, |it| able[it.guard as usize].push(it))?;
        let (mut distances, mut nearest) = (Distances::new(self), vec![None; able.len()]);
        for (guard, able) in (0..).zip(&able).filter(|(_, able)| !able.is_empty()) {
            distances.around(guard, radius, usize::MAX, |vertex, distance| {
                let best: &mut Option<(Distance, _)> = &mut nearest[vertex as usize];
                if let Ok(at) = able.binary_search_by_key(&vertex, |defence| defence.attacked)
                    && best.is_none_or(|(least, _)| distance < least)
                {
                    *best = Some((distance, able[at]));
                }
            });
        }
        let found = nearest.into_iter().flatten();
        Ok(found.map(|(far, defence)| Assignment { defence, distance: Some(far.into()) }).collect())
    }
}
