//! The columns and rows of an instance, for either way of solving its LP.

use std::sync::Arc;

use super::connection;
use super::post_rows::{PostRows, Rule, dominance_row};
use super::simplex::Row;
use super::terms::Terms;
use crate::instance::posts::Posts;
use crate::instance::{Domain, Instance, Task};
use crate::problem::Cost;
use crate::run::Meter;

#[derive(Clone)]
pub(super) struct Model {
    /// The connected problems have no private neighbours to speak of, and so no posts.
    posts: Option<Arc<PostRows>>,
    pub(super) terms: Terms,
}

impl Model {
    /// A vertex has up to `most_posts` posts, and all posts together up to `most_contributions`
    /// neighbours. The `extra` columns come last, and are in no row.
    pub(super) fn new(
        task: &Task,
        [most_posts, most_contributions]: [usize; 2],
        extra: usize,
    ) -> Option<Self> {
        let Task { instance, control, .. } = *task;
        let posts = match instance.problem.is_connected() {
            true => None,
            false => {
                let posts = Posts::new(instance, most_posts, control).ok()?;
                Some(Arc::new(PostRows::new(instance, &posts, most_contributions, control)?))
            }
        };
        let decided =
            |&domain: &Domain| (domain != Domain::Free).then_some(domain == Domain::Guard);
        let mut known: Vec<Option<bool>> = instance.domains.iter().map(decided).collect();
        known.resize(posts.as_ref().map_or(known.len(), |posts| posts.columns()) + extra, None);
        Some(Self { posts, terms: Terms::new(known) })
    }

    /// Of each column.
    pub(super) fn costs(&self, instance: &Instance) -> Vec<Cost> {
        let mut costs: Vec<Cost> = instance.graph.vertices().map(|v| instance.cost(v)).collect();
        costs.resize(self.terms.known.len(), Cost::ZERO);
        costs
    }

    /// The rows that the LP starts with. `None` when the run stops.
    pub(super) fn first_rows(&mut self, task: &Task) -> Option<Vec<Row>> {
        let (instance, terms) = (task.instance, &mut self.terms);
        let (mut rows, mut meter) = (Vec::new(), Meter::unlimited(task.control));
        for vertex in instance.graph.vertices() {
            match &self.posts {
                Some(posts) => {
                    rows.extend(posts.rows(instance, Rule::first(instance, vertex), terms))
                }
                None => rows.extend(connection::watcher_row(instance, vertex, terms)),
            }
            rows.extend(dominance_row(instance, vertex, terms));
            (!meter.stops_after(64 + instance.graph.degree(vertex))).then_some(())?;
        }
        Some(rows)
    }

    /// The problem's own rows that `point` violates, and the entries touched to find them.
    pub(super) fn lazy_rows(&mut self, task: &Task, point: &[f64]) -> (Vec<Row>, usize) {
        let (Task { instance, control, .. }, terms) = (task, &mut self.terms);
        let (rows, passes) = match &self.posts {
            Some(posts) => {
                (posts.rows(instance, posts.violated(instance, point, control), terms), 10)
            }
            None => connection::separate(instance, point, terms, control),
        };
        (rows, 3 * passes * instance.graph_size())
    }
}
