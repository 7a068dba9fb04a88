//! Narrowing a vertex order by annealing: each vertex in turn moves to about its best place.

use crate::base::rng::Rng;
use crate::graph::{Graph, Vertex};
use crate::run::{Control, Meter};

/// An order costs the sum over its prefixes of a base to the power of the frontier. The base
/// starts near one, where every prefix counts, and rises until the widest count most.
const BASES: (f64, f64) = (1.05, 1.25);
/// At first a move may cost this many widenings of one prefix. It falls to a hundredth.
const HEAT: f64 = 100.0;

/// Moves every vertex `rounds` times, or until the run stops.
pub(super) fn sift(
    graph: &Graph,
    mut order: Vec<Vertex>,
    rounds: usize,
    rng: &mut Rng,
    control: &Control,
) -> Vec<Vertex> {
    let n = order.len();
    let mut positions = vec![0; n];
    order.iter().enumerate().for_each(|(at, &v)| positions[v as usize] = at);
    // The frontier after each prefix. A vertex is on it from the first of its closed neighbourhood
    // until the last.
    let mut frontiers = vec![0isize; n + 1];
    for v in graph.vertices() {
        let places = graph.closed(v).map(|u| positions[u as usize]);
        let (first, last) = (places.clone().min().unwrap_or(0), places.max().unwrap_or(0));
        frontiers[first + 1..=last].iter_mut().for_each(|it| *it += 1);
    }
    let (mut widening, mut meter) = (vec![0isize; n + 1], Meter::unlimited(control));
    for round in 0..rounds {
        let progress = (round + 1) as f64 / rounds as f64;
        let growth = BASES.0 + (BASES.1 - BASES.0) * progress;
        let weights: Vec<f64> = (0..=n as i32).map(|width| growth.powi(width.min(500))).collect();
        for v in graph.vertices() {
            // How much `v` widens each prefix of the others.
            let from = positions[v as usize];
            widening.fill(0);
            for u in graph.closed(v) {
                let others = graph.closed(u).filter(|&w| w != v).map(|w| positions[w as usize]);
                let places = others.map(|at| at - usize::from(at > from));
                let (Some(first), Some(last)) = (places.clone().min(), places.max()) else {
                    continue;
                };
                widening[0] += 1;
                widening[first + 1] -= 1;
                widening[last + 1] -= 1;
            }
            (1..n).for_each(|at| widening[at] += widening[at - 1]);
            // Each step of `v` changes one prefix, to what `shifted` says.
            let shifted = |to: usize| {
                if to < from {
                    frontiers[to] + widening[to]
                } else {
                    frontiers[to + 1] - widening[to]
                }
            };
            let weight = |width: isize| weights[width as usize];
            let heat = HEAT * (1.0 - progress + 0.01) * (growth - 1.0) * weight(frontiers[from]);
            let mut best = (f64::MAX, from);
            let mut offer = |change: f64, to: usize| {
                if change - heat < best.0 {
                    let noisy = change - heat * rng.below(1 << 16) as f64 / 65536.0;
                    best = if noisy < best.0 { (noisy, to) } else { best };
                }
                change
            };
            offer(0.0, from);
            (0..from).rev().fold(0.0, |change, to| {
                offer(change + weight(shifted(to)) - weight(frontiers[to + 1]), to)
            });
            (from + 1..n).fold(0.0, |change, to| {
                offer(change + weight(shifted(to)) - weight(frontiers[to]), to)
            });
            let to = best.1;
            (to..from).rev().for_each(|at| frontiers[at + 1] = frontiers[at] + widening[at]);
            (from + 1..=to).for_each(|at| frontiers[at] = frontiers[at + 1] - widening[at]);
            order.remove(from);
            order.insert(to, v);
            (from.min(to)..=from.max(to)).for_each(|at| positions[order[at] as usize] = at);
            if meter.stops_after(n) {
                return order;
            }
        }
    }
    order
}
