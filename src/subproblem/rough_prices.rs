//! Root prices that are just good enough to shape a subproblem.

use crate::bound::prices::{Pricer, SUPPORT};
use crate::instance::Task;
use crate::instance::posts::Posts;
use crate::run::{Decline, Work};

/// A vertex with more posts gets one relaxed post.
const MOST_POSTS: usize = 32;

pub(crate) struct RoughPrices {
    posts: Posts,
    pricer: Pricer,
}

impl RoughPrices {
    pub(crate) fn new(task: &Task) -> Result<Self, Decline> {
        SUPPORT.check(task.instance)?;
        let posts = Posts::new(task.instance, MOST_POSTS, task.control)?;
        Ok(Self { pricer: Pricer::new(task, &posts, task.scale()), posts })
    }

    /// Works on for about `budget`, and returns the prices once they have taken shape.
    pub(crate) fn advance(&mut self, task: &Task, budget: Work) -> Option<&Pricer> {
        self.pricer.improve(task.instance, &self.posts, task.control, budget);
        task.prove(self.pricer.prices().proved());
        self.pricer.has_taken_shape().then_some(&self.pricer)
    }
}
