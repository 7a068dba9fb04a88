//! Brute force, from the definitions.

use crate::graph::{Graph, Vertex};
use crate::instance::{Domain, Instance, Need};
use crate::problem::{Cost, Problem};

pub(crate) fn members(set: u64) -> Vec<Vertex> {
    inside(set).map(|v| v as Vertex).collect()
}

fn inside(set: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

fn mask(vertices: impl IntoIterator<Item = Vertex>) -> u64 {
    vertices.into_iter().fold(0, |set, v| set | 1 << v)
}

/// Every way to place the problem's guards, each in increasing order.
pub(crate) fn placements(graph: &Graph, problem: Problem) -> impl Iterator<Item = Vec<Vertex>> {
    let (n, choices) =
        (graph.vertex_count() as u32, 2 + usize::from(problem == Problem::WeakRoman));
    let on = move |code: usize, v| std::iter::repeat_n(v, code / choices.pow(v) % choices);
    (0..choices.pow(n)).map(move |code| (0..n).flat_map(|v| on(code, v)).collect())
}

/// A graph and the needs of its vertices, as bit masks.
struct Board {
    open: Vec<u64>,
    watched: u64,
    attacked: u64,
    watched_twice: u64,
}

impl Board {
    fn new(graph: &Graph, need: impl Fn(Vertex) -> Need) -> Self {
        let having = |needs: &[Need]| mask(graph.vertices().filter(|&v| needs.contains(&need(v))));
        Self {
            open: graph.vertices().map(|v| mask(graph.neighbours(v).iter().copied())).collect(),
            watched: having(&[Need::Full, Need::Watch, Need::TwoWatchers]),
            attacked: having(&[Need::Full, Need::TwoWatchers]),
            watched_twice: having(&[Need::TwoWatchers]),
        }
    }

    /// The definition, played out move by move. `doubled` are the vertices with two guards.
    fn plays_out(&self, problem: Problem, set: u64, doubled: u64) -> bool {
        let reach = |set: u64| inside(set).fold(0, |all, v| all | self.open[v]);
        let is_connected = |set: u64| {
            let grow = |reached: u64, _| reached | reach(reached) & set;
            inside(set).fold(set & set.wrapping_neg(), grow) == set
        };
        let is_total = |set: u64| self.watched & !reach(set) == 0;
        let dominates = |set: u64| self.watched & !(set | reach(set)) == 0;
        let is_secure = |holds: &dyn Fn(u64) -> bool| {
            let after = |k: usize, j: usize| set & !(1 << k) | doubled | 1 << j;
            let is_met = |j: usize| inside(set & self.open[j]).any(|k| holds(after(k, j)));
            holds(set) && inside(self.attacked & !set).all(is_met)
        };
        let is_solution = match problem {
            Problem::Domination => dominates(set),
            Problem::Connected => dominates(set) && is_connected(set),
            Problem::Total => is_total(set),
            Problem::Secure | Problem::WeakRoman => is_secure(&dominates),
            Problem::SecureConnected => is_secure(&|set| dominates(set) && is_connected(set)),
            Problem::SecureTotal => is_secure(&is_total),
        };
        is_solution && inside(self.watched_twice).all(|v| (self.open[v] & set).count_ones() > 1)
    }
}

/// Whether guards in increasing order solve the problem.
pub(crate) fn satisfies(graph: &Graph, problem: Problem, guards: &[Vertex]) -> bool {
    let doubled = mask(guards.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]));
    Board::new(graph, |_| Need::Full).plays_out(problem, mask(guards.iter().copied()), doubled)
}

/// Whether a set meets the needs of an instance.
pub(crate) fn serves(instance: &Instance, guards: &[Vertex]) -> bool {
    let board = Board::new(&instance.graph, |v| instance.needs[v as usize]);
    board.plays_out(instance.problem, mask(guards.iter().copied()), 0)
}

/// Every set that respects the domains, as bit masks in increasing order.
fn choices(instance: &Instance) -> impl Iterator<Item = u64> {
    let (fixed, free) = (mask(instance.having(Domain::Guard)), mask(instance.having(Domain::Free)));
    let next = move |&chosen: &u64| (chosen != free).then(|| chosen.wrapping_sub(free) & free);
    std::iter::successors(Some(0), next).map(move |chosen| chosen | fixed)
}

/// Every solution that respects the domains, as bit masks in increasing order.
pub(crate) fn solutions(instance: &Instance) -> Vec<u64> {
    let board = Board::new(&instance.graph, |v| instance.needs[v as usize]);
    choices(instance).filter(|&set| board.plays_out(instance.problem, set, 0)).collect()
}

/// Every minimum solution that respects the domains, as bit masks in increasing order.
pub(crate) fn minimum_sets(instance: &Instance) -> Vec<u64> {
    let board = Board::new(&instance.graph, |v| instance.needs[v as usize]);
    let (mut best, mut least) = (Vec::new(), Cost::MAX);
    for set in choices(instance) {
        let cost = inside(set).map(|v| instance.cost(v as Vertex)).sum();
        if cost <= least && board.plays_out(instance.problem, set, 0) {
            best.retain(|_| cost == least);
            best.push(set);
            least = cost;
        }
    }
    best
}

/// The least cost. Past one word of vertices, the checker judges each choice of the few free ones.
pub(crate) fn optimum(instance: &Instance) -> Cost {
    if instance.graph.vertex_count() < 64 {
        return instance.cost_of(&members(minimum_sets(instance)[0]));
    }
    let free: Vec<Vertex> = instance.having(Domain::Free).collect();
    let set = |chosen: u64| {
        members(chosen)
            .iter()
            .map(|&at| free[at as usize])
            .chain(instance.having(Domain::Guard))
            .collect()
    };
    let mut sets: Vec<Vec<Vertex>> = (0..1 << free.len()).map(set).collect();
    sets.sort_by_key(|set| instance.cost_of(set));
    instance.cost_of(sets.iter().find(|set| instance.accepts(set)).unwrap())
}
