//! What a file says about an edge beside its ends. Lengths are kept, and of the rest only the keys.

use std::sync::Arc;

use super::attributes::Keys;
use super::brackets::{self, group, pieces, split_at};
use super::costs::Notation;
use super::error::{ReadError, Result, quote, refuse};
use super::names::Names;
use crate::graph::Vertex;

/// The key of the value that a format gives an edge without naming it.
pub(super) const WEIGHT: &str = "weight";

#[derive(Clone, Default)]
pub(super) struct EdgeAttributes {
    /// The key whose values are kept as lengths.
    pub(super) length_key: Option<String>,
    /// Each edge's text, and its line or 0.
    lengths: Vec<(Option<Arc<str>>, u64)>,
    /// For every edge that has no text of its own.
    default: Option<Arc<str>>,
    pub(super) ignored: Keys,
    pub(super) doubts_points: bool,
}

impl EdgeAttributes {
    pub(super) fn is_length(&self, key: &str) -> bool {
        self.length_key.as_deref() == Some(key)
    }

    /// Records the length of the edge at this place, or with none where the edge is.
    pub(super) fn set_length(&mut self, edge: usize, text: Option<Arc<str>>, line: u64) {
        self.lengths.resize(self.lengths.len().max(edge + 1), (None, 0));
        self.lengths[edge] = (text, line);
    }

    pub(super) fn set(&mut self, edge: usize, key: &str, value: &str, line: u64) {
        if self.is_length(key) {
            self.set_length(edge, Some(value.trim().into()), line);
        } else {
            self.ignored.add(key);
        }
    }

    pub(super) fn set_default(&mut self, key: &str, value: &str) {
        if self.is_length(key) {
            self.default = Some(value.trim().into());
        }
    }

    /// Takes a weight, or attributes such as `{'km': 2}` and `km=2`, if lengths are wanted.
    pub(super) fn set_written(&mut self, edge: usize, text: &str, line: u64) {
        if self.length_key.is_none() {
            return;
        }
        let within = group(text).filter(|(word, _)| word.is_empty()).map_or(text, |it| it.1);
        for piece in pieces(within, &[',']) {
            let (key, value) =
                split_at(piece, ':').or(split_at(piece, '=')).unwrap_or((WEIGHT, piece));
            // NumPy prints `np.float64(2.5)`.
            let value = group(value).filter(|it| it.0.starts_with("np.")).map_or(value, |it| it.1);
            self.set(edge, &brackets::name(key), &brackets::name(value), line);
        }
    }

    /// Moves the last edge's length to the front.
    pub(super) fn rotate(&mut self) {
        let by = self.lengths.len().min(1);
        self.lengths.rotate_right(by);
    }

    /// The `edges` with their lengths.
    pub(super) fn lengths(
        &self,
        edges: &[(Vertex, Vertex)],
        names: &Names,
    ) -> Result<Vec<(Vertex, Vertex, f64)>> {
        let key = quote(self.length_key.as_deref().unwrap_or_default());
        let text = |at: usize| {
            self.lengths.get(at).and_then(|it| it.0.as_deref()).or(self.default.as_deref())
        };
        let texts = (0..edges.len()).filter_map(text);
        if texts.clone().next().is_none() && !edges.is_empty() {
            let others = self.ignored.all("attribute").unwrap_or("none".into());
            refuse!("no edge has the attribute {key}; they have {others}");
        }
        let notation = Notation::of(texts, self.doubts_points);
        let length = |(at, &(u, v)): (usize, &(Vertex, Vertex))| {
            let fault = match text(at).filter(|text| !text.is_empty()) {
                None => format!("no {key}"),
                Some(text) => match notation.parse(text).map(f64::from) {
                    Ok(length) if length.is_finite() => return Ok((u, v, length)),
                    parsed => format!(
                        "the length {}, {}",
                        quote(text),
                        parsed.err().unwrap_or("which is too great")
                    ),
                },
            };
            let [u, v] = [u, v].map(|end| quote(&names.name(end).to_string()));
            let line = self.lengths.get(at).map(|it| it.1).filter(|&line| line > 0);
            Err(ReadError { line, cause: format!("the edge from {u} to {v} has {fault}") })
        };
        edges.iter().enumerate().map(length).collect()
    }
}
