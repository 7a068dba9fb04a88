//! `secdom enumerate`.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::Instant;

use crate::Options;
use crate::io::Network;
use crate::record::{Form, Record};

use crate::command::args::Enumerate;
use crate::command::batch::Batch;
use crate::command::failure::{Failure, Outcome};
use crate::command::input::{label, place, title};
use crate::command::messages::{self, tell};
use crate::command::reporting::{Extras, Style};
use crate::command::request::Request;

pub fn run(args: &Enumerate) -> Outcome {
    args.reporting.refuse_vertices()?;
    let request = Request::new(&args.search, &args.reading, args.reporting.stats)?;
    if args.reporting.stats && !args.count {
        tell("note", "a list of sets cannot show the result of --stats; add --count");
    } else {
        args.reporting.note_if_stats_unshown();
    }
    let job = |input: &str, network: &Network, options: &Options, out: &mut (dyn Write + Send)| {
        let each = if args.count { count } else { list };
        each(args, input, network, options, out)
    };
    Batch::new(&request, &job, args.reporting.open(extras(args))?).run(&args.inputs, args.count)
}

fn extras(args: &Enumerate) -> Extras {
    Extras { costs: args.reading.has_costs(), plan: false }
}

fn count(
    args: &Enumerate,
    input: &str,
    network: &Network,
    options: &Options,
    out: &mut (dyn Write + Send),
) -> Outcome {
    let began = Instant::now();
    let found = crate::count(network.graph(), options)
        .map_err(|e| Failure::at(place(input, network), e))?;
    let record = Record::of_count(title(input, network), network, options, &found);
    messages::notes(label(input), record.notes());
    Ok(record.with_time(began.elapsed()).write(args.reporting.form(extras(args)), out)?)
}

fn list(
    args: &Enumerate,
    input: &str,
    network: &Network,
    options: &Options,
    out: &mut (dyn Write + Send),
) -> Outcome {
    let (title, place) = (title(input, network), place(input, network));
    let is_text = args.reporting.format == Style::Text;
    let form = if is_text { Form::List } else { args.reporting.form(extras(args)) };
    let (began, mut written) = (Instant::now(), Ok(()));
    let found = crate::enumerate(network.graph(), options, |guards| {
        let record = Record::of_minimum_set(title, network, options, guards);
        written = record.with_time(began.elapsed()).write(form, &mut *out);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    written?;
    let found = found.map_err(|error| Failure::at(&place, error))?;
    let record = Record::of_count(title, network, options, &found).with_time(began.elapsed());
    if found.count == 0 {
        record.write(args.reporting.form(extras(args)), &mut *out)?;
    }
    out.flush()?;
    messages::notes(label(input), record.notes());
    let count = found.count;
    let value = match options.costs.as_ref().zip(found.report.cost) {
        Some((costs, cost)) => format!("cost {}", costs.decimal(cost)),
        None => format!("size {}", found.report.guards.len()),
    };
    if !found.complete {
        tell(
            "warning",
            &format!("{place}: the list is partial: the run was stopped after {count} sets"),
        );
    } else if is_text && count > 0 {
        tell("note", &format!("{place}: minimum sets: {count}, each of {value}"));
    }
    Ok(())
}
