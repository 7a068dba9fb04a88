//! `secdom verify`.

use std::io::Write;

use crate::Options;
use crate::record::Verdict;

use crate::command::args::Verify;
use crate::command::failure::{Failure, Outcome};
use crate::command::output::Output;
use crate::command::{input, sets};

pub fn run(args: &Verify) -> Outcome {
    let network = input::single(&args.input, &args.reading)?;
    let (guards, stated) = sets::given(&network, args.solution.as_deref(), &args.guards)?;
    let problem = args.problem.or(stated).unwrap_or_default();
    let (costs, forbid) = (args.reading.costs(&network)?, sets::forbidden(&network, &[])?);
    let options = Options { problem, costs, forbid, ..Options::default() };
    let verdict = Verdict::new(&network, &options, &guards);
    let verdict = if args.plan { verdict.with_plan() } else { verdict };

    let mut out = Output::open(None)?;
    let text = if args.format == "json" { verdict.to_json() } else { verdict.to_string() };
    let written = writeln!(out, "{text}").map_err(Failure::from).and_then(|()| out.finish());
    // A closed pipe must not turn a rejection into success.
    if verdict.is_valid() { written } else { Err(Failure::Rejected) }
}
