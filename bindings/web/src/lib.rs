//! The library, for the page's workers. Structures cross as JSON; page/types.d.ts describes them.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use secdom::io::{Network, ReadOptions};
use secdom::picture::{Format, Picture};
use secdom::record::{Form, Record};
use secdom::{Breach, Family, Options, Problem, Report, Status, Vertex, Violation};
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
}

#[derive(Clone)]
#[wasm_bindgen]
pub struct Graph {
    title: String,
    network: Arc<Network>,
    has_siblings: bool,
}

#[wasm_bindgen]
impl Graph {
    pub fn family(text: &str) -> Result<Self, JsError> {
        let network = Network::from(&text.parse::<Family>()?).into();
        Ok(Self { title: text.into(), network, has_siblings: false })
    }

    /// The first graph of a file. `flags` are those of the command, each followed by its value.
    pub fn read(name: &str, bytes: &[u8], flags: Vec<String>) -> Result<Self, JsError> {
        let mut options = ReadOptions::default();
        options.file_name = Some(name.into());
        flags.as_chunks().0.iter().try_for_each(|[flag, value]| options.set(flag, value))?;
        let mut networks = secdom::io::read(bytes, &options);
        let network = networks.next().ok_or_else(|| JsError::new("there is no graph in it"))??;
        Ok(Self {
            title: name.into(),
            network: network.into(),
            has_siblings: networks.next().is_some(),
        })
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
        let (asked, began, this) = (self.options(question)?, now(), self.clone());
        let mut options = asked.clone();
        LISTENER.set(Some(listener));
        options.interim = Some(Arc::new(move |report| {
            let outcome = this.outcome(&asked, report, began);
            LISTENER.with_borrow(|listener| listener.iter().for_each(|it| it.hear(&outcome)));
        }));
        Ok(self.outcome(&options, &secdom::solve(self.network.graph(), &options)?, began))
    }

    /// Why the guards are no solution, and where; or else their defence plan.
    pub fn judge(&self, question: &str, guards: &[Vertex]) -> Result<String, JsError> {
        let (graph, options) = (self.network.graph(), self.options(question)?);
        let plan = secdom::verify_with(graph, &options, guards)
            .and_then(|()| secdom::defence_plan(graph, options.problem, guards));
        let verdict = match plan {
            Ok(plan) => {
                let plan: Vec<_> = plan.iter().map(|it| [it.attacked, it.guard]).collect();
                json!({ "reason": null, "culprits": [], "plan": plan })
            }
            Err(violation) => {
                let reason = violation.describe(|v| self.network.name(v));
                json!({ "reason": reason, "culprits": culprits(violation), "plan": [] })
            }
        };
        Ok(verdict.to_string())
    }

    /// `status` is that of the report that the guards are from, if they are from one.
    pub fn svg(&self, question: &str, guards: &[Vertex], status: &str) -> Result<Vec<u8>, JsError> {
        let (options, mut text) = (self.options(question)?, Vec::new());
        let picture = Picture::new(&self.network, &options, guards, Status::named(status));
        picture.write(Format::Svg, &mut text)?;
        Ok(text)
    }

    fn options(&self, question: &str) -> Result<Options, JsError> {
        let Question { problem, seconds, require, forbid } = serde_json::from_str(question)?;
        let mut options = Options::default();
        options.problem = problem.parse::<Problem>()?;
        options.time_limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options.costs = self.network.costs().cloned();
        (options.require, options.forbid) = (require, forbid);
        options.clock = Some(now);
        Ok(options)
    }

    fn outcome(&self, options: &Options, report: &Report, began: Duration) -> String {
        let (record, mut text) =
            (Record::new(&self.title, &self.network, options, report), Vec::new());
        let written = record.with_time(now().saturating_sub(began)).write(Form::Json, &mut text);
        let text = written.ok().map(|()| String::from_utf8_lossy(&text));
        json!({ "guards": report.guards, "notes": report.notes, "report": text }).to_string()
    }
}

/// The vertices that a violation is about, the chief one first.
fn culprits(violation: Violation) -> Vec<Vertex> {
    match violation {
        Violation::Undefended { attacked, moves, .. } => {
            let breached = moves.iter().filter_map(|step| match step.breach {
                Breach::Unwatched(v) | Breach::CutOff(v) | Breach::Alone(v) => Some(v),
                _ => None,
            });
            [attacked].into_iter().chain(breached).collect()
        }
        Violation::Disconnected { guard, other, .. } => vec![guard, other],
        Violation::Alone { guard: vertex, .. }
        | Violation::Unwatched { vertex, .. }
        | Violation::Required { vertex, .. }
        | Violation::Forbidden { vertex, .. } => vec![vertex],
        _ => Vec::new(),
    }
}
