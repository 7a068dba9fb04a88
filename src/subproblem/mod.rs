//! Engines for graphs beyond proof, which hand small parts of the graph to the other engines.

pub(crate) mod regions;
mod rough_prices;
pub(crate) mod windows;

pub(crate) use rough_prices::RoughPrices;

use crate::run::{Control, Work};

/// From this many vertices and edges on, a run has time for only a few passes of any search.
pub(crate) const HUGE: usize = 200_000;

/// Work granted and work done, for an engine whose steps can be longer than its turns.
#[derive(Default)]
struct Account {
    granted: Work,
    spent: Work,
}

impl Account {
    /// A turn is `budget` on every thread.
    fn grant(&mut self, budget: Work, control: &Control) {
        self.granted =
            self.granted.saturating_add(budget.saturating_mul(control.threads() as Work));
    }

    fn charge(&mut self, work: Work) {
        self.spent = self.spent.saturating_add(work.max(1));
    }

    fn is_in_credit(&self) -> bool {
        self.spent < self.granted
    }
}
