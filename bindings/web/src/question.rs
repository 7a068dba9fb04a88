//! What the page asks about a graph.

use std::time::Duration;

use secdom::io::Network;
use secdom::{Options, Problem, Vertex};
use serde::Deserialize;
use wasm_bindgen::JsError;

const NONE_GIVEN: &str = "lengths and points need a radius or a budget: give one under “Reach”";
const NONE_FOUND: &str = "the budget has given no radius to judge guards by";

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Question {
    problem: String,
    seconds: Option<f64>,
    require: Vec<Vertex>,
    forbid: Vec<Vertex>,
    /// These two are as typed, and empty for none.
    radius: String,
    budget: String,
    /// Sets to start from. An earlier run's is the first.
    pub starts: Vec<Vec<Vertex>>,
    /// What that run proved for this same question, in guards or in units of cost.
    pub bound: u64,
    /// With a budget, its bound on the radius, and the radius of its set.
    pub interval: Option<(f64, f64)>,
}

impl Question {
    pub fn options(&self, network: &Network) -> Result<Options, JsError> {
        let mut options = Options::default();
        options.problem = self.problem.parse::<Problem>()?;
        options.time_limit = self.seconds.and_then(|it| Duration::try_from_secs_f64(it).ok());
        (options.require, options.forbid) = (self.require.clone(), self.forbid.clone());
        if let Some(sites) = network.sites() {
            options
                .forbid
                .extend(network.graph().vertices().filter(|v| sites.binary_search(v).is_err()));
        }
        Ok(options)
    }

    pub fn budget(&self) -> Result<Option<f64>, JsError> {
        if !self.radius.is_empty() && !self.budget.is_empty() {
            return Err(JsError::new("give a radius or a budget, and not both"));
        }
        number("budget", &self.budget)
    }

    /// The radius at which guards are judged, or none for the network's own edges.
    pub fn radius(&self, network: &Network) -> Result<Option<f64>, JsError> {
        let (radius, lack) = match self.budget()? {
            Some(_) => (self.interval.map(|(_, radius)| radius), Some(NONE_FOUND)),
            None => (number("radius", &self.radius)?, network.needs_radius().then_some(NONE_GIVEN)),
        };
        lack.filter(|_| radius.is_none()).map_or(Ok(radius), |cause| Err(JsError::new(cause)))
    }
}

fn number(name: &str, text: &str) -> Result<Option<f64>, JsError> {
    let invalid =
        |_| JsError::new(&format!("the {name} “{text}” is not a number such as 400 or 2.5"));
    (!text.is_empty()).then(|| text.parse().map_err(invalid)).transpose()
}
