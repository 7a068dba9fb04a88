//! What a picture says about its guards.

use std::fmt;

use super::ground;
use crate::io::{Measure, Network};
use crate::record::guard_count;
use crate::{Options, Problem, Status, Vertex};

#[derive(Clone, Debug)]
pub(super) struct Caption {
    problem: Problem,
    /// Such as "3 guards at a cost of 7 within 400 m".
    set: String,
    is_solution: bool,
    status: Option<Status>,
    /// The status is about the radius, and not about the set.
    pub(super) has_budget: bool,
}

impl Caption {
    pub(super) fn new(
        network: &Network,
        options: &Options,
        placed: &[Vertex],
        is_solution: bool,
        status: Option<Status>,
    ) -> Self {
        let cost = options.costs.as_ref().map(|costs| costs.decimal(costs.total(placed)));
        let set = guard_count(placed.len(), cost) + &reach(network).unwrap_or_default();
        Self { problem: options.problem, set, is_solution, status, has_budget: false }
    }

    pub(super) fn headline(&self) -> String {
        let set = if self.status == Some(Status::Infeasible) { "infeasible" } else { &self.set };
        format!("{}: {set}", self.problem)
    }

    /// What a guard does for its territory: in the problems without attacks it only watches.
    pub(super) fn duty(&self) -> &'static str {
        if self.problem.rules().has_attacks { "defended" } else { "watched" }
    }

    /// What is known of the set: in a few words, and in a sentence.
    fn verdict(&self) -> (Option<&'static str>, &'static str) {
        match (self.status, self.has_budget) {
            (Some(Status::Infeasible), true) => (None, "No radius is enough for the budget."),
            (Some(Status::Infeasible), false) => (None, "There is no solution."),
            _ if !self.is_solution => (Some("not a solution"), "This is not a solution."),
            (None, _) => (None, ""),
            (Some(Status::Optimal), true) => {
                (Some("the least radius for the budget"), "Proved the least radius for the budget.")
            }
            (Some(Status::Optimal), false) => (Some("optimal"), "Proved optimal."),
            (Some(Status::Feasible), true) => {
                (Some("a radius not proved least"), "A smaller radius may fit the budget too.")
            }
            (Some(Status::Feasible), false) => (Some("feasible"), "Feasible, not proved optimal."),
        }
    }

    /// The verdict, and what a solution promises for each `place`, to a reader who has no manual.
    pub(super) fn explanation(&self, place: &str, has_radius: bool) -> String {
        let (rules, verdict) = (self.problem.rules(), self.verdict().1);
        if !self.is_solution || self.status == Some(Status::Infeasible) {
            return verdict.into();
        }
        let also = match (rules.is_connected, rules.is_total) {
            (true, _) => " and the guards are linked",
            (_, true) => " and each guard has another",
            _ => "",
        };
        let after =
            if rules.has_attacks { ", even after one has left to answer a call" } else { "" };
        let near = if has_radius { "in reach" } else { "at or next to it" };
        format!("{verdict} Every {place} has a guard {near}{also}{after}.")
    }
}

impl fmt::Display for Caption {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.verdict().0.iter().try_for_each(|verdict| write!(f, ", {verdict}"))
    }
}

/// Such as " within 400 m", with a unit only where that is known.
fn reach(network: &Network) -> Option<String> {
    let radius = rounded_up(network.radius()?);
    Some(match network.measure {
        Measure::Steps => format!(" within {radius} step{}", if radius == 1.0 { "" } else { "s" }),
        _ if ground::measures_metres(network) => format!(" within {radius} m"),
        _ => format!(" within a radius of {radius}"),
    })
}

/// To four digits or a whole number. Upwards, because a solution stays one at a greater radius.
fn rounded_up(radius: f64) -> f64 {
    let parts = 10f64.powi((3.0 - radius.log10().floor()).clamp(0.0, 9.0) as i32);
    let nearest = (radius * parts).round();
    (nearest + f64::from(nearest / parts < radius)) / parts
}
