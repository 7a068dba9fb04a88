//! The graph within reach and the least radius, against brute force.
#![cfg(feature = "formats")]

#[allow(dead_code)]
mod oracle;

use oracle::Rng;
use secdom::io::Network;
use secdom::{Costs, Graph, Options, Problem, Status, Stop, Vertex};

const APART: u32 = u32::MAX / 2;

/// A network with ties, zero lengths and parallel edges, and its distances in tenths.
fn streets(rng: &mut Rng, n: usize) -> (Network, Vec<Vec<u32>>) {
    let (mut far, mut edges) = (vec![vec![APART; n]; n], Vec::new());
    for _ in 0..n + rng.below(n) {
        let (u, v, tenths) = (rng.below(n), rng.below(n), rng.pick(&[0, 1, 1, 2, 3, 3, 7, 20]));
        far[u][v] = far[u][v].min(tenths);
        far[v][u] = far[u][v];
        edges.push((u as Vertex, v as Vertex, f64::from(tenths) / 10.0));
    }
    for k in 0..n {
        for (u, v) in (0..n).flat_map(|u| (0..n).map(move |v| (u, v))) {
            far[u][v] = far[u][v].min(far[u][k] + far[k][v]);
        }
    }
    (Network::from(Graph::from_edges(n, []).unwrap()).with_lengths(edges).unwrap(), far)
}

fn pairs_within(far: &[Vec<u32>], tenths: u32) -> Vec<(Vertex, Vertex)> {
    let pairs = (0..far.len()).flat_map(|u| (u + 1..far.len()).map(move |v| (u, v)));
    pairs.filter(|&(u, v)| far[u][v] <= tenths).map(|(u, v)| (u as Vertex, v as Vertex)).collect()
}

/// Whether some placement within the budget passes the definition.
fn suffices(graph: &Graph, options: &Options, budget: u64) -> bool {
    let (n, most) =
        (graph.vertex_count() as u32, 2 + u32::from(options.problem == Problem::WeakRoman));
    (0..most.pow(n)).any(|code| {
        let held = |v| std::iter::repeat_n(v, (code / most.pow(v) % most) as usize);
        let guards: Vec<_> = (0..n).flat_map(held).collect();
        options.costs.as_ref().map_or(guards.len() as u64, |costs| costs.total(&guards)) <= budget
            && secdom::verify_with(graph, options, &guards).is_ok()
    })
}

#[test]
fn the_graph_within_reach_joins_just_the_pairs_that_near() {
    let mut rng = Rng(1);
    for round in 0..300 {
        let ((network, far), tenths) = (streets(&mut rng, 1 + round % 25), rng.below(12) as u32);
        let near = network.within(2.0).unwrap().within(f64::from(tenths) / 10.0).unwrap();
        assert_eq!(Vec::from_iter(near.graph().edges()), pairs_within(&far, tenths));
        assert!(network.needs_radius() && !near.needs_radius());
    }
}

#[test]
fn points_are_joined_by_straight_lines() {
    let mut rng = Rng(2);
    for round in 0..100 {
        let points: Vec<_> = (0..1 + round).map(|_| (rng.below(13), rng.below(13))).collect();
        let square = |a: &(usize, usize), b: &(usize, usize)| {
            a.0.abs_diff(b.0).pow(2) + a.1.abs_diff(b.1).pow(2)
        };
        let far: Vec<Vec<_>> =
            points.iter().map(|a| points.iter().map(|b| square(a, b) as u32).collect()).collect();
        let places =
            points.iter().map(|&(x, y)| (x as f64 / 10.0, 500.0 + y as f64 / 10.0)).collect();
        let network = Network::from(Graph::from_edges(points.len(), []).unwrap());
        let network = network.with_coordinates(places, None).unwrap().into_points().unwrap();
        let tenths = rng.pick(&[0, 1, 3, 5, 10]);
        let near = network.within(f64::from(tenths) / 10.0).unwrap();
        assert_eq!(Vec::from_iter(near.graph().edges()), pairs_within(&far, tenths * tenths));
    }
}

#[test]
fn the_least_radius_is_that_of_brute_force() {
    let (mut rng, mut infeasible) = (Rng(3), 0);
    for round in 0..700 {
        let (n, mut options) = (1 + rng.below(7), Options::default());
        let (network, far) = streets(&mut rng, n);
        (options.problem, options.threads) = (Problem::EVERY[round % 7], 1);
        options.forbid.extend((rng.below(3) == 0).then(|| rng.below(n) as Vertex));
        options.require.extend((rng.below(4) == 0).then(|| rng.below(n) as Vertex));
        let units = (0..n).map(|_| rng.below(4) as u64).collect();
        options.costs = (rng.below(3) == 0).then(|| Costs::new(units, 1).unwrap());
        let (budget, scale) =
            (rng.below(6) as u64, if options.costs.is_some() { 10.0 } else { 1.0 });

        let mut radii: Vec<_> =
            far.concat().into_iter().filter(|&far| far < APART).chain([0]).collect();
        radii.sort_unstable();
        radii.dedup();
        let within = |tenths| Graph::from_edges(n, pairs_within(&far, tenths)).unwrap();
        let least = radii.into_iter().find(|&tenths| suffices(&within(tenths), &options, budget));
        let found = network.least_radius(budget as f64 / scale, &options).unwrap();
        let Some(least) = least else {
            assert_eq!(found.report.status, Status::Infeasible, "round {round}");
            infeasible += 1;
            continue;
        };
        let radius = f64::from(least) / 10.0;
        let result = (found.report.status, found.network.radius(), found.radius_lower_bound);
        assert_eq!(result, (Status::Optimal, Some(radius), radius), "round {round}");
        assert!(found.report.cost.unwrap_or(found.report.guards.len() as u64) <= budget);
        assert!(secdom::verify_with(&within(least), &options, &found.report.guards).is_ok());
    }
    assert!((50..400).contains(&infeasible), "{infeasible}");
}

#[test]
fn a_limit_leaves_a_plan_and_an_interval_round_the_least_radius() {
    let (mut rng, mut stopped) = (Rng(4), 0);
    for _ in 0..6 {
        let points = (0..120).map(|_| (rng.below(1000) as f64, rng.below(1000) as f64)).collect();
        let network = Network::from(Graph::from_edges(120, []).unwrap());
        let network = network.with_coordinates(points, None).unwrap().into_points().unwrap();
        let mut options = Options::default();
        options.threads = 1;
        let least = network.least_radius(30.0, &options).unwrap();
        options.node_limit = Some(3);
        let early = network.least_radius(30.0, &options).unwrap();
        assert!(early.radius_lower_bound <= least.radius_lower_bound);
        assert!(
            least.network.radius() <= early.network.radius() && early.report.guards.len() <= 30
        );
        assert!(
            secdom::verify(early.network.graph(), Problem::Secure, &early.report.guards).is_ok()
        );
        let is_open = Some(early.radius_lower_bound) < early.network.radius();
        assert_eq!(early.report.stopped, is_open.then_some(Stop::NodeLimit));
        stopped += usize::from(is_open);
    }
    assert!(stopped > 0);
}

#[test]
fn each_vertex_gets_the_nearest_guard_that_can_defend_it() {
    let mut rng = Rng(5);
    for round in 0..200 {
        let (network, far) = streets(&mut rng, 2 + round % 12);
        let near = network.within(0.4).unwrap();
        let (graph, guards) =
            (near.graph(), secdom::solve(near.graph(), &Options::default()).unwrap().guards);
        let plan = near.assignments(Problem::Secure, &guards).unwrap();
        assert_eq!(plan.len() + guards.len(), graph.vertex_count());
        for line in plan {
            let attacked = line.defence.attacked;
            let can_defend = |&guard: &Vertex| {
                let after: Vec<_> =
                    guards.iter().map(|&v| if v == guard { attacked } else { v }).collect();
                graph.neighbours(attacked).contains(&guard)
                    && secdom::verify(graph, Problem::Domination, &after).is_ok()
            };
            let distance = |guard: Vertex| far[attacked as usize][guard as usize];
            let least = guards.iter().copied().filter(can_defend).map(distance).min().unwrap();
            assert!(can_defend(&line.defence.guard) && distance(line.defence.guard) == least);
            assert_eq!(line.distance, Some(f64::from(least) / 10.0));
        }
    }
}

#[test]
fn a_radius_past_the_limit_on_edges_is_refused_and_a_hub_alone_is_not() {
    let network = |family: &str| Network::from(&family.parse::<secdom::Family>().unwrap());
    assert!(network("grid:300").within(1000.0).unwrap_err().to_string().contains("limit"));
    assert_eq!(
        network("wheel:90000").within(1.0).unwrap().graph().edge_count(),
        network("wheel:90000").graph().edge_count()
    );
    assert!([-1.0, f64::NAN, 1e10].iter().all(|&radius| network("path:3").within(radius).is_err()));
}

#[test]
fn long_distances_are_exact_too() {
    let path = |lengths: [f64; 3]| {
        let edges = (0..).zip(lengths).map(|(v, length)| (v, v + 1, length)).collect();
        Network::from(Graph::from_edges(4, []).unwrap()).with_lengths(edges).unwrap()
    };
    let (mut rng, mut options) = (Rng(8), Options::default());
    options.problem = Problem::Domination;
    for _ in 0..300 {
        let tenths = [(); 3].map(|()| rng.below(2_000_000_000) as f64);
        let whole = path(tenths.map(|it| it / 10.0)).within(tenths.iter().sum::<f64>() / 10.0);
        assert_eq!(whole.unwrap().graph().edge_count(), 6, "{tenths:?}");

        let found = path(tenths.map(|it| it / 97.0)).least_radius(1.0, &options).unwrap();
        let again = found.network.within(found.network.radius().unwrap()).unwrap();
        assert_eq!(again.assignments(options.problem, &found.report.guards).unwrap().len(), 3);
    }
}
