//! The engines: searches and bounds that take turns on a task, a folder each.
//!
//! An engine only offers sets to its task and proves bounds for it, so engines share progress
//! without knowing each other. docs/internals/extending.md says how to add one.

pub(crate) mod connected_sweep;
pub(crate) mod cuts;
pub(crate) mod decomposition;
pub(crate) mod local_search;
pub(crate) mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

use crate::instance::Task;
use crate::problem::Cost;
use crate::run::Work;

/// Each word count of a search is a copy of it in the binary. A compact build keeps the wide ones.
pub(crate) const IS_COMPACT: bool = cfg!(feature = "compact");

/// Whether a search has a copy for bit sets of so many words. A browser downloads each copy.
const fn has_width(words: usize) -> bool {
    match words {
        4 | 64 => true,
        2 => !IS_COMPACT,
        _ => !IS_COMPACT && !cfg!(target_family = "wasm"),
    }
}

pub(crate) trait Engine: Send {
    /// Works on for about `budget`, and says whether another turn could gain anything.
    fn run(&mut self, task: &Task, budget: Work) -> bool;

    /// Tells the scheduler what it has found out about the instance.
    fn observe(&self, _: &mut Observed) {}
}

/// What engines find out as they are built and run. It steers the schedule and proves nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Observed {
    /// The most vertices on the sweep's frontier: about twice the side of a board.
    pub(crate) sweep_width: Option<usize>,
    /// The work that the decomposition expects to take, within a factor of about ten.
    pub(crate) forecast: Option<Work>,
    /// The work that it has spent on orders, while it still seeks better ones.
    pub(crate) ordering_work: Option<Work>,
    /// The work that it has spent on tables; the most, once it has given up.
    pub(crate) table_work: Work,
    /// The root bounds of the tree search's prices and of the cuts, as costs.
    pub(crate) tree_root: Option<f64>,
    pub(crate) cuts_root: Option<f64>,
    /// Whether the cuts have left their root.
    pub(crate) cuts_are_branching: bool,
    /// The bound of the first-order method, once it is near the LP's.
    pub(crate) root_bound: Option<Cost>,
    /// Whether each of these has taken the instance on, and is still at work.
    pub(crate) has_regions: bool,
    pub(crate) has_windows: bool,
    pub(crate) has_relaxation: bool,
}
