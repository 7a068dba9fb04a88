//! One graph's report: made from a run or read from JSON, and written in any form.

use std::io::{self, Write};
use std::time::Duration;

use serde_json::Value;

use super::fields::{FORMAT_VERSION, Fields, Move, PartProof, ScheduleRow, TechniqueRow, number};
use super::{Form, RecordError, table, text};
use crate::io::Network;
use crate::reach::LeastRadius;
use crate::{
    Defence, Enumeration, Infeasibility, Options, Problem, Report, Scheduled, Status, Tally,
    Vertex, Violation,
};

/// A result as it is shown and stored, with the input's names in place of vertex numbers.
///
/// Its fields are those of its [JSON form](Form::Json).
#[derive(Clone, Debug)]
pub struct Record {
    pub(super) fields: Fields,
    pub(super) notes: Vec<String>,
}

impl Record {
    /// The record of what [`solve`](crate::solve) returned for this network and these options.
    /// `name` is what to call the graph.
    pub fn new(name: &str, network: &Network, options: &Options, report: &Report) -> Self {
        let is_feasible = report.status != Status::Infeasible;
        let technique = |tally: &Tally| TechniqueRow {
            name: tally.name.into(),
            calls: tally.calls,
            prunes: tally.prunes,
            seconds: options.timing.then(|| seconds(tally.time)),
        };
        let scheduled = |entry: &Scheduled| ScheduleRow {
            engine: entry.engine.into(),
            share: entry.share,
            pieces: entry.pieces,
            declined: entry.declined.map(str::to_owned),
        };
        let mut fields = Fields {
            status: report.status.name().into(),
            size: is_feasible.then_some(report.guards.len()),
            stopped: report.stopped.map(|stop| stop.name().into()),
            reason: report
                .infeasibility
                .as_ref()
                .map(|reason| explain(network, options.problem, reason)),
            nodes: report.stats.nodes,
            techniques: report.stats.techniques.iter().map(technique).collect(),
            schedule: report.stats.schedule.iter().map(scheduled).collect(),
            part: report.part.as_ref().map(|part| PartProof::new(network, options, report, part)),
            ..Self::of_minimum_set(name, network, options, &report.guards).fields
        };
        let bound = report.cost_lower_bound.unwrap_or(report.lower_bound as u64);
        fields.set_bounds(options.costs.as_ref(), options.objective(&report.guards), bound);
        if !is_feasible {
            (fields.lower_bound, fields.cost, fields.cost_lower_bound) = (None, None, None);
        }
        Self { fields, notes: report.notes.clone() }
    }

    /// The record of what [`Network::least_radius`] returned.
    pub fn of_least_radius(name: &str, options: &Options, found: &LeastRadius) -> Self {
        let mut record = Self::new(name, &found.network, options, &found.report);
        record.fields.radius_lower_bound = number(found.radius_lower_bound);
        if found.report.status == Status::Infeasible {
            (record.fields.radius, record.fields.radius_lower_bound) = (None, None);
        }
        record
    }

    /// The record of what [`count`](crate::count) or [`enumerate`](crate::enumerate) returned.
    pub fn of_count(name: &str, network: &Network, options: &Options, found: &Enumeration) -> Self {
        let mut record = Self::new(name, network, options, &found.report);
        (record.fields.count, record.fields.complete) = (Some(found.count), Some(found.complete));
        record
    }

    /// The record of one set that [`enumerate`](crate::enumerate) listed. It says `optimal` on the
    /// caller's word; for any other set, use a [`Verdict`](super::Verdict).
    pub fn of_minimum_set(
        name: &str,
        network: &Network,
        options: &Options,
        guards: &[Vertex],
    ) -> Self {
        let mut fields = Fields {
            graph: name.to_owned(),
            problem: options.problem.name().into(),
            vertices: network.graph().vertex_count(),
            edges: network.graph().edge_count(),
            radius: network.radius().and_then(number),
            status: Status::Optimal.name().into(),
            size: Some(guards.len()),
            guards: guards.iter().map(|&v| network.name(v).to_string()).collect(),
            format_version: FORMAT_VERSION,
            ..Fields::default()
        };
        let value = options.objective(guards);
        fields.set_bounds(options.costs.as_ref(), value, value);
        Self { fields, notes: Vec::new() }
    }

    /// Reads the JSON reports in `text`, which this or any earlier release wrote. It checks their
    /// form and not their claims. A blank text, as a killed job leaves, has none.
    ///
    /// # Errors
    ///
    /// When one is cut short, is no report, or is in a later release's format.
    pub fn read_all(text: &str) -> Result<Vec<Self>, RecordError> {
        let broken = |error| format!("not a whole JSON report: {error}");
        let read = |value: serde_json::Result<Value>| {
            let value = value.map_err(broken)?;
            match value["format_version"].as_u64() {
                Some(version) if version <= FORMAT_VERSION.into() => {
                    let fields = serde_json::from_value(value).map_err(broken)?;
                    Ok(Self { fields, notes: Vec::new() })
                }
                Some(version) => Err(format!("format version {version} needs a newer secdom")),
                None => Err("not a report of secdom: it has no format_version".into()),
            }
        };
        let values = serde_json::Deserializer::from_str(text).into_iter();
        values.map(read).collect::<Result<_, _>>().map_err(RecordError)
    }

    /// States how long the run took. Without this, its time and its rate are 0.
    #[must_use]
    pub fn with_time(mut self, time: Duration) -> Self {
        self.fields.set_effort(self.fields.nodes, seconds(time));
        self
    }

    /// Adds the set's [`defence_plan`](crate::defence_plan).
    #[must_use]
    pub fn with_plan(mut self, network: &Network, plan: &[Defence]) -> Self {
        self.fields.plan = Some(Move::all(network, plan));
        self
    }

    /// What the run or the merge has to tell beside its result, a sentence each. Show them to the
    /// user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Why there is no solution, if there is none.
    pub fn reason(&self) -> Option<&str> {
        self.fields.reason.as_deref()
    }

    /// The result in a sentence, as the text report has it.
    pub fn conclusion(&self) -> String {
        text::conclusion(&self.fields)
    }

    /// Whether it states a cost.
    pub fn has_cost(&self) -> bool {
        self.fields.cost.is_some()
    }

    /// Whether it holds a defence plan.
    pub fn has_plan(&self) -> bool {
        self.fields.plan.is_some()
    }

    /// Writes the record as whole lines of UTF-8.
    ///
    /// # Errors
    ///
    /// When `out` fails.
    pub fn write(&self, form: Form, mut out: impl Write) -> io::Result<()> {
        let fields = &self.fields;
        match form {
            Form::Text | Form::TextWithStats => text::write(fields, form, &mut out),
            Form::Json => {
                let mut line = json(fields)?;
                line.push(b'\n');
                out.write_all(&line)
            }
            Form::Csv | Form::CsvWithCosts | Form::CsvWithPlan | Form::CsvWithCostsAndPlan => {
                table::write_row(fields, form, &mut out)
            }
            Form::Pace => text::write_pace(fields, &mut out),
            Form::List => writeln!(out, "{}", text::list(&fields.guards)),
        }
    }
}

/// Not generic, so that the serialiser is compiled once.
fn json(fields: &Fields) -> io::Result<Vec<u8>> {
    let mut line = Vec::with_capacity(512);
    serde_json::to_writer(&mut line, fields)?;
    Ok(line)
}

fn seconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e6
}

fn explain(network: &Network, problem: Problem, reason: &Infeasibility) -> String {
    let name = |v| network.name(v);
    match reason {
        Infeasibility::Contradiction { vertex, .. } => {
            format!("vertex {} is both required and forbidden", name(*vertex))
        }
        Infeasibility::Disconnected { vertex, other, .. } => {
            let (vertex, other) = (name(*vertex), name(*other));
            format!("the graph is disconnected: no path joins {vertex} and {other}")
        }
        Infeasibility::Unprotectable(
            Violation::Alone { guard: vertex } | Violation::Unwatched { vertex },
        ) if network.graph().neighbours(*vertex).is_empty() && problem.rules().is_total => {
            format!("vertex {} is isolated, so no guard can be next to it", name(*vertex))
        }
        Infeasibility::OverBudget => "the budget is too small at every radius".into(),
        Infeasibility::Unprotectable(violation) => {
            format!("even with a guard on every allowed vertex, {}", violation.describe(name))
        }
    }
}
