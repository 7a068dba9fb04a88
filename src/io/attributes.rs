//! What a file says about a vertex beside its edges. Every reader passes it through [`Attributes`].

use super::coordinates::Coordinates;
use super::costs::StatedCosts;
use super::error::{ReadError, quote, refuse};
use super::names::Texts;
use super::text::real_number;
use crate::graph::Vertex;

/// Keys whose numbers are no weights: they tell how to draw a vertex, or which one it is.
const NOT_WEIGHTS: &[&str] = &[
    "b", "fontsize", "g", "gid", "height", "id", "index", "penwidth", "r", "width", "x_fact",
    "y_fact", "z",
];

/// Labels, positions and costs are kept. Of other numbers only the keys are, for a note.
#[derive(Default)]
pub(super) struct Attributes {
    letters: String,
    labels: Vec<Label>,
    /// Not a number where it is not known.
    positions: Vec<(f64, f64)>,
    /// Their second coordinate grows upwards, or is even called a latitude.
    pub(super) is_y_up: bool,
    has_latitudes: bool,
    /// The coordinate reference system that the file names.
    pub(super) crs: Option<String>,
    unused: Keys,
    /// The key whose values are kept as costs.
    pub(super) cost_key: Option<String>,
    pub(super) costs: StatedCosts,
    /// Every key, while a cost is looked for.
    keys: Keys,
}

/// A piece of `letters`. A label replaces one of a lower rank.
#[derive(Clone, Copy, Default)]
struct Label {
    start: usize,
    length: u32,
    rank: u8,
}

impl Attributes {
    pub(super) fn is_cost(&self, key: &str) -> bool {
        self.cost_key.as_deref() == Some(key)
    }

    /// Records that `vertex` is declared on `line`.
    pub(super) fn place(&mut self, vertex: Vertex, line: u64) {
        if self.cost_key.is_some() {
            self.costs.place(vertex, line);
        }
    }

    pub(super) fn set(&mut self, vertex: Vertex, key: &str, value: &str, line: u64) {
        let is = |names: &[&str]| names.iter().any(|name| key.eq_ignore_ascii_case(name));
        let value = value.trim();
        self.place(vertex, line);
        if self.is_cost(key) {
            return self.costs.set(vertex, value, line);
        } else if self.cost_key.is_some() {
            self.keys.add(key);
        }
        if is(&["label", "name"]) {
            let rank = 1 + 2 * u8::from(is(&["label"])) + u8::from(matches!(key, "label" | "name"));
            let label = slot(&mut self.labels, vertex, Label::default());
            if rank > label.rank && !value.is_empty() {
                *label = Label { start: self.letters.len(), length: value.len() as u32, rank };
                self.letters += value;
            }
        } else if let Some(number) = real_number(value) {
            const UNKNOWN: (f64, f64) = (f64::NAN, f64::NAN);
            if is(&["x", "longitude", "lon"]) {
                slot(&mut self.positions, vertex, UNKNOWN).0 = number;
            } else if is(&["y", "latitude", "lat"]) {
                slot(&mut self.positions, vertex, UNKNOWN).1 = number;
                self.has_latitudes |= !is(&["y"]);
            } else {
                self.ignore(key, value);
            }
        }
    }

    /// The value of `key` for vertices that state none.
    pub(super) fn set_default(&mut self, key: &str, value: &str, line: u64) {
        if self.is_cost(key) {
            self.costs.replace(None, value.trim(), line);
        } else {
            self.keys.add(key);
            self.ignore(key, value);
        }
    }

    fn ignore(&mut self, key: &str, value: &str) {
        let is_weight = !NOT_WEIGHTS.iter().any(|name| key.eq_ignore_ascii_case(name));
        if is_weight && real_number(value.trim()).is_some() {
            self.unused.add(key);
        }
    }

    /// Drops the vertices that are not kept; later ones move up.
    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        let (mut labels, mut positions) = (is_kept.iter(), is_kept.iter());
        self.labels.retain(|_| labels.next() == Some(&true));
        self.positions.retain(|_| positions.next() == Some(&true));
        self.costs.retain(is_kept);
    }

    /// The labels of all `count` vertices, if any has one; or why they cannot serve as names.
    pub(super) fn labels(&self, count: usize) -> Result<Option<Texts>, String> {
        let mut names = Texts::default();
        for label in self.labels.iter().filter(|label| label.rank > 0) {
            let label = &self.letters[label.start..][..label.length as usize];
            let next = names.len() as Vertex;
            if names.add(label, 0) != Ok(next) {
                return Err(format!("the label {} is repeated", quote(label)));
            }
        }
        match names.len() {
            0 => Ok(None),
            found if found < count => Err("some have no label".into()),
            _ => Ok(Some(names)),
        }
    }

    /// The coordinates, if all `count` vertices have some.
    pub(super) fn take_coordinates(&mut self, count: usize) -> Option<Coordinates> {
        let all = std::mem::take(&mut self.positions);
        let is_whole = all.len() == count && all.iter().all(|(x, y)| !x.is_nan() && !y.is_nan());
        // NetworkX puts every vertex at the origin when it has no layout.
        let is_laid_out =
            is_whole && (count == 1 || all.iter().any(|&position| position != all[0]));
        self.is_y_up |= self.has_latitudes || self.crs.is_some();
        is_laid_out.then(|| Coordinates::new(all, self.crs.take(), self.has_latitudes))
    }

    /// The costs in the attribute `key`.
    pub(super) fn costs(&self, key: &str) -> Result<&StatedCosts, ReadError> {
        if !self.costs.is_empty() {
            return Ok(&self.costs);
        }
        let others = match self.keys.all("attribute") {
            Some(keys) => format!("they have {keys}"),
            None => "the file gives them none, so give --costs".into(),
        };
        refuse!("no vertex has the attribute {}; {others}", quote(key))
    }

    pub(super) fn note(&self) -> Option<String> {
        let keys = self.unused.listed("vertex attribute")?;
        let advice =
            if self.cost_key.is_none() { "; for costs, give --cost-attribute" } else { "" };
        Some(format!("ignored {keys}{advice}"))
    }
}

fn slot<T: Clone>(values: &mut Vec<T>, vertex: Vertex, blank: T) -> &mut T {
    values.resize(values.len().max(vertex as usize + 1), blank);
    &mut values[vertex as usize]
}

/// The first few distinct names of things that were dropped.
#[derive(Clone, Default)]
pub(super) struct Keys(Vec<String>);

impl Keys {
    const KEPT: usize = 30;

    pub(super) fn add(&mut self, key: &str) {
        if self.0.len() <= Self::KEPT && !self.0.iter().any(|known| known == key) {
            self.0.push(key.into());
        }
    }

    /// As in "the columns `a`, `b`", for the `noun` "column".
    pub(super) fn listed(&self, noun: &str) -> Option<String> {
        self.first(6, noun)
    }

    pub(super) fn all(&self, noun: &str) -> Option<String> {
        self.first(Self::KEPT, noun)
    }

    fn first(&self, most: usize, noun: &str) -> Option<String> {
        self.0.first()?;
        let shown: Vec<_> = self.0.iter().take(most).map(|key| quote(key)).collect();
        let ending = if shown.len() > 1 { "s" } else { "" };
        let more = if self.0.len() > most { " and more" } else { "" };
        Some(format!("the {noun}{ending} {}{more}", shown.join(", ")))
    }
}
