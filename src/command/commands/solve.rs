//! `secdom solve`.

use std::io::Write;
use std::time::Instant;

use crate::io::Network;
use crate::record::Record;
use crate::{Options, Status, defence_plan};

use crate::command::args::Solve;
use crate::command::batch::Batch;
use crate::command::failure::{Failure, Outcome};
use crate::command::input::{label, place, title};
use crate::command::messages;
use crate::command::reporting::Extras;
use crate::command::request::Request;

pub fn run(args: &Solve) -> Outcome {
    let mut request = Request::new(&args.search, &args.reading, args.reporting.stats)?;
    request.common.part = args.part;
    let extras = Extras { costs: args.reading.has_costs(), plan: args.plan };
    args.reporting.note_if_stats_unshown();
    args.reporting.note_if_unshown("--part", args.part.is_some(), "`merge` needs --format json");
    let job = |input: &str, network: &Network, options: &Options, out: &mut (dyn Write + Send)| {
        let (graph, began) = (network.graph(), Instant::now());
        let report =
            crate::solve(graph, options).map_err(|e| Failure::at(place(input, network), e))?;
        let time = began.elapsed();
        let mut record = Record::new(title(input, network), network, options, &report);
        if args.plan
            && report.status != Status::Infeasible
            && let Ok(plan) = defence_plan(graph, options.problem, &report.guards)
        {
            record = record.with_plan(network, &plan);
        }
        messages::notes(label(input), record.notes());
        Ok(record.with_time(time).write(args.reporting.form(extras), out)?)
    };
    Batch::new(&request, &job, args.reporting.open(extras)?).run(&args.inputs, true)
}
