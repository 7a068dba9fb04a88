//! One instance being solved: its best set and its proved bound, shared by all engines.

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::Instance;
use crate::graph::Vertex;
use crate::problem::{Cost, Scale};
use crate::run::{Control, lock};

pub(crate) struct Task<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) control: &'a Control<'a>,
    best: Mutex<Vec<Vertex>>,
    best_cost: AtomicU64,
    lower_bound: AtomicU64,
    /// Whether it is a piece of the caller's graph, and so counts towards the run's progress.
    is_announced: bool,
    /// Where a test knows it, so that a false bound fails in the code that claims it.
    #[cfg(test)]
    pub(crate) known_optimum: Option<Cost>,
}

impl<'a> Task<'a> {
    /// Starts from a guard on every allowed vertex.
    pub(crate) fn new(instance: &'a Instance, control: &'a Control<'a>) -> Self {
        let best = instance.allowed();
        let is_empty_set_enough = !instance.graph.vertices().any(|v| instance.is_needy(v));
        let one_guard =
            best.iter().map(|&v| instance.cost(v)).min().filter(|_| !is_empty_set_enough);
        Self {
            instance,
            control,
            best_cost: AtomicU64::new(instance.cost_of(&best).0),
            lower_bound: AtomicU64::new(instance.fixed_cost().max(one_guard.unwrap_or_default()).0),
            best: Mutex::new(best),
            is_announced: true,
            #[cfg(test)]
            known_optimum: None,
        }
    }

    /// A task for a subproblem.
    pub(crate) fn aside(instance: &'a Instance, control: &'a Control<'a>) -> Self {
        Self { is_announced: false, ..Self::new(instance, control) }
    }

    /// The searches look for cheaper sets only.
    #[inline]
    pub(crate) fn best_cost(&self) -> Cost {
        Cost(self.best_cost.load(Relaxed))
    }

    #[inline]
    pub(crate) fn lower_bound(&self) -> Cost {
        Cost(self.lower_bound.load(Relaxed))
    }

    #[inline]
    pub(crate) fn is_solved(&self) -> bool {
        self.lower_bound() >= self.best_cost()
    }

    pub(crate) fn best(&self) -> Vec<Vertex> {
        lock(&self.best).clone()
    }

    /// The scale of the best set so far.
    pub(crate) fn scale(&self) -> Scale {
        self.instance.scale(&lock(&self.best))
    }

    /// Keeps a solution if it is the cheapest so far, and says whether it was.
    pub(crate) fn offer(&self, guards: &[Vertex]) -> bool {
        let cost = self.instance.cost_of(guards);
        debug_assert!(self.instance.accepts(guards), "{guards:?} fails {:?}", self.instance);
        debug_assert!(cost >= self.lower_bound(), "a false bound on {:?}", self.instance);
        let mut best = lock(&self.best);
        let before = self.best_cost();
        if cost < before {
            let size = best.len();
            best.clear();
            best.extend_from_slice(guards);
            self.best_cost.store(cost.0, Relaxed);
            drop(best);
            if self.is_announced {
                self.control.resize(size, guards.len());
                self.control.tighten(Cost::ZERO, before - cost);
            }
        }
        cost < before
    }

    /// Records that no solution costs less than `bound`. A claim above the best set is kept as it
    /// is, so that the run ends in an internal error and never in "optimal".
    #[track_caller]
    pub(crate) fn prove(&self, bound: Cost) {
        debug_assert!(bound <= self.best_cost(), "{bound:?} is false on {:?}", self.instance);
        #[cfg(test)]
        assert!(
            self.known_optimum.is_none_or(|optimum| bound <= optimum),
            "{bound:?} is above the optimum of {:?}",
            self.instance
        );
        let before = Cost(self.lower_bound.fetch_max(bound.0, Relaxed));
        if bound > before && self.is_announced {
            self.control.tighten(bound - before, Cost::ZERO);
        }
    }

    /// For a search that prunes what cannot beat the best set: no solution that does beat it
    /// costs less than `bound`.
    #[track_caller]
    pub(crate) fn prove_unless_best(&self, bound: Cost) {
        self.prove(bound.min(self.best_cost()));
    }
}
