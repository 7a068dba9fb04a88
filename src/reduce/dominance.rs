//! Dominance: a guard at u can move up to s without loss.
//!
//! It can when s costs no more, and reaches every unsettled vertex of N\[u\] or has N(u) = N(s).
//! Each such move raises the rank (unsettled reach, cheapness, lower index) of a guard, so moves
//! run out, at an optimum that has x_u ≤ x_s for all these pairs at once.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use crate::graph::{Graph, Vertex};
use crate::instance::{Domain, Instance};
use crate::run::{Control, Meter};
use crate::structure::Twins;

/// More than this many vertices above one add little, and cliques would make them quadratic.
const MOST_ABOVE: usize = 4;
/// Candidates tried for one vertex beyond twice its degree, which keeps hubs from being rescanned.
const EXTRA_CANDIDATES: usize = 64;

pub(crate) struct Dominance {
    /// The vertices that reach all that this one does.
    wider: Vec<SmallVec<[Vertex; MOST_ABOVE]>>,
    /// The next cheaper free vertex with the same open neighbourhood and need.
    twin: Vec<Option<Vertex>>,
    copies: FixedBitSet,
}

impl Dominance {
    /// Finds the pairs; only some of them if the run stops.
    pub(crate) fn new(instance: &Instance, settled: &FixedBitSet, control: &Control) -> Self {
        let (graph, n) = (&instance.graph, instance.graph.vertex_count());
        let mut found = Self {
            wider: vec![SmallVec::new(); n],
            twin: vec![None; n],
            copies: FixedBitSet::with_capacity(n),
        };
        if !control.poll(0) {
            found.find_wider(instance, settled, control);
        }
        if !control.poll(0) {
            let among =
                |domain| move |v| (instance.domain(v) == domain).then(|| instance.need(v) as u64);
            let cost = |v| instance.cost(v).0;
            for (s, u) in Twins::Open.chains(graph, &among(Domain::Free), &cost) {
                found.twin[u as usize] = (graph.degree(u) > 0).then_some(s);
            }
            let copies = Twins::Closed.chains(graph, &among(Domain::Empty), &cost);
            found.copies.extend(copies.into_iter().map(|(_, u)| u as usize));
        }
        found
    }

    fn find_wider(&mut self, instance: &Instance, settled: &FixedBitSet, control: &Control) {
        let graph = &instance.graph;
        let needy = |v: Vertex| graph.closed(v).filter(|&w| !settled.contains(w as usize));
        // A one-word summary of each reach rejects most pairs without a lookup.
        let summary = |v: Vertex| {
            needy(v).fold((0u32, 0u64), |(size, bits), w| (size + 1, bits | 1 << (w % 64)))
        };
        let reach: Vec<(u32, u64)> = graph.vertices().map(summary).collect();
        let mut meter = Meter::unlimited(control);
        for u in graph.vertices().filter(|&u| instance.domain(u) == Domain::Free) {
            let Some(rarest) = needy(u).min_by_key(|&w| graph.degree(w)) else { continue };
            let (size, bits) = reach[u as usize];
            let rank = |v: Vertex| (reach[v as usize].0, Reverse((instance.cost(v), v)));
            let outranks = |s: Vertex| match instance.domain(s) {
                Domain::Guard => reach[s as usize].0 >= size,
                Domain::Free => instance.cost(s) <= instance.cost(u) && rank(s) > rank(u),
                Domain::Empty => false,
            };
            // Nearest indices first, so that the twins of a large clique form a chain.
            let around = graph.neighbours(rarest);
            let (before, after) = around.split_at(around.partition_point(|&s| s < u));
            let candidates = [&rarest].into_iter().chain(before.iter().rev()).chain(after);
            let wider = candidates
                .copied()
                .take(2 * graph.degree(u) + EXTRA_CANDIDATES)
                .filter(|&s| outranks(s) && bits & !reach[s as usize].1 == 0)
                .filter(|&s| reaches_all(graph, s, u, settled));
            self.wider[u as usize].extend(wider.take(MOST_ABOVE));
            if meter.stops_after(5 * (1 + graph.degree(u))) {
                return;
            }
        }
    }

    pub(crate) fn above(&self, u: Vertex) -> impl Iterator<Item = Vertex> + '_ {
        self.twin[u as usize].into_iter().chain(self.wider[u as usize].iter().copied())
    }

    /// Forgets the pairs that `keeps` does not name.
    #[cfg(feature = "proof")]
    pub(crate) fn retain(&mut self, keeps: impl Fn(Vertex, Vertex) -> bool) {
        for (u, (twin, wider)) in (0..).zip(self.twin.iter_mut().zip(&mut self.wider)) {
            twin.take_if(|s| !keeps(u, *s));
            wider.retain(|s| keeps(u, *s));
        }
    }

    pub(super) fn first_above(&self, u: Vertex) -> Option<Vertex> {
        self.above(u).next()
    }

    /// Empty vertices with the closed neighbourhood and need of another that is not listed.
    /// The two are watched, private and defended alike, so one stands for both.
    pub(super) fn copies(&self) -> &FixedBitSet {
        &self.copies
    }

    /// Free vertices that hold no guard in an optimum that obeys the pairs.
    ///
    /// A guard with nothing unsettled in reach is useless. So is one below a wider guard, when
    /// there are no attacks. With attacks it takes a chain of two: the middle guard has no
    /// private neighbour, so it defends all that the lowest does, and the top one still watches.
    pub(super) fn redundant(&self, instance: &Instance, settled: &FixedBitSet) -> Vec<Vertex> {
        let is_covered =
            |s: &Vertex| !instance.problem.is_secure() || !self.wider[*s as usize].is_empty();
        let is_redundant = |&u: &Vertex| {
            self.wider[u as usize].iter().any(is_covered)
                || instance.graph.closed(u).all(|v| settled.contains(v as usize))
        };
        let free = instance.graph.vertices().filter(|&u| instance.domain(u) == Domain::Free);
        free.filter(is_redundant).collect()
    }
}

/// Whether N\[s\] holds every unsettled vertex of N\[u\].
fn reaches_all(graph: &Graph, s: Vertex, u: Vertex, settled: &FixedBitSet) -> bool {
    let is_exempt = |v: Vertex| v == s || settled.contains(v as usize);
    let mut rest = graph.neighbours(s);
    (is_exempt(u) || graph.has_edge(s, u))
        && graph.neighbours(u).iter().filter(|&&v| !is_exempt(v)).all(|&v| {
            // In dense graphs the match is among the next few entries.
            let near = rest.iter().take(4).position(|&w| w >= v);
            rest = &rest[near.unwrap_or_else(|| rest.partition_point(|&w| w < v))..];
            rest.first() == Some(&v)
        })
}
