//! A run starts its proof afresh, but what an earlier one found for the same question still holds.

use secdom::io::Network;
use secdom::reach::LeastRadius;
use secdom::{Options, Report, Status, Vertex, verify_with};
use wasm_bindgen::JsError;

use crate::question::Question;

const CONTRADICTION: &str = "internal error: the bound of one run is above a solution of another";

/// The best of `sets` that is a solution.
pub fn best_start(
    network: &Network,
    options: &Options,
    sets: &[Vec<Vertex>],
) -> Option<Vec<Vertex>> {
    let solutions = sets.iter().filter(|set| verify_with(network.graph(), options, set).is_ok());
    solutions.min_by_key(|set| value(options, set)).cloned()
}

/// What is minimised: the number of guards, or their units of cost.
fn value(options: &Options, guards: &[Vertex]) -> u64 {
    options.costs.as_ref().map_or(guards.len() as u64, |costs| costs.total(guards))
}

pub fn bound(report: &Report) -> u64 {
    report.cost_lower_bound.unwrap_or(report.lower_bound as u64)
}

/// The report with the greater of its own bound and `known`.
pub fn with_bound(mut report: Report, options: &Options, known: u64) -> Result<Report, JsError> {
    if known <= bound(&report) {
        return Ok(report);
    }
    let value = value(options, &report.guards);
    if known > value {
        return Err(JsError::new(CONTRADICTION));
    }
    match &mut report.cost_lower_bound {
        Some(units) => *units = known,
        None => report.lower_bound = known as usize,
    }
    if known == value {
        (report.status, report.stopped) = (Status::Optimal, None);
    }
    Ok(report)
}

/// The result with the better plan and the greater bound, of its own and the earlier search's.
pub fn with_interval(
    mut found: LeastRadius,
    options: &Options,
    question: &Question,
) -> Result<LeastRadius, JsError> {
    let (Some((bound, radius)), Some(guards)) = (question.interval, question.starts.first()) else {
        return Ok(found);
    };
    if Some(radius) < found.network.radius() {
        found.network = found.network.within(radius)?;
        verify_with(found.network.graph(), options, guards)?;
        found.report.guards.clone_from(guards);
    }
    found.radius_lower_bound = found.radius_lower_bound.max(bound);
    if Some(found.radius_lower_bound) > found.network.radius() {
        return Err(JsError::new(CONTRADICTION));
    } else if Some(found.radius_lower_bound) == found.network.radius() {
        (found.report.status, found.report.stopped) = (Status::Optimal, None);
    }
    Ok(found)
}
