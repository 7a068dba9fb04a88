//! The least radius that a budget of guards can serve.
//!
//! A solution stays one when edges are added, so more reach never needs more guards, and the least
//! radius is 0 or the distance of some pair. The radius doubles until it has a plan, and the
//! distances below it are then bisected. Each step only decides whether the budget suffices. A step
//! that takes too long is put off, so that easy ones narrow the interval first.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::distances::{Distance, Distances, whole_units};
use crate::api::{Cancel, Infeasibility, Options, Progress, Report, Status, Stop, verify_with};
use crate::base::Error;
use crate::graph::{Graph, Vertex};
use crate::io::{Measure, Network};
use crate::run::lock;
use crate::solve::solve;

/// How often a step of the first round may report no progress, and the factor by which each round
/// allows more. Those reports come at even amounts of work, where a node may take any time.
const FIRST_PATIENCE: u64 = 2;
const GROWTH: u64 = 4;

/// The result of [`Network::least_radius`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeastRadius {
    /// The network within the least radius that was found to suffice.
    pub network: Network,
    /// Guards within the budget, checked on that network; fewer may do. The status is optimal if
    /// the radius is proved least, and infeasible if no radius suffices.
    pub report: Report,
    /// No smaller radius suffices.
    pub radius_lower_bound: f64,
}

enum Verdict {
    Suffices(Box<Report>),
    TooSmall(Box<Report>),
    Open,
}

struct Search<'a> {
    network: &'a Network,
    options: &'a Options,
    /// In guards, or in units of cost.
    budget: u64,
    began: Duration,
    /// The pairs within the greatest radius so far, the nearest first.
    pairs: Vec<(Distance, Vertex, Vertex)>,
    nodes: u64,
    stop: Option<Stop>,
}

impl Network {
    /// Finds the least radius at which `budget` guards suffice or, with
    /// [costs](Options::costs), guards that cost so much. For
    /// [`Domination`](crate::Problem::Domination) this is the p-centre problem.
    ///
    /// The limits are for the whole search. One that stops it leaves a plan and a proved interval.
    ///
    /// # Errors
    ///
    /// As for [`solve`] and [`within`](Self::within); when the budget is negative; and with
    /// [`Options::start`] or [`Options::part`].
    pub fn least_radius(&self, budget: f64, options: &Options) -> Result<LeastRadius, Error> {
        self.search(budget, options)?.run(None)
    }

    /// Like [`least_radius`](Self::least_radius), for a host that can only end a run by killing
    /// it. Whenever the interval narrows, `interim` gets the result that cancelling would give.
    ///
    /// # Errors
    ///
    /// As for [`least_radius`](Self::least_radius).
    pub fn least_radius_with_interim(
        &self,
        budget: f64,
        options: &Options,
        mut interim: impl FnMut(LeastRadius),
    ) -> Result<LeastRadius, Error> {
        self.search(budget, options)?.run(Some(&mut interim))
    }

    fn search<'a>(&'a self, budget: f64, options: &'a Options) -> Result<Search<'a>, Error> {
        options.check(self.graph())?;
        if !(budget >= 0.0 && budget.is_finite()) {
            return Err(Error::Options(format!("the budget {budget} is not a number from 0 up")));
        } else if options.start.is_some() || options.part.is_some() {
            return Err(Error::Options("a search for a radius takes no start and no part".into()));
        }
        let decimals = options.costs.as_ref().map_or(0, |costs| costs.decimals());
        let budget = whole_units(budget, 10f64.powi(decimals as i32));
        let began = options.time_limit.map_or(Duration::ZERO, |_| options.clock()());
        let pairs = Vec::new();
        Ok(Search { network: self, options, budget, began, pairs, nodes: 0, stop: None })
    }

    /// How many pairs some radius can join.
    fn joinable_pairs(&self) -> usize {
        let pairs = |count: usize| count.saturating_mul(count.saturating_sub(1)) / 2;
        match self.measure {
            Measure::Straight => pairs(self.graph().vertex_count()),
            _ => self.streets().components().iter().map(|part| pairs(part.len())).sum(),
        }
    }
}

impl Search<'_> {
    fn run(
        mut self,
        mut interim: Option<&mut dyn FnMut(LeastRadius)>,
    ) -> Result<LeastRadius, Error> {
        let (mut distances, joinable) =
            (Distances::new(self.network), self.network.joinable_pairs());
        let (mut radius, mut refuted) = (distances.typical(), None);
        let mut best = loop {
            self.pairs.clear();
            distances.pairs(radius, |u, v, distance| self.pairs.push((distance, u, v)))?;
            self.pairs.sort_unstable();
            let is_last = self.pairs.len() == joinable || radius == Distance::MAX;
            match self.decide(radius, (!is_last).then_some(FIRST_PATIENCE))? {
                Verdict::Suffices(report) => break report,
                Verdict::TooSmall(report) if is_last => return Ok(self.none_suffices(*report)),
                Verdict::TooSmall(_) => refuted = Some(radius),
                Verdict::Open if is_last => {
                    return Err(Error::Options(
                        "the run was stopped before any radius had a plan".into(),
                    ));
                }
                Verdict::Open => {}
            }
            radius = Distance(2 * radius.0).min(Distance::MAX);
        };
        let mut radii =
            Vec::from_iter([Distance(0)].into_iter().chain(self.pairs.iter().map(|it| it.0)));
        radii.dedup();
        // Those before `low` are too small, and `best` serves the one at `high`.
        let mut low = radii.partition_point(|&radius| Some(radius) <= refuted);
        let mut high = self.least_served(&radii, low, &best.guards);
        let (mut patience, mut told) = (FIRST_PATIENCE, None);
        while low < high && self.stop.is_none() {
            // The first and last radius that this round has left open.
            let mut open: Option<(usize, usize)> = None;
            while let Some(at) = next_step(low, high, open).filter(|_| self.stop.is_none()) {
                if let Some(tell) = &mut interim
                    && told.replace((low, high)) != Some((low, high))
                {
                    tell(self.result(radii[low], radii[high], (*best).clone())?);
                }
                match self.decide(radii[at], Some(patience))? {
                    Verdict::Suffices(report) => {
                        (high, best) =
                            (self.least_served(&radii[..=at], low, &report.guards), report);
                    }
                    Verdict::TooSmall(_) => low = at + 1,
                    Verdict::Open => {
                        open = Some(open.map_or((at, at), |it| (it.0.min(at), it.1.max(at))))
                    }
                }
            }
            patience = patience.saturating_mul(GROWTH);
        }
        if low > high {
            return Err(Error::Internal("a radius that has a plan was proved too small".into()));
        }
        self.result(radii[low], radii[high], *best)
    }

    /// The result when the radii below `low` are too small, and `best` serves `high`.
    fn result(
        &self,
        low: Distance,
        high: Distance,
        mut best: Report,
    ) -> Result<LeastRadius, Error> {
        best.status = if low == high { Status::Optimal } else { Status::Feasible };
        best.stopped = (low < high).then(|| self.stop.unwrap_or(Stop::Cancelled));
        best.stats.nodes = self.nodes;
        let network = self.network.joined(&self.edges(high), high);
        verify_with(network.graph(), self.options, &best.guards)
            .map_err(|it| Error::Internal(it.to_string()))?;
        Ok(LeastRadius { network, report: best, radius_lower_bound: low.into() })
    }

    fn edges(&self, radius: Distance) -> Vec<(Vertex, Vertex)> {
        self.pairs.iter().take_while(|pair| pair.0 <= radius).map(|&(_, u, v)| (u, v)).collect()
    }

    fn graph(&self, radius: Distance) -> Graph {
        Graph::from_valid_edges(self.network.graph().vertex_count(), &self.edges(radius))
    }

    /// The place of the least of `radii`, from `low` on, at which `guards` are a solution. They are
    /// one at the last.
    fn least_served(&self, radii: &[Distance], low: usize, guards: &[Vertex]) -> usize {
        let fails =
            |radius: &Distance| verify_with(&self.graph(*radius), self.options, guards).is_err();
        let last = radii.len() - 1;
        low.min(last) + radii[low.min(last)..last].partition_point(fails)
    }

    /// Solves within `radius`, but only until it is known whether the budget suffices.
    fn decide(&mut self, radius: Distance, patience: Option<u64>) -> Result<Verdict, Error> {
        let (asked, budget, enough) = (self.options, self.budget, Cancel::default());
        let mut options = asked.clone();
        let spent = || asked.clock()().saturating_sub(self.began);
        options.time_limit = asked.time_limit.map(|limit| limit.saturating_sub(spent()));
        options.node_limit = asked.node_limit.map(|limit| limit.saturating_sub(self.nodes));
        let (outer, shown, inner) = (asked.cancel.clone(), asked.progress.clone(), enough.clone());
        let is_cancelled = move || outer.as_ref().is_some_and(Cancel::is_cancelled);
        let was_cancelled = is_cancelled.clone();
        let stalls = Mutex::new((0, None));
        options.progress = Some(Arc::new(move |now: &Progress| {
            let value = now.cost.unwrap_or(now.size as u64);
            let bound = now.cost_lower_bound.unwrap_or(now.lower_bound as u64);
            let is_decided = now.size > 0 && value <= budget || bound > budget;
            let (count, last) = &mut *lock(&stalls);
            *count += u64::from(last.replace((value, bound)) == Some((value, bound)));
            if is_decided || patience.is_some_and(|most| *count > most) || is_cancelled() {
                inner.cancel();
            }
            shown.iter().for_each(|show| show(now));
        }));
        (options.cancel, options.interim) = (Some(enough), None);
        let report = Box::new(solve(&self.graph(radius), &options)?);
        self.nodes += report.stats.nodes.max(1);
        let limit = report.stopped.filter(|&stop| stop != Stop::Cancelled);
        let bound = report.cost_lower_bound.unwrap_or(report.lower_bound as u64);
        self.stop = self.stop.or(was_cancelled().then_some(Stop::Cancelled));
        Ok(if report.status == Status::Infeasible || bound > budget {
            Verdict::TooSmall(report)
        } else if asked.objective(&report.guards) <= budget {
            Verdict::Suffices(report)
        } else {
            self.stop = self.stop.or(limit);
            Verdict::Open
        })
    }

    /// The result when even the greatest radius is too small, as its `report` shows.
    fn none_suffices(&self, mut report: Report) -> LeastRadius {
        let radius = self.pairs.last().map_or(Distance(0), |pair| pair.0);
        report.infeasibility.get_or_insert(Infeasibility::OverBudget);
        (report.status, report.guards, report.stopped) = (Status::Infeasible, Vec::new(), None);
        (report.lower_bound, report.cost, report.cost_lower_bound) = (0, None, None);
        let network = self.network.joined(&self.edges(radius), radius);
        LeastRadius { network, report, radius_lower_bound: radius.into() }
    }
}

/// The middle of the longer stretch of `low..high` beside the `open` radii. There is none once both
/// are short beside those, since a step there would most likely stay open too.
fn next_step(low: usize, high: usize, open: Option<(usize, usize)>) -> Option<usize> {
    let Some((first, last)) = open.filter(|&(first, last)| low <= last && first < high) else {
        return (low < high).then_some(low.midpoint(high));
    };
    let (below, above) = (low..first.max(low), (last + 1).min(high)..high);
    let longer = if below.len() > above.len() { below } else { above };
    (4 * longer.len() > high - low).then_some(longer.start.midpoint(longer.end))
}
