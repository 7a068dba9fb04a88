//! One thread's share of the tree: depth first, with a jump to the weakest node now and then.

use super::branch::{Branching, PseudoCosts};
use super::relaxation::Relaxation;
use super::simplex::LpStatus;
use crate::graph::Vertex;
use crate::instance::Task;
use crate::problem::Cost;
use crate::run::Work;

/// Nodes between two jumps, which are what raises the proved bound.
const NODES_PER_JUMP: u64 = 200;
/// A solve that takes more pivots has stalled; its node is branched on as it stands.
const MOST_PIVOTS: u64 = 20_000;
/// Rounds of lazy rows at a node.
const ROUNDS: usize = 2;

#[derive(Clone)]
pub(super) struct Node {
    fixed: Vec<(u32, bool)>,
    /// Proved for the node's solutions.
    pub(super) bound: Cost,
    /// The parent's objective, and its x at the vertex branched on, which was fixed last.
    parent: (f64, Option<f64>),
}

#[derive(Clone)]
pub(super) struct Worker {
    pub(super) relaxation: Relaxation,
    pub(super) open: Vec<Node>,
    pub(super) nodes: u64,
    pub(super) prunes: u64,
    pub(super) has_halted: bool,
    costs: PseudoCosts,
}

impl Worker {
    pub(super) fn new(relaxation: Relaxation, task: &Task) -> Self {
        let root = Node { fixed: Vec::new(), bound: Cost::ZERO, parent: (0.0, None) };
        let costs = PseudoCosts::new(task.instance.graph.vertex_count());
        Self { relaxation, open: vec![root], nodes: 0, prunes: 0, has_halted: false, costs }
    }

    pub(super) fn run(&mut self, task: &Task, budget: Work) {
        let end = self.relaxation.lp.work().saturating_add(budget);
        while !self.has_halted
            && self.relaxation.lp.work() < end
            && !task.is_solved()
            && let Some(node) = self.next(task)
        {
            self.nodes += 1;
            self.visit(node, task);
            self.has_halted |= task.control.poll(1);
        }
    }

    fn next(&mut self, task: &Task) -> Option<Node> {
        if self.nodes.is_multiple_of(NODES_PER_JUMP) {
            let bytes: usize = self.open.iter().map(|node| 64 + 8 * node.fixed.capacity()).sum();
            let room = task.control.memory() / 4 / task.control.threads();
            self.has_halted |= bytes > room;
            // Each jump leaves a path of open nodes behind, so jumps end well before the room does.
            let objective = |&at: &usize| self.open[at].parent.0;
            let weakest = (0..self.open.len()).min_by(|a, b| objective(a).total_cmp(&objective(b)));
            if bytes < room / 2 {
                return weakest.map(|at| self.open.remove(at));
            }
        }
        self.open.pop()
    }

    fn visit(&mut self, mut node: Node, task: &Task) {
        self.relaxation.load(&node.fixed);
        let mut rounds = 0;
        while node.bound < task.best_cost() {
            let outcome = self.relaxation.solve(task, MOST_PIVOTS);
            if outcome == LpStatus::Halted {
                self.has_halted = true;
                return self.open.push(node);
            }
            if let (Some(x), Some(&(vertex, value))) = (node.parent.1.take(), node.fixed.last()) {
                self.costs.observe(
                    vertex,
                    value,
                    x,
                    self.relaxation.lp.objective() - node.parent.0,
                );
            }
            self.relaxation.offer_support(task);
            let certificate = self.relaxation.lp.certificate();
            node.bound = node.bound.max(certificate.bound());
            if node.bound >= task.best_cost() {
                break;
            }
            rounds += 1;
            if rounds <= ROUNDS && outcome == LpStatus::Optimal {
                let rows = self.relaxation.lazy_rows(task);
                if self.relaxation.lp.renew(rows) {
                    continue;
                }
            }
            for (column, value) in certificate.forced(task.best_cost()) {
                self.fix(&mut node, column, value);
            }
            match self.costs.choose(&mut self.relaxation.lp, task.best_cost(), task.control) {
                Branching::Forced(vertex, value) => self.fix(&mut node, vertex, value),
                Branching::Branch(vertex) => return self.branch(node, vertex),
                Branching::Leaf => return self.relaxation.offer_support(task),
            }
        }
        self.prunes += 1;
    }

    fn fix(&mut self, node: &mut Node, column: u32, value: bool) {
        self.relaxation.lp.fix(column as usize, Some(value));
        node.fixed.push((column, value));
    }

    fn branch(&mut self, mut node: Node, vertex: Vertex) {
        let lp = &self.relaxation.lp;
        node.parent = (lp.objective(), Some(lp.point()[vertex as usize]));
        for (mut child, value) in [(node.clone(), false), (node, true)] {
            child.fixed.push((vertex, value));
            self.open.push(child);
        }
    }
}
