//! Branch-and-cut over x, for irregular graphs whose LP is nearly tight.
//!
//! Rows and cuts are derived in integers, only an exact certificate prunes or fixes, and a set
//! counts only once the checker accepts it. So a missing row or an inexact LP costs time and never
//! the answer. docs/internals/cuts.md has the rows and their proofs.

mod arborescence;
mod ascent;
pub(crate) mod branch;
mod connection;
mod first_order;
mod model;
pub(crate) mod post_rows;
mod relaxation;
mod root;
pub(crate) mod rounding;
pub(crate) mod simplex;
pub(crate) mod terms;
#[cfg(test)]
mod tests;
mod worker;

use super::{Engine, Observed};
use crate::instance::{Need, Support, Task};
use crate::problem::{Cost, Problem};
use crate::run::{Decline, Work};
pub(crate) use first_order::FirstOrder;
use relaxation::Relaxation;
use root::Root;
use worker::Worker;

pub(crate) const SUPPORT: Support = Support {
    problems: &[Problem::Secure, Problem::SecureConnected, Problem::Domination, Problem::Connected],
    needs: &[Need::Full, Need::Nothing, Need::Watch, Need::TwoWatchers],
    takes_costs: true,
};

/// A vertex with more posts gets one relaxed post, and the lazy rows make up for it.
pub(crate) const MOST_POSTS: usize = 256;
/// About what the model, its cuts and the copies of the LP take for each arc or contribution.
pub(crate) const BYTES_PER_ENTRY: usize = 1024;
/// Work between two exchanges of nodes among the workers.
const ROUND: Work = 5_000;

enum Phase {
    Unbuilt,
    Root(Box<Root>),
    Tree(Vec<Worker>),
    Over,
}

/// A search that can be paused and resumed.
pub(crate) struct Cuts {
    phase: Phase,
    most_posts: usize,
    /// The root's objective so far.
    root_bound: f64,
}

impl Cuts {
    pub(crate) fn new(task: &Task) -> Result<Self, Decline> {
        let graph = &task.instance.graph;
        let entries = graph.vertex_count() + 2 * graph.edge_count();
        SUPPORT.check(task.instance)?;
        Decline::Memory.unless(entries <= task.control.memory() / BYTES_PER_ENTRY)?;
        Ok(Self { phase: Phase::Unbuilt, most_posts: MOST_POSTS, root_bound: 0.0 })
    }

    fn step(&mut self, task: &Task, budget: Work) -> Option<Work> {
        let (control, stopwatch) = (task.control, task.control.stopwatch());
        match &mut self.phase {
            Phase::Unbuilt => {
                let relaxation = Relaxation::new(task, self.most_posts)?;
                self.phase = Phase::Root(Box::new(Root::new(relaxation)));
                Some(task.instance.graph.edge_count() as Work)
            }
            Phase::Root(root) if root.is_finished() => {
                self.phase = Phase::Tree(vec![Worker::new(root.relaxation.clone(), task)]);
                Some(0)
            }
            Phase::Root(root) => {
                let work = root.step(task);
                let lp = &root.relaxation.lp;
                self.root_bound = lp.objective() * lp.scale.typical().0 as f64;
                control.record("cuts-root", 1, task.is_solved().into(), stopwatch.elapsed());
                work
            }
            Phase::Tree(workers) => search(workers, task, budget.min(ROUND)),
            Phase::Over => None,
        }
    }
}

impl Engine for Cuts {
    fn observe(&self, observed: &mut Observed) {
        observed.cuts_root = Some(self.root_bound);
        observed.cuts_are_branching = matches!(self.phase, Phase::Tree(_));
    }

    fn run(&mut self, task: &Task, mut budget: Work) -> bool {
        while !task.is_solved() && !task.control.poll(0) {
            if budget == 0 {
                return true;
            }
            let Some(work) = self.step(task, budget) else { break };
            budget = budget.saturating_sub(work.max(1));
        }
        self.phase = Phase::Over;
        false
    }
}

/// Runs every worker for one round, and proves what their open nodes leave.
fn search(workers: &mut Vec<Worker>, task: &Task, budget: Work) -> Option<Work> {
    let (control, stopwatch) = (task.control, task.control.stopwatch());
    let totals = |workers: &[Worker]| {
        let add = |(nodes, prunes): (u64, u64), w: &Worker| (nodes + w.nodes, prunes + w.prunes);
        workers.iter().fold((0, 0), add)
    };
    share_out(workers, task);
    let (before, start) = (totals(workers), workers[0].relaxation.lp.work());
    control.for_each(workers, |_, worker| worker.run(task, budget));
    let open = workers.iter().flat_map(|worker| &worker.open);
    task.prove_unless_best(open.map(|node| node.bound).min().unwrap_or(Cost::MAX));
    let after = totals(workers);
    control.record("cuts-tree", after.0 - before.0, after.1 - before.1, stopwatch.elapsed());
    let work = budget.max(workers[0].relaxation.lp.work() - start);
    workers.iter().all(|worker| !worker.has_halted).then_some(work)
}

/// Gives each idle or new worker the oldest node of the busiest.
fn share_out(workers: &mut Vec<Worker>, task: &Task) {
    for idle in 0..task.control.threads() {
        if workers.get(idle).is_some_and(|worker| !worker.open.is_empty()) {
            continue;
        }
        let busiest = (0..workers.len()).max_by_key(|&at| workers[at].open.len());
        let Some(busiest) = busiest.filter(|&at| workers[at].open.len() > 1) else { return };
        if idle == workers.len() {
            let entries: usize =
                workers[0].relaxation.lp.rows().iter().map(|r| r.terms.len()).sum();
            if (idle + 1) * entries > task.control.memory() / BYTES_PER_ENTRY {
                return;
            }
            workers.push(workers[busiest].clone());
        }
        workers[idle].open = vec![workers[busiest].open.remove(0)];
    }
}
