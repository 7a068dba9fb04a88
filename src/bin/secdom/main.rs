//! The `secdom` command. It uses only the library's public API.

mod args;
mod batch;
mod commands;
mod failure;
mod input;
mod messages;
mod output;
mod progress;
mod reading;
mod reporting;
mod request;
mod sets;
mod signals;

use std::process::ExitCode;

use clap::Parser;

use args::{Cli, Command};
use failure::Failure;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Solve(args) => commands::solve::run(&args),
        Command::Verify(args) => commands::verify::run(&args),
        Command::Enumerate(args) => commands::enumerate::run(&args),
        Command::Prove(args) => commands::prove::run(&args),
        Command::Generate(args) => commands::write::generate(&args),
        Command::Export(args) => commands::write::export(&args),
        Command::Draw(args) => commands::draw::run(&args),
        Command::Merge(args) => commands::merge::run(&args),
        Command::Completions { shell } => commands::write::completions(shell),
    };
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Rejected) => ExitCode::from(1),
        Err(Failure::Unwritten(error)) => {
            messages::tell("error", &format!("cannot write the output: {error}"));
            ExitCode::from(2)
        }
        Err(Failure::Bad(message)) => {
            messages::tell("error", &message);
            ExitCode::from(2)
        }
    }
}
