//! The flags that say how and where to write reports.

use std::io::Write;
use std::path::PathBuf;

use crate::record::Form;
use clap::{Args, ValueEnum};

use crate::command::failure::{Failure, Outcome};
use crate::command::messages::tell;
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
    /// CSV with a row for each vertex, from `solve`
    Vertices,
    /// The same as points for a map, from `solve`
    Geojson,
}

/// What a run's reports hold beside the main fields, and a table needs columns for.
#[derive(Clone, Copy)]
pub struct Extras {
    pub costs: bool,
    pub plan: bool,
}

impl Reporting {
    pub fn form(&self, extras: Extras) -> Form {
        match self.format {
            Style::Text if self.stats => Form::TextWithStats,
            Style::Text | Style::Vertices | Style::Geojson => Form::Text,
            Style::Json => Form::Json,
            Style::Csv => match extras {
                Extras { costs: false, plan: false } => Form::Csv,
                Extras { costs: true, plan: false } => Form::CsvWithCosts,
                Extras { costs: false, plan: true } => Form::CsvWithPlan,
                Extras { costs: true, plan: true } => Form::CsvWithCostsAndPlan,
            },
            Style::Pace => Form::Pace,
        }
    }

    /// Whether the format has a row for each vertex of one graph, in place of a report.
    pub fn has_vertices(&self) -> bool {
        matches!(self.format, Style::Vertices | Style::Geojson)
    }

    pub fn refuse_vertices(&self) -> Outcome {
        let cause = "only `solve` writes a row for each vertex";
        if self.has_vertices() { Err(Failure::at("--format", cause)) } else { Ok(()) }
    }

    /// Says so if `flag` was given and the format has no place for its result.
    pub fn note_if_unshown(&self, flag: &str, is_given: bool, advice: &str) {
        let format = match self.format {
            Style::Text | Style::Json => return,
            Style::Csv => "csv",
            Style::Pace => "pace",
            Style::Vertices => "vertices",
            Style::Geojson => "geojson",
        };
        if is_given {
            tell("note", &format!("--format {format} cannot show the result of {flag}; {advice}"));
        }
    }

    pub fn note_if_stats_unshown(&self) {
        self.note_if_unshown("--stats", self.stats, "use text or json");
    }

    /// Opens the reports' destination, and writes what stands above the first.
    pub fn open(&self, extras: Extras) -> Outcome<Output> {
        let mut out = Output::open(self.output.as_deref())?;
        if let Some(header) = self.form(extras).header() {
            writeln!(out, "{header}")?;
        }
        Ok(out)
    }
}
