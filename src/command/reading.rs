//! The flags that say how to read a file.

use std::fs::File;
use std::io::Read;
use std::sync::OnceLock;

use crate::Costs;
use crate::io::{Format, Naming, Network, ReadOptions, read_text};
use clap::Args;
use clap::builder::BoolishValueParser;

use crate::command::args::{format, one_of};
use crate::command::failure::{Failure, Outcome};
use crate::command::input::label;
use crate::command::messages;

const MOST_TABLE_BYTES: u64 = 1 << 30;

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The file's format [default: detected from the content]
    #[arg(long, value_name = "NAME", value_parser = format(Format::ALL), ignore_case = true)]
    pub input_format: Option<Format>,
    /// An edge list's vertex count, since such a list cannot show isolated vertices
    #[arg(long, value_name = "N")]
    pub vertices: Option<usize>,
    /// Whether a table's first row is a header
    #[arg(long, value_name = "yes|no", hide_possible_values = true)]
    #[arg(value_parser = BoolishValueParser::new())]
    pub header: Option<bool>,
    /// The two columns that hold an edge's ends, by name or number
    #[arg(long, value_name = "A,B", value_parser = ReadOptions::columns)]
    pub columns: Option<(String, String)>,
    /// What separates a table's columns: one character, or "tab"
    #[arg(long, value_name = "CHAR", value_parser = ReadOptions::delimiter)]
    pub delimiter: Option<char>,
    /// Lines to ignore at the top of the file
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub skip_lines: u64,
    /// The text encoding, such as windows-1251
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Name vertices by their id or by their label
    #[arg(long, value_parser = one_of(&[Naming::Id, Naming::Label], naming))]
    pub names: Option<Naming>,
    /// Read a file whose header's counts do not match its content
    #[arg(long)]
    pub ignore_counts: bool,
    /// A list's two columns, or a matrix's rows and columns, are different kinds of vertex
    #[arg(long)]
    pub two_mode: bool,
    /// A table of each vertex's name and the cost of a guard there
    #[arg(long, value_name = "FILE", conflicts_with = "cost_attribute")]
    pub costs: Option<String>,
    /// The graph file's vertex attribute that holds the cost of a guard
    #[arg(long, value_name = "NAME")]
    pub cost_attribute: Option<String>,
    /// The columns of names and of costs in that table, by heading or number
    #[arg(long, value_name = "NAME,COST", value_parser = ReadOptions::columns)]
    pub cost_columns: Option<(String, String)>,
    /// The cost of a vertex that has none
    #[arg(long, value_name = "C")]
    pub default_cost: Option<String>,
    /// A list or table of the only vertices that may hold a guard
    #[arg(long, value_name = "FILE", value_parser = text_of)]
    pub sites: Option<String>,
    /// Join the vertices that are at most this far apart, and solve on that graph
    #[arg(long, value_name = "R", help_heading = "Reach")]
    pub radius: Option<f64>,
    /// The edge attribute or column that holds lengths [default: distance counts edges]
    #[arg(long, value_name = "NAME", help_heading = "Reach")]
    pub length: Option<String>,
    /// The input is a table or GeoJSON of points, and distance is a straight line
    #[arg(long, help_heading = "Reach", conflicts_with = "length")]
    pub points: bool,
    /// `--budget` will find the radius.
    #[arg(skip)]
    pub has_budget: bool,
    /// The bytes of `costs`, since a pipe can be read only once.
    #[arg(skip)]
    cost_table: OnceLock<Result<Vec<u8>, String>>,
}

impl Reading {
    pub fn options(&self, input: &str) -> ReadOptions {
        ReadOptions {
            file_name: (input != "-").then(|| input.to_owned()),
            format: self.input_format,
            vertices: self.vertices,
            header: self.header,
            columns: self.columns.clone(),
            delimiter: self.delimiter,
            skip_lines: self.skip_lines,
            encoding: self.encoding.clone(),
            names: self.names,
            ignore_counts: self.ignore_counts,
            two_mode: self.two_mode,
            cost_attribute: self.cost_attribute.clone(),
            cost_columns: self.cost_columns.clone(),
            default_cost: self.default_cost.clone(),
            sites: self.sites.clone(),
            length: self.length.clone(),
            points: self.points,
        }
    }

    pub fn has_costs(&self) -> bool {
        self.costs.is_some() || self.cost_attribute.is_some()
    }

    /// The costs that the flags give the vertices of `network`.
    pub fn costs(&self, network: &Network) -> Outcome<Option<Costs>> {
        let Some(file) = &self.costs else {
            if self.cost_columns.is_some() || self.default_cost.is_some() && !self.has_costs() {
                let flag =
                    if self.cost_columns.is_some() { "--cost-columns" } else { "--default-cost" };
                return Err(Failure::at(flag, "there is no table of costs, so give --costs"));
            }
            if self.cost_attribute.is_some() && network.costs().is_none() {
                let cause = "the vertices of a family have no attributes, so give --costs";
                return Err(Failure::at("--cost-attribute", cause));
            }
            return Ok(network.costs().cloned());
        };
        // The other flags describe the graph's file.
        let ReadOptions { encoding, cost_columns, default_cost, .. } = self.options(file);
        let options =
            ReadOptions { encoding, cost_columns, default_cost, ..ReadOptions::default() };
        let place = label(file);
        let bytes =
            self.cost_table.get_or_init(|| read_table(file).map_err(|error| error.to_string()));
        let table = network
            .read_costs(&bytes.as_ref().map_err(|error| Failure::at(place, error))?[..], &options);
        let (costs, notes) = table.map_err(|error| Failure::at(place, error))?;
        messages::notes(place, &notes);
        Ok(Some(costs))
    }
}

fn read_table(file: &str) -> std::io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if file == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(file)?) };
    let mut bytes = Vec::new();
    match source.take(MOST_TABLE_BYTES).read_to_end(&mut bytes)? as u64 {
        MOST_TABLE_BYTES => Err(std::io::Error::other("a table must be under 1 GiB")),
        _ => Ok(bytes),
    }
}

fn text_of(file: &str) -> Result<String, String> {
    let bytes = read_table(file).map_err(|error| error.to_string())?;
    read_text(&bytes[..], None).map_err(|error| error.to_string())
}

fn naming(naming: Naming) -> &'static str {
    if naming == Naming::Id { "id" } else { "label" }
}

#[cfg(test)]
mod tests {
    use clap::{Command, FromArgMatches};

    use super::*;

    #[test]
    fn the_bindings_read_each_flag_as_the_command_does() {
        let command = Reading::augment_args(Command::new("secdom"));
        let flags = command.get_arguments().filter_map(|flag| flag.get_long());
        for flag in flags
            .filter(|&flag| !["costs", "sites", "radius"].contains(&flag))
            .map(|flag| format!("--{flag}"))
        {
            let mut accepted = 0;
            for value in ["", "no", "7", "a, b", "\\t", "label", "CSV"] {
                let words = ["secdom", &flag, value].into_iter().filter(|word| !word.is_empty());
                let Ok(matches) = command.clone().try_get_matches_from(words) else { continue };
                let mut options = ReadOptions::default();
                options.set(&flag, value).unwrap();
                assert_eq!(options, Reading::from_arg_matches(&matches).unwrap().options("-"));
                accepted += 1;
            }
            assert!(accepted > 0, "{flag}");
        }
    }
}
