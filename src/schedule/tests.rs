use super::features::Features;
use super::plan::{Spending, allot};
use super::*;
use crate::api::{Options, Technique};
use crate::base::rng::Rng;
use crate::engine::Observed;
use crate::graph::Graph;
use crate::problem::Problem;
use crate::structure::is_near_regular;
use crate::testing::*;

fn features(vertices: usize, edges: usize, guards_to_place: usize) -> Features {
    Features {
        method: Method::Auto,
        is_connected_problem: false,
        has_attacks: true,
        has_costs: false,
        typical_cost: 1.0,
        vertices,
        edges,
        free_vertices: vertices,
        guards_to_place,
        is_near_regular: false,
        is_lattice_like: false,
        gap: 10,
        root_gap: None,
        observed: Observed::default(),
    }
}

/// Each row lists (share, delay) for the tree search, the sweep, the decomposition and the cuts.
#[test]
#[rustfmt::skip]
fn the_plan_for_each_kind_of_graph() {
    let regular = |it: Features| Features { is_near_regular: true, ..it };
    let connected = |it: Features| Features { is_connected_problem: true, ..it };
    let seen = |it: Features, observed: Observed| Features { observed, ..it };
    let none = Observed::default();
    let (board, network) = (regular(features(144, 264, 50)), features(400, 600, 150));
    let roots = |tree, cuts| Observed { tree_root: Some(tree), cuts_root: Some(cuts), cuts_are_branching: true, ..none };
    let table = [
        ("dense",            features(100, 1500, 8),                                        [(64, 0),       (64, 1600),   (0, 12_800),  (0, 160_000)]),
        ("dense and deep",   regular(features(900, 43_100, 29)),                            [(64, 0),       (64, 44_000), (64, 0),      (2, 4_400_000)]),
        ("board",            board,                                                         [(64, 0),       (64, 408),    (16, 3264),   (2, 40_800)]),
        ("narrow board",     seen(board, Observed { sweep_width: Some(25), ..none }),       [(64, 0),       (512, 408),   (16, 3264),   (2, 40_800)]),
        ("torus",            seen(board, Observed { sweep_width: Some(48), ..none }),       [(64, 0),       (2, 408),     (16, 3264),   (2, 40_800)]),
        ("long ring",        regular(features(400, 600, 150)),                              [(16, 40_000),  (64, 1000),   (64, 0),      (2, 100_000)]),
        ("network",          network,                                                       [(16, 40_000),  (64, 1000),   (64, 0),      (64, 1000)]),
        ("costly forecast",  seen(network, Observed { forecast: Some(808_000), ..none }),   [(16, 40_000),  (64, 1000),   (64, 100_000), (64, 1000)]),
        ("cuts far ahead",   seen(network, roots(140.0, 142.0)),                            [(16, 40_000),  (64, 1000),   (64, 0),      (768, 1000)]),
        ("cuts level",       seen(network, roots(140.0, 140.2)),                            [(16, 40_000),  (64, 1000),   (64, 0),      (16, 1000)]),
        ("huge and cyclic",  features(100_000, 200_000, 30_000),                            [(2, 12_000_000), (64, 300_000), (64, 2_400_000), (2, 300_000)]),
        ("connected board",  connected(board),                                              [(64, 0),       (64, 408),    (0, 3264),    (16, 40_800)]),
        ("connected network", connected(network),                                           [(16, 40_000),  (64, 1000),   (0, 8000),    (64, 1000)]),
        ("plain board",      Features { has_attacks: false, ..board },                      [(64, 3264),    (64, 408),    (16, 3264),   (2, 40_800)]),
        ("board with costs", seen(Features { has_costs: true, ..board }, Observed { sweep_width: Some(25), ..none }),                        [(16, 16_320),  (64, 408),    (64, 0),      (64, 408)]),
        ("small world",      seen(Features { gap: 2, ..features(150, 300, 45) }, Observed { sweep_width: Some(33), ..none }), [(64, 0), (384, 450), (64, 0), (16, 45_000)]),
        ("forced",           Features { method: Method::Cuts, ..board },                    [(0, 0),        (0, 0),       (0, 0),       (64, 0)]),
    ];
    for (name, features, expected) in table {
        let plan = [Kind::Tree, Kind::Sweep, Kind::Decomposition, Kind::Cuts].map(|kind| allot(kind, &features, Spending::default()));
        assert_eq!(plan.map(|it| (it.share, it.delay)), expected, "{name}");
    }
}

/// Each row lists the shares of the cuts, the first-order bound, the relaxation, the regions and
/// the windows.
#[test]
#[rustfmt::skip]
fn the_plan_for_a_large_network_follows_the_gap_of_its_lp() {
    let city = |root_gap, observed| Features { root_gap, gap: root_gap.unwrap_or(500), observed, ..features(8000, 11_000, 3000) };
    let none = Observed::default();
    let regions = Observed { has_regions: true, ..none };
    let table = [
        ("no LP yet",      city(None, none),                                                   [64, 64, 2, 16, 16]),
        ("tight LP",       city(Some(5), none),                                                [64, 8, 16, 16, 16]),
        ("wide core",      city(Some(15), Observed { has_relaxation: true, ..regions }),       [64, 8, 256, 16, 192]),
        ("road map",       city(Some(100), regions),                                           [2, 8, 2, 128, 192]),
        ("no regions",     city(Some(100), none),                                              [2, 64, 2, 128, 192]),
        ("whole country",  Features { vertices: 800_000, edges: 1_100_000, ..city(None, regions) }, [2, 2, 2, 128, 384]),
        ("narrow",         city(Some(100), Observed { forecast: Some(1_000_000), ..regions }), [2, 8, 2, 16, 16]),
    ];
    for (name, features, expected) in table {
        let kinds = [Kind::Cuts, Kind::FirstOrder, Kind::Relaxation, Kind::Regions, Kind::Windows];
        assert_eq!(kinds.map(|kind| allot(kind, &features, Spending::default()).share), expected, "{name}");
    }
}

#[test]
fn a_stalled_local_search_yields_most_where_a_proof_is_near() {
    let share = |gap, spent, spent_at_gain| {
        let features = Features { gap, ..features(400, 600, 150) };
        allot(Kind::LocalSearch, &features, Spending { spent, spent_at_gain }).share
    };
    assert_eq!([share(1, 9000, 3000), share(9, 9000, 100), share(1, 9000, 100)], [64, 32, 8]);
}

#[test]
fn repair_takes_the_place_of_windows_while_it_gains() {
    let share = |has_windows, has_costs, spent| {
        let observed = Observed { has_windows, ..Observed::default() };
        let network = features(8000, 60_000, 2000);
        let features = Features { root_gap: Some(100), observed, has_costs, ..network };
        allot(Kind::Repair, &features, Spending { spent, spent_at_gain: 0 }).share
    };
    assert_eq!([share(false, false, 0), share(false, false, 1 << 30)], [128, 2]);
    assert_eq!([share(true, false, 0), share(false, true, 0)], [2, 0]);
}

#[test]
fn stray_edges_leave_a_board_near_regular_and_many_do_not() {
    let (grid, mut rng) = (family("grid:12", Problem::Secure).graph, Rng::new(1));
    let mut with_chords = |count| {
        let chords: Vec<_> =
            (0..count).map(|_| (rng.below(144) as u32, rng.below(144) as u32)).collect();
        is_near_regular(&Graph::from_edges(144, grid.edges().chain(chords)).unwrap())
    };
    assert_eq!([0, 1, 2, 3, 20].map(&mut with_chords), [true, true, true, true, false]);
}

/// Small pieces never get this far in a real run, so they are handed to the turns directly.
#[test]
fn the_automatic_schedule_agrees_with_brute_force() {
    let (mut rng, mut ran) = (Rng::new(2), std::collections::BTreeSet::new());
    for (round, problem) in Problem::ALL.repeat(500).into_iter().enumerate() {
        let instance = match round % 41 {
            0 => padded_instance(&mut rng, problem, 1200),
            _ => varied_instance(&mut rng, Kind::Tree.support(), 14),
        };
        let without = Technique::ALL.iter().copied().filter(|_| rng.below(4) == 0).collect();
        let options = Options { without, seed: round as u64, ..on_threads(1 + rng.below(2)) };
        assert!(run_honestly(&instance, &options, |task| {
            share_out(&[task], task.control, Work::MAX, &|_| ());
            ran.extend(task.control.stats().techniques.iter().map(|tally| tally.name));
        }));
    }
    for technique in ["packing", "decomposition", "local-search", "propagation"] {
        assert!(ran.contains(technique), "{technique} never ran: {ran:?}");
    }
}
