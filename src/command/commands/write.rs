//! The commands that only write: `generate`, `export` and `completions`.

use std::io::Write;

use crate::Model;
use crate::io::Format;
use clap::CommandFactory;

use crate::command::args::{Cli, Export, Generate};
use crate::command::failure::{Failure, Outcome};
use crate::command::output::Output;
use crate::command::{input, request, sets};

pub fn generate(args: &Generate) -> Outcome {
    if args.reading.has_costs() || args.reading.sites.is_some() {
        return Err(Failure::Bad(
            "generate writes a graph alone, and takes no costs or sites".into(),
        ));
    }
    let graphs = match args.format {
        Format::Graph6 | Format::Sparse6 => input::graphs(&args.input, &args.reading),
        _ => Box::new([Ok(input::single(&args.input, &args.reading)?)].into_iter()),
    };
    let mut out = Output::open(args.output.as_deref())?;
    for network in graphs {
        crate::io::write(network.map_err(Failure::Bad)?.graph(), args.format, &mut out)?;
    }
    out.finish()
}

pub fn export(args: &Export) -> Outcome {
    let task = &args.task;
    request::check(task)?;
    let network = input::single(&args.input, &args.reading)?;
    let require = sets::named(&network, &task.require, "--require")?;
    let forbid = sets::forbidden(&network, &task.forbid)?;
    let costs = args.reading.costs(&network)?;
    let model = Model::new(network.graph(), task.problem, task.formulation)
        .and_then(|model| model.constrained(&require, &forbid))
        .and_then(|model| costs.iter().try_fold(model, Model::with_costs))
        .map_err(|error| Failure::at(input::label(&args.input), error))?;
    let mut out = Output::open(args.output.as_deref())?;
    match args.format.as_str() {
        "mps" => model.write_mps(&mut out),
        "opb" => model.write_opb(|vertex| network.name(vertex).to_string(), &mut out),
        _ => model.write_lp(&mut out),
    }?;
    out.finish()
}

pub fn completions(shell: clap_complete::Shell) -> Outcome {
    let (mut script, mut out) = (Vec::new(), Output::open(None)?);
    clap_complete::generate(shell, &mut Cli::command(), "secdom", &mut script);
    out.write_all(&script)?;
    out.finish()
}
