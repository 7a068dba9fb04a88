//! One attack, played out move by move, on a set that need not be a solution.

use super::fragments::Fragments;
use super::{Breach, Defence, Definition, Demands, FailedMove, Violation, check};
use crate::graph::{Graph, Vertex};
use crate::problem::Problem;

impl Defence {
    /// Who meets an attack on `attacked`, whatever would happen to other attacks. It is `None` if
    /// a guard stands there. Each guard that is tried takes a pass over the graph, so for all the
    /// vertices of a solution use [`defence_plan`](crate::defence_plan).
    ///
    /// ```
    /// use secdom::{Defence, Graph, Problem};
    ///
    /// let path = Graph::from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)])?;
    /// let attack = |vertex| Defence::against(&path, Problem::Secure, &[1, 3], vertex);
    /// assert_eq!(attack(4)?.map(|defence| defence.guard), Some(3));
    /// assert!(attack(2).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Violation::Unwatched`] when no guard is next to it, [`Violation::Undefended`] when no
    /// guard's step leaves the whole graph watched as the problem demands, and
    /// [`Violation::NoSuchVertex`].
    pub fn against(
        graph: &Graph,
        problem: Problem,
        guards: &[Vertex],
        attacked: Vertex,
    ) -> Result<Option<Self>, Violation> {
        let definition = Definition::of(problem);
        let mut held = vec![0_usize; graph.vertex_count()];
        for &vertex in guards {
            let count = held.get_mut(vertex as usize).ok_or(Violation::NoSuchVertex { vertex })?;
            *count = if definition.vertex_holds_two { *count + 1 } else { 1 };
        }
        if *held.get(attacked as usize).ok_or(Violation::NoSuchVertex { vertex: attacked })? > 0 {
            return Ok(None);
        }
        let mut moves = Vec::new();
        for &guard in graph.neighbours(attacked).iter().filter(|&&v| held[v as usize] > 0) {
            let step = Self { attacked, guard };
            match definition.must_meet_attacks.then(|| breach(graph, definition, &held, step)) {
                Some(Some(breach)) => moves.push(FailedMove { guard, breach }),
                _ => return Ok(Some(step)),
            }
        }
        Err(match moves.is_empty() {
            true => Violation::Unwatched { vertex: attacked },
            false => Violation::Undefended { attacked, moves },
        })
    }
}

/// What is wrong after the step. `held` counts the guards on each vertex before it.
fn breach(graph: &Graph, definition: Definition, held: &[usize], step: Defence) -> Option<Breach> {
    let holds_guard = |v: Vertex| v == step.attacked || held[v as usize] > (v == step.guard).into();
    let after: Vec<Vertex> = graph.vertices().filter(|&v| holds_guard(v)).collect();
    let watching =
        if definition.guard_watches_itself { Problem::Domination } else { Problem::Total };
    let unwatched = |is_wanted: &dyn Fn(Vertex) -> bool| {
        let demands = |v| Demands { must_be_watched: is_wanted(v), may_be_attacked: false };
        match check(graph, watching, &after, demands) {
            Err(Violation::Unwatched { vertex }) => Some(Breach::Unwatched(vertex)),
            Err(Violation::Alone { guard }) => Some(Breach::Alone(guard)),
            _ => None,
        }
    };
    let cut_off = || {
        let is_guard: Vec<bool> = graph.vertices().map(holds_guard).collect();
        match Fragments::rooted_at(graph, &is_guard, step.attacked) {
            Err(Violation::Disconnected { other, .. }) => Some(Breach::CutOff(other)),
            _ => None,
        }
    };
    // What the step itself uncovers says more than what was unwatched already.
    unwatched(&|v| graph.has_edge(step.guard, v))
        .or_else(|| unwatched(&|_| true))
        .or_else(|| definition.must_be_connected.then(cut_off)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::rng::Rng;
    use crate::testing::{placements, random_graph, satisfies};

    /// The guards whose step to `attacked` leaves a solution of the problem without attacks.
    fn defenders(graph: &Graph, resting: Problem, guards: &[Vertex], at: Vertex) -> Vec<Vertex> {
        let leaves_solution = |&index: &usize| {
            let mut after = guards.to_vec();
            after[index] = at;
            graph.has_edge(guards[index], at) && satisfies(graph, resting, &resting.placed(&after))
        };
        (0..guards.len()).filter(leaves_solution).map(|index| guards[index]).collect()
    }

    #[test]
    fn an_attack_is_judged_by_its_own_moves_on_any_set() {
        let mut rng = Rng::new(2);
        for round in 0..70 {
            let graph = random_graph(&mut rng, round % 7);
            for (problem, resting) in [
                (Problem::Secure, Problem::Domination),
                (Problem::WeakRoman, Problem::Domination),
                (Problem::SecureConnected, Problem::Connected),
                (Problem::SecureTotal, Problem::Total),
            ] {
                for guards in placements(&graph, problem) {
                    for at in graph.vertices() {
                        let able = defenders(&graph, resting, &guards, at);
                        let near = graph.neighbours(at).iter().filter(|v| guards.contains(v));
                        let is_right = match Defence::against(&graph, problem, &guards, at) {
                            Ok(None) => guards.contains(&at),
                            Ok(Some(step)) => step.attacked == at && able.contains(&step.guard),
                            Err(Violation::Unwatched { vertex }) => {
                                vertex == at && near.count() == 0
                            }
                            Err(Violation::Undefended { attacked, moves }) => {
                                let tried = moves.iter().map(|step| &step.guard);
                                attacked == at && able.is_empty() && tried.eq(near)
                            }
                            Err(_) => false,
                        };
                        assert!(is_right, "{problem} {graph:?} {guards:?} {at}");
                    }
                }
            }
        }
    }
}
