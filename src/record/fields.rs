//! The fields of a JSON report. They are private, so that a release can add to them.

use serde::{Deserialize, Serialize};
use serde_json::Number;

use crate::io::Network;
use crate::{Costs, Defence, Options, PartReport, Report, Vertex};

/// Raised when a stored report would otherwise be misread. Older versions must still open.
pub(super) const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Fields {
    pub graph: String,
    pub problem: String,
    pub vertices: usize,
    pub edges: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius_lower_bound: Option<Number>,
    pub status: String,
    pub size: Option<usize>,
    pub lower_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_lower_bound: Option<Number>,
    pub guards: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub complete: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plan: Option<Vec<Move>>,
    pub seconds: f64,
    pub nodes: u64,
    pub nodes_per_second: u64,
    pub techniques: Vec<TechniqueRow>,
    pub schedule: Vec<ScheduleRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<PartProof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parts: Option<MergedParts>,
    pub format_version: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Move {
    pub attacked: String,
    pub guard: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct TechniqueRow {
    pub name: String,
    pub calls: u64,
    pub prunes: u64,
    /// Null unless the run was timed.
    pub seconds: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ScheduleRow {
    pub engine: String,
    pub share: u64,
    pub pieces: u64,
    pub declined: Option<String>,
}

/// What one part of a search proved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct PartProof {
    pub index: u32,
    pub count: u32,
    pub finished: bool,
    /// Null with costs.
    pub lower_bound: Option<u64>,
    /// With costs, the bounds of the part and of the whole graph, in exact units.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit_bounds: Option<(u64, u64)>,
    pub fingerprint: String,
    pub split: Option<String>,
    pub instance: Question,
}

/// What was split, so that a merge can check a set with no other file. Numbers index `names`.
///
/// A field from a later release would change the question, so it is refused and not passed over.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Question {
    pub names: Vec<String>,
    pub edges: Vec<(Vertex, Vertex)>,
    pub require: Vec<Vertex>,
    pub forbid: Vec<Vertex>,
    /// Each vertex's units, and their decimal places.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<(Vec<u64>, u32)>,
}

/// What a merge was given.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct MergedParts {
    pub count: u32,
    pub missing: Vec<u32>,
    pub unfinished: Vec<u32>,
}

/// So many units as a JSON number. The limit on costs keeps every digit in a float.
pub(super) fn amount(costs: &Costs, units: u64) -> Option<Number> {
    let text = costs.decimal(units);
    text.parse::<u64>()
        .map_or_else(|_| Number::from_f64(text.parse().ok()?), |whole| Some(whole.into()))
}

/// A whole number has no point.
pub(super) fn number(value: f64) -> Option<Number> {
    if value.fract() == 0.0 { Some((value as u64).into()) } else { Number::from_f64(value) }
}

impl Fields {
    /// States the best value and its bound: in units of these costs, or else in guards.
    pub fn set_bounds(&mut self, costs: Option<&Costs>, value: u64, bound: u64) {
        self.lower_bound = costs.is_none().then_some(bound as usize);
        self.cost = costs.and_then(|costs| amount(costs, value));
        self.cost_lower_bound = costs.and_then(|costs| amount(costs, bound));
    }

    pub fn set_effort(&mut self, nodes: u64, seconds: f64) {
        (self.nodes, self.seconds) = (nodes, seconds);
        self.nodes_per_second = (nodes as f64 / seconds.max(1e-6)) as u64;
    }
}

impl Move {
    pub fn all(network: &Network, plan: &[Defence]) -> Vec<Self> {
        let name = |v| network.name(v).to_string();
        let named =
            |line: &Defence| Self { attacked: name(line.attacked), guard: name(line.guard) };
        plan.iter().map(named).collect()
    }
}

impl PartProof {
    pub fn new(network: &Network, options: &Options, whole: &Report, report: &PartReport) -> Self {
        let graph = network.graph();
        let sorted = |set: &[Vertex]| {
            std::collections::BTreeSet::from_iter(set.iter().copied()).into_iter().collect()
        };
        Self {
            index: report.part.index(),
            count: report.part.count(),
            finished: report.finished,
            lower_bound: options.costs.is_none().then_some(report.lower_bound as u64),
            unit_bounds: report.cost_lower_bound.zip(whole.cost_lower_bound),
            fingerprint: format!("{:032x}", report.fingerprint),
            split: report.split.map(|split| format!("{split:016x}")),
            instance: Question {
                names: graph.vertices().map(|v| network.name(v).to_string()).collect(),
                edges: graph.edges().collect(),
                require: sorted(&options.require),
                forbid: sorted(&options.forbid),
                costs: options.costs.as_ref().map(|it| (it.units().to_vec(), it.decimals())),
            },
        }
    }
}

impl MergedParts {
    /// A sentence for the missing parts and one for the unfinished, where there are any.
    pub fn gaps(&self) -> Vec<String> {
        let states = [("missing", &self.missing), ("unfinished", &self.unfinished)];
        let sentence = |(state, indices): (&str, &Vec<u32>)| {
            let indices: Vec<String> = indices.iter().map(u32::to_string).collect();
            format!("{state} parts of {}: {}", self.count, indices.join(", "))
        };
        states.into_iter().filter(|(_, indices)| !indices.is_empty()).map(sentence).collect()
    }
}
