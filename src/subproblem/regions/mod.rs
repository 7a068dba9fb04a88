//! A bound that adds up local gaps: regions solved exactly, under prices on their borders.
//!
//! The prices improve by subgradient steps, then regions merge, and so on for as long as the run
//! lasts. docs/internals/regions.md has the proof.

mod border;
mod division;
mod merging;
mod partition;
mod region;
#[cfg(test)]
mod tests;

use super::{Account, HUGE, RoughPrices};
use crate::engine::{Engine, Observed};
use crate::graph::Vertex;
use crate::instance::Task;
use crate::run::{Decline, Meter, Work};
use division::Division;
use merging::Merging;
use partition::{Leaf, Partition};

/// Twice what the regions and their borders take for each vertex and edge, since they live beside
/// the first-order root and the local searches.
const BYTES_PER_ITEM: usize = 512;
/// With more than one edge in this many of a half in the first cut, small regions have no cycles.
const EXPANDER_SHARE: usize = 10;

/// Steps on the prices between two mergings. Their length falls from one fraction of a typical
/// guard to another.
#[derive(Clone, Copy)]
struct Phase {
    steps: usize,
    lengths: (f32, f32),
}

/// Small regions are quick, and what they learn of the prices carries over.
const FIRST_PHASE: Phase = Phase { steps: 20, lengths: (0.08, 0.02) };
const LATER_PHASE: Phase = Phase { steps: 10, lengths: (0.04, 0.012) };
const HURRIED_PHASE: Phase = Phase { steps: 4, lengths: (0.08, 0.03) };
/// Each phase takes steps this much shorter than the last.
const FADING: f32 = 0.9;

pub(crate) struct Regions {
    stage: Stage,
    phase: Phase,
    account: Account,
}

enum Stage {
    Pricing(Box<RoughPrices>, Partition),
    Cutting(Division, Partition),
    /// With the steps taken in this phase.
    Stepping(Division, Merging, usize),
    Merging(Division, Merging),
    Over,
}

impl Regions {
    pub(crate) fn new(task: &Task) -> Result<Self, Decline> {
        let (instance, graph) = (task.instance, &task.instance.graph);
        Decline::Memory.unless(instance.graph_size() <= task.control.memory() / BYTES_PER_ITEM)?;
        // With few passes, the regions must start as large as their forecast allows.
        let (leaf, phase) = match instance.graph_size() {
            ..HUGE => (Leaf { vertices: 5000, surplus: 45, poles: 5 }, FIRST_PHASE),
            _ => (Leaf { vertices: 5000, surplus: 220, poles: 2 }, HURRIED_PHASE),
        };
        let (all, meter): (Vec<Vertex>, _) =
            (graph.vertices().collect(), &mut Meter::unlimited(task.control));
        let parts = partition::cut(instance, &all, leaf.poles, meter).ok_or(Decline::Width)?;
        let inner = parts.iter().map(|part| graph.induced(part).edge_count());
        let (kept, most) = inner.fold((0, 0), |(sum, most), edges| (sum + edges, edges.max(most)));
        Decline::Width.unless((graph.edge_count() - kept) * EXPANDER_SHARE <= kept - most)?;
        Self::from(task, Partition { parts, leaf }, phase)
    }

    fn from(task: &Task, partition: Partition, phase: Phase) -> Result<Self, Decline> {
        let stage = Stage::Pricing(RoughPrices::new(task)?.into(), partition);
        Ok(Self { stage, phase, account: Account::default() })
    }

    /// Does one piece of work, and returns the stage that follows. `None` when it can do no more.
    fn advance(&mut self, task: &Task, budget: Work, work: &mut Work) -> Option<Stage> {
        let turn = budget.saturating_mul(task.control.threads() as Work);
        Some(match std::mem::replace(&mut self.stage, Stage::Over) {
            Stage::Pricing(mut prices, partition) => {
                // The prices take one thread, for the whole turn.
                *work += turn;
                match prices.advance(task, budget) {
                    Some(pricer) => Stage::Cutting(Division::new(task, pricer.prices()), partition),
                    None => Stage::Pricing(prices, partition),
                }
            }
            Stage::Cutting(mut division, mut partition) if !partition.parts.is_empty() => {
                division.regions.extend(partition.refine(task, division.grain, work)?);
                Stage::Cutting(division, partition)
            }
            Stage::Cutting(mut division, _) => {
                division.connect(task.instance);
                Stage::Stepping(division, Merging::default(), 0)
            }
            Stage::Stepping(mut division, mut merging, taken) => {
                let Phase { steps, lengths: (first, last) } = self.phase;
                if division.solve_some(task, turn, work) {
                    return Some(Stage::Stepping(division, merging, taken));
                }
                division.evaluate(task, work).ok()?;
                (!division.crossings.is_empty()).then_some(())?;
                if taken < steps {
                    division.step(first * (last / first).powf(taken as f32 / steps as f32), steps);
                    if taken + 1 == steps {
                        division.settle_on_means(task.instance);
                    }
                    return Some(Stage::Stepping(division, merging, taken + 1));
                }
                merging.aim(&division);
                self.phase = match steps > LATER_PHASE.steps {
                    true => LATER_PHASE,
                    false => Phase { steps, lengths: (first * FADING, last * FADING) },
                };
                Stage::Merging(division, merging)
            }
            Stage::Merging(mut division, mut merging) => {
                match merging.round(&mut division, task, work)? {
                    true => Stage::Merging(division, merging),
                    false => Stage::Stepping(division, merging, 0),
                }
            }
            Stage::Over => return None,
        })
    }
}

impl Engine for Regions {
    fn observe(&self, observed: &mut Observed) {
        observed.has_regions = !matches!(self.stage, Stage::Over);
    }

    fn run(&mut self, task: &Task, budget: Work) -> bool {
        let (control, stopwatch) = (task.control, task.control.stopwatch());
        let (bound, mut passes) = (task.lower_bound(), 0);
        self.account.grant(budget, control);
        while self.account.is_in_credit() && !task.is_solved() && !control.poll(0) {
            let mut work = 0;
            let Some(stage) = self.advance(task, budget, &mut work) else { break };
            (self.stage, passes) = (stage, passes + 1);
            self.account.charge(work);
        }
        control.record("regions", passes, (task.lower_bound() > bound).into(), stopwatch.elapsed());
        !matches!(self.stage, Stage::Over)
    }
}
