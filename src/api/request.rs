//! Checking the options, and checking a set against them.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use super::{Bound, Formulation, Options};
use crate::base::Error;
use crate::check::{Violation, constraints, verify};
use crate::graph::{Graph, Vertex};
use crate::problem::Problem;

const HAS_SYSTEM_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

impl Options {
    /// Checks what [`solve`](crate::solve) checks first, without solving.
    ///
    /// # Errors
    ///
    /// When the options name a vertex that `graph` lacks, have too many or too few costs, or
    /// contradict each other.
    pub fn check(&self, graph: &Graph) -> Result<(), Error> {
        let vertices = graph.vertex_count();
        let mut named = self.require.iter().chain(&self.forbid).chain(self.start.iter().flatten());
        if let Some(&vertex) = named.find(|&&v| v as usize >= vertices) {
            return Err(Error::NoSuchVertex { vertex, vertices });
        }
        self.costs.iter().try_for_each(|costs| costs.check(vertices))?;
        if self.part.is_some() && self.bound == Bound::Lp {
            let cause = "a search with the lp bound cannot be split into parts";
            return Err(Error::Options(cause.into()));
        }
        if (self.time_limit.is_some() || self.timing) && self.clock.is_none() && !HAS_SYSTEM_CLOCK {
            return Err(Error::Options("this target has no clock, so set Options::clock".into()));
        }
        self.formulation.check(self.problem)
    }

    pub(crate) fn clock(&self) -> fn() -> Duration {
        static START: OnceLock<Instant> = OnceLock::new();
        self.clock.unwrap_or(match HAS_SYSTEM_CLOCK {
            true => || START.get_or_init(Instant::now).elapsed(),
            false => Duration::default,
        })
    }

    /// What is minimised: the units that placed guards cost, or else their number.
    pub(crate) fn objective(&self, guards: &[Vertex]) -> u64 {
        self.costs.as_ref().map_or(guards.len() as u64, |costs| costs.total(guards))
    }

    /// A bound on the objective as reports state it: on the number of guards, and on the cost.
    pub(crate) fn bounds(&self, bound: u64) -> (usize, Option<u64>) {
        if self.costs.is_some() { (0, Some(bound)) } else { (bound as usize, None) }
    }
}

impl Formulation {
    pub(crate) fn check(self, problem: Problem) -> Result<(), Error> {
        if self == Self::Burger && problem != Problem::Secure {
            let cause = format!("the burger formulation models the problem secure, not {problem}");
            return Err(Error::Options(cause));
        }
        Ok(())
    }
}

/// Like [`verify`], for the problem of `options` and with its required and forbidden vertices.
///
/// # Errors
///
/// The first violation found.
pub fn verify_with(graph: &Graph, options: &Options, guards: &[Vertex]) -> Result<(), Violation> {
    verify(graph, options.problem, guards)?;
    constraints(guards, &options.require, &options.forbid)
}
