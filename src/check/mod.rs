//! The definitions. Every reported set passes here, and nothing here is shared with the solver.

mod attack;
mod fragments;
mod violation;

pub use violation::{Breach, FailedMove, Violation};

use crate::graph::{Graph, Vertex};
use crate::problem::Problem;
use fragments::Fragments;

/// One line of a defence plan: who meets an attack on an unguarded vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Defence {
    /// The unguarded vertex.
    pub attacked: Vertex,
    /// The guard that steps there. For the problems without attacks, a guard that watches it.
    pub guard: Vertex,
}

/// Checks a set of guards against the definition of `problem`. Repeats in `guards` count once,
/// except in [`Problem::WeakRoman`], where a vertex that is named twice holds two guards.
///
/// # Errors
///
/// The first violation found.
pub fn verify(graph: &Graph, problem: Problem, guards: &[Vertex]) -> Result<(), Violation> {
    check(graph, problem, guards, |_| Demands::ALL)
}

/// Like [`verify`], and returns a defence for each unguarded vertex, in increasing order.
///
/// # Errors
///
/// The first violation found.
pub fn defence_plan(
    graph: &Graph,
    problem: Problem,
    guards: &[Vertex],
) -> Result<Vec<Defence>, Violation> {
    let mut plan = Vec::new();
    let note = |defence| {
        plan.push(defence);
        false
    };
    check_noting(graph, problem, guards, |_| Demands::ALL, note).map(|()| plan)
}

/// Like [`verify`], and visits every defence of every unguarded vertex, in increasing order.
#[cfg(feature = "formats")]
pub(crate) fn defences(
    graph: &Graph,
    problem: Problem,
    guards: &[Vertex],
    mut visit: impl FnMut(Defence),
) -> Result<(), Violation> {
    let note = |defence| {
        visit(defence);
        true
    };
    check_noting(graph, problem, guards, |_| Demands::ALL, note)
}

/// Checks that every vertex of `require` holds a guard, and none of `forbid`.
pub(crate) fn constraints(
    guards: &[Vertex],
    require: &[Vertex],
    forbid: &[Vertex],
) -> Result<(), Violation> {
    if require.is_empty() && forbid.is_empty() {
        return Ok(());
    }
    let mut guards = guards.to_vec();
    guards.sort_unstable();
    let is_guard = |vertex: &&Vertex| guards.binary_search(vertex).is_ok();
    if let Some(&vertex) = require.iter().find(|vertex| !is_guard(vertex)) {
        return Err(Violation::Required { vertex });
    }
    forbid.iter().find(is_guard).map_or(Ok(()), |&vertex| Err(Violation::Forbidden { vertex }))
}

/// Which parts of the definition apply to a vertex. Only the solver's own instances waive any.
#[derive(Clone, Copy)]
pub(crate) struct Demands {
    pub(crate) must_be_watched: bool,
    pub(crate) may_be_attacked: bool,
}

impl Demands {
    const ALL: Self = Self { must_be_watched: true, may_be_attacked: true };
}

/// Spelled out here, and not read from the solver's description of the problem.
#[derive(Clone, Copy)]
struct Definition {
    guard_watches_itself: bool,
    vertex_holds_two: bool,
    must_meet_attacks: bool,
    must_be_connected: bool,
}

impl Definition {
    fn of(problem: Problem) -> Self {
        let domination = Self {
            guard_watches_itself: true,
            vertex_holds_two: false,
            must_meet_attacks: false,
            must_be_connected: false,
        };
        let total = Self { guard_watches_itself: false, ..domination };
        let connected = Self { must_be_connected: true, ..domination };
        match problem {
            Problem::Domination => domination,
            Problem::Secure => Self { must_meet_attacks: true, ..domination },
            Problem::WeakRoman => {
                Self { must_meet_attacks: true, vertex_holds_two: true, ..domination }
            }
            Problem::Connected => connected,
            Problem::SecureConnected => Self { must_meet_attacks: true, ..connected },
            Problem::Total => total,
            Problem::SecureTotal => Self { must_meet_attacks: true, ..total },
        }
    }
}

pub(crate) fn check(
    graph: &Graph,
    problem: Problem,
    guards: &[Vertex],
    demands: impl Fn(Vertex) -> Demands,
) -> Result<(), Violation> {
    check_noting(graph, problem, guards, demands, |_| false)
}

/// Notes each vertex's defences, for as long as `note` asks for another.
fn check_noting(
    graph: &Graph,
    problem: Problem,
    guards: &[Vertex],
    demands: impl Fn(Vertex) -> Demands,
    mut note: impl FnMut(Defence) -> bool,
) -> Result<(), Violation> {
    let definition = Definition::of(problem);
    let mut is_guard = vec![false; graph.vertex_count()];
    let mut holds_two = is_guard.clone();
    for &vertex in guards {
        let place = is_guard.get_mut(vertex as usize).ok_or(Violation::NoSuchVertex { vertex })?;
        let is_further = std::mem::replace(place, true) && definition.vertex_holds_two;
        if is_further && std::mem::replace(&mut holds_two[vertex as usize], true) {
            return Err(Violation::Crowded { vertex });
        }
    }
    let watchers = |vertex: Vertex| {
        let own = definition.guard_watches_itself.then_some(vertex);
        let around = graph.neighbours(vertex).iter().copied();
        own.into_iter().chain(around).filter(|&v| is_guard[v as usize])
    };

    // A guard that steps away can only uncover what it alone watches: one list per guard.
    let mut first_alone: Vec<Option<Vertex>> = vec![None; graph.vertex_count()];
    let mut next_alone = first_alone.clone();
    for vertex in graph.vertices().filter(|&v| demands(v).must_be_watched) {
        let mut watching = watchers(vertex);
        let guard = watching.next().ok_or_else(|| match is_guard[vertex as usize] {
            true => Violation::Alone { guard: vertex },
            false => Violation::Unwatched { vertex },
        })?;
        if watching.next().is_none() && !holds_two[guard as usize] {
            next_alone[vertex as usize] = first_alone[guard as usize].replace(vertex);
        }
    }
    let fragments =
        definition.must_be_connected.then(|| Fragments::new(graph, &is_guard)).transpose()?;

    let breach = |guard: Vertex, attacked: Vertex| {
        if !definition.must_meet_attacks {
            return None;
        }
        let is_watched_after = |v: Vertex| {
            (v == attacked && definition.guard_watches_itself) || graph.has_edge(attacked, v)
        };
        let uncovered = |v: Vertex| match v == attacked || is_guard[v as usize] {
            true => Breach::Alone(v),
            false => Breach::Unwatched(v),
        };
        std::iter::successors(first_alone[guard as usize], |&v| next_alone[v as usize])
            .find(|&v| !is_watched_after(v))
            .map(uncovered)
            .or_else(|| fragments.as_ref()?.cut_off(guard, watchers(attacked)).map(Breach::CutOff))
    };
    for attacked in
        graph.vertices().filter(|&v| !is_guard[v as usize] && demands(v).may_be_attacked)
    {
        let mut able = watchers(attacked).filter(|&guard| breach(guard, attacked).is_none());
        let Some(first) = able.next() else {
            let failed = |guard| Some(FailedMove { guard, breach: breach(guard, attacked)? });
            let moves = watchers(attacked).filter_map(failed).collect();
            return Err(Violation::Undefended { attacked, moves });
        };
        std::iter::once(first).chain(able).all(|guard| note(Defence { attacked, guard }));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::verify;
    use crate::base::rng::Rng;
    use crate::problem::Problem;
    use crate::testing::{placements, random_graph, satisfies};

    #[test]
    fn agrees_with_playing_out_every_move() {
        let mut rng = Rng::new(1);
        for round in 0..300 {
            let graph = random_graph(&mut rng, round % 9);
            for &problem in Problem::EVERY {
                for guards in placements(&graph, problem) {
                    let accepted = verify(&graph, problem, &guards).is_ok();
                    let expected = satisfies(&graph, problem, &guards);
                    assert_eq!(accepted, expected, "{problem} {graph:?} {guards:?}");
                }
            }
        }
    }
}
