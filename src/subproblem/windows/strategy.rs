//! How large one solver's windows are, how long each may take, and how often it gets a round.

use super::window::Solver;
use crate::run::Work;

/// Once the windows have covered the graph this many times, with a gain in fewer than this share
/// of them, the effort and the size grow by these factors.
const COVERINGS: usize = 2;
const POOR_SHARE: f64 = 0.1;
const EFFORT_GROWTH: f64 = 2.0;
const SIZE_GROWTH: f64 = 1.15;
/// Past this, one window would hold up the other engines for minutes.
const MOST_EFFORT: f64 = 20_000.0;
/// A window frees at most this fraction of the graph.
const LARGEST_FRACTION: usize = 3;
/// An exact search gives up at this many times its effort. Its size follows the work that it
/// takes, by this power of the ratio a window.
const OVERRUN: f64 = 3.0;
const ADAPTATION: f64 = 0.05;
/// The solver that gains less gets at least this fraction of the other's time. The two need each
/// other, since only exact windows move among sets of equal cost.
const LEAST_FRACTION: f64 = 6.0;
/// Gains are remembered for this many coverings, and this many windows at most.
const MEMORY: (f64, f64) = (3.0, 200.0);

pub(super) struct Strategy {
    solver: Solver,
    /// Free vertices in a window, and the work for each.
    size: f64,
    effort: f64,
    /// The vertices freed since the effort was last reviewed, and those in windows that gained.
    freed: usize,
    fruitful: usize,
    recent_work: f64,
    recent_gains: f64,
    /// Its work so far, weighted by how little it gains. The least goes next.
    pub(super) clock: f64,
}

impl Strategy {
    pub(super) fn new(solver: Solver) -> Self {
        let (size, effort) = match solver {
            Solver::LocalSearch => (300.0, 8.0),
            Solver::Decomposition => (60.0, 20.0),
        };
        Self {
            solver,
            size,
            effort,
            freed: 0,
            fruitful: 0,
            recent_work: 1.0,
            recent_gains: 0.0,
            clock: 0.0,
        }
    }

    /// On a graph of `n` vertices.
    pub(super) fn size(&self, n: usize) -> usize {
        (self.size as usize).clamp(1, n.div_ceil(LARGEST_FRACTION))
    }

    /// The solver, and its budget for a window.
    pub(super) fn plan(&self, n: usize) -> (Solver, Work) {
        let slack = if self.solver == Solver::Decomposition { OVERRUN } else { 1.0 };
        (self.solver, (slack * self.effort * self.size(n) as f64) as Work)
    }

    pub(super) fn rate(&self) -> f64 {
        (self.recent_gains + 0.5) / self.recent_work
    }

    /// Takes note of one window. `has_gained` is `None` if its solver gave up.
    pub(super) fn learn(
        &mut self,
        free: usize,
        work: Work,
        has_gained: Option<bool>,
        best_rate: f64,
        n: usize,
    ) {
        let (work, is_gain) = (work.max(1) as f64, has_gained == Some(true));
        if self.solver == Solver::Decomposition {
            let ratio = has_gained.map_or(0.5 / OVERRUN, |_| self.effort * free as f64 / work);
            self.size = (self.size * ratio.powf(ADAPTATION)).clamp(1.0, n as f64);
        }
        self.clock += work * (best_rate / self.rate()).min(LEAST_FRACTION);
        let kept = 1.0 - (free as f64 / n as f64 / MEMORY.0).max(1.0 / MEMORY.1);
        self.recent_work = self.recent_work * kept + work;
        self.recent_gains = self.recent_gains * kept + f64::from(is_gain);
        self.freed += free;
        self.fruitful += free * usize::from(is_gain);
        if self.freed >= COVERINGS * n {
            if self.fruitful as f64 <= POOR_SHARE * self.freed as f64 && self.effort < MOST_EFFORT {
                (self.effort, self.size) = (self.effort * EFFORT_GROWTH, self.size * SIZE_GROWTH);
            }
            (self.freed, self.fruitful) = (0, 0);
        }
    }
}
