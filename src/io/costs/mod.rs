//! What a guard costs at each vertex. Readers gather each cost as its text with its line, and the
//! texts become whole numbers together, since one may tell how another is spelt.

mod decimal;

use super::error::{ReadError, Result, plural, quote};
use super::names::Names;
use super::text::is_missing;
use crate::graph::Vertex;
use crate::problem::Costs;
use decimal::Decimal;
pub(super) use decimal::{Notation, currency, is_amount};

#[derive(Default)]
pub(super) struct StatedCosts {
    entries: Vec<Entry>,
    /// The file's cost for every vertex that has no text of its own.
    default: Entry,
    /// The table has semicolons, as it does where a point marks thousands.
    pub(super) doubts_points: bool,
    /// The error for a name that is no vertex, which counts only if some vertex lacks a cost.
    pub(super) stranger: Option<ReadError>,
    pub(super) notes: Vec<String>,
}

#[derive(Clone, Default)]
struct Entry {
    text: Option<Box<str>>,
    /// Where the text is or, without one, the vertex; 0 if nowhere.
    line: u64,
    /// The line of a second cost.
    repeat: Option<u64>,
}

impl StatedCosts {
    /// Records where `vertex` is declared, for the error if it gets no cost.
    pub(super) fn place(&mut self, vertex: Vertex, line: u64) {
        let entry = self.entry(vertex);
        entry.line = if entry.line == 0 { line } else { entry.line };
    }

    pub(super) fn set(&mut self, vertex: Vertex, text: &str, line: u64) {
        match self.entry(vertex) {
            Entry { text: Some(_), repeat, .. } => _ = repeat.get_or_insert(line),
            _ => self.replace(Some(vertex), text, line),
        }
    }

    /// Overrules any earlier cost of `vertex`, or the file's default.
    pub(super) fn replace(&mut self, vertex: Option<Vertex>, text: &str, line: u64) {
        let entry = Entry { text: Some(text.into()), line, repeat: None };
        match vertex {
            Some(vertex) => *self.entry(vertex) = entry,
            None => self.default = entry,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.iter().chain([&self.default]).all(|entry| entry.text.is_none())
    }

    /// Drops the vertices that are not kept; later ones move up.
    pub(super) fn retain(&mut self, is_kept: &[bool]) {
        let mut kept = is_kept.iter();
        self.entries.retain(|_| kept.next() == Some(&true));
    }

    fn entry(&mut self, vertex: Vertex) -> &mut Entry {
        self.entries.resize(self.entries.len().max(vertex as usize + 1), Entry::default());
        &mut self.entries[vertex as usize]
    }

    /// What holds for `vertex`.
    fn stated(&self, vertex: usize) -> &Entry {
        let own = self.entries.get(vertex);
        own.filter(|own| own.text.is_some() || self.default.text.is_none()).unwrap_or(&self.default)
    }

    /// The text of a cost, unless it says that there is none.
    fn text(&self, vertex: usize) -> Option<&str> {
        let is_none = |text: &str| text.is_empty() || is_missing(text) && !text.ends_with("nf");
        self.stated(vertex).text.as_deref().filter(|text| !is_none(text))
    }

    /// `default` is that of `--default-cost`.
    pub(super) fn finish(
        &self,
        names: &Names,
        sites: Option<&[Vertex]>,
        default: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Costs> {
        let fault = |vertex: usize, cause: &str| {
            let (entry, name) = (self.stated(vertex), names.name(vertex as Vertex).to_string());
            let line = entry.repeat.or((entry.line > 0).then_some(entry.line));
            let cause = match (entry.text.as_deref().unwrap_or_default(), entry.repeat) {
                (_, Some(_)) => format!("a second cost; the first is on line {}", entry.line),
                ("", _) => format!("no cost, {cause}"),
                (text, _) => format!("the cost {}, {cause}", quote(text)),
            };
            ReadError { line, cause: format!("vertex {} has {cause}", quote(&name)) }
        };
        let texts = || (0..names.len()).filter_map(|vertex| self.text(vertex));
        let notation = Notation::of(texts(), self.doubts_points);
        let parse =
            |vertex| match self.text(vertex).map_or(Ok(Decimal::ZERO), |t| notation.parse(t)) {
                Ok(cost) if self.stated(vertex).repeat.is_none() => Ok(cost),
                parsed => Err(fault(vertex, parsed.err().unwrap_or_default())),
            };
        let mut costs: Vec<Decimal> = (0..names.len()).map(parse).collect::<Result<_>>()?;
        notes.extend_from_slice(&self.notes);
        notes.extend(texts().find_map(|text| notation.note(text)));

        let is_site = |v: Vertex| sites.is_none_or(|all| all.binary_search(&v).is_ok());
        let lacks_cost = |&vertex: &usize| self.text(vertex).is_none() && is_site(vertex as Vertex);
        let lacking: Vec<_> = (0..names.len()).filter(lacks_cost).collect();
        if let Some(stranger) = self.stranger.as_ref().filter(|_| !lacking.is_empty()) {
            return Err(stranger.clone());
        } else if let Some(text) = default {
            let invalid = |why| ReadError::new(format!("--default-cost is {}, {why}", quote(text)));
            let cost = Notation::of([text].into_iter(), false).parse(text).map_err(invalid)?;
            lacking.iter().for_each(|&vertex| costs[vertex] = cost);
            notes.push(format!("{} of the vertices took the default cost", lacking.len()));
        } else if let Some(&vertex) = lacking.first() {
            let advice = "give --default-cost, or --sites if only some may hold a guard";
            return Err(fault(vertex, &format!("and every vertex needs one: {advice}")));
        }
        let mut total = 0u64;
        let passes_limit = |cost: &Decimal| {
            total = total.saturating_add(cost.units(0));
            total > Costs::MAX_TOTAL
        };
        match costs.iter().position(passes_limit) {
            Some(vertex) => Err(fault(vertex, "which takes the total past the limit of 10^15")),
            None => fit(&costs, notes),
        }
    }
}

/// The costs with as many of their decimal places as the limits allow.
fn fit(costs: &[Decimal], notes: &mut Vec<String>) -> Result<Costs> {
    let finest = costs.iter().map(|cost| cost.places()).max().unwrap_or(0);
    let total =
        |places| costs.iter().fold(0u64, |sum, cost| sum.saturating_add(cost.units(places)));
    let fits = |&places: &u32| total(places) <= Costs::MAX_TOTAL;
    let mut places = (0..=finest.min(Costs::MAX_DECIMALS)).rfind(fits).unwrap_or(0);
    let rounded = costs.iter().filter(|cost| cost.places() > places).count() as u64;
    if rounded > 0 {
        let (count, error) =
            (plural(rounded, "cost"), crate::problem::decimal(5 * rounded, places + 1));
        notes.push(format!(
            "rounded {count} to {places} decimal places, which is what fits: a set's cost is off \
             by at most {error}, and the cheapest set may be cheaper by as much"
        ));
    }
    let mut units: Vec<_> = costs.iter().map(|cost| cost.units(places)).collect();
    while places > 0 && units.iter().all(|cost| cost % 10 == 0) {
        units.iter_mut().for_each(|cost| *cost /= 10);
        places -= 1;
    }
    Costs::new(units, places).map_err(ReadError::new)
}
