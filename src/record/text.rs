//! Reports for people, and as PACE solutions.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use super::Form;
use super::fields::{Fields, MergedParts, Move};
use crate::{Problem, Status};

/// Lists that fill more rows of a terminal than this may push the conclusion out of sight.
pub(super) const MOST_ROWS_IN_SIGHT: usize = 10;
const ROW_WIDTH: usize = 80;

pub(super) fn write(record: &Fields, form: Form, out: &mut dyn Write) -> io::Result<()> {
    let Fields { problem, vertices, edges, .. } = record;
    writeln!(out, "{}: {vertices} vertices, {edges} edges", printable(&record.graph))?;
    writeln!(out, "{}: {}", printable(problem), conclusion(record))?;
    let guards = list(&record.guards);
    if record.size.is_some() {
        writeln!(out, "guards: {guards}")?;
    }
    if let Some(count) = record.count {
        let is_complete = record.complete == Some(true);
        let partial = if is_complete { "" } else { " or more (partial: the run was stopped)" };
        writeln!(out, "minimum sets: {count}{partial}")?;
    }
    if let Some(part) = &record.part {
        let state = if part.finished { "finished" } else { "unfinished" };
        let (index, count) = (part.index, part.count);
        let bound = part.lower_bound.map(|bound| format!(", with no set below {bound}"));
        let bound = bound.unwrap_or_default();
        writeln!(out, "part {index}/{count}: {state}{bound}; `merge` needs --format json")?;
    }
    for gap in record.parts.iter().flat_map(MergedParts::gaps) {
        writeln!(out, "{gap}")?;
    }
    for line in record.plan.iter().flatten() {
        writeln!(out, "{}", plan_line(problem.parse().unwrap_or_default(), line))?;
    }
    writeln!(out, "effort: {:.3} s, {} nodes", record.seconds, record.nodes)?;
    if form == Form::TextWithStats {
        write_stats(record, out)?;
    }
    let rows =
        guards.chars().count().div_ceil(ROW_WIDTH) + record.plan.as_ref().map_or(0, Vec::len);
    if rows > MOST_ROWS_IN_SIGHT {
        writeln!(out, "result: {}", conclusion(record))?;
    }
    Ok(())
}

fn write_stats(record: &Fields, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "nodes a second: {}", record.nodes_per_second)?;
    writeln!(out, "  {:<22}{:>14}{:>14}{:>10}", "technique", "calls", "prunes", "seconds")?;
    for row in &record.techniques {
        let name = printable(&row.name);
        let time = row.seconds.map_or("-".into(), |seconds| format!("{seconds:.4}"));
        writeln!(out, "  {name:<22}{:>14}{:>14}{time:>10}", row.calls, row.prunes)?;
    }
    if !record.schedule.is_empty() {
        writeln!(out, "  {:<22}{:>14}{:>14}", "engine", "share", "pieces")?;
    }
    for row in &record.schedule {
        let engine = printable(&row.engine);
        let reason = row.declined.as_deref().map(|why| format!("  declined: {}", printable(why)));
        let reason = reason.unwrap_or_default();
        writeln!(out, "  {engine:<22}{:>14}{:>14}{reason}", row.share, row.pieces)?;
    }
    Ok(())
}

pub(super) fn write_pace(record: &Fields, out: &mut dyn Write) -> io::Result<()> {
    let conclusion = conclusion(record).replace('\n', "\nc ");
    writeln!(out, "c {}: {}: {conclusion}", printable(&record.graph), printable(&record.problem))?;
    if let Some(count) = record.count {
        let partial = if record.complete == Some(true) { "" } else { " or more" };
        writeln!(out, "c minimum sets: {count}{partial}")?;
    }
    for line in record.plan.iter().flatten() {
        writeln!(out, "c{}", plan_line(record.problem.parse().unwrap_or_default(), line))?;
    }
    record.size.iter().try_for_each(|size| writeln!(out, "{size}"))?;
    record.guards.iter().try_for_each(|guard| writeln!(out, "{}", printable(guard)))
}

pub(super) fn conclusion(record: &Fields) -> String {
    let Some(size) = record.size else {
        let reason: Vec<_> = record.reason.iter().flat_map(|r| r.lines()).map(printable).collect();
        return format!("infeasible: {}", reason.join("\n"));
    };
    let radius = record.radius.as_ref().map(|radius| format!(" within a radius of {radius}"));
    let guards = guard_count(size, record.cost.as_ref()) + &radius.unwrap_or_default();
    if record.status == Status::Optimal.name() {
        let has_budget = record.radius_lower_bound.is_some();
        return format!(
            "{guards}, proved {}",
            if has_budget { "the least for the budget" } else { "optimal" }
        );
    }
    let stop = record.stopped.as_deref().map(|stop| format!(" ({})", printable(stop)));
    let stop = stop.unwrap_or_default();
    let bound = match &record.cost_lower_bound {
        _ if let Some(bound) = &record.radius_lower_bound => {
            format!("no radius below {bound} will do")
        }
        Some(bound) => format!("no set costs less than {bound}"),
        None => format!("at least {} are needed", record.lower_bound.unwrap_or(0)),
    };
    format!("{guards}, feasible but not proved{stop}; {bound}")
}

pub(crate) fn guard_count(size: usize, cost: Option<impl Display>) -> String {
    let cost = cost.map(|cost| format!(" at a cost of {cost}")).unwrap_or_default();
    format!("{size} guard{}{cost}", if size == 1 { "" } else { "s" })
}

/// Names between commas, quoted as in CSV where they would not read back otherwise.
pub(super) fn list(names: &[String]) -> String {
    let quoted = |name: &String| match name.contains([',', '"', ';']) || name.trim() != name {
        true => format!("\"{}\"", printable(name).replace('"', "\"\"")),
        false => printable(name).into_owned(),
    };
    names.iter().map(quoted).collect::<Vec<_>>().join(",")
}

pub(super) fn plan_line(problem: Problem, line: &Move) -> String {
    let (vertex, guard) = (printable(&line.attacked), printable(&line.guard));
    match problem.is_secure() {
        true => format!("  an attack on {vertex} is met from {guard}"),
        false => format!("  {vertex} is watched from {guard}"),
    }
}

/// Text from a file, with nothing left in it that a terminal would act on.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let escape = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(escape).collect::<String>().into()
}
