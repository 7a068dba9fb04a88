//! A bound from the instance without the needs that are met anyway.
//!
//! Every solution also solves the instance with fewer needs, so that one's bounds hold. Around hubs
//! and in cliques most needs are amply met. Without them the reductions leave a far sparser graph,
//! on which all the engines take turns as usual. Needs come back as its best sets show them missed.

use std::time::Duration;

use super::solve_if_tiny;
use super::turns::Turns;
use crate::bound::prices::UNIT;
use crate::engine::local_search::greedy_from;
use crate::engine::{Engine, Observed};
use crate::graph::Vertex;
use crate::instance::{Domain, Need, Support, Task};
use crate::problem::{Cost, Problem};
use crate::reduce::{Piece, Pieces, reduce};
use crate::run::{Decline, Work};
use crate::subproblem::RoughPrices;

/// In a connected problem a vertex without needs is still a link.
pub(super) const SUPPORT: Support = Support {
    problems: &[Problem::Secure, Problem::Domination],
    needs: &[Need::Full, Need::Nothing, Need::Watch, Need::TwoWatchers],
    takes_costs: true,
};

/// A need is dropped when the LP's point meets it this many times over...
const AMPLE: f64 = 1.1;
/// ...which grows by this factor with each attempt...
const CAUTION: f64 = 1.05;
/// ...and its demand is under this fraction of a guard.
const NEGLIGIBLE: i64 = UNIT / 50;
/// It is worth searching if its largest piece has at most this many fifths of the graph's size.
const SHRUNK_FIFTHS: usize = 4;
/// A turn is divided among the open pieces, but all but a few of many are small and soon solved.
const MOST_SHARERS: usize = 4;
/// The engines of the relaxation live beside those of the instance.
const BYTES_PER_ITEM: usize = 2048;

pub(super) enum Relaxation {
    Measuring(Box<RoughPrices>),
    Searching(Attempt),
    Over,
}

impl Relaxation {
    pub(super) fn new(task: &Task) -> Result<Self, Decline> {
        let Task { instance, control, .. } = *task;
        Decline::Memory.unless(instance.graph_size() <= control.memory() / BYTES_PER_ITEM)?;
        Ok(Self::Measuring(RoughPrices::new(task)?.into()))
    }
}

impl Engine for Relaxation {
    fn observe(&self, observed: &mut Observed) {
        observed.has_relaxation = !matches!(self, Self::Over);
    }

    fn run(&mut self, task: &Task, budget: Work) -> bool {
        let (supplies, ample) = match self {
            Self::Measuring(prices) => {
                let Some(pricer) = prices.advance(task, budget) else { return true };
                let supply = |v| {
                    if pricer.prices().demand(v) < NEGLIGIBLE {
                        pricer.supply(v).into()
                    } else {
                        0.0
                    }
                };
                (task.instance.graph.vertices().map(supply).collect(), AMPLE)
            }
            Self::Searching(attempt) => match attempt.run(task, budget) {
                true => return true,
                false => (std::mem::take(&mut attempt.supplies), attempt.ample * CAUTION),
            },
            Self::Over => return false,
        };
        *self = Attempt::new(task, supplies, ample).map_or(Self::Over, Self::Searching);
        !matches!(self, Self::Over)
    }
}

pub(super) struct Attempt {
    /// How many times over each need is met. It is zero where the need must stay.
    supplies: Vec<f64>,
    ample: f64,
    pieces: Pieces,
    searches: Vec<Search>,
    horizon: Work,
    /// The cost of the relaxed set that was last completed to a solution.
    completed: Cost,
}

/// What is kept of a piece's task between turns.
struct Search {
    turns: Option<Turns>,
    best: Vec<Vertex>,
    bound: Cost,
}

impl Attempt {
    fn new(task: &Task, supplies: Vec<f64>, ample: f64) -> Option<Self> {
        let Task { instance, control, .. } = *task;
        let mut relaxed = instance.clone();
        let dropped =
            relaxed.needs.iter_mut().zip(&supplies).filter(|(_, supply)| **supply > ample);
        dropped.for_each(|(need, _)| *need = Need::Nothing);
        relaxed.implies.fill(None);
        let pieces = reduce(relaxed, control);
        let largest = pieces.open.last().map_or(0, |piece| piece.instance.graph_size());
        (5 * largest <= SHRUNK_FIFTHS * instance.graph_size() && !control.poll(0)).then_some(())?;
        let mut is_guard = vec![false; supplies.len()];
        task.best().into_iter().for_each(|v| is_guard[v as usize] = true);
        let start = |piece: &Piece| {
            let (task, all) =
                (Task::aside(&piece.instance, control), piece.instance.graph.vertices());
            let turns = (!solve_if_tiny(&task)).then(|| {
                let start = all.filter(|&v| is_guard[piece.names[v as usize] as usize]);
                greedy_from(&task, &start.collect::<Vec<_>>());
                Turns::new(&task)
            });
            Search { turns, best: task.best(), bound: task.lower_bound() }
        };
        let searches = pieces.open.iter().map(start).collect();
        Some(Self { supplies, ample, pieces, searches, horizon: 0, completed: Cost::MAX })
    }

    /// Keeps the needs that a relaxed set barely meets, and those near the guards that it lacks.
    fn restore(&mut self, task: &Task, relaxed: &[Vertex], completed: &[Vertex]) {
        let (instance, mut watchers) = (task.instance, vec![0u32; self.supplies.len()]);
        for &guard in relaxed {
            instance
                .graph
                .closed(guard)
                .for_each(|v| watchers[v as usize] += 1 + u32::from(v == guard));
        }
        let enough = 1 + u32::from(instance.problem.is_secure());
        let bare = instance.graph.vertices().filter(|&v| watchers[v as usize] < enough);
        let added = completed
            .iter()
            .filter(|&v| relaxed.binary_search(v).is_err() && instance.domain(*v) == Domain::Free);
        bare.chain(added.flat_map(|&v| instance.graph.closed(v)))
            .for_each(|v| self.supplies[v as usize] = 0.0);
    }

    /// False once it has no more to give.
    fn run(&mut self, task: &Task, budget: Work) -> bool {
        let control = task.control;
        control.record("relaxation", 1, 0, Duration::ZERO);
        let open = self.searches.iter().filter(|search| search.turns.is_some()).count();
        self.horizon =
            self.horizon.saturating_add(budget.div_ceil(open.clamp(1, MOST_SHARERS) as Work));
        let tasks: Vec<Task> =
            self.pieces.open.iter().map(|it| Task::aside(&it.instance, control)).collect();
        control.for_each(&mut self.searches, |at, search| {
            let task = &tasks[at];
            task.offer(&search.best);
            task.prove(search.bound);
            search.turns.take_if(|turns| !turns.run_until(task, self.horizon, &|_| ()));
            (search.best, search.bound) = (task.best(), task.lower_bound());
        });
        let [bound, cost] =
            [Task::lower_bound, Task::best_cost].map(|it| self.pieces.total(&tasks, it));
        task.prove(bound);
        // Once its own gap is the smaller part, more needs would raise the bound further.
        let is_spent = self.searches.iter().all(|search| search.turns.is_none())
            || 2 * (cost - bound).0 < task.best_cost().0.saturating_sub(cost.0);
        if (cost < self.completed || is_spent) && !control.poll(0) {
            let (relaxed, completion) =
                (self.pieces.best(&tasks), Task::aside(task.instance, control));
            greedy_from(&completion, &relaxed);
            task.offer(&completion.best());
            self.completed = cost;
            if is_spent && !task.is_solved() {
                self.restore(task, &relaxed, &completion.best());
                return false;
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::Rng;
    use crate::engine::local_search::greedy;
    use crate::graph::Graph;
    use crate::run::Control;
    use crate::schedule::Kind;
    use crate::testing::*;

    #[test]
    fn dropping_any_needs_never_passes_the_optimum() {
        let (mut rng, mut raised) = (Rng::new(1), 0);
        for _ in 0..2000 {
            let instance = varied_instance(&mut rng, SUPPORT, 13);
            let supplies = instance.graph.vertices().map(|_| rng.below(3) as f64).collect();
            run_honestly(&instance, &on_threads(1), |task| {
                let Some(attempt) = Attempt::new(task, supplies, AMPLE) else { return };
                let (mut relaxation, before) = (Relaxation::Searching(attempt), task.lower_bound());
                while !task.is_solved() && relaxation.run(task, 200) {}
                raised += usize::from(task.lower_bound() > before);
            });
        }
        assert!(raised > 500, "raised only {raised}");
    }

    #[test]
    fn a_road_map_with_a_clique_of_hubs_is_bounded_within_a_guard() {
        let mut rng = Rng::new(2);
        for _ in 0..3 {
            let roads = road_map(&mut rng, Problem::Secure, [3, 80]).graph;
            let (n, hubs) = (roads.vertices().end, 30);
            let mut edges: Vec<_> = roads.edges().collect();
            for hub in n..n + hubs {
                edges.extend((n..hub).map(|other| (other, hub)));
                edges.extend([(hub, hub + hubs), (hub, rng.below(n as usize) as Vertex)]);
            }
            let instance = unconstrained(
                Graph::from_edges((n + 2 * hubs) as usize, edges).unwrap(),
                Problem::Secure,
            );
            let options = on_threads(1);
            let pieces = reduce(instance.clone(), &Control::new(&options));
            let optimum = pieces.cost
                + pieces.open.iter().map(|it| optimum_by(Kind::Cuts, &it.instance)).sum();
            with_task(&instance, &options, Some(optimum), |task| {
                greedy(task);
                let mut relaxation = Relaxation::new(task).unwrap();
                while !task.is_solved() && relaxation.run(task, 2000) {}
                assert!(calls(task, "relaxation") > 0 && task.lower_bound() + Cost(1) >= optimum);
            });
        }
    }
}
