//! Small, balanced edge cuts, by maximum flow between two far ends of the graph.
//!
//! This is inertial flow (Schild and Sommer, 2015), with distances in place of coordinates.

use crate::graph::{Graph, Vertex};
use crate::run::Meter;

/// Each end holds this many tenths of the vertices...
const END_TENTHS: usize = 3;
/// ...or more, so that the flow runs through no more vertices than this.
const WIDEST_BAND: usize = 10_000;
/// A fragment under this fraction of the largest part on its side goes over to the other.
const FRAGMENT: usize = 4;
const UNREACHED: u32 = u32::MAX;

/// Cuts a connected graph of two vertices or more into connected parts, mostly two. It tries a
/// direction for each pair of `poles` outlying vertices. `None` when the run stops.
pub(crate) fn bisect(graph: &Graph, poles: usize, meter: &mut Meter) -> Option<Vec<Vec<Vertex>>> {
    let mut nearest = graph.breadth_first(0).1;
    let mut from_pole: Vec<Vec<u32>> = Vec::new();
    for pole in 0..poles {
        let farthest = graph.vertices().max_by_key(|&v| nearest[v as usize])?;
        let found = graph.breadth_first(farthest).1;
        for (nearest, &distance) in nearest.iter_mut().zip(&found) {
            *nearest = if pole == 0 { distance } else { distance.min(*nearest) };
        }
        from_pole.push(found);
        (!meter.stops_after(4 * graph.edge_count())).then_some(())?;
    }
    let mut best: Option<(f64, Vec<bool>)> = None;
    for (a, b) in (0..poles).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let key =
            |v: Vertex| i64::from(from_pole[a][v as usize]) - i64::from(from_pole[b][v as usize]);
        let (edges, side) = least_cut(graph, key, meter)?;
        let near = side.iter().filter(|&&is_near| is_near).count() as f64;
        let sparsity = edges as f64 / (near * (side.len() as f64 - near)).sqrt();
        best = best.filter(|best| best.0 <= sparsity).or(Some((sparsity, side)));
    }
    let (_, mut side) = best?;
    let parts = |side: &[bool]| graph.components_by(|u, v| side[u as usize] == side[v as usize]);
    for own in [true, false] {
        let mut parts = parts(&side);
        parts.retain(|part| side[part[0] as usize] == own);
        let largest = parts.iter().map(Vec::len).max().unwrap_or(0);
        let fragments = parts.iter().filter(|part| FRAGMENT * part.len() < largest);
        fragments.flatten().for_each(|&v| side[v as usize] = !own);
    }
    meter.charge(12 * graph.edge_count());
    Some(parts(&side))
}

/// The fewest edges that part the vertices of least `key` from those of greatest, and which
/// vertices then lie with the first. By Dinic's method.
fn least_cut(
    graph: &Graph,
    key: impl Fn(Vertex) -> i64,
    meter: &mut Meter,
) -> Option<(usize, Vec<bool>)> {
    let n = graph.vertex_count();
    let end = (n * END_TENTHS / 10).max(n.saturating_sub(WIDEST_BAND) / 2).max(1);
    let mut order: Vec<Vertex> = graph.vertices().collect();
    order.sort_by_key(|&v| key(v));
    let (band, mut is_sink) = (&order[end..n - end], vec![false; n]);
    order[n - end..].iter().for_each(|&v| is_sink[v as usize] = true);
    let mut levels = vec![UNREACHED; n];
    order[..end].iter().for_each(|&v| levels[v as usize] = 0);
    let is_outer = |&u: &Vertex| graph.neighbours(u).iter().any(|&v| levels[v as usize] != 0);
    let sources: Vec<Vertex> = order[..end].iter().copied().filter(is_outer).collect();
    meter.charge(8 * n);
    // An edge takes one unit either way, so an arc is open while its flow is below one.
    let (mut flows, mut tried) = (vec![0i8; 2 * graph.edge_count()], vec![0; n]);
    let mut total = 0;
    loop {
        band.iter().for_each(|&v| levels[v as usize] = UNREACHED);
        let (mut queue, mut next) = (sources.clone(), 0);
        while let Some(&u) = queue.get(next) {
            (next, tried[u as usize]) = (next + 1, 0);
            for (arc, &v) in graph.arcs(u).zip(graph.neighbours(u)) {
                if flows[arc] < 1 && levels[v as usize] == UNREACHED && !is_sink[v as usize] {
                    levels[v as usize] = levels[u as usize] + 1;
                    queue.push(v);
                }
            }
            (!meter.stops_after(4 * graph.degree(u))).then_some(())?;
        }
        let before = total;
        for &source in &sources {
            let mut path = vec![source];
            while let Some(&u) = path.last() {
                if is_sink[u as usize] {
                    for step in path.windows(2) {
                        flows[graph.arc(step[0], step[1])] += 1;
                        flows[graph.arc(step[1], step[0])] -= 1;
                    }
                    total += 1;
                    path.truncate(1);
                } else if let Some(&v) = graph.neighbours(u).get(tried[u as usize]) {
                    let is_ahead = is_sink[v as usize]
                        || levels[v as usize] == levels[u as usize] + 1
                            && tried[v as usize] < graph.degree(v);
                    match is_ahead && flows[graph.arcs(u).start + tried[u as usize]] < 1 {
                        true => path.push(v),
                        false => tried[u as usize] += 1,
                    }
                } else {
                    path.pop();
                }
            }
        }
        if total == before {
            return Some((total, levels.iter().map(|&level| level != UNREACHED).collect()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::Options;
    use crate::base::rng::Rng;
    use crate::problem::Problem;
    use crate::run::Control;
    use crate::testing::{family, random_instance};

    fn parts(graph: &Graph) -> Vec<Vec<Vertex>> {
        bisect(graph, 4, &mut Meter::unlimited(&Control::new(&Options::default()))).unwrap()
    }

    #[test]
    fn the_parts_are_connected_and_hold_each_vertex_once() {
        let mut rng = Rng::new(1);
        let graphs = (0..500).map(|_| random_instance(&mut rng, Problem::Secure, 40).graph);
        for graph in graphs.filter(|graph| graph.vertex_count() > 1) {
            let parts = parts(&graph);
            assert!(
                parts.len() > 1
                    && parts.iter().all(|part| graph.induced(part).components().len() == 1)
            );
            let mut all = parts.concat();
            all.sort_unstable();
            assert!(all.into_iter().eq(graph.vertices()));
        }
    }

    #[test]
    fn a_strip_is_cut_across() {
        let graph = family("grid:6x40", Problem::Secure).graph;
        let kept: usize = parts(&graph).iter().map(|part| graph.induced(part).edge_count()).sum();
        assert_eq!(graph.edge_count() - kept, 6);
    }
}
