//! A few steps of the sweep, taken together.
//!
//! Nodes that differ in a slot which the stage does not touch cannot merge in it. So a layer is
//! dealt into shards by those slots, and each shard takes all the steps alone, inside the cache.
//! Shards do not depend on the number of threads, and neither does the result.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::meeting::{Lookup, Meeting};
use super::moves::Moves;
use super::node::{COST_BITS, Levels, Node, Rank};
use super::steps::Step;
use crate::run::cpu::accelerated;
use crate::run::{Control, Meter, lock};

/// Steps to a stage. Dominance is checked between stages, and costs more than a step.
pub(super) const STAGE: usize = 4;

/// Nodes to a shard at most, on average.
const SHARD: usize = 1024;

/// Nodes between two polls.
const BATCH: usize = 8192;

/// What a worker holds for each child: two buffers that grow by doubling, and the table.
const NODES_PER_CHILD: usize = 5;

/// One step of a stage.
pub(super) struct StageStep<'a, const W: usize> {
    pub(super) step: &'a Step<W>,
    /// Only children of lower rank are kept.
    pub(super) limit: Rank,
    /// The step's bit in a history.
    pub(super) mark: u64,
}

pub(super) struct Stage<'a, const W: usize> {
    pub(super) steps: Vec<StageStep<'a, W>>,
    /// Keep only about this many nodes, the least wasteful.
    pub(super) beam: Option<usize>,
    pub(super) lookup: Option<Lookup<'a, W>>,
    /// The most nodes that the new layer may hold.
    pub(super) room: usize,
    pub(super) control: &'a Control<'a>,
}

/// What a stage, or one shard of it, made.
pub(super) struct StageResult<const W: usize> {
    pub(super) nodes: Vec<Node<W>>,
    /// The least waste after each step.
    pub(super) least: [i64; STAGE],
    /// The least waste of a node that the beam dropped.
    pub(super) dropped: i64,
    pub(super) meeting: Option<Meeting>,
    pub(super) children: u64,
    pub(super) queries: u64,
}

impl<const W: usize> StageResult<W> {
    fn new() -> Self {
        let (least, dropped) = ([i64::MAX; STAGE], i64::MAX);
        Self { nodes: Vec::new(), least, dropped, meeting: None, children: 0, queries: 0 }
    }

    fn absorb(&mut self, other: Self) {
        self.nodes.extend(other.nodes);
        self.least = std::array::from_fn(|at| self.least[at].min(other.least[at]));
        self.dropped = self.dropped.min(other.dropped);
        self.meeting = self.meeting.into_iter().chain(other.meeting).min();
        self.children += other.children;
        self.queries += other.queries;
    }
}

/// The buffers of one thread.
#[derive(Default)]
pub(super) struct Worker<const W: usize> {
    moves: [Moves<W>; STAGE],
    nodes: Vec<Node<W>>,
    children: Vec<Node<W>>,
    table: Vec<u32>,
}

impl<const W: usize> Stage<'_, W> {
    /// `None` when the run stops or the nodes outgrow their room.
    pub(super) fn run(
        &self,
        layer: Vec<Node<W>>,
        workers: &mut Vec<Worker<W>>,
    ) -> Option<StageResult<W>> {
        let total = layer.len();
        let shards = self.deal(layer)?;
        let threads = if shards.len() > 1 { self.control.threads().min(shards.len()) } else { 1 };
        let threads = threads.min(self.room / (16 * BATCH)).max(1);
        workers.resize_with(threads, Worker::default);
        let max_children = self.room / NODES_PER_CHILD / threads;
        let (next, made, has_failed) =
            (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
        self.control.for_each(workers, |_, worker| {
            worker.moves.iter_mut().for_each(|moves| moves.reset(total));
            while let Some(shard) = shards.get(next.fetch_add(1, Relaxed))
                && !has_failed.load(Relaxed)
            {
                let outcome = &mut *lock(shard);
                let share = |width: usize| {
                    (width as u64 * outcome.nodes.len() as u64).div_ceil(total as u64) as usize
                };
                let beam = self.beam.map(share);
                let advanced = accelerated(
                    self.control,
                    #[inline(always)]
                    || worker.advance(self, outcome, beam, max_children),
                );
                if advanced.is_none() || made.fetch_add(outcome.nodes.len(), Relaxed) > self.room {
                    has_failed.store(true, Relaxed);
                }
            }
        });
        if has_failed.into_inner() {
            return None;
        }
        let mut whole = StageResult::new();
        whole.nodes.reserve_exact(made.into_inner());
        let mut meter = Meter::unlimited(self.control);
        for shard in shards {
            whole.absorb(shard.into_inner().ok()?);
            if meter.stops_after(SHARD / 4) {
                return None;
            }
        }
        Some(whole)
    }

    fn deal(&self, layer: Vec<Node<W>>) -> Option<Vec<Mutex<StageResult<W>>>> {
        let shard = |nodes| Mutex::new(StageResult { nodes, ..StageResult::new() });
        let bits = layer.len().div_ceil(SHARD).next_power_of_two().ilog2();
        if bits == 0 {
            return Some(vec![shard(layer)]);
        }
        let touched =
            self.steps.iter().fold(Levels::EMPTY, |all, stage_step| all | stage_step.step.touched);
        let home = |node: &Node<W>| (node.levels - touched).hash(bits);
        let mut sizes = vec![0; 1 << bits];
        layer.iter().for_each(|node| sizes[home(node)] += 1);
        let mut shards: Vec<Vec<Node<W>>> = sizes.into_iter().map(Vec::with_capacity).collect();
        for batch in layer.chunks(8 * BATCH) {
            batch.iter().for_each(|node| shards[home(node)].push(*node));
            if self.control.poll(0) {
                return None;
            }
        }
        Some(shards.into_iter().filter(|nodes| !nodes.is_empty()).map(shard).collect())
    }
}

impl<const W: usize> Worker<W> {
    /// Takes the nodes of `outcome` through the stage.
    #[inline(always)]
    fn advance(
        &mut self,
        stage: &Stage<W>,
        outcome: &mut StageResult<W>,
        beam: Option<usize>,
        max_children: usize,
    ) -> Option<()> {
        self.nodes.clear();
        self.nodes.append(&mut outcome.nodes);
        for (at, stage_step) in stage.steps.iter().enumerate() {
            self.children.clear();
            for batch in self.nodes.chunks(BATCH.min(max_children / 64 + 1)) {
                branch(batch, stage_step, &mut self.moves[at], &mut self.children);
                if stage.control.poll(batch.len() as u64) || self.children.len() > max_children {
                    return None;
                }
            }
            outcome.children += self.children.len() as u64;
            merge(&mut self.children, &mut self.table);
            std::mem::swap(&mut self.nodes, &mut self.children);
            if let Some(width) = beam.filter(|&width| width < self.nodes.len()) {
                let best_dropped = self.nodes.select_nth_unstable_by_key(width, |n| n.rank).1;
                outcome.dropped = outcome.dropped.min(best_dropped.waste());
                self.nodes.truncate(width);
            }
            outcome.least[at] = self.nodes.iter().map(Node::waste).min().unwrap_or(i64::MAX);
        }
        if let Some(lookup) = &stage.lookup {
            let before = self.nodes.len();
            outcome.meeting = lookup.meet(&mut self.nodes, stage.control);
            outcome.queries = (before - self.nodes.len()) as u64;
        }
        outcome.nodes = self.nodes.clone();
        stage.control.stopped().is_none().then_some(())
    }
}

#[inline(always)]
fn branch<const W: usize>(
    nodes: &[Node<W>],
    stage_step: &StageStep<W>,
    moves: &mut Moves<W>,
    children: &mut Vec<Node<W>>,
) {
    let StageStep { step, limit, mark } = *stage_step;
    for node in nodes {
        let rest = node.levels - step.touched;
        for choice in moves.from(step, node.levels & step.touched) {
            let rank = node.rank + choice.rank;
            if rank >= limit {
                break;
            }
            let history = node.history | (u64::from(choice.rank % (1 << COST_BITS) != 0) * mark);
            children.push(Node { levels: rest | choice.levels, rank, history });
        }
    }
}

/// Keeps the cheapest node of each frontier.
#[inline(always)]
fn merge<const W: usize>(nodes: &mut Vec<Node<W>>, table: &mut Vec<u32>) {
    let bits = nodes.len().max(1).ilog2() + 3;
    table.clear();
    table.resize(1 << bits, u32::MAX);
    let mut kept = 0;
    for at in 0..nodes.len() {
        let node = nodes[at];
        let mut probe = node.levels.hash(bits);
        loop {
            let Some(old) = nodes.get_mut(table[probe] as usize) else {
                (table[probe], nodes[kept]) = (kept as u32, node);
                kept += 1;
                break;
            };
            if old.levels == node.levels {
                if node.rank < old.rank {
                    *old = node;
                }
                break;
            }
            probe = (probe + 1) & (table.len() - 1);
        }
    }
    nodes.truncate(kept);
}
