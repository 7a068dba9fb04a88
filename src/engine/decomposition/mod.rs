//! Dynamic programming along a tree decomposition; docs/internals/decomposition.md has the reasons.

mod across_groups;
mod bag;
mod bottom_up;
mod history;
mod index;
mod operation;
mod ordering;
mod pareto;
mod priced;
mod state;
mod table;
#[cfg(test)]
mod tests;

use super::{Engine, Observed};
use crate::instance::{Need, Support, Task};
use crate::problem::Problem;
use crate::run::{Decline, Meter, Work};
use crate::structure::elimination::Rule;
use bottom_up::BottomUp;
use ordering::{Bags, RatedOrder, Setup};
pub(crate) use priced::{Import, Prepared};

pub(crate) const SUPPORT: Support = Support {
    problems: &[Problem::Secure, Problem::Domination],
    needs: &[Need::Full, Need::Nothing],
    takes_costs: true,
};

/// Better orders are sought until that has cost this share of the forecast, or this many are tried.
const ORDERING_SHARE: Work = 16;
const MOST_ORDERS: u64 = 200;
/// With a forecast of days the tables would not fit any memory. A better order may gain this much.
const HOPELESS: Work = 100_000_000_000;
const FIRST_ORDER_GAIN: Work = 100_000;

struct OrderSearch {
    setup: Setup,
    best: RatedOrder,
    orders: u64,
    spent: Work,
}

impl OrderSearch {
    fn pays(&self) -> bool {
        self.spent < self.best.forecast / ORDERING_SHARE && self.orders < MOST_ORDERS
    }

    fn is_hopeless(&self) -> bool {
        self.best.forecast / if self.orders == 0 { FIRST_ORDER_GAIN } else { 1 } > HOPELESS
    }

    fn run(&mut self, task: &Task, budget: Work) {
        let Task { instance, control, .. } = *task;
        let (end, stopwatch) = (self.spent.saturating_add(budget), control.stopwatch());
        let first = self.orders;
        while self.pays() && self.spent < end && !self.is_hopeless() && !control.poll(0) {
            let rule = Rule::LeastFill(self.orders);
            let order = self.setup.order(instance, rule, control, &mut self.spent);
            if let Some(order) = order.ok().filter(|order| order.forecast < self.best.forecast) {
                self.best = order;
            }
            self.orders += 1;
        }
        control.record("elimination-orders", self.orders - first, 0, stopwatch.elapsed());
    }
}

pub(crate) struct Decomposition {
    order_search: Option<OrderSearch>,
    bottom_up: Option<BottomUp>,
    forecast: Work,
    /// On its tables, or the most once it has given up.
    spent: Work,
}

impl Decomposition {
    pub(crate) fn new(task: &Task) -> Result<Self, Decline> {
        let Task { instance, control, .. } = *task;
        SUPPORT.check(instance)?;
        let (stopwatch, mut spent) = (control.stopwatch(), 0);
        let setup = Setup::new(instance);
        let best = setup.order(instance, Rule::LeastDegree, control, &mut spent);
        control.record("elimination-orders", 1, 0, stopwatch.elapsed());
        let order_search = OrderSearch { setup, best: best?, orders: 0, spent };
        Ok(Self {
            forecast: order_search.best.forecast,
            order_search: Some(order_search),
            bottom_up: None,
            spent: 0,
        })
    }
}

impl Engine for Decomposition {
    fn observe(&self, observed: &mut Observed) {
        observed.forecast = Some(self.forecast);
        observed.table_work = self.spent;
        observed.ordering_work =
            self.order_search.as_ref().filter(|it| it.pays()).map(|it| it.spent);
    }

    /// Seeks a better order, or follows the best.
    fn run(&mut self, task: &Task, budget: Work) -> bool {
        if let Some(OrderSearch { setup, best, .. }) = self.order_search.take_if(|it| !it.pays()) {
            let bags = Bags::new(setup, best).into();
            self.bottom_up = Some(BottomUp::new(bags, task.instance, task.control.memory() / 2));
        }
        if let Some(order_search) = &mut self.order_search {
            order_search.run(task, budget);
            self.forecast = order_search.best.forecast;
            return !order_search.is_hopeless();
        }
        let Some(bottom_up) = &mut self.bottom_up else { return false };
        let (first, stopwatch) = (bottom_up.position, task.control.stopwatch());
        let outcome =
            bottom_up.run(task.instance, task.control, &mut Meter::new(task.control, budget));
        let vertices = (bottom_up.position - first) as u64;
        task.control.record("decomposition", vertices, 0, stopwatch.elapsed());
        if let Ok(Some(guards)) = &outcome {
            task.offer(guards);
            task.prove(task.instance.cost_of(guards));
        }
        self.spent = if outcome.is_ok() { self.spent.saturating_add(budget) } else { Work::MAX };
        outcome == Ok(None)
    }
}
