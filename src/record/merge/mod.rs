//! One report from the reports of a search's parts.

#[cfg(test)]
mod tests;

use std::collections::HashMap;

use super::fields::{Fields, MergedParts, PartProof, Question};
use super::{Record, RecordError};
use crate::{Costs, Graph, Options, Part, Problem, Status, Vertex, verify_with};

/// Joins the records of the [parts](crate::Options::part) of one search, in any order.
///
/// # Why the result holds
///
/// A split deals the subtrees of one search out to its parts, so some minimum set lies in some
/// part, and that part's bound is at most the minimum. Nobody knows which part it is, so only the
/// *least* of all the parts' bounds is a bound for the graph, and a missing part counts as 0. Each
/// record also has a bound for the whole graph, and the *greatest* of those holds as well. A part
/// that was stopped before the split has only a bound of that kind, which is true of any part.
///
/// Parts of two different splits may leave a subtree out between them, so all must agree in the
/// graph, the problem, the costs, the constraints, the number of parts and the split. Every set
/// is checked against the definition. The bounds cannot be checked, and are taken on trust unless
/// a set refutes them. The result is `optimal` only if every part is there and the bound meets the
/// best set.
///
/// ```
/// use secdom::io::Network;
/// use secdom::record::{Form, Merge, Record};
/// use secdom::{Family, Options, Part};
///
/// let network = Network::from(&"grid:4".parse::<Family>()?);
/// let (mut options, mut merge) = (Options::default(), Merge::default());
/// for index in 1..=2 {
///     options.part = Some(Part::new(index, 2)?);
///     let report = secdom::solve(network.graph(), &options)?;
///     merge.add(Record::new("grid:4", &network, &options, &report))?;
/// }
/// let mut text = Vec::new();
/// merge.finish()?.write(Form::Text, &mut text)?;
/// assert!(String::from_utf8(text)?.contains("7 guards, proved optimal"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Merge {
    /// The first record, with the best set and the effort of all. Its part has the split once any
    /// record has.
    total: Option<Fields>,
    /// The value of that set, and the best bound for the whole graph.
    value: u64,
    bound: u64,
    parts: HashMap<u32, BestOfPart>,
}

/// The best that the records of one part say of it.
#[derive(Clone, Copy, Debug, Default)]
struct BestOfPart {
    bound: u64,
    is_finished: bool,
}

/// One record's figures, in guards or in units of cost.
#[derive(Clone, Copy, Default)]
struct Figures {
    value: u64,
    bound: u64,
    part_bound: u64,
}

impl Merge {
    /// Takes one part's record. A part may be given more than once.
    ///
    /// # Errors
    ///
    /// When the record is not of a part, is of another run than the earlier ones, or fails the
    /// check. The merge is then as it was.
    pub fn add(&mut self, record: Record) -> Result<(), RecordError> {
        let record = record.fields;
        let figures = check(&record, self.total.as_ref()).map_err(RecordError)?;
        self.bound = self.bound.max(figures.bound);
        if let Some(part) = &record.part {
            let best = self.parts.entry(part.index).or_default();
            best.bound = best.bound.max(figures.part_bound);
            best.is_finished |= part.finished;
        }
        let Some(total) = &mut self.total else {
            (self.total, self.value) = (Some(record), figures.value);
            return Ok(());
        };
        total.set_effort(total.nodes.saturating_add(record.nodes), total.seconds + record.seconds);
        if figures.value < self.value {
            (self.value, total.size, total.guards) = (figures.value, record.size, record.guards);
        }
        if let (Some(first), Some(part)) = (&mut total.part, record.part) {
            first.split = first.split.take().or(part.split);
        }
        Ok(())
    }

    /// The record of the whole search. Its [notes](Record::notes) name the parts that are missing
    /// or unfinished.
    ///
    /// # Errors
    ///
    /// When no record was added, or one record's bound is above another's set.
    pub fn finish(self) -> Result<Record, RecordError> {
        let total = self.total.ok_or_else(|| RecordError("there is no report to merge".into()))?;
        let mut fields = Fields {
            techniques: Vec::new(),
            schedule: Vec::new(),
            plan: None,
            stopped: None,
            ..total
        };
        let Some(PartProof { count, instance, .. }) = fields.part.take() else {
            return Ok(Record { fields, notes: Vec::new() });
        };
        let (value, costs) = (self.value, costs(&instance).map_err(RecordError)?);
        let (mut missing, mut unfinished, mut least) = (Vec::new(), Vec::new(), value);
        for index in 1..=count {
            let best = self.parts.get(&index);
            least = least.min(best.map_or(0, |best| best.bound));
            match best {
                None => missing.push(index),
                Some(best) if !best.is_finished && best.bound < value => unfinished.push(index),
                Some(_) => {}
            }
        }
        let mut bound = least.max(self.bound);
        if bound > value {
            let shown =
                |units: u64| costs.as_ref().map_or(units.to_string(), |it| it.decimal(units));
            let (bound, value) = (shown(bound), shown(value));
            return Err(RecordError(format!(
                "the reports contradict each other: a bound of {bound} and a set of {value}"
            )));
        }
        if !missing.is_empty() {
            // A merged proof stands only on a complete run, even if one part settled the graph.
            bound = bound.min(value.saturating_sub(1));
        }
        let is_optimal = bound == value && missing.is_empty();
        fields.status = if is_optimal { Status::Optimal } else { Status::Feasible }.name().into();
        fields.set_bounds(costs.as_ref(), value, bound);
        let notes = fields.parts.insert(MergedParts { count, missing, unfinished }).gaps();
        Ok(Record { fields, notes })
    }
}

fn check(record: &Fields, first: Option<&Fields>) -> Result<Figures, String> {
    // No search is split when there is no solution, so such a record has no part.
    let is_infeasible = record.status == Status::Infeasible.name()
        && record.size.is_none()
        && record.reason.is_some();
    if record.part.is_none() && !is_infeasible {
        return Err("it is not the report of `solve --part`".into());
    }
    if let Some(first) = first
        && let Some(difference) = difference(first, record)
    {
        let graph = &first.graph;
        return Err(format!(
            "it is not a part of the same run as the first report, of {graph}: {difference}"
        ));
    }
    let Some(part) = &record.part else { return Ok(Figures::default()) };
    let value = check_set(record, &part.instance)?;
    let bounds = match part.instance.costs {
        Some(_) => part.unit_bounds,
        None => part.lower_bound.map(|bound| (bound, record.lower_bound.unwrap_or(0) as u64)),
    };
    match (bounds, Part::new(part.index, part.count)) {
        (Some((part_bound, bound)), Ok(_)) if part_bound.max(bound) <= value => {
            Ok(Figures { value, bound, part_bound })
        }
        _ => Err("its numbers contradict each other".into()),
    }
}

fn costs(question: &Question) -> Result<Option<Costs>, String> {
    let costs = question.costs.clone().map(|(units, decimals)| Costs::new(units, decimals));
    costs.transpose().map_err(|error| error.to_string())
}

/// What shows that two records are not of one run.
fn difference(first: &Fields, other: &Fields) -> Option<&'static str> {
    let (Some(ours), Some(theirs)) = (&first.part, &other.part) else {
        let is_same = (&first.graph, first.vertices, first.edges, &first.problem, &first.reason)
            == (&other.graph, other.vertices, other.edges, &other.problem, &other.reason)
            && first.part.is_none() == other.part.is_none();
        return (!is_same).then_some("the graph, the problem or the constraints differ");
    };
    if first.radius != other.radius {
        return Some("the radius differs");
    } else if ours.instance.costs != theirs.instance.costs {
        return Some("the costs differ");
    }
    if (&ours.fingerprint, ours.count, &ours.instance, &first.problem)
        != (&theirs.fingerprint, theirs.count, &theirs.instance, &other.problem)
    {
        return Some("the graph, the problem, the constraints or the number of parts differs");
    }
    let is_split_alike =
        ours.split.is_none() || theirs.split.is_none() || ours.split == theirs.split;
    (!is_split_alike)
        .then_some("it was split differently, by another release or with other options")
}

/// Checks a record's set against the definition and the constraints, and returns its value.
fn check_set(record: &Fields, question: &Question) -> Result<u64, String> {
    let Question { names, edges, require, forbid, .. } = question;
    let problem: Problem = record.problem.parse().map_err(|_| "its problem is unknown")?;
    let graph = Graph::from_edges(names.len(), edges.iter().copied());
    let graph = graph.map_err(|error| error.to_string())?;
    let numbers: HashMap<&String, Vertex> = names.iter().zip(0..).collect();
    let number = |name| {
        numbers.get(name).copied().ok_or_else(|| format!("its graph has no vertex `{name}`"))
    };
    let guards = problem.placed(&record.guards.iter().map(number).collect::<Result<Vec<_>, _>>()?);
    let (require, forbid) = (require.clone(), forbid.clone());
    let options =
        Options { problem, costs: costs(question)?, require, forbid, ..Options::default() };
    options.check(&graph).map_err(|error| error.to_string())?;
    verify_with(&graph, &options, &guards).map_err(|violation| {
        format!("its set is no solution: {}", violation.describe(|v| &names[v as usize]))
    })?;
    match record.size == Some(guards.len()) && guards.len() == record.guards.len() {
        true => Ok(options.objective(&guards)),
        false => Err("its size is not that of its set".into()),
    }
}
