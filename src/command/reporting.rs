//! The flags that say how and where to write reports.

use std::io::Write;
use std::path::PathBuf;

use crate::record::Form;
use clap::{Args, ValueEnum};

use crate::command::failure::Outcome;
use crate::command::output::Output;

#[derive(Args)]
pub struct Reporting {
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Style::Text)]
    pub format: Style,
    /// Write to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Time each technique, and show the statistics in a text report
    #[arg(long)]
    pub stats: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Style {
    Text,
    Json,
    Csv,
    Pace,
}

impl Reporting {
    pub fn form(&self, has_costs: bool) -> Form {
        match self.format {
            Style::Text if self.stats => Form::TextWithStats,
            Style::Text => Form::Text,
            Style::Json => Form::Json,
            Style::Csv if has_costs => Form::CsvWithCosts,
            Style::Csv => Form::Csv,
            Style::Pace => Form::Pace,
        }
    }

    /// Opens the reports' destination, and writes what stands above the first.
    pub fn open(&self, has_costs: bool) -> Outcome<Output> {
        let mut out = Output::open(self.output.as_deref())?;
        if let Some(header) = self.form(has_costs).header() {
            writeln!(out, "{header}")?;
        }
        Ok(out)
    }
}
