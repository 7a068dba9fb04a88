//! How much of the time each engine deserves: a pure function of the features, asked again after
//! every turn. All of the scheduler's judgement is here.
//!
//! The thresholds come from racing each engine alone on boards, real networks and random graphs.
//! A wrong guess costs time only.

use super::Kind;
use super::features::Features;
use crate::api::Method;
use crate::engine::Observed;
use crate::run::Work;
use crate::subproblem::HUGE;

// Shares.

/// Of an engine that is expected to win.
pub(super) const FAVOURITE: u64 = 64;
pub(super) const CONTENDER: u64 = FAVOURITE / 4;
pub(super) const OUTSIDER: u64 = FAVOURITE / 32;
/// Of the sweeps, on the narrow graphs where they are far ahead.
const NARROW_SWEEP: u64 = 8 * FAVOURITE;
const RING_SWEEP: u64 = 6 * FAVOURITE;
const CONNECTED_SWEEP: u64 = 4 * FAVOURITE;
/// Of the cuts, once their root bound is far ahead.
const LEADING_CUTS: u64 = 12 * FAVOURITE;
/// Of a local search that has stopped gaining, while a proof is far off, and once it is near.
const STALLED_FAR_OFF: u64 = FAVOURITE / 2;
const STALLED_NEAR_PROOF: u64 = FAVOURITE / 8;

// Delays, in work for each vertex and edge. They are about what the engine costs to set up, or
// many times that where it is unlikely to win.

const SETUP_DELAY: Work = 1;
const SECOND_CHOICE_DELAY: Work = 8;
const REPAIR_DELAY: Work = 5;
const UNLIKELY_TREE_DELAY: Work = 40;
const UNLIKELY_CUTS_DELAY: Work = 100;

// The graph.

/// With no cuts and no merging, the tree search often wins up to this many free vertices...
const TREE_REACH: usize = 200;
/// ...and sometimes up to this many.
const TREE_STRETCH: usize = 600;
/// A graph is dense for the tree search only while the tree is at most this deep.
const DENSE_GUARDS: usize = 20;
/// With more guards to place in a connected problem, the tree's counting bound loses to the cuts.
const FEW_CONNECTED_GUARDS: usize = 8;
/// Below this graph size the exact searches find the root bound as fast as the bounds alone do.
const LARGE: usize = 3000;
/// Finding that a huge graph is too wide takes long. With this many edges for two vertices it
/// mostly is.
const WIDE_EDGES_PER_TWO_VERTICES: usize = 3;

// The sweep.

/// A square board's frontier is about twice its side, and a torus's four times: the square of a
/// board's width is under this many times its vertices.
const BOARD_WIDTH_SQUARED: usize = 7;
/// A ring with shortcuts has this many times as many vertices as its frontier. The sweep wins
/// there, unless the decomposition's forecast is below this.
const RING_LENGTH: usize = 3;
const QUICK_FORECAST: Work = 20_000;
/// Widths at which it often wins, and sometimes, after taking off twice the mean degree:
/// neighbours on the frontier mostly share a level.
const SWEEP_REACH: usize = 24;
const SWEEP_STRETCH: usize = 36;

// The decomposition gains nothing until it ends.

/// It starts once the others have had this fraction of its forecast.
const FORECAST_FRACTION: Work = 8;
/// Meanwhile they get this many times its work on orders, which seldom help on a board.
const ORDERING_PACE: Work = 6;
const NEAR_REGULAR_ORDERING_PACE: Work = 40;
/// Once started, its turns are this many times as long, until it has taken `OFF_COURSE` forecasts.
const ON_COURSE_STRETCH: Work = 12;
const OFF_COURSE: Work = 16;

// A node of the cuts costs a thousand of the tree's, which only a lead at the root repays.

/// In guards.
const DECISIVE_LEAD: f64 = 1.5;
const SLIGHT_LEAD: f64 = 0.5;

// Large graphs, by the guards between the best set and the LP.

/// A search may close this gap, the cuts at best this one, and a relaxation this one.
const SEARCHABLE_GAP: usize = 8;
const CUTS_REACH: usize = 20;
const RELAXATION_REACH: usize = 50;
/// The decomposition ends within seconds below this much work, whatever the gap.
const NEAR_FORECAST: Work = 6_000_000;
/// Delays, as above. Until the windows' has passed, a search of the whole graph gains faster.
const FIRST_ORDER_DELAY: Work = 2;
const WINDOWS_DELAY: Work = 20;
const HUGE_WINDOWS_DELAY: Work = 2;
const LONG_DELAY: Work = 200;

// The local search.

/// It has stalled once it has spent this many times what its last gain took, and a warm-up.
const PATIENCE: Work = 3;
const WARM_UP: Work = 500;
/// For each vertex and edge.
const REPAIR_WARM_UP: Work = 10;
/// A gap of this many guards is far from a proof.
const FAR_OFF: usize = 5;

/// Keeps the shares fair under a time limit. The sweep may redo a paused pass, and is exempt.
const LONGEST_TURN: Work = 200_000;

/// What the plan grants one engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Allotment {
    /// Its part of the time, relative to the others. With none it is left out.
    pub(super) share: u64,
    /// It waits until the piece has had this much work.
    pub(super) delay: Work,
    /// It works this many times as long as its turn is charged.
    pub(super) stretch: Work,
    pub(super) longest_turn: Work,
    /// Whether it keeps every thread busy, so that no other engine should run beside it.
    pub(super) is_parallel: bool,
}

/// What one engine has done so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Spending {
    pub(super) spent: Work,
    /// What it had spent when it last improved the set.
    pub(super) spent_at_gain: Work,
}

impl Spending {
    /// Whether a search for sets has not stalled yet.
    fn is_gaining(self, warm_up: Work) -> bool {
        self.spent <= PATIENCE * self.spent_at_gain + warm_up
    }
}

pub(super) fn allot(kind: Kind, features: &Features, spending: Spending) -> Allotment {
    let (share, delay) = match features.method {
        Method::Auto => share_and_delay(kind, features, spending),
        _ if kind == Kind::LocalSearch => share_and_delay(kind, features, spending),
        forced => (if kind.method() == Some(forced) { FAVOURITE } else { 0 }, 0),
    };
    let observed = &features.observed;
    let is_on_course =
        |forecast| spending.spent / OFF_COURSE <= forecast + features.graph_size() as Work;
    let has_started = kind == Kind::Decomposition && observed.ordering_work.is_none();
    Allotment {
        share,
        delay,
        stretch: if has_started && observed.forecast.is_some_and(is_on_course) {
            ON_COURSE_STRETCH
        } else {
            1
        },
        longest_turn: if kind == Kind::Sweep { Work::MAX } else { LONGEST_TURN },
        is_parallel: match kind {
            Kind::Tree | Kind::Sweep | Kind::ConnectedSweep => true,
            Kind::Cuts => observed.cuts_are_branching,
            // These spread over the threads too, but unevenly, and another engine fills the gaps.
            Kind::Regions | Kind::Relaxation | Kind::Windows => false,
            Kind::Packing | Kind::Decomposition | Kind::FirstOrder => false,
            Kind::LocalSearch | Kind::Repair => false,
        },
    }
}

fn share_and_delay(kind: Kind, features: &Features, spending: Spending) -> (u64, Work) {
    let (size, prospects) = (features.graph_size() as Work, Prospects::of(features));
    let if_large = |share| if features.graph_size() >= LARGE { share } else { 0 };
    let delay = |share: u64, likely: Work, unlikely: Work| {
        size * if share >= FAVOURITE { likely } else { unlikely }
    };
    match kind {
        Kind::LocalSearch => (local_search_share(features, spending), 0),
        // With costs the first local search repairs too.
        Kind::Repair if features.has_costs || features.graph_size() >= HUGE => (0, 0),
        Kind::Repair => (if_large(repair_share(features, spending)), REPAIR_DELAY * size),
        Kind::Packing => (if_large(FAVOURITE), 0),
        Kind::FirstOrder | Kind::Relaxation | Kind::Regions | Kind::Windows => {
            let (share, delay) = beyond_proof(kind, features);
            (if prospects.is_dense { 0 } else { if_large(share) }, delay * size)
        }
        Kind::Tree => {
            // Without attacks the sweep ends a small board before the tree's bounds are set up.
            let is_plain_board =
                !features.has_attacks && features.is_near_regular && !prospects.is_dense;
            let likely = if is_plain_board { SECOND_CHOICE_DELAY } else { 0 };
            (prospects.tree, delay(prospects.tree, likely, UNLIKELY_TREE_DELAY))
        }
        Kind::Sweep => (sweep_share(features), SETUP_DELAY * size),
        Kind::ConnectedSweep => {
            (CONNECTED_SWEEP, delay(prospects.cuts, SECOND_CHOICE_DELAY, SETUP_DELAY))
        }
        Kind::Cuts if is_ring(features) => {
            (prospects.cuts.min(CONTENDER), UNLIKELY_CUTS_DELAY * size)
        }
        Kind::Cuts => (
            cuts_share(features, prospects.cuts),
            delay(prospects.cuts, SETUP_DELAY, UNLIKELY_CUTS_DELAY),
        ),
        Kind::Decomposition => {
            (prospects.decomposition, decomposition_delay(features, prospects.decomposition))
        }
    }
}

/// The shares that the graph alone suggests.
struct Prospects {
    tree: u64,
    decomposition: u64,
    cuts: u64,
    is_dense: bool,
}

impl Prospects {
    fn of(features: &Features) -> Self {
        let Features { guards_to_place, free_vertices, is_near_regular, .. } = *features;
        let has_many_edges = features.edges > guards_to_place * features.vertices;
        let is_dense = has_many_edges && guards_to_place <= DENSE_GUARDS;
        let by_size = match free_vertices {
            ..=TREE_REACH => FAVOURITE,
            _ if free_vertices <= TREE_STRETCH => CONTENDER,
            _ => OUTSIDER,
        };
        let is_deep_and_irregular = guards_to_place > FEW_CONNECTED_GUARDS && !is_near_regular;
        let (tree, decomposition, cuts) = match features.is_connected_problem {
            // Costs break the ties that keep the LP from the optimum.
            true if features.has_costs => (CONTENDER, 0, FAVOURITE),
            false if features.has_costs && is_dense => (FAVOURITE, 0, CONTENDER),
            false if features.has_costs => (by_size.min(CONTENDER), FAVOURITE, FAVOURITE),
            true if is_deep_and_irregular => (by_size.max(CONTENDER), 0, FAVOURITE),
            _ if is_dense => (FAVOURITE, 0, 0),
            true => (by_size.max(CONTENDER), 0, CONTENDER),
            // Too deep for a proof, but the tree's counting bound may be the best there is.
            false if has_many_edges && is_near_regular => (FAVOURITE, FAVOURITE, OUTSIDER),
            false if has_many_edges => (FAVOURITE, FAVOURITE, FAVOURITE),
            false if !is_near_regular => (by_size, FAVOURITE, FAVOURITE),
            false if free_vertices > TREE_REACH => (CONTENDER, FAVOURITE, OUTSIDER),
            false => (FAVOURITE, CONTENDER, OUTSIDER),
        };
        Self { tree, decomposition, cuts, is_dense }
    }
}

/// Whether no search will close the LP's gap. A huge graph has no time to wait for the LP.
fn is_far_off(features: &Features) -> bool {
    let Observed { forecast, table_work, .. } = features.observed;
    forecast.is_none_or(|forecast| forecast.max(table_work) > NEAR_FORECAST)
        && (features.graph_size() >= HUGE || features.root_gap > Some(SEARCHABLE_GAP))
}

/// The share of each engine for large graphs, and its delay for each vertex and edge.
fn beyond_proof(kind: Kind, features: &Features) -> (u64, Work) {
    let Observed { has_regions, has_relaxation, forecast, table_work, .. } = features.observed;
    let is_about_to_end =
        forecast.is_some_and(|it| it.max(table_work) <= NEAR_FORECAST / FORECAST_FRACTION);
    let is_within_reach = features.root_gap.is_some_and(|gap| gap <= RELAXATION_REACH);
    match kind {
        Kind::FirstOrder if has_regions && features.graph_size() >= HUGE => (OUTSIDER, LONG_DELAY),
        Kind::FirstOrder if is_about_to_end => (CONTENDER, LONG_DELAY),
        Kind::FirstOrder if features.root_gap.is_none() => (FAVOURITE, FIRST_ORDER_DELAY),
        Kind::FirstOrder if is_far_off(features) && (!has_regions || features.has_costs) => {
            (FAVOURITE, 0)
        }
        Kind::FirstOrder => (CONTENDER / 2, 0),
        Kind::Relaxation if is_within_reach && is_far_off(features) => (4 * FAVOURITE, 0),
        Kind::Regions if is_far_off(features) && has_relaxation && is_within_reach => {
            (CONTENDER, 0)
        }
        Kind::Regions if is_far_off(features) => (2 * FAVOURITE, SETUP_DELAY),
        Kind::Windows if is_far_off(features) && features.graph_size() >= HUGE => {
            (6 * FAVOURITE, HUGE_WINDOWS_DELAY)
        }
        Kind::Windows if is_far_off(features) && features.gap >= FAR_OFF => {
            (3 * FAVOURITE, WINDOWS_DELAY)
        }
        Kind::Windows if is_far_off(features) => (FAVOURITE, WINDOWS_DELAY),
        Kind::Relaxation if !is_within_reach => (OUTSIDER, 10 * LONG_DELAY),
        _ => (CONTENDER, LONG_DELAY),
    }
}

fn net_width(features: &Features, width: usize) -> usize {
    width.saturating_sub(2 * (2 * features.edges / features.vertices))
}

/// Whether the graph is long and thin but for some shortcuts, with a proof in reach.
fn is_ring(features: &Features) -> bool {
    let is_thin = |width| {
        RING_LENGTH * width <= features.vertices && net_width(features, width) <= SWEEP_STRETCH
    };
    !features.has_costs
        && !features.is_lattice_like
        && features.gap < FAR_OFF
        && features.observed.sweep_width.is_some_and(is_thin)
}

fn sweep_share(features: &Features) -> u64 {
    let Some(width) = features.observed.sweep_width else { return FAVOURITE };
    let is_board =
        features.is_near_regular && width * width <= BOARD_WIDTH_SQUARED * features.vertices;
    let is_quick = features.observed.forecast.is_some_and(|forecast| forecast <= QUICK_FORECAST);
    match net_width(features, width) {
        _ if is_board && !features.has_costs => NARROW_SWEEP,
        _ if is_ring(features) && !is_quick => RING_SWEEP,
        ..=SWEEP_REACH => FAVOURITE,
        width if width <= SWEEP_STRETCH && !features.is_near_regular => CONTENDER,
        _ => OUTSIDER,
    }
}

fn cuts_share(features: &Features, prospect: u64) -> u64 {
    let observed = &features.observed;
    // Where they are no favourite, their rival is the sweep and not the tree.
    let roots = observed.cuts_root.zip(observed.tree_root).filter(|_| prospect >= FAVOURITE);
    match roots.map(|(cuts, tree)| (cuts - tree) / features.typical_cost) {
        _ if features.graph_size() >= HUGE || features.root_gap > Some(CUTS_REACH) => OUTSIDER,
        Some(DECISIVE_LEAD..) => LEADING_CUTS,
        Some(..SLIGHT_LEAD) if observed.cuts_are_branching => CONTENDER,
        _ => prospect,
    }
}

fn decomposition_delay(features: &Features, prospect: u64) -> Work {
    let size = features.graph_size() as Work;
    let Some(forecast) = features.observed.forecast else {
        let is_likely_wide = features.graph_size() >= HUGE
            && 2 * features.edges > WIDE_EDGES_PER_TWO_VERTICES * features.vertices;
        return if prospect >= FAVOURITE && !is_likely_wide {
            0
        } else {
            SECOND_CHOICE_DELAY * size
        };
    };
    let pace = if features.is_near_regular { NEAR_REGULAR_ORDERING_PACE } else { ORDERING_PACE };
    let start = (forecast / FORECAST_FRACTION).saturating_sub(size);
    features.observed.ordering_work.map_or(start, |work| start.min(pace * work))
}

fn local_search_share(features: &Features, spending: Spending) -> u64 {
    match features.gap {
        _ if features.observed.has_windows && is_far_off(features) => STALLED_NEAR_PROOF,
        _ if spending.is_gaining(WARM_UP) => FAVOURITE,
        FAR_OFF.. => STALLED_FAR_OFF,
        _ => STALLED_NEAR_PROOF,
    }
}

/// Repair does the windows' job around hubs. Where swaps do better it soon gains nothing.
fn repair_share(features: &Features, spending: Spending) -> u64 {
    let warm_up = REPAIR_WARM_UP * features.graph_size() as Work;
    if spending.is_gaining(warm_up) && !features.observed.has_windows && is_far_off(features) {
        2 * FAVOURITE
    } else {
        OUTSIDER
    }
}
