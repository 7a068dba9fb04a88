//! The vertices within a radius of each vertex: by Dijkstra's search, or by an R-tree for points.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::base::Error;
use crate::graph::{MAX_EDGES, Vertex};
use crate::io::{Coordinates, Measure, Network};

/// A distance in units of 10⁻⁹, so that sums are exact and ties are ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance(pub(super) u64);

impl Distance {
    pub(super) const MAX: Self = Self(9_000_000_000_000_000_000);
    const UNITS: f64 = 1e9;

    /// Rounds down, so that lengths which add up to the radius are never beyond it.
    pub(super) fn of(length: f64) -> Self {
        Self(whole_units(length, Self::UNITS))
    }

    pub(super) fn of_radius(radius: f64) -> Result<Self, Error> {
        let invalid = || Error::Options(format!("the radius {radius} is not between 0 and 9e9"));
        Some(Self::of(radius)).filter(|&it| radius >= 0.0 && it <= Self::MAX).ok_or_else(invalid)
    }
}

impl From<Distance> for f64 {
    /// A long distance has more digits than fit. It rounds up, so as a radius it loses no pair.
    fn from(distance: Distance) -> Self {
        let mut length = distance.0 as f64 / Distance::UNITS;
        while Distance::of(length) < distance {
            length = length.next_up();
        }
        length
    }
}

/// The whole units in the decimal number that `value` stands for, where 1 has `units`.
pub(super) fn whole_units(value: f64, units: f64) -> u64 {
    let nearest = (value * units).round();
    if !(1e15..1e19).contains(&nearest) {
        return (nearest as u64).saturating_sub(u64::from(nearest / units > value));
    }
    // The product is no longer exact to the unit, but the shortest spelling is.
    let (text, units) = (value.to_string(), units as u64);
    let digits = text.bytes().skip_while(|&byte| byte != b'.').skip(1);
    let places = (1..=units.ilog10()).map(|place| units / 10u64.pow(place));
    let fraction: u64 = digits.zip(places).map(|(it, place)| u64::from(it - b'0') * place).sum();
    value as u64 * units + fraction
}

pub(super) enum Distances<'a> {
    Streets(Streets),
    Points(&'a Coordinates, RTree<GeomWithData<[f64; 3], Vertex>>),
}

pub(super) struct Streets {
    /// Where each vertex's arcs begin.
    starts: Vec<usize>,
    arcs: Vec<(Vertex, Distance)>,
    /// The least distance found, which is past all between searches.
    found: Vec<Distance>,
    touched: Vec<Vertex>,
    queue: BinaryHeap<Reverse<(Distance, Vertex)>>,
}

const UNREACHED: Distance = Distance(u64::MAX);

impl<'a> Distances<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let edges: Vec<_> = match (&network.measure, network.coordinates()) {
            (Measure::Straight, Some(all)) => {
                let points =
                    (0..).zip(&all.points).map(|(v, &at)| GeomWithData::new(all.in_space(at), v));
                return Self::Points(all, RTree::bulk_load(points.collect()));
            }
            (Measure::Lengths { edges, .. }, _) => edges.to_vec(),
            _ => network.streets().edges().map(|(u, v)| (u, v, 1.0)).collect(),
        };
        let arcs = edges.into_iter().flat_map(|(u, v, length)| [(u, v, length), (v, u, length)]);
        let mut arcs: Vec<_> = arcs.map(|(u, v, length)| (u, v, Distance::of(length))).collect();
        arcs.sort_unstable();
        arcs.dedup_by_key(|arc| (arc.0, arc.1));
        let count = network.graph().vertex_count();
        Self::Streets(Streets {
            starts: (0..=count).map(|v| arcs.partition_point(|arc| (arc.0 as usize) < v)).collect(),
            arcs: arcs.into_iter().map(|(_, v, length)| (v, length)).collect(),
            found: vec![UNREACHED; count],
            touched: Vec::new(),
            queue: BinaryHeap::new(),
        })
    }

    fn vertex_count(&self) -> usize {
        match self {
            Self::Streets(streets) => streets.found.len(),
            Self::Points(all, _) => all.points.len(),
        }
    }

    /// A distance at which neighbours begin to meet, and more than 0.
    pub(super) fn typical(&self) -> Distance {
        let mut sample: Vec<_> = match self {
            Self::Streets(streets) => streets.arcs.iter().map(|arc| arc.1).collect(),
            Self::Points(all, tree) => {
                let nearest = |at: &[f64; 3]| {
                    let far = tree.nearest_neighbor_iter(*at).nth(1)?;
                    Some(Distance::of(all.distance(*at, *far.geom())))
                };
                tree.iter()
                    .step_by(1 + tree.size() / 100)
                    .filter_map(|it| nearest(it.geom()))
                    .collect()
            }
        };
        sample.retain(|distance| distance.0 > 0);
        sample.sort_unstable();
        sample.get(sample.len() / 2).map_or(Distance::of(1.0), |&middle| middle.min(Distance::MAX))
    }

    /// Visits up to `most` of the other vertices within `radius` of `centre`.
    pub(super) fn around(
        &mut self,
        centre: Vertex,
        radius: Distance,
        most: usize,
        mut visit: impl FnMut(Vertex, Distance),
    ) {
        let (all, tree) = match self {
            Self::Streets(streets) => return streets.around(centre, radius, most, visit),
            Self::Points(all, tree) => (all, tree),
        };
        let at = all.in_space(all.points[centre as usize]);
        // No chord is longer than its arc, and the margin covers the rounding.
        let near = tree.locate_within_distance(at, (f64::from(radius) * 1.000_001 + 1e-8).powi(2));
        let near = near.map(|other| (other.data, Distance::of(all.distance(at, *other.geom()))));
        let within = near.filter(|&(vertex, distance)| vertex != centre && distance <= radius);
        within.take(most).for_each(|(vertex, distance)| visit(vertex, distance));
    }

    /// Visits each pair within `radius` once.
    pub(super) fn pairs(
        &mut self,
        radius: Distance,
        mut visit: impl FnMut(Vertex, Vertex, Distance),
    ) -> Result<(), Error> {
        let refusal = || {
            let radius = f64::from(radius);
            Error::Options(format!("a radius of {radius} passes the limit of {MAX_EDGES} edges"))
        };
        if self.is_far_past_limit(radius) {
            return Err(refusal());
        }
        let mut count = 0;
        for u in 0..self.vertex_count() as Vertex {
            self.around(u, radius, usize::MAX, |v, distance| {
                count += usize::from(u < v);
                if u < v && count <= MAX_EDGES {
                    visit(u, v, distance);
                }
            });
            if count > MAX_EDGES {
                return Err(refusal());
            }
        }
        Ok(())
    }

    /// Whether a sample of vertices shows that the limit on edges would be passed. Each counts for
    /// a few times the mean degree at most, which bounds the work and keeps a hub from deciding.
    fn is_far_past_limit(&mut self, radius: Distance) -> bool {
        const SAMPLE: usize = 128;
        let count = self.vertex_count();
        let (degree, mut found) = (2 * MAX_EDGES / count.max(1), 0);
        for at in (0..SAMPLE).filter(|_| degree < count) {
            let centre = (at as u64 * 2_654_435_761 % count as u64) as Vertex;
            self.around(centre, radius, 3 * degree, |_, _| found += 1);
        }
        found > SAMPLE * degree * 5 / 4
    }
}

impl Streets {
    fn around(
        &mut self,
        centre: Vertex,
        radius: Distance,
        most: usize,
        mut visit: impl FnMut(Vertex, Distance),
    ) {
        let Self { starts, arcs, found, touched, queue } = self;
        found[centre as usize] = Distance(0);
        touched.push(centre);
        queue.push(Reverse((Distance(0), centre)));
        let mut visited = 0;
        while let Some(Reverse((distance, u))) = queue.pop().filter(|_| visited < most) {
            if distance > found[u as usize] {
                continue;
            } else if u != centre {
                visit(u, distance);
                visited += 1;
            }
            for &(v, length) in &arcs[starts[u as usize]..starts[u as usize + 1]] {
                let further = Distance(distance.0.saturating_add(length.0));
                if further <= radius && further < found[v as usize] {
                    found[v as usize] = further;
                    touched.push(v);
                    queue.push(Reverse((further, v)));
                }
            }
        }
        queue.clear();
        touched.drain(..).for_each(|v| found[v as usize] = UNREACHED);
    }
}
