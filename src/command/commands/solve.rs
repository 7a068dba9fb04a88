//! `secdom solve`.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::io::Network;
use crate::record::{Record, Vertices};
use crate::{Error, Options, Report, Status};

use crate::command::args::Solve;
use crate::command::batch::Batch;
use crate::command::failure::{Failure, Outcome};
use crate::command::input::{label, place, title};
use crate::command::messages;
use crate::command::reporting::{Extras, Style};
use crate::command::request::Request;

pub fn run(args: &Solve) -> Outcome {
    let mut request = Request::new(&args.search, &args.reading, args.reporting.stats)?;
    request.common.part = args.part;
    let extras = Extras { costs: args.reading.has_costs(), plan: args.plan };
    args.reporting.note_if_stats_unshown();
    args.reporting.note_if_unshown("--part", args.part.is_some(), "`merge` needs --format json");
    let is_taken = AtomicBool::new(false);
    let job = |input: &str, network: &Network, options: &Options, out: &mut (dyn Write + Send)| {
        let (place, began) = (place(input, network), Instant::now());
        if args.reporting.has_vertices() && is_taken.swap(true, Ordering::Relaxed) {
            return Err(Failure::at(place, "this format holds one graph, and this is a second"));
        } else if args.reporting.format == Style::Geojson && network.coordinates().is_none() {
            return Err(Failure::at(place, "it has no coordinates, so give --format vertices"));
        }
        let found = answer(title(input, network), network, options, args.budget);
        let Answer { reach, report, mut record } = found.map_err(|e| Failure::at(&place, e))?;
        let (time, network) = (began.elapsed(), reach.as_ref().unwrap_or(network));
        messages::notes(label(input), record.notes());
        if args.reporting.has_vertices() {
            if report.status == Status::Infeasible {
                return Err(Failure::at(
                    place,
                    format!("there is no plan to write: it is {}", record.conclusion()),
                ));
            }
            messages::notes(&place, &[format!("{}: {}", options.problem, record.conclusion())]);
            let vertices = Vertices::new(network, options, &report.guards);
            let is_map = args.reporting.format == Style::Geojson;
            return Ok(if is_map { vertices.write_geojson(out) } else { vertices.write_csv(out) }?);
        }
        if args.plan
            && report.status != Status::Infeasible
            && let Ok(plan) = network.assignments(options.problem, &report.guards)
        {
            record = record.with_plan(network, &Vec::from_iter(plan.iter().map(|it| it.defence)));
        }
        Ok(record.with_time(time).write(args.reporting.form(extras), out)?)
    };
    Batch::new(&request, &job, args.reporting.open(extras)?).run(&args.inputs, true)
}

pub struct Answer {
    /// The network within the radius that a budget found.
    pub reach: Option<Network>,
    pub report: Report,
    pub record: Record,
}

/// The fewest guards or, with a budget, the least radius.
pub fn answer(
    title: &str,
    network: &Network,
    options: &Options,
    budget: Option<f64>,
) -> Result<Answer, Error> {
    let Some(budget) = budget else {
        let report = crate::solve(network.graph(), options)?;
        return Ok(Answer {
            reach: None,
            record: Record::new(title, network, options, &report),
            report,
        });
    };
    let found = network.least_radius(budget, options)?;
    let record = Record::of_least_radius(title, options, &found);
    Ok(Answer { reach: Some(found.network), report: found.report, record })
}
