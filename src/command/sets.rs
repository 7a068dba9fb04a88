//! The sets that options name, on the command line or in a file.

use std::fs::File;
use std::path::Path;

use crate::io::{Network, read_text};
use crate::record::{RecordError, Set};
use crate::{Problem, Vertex};

use crate::command::failure::{Failure, Outcome};
use crate::command::messages;

/// The vertices of all the values of an option such as `--require`.
pub fn named(network: &Network, lists: &[String], option: &str) -> Outcome<Vec<Vertex>> {
    let mut vertices = Vec::new();
    for list in lists {
        vertices.extend(noted(option, Set::from_list(list, network))?.vertices());
    }
    Ok(vertices)
}

/// A file's text, or that of standard input for `-`.
pub struct TextFile {
    pub place: String,
    pub text: String,
}

impl TextFile {
    pub fn read(path: &Path) -> Outcome<Self> {
        let place = path.display().to_string();
        let text = match place.as_str() {
            "-" => read_text(std::io::stdin(), None),
            _ => read_text(File::open(path).map_err(|error| Failure::at(&place, error))?, None),
        };
        Ok(Self { text: text.map_err(|error| Failure::at(&place, error))?, place })
    }

    pub fn solution(&self, network: &Network) -> Outcome<Set> {
        noted(&self.place, Set::from_solution(&self.text, network))
    }
}

/// The set of `--solution`, with the problem that it states, or else that of `--guards`.
pub fn given(
    network: &Network,
    solution: Option<&Path>,
    guards: &[String],
) -> Outcome<(Vec<Vertex>, Option<Problem>)> {
    let Some(path) = solution else { return Ok((named(network, guards, "--guards")?, None)) };
    let set = TextFile::read(path)?.solution(network)?;
    Ok((set.vertices().to_vec(), set.problem()))
}

fn noted(place: &str, set: Result<Set, RecordError>) -> Outcome<Set> {
    let set = set.map_err(|error| Failure::at(place, error))?;
    messages::notes(place, set.notes());
    Ok(set)
}

/// The vertices that `--forbid` names, and those that `--sites` leaves out.
pub fn forbidden(network: &Network, names: &[String]) -> Outcome<Vec<Vertex>> {
    let mut forbidden = named(network, names, "--forbid")?;
    forbidden.extend(network.graph().vertices().filter(|&vertex| !network.is_site(vertex)));
    Ok(forbidden)
}
