//! The library, for the page's workers. Structures cross as JSON; page/types.d.ts describes them.

mod flags;
mod question;
mod resume;
mod verdict;

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use secdom::io::{Network, read_text};
use secdom::picture::{Format, Picture};
use secdom::record::{Form, Record, Vertices};
use secdom::{Costs, Family, Options, Report, Status, Vertex};
use serde_json::json;
use wasm_bindgen::prelude::*;

use question::Question;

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

fn tell(outcome: &str) {
    LISTENER.with_borrow(|listener| listener.iter().for_each(|it| it.hear(outcome)));
}

#[wasm_bindgen]
pub struct Graph {
    title: String,
    network: Arc<Network>,
    /// The network within the last radius that was asked about.
    near: Option<(f64, Arc<Network>)>,
    has_siblings: bool,
    table_costs: Option<Costs>,
}

#[wasm_bindgen]
impl Graph {
    pub fn family(text: &str, sites: Option<Vec<u8>>) -> Result<Self, JsError> {
        let mut network = Network::from(&text.parse::<Family>()?);
        if let Some(sites) = text_of_sites(sites)? {
            network = network.with_sites(&sites).map_err(about_sites)?;
        }
        Ok(Self::new(text, network, false))
    }

    /// The first graph of a file. `flags` are those of the command, each followed by its value.
    pub fn read(
        name: &str,
        bytes: &[u8],
        flags: Vec<String>,
        sites: Option<Vec<u8>>,
    ) -> Result<Self, JsError> {
        let mut options = flags::for_graph(name, &flags)?;
        options.sites = text_of_sites(sites)?;
        let mut networks = secdom::io::read(bytes, &options);
        let network = networks.next().ok_or_else(|| JsError::new("there is no graph in it"))??;
        Ok(Self::new(name, network, networks.next().is_some()))
    }

    fn new(title: &str, network: Network, has_siblings: bool) -> Self {
        let (title, network) = (title.into(), network.into());
        Self { title, network, near: None, has_siblings, table_costs: None }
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
        json!({
            "names": names,
            "notes": notes,
            "sites": self.network.sites(),
            "hasCoordinates": self.network.coordinates().is_some(),
            "countsSteps": self.network.lengths().is_none() && !self.network.needs_radius(),
        })
        .to_string()
    }

    /// The two ends of each of the input's own edges in turn.
    pub fn edges(&self) -> Vec<Vertex> {
        self.network.graph().edges().flat_map(<[Vertex; 2]>::from).collect()
    }

    /// The x and y of each vertex in turn.
    pub fn positions(&self) -> Vec<f64> {
        secdom::picture::positions(&self.network).into_iter().flat_map(<[f64; 2]>::from).collect()
    }

    /// Returns the outcome. `listener` hears each better one on the way.
    pub fn solve(&mut self, question: &str, listener: Listener) -> Result<String, JsError> {
        let (question, began) = (serde_json::from_str::<Question>(question)?, now());
        LISTENER.set(Some(listener));
        match question.budget()? {
            Some(budget) => self.least_radius(&question, budget, began),
            None => self.fewest_guards(&question, began),
        }
    }

    fn fewest_guards(&mut self, question: &Question, began: Duration) -> Result<String, JsError> {
        let (network, mut options) = (self.within(question)?, self.options(question)?);
        options.start = resume::best_start(&network, &options, &question.starts);
        let (title, near, asked, known) =
            (self.title.clone(), network.clone(), options.clone(), question.bound);
        let conclude = move |report: Report| {
            let report = resume::with_bound(report, &asked, known)?;
            Ok(outcome(Record::new(&title, &near, &asked, &report), &report, began))
        };
        let interim = conclude.clone();
        options.interim =
            Some(Arc::new(move |report| interim(report.clone()).iter().for_each(|it| tell(it))));
        conclude(secdom::solve(network.graph(), &options)?)
    }

    fn least_radius(
        &self,
        question: &Question,
        budget: f64,
        began: Duration,
    ) -> Result<String, JsError> {
        let options = self.options(question)?;
        let conclude = |found| {
            let found = resume::with_interval(found, &options, question)?;
            Ok(outcome(
                Record::of_least_radius(&self.title, &options, &found),
                &found.report,
                began,
            ))
        };
        let interim = |found| conclude(found).iter().for_each(|it: &String| tell(it));
        conclude(self.network.least_radius_with_interim(budget, &options, interim)?)
    }

    /// What the guards cost, and why and where they are no solution, if they are none.
    pub fn judge(&mut self, question: &str, guards: &[Vertex]) -> Result<String, JsError> {
        let (network, options) = self.pose(question)?;
        Ok(verdict::of_set(&network, &options, guards).to_string())
    }

    /// The guard that meets an attack on `vertex`, or why and where each one fails.
    pub fn attack(
        &mut self,
        question: &str,
        guards: &[Vertex],
        vertex: Vertex,
    ) -> Result<String, JsError> {
        let (network, options) = self.pose(question)?;
        Ok(verdict::of_attack(&network, options.problem, guards, vertex).to_string())
    }

    /// The guards as a file: `svg`, `geojson` or `csv`. `status` is that of the report that they
    /// are from, if they are from one.
    pub fn write(
        &mut self,
        format: &str,
        question: &str,
        guards: &[Vertex],
        status: &str,
    ) -> Result<Vec<u8>, JsError> {
        let has_budget = serde_json::from_str::<Question>(question)?.budget()?.is_some();
        let ((network, options), mut text) = (self.pose(question)?, Vec::new());
        let picture = || Picture::new(&network, &options, guards, Status::named(status));
        match format {
            "geojson" => Vertices::new(&network, &options, guards).write_geojson(&mut text),
            "csv" => Vertices::new(&network, &options, guards).write_csv(&mut text),
            _ if has_budget => picture().with_budget().write(Format::Svg, &mut text),
            _ => picture().write(Format::Svg, &mut text),
        }?;
        Ok(text)
    }

    fn pose(&mut self, question: &str) -> Result<(Arc<Network>, Options), JsError> {
        let question = serde_json::from_str(question)?;
        Ok((self.within(&question)?, self.options(&question)?))
    }

    /// The network on which guards are judged.
    fn within(&mut self, question: &Question) -> Result<Arc<Network>, JsError> {
        let Some(radius) = question.radius(&self.network)? else { return Ok(self.network.clone()) };
        let near = match self.near.take().filter(|(last, _)| *last == radius) {
            Some((_, near)) => near,
            None => self.network.within(radius)?.into(),
        };
        self.near = Some((radius, near.clone()));
        Ok(near)
    }

    fn options(&self, question: &Question) -> Result<Options, JsError> {
        let mut options = question.options(&self.network)?;
        options.costs = self.table_costs.as_ref().or(self.network.costs()).cloned();
        options.clock = Some(now);
        Ok(options)
    }
}

fn text_of_sites(bytes: Option<Vec<u8>>) -> Result<Option<String>, JsError> {
    bytes.map(|bytes| read_text(&bytes[..], None)).transpose().map_err(about_sites)
}

/// In the words of the readers.
fn about_sites(error: secdom::io::ReadError) -> JsError {
    JsError::new(&format!("--sites: {error}"))
}

fn outcome(record: Record, report: &Report, began: Duration) -> String {
    let mut text = Vec::new();
    let written = record.with_time(now().saturating_sub(began)).write(Form::Json, &mut text);
    let text = written.ok().map(|()| String::from_utf8_lossy(&text));
    let (Report { guards, notes, .. }, bound) = (report, resume::bound(report));
    json!({ "guards": guards, "bound": bound, "notes": notes, "report": text }).to_string()
}
