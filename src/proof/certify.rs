//! Rounds of growing budgets over the pieces, and the proof's conclusion.

use super::attempt::Failure;
use super::ladder::{Desk, Ladder};
use super::piece::Piece;
use super::rules::Rules;
use crate::api::{Options, Report, Status, Stop};
use crate::base::Error;
use crate::run::{Control, Decline, Work};

/// What each attempt may take in the first round, and how that grows with each.
const FIRST_BUDGET: Work = 1 << 12;
const GROWTH: Work = 4;

/// A run that stops before it has any bound gets this much more work, for a piece and in all.
const GRACE: Work = 1 << 19;

/// Proves what the limits allow of each piece, concludes, and makes `report` say just that.
pub(super) fn certify(
    pieces: &[Piece],
    desk: &mut Desk,
    report: &mut Report,
    control: &Control,
) -> Result<(), Error> {
    let options = control.options;
    let (value, fixed) =
        (options.objective(&report.guards), || pieces.iter().flat_map(Piece::fixed));
    let paid: u64 = fixed().map(|(units, _)| units).sum();
    let units = |ladder: &Ladder| ladder.bound().0 * ladder.piece.grain;
    let mut ladders: Vec<Ladder> = pieces.iter().map(|piece| Ladder::new(piece, control)).collect();
    let (mut budget, mut bound) = (FIRST_BUDGET, paid);
    while ladders.iter().any(Ladder::is_open) && !control.poll(0) && !desk.text.has_failed() {
        for ladder in ladders.iter_mut().filter(|ladder| ladder.is_open()) {
            control.set_bounds([bound, value], 1, report.guards.len());
            bound -= units(ladder);
            ladder.climb(budget, desk, control);
            bound += units(ladder);
        }
        budget = budget.saturating_mul(GROWTH);
    }

    let unlimited = Options {
        time_limit: None,
        node_limit: None,
        cancel: None,
        progress: None,
        ..options.clone()
    };
    let (unlimited, grace) = (Control::new(&unlimited), desk.spent + GRACE);
    for ladder in &mut ladders {
        if units(ladder) == 0 && desk.spent < grace {
            ladder.prove_root(GRACE, desk, &unlimited);
        }
        ladder.finish(desk, &unlimited);
    }
    if report.status == Status::Optimal && ladders.iter().any(|it| it.goal < it.piece.best) {
        return Err(Error::Internal("the prover found a set below the solver's bound".into()));
    }

    let bound = paid + ladders.iter().map(units).sum::<u64>();
    let parts =
        ladders.iter().map(|ladder| (ladder.piece.grain, ladder.certified.1)).chain(fixed());
    desk.text.limit = u64::MAX;
    desk.text.resume();
    let sum = Rules::new(&mut desk.text).combine(parts.map(|(by, id)| (by.into(), id)), &[], 1);
    desk.text.word("output NONE;\nconclusion BOUNDS").number(bound.into()).word(" :").id(sum);
    desk.text.number(value.into()).end();

    let solved = report.cost_lower_bound.unwrap_or(report.lower_bound as u64);
    if solved > bound {
        let solved = options.costs.as_ref().map_or(solved.to_string(), |it| it.decimal(solved));
        report
            .notes
            .push(format!("the solver's own bound is {solved}, which the proof does not reach"));
    }
    let stop = control.stopped().or(obstacle(&ladders)).or(report.stopped);
    (report.lower_bound, report.cost_lower_bound) = options.bounds(bound);
    report.status = if bound == value { Status::Optimal } else { Status::Feasible };
    report.stopped = (bound < value).then_some(stop.unwrap_or(Stop::TooLarge));
    report.stats.nodes += control.stats().nodes + unlimited.stats().nodes;
    report.notes.extend(control.notes());
    Ok(())
}

/// The limit that kept a piece from its goal.
fn obstacle(ladders: &[Ladder]) -> Option<Stop> {
    ladders.iter().filter(|it| it.bound() < it.goal).find_map(|ladder| match ladder.obstacle? {
        Failure::Size => Some(Stop::SizeLimit),
        Failure::Declined(Decline::Memory | Decline::Outgrown) => Some(Stop::MemoryLimit),
        _ => None,
    })
}
