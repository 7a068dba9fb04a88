//! Brute force and random cases, for the property tests.

mod oracle;
mod random;

pub(crate) use oracle::{members, minimum_sets, optimum, placements, satisfies, serves, solutions};
pub(crate) use random::{
    geometric_graph, give_costs, padded_instance, random_graph, random_instance, road_map,
    varied_instance, varied_instance_on,
};

use crate::api::Options;
use crate::graph::{Family, Graph};
use crate::instance::{Domain, Instance, Task};
use crate::problem::{Cost, Problem};
use crate::run::Control;
use crate::schedule::Kind;

pub(crate) fn unconstrained(graph: Graph, problem: Problem) -> Instance {
    let domains = vec![Domain::Free; graph.vertex_count()];
    Instance::new(graph, problem, domains)
}

pub(crate) fn family(name: &str, problem: Problem) -> Instance {
    unconstrained(name.parse::<Family>().unwrap().graph(), problem)
}

pub(crate) fn on_threads(threads: usize) -> Options {
    Options { threads, ..Options::default() }
}

/// Runs `job` on a fresh task, in which a bound above `known_optimum` fails where it is claimed.
pub(crate) fn with_task<R>(
    instance: &Instance,
    options: &Options,
    known_optimum: Option<Cost>,
    job: impl FnOnce(&Task) -> R,
) -> R {
    let control = Control::new(options);
    let mut task = Task::new(instance, &control);
    task.known_optimum = known_optimum;
    let result = job(&task);
    assert!(instance.accepts(&task.best()), "bad set on {instance:?}");
    result
}

/// Holds every set and bound of `search` to brute force, and says whether the two met.
pub(crate) fn run_honestly(
    instance: &Instance,
    options: &Options,
    search: impl FnOnce(&Task),
) -> bool {
    with_task(instance, options, Some(optimum(instance)), |task| {
        search(task);
        task.is_solved()
    })
}

/// For graphs past brute force.
pub(crate) fn optimum_by(kind: Kind, instance: &Instance) -> Cost {
    with_task(instance, &on_threads(1), None, |task| {
        let mut engine = kind.build(task).unwrap();
        while !task.is_solved() && engine.run(task, 1 << 40) {}
        assert!(task.is_solved());
        task.best_cost()
    })
}

/// How often a technique has run.
pub(crate) fn calls(task: &Task, technique: &str) -> u64 {
    let tallies = task.control.stats().techniques;
    tallies.iter().filter(|tally| tally.name == technique).map(|tally| tally.calls).sum()
}

#[test]
#[should_panic(expected = "above the optimum")]
fn a_false_bound_fails_where_it_is_claimed() {
    run_honestly(&family("path:5", Problem::Secure), &Options::default(), |task| {
        task.prove_unless_best(Cost(4))
    });
}
