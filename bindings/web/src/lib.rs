//! The library, for the page's workers. Structures cross as JSON; page/types.d.ts describes them.

mod flags;
mod verdict;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use secdom::io::Network;
use secdom::picture::{Format, Picture};
use secdom::record::{Form, Record};
use secdom::{Costs, Family, Options, Problem, Report, Status, Vertex};
use serde::Deserialize;
use serde_json::json;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;

    #[wasm_bindgen(typescript_type = "{ hear(outcome: string): void }")]
    pub type Listener;

    #[wasm_bindgen(method)]
    fn hear(listener: &Listener, outcome: &str);
}

thread_local! {
    /// The library's callbacks must be `Send`, and a JavaScript object is not.
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

fn now() -> Duration {
    Duration::from_micros((milliseconds() * 1e3) as u64)
}

#[derive(Deserialize)]
struct Question {
    problem: String,
    seconds: Option<f64>,
    require: Vec<Vertex>,
    forbid: Vec<Vertex>,
    /// Sets to start from. The best that is a solution is taken.
    #[serde(default)]
    starts: Vec<Vec<Vertex>>,
    /// What an earlier run proved for this same question, in guards or in units of cost.
    #[serde(default)]
    bound: u64,
}

#[derive(Clone)]
#[wasm_bindgen]
pub struct Graph {
    title: String,
    network: Arc<Network>,
    has_siblings: bool,
    table_costs: Option<Costs>,
}

#[wasm_bindgen]
impl Graph {
    pub fn family(text: &str) -> Result<Self, JsError> {
        let network = Network::from(&text.parse::<Family>()?).into();
        Ok(Self { title: text.into(), network, has_siblings: false, table_costs: None })
    }

    /// The first graph of a file. `flags` are those of the command, each followed by its value.
    pub fn read(name: &str, bytes: &[u8], flags: Vec<String>) -> Result<Self, JsError> {
        let options = flags::for_graph(name, &flags)?;
        let mut networks = secdom::io::read(bytes, &options);
        let network = networks.next().ok_or_else(|| JsError::new("there is no graph in it"))??;
        Ok(Self {
            title: name.into(),
            network: network.into(),
            has_siblings: networks.next().is_some(),
            table_costs: None,
        })
    }

    /// Takes the costs in a table, and returns the reader's notes. A failure leaves no table.
    #[wasm_bindgen(js_name = readCosts)]
    pub fn read_costs(
        &mut self,
        name: &str,
        bytes: &[u8],
        flags: Vec<String>,
    ) -> Result<Vec<String>, JsError> {
        self.drop_costs();
        if self.network.costs().is_some() {
            return Err(JsError::new(
                "the graph has costs from --cost-attribute; remove one of the two",
            ));
        }
        let (costs, notes) = self.network.read_costs(bytes, &flags::for_costs(name, &flags)?)?;
        self.table_costs = Some(costs);
        Ok(notes)
    }

    #[wasm_bindgen(js_name = dropCosts)]
    pub fn drop_costs(&mut self) {
        self.table_costs = None;
    }

    pub fn describe(&self) -> String {
        let (graph, mut notes) = (self.network.graph(), self.network.notes().to_vec());
        notes.extend(
            self.has_siblings.then(|| "it holds several graphs, and this is the first".into()),
        );
        let names: Vec<_> = graph.vertices().map(|v| self.network.name(v).to_string()).collect();
        json!({ "names": names, "notes": notes }).to_string()
    }

    /// The two ends of each edge in turn.
    pub fn edges(&self) -> Vec<Vertex> {
        self.network.graph().edges().flat_map(<[Vertex; 2]>::from).collect()
    }

    /// The x and y of each vertex in turn.
    pub fn positions(&self) -> Vec<f64> {
        secdom::picture::positions(&self.network).into_iter().flat_map(<[f64; 2]>::from).collect()
    }

    /// Returns the outcome. `listener` hears each better one on the way.
    pub fn solve(&self, question: &str, listener: Listener) -> Result<String, JsError> {
        let known_bound = serde_json::from_str::<Question>(question)?.bound;
        let (asked, began, this) = (self.options(question)?, now(), self.clone());
        let mut options = asked.clone();
        LISTENER.set(Some(listener));
        options.interim = Some(Arc::new(move |report| {
            let Ok(report) = with_bound(report.clone(), &asked, known_bound) else { return };
            let outcome = this.outcome(&asked, &report, began);
            LISTENER.with_borrow(|listener| listener.iter().for_each(|it| it.hear(&outcome)));
        }));
        let report = secdom::solve(self.network.graph(), &options)?;
        let report = with_bound(report, &options, known_bound).map_err(JsError::new)?;
        Ok(self.outcome(&options, &report, began))
    }

    /// What the guards cost, and why and where they are no solution, if they are none.
    pub fn judge(&self, question: &str, guards: &[Vertex]) -> Result<String, JsError> {
        Ok(verdict::of_set(&self.network, &self.options(question)?, guards).to_string())
    }

    /// The guard that meets an attack on `vertex`, or why and where each one fails.
    pub fn attack(
        &self,
        question: &str,
        guards: &[Vertex],
        vertex: Vertex,
    ) -> Result<String, JsError> {
        let problem = self.options(question)?.problem;
        Ok(verdict::of_attack(&self.network, problem, guards, vertex).to_string())
    }

    /// `status` is that of the report that the guards are from, if they are from one.
    pub fn svg(&self, question: &str, guards: &[Vertex], status: &str) -> Result<Vec<u8>, JsError> {
        let (options, mut text) = (self.options(question)?, Vec::new());
        let picture = Picture::new(&self.network, &options, guards, Status::named(status));
        picture.write(Format::Svg, &mut text)?;
        Ok(text)
    }

    fn options(&self, question: &str) -> Result<Options, JsError> {
        let Question { problem, seconds, require, forbid, starts, .. } =
            serde_json::from_str(question)?;
        let mut options = Options::default();
        options.problem = problem.parse::<Problem>()?;
        options.time_limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options.costs = self.table_costs.as_ref().or(self.network.costs()).cloned();
        (options.require, options.forbid) = (require, forbid);
        options.clock = Some(now);
        let is_solution =
            |set: &Vec<Vertex>| secdom::verify_with(self.network.graph(), &options, set).is_ok();
        options.start =
            starts.into_iter().filter(is_solution).min_by_key(|set| value(&options, set));
        Ok(options)
    }

    fn outcome(&self, options: &Options, report: &Report, began: Duration) -> String {
        let (record, mut text) =
            (Record::new(&self.title, &self.network, options, report), Vec::new());
        let written = record.with_time(now().saturating_sub(began)).write(Form::Json, &mut text);
        let text = written.ok().map(|()| String::from_utf8_lossy(&text));
        let Report { guards, notes, .. } = report;
        json!({ "guards": guards, "bound": bound(report), "notes": notes, "report": text })
            .to_string()
    }
}

/// What is minimised: the number of guards, or their units of cost.
fn value(options: &Options, guards: &[Vertex]) -> u64 {
    options.costs.as_ref().map_or(guards.len() as u64, |costs| costs.total(guards))
}

fn bound(report: &Report) -> u64 {
    report.cost_lower_bound.unwrap_or(report.lower_bound as u64)
}

/// The report with the greater of its own bound and `known`. A run starts its proof afresh, but
/// what an earlier one proved for the same question still holds.
fn with_bound(mut report: Report, options: &Options, known: u64) -> Result<Report, &'static str> {
    if known <= bound(&report) {
        return Ok(report);
    }
    let value = value(options, &report.guards);
    if known > value {
        return Err("internal error: the bound of the earlier run is above a solution");
    }
    match &mut report.cost_lower_bound {
        Some(units) => *units = known,
        None => report.lower_bound = known as usize,
    }
    if known == value {
        (report.status, report.stopped) = (Status::Optimal, None);
    }
    Ok(report)
}
