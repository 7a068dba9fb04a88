//! What the checker says of a set that someone gives.

use std::fmt;

use serde_json::Number;

use super::fields::{Move, amount};
use super::text::{MOST_ROWS_IN_SIGHT, guard_count, plan_line, printable};
use crate::io::Network;
use crate::{Defence, Options, Problem, Vertex, Violation, verify_with};

/// Whether a set is a solution, and why not, in the input's names. Print it for people.
#[derive(Clone, Debug)]
pub struct Verdict<'a> {
    network: &'a Network,
    problem: Problem,
    size: usize,
    cost: Option<Number>,
    checked: Result<Vec<Defence>, Violation>,
    shows_plan: bool,
}

impl<'a> Verdict<'a> {
    /// Checks `guards` against the problem and the constraints in `options`.
    pub fn new(network: &'a Network, options: &Options, guards: &[Vertex]) -> Self {
        let graph = network.graph();
        let checked = verify_with(graph, options, guards)
            .and_then(|()| network.assignments(options.problem, guards))
            .map(|plan| plan.iter().map(|line| line.defence).collect());
        let placed = options.problem.placed(guards);
        let cost = options.costs.as_ref().and_then(|costs| amount(costs, costs.total(&placed)));
        Self {
            network,
            problem: options.problem,
            size: placed.len(),
            cost,
            checked,
            shows_plan: false,
        }
    }

    /// Shows the defence plan too, if the set is a solution.
    #[must_use]
    pub fn with_plan(self) -> Self {
        Self { shows_plan: true, ..self }
    }

    /// Whether the set is a solution.
    pub fn is_valid(&self) -> bool {
        self.checked.is_ok()
    }

    /// One JSON object, with `problem`, `valid`, `size`, `reason` and `plan`, and with costs
    /// `cost`. Later releases only add fields.
    pub fn to_json(&self) -> String {
        let mut object = serde_json::json!({
            "problem": self.problem.name(),
            "valid": self.is_valid(),
            "size": self.size,
            "reason": self.reason(),
            "plan": self.plan(),
        });
        self.cost.iter().for_each(|cost| object["cost"] = cost.clone().into());
        object.to_string()
    }

    fn reason(&self) -> Option<String> {
        let name = |v| printable(&self.network.name(v).to_string()).into_owned();
        self.checked.as_ref().err().map(|violation| violation.describe(name))
    }

    fn plan(&self) -> Option<Vec<Move>> {
        let plan = self.checked.as_ref().ok().filter(|_| self.shows_plan)?;
        Some(Move::all(self.network, plan))
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = self.problem;
        if let Some(reason) = self.reason() {
            return write!(f, "{problem}: invalid: {reason}");
        }
        let guards = guard_count(self.size, self.cost.as_ref());
        write!(f, "{problem}: valid, {guards}")?;
        let plan = self.plan().unwrap_or_default();
        plan.iter().try_for_each(|line| write!(f, "\n{}", plan_line(problem, line)))?;
        if plan.len() > MOST_ROWS_IN_SIGHT {
            write!(f, "\nresult: valid, {guards}")?;
        }
        Ok(())
    }
}
