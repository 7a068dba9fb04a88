//! What a run tells of itself: statistics, the schedule and notes.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::{Control, Decline, lock};
use crate::api::{Scheduled, Stats, Stop, Tally};

#[derive(Default)]
pub(super) struct Log {
    tallies: Vec<Tally>,
    schedule: Vec<Scheduled>,
    notes: Vec<String>,
    has_lacked_memory: bool,
}

impl Control<'_> {
    pub(crate) fn stopwatch(&self) -> Stopwatch {
        let clock = self.options.clock();
        Stopwatch(clock, self.options.timing.then(clock))
    }

    /// Adds to a technique's statistics. It locks, so hot loops count locally first.
    pub(crate) fn record(&self, name: &'static str, calls: u64, prunes: u64, time: Duration) {
        let tallies = &mut lock(&self.log).tallies;
        match tallies.iter_mut().find(|tally| tally.name == name) {
            Some(tally) => {
                tally.calls += calls;
                tally.prunes += prunes;
                tally.time += time;
            }
            None => tallies.push(Tally { name, calls, prunes, time }),
        }
    }

    /// Records that an engine was planned for a piece with this share, or declined it.
    pub(crate) fn record_plan(&self, engine: &'static str, share: Result<u64, Decline>) {
        let log = &mut *lock(&self.log);
        log.has_lacked_memory |= matches!(share, Err(Decline::Memory | Decline::Outgrown));
        let (declined, share) = (share.err().map(Decline::reason), share.unwrap_or(0));
        match log.schedule.iter_mut().find(|it| (it.engine, it.declined) == (engine, declined)) {
            Some(entry) => (entry.share, entry.pieces) = (entry.share.max(share), entry.pieces + 1),
            None => log.schedule.push(Scheduled { engine, share, pieces: 1, declined }),
        }
    }

    /// Adds a note for the caller, once.
    pub(crate) fn note(&self, note: String) {
        let notes = &mut lock(&self.log).notes;
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// What kept the run from a proof.
    pub(crate) fn obstacle(&self) -> Stop {
        let has_lacked_memory = lock(&self.log).has_lacked_memory;
        match self.stopped() {
            Some(stop) => stop,
            None if has_lacked_memory && self.options.memory_limit.is_some() => Stop::MemoryLimit,
            None => {
                if has_lacked_memory {
                    let default = self.memory_limit() >> 20;
                    self.note(format!(
                        "a memory limit above the default of {default} MiB may let a search go on"
                    ));
                }
                Stop::TooLarge
            }
        }
    }

    /// Stops a run that has no leaner way to go on.
    pub(crate) fn halt_for_memory(&self) {
        lock(&self.log).has_lacked_memory = true;
        self.halt(self.obstacle());
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        lock(&self.log).notes.clone()
    }

    pub(crate) fn stats(&self) -> Stats {
        let (log, nodes) = (lock(&self.log), self.nodes.load(Relaxed));
        Stats { nodes, techniques: log.tallies.clone(), schedule: log.schedule.clone() }
    }
}

/// Reads the clock only when the caller asked for timing.
#[derive(Clone, Copy)]
pub(crate) struct Stopwatch(fn() -> Duration, Option<Duration>);

impl Stopwatch {
    pub(crate) fn elapsed(self) -> Duration {
        self.1.map_or(Duration::ZERO, |start| self.0().saturating_sub(start))
    }
}
