//! The engines of one piece, taking turns as the plan allots. Nothing here knows one by name.
//!
//! Turns are measured in counted work and grow geometrically, so an easy piece pays for little
//! beyond the engine that solves it, and a run on one thread repeats exactly.

use super::features::Features;
use super::plan::{Allotment, Spending, allot};
use super::{AfterTurn, Kind};
use crate::api::Method;
use crate::engine::Engine;
use crate::engine::local_search::greedy;
use crate::instance::Task;
use crate::run::{Decline, Work};

const SHORTEST_TURN: Work = 150;
/// A turn pays for at least this fraction of a pass over the graph.
const PASS_FRACTION: Work = 4;
/// Shorter turns do not repay waking a second thread.
const SHARED_TURN: Work = 1_000;
/// The engine that last raised the bound has its share multiplied by this.
const LEADER_BONUS: u64 = 3;
/// Above any share, so that a turn divided by a share keeps its precision.
const CLOCK_SCALE: u64 = 8192;
/// With no exact search left and no time limit, the rest go on for this much a vertex and edge.
const LAST_EFFORT: Work = 20;
/// A turn counts as nodes at this rate, so that a node limit also ends engines that have none.
const WORK_PER_NODE: Work = 100;

struct Runner {
    kind: Kind,
    /// Built at its first turn.
    engine: Option<Box<dyn Engine>>,
    allotment: Allotment,
    spending: Spending,
    /// Its work so far, each turn divided by its share at the time. The least goes next.
    clock: u64,
    /// How it ended: having done all that it can, or by declining.
    end: Option<Result<(), Decline>>,
}

pub(super) struct Turns {
    features: Features,
    runners: Vec<Runner>,
    /// The engines that have been planned or have declined.
    considered: Vec<Kind>,
    /// Why the search that the caller asked for is not running.
    refusal: Decline,
    leader: Option<Kind>,
    spent: Work,
}

impl Turns {
    pub(super) fn new(task: &Task) -> Self {
        greedy(task);
        let mut turns = Self {
            features: Features::measure(task),
            runners: Vec::new(),
            considered: Vec::new(),
            refusal: Decline::Problem,
            leader: None,
            spent: 0,
        };
        turns.enlist(task);
        turns
    }

    /// Adds the engines that the plan wants and that admit the instance.
    fn enlist(&mut self, task: &Task) {
        let Task { instance, control, .. } = *task;
        let clock = self.runners.iter().map(|runner| runner.clock).min().unwrap_or(0);
        for kind in Kind::ALL {
            let allotment = allot(kind, &self.features, Spending::default());
            let is_passed_over = allotment.share == 0 && self.features.method != Method::Auto;
            if is_passed_over || self.considered.contains(&kind) {
                continue;
            }
            self.considered.push(kind);
            match kind
                .admits(instance, control)
                .and(Decline::Unpromising.unless(allotment.share > 0))
            {
                Ok(()) => {
                    control.record_plan(kind.name(), Ok(allotment.share));
                    let spending = Spending::default();
                    self.runners.push(Runner {
                        kind,
                        engine: None,
                        allotment,
                        spending,
                        clock,
                        end: None,
                    });
                }
                Err(decline) => self.note_decline(task, kind, decline),
            }
        }
    }

    fn note_decline(&mut self, task: &Task, kind: Kind, decline: Decline) {
        task.control.record_plan(kind.name(), Err(decline));
        if kind.is_exact() && decline != Decline::Problem {
            self.refusal = decline;
        }
    }

    /// Takes turns until `horizon` has been spent in all. False when nothing more can be done.
    pub(super) fn run_until(&mut self, task: &Task, horizon: Work, after_turn: AfterTurn) -> bool {
        while !task.is_solved() && !task.control.poll(0) && self.has_hope(task) {
            if self.spent >= horizon {
                return true;
            }
            let before = self.spent;
            self.take_turn(task);
            after_turn(self.spent - before);
            self.replan(task);
        }
        self.runners.clear();
        false
    }

    fn has_hope(&mut self, task: &Task) -> bool {
        let control = task.control;
        if self.runners.iter().any(|runner| runner.kind.is_exact()) {
            return true;
        }
        let forced = std::mem::take(&mut self.features.method);
        if forced != Method::Auto {
            let (method, reason) = (forced.name(), self.refusal.reason());
            control.note(format!("the method {method} gave way to the other searches: {reason}"));
            self.enlist(task);
            return self.has_hope(task);
        }
        let is_timed = control.options.time_limit.is_some();
        !self.runners.is_empty()
            && (is_timed || self.spent < LAST_EFFORT * self.features.graph_size() as Work)
    }

    /// Runs the engine whose clock is least, and beside it others that leave threads idle.
    fn take_turn(&mut self, task: &Task) {
        let (features, leader) = (&self.features, self.leader);
        let earliest = self.runners.iter().map(|runner| runner.allotment.delay).min();
        let now = self.spent.max(earliest.unwrap_or(0));
        let (mut ready, waiting): (Vec<_>, Vec<_>) =
            self.runners.iter_mut().partition(|runner| runner.allotment.delay <= now);
        ready.sort_by_key(|runner| runner.clock);
        let (is_parallel, turn) = (ready[0].allotment.is_parallel, ready[0].turn(features));
        // An engine that joins late is not owed the time that it missed.
        waiting.into_iter().for_each(|runner| runner.clock = ready[0].clock);
        ready.retain(|runner| runner.allotment.is_parallel == is_parallel);
        ready.truncate(if !is_parallel && turn >= SHARED_TURN {
            task.control.threads()
        } else {
            1
        });

        let bound = task.lower_bound();
        task.control.for_each(&mut ready, |_, runner| {
            runner.run(task, *features, now, turn);
            let bonus = if leader == Some(runner.kind) { LEADER_BONUS } else { 1 };
            let ticks = turn.saturating_mul(CLOCK_SCALE) / (runner.allotment.share * bonus);
            runner.clock = runner.clock.saturating_add(ticks);
        });
        if task.lower_bound() > bound {
            self.leader = ready.iter().map(|runner| runner.kind).find(|kind| kind.proves_bounds());
        }
        self.spent += turn;
        task.control.poll(turn / WORK_PER_NODE);
    }

    /// Drops the engines that have ended, and asks the plan again with what the turn has shown.
    fn replan(&mut self, task: &Task) {
        for runner in std::mem::take(&mut self.runners) {
            runner.engine.iter().for_each(|engine| engine.observe(&mut self.features.observed));
            match runner.end {
                None => self.runners.push(runner),
                Some(Err(decline)) if task.control.stopped().is_none() => {
                    self.note_decline(task, runner.kind, decline)
                }
                Some(_) => {}
            }
        }
        self.features.measure_gap(task);
        for runner in &mut self.runners {
            runner.allotment = allot(runner.kind, &self.features, runner.spending);
        }
    }
}

impl Runner {
    fn turn(&self, features: &Features) -> Work {
        let shortest = SHORTEST_TURN.max(features.graph_size() as Work / PASS_FRACTION);
        (self.spending.spent / 2).min(self.allotment.longest_turn).max(shortest)
    }

    fn run(&mut self, task: &Task, mut features: Features, now: Work, turn: Work) {
        let engine = match self.engine.take().map_or_else(|| self.kind.build(task), Ok) {
            Ok(engine) => self.engine.insert(engine),
            Err(decline) => return self.end = Some(Err(decline)),
        };
        // Building it may have shown that it should wait.
        engine.observe(&mut features.observed);
        self.allotment = allot(self.kind, &features, self.spending);
        if self.allotment.delay > now {
            return;
        }
        let (best, budget) = (task.best_cost(), turn * self.allotment.stretch);
        if !engine.run(task, budget) {
            self.end = Some(Decline::Outgrown.unless(task.is_solved() || !self.kind.is_exact()));
        }
        self.spending.spent += budget;
        if task.best_cost() < best {
            self.spending.spent_at_gain = self.spending.spent;
        }
    }
}
