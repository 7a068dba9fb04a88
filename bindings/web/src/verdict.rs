//! What the library's checker says of a set, and of one attack on it.

use secdom::io::Network;
use secdom::{Breach, Defence, Options, Problem, Vertex, Violation};
use serde_json::{Value, json};

pub fn of_set(network: &Network, options: &Options, guards: &[Vertex]) -> Value {
    let mut verdict = explain(network, secdom::verify_with(network.graph(), options, guards).err());
    verdict["cost"] = options.costs.as_ref().map(|it| it.decimal(it.total(guards))).into();
    verdict
}

pub fn of_attack(network: &Network, problem: Problem, guards: &[Vertex], vertex: Vertex) -> Value {
    let defence = Defence::against(network.graph(), problem, guards, vertex);
    let guard = defence.as_ref().ok().and_then(|defence| Some(defence.as_ref()?.guard));
    // The map and the downloads name the nearest guard that can, so the board does too.
    let plan = network.radius().and_then(|_| network.assignments(problem, guards).ok());
    let nearest = plan.into_iter().flatten().find(|it| it.defence.attacked == vertex);
    let mut verdict = explain(network, defence.err());
    verdict["guard"] = nearest.map(|it| it.defence.guard).or(guard).into();
    verdict["distance"] = nearest.and_then(|it| it.distance).into();
    verdict
}

fn explain(network: &Network, violation: Option<Violation>) -> Value {
    let reason = violation.as_ref().map(|violation| violation.describe(|v| network.name(v)));
    json!({ "reason": reason, "culprits": violation.map(culprits).unwrap_or_default() })
}

/// The vertices that a violation is about, the chief one first.
fn culprits(violation: Violation) -> Vec<Vertex> {
    match violation {
        Violation::Undefended { attacked, moves, .. } => {
            let breached = moves.iter().filter_map(|step| match step.breach {
                Breach::Unwatched(v) | Breach::CutOff(v) | Breach::Alone(v) => Some(v),
                _ => None,
            });
            [attacked].into_iter().chain(breached).collect()
        }
        Violation::Disconnected { guard, other, .. } => vec![guard, other],
        Violation::Alone { guard: vertex, .. }
        | Violation::Unwatched { vertex, .. }
        | Violation::Required { vertex, .. }
        | Violation::Forbidden { vertex, .. } => vec![vertex],
        _ => Vec::new(),
    }
}
