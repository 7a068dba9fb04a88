//! A colour for each guard and the vertices that it defends, unlike those around it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Picture;
use crate::Vertex;

/// Okabe and Ito's colours, which colour-blind readers tell apart, with an indigo for their black
/// and without their yellow, which white paper swallows.
pub(super) const COLOURS: [&str; 7] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4b3a96"];
/// The colour where nobody defends.
pub(super) const GREY: &str = "#9aa3ad";
/// How much worse one colour is on two ends of a street than on two guards in reach of a vertex.
const TOUCHING: u64 = 1 << 20;
const SWEEPS: usize = 8;

pub(super) struct Territories {
    /// Each vertex's defender, which on a guard's vertex is that guard.
    pub(super) defenders: Vec<Option<Vertex>>,
    pub(super) colours: Vec<&'static str>,
}

impl Territories {
    pub(super) fn of(picture: &Picture) -> Self {
        let own = (0..).zip(&picture.guards).map(|(v, &guards)| (guards > 0).then_some(v));
        let mut defenders: Vec<_> = own.collect();
        picture.plan.iter().for_each(|line| defenders[line.attacked as usize] = Some(line.guard));
        let chosen = choose(picture, &defenders);
        let colour = |defender: &Option<Vertex>| Some(COLOURS[chosen[(*defender)? as usize]?]);
        Self { colours: defenders.iter().map(|it| colour(it).unwrap_or(GREY)).collect(), defenders }
    }
}

/// Each guard's place in [`COLOURS`]: the one that clashes least, and then the rarest.
fn choose(picture: &Picture, defenders: &[Option<Vertex>]) -> Vec<Option<usize>> {
    let mut rivals = vec![BTreeMap::<Vertex, u64>::new(); defenders.len()];
    let mut oppose = |(u, v): (Vertex, Vertex), weight| {
        let pair = defenders[u as usize].zip(defenders[v as usize]).filter(|(a, b)| a != b);
        for (a, b) in pair.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
            *rivals[a as usize].entry(b).or_default() += weight;
        }
    };
    picture.network.streets().edges().for_each(|street| oppose(street, TOUCHING));
    picture.network.graph().edges().for_each(|pair| oppose(pair, 1));

    let mut guards: Vec<_> = (0..defenders.len()).filter(|&v| picture.guards[v] > 0).collect();
    guards.sort_by_key(|&guard| Reverse(rivals[guard].len()));
    let (mut chosen, mut uses) = (vec![None::<usize>; defenders.len()], [0; COLOURS.len()]);
    for &guard in (0..SWEEPS).flat_map(|_| &guards) {
        let mut clashes = [0; COLOURS.len()];
        for (&rival, weight) in &rivals[guard] {
            chosen[rival as usize].iter().for_each(|&colour| clashes[colour] += weight);
        }
        chosen[guard].iter().for_each(|&colour| uses[colour] -= 1);
        chosen[guard] = (0..COLOURS.len()).min_by_key(|&colour| (clashes[colour], uses[colour]));
        chosen[guard].iter().for_each(|&colour| uses[colour] += 1);
    }
    chosen
}
